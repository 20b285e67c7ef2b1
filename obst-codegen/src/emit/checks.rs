//! The plan's checks, as assertions for the compiler.

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::Emitter;
use super::data::number;
use super::listed::long_running;
use super::old_rust::float_value;
use crate::grouping::expression;
use crate::key_type::{Atom, Column, Field, SUPPORTED};
use crate::plan::checks::{Check, Fact};
use crate::table::{Claim, Sharing};
use crate::tokens::{spelled, unlinted, visible};

/// The place of a key, what must hold of it, and the error if that does not.
type Assertion = (Span, TokenStream, String);

impl Emitter<'_> {
    /// For the inner block.
    pub(super) fn checks(&self) -> TokenStream {
        let assertion = |check: &Check| {
            (
                check.span,
                self.condition(&check.fact),
                check.message.clone(),
            )
        };
        self.asserted(&Vec::from_iter(
            self.plan.checks.facts.iter().map(assertion),
        ))
    }

    fn condition(&self, fact: &Fact) -> TokenStream {
        let of_rank = |stem: &str, index: usize, test: &dyn Fn() -> TokenStream| {
            let function = self.item(stem, |name| {
                let test = test();
                quote!(const fn #name(rank: usize) -> bool { #test })
            });
            let rank = self.rank_of(index);
            quote!(#function(#rank))
        };
        let against_rank = |end: TokenStream| {
            let (compare, probe) = (self.const_compare(), self.const_probe(&end));
            quote!(#compare(#probe, rank))
        };
        match *fact {
            Fact::Fits { column, value } => {
                let its_type = self.fields().nth(column).map(Field::stored_type);
                let value = Literal::i128_suffixed(value);
                quote!(#value as #its_type as i128 == #value)
            }
            Fact::Length(length) => {
                let length = number(length);
                quote!(::core::mem::size_of::<__Array>() == #length)
            }
            Fact::HasValues(index) => of_rank("has_values", index, &|| {
                let order = against_rank(self.const_first(&quote!(rank)));
                quote!(#order.is_eq())
            }),
            Fact::IsDistinct(index) if !self.table.kind.has_ranges() => {
                of_rank("ascends", index, &|| {
                    quote!(
                        rank == 0 || __is_less(__ORDER[rank - 1] as usize, __ORDER[rank] as usize)
                    )
                })
            }
            Fact::IsDistinct(index) | Fact::Ascends(index) => of_rank("ascends", index, &|| {
                let order = against_rank(self.const_last(&quote!(rank - 1)));
                quote!(rank == 0 || #order.is_lt())
            }),
            Fact::HasBytes(index) => of_rank("has_bytes", index, &|| {
                let key = self.const_first(&quote!(rank));
                quote!(!<[u8]>::is_empty(#key))
            }),
            Fact::IsWord(index) => of_rank("is_word", index, &|| {
                let word = self.word_class();
                let key = self.const_first(&quote!(rank));
                quote!(runtime::Word::admits(&#word, #key))
            }),
        }
    }

    /// Items that each fail at the first of their keys that is at fault.
    fn asserted(&self, assertions: &[Assertion]) -> TokenStream {
        /// Each item can report one fault, but takes the compiler far longer than a call does.
        const MOST_ITEMS: usize = 64;
        let (root, per_item) = (self.root, assertions.len().div_ceil(MOST_ITEMS).max(1));
        let call = |(span, condition, message): &Assertion| {
            let span = &Span::call_site().located_at(*span);
            let path = root.clone().into_iter().map(|mut token| {
                token.set_span(token.span().located_at(*span));
                token
            });
            quote_spanned!(*span=> #(#path)*::__private::require(#condition, #message);)
        };
        let allow = (per_item > 1).then(long_running);
        let item = |assertions: &[Assertion]| {
            let calls = assertions.iter().map(call);
            quote!(#allow const _: () = { #(#calls)* };)
        };
        assertions.chunks(per_item).map(item).collect()
    }

    /// For the outer block: each key that the macro has worked out from names is what the compiler
    /// makes of it.
    pub(super) fn claims(&self) -> TokenStream {
        let (root, fields) = (self.root, self.fields().collect::<Vec<_>>());
        let check = |claim: &Claim| {
            let field = fields[claim.field];
            // The caller's lints have seen the key once. A macro's arguments keep their spacing.
            let relocated = |token| match token {
                TokenTree::Group(_) => token,
                other => unlinted(other),
            };
            let written = expression(&visible(&claim.written))
                .into_iter()
                .map(relocated);
            let (written, own_type, value) = match field.column {
                // Old compilers cannot turn a float into its number.
                Column::Float(_) if self.is_old_rust => (
                    written.collect(),
                    field.own_type(),
                    float_value(&claim.value.label(field.column)),
                ),
                _ => (
                    field.value(&Atom::Opaque(written.collect()), root),
                    field.stored_type(),
                    field.value(&claim.value, root),
                ),
            };
            let condition = if field.column.is_text() {
                quote!(#root::__private::same_text::<false>(#written, #value))
            } else {
                quote!({ let __key: #own_type = (#written); __key == #value })
            };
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
                condition,
                message,
            )
        };
        let mut claims = self.asserted(&Vec::from_iter(self.table.claims.iter().map(check)));
        let sharing = self
            .plan
            .get
            .without_ranks()
            .and_then(|node| node.cells.sharing.as_ref());
        if let Some(Sharing::Classes {
            calls_some: true, ..
        }) = sharing
        {
            claims.extend(quote! {
                /// Keys share their values, so `Some` must be a constructor, as only those make patterns.
                const _: fn(&__Value) = |__value| if let Some(..) = __value {};
            });
        }
        claims
    }

    /// For the outer block: the aliases by which the inner one names a type of the user's. Keys are
    /// held as the checked one, so that a type which is no key gets one error.
    pub(super) fn aliases(&self, field: Field<'_>) -> Option<TokenStream> {
        let (Column::Named(path), column, root) = (field.column, field.column, self.root) else {
            return None;
        };
        let wide = format!(
            "`{column}` is wider than 64 bits, so write out the type that it stands for: {SUPPORTED}"
        );
        let unsupported =
            format!("`{column}` is no key type: {SUPPORTED}. For a newtype, key on what it wraps");
        let may_be_enum = self.plan.checks.may_be_enums[field.index.unwrap_or(0)];
        let (own, checked) = (field.own_type(), field.stored_type());
        let or_enum = may_be_enum.then(|| quote!(|| may_be_enum::<#own>()));
        Some(quote! {
            type #own = #path;
            type #checked = #root::__private::Checked<#own, {
                use #root::__private::{Operand, OtherOperand as _, is_narrow, may_be_enum};
                ::core::assert!(Operand::<#own>::__OBST_IS_SCALAR #or_enum, "{}", #unsupported);
                ::core::assert!(is_narrow::<#own, _>(), "{}", #wide);
                true
            }>;
        })
    }
}
