//! The private table behind `search_match!` and the derive.

use obst_plan::Method;
use obst_plan::chain::Outcome;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::values::Storage;
use super::{Emitter, INLINE_UNLESS_DEBUG};
use crate::tokens::lexed;

impl Emitter<'_> {
    /// The type `__Table`, whose `class` gives the number of a query's key or else that of a miss, or an `Option` if
    /// the values are the `variants` of an enum. If the plan has `scan` or prefixes, so has the type. `name` is that of
    /// its recording.
    pub(super) fn classifier(&self, name: &str, variants: Option<&Ident>) -> TokenStream {
        use Method::*;
        let (methods, mut functions) = (self.plan.methods, String::new());
        let (its_type, parts) = (
            if variants.is_some() {
                "Option<&'static __Value>"
            } else {
                "usize"
            },
            self.parts("miss", "_", "value"),
        );
        let class = |outcome: Outcome| match self.values.storage {
            Storage::Classes(miss) => format!(
                "let value = {}; value.copied().unwrap_or({miss}) as usize",
                self.selected(outcome)
            ),
            _ => self.selected(outcome),
        };
        if methods.has_any(&[Get, FromKey, FromKeyBytes, FromStr]) {
            // A derive looks up bytes too, and has no query but a string.
            let (query, input) = if methods.has(Get) {
                (self.query_type(""), self.input())
            } else {
                ("&[u8]".to_owned(), "query")
            };
            let input = if input == "query" {
                String::new()
            } else {
                format!("let query = {input};")
            };
            let record = self.recording(&|record| format!("{record}(query)"));
            functions += &format!(
                "{INLINE_UNLESS_DEBUG} fn class(query: {query}) -> {its_type} {{ {input} {record} {} let {parts} = {}(query); {} }}",
                self.folding(),
                self.find(),
                class(self.plan.get.outcome)
            );
        }
        if self.plan.scan.is_some() {
            let record =
                self.recording(&|record| format!("{record}(primitives::start_of(rest, length))"));
            functions += &format!(
                "{INLINE_UNLESS_DEBUG} fn scan(rest: &[u8]) -> (usize, {its_type}) {{
                    let (length, {parts}) = {}(rest); {record} let found = {}; (length, found)
                }}",
                self.scan(),
                match class(Outcome::MergeAndSelect) {
                    class if class.contains(';') => format!("{{ {class} }}"),
                    class => class,
                }
            );
        }
        if self.plan.prefix.is_some() {
            functions += &self.longest_class(variants.is_some());
        }
        let aliases = variants.map(|variants| quote!(type __Value = #variants;));
        let blocks = self.blocks(
            &aliases.unwrap_or_default(),
            &lexed(&format!("impl __Table {{ {functions} }}")),
            name,
        );
        quote!(struct __Table {} #blocks)
    }

    /// `longest`, and outside a standalone file `record_longest`, which counts a query as the key that it finds.
    fn longest_class(&self, holds_variants: bool) -> String {
        let (longest, value) = (self.longest(), self.value_at("rank"));
        let (its_type, value) = if holds_variants {
            ("&'static __Value", value)
        } else {
            ("usize", format!("*{value} as usize"))
        };
        let key = if self.table.folds_unicode { "_" } else { "key" };
        let mut functions = format!(
            "{INLINE_UNLESS_DEBUG} fn longest(query: &[u8]) -> Option<(usize, {its_type})> {{
                let (rank, {key}) = {longest}(query)?; Some(({}, {value}))
            }}",
            self.matched()
        );
        if !self.is_standalone {
            // A query that starts with no operator may be a word, which it has not found.
            let missed = if self.table.has_operators {
                "\"\".as_bytes()"
            } else {
                "query"
            };
            let record = self.recording(&|record| {
                format!("{record}({longest}(query).map_or({missed}, |found| found.1.as_bytes()))")
            });
            functions += &format!(
                "#[inline(always)] fn record_longest(query: &[u8]) {{ let _ = query; {record} }}"
            );
        }
        functions
    }
}
