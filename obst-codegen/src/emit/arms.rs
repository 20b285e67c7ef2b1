//! A `search_match!` whose arms are picked by the query's class in a table. The query stands beside
//! its class, for the bindings.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::data::number;
use super::operands::Operands;
use super::plain_match::{Matcher, all_of, key_pattern};
use super::view::coerced;
use crate::key_type::Column;
use crate::parse::Arm;
use crate::plan::arms::{ClassMatch, Taking};
use crate::tokens::{stream, visible};

impl Matcher<'_> {
    /// `classifier` defines `__Table::class`.
    pub fn by_class(&self, plan: &ClassMatch, classifier: &TokenStream) -> TokenStream {
        let (source, has_bindings) = (self.source, self.source.has_bindings());
        let (scrutinee, name, query) = self.query(plan.taking, has_bindings);
        let operands = Operands {
            matcher: self,
            fields: &plan.fields,
            query: &query,
        };
        let ignores_case = self.compiled.options.ignores_case();
        let arms = source.arms.iter().enumerate().map(|(index, arm)| {
            let tests = arm
                .choices
                .iter()
                .map(|choice| operands.comparison(&choice.key.tokens));
            let (mut pattern, test) = match &plan.classes {
                _ if arm.takes_any() => (quote!(_), None),
                Ok(classes) => {
                    let own = classes[index].iter().copied().map(number);
                    (quote!(#(#own)|*), None)
                }
                Err(_) => (quote!(_), Some(quote!(#(#tests)||*))),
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
            let attributes = &arm.attributes;
            let guard = all_of([test, arm.guard.clone()]).into_iter();
            let body = &arm.body;
            quote!(#attributes #pattern #(if #guard)* => #body,)
        });
        // Even an arm that seems to take all may name a constant.
        let is_open = !source
            .arms
            .iter()
            .any(|arm| arm.takes_all() && arm.binding().is_empty());
        let root = self.root;
        let otherwise = is_open.then(|| quote!(_ => #root::__v1::never(),));

        let ((evaluated, typed), coverage) = (
            operands.checks(),
            plan.patterns
                .as_ref()
                .map(|patterns| self.coverage(patterns, &query)),
        );
        let typed = quote!(#typed #coverage);
        // An old compiler evaluates no constant in a call that is never made.
        let checks = match self.compiled.settings.is_old_rust() {
            true => TokenStream::from_iter([evaluated, never_run(&TokenStream::new(), &typed)]),
            false => never_run(&evaluated, &typed),
        };
        let converted = operands.converted_query();
        let class = plan
            .classes
            .is_ok()
            .then(|| quote!(__Table::class(#converted)));
        let mut subject = quote!({ #checks #classifier #class });
        if has_bindings {
            subject = quote!((#subject, #query));
        }
        let attributes = &source.attributes;
        quote!(#attributes match #scrutinee { #name => match #subject { #(#arms)* #otherwise } })
    }

    /// What the outer `match` is on, its one pattern, and the query within it.
    fn query(&self, taking: Taking, has_bindings: bool) -> (TokenStream, TokenStream, TokenStream) {
        let (root, written) = (self.root, self.written_scrutinee());
        if taking == Taking::InPlace {
            return (
                quote!(()),
                quote!(()),
                stream(&visible(&self.source.scrutinee)),
            );
        }
        // The method needs a type, which the keys may be the first to give.
        let like = |key: TokenStream| quote!(match #written { #key => (), _ => () });
        let hint = (taking == Taking::ByMethod).then(|| match self.key_type.columns[0] {
            Column::Int(_) => like(quote!(0)),
            Column::Char => like(quote!('a')),
            Column::Bool => like(quote!(true)),
            _ => {
                let coerced = coerced(&written, self.key_type);
                quote!(_ = #coerced;)
            }
        });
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
    /// arms.
    fn coverage(&self, patterns: &[Vec<usize>], query: &TokenStream) -> TokenStream {
        let source = self.source;
        let arms = source
            .arms
            .iter()
            .zip(patterns)
            .filter_map(|(arm, choices): (&Arm, _)| {
                let mut patterns = Vec::from_iter(
                    choices
                        .iter()
                        .map(|&choice| key_pattern(&arm.choices[choice].key.tokens)),
                );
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
                let used = name.map(|name| quote!(_ = #name;));
                let guard = arm.guard.as_ref().map(|_| quote!(if true));
                let (cfg, nothing) = (self.cfg(arm), quote_spanned!(end=> { #used }));
                (!patterns.is_empty()).then(|| quote!(#cfg #(#patterns)|* #guard => #nothing))
            });
        let query = if self.key_type.is_plain_text() {
            coerced(query, self.key_type)
        } else {
            query.clone()
        };
        quote!(match #query { #(#arms)* })
    }
}

/// A statement that takes no stack in a debug build, and moves nothing. The constants of `evaluated`
/// are evaluated. `typed` is only type-checked. It holds the user's tokens, so it stands in a closure,
/// where a coverage report does not count them as missed.
fn never_run(evaluated: &TokenStream, typed: &TokenStream) -> TokenStream {
    quote!(if false { #evaluated _ = || { #typed }; ::core::unreachable!() })
}
