//! Printing: a [`Compiled`] becomes tokens. Nothing is decided here.
//!
//! A table is an anonymous block of straight-line code over the runtime's primitives, which is written as
//! text. The user's own tokens stand in a second block around it, among names that start with `__`, so
//! neither side can capture the other's names. Printing starts from the methods, and adds each function
//! and array when they first reach it.

mod by_length;
mod checks;
mod classifier;
mod compiled;
mod counting;
mod declaration;
mod fields;
mod find;
mod hashed;
mod items;
mod key_of;
mod keys;
mod keywords;
mod listed;
mod pooled;
mod prefix;
mod reading;
mod recorder;
mod rows;
mod scan;
mod search;
mod shared;
mod staged;
#[cfg(feature = "source")]
mod standalone;
mod text;
mod trees;
mod types;
mod unicode;
mod values;

use std::cell::{Cell, RefCell};

use obst_plan::Plan;
use obst_plan::node::Node;
use proc_macro2::TokenStream;
use quote::quote;

pub use text::{HELPERS, needs_rust, primitives_in};

use crate::compile::{Compiled, Input, Inverse, Settings};
use crate::table::{Entry, Pool, Table};
use crate::tokens::{ident, lexed};
use crate::value::is_literal;
use find::Answer;
use items::Items;
use values::Values;

/// For a lookup: behind a call, its caller would have to branch on its answer. A debug build does call it,
/// since it would give each inlined copy a kilobyte of the caller's stack.
const INLINE_UNLESS_DEBUG: &str =
    "#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))]";

/// The items of a table or a derive, or those that define `__Table::class` for a `search_match!`.
/// `warnings` are items that make the compiler print them.
pub fn expansion(compiled: &Compiled<'_>, warnings: TokenStream) -> TokenStream {
    let emitter = Emitter::new(compiled, warnings);
    match compiled.input {
        Input::Table(table) => declaration::declaration(table, compiled, &emitter),
        Input::Keywords(keywords) => keywords::keywords(keywords, compiled, &emitter),
        Input::Classes(_) => emitter.spared(emitter.classifier("primitives::match_name!()", None)),
    }
}

/// Items that are there only for the compiler's sake: the warnings, and a watch on the weights file.
pub fn notices(watched: &[String], warnings: TokenStream) -> TokenStream {
    let path = watched.iter();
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
    settings: &'a Settings,
    /// The path of `obst` or `obst_runtime`.
    root: &'a TokenStream,
    /// Where the outer block finds the primitives.
    helpers: TokenStream,
    is_standalone: bool,
    values: Values,
    pool: Option<&'a Pool>,
    /// That of the table behind `key_of`.
    inverse: Option<Box<Emitter<'a>>>,
    /// What the lookup that is being printed gives.
    answer: Cell<Answer>,
    notices: TokenStream,
    items: RefCell<Items>,
}

impl<'a> Emitter<'a> {
    fn new(compiled: &'a Compiled<'_>, warnings: TokenStream) -> Self {
        let values = Values::of(compiled);
        let answer = Answer::of(compiled, &values);
        let inverse = compiled
            .inverse
            .as_ref()
            .map(|Inverse { table, plan, .. }| {
                let values = Values::of_inverse(compiled.table.len());
                Box::new(Self::of_table(
                    compiled,
                    (table, plan),
                    values,
                    Answer::VALUE,
                ))
            });
        Self {
            pool: compiled.pool.as_ref(),
            inverse,
            notices: notices(&compiled.watched, warnings),
            ..Self::of_table(compiled, (&compiled.table, &compiled.plan), values, answer)
        }
    }

    fn of_table(
        compiled: &'a Compiled<'_>,
        (table, plan): (&'a Table, &'a Plan),
        values: Values,
        answer: Answer,
    ) -> Self {
        let settings = compiled.settings;
        Self {
            table,
            plan,
            settings,
            root: settings.root(&compiled.options),
            helpers: settings.helpers(&compiled.options),
            is_standalone: settings.standalone.is_some(),
            answer: Cell::new(answer),
            values,
            pool: None,
            inverse: None,
            notices: TokenStream::new(),
            items: RefCell::default(),
        }
    }

    /// The table's blocks: `api`, all that it has reached, and around them the `aliases` of its types.
    /// `name` is an expression for the name of its recording.
    fn blocks(&self, aliases: &TokenStream, api: &TokenStream, name: &str) -> TokenStream {
        let (root, notices, checks) = (self.root, &self.notices, self.checks());
        self.share_order();
        let (keys, claims) = (self.written_keys(), self.claims());
        let [functions, mut data] = self.items.borrow_mut().take();
        if self.is_standalone && !data.is_empty() {
            let heading =
                "Index data. It follows from the entries, and a new key may change all of it.";
            data.insert_str(0, &self.note(heading));
        }
        let [functions, data] = [functions, data + &self.recorder(name)].map(|text| lexed(&text));
        let inner = quote!(#api #functions #checks #data);
        let outer = [aliases.clone(), self.written_values(), keys, claims];
        let inverse = self.inverse_table();
        if !self.is_standalone {
            // A macro's path cannot start with a name from a glob, if the caller has that name too.
            let import = quote!(use #root::__private::{self as primitives, prelude::*};);
            return quote!(const _: () = { #(#outer)* #notices const _: () = { #import #inner }; #inverse };);
        }
        let is_literal = |entry: &Entry| entry.value.is_empty() || is_literal(&entry.value);
        let has_no_names = [0, 2, 3].iter().all(|&part| outer[part].is_empty())
            && self.table.entries.iter().all(is_literal);
        let outer = TokenStream::from_iter(outer);
        let helpers = primitives_in(HELPERS, &outer);
        let (shields, primitives) = (self.shields(), primitives_in("primitives", &inner));
        let inner = quote!(#shields #inner #primitives);
        let inner = if has_no_names {
            inner
        } else {
            quote!(const _: () = { #inner };)
        };
        quote!(const _: () = { #outer #helpers #notices #inner #inverse };)
    }

    /// Items that hide what a standalone file declares under the names that the inner block uses.
    fn shields(&self) -> TokenStream {
        let imports = self.settings.shadowed.as_ref().map(|_| {
            quote!(
                #[allow(unused_imports)]
                use ::core::{self, prelude::v1::*, primitive::*};
            )
        });
        imports
            .into_iter()
            .chain([self.variable_shields()])
            .collect()
    }

    /// A function hides a constant of its name, and a variable may hide a function.
    fn variable_shields(&self) -> TokenStream {
        let names = self
            .settings
            .shadowed
            .iter()
            .flatten()
            .map(|name| ident(name));
        quote!(#(#[allow(dead_code)] fn #names() {})*)
    }

    /// A file's items, with the exemption from lints that a macro's have.
    fn spared(&self, items: TokenStream) -> TokenStream {
        let root = self.root;
        if self.settings.is_file && !self.is_standalone {
            let version = env!("CARGO_PKG_VERSION");
            quote!(#root::__private::generated_by!(#version); #root::__private::generated! { #items })
        } else {
            items
        }
    }

    /// The attribute by which a standalone file's block allows Clippy's lints, once all of it is printed.
    fn allowed_lints(&self) -> Option<TokenStream> {
        let has_only_nodes = self.settings.is_old_rust()
            && self.table.kind.is_known()
            && self.table.claims.is_empty()
            && !self
                .plan
                .get
                .nodes
                .iter()
                .any(|(_, node)| matches!(node, Node::Code(_) | Node::Narrow(_)))
            && self.items.borrow().has_only_nodes();
        let lints = ident(if has_only_nodes {
            "__obst_lints_of_nodes"
        } else {
            "__obst_lints_of_all"
        });
        self.is_standalone.then(|| quote!(#[allow(#lints)]))
    }

    fn fold(&self) -> bool {
        self.table.kind.ignores_case()
    }

    fn len(&self) -> usize {
        self.table.len()
    }
}
