//! Printing: a [`Plan`] becomes tokens. Nothing is decided here.
//!
//! A table is two nested anonymous blocks. The outer one holds the user's own tokens, among names
//! that start with `__`. The inner one imports the runtime's prelude and holds none of the user's
//! tokens, so neither side can capture the other's names.

mod api;
mod arms;
mod checks;
mod data;
mod declaration;
mod find;
mod front;
mod items;
mod keys;
mod keywords;
mod listed;
mod operands;
mod ordered;
mod plain_match;
mod prefix;
mod scan;
mod search;
mod view;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

pub use declaration::{declaration, drafts};
pub use keywords::keywords;
pub use plain_match::Matcher;

use crate::key_type::Column;
use crate::plan::Plan;
use crate::table::Table;

/// A planned table, and what its code needs to know of its place.
pub struct Emitter<'a> {
    pub table: &'a Table<'a>,
    pub plan: &'a Plan,
    /// The path of `obst` or `obst_runtime`.
    pub root: &'a TokenStream,
    /// An expression for the name of the table's recording, within its module.
    pub recording: TokenStream,
    pub storage: Storage,
    /// Items that are there only for the compiler's sake: warnings, and a watch on the weights file.
    pub notices: TokenStream,
}

/// How a table holds its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// A set has none.
    Unit,
    Static,
    /// Unlike a static's, a const's values need not be `Sync`.
    Const,
}

/// An item that rebuilds the crate when the file changes. The body of a function that nobody calls
/// reaches neither the binary nor the crate's metadata, where a constant's would.
pub fn watch(absolute_path: &str) -> TokenStream {
    quote! {
        const _: () = {
            fn _watch() -> &'static [::core::primitive::u8] { ::core::include_bytes!(#absolute_path) }
        };
    }
}

impl Emitter<'_> {
    /// The table's blocks. They see `__Table`, `outer` defines the values, and `api` uses the
    /// items that the runtime's API macros list, of which `inner` has those that `get` does without.
    fn blocks(&self, outer: &TokenStream, inner: &TokenStream, api: &TokenStream) -> TokenStream {
        let root = self.root;
        let (written_keys, claims) = (self.written_keys(), self.claim_checks());
        let notices = &self.notices;
        let length = match self
            .fields()
            .find(|field| matches!(field.column, Column::Named(_)))
        {
            // If its type is refused, so is all that depends on the length, without more errors.
            Some(named) => {
                let keys = named.name("__FIRSTS");
                quote!(<[_]>::len(#keys))
            }
            None => Literal::usize_unsuffixed(self.table.len()).into_token_stream(),
        };
        let (keys, checks) = (self.keys(), self.checks());
        let (search, find) = (self.search(), self.find());
        let (recorder, api) = (self.recorder(), self.adapted(api));
        quote! {
            const _: () = {
                #outer
                #written_keys
                #claims
                #notices

                const _: () = {
                    use #root::__v1::prelude::*;

                    const LEN: usize = #length;
                    #keys
                    #checks
                    #search
                    #find

                    #recorder
                    #inner
                    #api
                };
            };
        }
    }

    fn levels(&self) -> Option<TokenStream> {
        let levels = data::bytes(self.plan.search.levels()?);
        Some(quote!(const LEVELS: &[u8] = &#levels;))
    }

    fn recorder(&self) -> TokenStream {
        let (root, name, table) = (self.root, &self.recording, self.table);
        let spelling = if table.is_spelled() {
            let spellings =
                (0..table.len()).map(|rank| Literal::byte_string(&table.spelling(rank)));
            let index = if self.plan.sorts_keys {
                quote!(__ORDER[rank] as usize)
            } else {
                quote!(rank)
            };
            quote!(const { [#(#spellings as &[u8],)* b""] }[#index])
        } else if table.kind.is_known() {
            quote!(first(rank))
        } else {
            quote!(probe_const(input(first(rank))))
        };
        let length = if self.table.key_type.is_plain_text() {
            quote!(|query| Some(query.len()))
        } else {
            quote!(|_| None)
        };
        quote!(#root::__v1::recorder!(name: #name, spelling: |rank| #spelling, length: #length);)
    }
}
