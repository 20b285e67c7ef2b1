//! Gets the fragments that a `macro_rules!` forwards through a derive's input.
//!
//! Rust 1.85 drops their invisible groups there, so that `$sum * 2` doubles only the last term. A
//! spare copy has them in brackets.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::grouping::expression;
use crate::tokens::{is_punct, is_word, list, stream};

/// It stands before those brackets.
const MARK: &str = "__obst_fragment";

/// `None` if there are no fragments.
pub fn spare_copy(tokens: &TokenStream) -> Option<TokenStream> {
    (count(tokens.clone()) > 0).then(|| packed(tokens.clone()))
}

/// `original`, unless it has lost a fragment.
pub fn restored(original: TokenStream, spare: Option<TokenStream>) -> TokenStream {
    match spare {
        Some(spare) if count(spare.clone()) > count(original.clone()) => unpacked(spare, 0),
        _ => original,
    }
}

/// The fragments among the tokens, marked or invisible.
fn count(tokens: TokenStream) -> usize {
    let within = |token: TokenTree| match token {
        TokenTree::Group(group) => {
            usize::from(group.delimiter() == Delimiter::None) + count(group.stream())
        }
        other => usize::from(is_word(&other, MARK)),
    };
    tokens.into_iter().map(within).sum()
}

fn packed(tokens: TokenStream) -> TokenStream {
    let pack = |token: TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let mark = Ident::new(MARK, Span::call_site());
            let brackets = regrouped(&group, Delimiter::Bracket, packed(group.stream()));
            quote!(#mark #brackets)
        }
        TokenTree::Group(group) => {
            regrouped(&group, group.delimiter(), packed(group.stream())).into()
        }
        other => other.into(),
    };
    tokens.into_iter().map(pack).collect()
}

fn unpacked(tokens: TokenStream, depth: usize) -> TokenStream {
    let mut is_marked = false;
    let unpack = |token: TokenTree| {
        let is_fragment = std::mem::replace(&mut is_marked, is_word(&token, MARK));
        let TokenTree::Group(group) = &token else {
            return (!is_marked).then_some(token);
        };
        let delimiter = if is_fragment {
            Delimiter::None
        } else {
            group.delimiter()
        };
        Some(regrouped(
            group,
            delimiter,
            unpacked(group.stream(), depth + 1),
        ))
    };
    let tokens: TokenStream = tokens.into_iter().filter_map(unpack).collect();
    // The compiler ignores the groups that a macro makes. The parser sees to a table's own level.
    if depth < 2 {
        return tokens;
    }
    let tokens = list(tokens);
    let is_separator = |token: &TokenTree| is_punct(token, ',') || is_punct(token, ';');
    let mend = |part: &[TokenTree]| {
        let (item, separator) =
            part.split_at(part.len() - usize::from(part.last().is_some_and(is_separator)));
        stream(&[&expression(item)[..], separator].concat())
    };
    tokens.split_inclusive(is_separator).map(mend).collect()
}

fn regrouped(group: &Group, delimiter: Delimiter, tokens: TokenStream) -> TokenTree {
    let mut changed = Group::new(delimiter, tokens);
    changed.set_span(group.span());
    changed.into()
}
