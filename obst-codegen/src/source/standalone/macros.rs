//! Expands the runtime's macros in generated code. A standalone file could not call copies of them by a
//! path in edition 2015, and its reader is better served by the code that they stand for.
//!
//! Their rules have no repetitions.

use std::collections::BTreeMap;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};

use crate::tokens::{is_punct, is_word, list, starts_with_pair};

type Bindings = BTreeMap<String, TokenStream>;

/// What the first rule that takes `arguments` gives. `module` is the path of the kernels.
pub fn expanded(
    rules: &TokenStream,
    arguments: &TokenStream,
    module: &TokenStream,
) -> Option<TokenStream> {
    let groups = Vec::from_iter(rules.clone().into_iter().filter_map(|token| match token {
        TokenTree::Group(group) => Some(list(group.stream())),
        _ => None,
    }));
    groups.chunks_exact(2).find_map(|rule| {
        let bind = |input: ParseStream| bindings(&rule[0], input);
        Some(substituted(
            &rule[1],
            &bind.parse2(arguments.clone()).ok()?,
            module,
        ))
    })
}

fn bindings(mut pattern: &[TokenTree], input: ParseStream) -> syn::Result<Bindings> {
    let mut bindings = Bindings::new();
    while let [first, rest @ ..] = pattern {
        pattern = match rest {
            [name, _, kind, rest @ ..] if is_punct(first, '$') => {
                let fragment = match kind.to_string().as_str() {
                    "ident" => input.parse::<syn::Ident>()?.into_token_stream(),
                    "ty" => input.parse::<syn::Type>()?.into_token_stream(),
                    "item" => input.parse::<syn::Item>()?.into_token_stream(),
                    _ => input.parse::<syn::Expr>()?.into_token_stream(),
                };
                bindings.insert(name.to_string(), fragment);
                rest
            }
            _ if input.parse::<TokenTree>()?.to_string() == first.to_string() => rest,
            _ => return Err(input.error("another rule takes these")),
        };
    }
    Ok(bindings)
}

/// The rule's own tokens lose their spans, by which they would be taken for the user's.
fn substituted(mut body: &[TokenTree], bindings: &Bindings, module: &TokenStream) -> TokenStream {
    let mut output = TokenStream::new();
    while let [first, rest @ ..] = body {
        let (tokens, later) = match (first, rest) {
            (_, [name, rest @ ..]) if is_punct(first, '$') && is_word(name, "crate") => {
                let is_versioned = rest.get(2).is_some_and(|next| is_word(next, "__private"));
                (module.clone(), &rest[if is_versioned { 3 } else { 0 }..])
            }
            // Any other name belongs to a macro that this one defines.
            (_, [name, rest @ ..])
                if is_punct(first, '$') && bindings.contains_key(&name.to_string()) =>
            {
                (bindings[&name.to_string()].clone(), rest)
            }
            (_, [_, name, rest @ ..])
                if starts_with_pair(body, ':', ':') && is_word(name, "core") =>
            {
                (quote!(#module::core), rest)
            }
            (TokenTree::Group(group), _) => {
                let inner = substituted(&list(group.stream()), bindings, module);
                (
                    Group::new(group.delimiter(), inner).into_token_stream(),
                    rest,
                )
            }
            _ => {
                let mut token = first.clone();
                token.set_span(Span::call_site());
                (token.into(), rest)
            }
        };
        output.extend(tokens);
        body = later;
    }
    output
}
