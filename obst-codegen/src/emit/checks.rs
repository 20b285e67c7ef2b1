//! What the macro cannot know of its keys, as assertions for the compiler.

use obst_plan::table::{Column, Sharing};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::Emitter;
use crate::grouping::expression;
use crate::key_type::{Atom, Field};
use crate::table::{Check, Claim, Fact, checks};
use crate::tokens::{lexed, spelled, unlinted, visible};

/// The place of a key, what must hold of it, and the error if that does not.
type Assertion = (Span, TokenStream, String);

impl Emitter<'_> {
    /// An item that has the compiler evaluate these `statements`.
    pub(super) fn checked(&self, attributes: TokenStream, statements: TokenStream) -> TokenStream {
        match self.settings.is_old_rust() {
            // An old compiler calls a function unused if only an unnamed constant has it.
            true => {
                quote!(#attributes const _: () = { #[used] static __CHECKED: () = { #statements }; };)
            }
            false => quote!(#attributes const _: () = { #statements };),
        }
    }

    /// For the inner block.
    pub(super) fn checks(&self) -> TokenStream {
        let assertion = |check: Check| {
            (
                check.span,
                lexed(&self.condition(&check.fact)),
                check.message,
            )
        };
        let checks = checks(self.table, self.plan.sorts_keys).into_iter();
        self.asserted(&quote!(primitives), &Vec::from_iter(checks.map(assertion)))
    }

    fn condition(&self, fact: &Fact) -> String {
        let field = self.first_field();
        let of_rank = |name: &str, index: usize, test: &dyn Fn() -> String| match self.plan.sorts_keys {
            true => self.function((name, ""), self.const_fn(), "(place: usize) -> bool", &|| {
                format!("let rank = {}[place] as usize; {}", self.ranks_as_written(), test())
            }),
            false => self.function((name, ""), self.const_fn(), "(rank: usize) -> bool", test),
        } + &format!("({index})");
        match *fact {
            Fact::Fits { column, value } => {
                let field = self.fields().nth(column).unwrap_or(field);
                let its_type = if field.column.is_opaque() {
                    field.name("__CheckedKey")
                } else {
                    field.column.to_string()
                };
                format!("{value}_i128 as {its_type} as i128 == {value}")
            }
            Fact::Length(length) => {
                format!(
                    "core::alloc::Layout::size(&core::alloc::Layout::new::<__Array>()) == {length}"
                )
            }
            Fact::HasValues(index) => of_rank("has_values", index, &|| {
                format!(
                    "{} >= {}",
                    self.const_number(field, "rank", true),
                    self.const_number(field, "rank", false)
                )
            }),
            Fact::Ascends(index) => of_rank("ascends", index, &|| {
                let order = self.order_of_previous();
                format!("let order = if rank == 0 {{ -1 }} else {{ {order} }}; order < 0")
            }),
            Fact::HasBytes(index) => of_rank("has_bytes", index, &|| {
                format!("!{}.is_empty()", self.const_text(field, "rank"))
            }),
            Fact::IsWord(index) => of_rank("is_word", index, &|| {
                format!(
                    "primitives::is_word({}, {})",
                    self.word_class(),
                    self.const_text(field, "rank")
                )
            }),
        }
    }

    /// Items that each fail at the first of their keys that is at fault. `helpers` is the primitives' path.
    fn asserted(&self, helpers: &TokenStream, assertions: &[Assertion]) -> TokenStream {
        /// Each item can report one fault, but takes the compiler far longer than a call does.
        const MOST_ITEMS: usize = 64;
        let per_item = assertions.len().div_ceil(MOST_ITEMS).max(1);
        let call = |(span, condition, message): &Assertion| {
            let span = &Span::call_site().located_at(*span);
            let path = helpers.clone().into_iter().map(|mut token| {
                token.set_span(token.span().located_at(*span));
                token
            });
            quote_spanned!(*span=> #(#path)*::require(#condition, #message);)
        };
        let allow = (per_item > 1).then(|| lexed(self.const_lints()));
        let item = |assertions: &[Assertion]| {
            let calls = assertions.iter().map(call);
            self.checked(quote!(#allow), quote!(#(#calls)*))
        };
        assertions.chunks(per_item).map(item).collect()
    }

    /// For the outer block: each key that the macro has worked out from names is what the compiler
    /// makes of it.
    pub(super) fn claims(&self) -> TokenStream {
        let fields = Vec::from_iter(self.fields());
        let check = |claim: &Claim| {
            let field = fields[claim.field];
            let message = format!(
                "the macro took `{}` for `{}`, but here it is not: name this key with a `const`",
                spelled(&claim.written),
                claim.value.label(field.column),
            );
            (
                claim
                    .written
                    .last()
                    .map_or_else(Span::call_site, TokenTree::span),
                self.claimed(claim, field),
                message,
            )
        };
        let mut claims = self.asserted(
            &self.helpers,
            &Vec::from_iter(self.table.claims.iter().map(check)),
        );
        let sharing = self
            .plan
            .get
            .without_ranks()
            .and_then(|node| node.cells.sharing.as_ref());
        if matches!(sharing, Some(Sharing::Classes { .. })) && self.table.calls_some() {
            let value = lexed(&self.values.its_type);
            claims.extend(quote! {
                /// Keys share their values, so `Some` must be a constructor, as only those make patterns.
                const _: fn(&#value) -> ::core::primitive::bool = |__value| match *__value { Some(..) => true, _ => false };
            });
        }
        claims
    }

    fn claimed(&self, claim: &Claim, field: Field<'_>) -> TokenStream {
        // The caller's lints have seen the key once. A macro's arguments keep their spacing.
        let relocated = |token| match token {
            TokenTree::Group(_) => token,
            other => unlinted(other),
        };
        let (helpers, written) = (
            &self.helpers,
            expression(&visible(&claim.written))
                .into_iter()
                .map(relocated)
                .collect(),
        );
        let (written, its_type, value) = match field.column {
            // Old compilers cannot turn a float into its number.
            Column::Float(_) if self.settings.is_old_rust() => (
                written,
                field.own_type(),
                float_value(&claim.value.label(field.column)),
            ),
            _ => (
                field.value(&Atom::Opaque(written), helpers),
                field.stored_type(),
                field.value(&claim.value, helpers),
            ),
        };
        match field.column {
            Column::Str => {
                quote!(#helpers::same_text::<false>(::core::primitive::str::as_bytes(#written), #value.as_bytes()))
            }
            Column::Bytes => quote!(#helpers::same_text::<false>(#written, #value)),
            _ => quote!({ let __key: #its_type = #written; __key == #value }),
        }
    }
}

/// A float as an expression without names, from its label.
fn float_value(label: &str) -> TokenStream {
    match label.split_once("::") {
        Some((_, "INFINITY")) => quote!(1.0 / 0.0),
        Some(_) => quote!(-1.0 / 0.0),
        None => lexed(label),
    }
}
