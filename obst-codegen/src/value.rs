//! What the tokens of a value, or of its type, show without the compiler's help.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::tokens::{all_tokens, is_punct, is_word, list, visible};

const SMALL_SCALARS: &str = "bool char f32 f64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize";

pub fn is_primitive(name: &str) -> bool {
    SMALL_SCALARS
        .split(' ')
        .chain(["i128", "str", "u128"])
        .any(|own| own == name)
}

pub fn is_small_scalar(written: &TokenStream) -> bool {
    matches!(&*visible(&list(written.clone())), [name] if SMALL_SCALARS.split(' ').any(|own| is_word(name, own)))
}

/// Whether the type is only primitives, behind references or in tuples, arrays or an `Option`.
pub fn is_plain_type(written: &TokenStream) -> bool {
    all_tokens(written.clone()).all(|token| match token {
        TokenTree::Ident(name) => {
            is_primitive(&name.to_string()) || name == "Option" || name == "static"
        }
        _ => true,
    })
}

pub fn is_literal(value: &[TokenTree]) -> bool {
    match &*visible(value) {
        [sign, TokenTree::Literal(_)] => is_punct(sign, '-'),
        [only] => {
            matches!(only, TokenTree::Literal(_)) || is_word(only, "true") || is_word(only, "false")
        }
        _ => false,
    }
}

/// Whether the tokens are only literals, constructors and what a type qualifies, none of which is a static.
pub fn is_data(tokens: &[TokenTree]) -> bool {
    let is_capital = |token: &TokenTree| matches!(token, TokenTree::Ident(name) if name.to_string().starts_with(char::is_uppercase));
    tokens.iter().enumerate().all(|(index, token)| {
        match (&tokens[..index], token, &tokens[index + 1..]) {
            (_, TokenTree::Group(group), _) => is_data(&list(group.stream())),
            // A module, a type or a field.
            (_, TokenTree::Ident(_), [next, ..]) if is_punct(next, ':') => true,
            (_, TokenTree::Ident(_), [TokenTree::Group(next), ..]) => {
                is_capital(token) && next.delimiter() != Delimiter::Bracket
            }
            ([.., owner, first, second], TokenTree::Ident(_), _)
                if is_punct(first, ':') && is_punct(second, ':') =>
            {
                is_capital(owner)
            }
            (_, TokenTree::Ident(name), _) => {
                ["true", "false", "None"].iter().any(|word| name == word)
            }
            (_, other, _) => !is_punct(other, '!'),
        }
    })
}

/// The type with `'static` after each `&` that has no lifetime. A function's type stays as it is.
pub fn with_static(written: TokenStream) -> TokenStream {
    let (tokens, mut shown) = (list(written), TokenStream::new());
    let is_end = |token: &TokenTree| {
        is_punct(token, ';')
            || ["fn", "Fn", "FnMut", "FnOnce"]
                .iter()
                .any(|word| is_word(token, word))
    };
    let (own, rest) = tokens.split_at(tokens.iter().position(is_end).unwrap_or(tokens.len()));
    for (index, token) in own.iter().enumerate() {
        shown.extend(match token {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                let mut changed = Group::new(group.delimiter(), with_static(group.stream()));
                changed.set_span(group.span());
                changed.into_token_stream()
            }
            _ if is_punct(token, '&')
                && !tokens
                    .get(index + 1)
                    .is_some_and(|next| is_punct(next, '\'')) =>
            {
                quote!(&'static)
            }
            other => other.to_token_stream(),
        });
    }
    quote!(#shown #(#rest)*)
}
