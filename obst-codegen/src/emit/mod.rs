//! Printing: a [`Compiled`] becomes tokens. Nothing is decided here.
//!
//! A table is an anonymous block that imports the runtime's prelude. The user's own expressions stand in
//! a second block around it, among names that start with `__`, so neither side can capture the other's
//! names. Printing starts from the methods, and adds each function and array when they first reach it.

mod checks;
mod counting;
mod data;
mod declaration;
mod find;
mod items;
mod keys;
mod keywords;
mod listed;
mod methods;
mod old_rust;
mod prefix;
mod recorder;
mod scan;
mod search;
mod staged;
mod traits;
mod trees;
mod types;
mod unicode;
mod values;

use std::cell::RefCell;

use proc_macro2::TokenStream;
use quote::quote;

#[cfg(feature = "source")]
pub use data::{KEY_MARK, NOTE_MARK};
pub use old_rust::{constant, version_mark};

use crate::compile::{Compiled, Input};
use crate::plan::Plan;
use crate::table::Table;
use items::Items;
use values::Storage;

/// The lints that the code of a standalone file allows. A macro's expansion is spared them too.
pub const STANDALONE_LINTS: &str = "unknown_lints, mismatched_lifetime_syntaxes, non_camel_case_types, \
    single_use_lifetimes, trivial_casts, trivial_numeric_casts, unreachable_pub, unused, \
    unused_comparisons, unused_lifetimes, unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery, \
    clippy::arithmetic_side_effects, clippy::as_conversions, clippy::indexing_slicing, clippy::unreachable";

/// The items of a table or a derive, or those that define `__Table::class` for a `search_match!`.
/// `warnings` are items that make the compiler print them.
pub fn expansion(compiled: &Compiled<'_>, warnings: TokenStream) -> TokenStream {
    match compiled.input {
        Input::Table(table) => declaration::declaration(table, compiled, warnings),
        Input::Keywords(keywords) => keywords::keywords(keywords, compiled, warnings),
        Input::Classes(classes) => {
            let emitter = Emitter::new(compiled, Storage::Classes(classes.count), warnings);
            emitter.spared(emitter.classifier(&quote!(runtime::match_name!()), None))
        }
    }
}

/// Items that are there only for the compiler's sake: the warnings, and a watch on the weights file.
pub fn notices(watched: Option<&str>, warnings: TokenStream) -> TokenStream {
    let path = watched.into_iter();
    // The body of a function that nobody calls reaches neither the binary nor the crate's metadata, where
    // a constant's would.
    quote! {
        #(const _: () = {
            fn _watch() -> &'static [::core::primitive::u8] { ::core::include_bytes!(#path) }
        };)*
        #warnings
    }
}

/// Prints one table.
struct Emitter<'a> {
    table: &'a Table,
    plan: &'a Plan,
    /// The path of `obst` or `obst_runtime`.
    root: &'a TokenStream,
    is_file: bool,
    is_standalone: bool,
    /// Whether the code must suit Rust 1.63.
    is_old_rust: bool,
    storage: Storage,
    notices: TokenStream,
    items: RefCell<Items>,
}

impl<'a> Emitter<'a> {
    fn new(compiled: &'a Compiled<'_>, storage: Storage, warnings: TokenStream) -> Self {
        Self {
            table: &compiled.table,
            plan: &compiled.plan,
            root: compiled.settings.root(&compiled.options),
            is_file: compiled.settings.is_file,
            is_standalone: compiled.settings.standalone.is_some(),
            is_old_rust: compiled.settings.is_old_rust(),
            storage,
            notices: notices(compiled.watched.as_deref(), warnings),
            items: RefCell::default(),
        }
    }

    /// The table's blocks: `api`, all that it has reached, and around them `outer`. `name` is an
    /// expression for the name of its recording.
    fn blocks(&self, outer: &TokenStream, api: &TokenStream, name: &TokenStream) -> TokenStream {
        let (root, notices, checks) = (self.root, &self.notices, self.checks());
        let (keys, claims) = (self.written_keys(), self.claims());
        if self.is_standalone {
            // It lists the keys for a reader, whether a method reaches it or not.
            self.value_array();
        }
        let [entries, functions, data] = self.items.borrow_mut().take();
        let heading = (self.is_standalone && !data.is_empty()).then(|| {
            data::note("Index data. obst derives the rest of this block from the entries, and a new key may change all of it.")
        });
        let recorder = self.recorder(name);
        let inner = quote! {
            const _: () = {
                // A macro's path cannot start with a name from a glob, if the caller has that name too.
                use #root::__private::{self as runtime, prelude::*};
                #entries #api #functions #checks #heading #data #recorder
            };
        };
        if outer.is_empty() && keys.is_empty() && claims.is_empty() && notices.is_empty() {
            return inner;
        }
        quote!(const _: () = { #outer #keys #claims #notices #inner };)
    }

    /// A file's items, with the exemption from lints that a macro's have.
    fn spared(&self, items: TokenStream) -> TokenStream {
        let root = self.root;
        if self.is_file && !self.is_standalone {
            let version = env!("CARGO_PKG_VERSION");
            quote!(#root::__private::generated_by!(#version); #root::__private::generated! { #items })
        } else {
            items
        }
    }

    /// The lints that a file's blocks allow by themselves. A key may be cast to its own type there. In a
    /// macro's expansion, the attribute could clash with a `forbid`.
    fn allowed_lints(&self) -> Option<TokenStream> {
        if self.is_standalone {
            return format!("#[allow({STANDALONE_LINTS})]").parse().ok();
        }
        let is_wide = self
            .table
            .key_type
            .columns
            .iter()
            .any(|column| column.bytes() >= 8);
        (self.is_file && is_wide).then(|| quote!(#[allow(trivial_numeric_casts)]))
    }

    fn fold(&self) -> bool {
        self.table.kind.ignores_case()
    }
}

/// For a lookup: behind a call, its caller would have to branch on its answer. A debug build does call it,
/// since it would give each inlined copy a kilobyte of the caller's stack.
fn inline_unless_debug() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}
