//! The `match` of `search_match!`: the query's class picks the arm.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Pat;
use syn::parse::Parser;

use super::data::number;
use super::operands::{Operands, cfg};
use crate::parse::{Arm, MatchSource};
use crate::table::Classes;
use crate::tokens::{is_word, stream};

/// `classifier` defines `__Table::class`.
pub fn search_match(
    source: &MatchSource,
    classes: &Classes,
    classifier: &TokenStream,
    root: &TokenStream,
    allow: Option<&TokenStream>,
) -> TokenStream {
    let query = Ident::new("__obst_query", Span::mixed_site());
    let operands = Operands {
        source,
        classes,
        query: &query,
        root,
    };
    let mut checks = operands.checks();

    let has_bindings = source.arms.iter().any(|arm| arm.binding.is_some());
    let arms = source
        .arms
        .iter()
        .zip(&classes.of_arms)
        .map(|(arm, own_classes)| {
            let (cfg, body) = (cfg(source, arm), &arm.body);
            let own_classes = own_classes.iter().copied().map(number);
            let (mut pattern, guard) = match classes.untyped_key {
                _ if arm.keys.is_empty() => (quote!(_), arm.guard.clone()),
                None => (quote!(#(#own_classes)|*), arm.guard.clone()),
                Some(_) => {
                    let tests = arm.keys.iter().map(|key| operands.comparison(&key.tokens));
                    (
                        quote!(_),
                        Some(both(&quote!(#(#tests)||*), arm.guard.as_ref())),
                    )
                }
            };
            if has_bindings {
                let binding = match &arm.binding {
                    // A name that is a constant's would be compared with its case. This refuses it.
                    Some(name)
                        if classes.source.options.ignore_case.is_some() || !arm.keys.is_empty() =>
                    {
                        quote!(#name @ _)
                    }
                    Some(name) => quote!(#name),
                    None => quote!(_),
                };
                pattern = quote!((#pattern, #binding));
            }
            let guard = guard.map(|guard| quote!(if #guard));
            quote!(#cfg #pattern #guard => #body,)
        });

    let is_unconditional = |arm: &Arm| takes_all(arm) && arm.condition.is_none();
    let otherwise = (!source.arms.iter().any(is_unconditional)).then(|| {
        checks.extend(exhaustiveness(source, &query));
        quote!(_ => ::core::unreachable!(),)
    });

    let converted = operands.converted_query();
    let class = match classes.untyped_key {
        None => quote!({ #classifier __Table::class(#converted) }),
        Some(_) => quote!({ #classifier }),
    };
    let subject = if has_bindings {
        quote!((#class, #query))
    } else {
        class
    };
    let scrutinee = &source.scrutinee;
    quote! {
        match #scrutinee {
            #allow
            #query => {
                #checks
                match #subject {
                    #(#arms)*
                    #otherwise
                }
            }
        }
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

fn takes_all(arm: &Arm) -> bool {
    arm.keys.is_empty() && arm.guard.is_none()
}

/// A plain `match` on the keys, so that the compiler checks that they leave no query out. A
/// computed key is no pattern, and like a guarded one it covers nothing.
fn exhaustiveness(source: &MatchSource, query: &Ident) -> TokenStream {
    let arms = source
        .arms
        .iter()
        .filter(|arm| arm.guard.is_none())
        .filter_map(|arm| {
            let mut patterns: Vec<_> = arm.keys.iter().map(|key| stream(&key.tokens)).collect();
            patterns.retain(|key| {
                Pat::parse_single
                    .parse2(key.clone())
                    .is_ok_and(|key| is_constant(&key))
            });
            // The name may be a constant's, which covers only itself.
            let whole = arm.binding.as_ref().map_or(quote!(_), |name| quote!(#name));
            patterns.extend(takes_all(arm).then_some(whole));
            // The compiler suggests the missing arm after this span.
            let end = arm.body.clone().into_iter().last();
            let used = arm
                .binding
                .as_ref()
                .filter(|_| takes_all(arm))
                .map(|name| quote!(_ = #name;));
            let nothing = quote_spanned!(end.map_or(source.span, |end| end.span())=> { #used });
            let cfg = cfg(source, arm);
            (!patterns.is_empty()).then(|| quote!(#cfg #(#patterns)|* => #nothing))
        });
    let mut located = query.clone();
    located.set_span(query.span().located_at(source.span));
    quote!(match #located { #(#arms)* })
}

/// Whether a key means as a pattern what it means as an expression.
fn is_constant(key: &Pat) -> bool {
    match key {
        Pat::Lit(_) | Pat::Path(_) | Pat::Ident(_) | Pat::Range(_) => true,
        Pat::Paren(inner) => is_constant(&inner.pat),
        Pat::Tuple(tuple) => tuple.elems.iter().all(is_constant),
        _ => false,
    }
}
