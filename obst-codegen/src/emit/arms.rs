//! A `search_match!` whose arms are picked by something other than the query itself: its class in a
//! table, or its coerced copy. The query stands beside that, for the bindings.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::data::number;
use super::operands::{Operands, cfg};
use super::plain_match::{Matcher, coerced, key_pattern};
use crate::parse::{Arm, is_binding};
use crate::table::{Classes, Form, Key};
use crate::tokens::{is_word, stream, visible};

/// An arm's pattern for what picks it, any test that comes before its guard, and its body.
struct Picked {
    pattern: TokenStream,
    test: Option<TokenStream>,
    body: TokenStream,
}

impl Matcher<'_> {
    /// `classifier` defines `__Table::class`.
    pub fn by_class(&self, classes: &Classes, classifier: &TokenStream) -> TokenStream {
        let query = self.query();
        let operands = Operands {
            source: self.source,
            matching: self.matching,
            classes,
            query: &query,
            root: self.root,
        };
        let arms = self
            .source
            .arms
            .iter()
            .zip(&classes.of_arms)
            .map(|(arm, own_classes)| {
                let own_classes = own_classes.iter().copied().map(number);
                let tests = arm
                    .choices
                    .iter()
                    .map(|choice| operands.comparison(&choice.key.tokens));
                let (pattern, test) = match classes.untyped_key {
                    _ if arm.takes_any() => (quote!(_), None),
                    None => (quote!(#(#own_classes)|*), None),
                    Some(_) => (quote!(_), Some(quote!(#(#tests)||*))),
                };
                Picked {
                    pattern,
                    test,
                    body: arm.body.clone(),
                }
            });
        let (checks, converted) = (operands.checks(), operands.converted_query());
        let class = classes
            .untyped_key
            .is_none()
            .then(|| quote!(__Table::class(#converted)));
        let ignores_case = classes.source.options.ignores_case();
        self.picked_by(&quote!(#classifier #class), &checks, ignores_case, arms)
    }

    /// The keys are matched with the query as a string, and names bind it as it is.
    pub(super) fn with_coerced_copy(&self, bodies: &[TokenStream]) -> TokenStream {
        let arms = self.source.arms.iter().zip(bodies).map(|(arm, body)| {
            let keys = arm
                .choices
                .iter()
                .map(|choice| key_pattern(&choice.key.tokens));
            let pattern = if arm.takes_any() {
                quote!(_)
            } else {
                quote!(#(#keys)|*)
            };
            Picked {
                pattern,
                test: None,
                body: body.clone(),
            }
        });
        let picker = coerced(&self.query(), &self.matching.key_type);
        self.picked_by(&picker, &TokenStream::new(), false, arms)
    }

    /// A variable is read where it is, which moves no `&mut`.
    fn variable(&self) -> Option<TokenStream> {
        let tokens = visible(&self.source.scrutinee);
        (matches!(*tokens, [TokenTree::Ident(_)]) && is_binding(&tokens)).then(|| stream(&tokens))
    }

    fn query(&self) -> TokenStream {
        let own = || {
            Ident::new(
                "__obst_query",
                Span::mixed_site().located_at(self.source.span),
            )
            .into_token_stream()
        };
        self.variable().unwrap_or_else(own)
    }

    /// `checks` are statements that need only compile.
    fn picked_by(
        &self,
        picker: &TokenStream,
        checks: &TokenStream,
        ignores_case: bool,
        picked: impl Iterator<Item = Picked>,
    ) -> TokenStream {
        let (source, query, allow) = (self.source, self.query(), &self.allow);
        let has_bindings = source.arms.iter().any(|arm| !arm.binding().is_empty());
        let arms = source.arms.iter().zip(picked).map(
            |(
                arm,
                Picked {
                    mut pattern,
                    test,
                    body,
                },
            )| {
                if has_bindings {
                    let binding = match stream(arm.binding()) {
                        none if none.is_empty() => quote!(_),
                        // A name that is a constant's would be compared with its case. This refuses it.
                        name if ignores_case || !arm.takes_any() => quote!(#name @ _),
                        name => name,
                    };
                    pattern = quote!((#pattern, #binding));
                }
                let guard = test
                    .map_or(arm.guard.clone(), |test| {
                        Some(both(&test, arm.guard.as_ref()))
                    })
                    .into_iter();
                let attributes = &arm.attributes;
                quote!(#attributes #pattern #(if #guard)* => #body,)
            },
        );
        // Even an arm that seems to take all may name a constant.
        let is_open = !source
            .arms
            .iter()
            .any(|arm| arm.takes_all() && arm.binding().is_empty());
        let otherwise = is_open.then(|| quote!(_ => ::core::unreachable!(),));

        // Code that never runs takes no stack in a debug build, and moves nothing.
        let coverage = self.coverage();
        let mut subject = quote!({ if false { #checks #coverage ::core::unreachable!() } #picker });
        if has_bindings {
            subject = quote!((#subject, #query));
        }
        let (scrutinee, name) = match self.variable() {
            Some(_) => (quote!(()), quote!(())),
            None => (self.written_scrutinee(), query),
        };
        let attributes = &source.attributes;
        quote!(#attributes match #scrutinee { #allow #name => match #subject { #(#arms)* #otherwise } })
    }

    /// The user's own patterns in a plain `match`, so that the compiler reports missing and unreachable
    /// arms. A computed key is no pattern, and covers nothing.
    fn coverage(&self) -> Option<TokenStream> {
        let (source, key_type) = (self.source, &self.matching.key_type);
        // A table's constants need not be fit for patterns, so they are left out where they can be.
        let is_closed = source.arms.iter().any(|arm| arm.takes_all());
        let is_pattern = |tokens: &[TokenTree]| {
            let is_named = || Key::evaluate(tokens, key_type).is_ok_and(|key| key.is_opaque());
            Form::of(tokens) == Form::Key
                && !(is_closed && self.matching.left_to_rustc.is_none() && is_named())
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
            let (cfg, nothing) = (cfg(source, arm), quote_spanned!(end=> { #used }));
            (!patterns.is_empty()).then(|| quote!(#cfg #(#patterns)|* #guard => #nothing))
        });
        let query = self.query();
        let query = match key_type.plain() {
            Some(column) if column.is_text() => coerced(&query, key_type),
            None if key_type.has_text() && is_closed => return None,
            _ => query,
        };
        Some(quote!(match #query { #(#arms)* }))
    }
}

/// A guard that holds if `test` and the user's `guard` do.
fn both(test: &TokenStream, guard: Option<&TokenStream>) -> TokenStream {
    match guard {
        // A chain of `let`s has no `||`, and cannot stand in parentheses.
        Some(guard)
            if guard
                .clone()
                .into_iter()
                .any(|token| is_word(&token, "let")) =>
        {
            quote!((#test) && #guard)
        }
        Some(guard) => quote!((#test) && (#guard)),
        None => test.clone(),
    }
}
