//! The grammar that all front ends share: attributes, then `key @ weight | key @ weight`.

use obst_weights::Weight;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::Lit;

use super::KeySource;
use crate::errors::{Errors, error_on};
use crate::tokens::{
    as_group, find_punct, inside, is_punct, is_word, list, starts_with_pair, stream, visible,
};

/// Takes the leading attributes off `tokens`. If any is a `cfg`, adds their joint predicate to
/// `conditions` and returns its index.
pub fn take_condition(
    tokens: &mut &[TokenTree],
    conditions: &mut Vec<TokenStream>,
    errors: &mut Errors,
) -> Option<usize> {
    let mut predicates = Vec::new();
    while let [hash, brackets, rest @ ..] = *tokens {
        let Some(brackets) = as_group(brackets, Delimiter::Bracket).filter(|_| is_punct(hash, '#'))
        else {
            break;
        };
        let contents = list(brackets.stream());
        match &*visible(&contents) {
            [name, arguments @ ..] if is_word(name, "cfg") => {
                match inside(arguments, Delimiter::Parenthesis).as_deref() {
                    Some([predicate @ .., comma]) if is_punct(comma, ',') => {
                        predicates.push(stream(predicate));
                    }
                    Some(predicate @ [_, ..]) => predicates.push(stream(predicate)),
                    _ => errors.on(&tokens[..2], "expected `#[cfg(predicate)]`"),
                }
            }
            [name, ..] if is_word(name, "doc") => {}
            _ => errors.on(
                &tokens[..2],
                "an entry takes only `#[cfg(...)]` and doc comments",
            ),
        }
        *tokens = rest;
    }
    if predicates.is_empty() {
        return None;
    }
    conditions.push(quote!(all(#(#predicates),*)));
    Some(conditions.len() - 1)
}

/// What follows the word `miss`, if the entry starts with it.
pub fn after_miss(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let (first, rest) = tokens.split_first()?;
    let is_path =
        || starts_with_pair(rest, ':', ':') || rest.iter().take(1).any(|t| is_punct(t, '!'));
    (is_word(first, "miss") && !is_path()).then_some(rest)
}

/// Parses `miss`, `miss @ weight` or `miss key @ weight | ...`, given the whole entry.
pub fn parse_misses(entry: &[TokenTree], errors: &mut Errors) -> Vec<KeySource> {
    match &entry[1..] {
        [] => {
            errors.on(
                entry,
                "`miss` needs a weight, as in `miss @ 100` or `miss \"main\" @ 10`",
            );
            Vec::new()
        }
        rest => parse_alternatives(rest, errors),
    }
}

/// Like [`parse_alternatives`], but every weight needs its key.
pub fn parse_keys(tokens: &[TokenTree], errors: &mut Errors) -> Vec<KeySource> {
    let mut keys = parse_alternatives(tokens, errors);
    if keys.iter().any(|key| key.tokens.is_empty()) {
        errors.on(tokens, "expected a key before `@`");
        keys.retain(|key| !key.tokens.is_empty());
    }
    keys
}

/// Parses `key @ weight | ...`, where either the key or the weight may be left out.
pub fn parse_alternatives(mut tokens: &[TokenTree], errors: &mut Errors) -> Vec<KeySource> {
    if tokens.len() > 1 && is_punct(&tokens[0], '|') {
        tokens = &tokens[1..];
    }
    let mut keys = Vec::with_capacity(1);
    loop {
        let bar = find_punct(tokens, '|');
        let alternative = &tokens[..bar.unwrap_or(tokens.len())];
        match find_punct(alternative, '@') {
            Some(at) => keys.push(KeySource {
                tokens: alternative[..at].into(),
                weight: errors.keep(match &alternative[at + 1..] {
                    [] => Err(error_on(&alternative[at..], "expected a weight after `@`")),
                    weight => parse_weight(weight),
                }),
                place: None,
            }),
            None if alternative.is_empty() => errors.on(&tokens[..tokens.len().min(1)], NO_KEY),
            None => keys.push(KeySource {
                tokens: alternative.into(),
                weight: None,
                place: None,
            }),
        }
        match bar {
            None => return keys,
            Some(bar) if bar + 1 == tokens.len() => {
                errors.on(&tokens[bar..], NO_KEY);
                return keys;
            }
            Some(bar) => tokens = &tokens[bar + 1..],
        }
    }
}

const NO_KEY: &str = "expected a key on each side of `|`";

pub fn parse_weight(tokens: &[TokenTree]) -> syn::Result<Weight> {
    let not_a_number = || {
        error_on(
            tokens,
            "a weight is a number literal, such as `120` or `0.8`",
        )
    };
    let negative = || {
        error_on(
            tokens,
            "a weight cannot be negative: use 0 for a key never seen",
        )
    };
    let literal = match &*visible(tokens) {
        [TokenTree::Literal(literal)] => literal.clone(),
        [minus, _] if is_punct(minus, '-') => return Err(negative()),
        [
            TokenTree::Literal(_),
            next @ (TokenTree::Literal(_) | TokenTree::Ident(_)),
            ..,
        ] => {
            return Err(syn::Error::new(
                next.span(),
                "expected `,` or `=>` after the weight",
            ));
        }
        _ => return Err(not_a_number()),
    };
    if let Ok(count) = literal.to_string().parse::<u64>() {
        return Ok(Weight::from(count));
    }
    let digits = match Lit::new(literal) {
        Lit::Int(number) if is_numeric(number.suffix()) => number.base10_digits().to_owned(),
        Lit::Float(number) if is_numeric(number.suffix()) => number.base10_digits().to_owned(),
        _ => return Err(not_a_number()),
    };
    if digits.starts_with('-') {
        return Err(negative());
    }
    digits.parse().map_err(|cause| error_on(tokens, cause))
}

/// Rejects suffixes such as the `k` of `12k`.
fn is_numeric(suffix: &str) -> bool {
    matches!(suffix, "" | "f32" | "f64") || crate::key_type::IntType::named(suffix).is_some()
}
