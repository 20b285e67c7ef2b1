//! A `search_match!` whose arms are picked by the query's class in a table. The query stands beside
//! its class, for the bindings.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::data::number;
use super::operands::Operands;
use super::plain_match::{Matcher, all_of, key_pattern};
use super::view::coerced;
use crate::key_type::Column;
use crate::parse::{Arm, is_binding};
use crate::table::{Classes, Form, Key};
use crate::tokens::{is_place, stream, visible};

impl Matcher<'_> {
    /// `classifier` defines `__Table::class`.
    pub fn by_class(&self, classes: &Classes, classifier: &TokenStream) -> TokenStream {
        let (source, has_bindings) = (self.source, self.source.has_bindings());
        let (scrutinee, name, query) = self.query(has_bindings);
        let operands = Operands {
            matcher: self,
            classes,
            query: &query,
        };
        let ignores_case = classes.source.options.ignores_case();
        let arms = source
            .arms
            .iter()
            .zip(&classes.of_arms)
            .map(|(arm, own_classes)| {
                let own_classes = own_classes.iter().copied().map(number);
                let tests = arm
                    .choices
                    .iter()
                    .map(|choice| operands.comparison(&choice.key.tokens));
                let (mut pattern, test) = match classes.untyped_key {
                    _ if arm.takes_any() => (quote!(_), None),
                    None => (quote!(#(#own_classes)|*), None),
                    Some(_) => (quote!(_), Some(quote!(#(#tests)||*))),
                };
                if has_bindings {
                    let binding = match stream(arm.binding()) {
                        none if none.is_empty() => quote!(_),
                        // A name that is a constant's would be compared with its case. This refuses it.
                        name if ignores_case || !arm.takes_any() => quote!(#name @ _),
                        name => name,
                    };
                    pattern = quote!((#pattern, #binding));
                }
                let (attributes, guard, body) = (
                    &arm.attributes,
                    all_of([test, arm.guard.clone()]).into_iter(),
                    &arm.body,
                );
                quote!(#attributes #pattern #(if #guard)* => #body,)
            });
        // Even an arm that seems to take all may name a constant.
        let is_open = !source
            .arms
            .iter()
            .any(|arm| arm.takes_all() && arm.binding().is_empty());
        let otherwise = is_open.then(|| quote!(_ => ::core::unreachable!(),));

        let ((evaluated, typed), coverage) = (operands.checks(), self.coverage(&query));
        let (checks, converted) = (
            never_run(&evaluated, &quote!(#typed #coverage)),
            operands.converted_query(),
        );
        let class = classes
            .untyped_key
            .is_none()
            .then(|| quote!(__Table::class(#converted)));
        let mut subject = quote!({ #checks #classifier #class });
        if has_bindings {
            subject = quote!((#subject, #query));
        }
        let attributes = &source.attributes;
        quote!(#attributes match #scrutinee { #name => match #subject { #(#arms)* #otherwise } })
    }

    /// What the outer `match` is on, its one pattern, and the query within it.
    ///
    /// A plain `match` leaves a place as it is. To bind the place would move a `&mut`, and to borrow it
    /// fails for a `static mut` or a packed field. A method call copies or reborrows, as the type needs.
    fn query(&self, has_bindings: bool) -> (TokenStream, TokenStream, TokenStream) {
        let (root, key_type) = (self.root, &self.matching.key_type);
        let (tokens, written) = (visible(&self.source.scrutinee), self.written_scrutinee());
        if key_type.has_text()
            && !has_bindings
            && matches!(*tokens, [TokenTree::Ident(_)])
            && is_binding(&tokens)
        {
            return (quote!(()), quote!(()), stream(&tokens));
        }
        // The method needs a type, which the keys may be the first to give.
        let like = |key: TokenStream| quote!(match #written { #key => (), _ => () });
        let hint = match key_type.plain().filter(|_| is_place(&tokens)) {
            Some(Column::Int(_)) => Some(like(quote!(0))),
            Some(Column::Char) => Some(like(quote!('a'))),
            Some(Column::Bool) => Some(like(quote!(true))),
            Some(column) if column.is_text() && has_bindings => {
                let coerced = coerced(&written, key_type);
                Some(quote!(_ = #coerced;))
            }
            _ => None,
        };
        let scrutinee = hint.map_or(written.clone(), |hint| {
            let (own, method) = match has_bindings {
                true => (quote!(Lend), quote!(__obst_lend)),
                false => (quote!(Peek), quote!(__obst_peek)),
            };
            let hint = never_run(&TokenStream::new(), &hint);
            quote!({ use #root::__v1::#own as _; #hint (#written).#method() })
        });
        let name = Ident::new(
            "__obst_query",
            Span::mixed_site().located_at(self.source.span),
        );
        (scrutinee, name.to_token_stream(), name.into_token_stream())
    }

    /// The user's own patterns in a plain `match`, so that the compiler reports missing and unreachable
    /// arms. A computed key is no pattern, and covers nothing.
    fn coverage(&self, query: &TokenStream) -> Option<TokenStream> {
        let (source, key_type) = (self.source, &self.matching.key_type);
        // A table's constants need not be fit for patterns, so they are left out where they can be.
        let is_closed = source.is_closed();
        let is_pattern = |tokens: &[TokenTree]| {
            let is_named = || Key::evaluate(tokens, key_type).is_ok_and(|key| key.is_opaque());
            Form::of(tokens) == Form::Key && !(is_closed && is_named())
        };
        let arms = source.arms.iter().filter_map(|arm: &Arm| {
            let keys = arm.choices.iter().map(|choice| &choice.key.tokens[..]);
            let mut patterns: Vec<_> = keys
                .filter(|key| !key.is_empty() && is_pattern(key))
                .map(key_pattern)
                .collect();
            // The name may be a constant's, which covers only itself.
            let name = arm.binding().last().filter(|_| arm.takes_any());
            let wildcard = arm
                .pattern
                .first()
                .map(|first| Ident::new("_", first.span()).into_token_stream());
            patterns.extend(
                name.map(ToTokens::to_token_stream)
                    .or(wildcard)
                    .filter(|_| arm.takes_any()),
            );
            // The compiler suggests the missing arm after this span.
            let end = arm
                .body
                .clone()
                .into_iter()
                .last()
                .map_or(source.span, |end| end.span());
            let (used, guard) = (
                name.map(|name| quote!(_ = #name;)),
                arm.guard.as_ref().map(|_| quote!(if true)),
            );
            let (cfg, nothing) = (self.cfg(arm), quote_spanned!(end=> { #used }));
            (!patterns.is_empty()).then(|| quote!(#cfg #(#patterns)|* #guard => #nothing))
        });
        let query = match key_type.plain() {
            Some(column) if column.is_text() => coerced(query, key_type),
            None if key_type.has_text() && is_closed => return None,
            _ => query.clone(),
        };
        Some(quote!(match #query { #(#arms)* }))
    }
}

/// A statement that takes no stack in a debug build, and moves nothing. The constants of `evaluated`
/// are evaluated. `typed` is only type-checked. It holds the user's tokens, so it stands in a closure,
/// where a coverage report does not count them as missed.
fn never_run(evaluated: &TokenStream, typed: &TokenStream) -> TokenStream {
    quote!(if false { #evaluated _ = || { #typed }; ::core::unreachable!() })
}
