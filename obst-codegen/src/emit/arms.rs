//! The `match` of `search_match!`: the query's class picks the arm.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Pat;
use syn::parse::Parser;

use super::data::number;
use crate::parse::tokens::{expression, stream};
use crate::parse::{Arm, MatchSource};
use crate::table::{Classes, Conversion, WrittenRange, tuple_fields};

/// `classifier` defines `__Table::class`.
pub fn search_match(
    source: &MatchSource,
    classes: &Classes,
    classifier: &TokenStream,
    root: &TokenStream,
) -> TokenStream {
    let query = Ident::new("__obst_query", Span::mixed_site());
    let is_tuple = classes.source.key_type.is_tuple;
    let field = |index: usize| {
        let index = syn::Index::from(index);
        if is_tuple {
            quote!(#query.#index)
        } else {
            quote!(#query)
        }
    };
    let cfg = |arm: &Arm| cfg(source, arm);

    let mut checks = TokenStream::new();
    let converted = classes
        .conversions
        .iter()
        .enumerate()
        .map(|(index, conversion)| {
            let field = field(index);
            if *conversion != Conversion::None {
                for arm in source.arms.iter().filter(|arm| !arm.keys.is_empty()) {
                    let (cfg, ends) = (
                        cfg(arm),
                        arm.keys
                            .iter()
                            .flat_map(|key| ends(&key.tokens, index, is_tuple)),
                    );
                    checks.extend(quote!(#cfg { #(#root::__v1::same_type(&#field, &(#ends));)* }));
                }
            }
            match conversion {
                Conversion::None => field,
                Conversion::Saturate => quote!(#root::__v1::Saturate::saturate(#field)),
                Conversion::Cast => {
                    let at_match = Span::call_site().located_at(source.span);
                    let refusal = Ident::new("refuse_text", at_match);
                    checks.extend(quote! {{
                        use #root::__v1::NotText as _;
                        #root::__v1::Operand::of(&#field).#refusal();
                        #root::__v1::require_narrow(&#field);
                    }});
                    quote!(#field as ::core::primitive::i128)
                }
            }
        });
    let converted: Vec<_> = converted.collect();
    let converted = if is_tuple {
        quote!((#(#converted,)*))
    } else {
        quote!(#(#converted)*)
    };

    let has_bindings = source.arms.iter().any(|arm| arm.binding.is_some());
    let arms = source
        .arms
        .iter()
        .zip(&classes.of_arms)
        .map(|(arm, classes)| {
            let (cfg, body) = (cfg(arm), &arm.body);
            let classes = classes.iter().copied().map(number);
            let mut pattern = if arm.keys.is_empty() {
                quote!(_)
            } else {
                quote!(#(#classes)|*)
            };
            if has_bindings {
                let binding = arm.binding.as_ref().map_or(quote!(_), |name| quote!(#name));
                pattern = quote!((#pattern, #binding));
            }
            let guard = arm.guard.as_ref().map(|guard| quote!(if #guard));
            quote!(#cfg #pattern #guard => #body,)
        });

    let is_unconditional = |arm: &Arm| takes_all(arm) && arm.condition.is_none();
    let otherwise = (!source.arms.iter().any(is_unconditional)).then(|| {
        checks.extend(exhaustiveness(source, &query));
        quote!(_ => ::core::unreachable!(),)
    });

    let class = quote!({ #classifier __Table::class(#converted) });
    let subject = if has_bindings {
        quote!((#class, #query))
    } else {
        class
    };
    let scrutinee = &source.scrutinee;
    quote! {
        match #scrutinee {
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

fn cfg(source: &MatchSource, arm: &Arm) -> Option<TokenStream> {
    let predicate = &source.conditions[arm.condition?];
    Some(quote!(#[cfg(#predicate)]))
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
            patterns.extend(takes_all(arm).then(|| quote!(_)));
            // The compiler suggests the missing arm after this span.
            let end = arm.body.clone().into_iter().last();
            let nothing = quote_spanned!(end.map_or(source.span, |end| end.span())=> {});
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

/// The expressions that a key has in one field: two for a range.
fn ends(key: &[TokenTree], field: usize, is_tuple: bool) -> Vec<TokenStream> {
    let written = match (is_tuple, WrittenRange::of(key)) {
        (true, _) => tuple_fields(key)
            .and_then(|fields| fields.into_iter().nth(field))
            .into_iter()
            .collect(),
        (false, Some(range)) => vec![range.first, range.last],
        (false, None) => vec![key.to_vec()],
    };
    written
        .iter()
        .filter(|end| !end.is_empty())
        .map(|end| stream(&expression(end)))
        .collect()
}
