//! Finds what concerns obst in a Rust file. It reads tokens, so tables may stand anywhere.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::ItemUse;
use syn::parse::Parser;

use super::derived::DerivedEnum;
use crate::errors::Errors;
use crate::parse::attributes::{self, Attribute};
use crate::tokens::{as_group, find_punct, is_punct, is_word, list, starts_with_pair, stream};

/// Deeper files are refused: syn and the formatter recurse on them.
const NESTING: usize = 200;

/// A stretch of tokens, with any path and attributes that belong to it.
pub enum Spot {
    /// A call of `static_search_tree!`, with the `cfg` on it.
    Tables(Group, Option<TokenStream>),
    /// A call of `search_match!`.
    Match(Group),
    Keywords(Box<DerivedEnum>),
    /// A `use` that mentions `obst`.
    Import(Box<ItemUse>),
    /// The `obst` that starts a path, or follows `extern crate`.
    CrateName,
    /// The body of a `macro_rules!`, which holds no table until it is expanded.
    Rules(Group),
    /// A call of any other macro.
    Call(Group),
}

/// A file's text as rustc reads it, and its tokens.
pub fn lex(text: &str, errors: &mut Errors) -> Option<(String, Vec<TokenTree>)> {
    let mut text = text
        .strip_prefix('\u{feff}')
        .unwrap_or(text)
        .replace("\r\n", "\n");
    let after_bang = text.strip_prefix("#!");
    if after_bang.is_some_and(|rest| !rest.trim_start().starts_with('[')) {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    let unbalanced = |error: proc_macro2::LexError| {
        syn::Error::new(
            error.span(),
            "this is not valid Rust: look for an unclosed bracket or quote",
        )
    };
    let tokens: TokenStream = errors.keep(text.parse().map_err(unbalanced))?;
    errors.keep(check_nesting(tokens.clone(), 0))?;
    Some((text, list(tokens)))
}

fn check_nesting(tokens: TokenStream, depth: usize) -> syn::Result<()> {
    tokens.into_iter().try_for_each(|token| match token {
        TokenTree::Group(group) if depth == NESTING => {
            let message = format!("brackets nest deeper than {NESTING} here: flatten them");
            Err(syn::Error::new(group.span(), message))
        }
        TokenTree::Group(group) => check_nesting(group.stream(), depth + 1),
        _ => Ok(()),
    })
}

/// Divides `tokens` into spots and single other tokens. It does not look into groups.
pub fn divide(tokens: &[TokenTree]) -> Vec<(Range<usize>, Option<Spot>)> {
    let mut parts: Vec<(Range<usize>, Option<Spot>)> = Vec::new();
    let mut index = 0;
    while index < tokens.len() {
        let (range, spot) = match spot_at(tokens, index) {
            Some((range, spot)) => (range, Some(spot)),
            None => (index..index + 1, None),
        };
        // A spot is known by a word in its middle, and takes back the tokens before that.
        parts.truncate(parts.partition_point(|(earlier, _)| earlier.start < range.start));
        index = range.end;
        parts.push((range, spot));
    }
    parts
}

fn spot_at(tokens: &[TokenTree], index: usize) -> Option<(Range<usize>, Spot)> {
    let (before, rest) = tokens.split_at(index);
    let TokenTree::Ident(word) = &rest[0] else {
        return None;
    };
    match &rest[1..] {
        [bang, _, TokenTree::Group(body), ..] if word == "macro_rules" && is_punct(bang, '!') => {
            Some((index..index + 4, Spot::Rules(body.clone())))
        }
        [bang, TokenTree::Group(body), after @ ..]
            if is_punct(bang, '!') && ends_in_segment(&tokens[..=index]) =>
        {
            let (start, body) = (path_start(before), body.clone());
            Some(if word == "static_search_tree" {
                let first = item_start(&before[..start]);
                let written = syn::Attribute::parse_outer.parse2(stream(&before[first..start]));
                let condition =
                    attributes::existence(&Attribute::flatten(written.unwrap_or_default()));
                let semicolon = after.first().is_some_and(|next| is_punct(next, ';'));
                (
                    first..index + 3 + usize::from(semicolon),
                    Spot::Tables(body, condition),
                )
            } else if word == "search_match" {
                (start..index + 3, Spot::Match(body))
            } else {
                (start..index + 3, Spot::Call(body))
            })
        }
        _ if word == "enum" => {
            let body = rest
                .iter()
                .position(|token| as_group(token, Delimiter::Brace).is_some())?;
            let range = item_start(before)..index + body + 1;
            let derived = DerivedEnum::new(syn::parse2(stream(&tokens[range.clone()])).ok()?)?;
            Some((range, Spot::Keywords(Box::new(derived))))
        }
        _ if word == "use" => {
            let range = item_start(before)..index + find_punct(rest, ';')? + 1;
            let written = &tokens[range.clone()];
            let import = mentions(written, "obst").then(|| syn::parse2(stream(written)).ok())??;
            Some((range, Spot::Import(Box::new(import))))
        }
        after if word == "obst" => {
            let starts_path = starts_with_pair(after, ':', ':')
                && !before[path_start(before)..]
                    .iter()
                    .any(|token| matches!(token, TokenTree::Ident(_)));
            let is_extern = before.last().is_some_and(|last| is_word(last, "crate"));
            (starts_path || is_extern).then_some((index..index + 1, Spot::CrateName))
        }
        _ => None,
    }
}

/// Whether `word` stands anywhere in the tokens.
pub fn mentions(tokens: &[TokenTree], word: &str) -> bool {
    tokens.iter().any(|token| match token {
        TokenTree::Group(group) => mentions(&list(group.stream()), word),
        other => is_word(other, word),
    })
}

/// Where the attributes and the visibility at the end of `tokens` start.
fn item_start(tokens: &[TokenTree]) -> usize {
    let mut start = match tokens {
        [before @ .., word] | [before @ .., word, TokenTree::Group(_)] if is_word(word, "pub") => {
            before.len()
        }
        all => all.len(),
    };
    while matches!(&tokens[..start], [.., hash, TokenTree::Group(_)] if is_punct(hash, '#')) {
        start -= 2;
    }
    start
}

/// Where the path starts whose last segment follows `tokens`.
fn path_start(mut tokens: &[TokenTree]) -> usize {
    while tokens.len() >= 2 && starts_with_pair(&tokens[tokens.len() - 2..], ':', ':') {
        let end = tokens.len() - 2;
        if !ends_in_segment(&tokens[..end]) {
            return end;
        }
        tokens = &tokens[..end - 1];
    }
    tokens.len()
}

/// Whether the last token can be part of a path. The `while` of `while ::obst::...` cannot, nor can
/// a label.
fn ends_in_segment(tokens: &[TokenTree]) -> bool {
    match tokens {
        [.., tick, _] if is_punct(tick, '\'') => false,
        [.., last @ TokenTree::Ident(word)] => {
            ["crate", "self", "super", "Self"]
                .iter()
                .any(|keyword| word == keyword)
                || syn::parse2::<syn::Ident>(last.clone().into()).is_ok()
        }
        _ => false,
    }
}
