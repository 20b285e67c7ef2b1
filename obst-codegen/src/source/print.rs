//! Tokens as formatted text, and that text checked and made ready for a file.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};

use super::lints;
use super::scan::{self, Spot};
use crate::expand::SPARED_LINTS;
use crate::tokens::{is_punct, list};

const PLACEHOLDER: &str = "__obst_placeholder_";

/// It stands before the code of each `search_match!`.
pub const MATCH_MARK: &str = "/* search_match! */";

/// Gives the text to write for a spot of the user's, which is that range of the tokens.
pub type Reword<'a> = &'a mut dyn FnMut(&[TokenTree], Range<usize>, Spot) -> Option<String>;

/// Replacements for ranges of a text, in ascending order.
pub type Edits = Vec<(Range<usize>, String)>;

/// Items, formatted to stand `depth` levels deep, without the first line's indentation.
pub fn items(tokens: TokenStream, depth: usize, reword: Reword<'_>) -> syn::Result<String> {
    // The formatter would respace a macro's arguments, which changes what `stringify!` gives. So
    // the user's macro calls go past it as placeholders.
    let mut hidden = Vec::new();
    let mut tokens = hide(tokens, reword, &mut hidden);
    for _ in 0..depth {
        tokens = quote!(mod outer { #tokens });
    }
    let text = prettyplease::unparse(&syn::parse2(tokens).map_err(unparsable)?);
    let text = without_outer_lines(&text, depth);
    if hidden.is_empty() {
        return Ok(text.to_owned());
    }
    let mut edits = Edits::new();
    reveal(&list(text.parse()?), &hidden, &mut edits);
    Ok(edited(text, 0, edits))
}

/// [`items`] for an expression, which is part of a statement `depth` levels deep.
pub fn expression(tokens: &TokenStream, depth: usize, reword: Reword<'_>) -> syn::Result<String> {
    let function = items(quote!(fn f() { #tokens }), depth.saturating_sub(1), reword)?;
    Ok(without_outer_lines(&function, 1).to_owned())
}

/// The tokens with each `::core` that the generator wrote taken through the runtime at `root`, since
/// a crate of edition 2015 has no such path.
pub fn with_core_of(root: &TokenStream, tokens: TokenStream) -> TokenStream {
    let mut output = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let mut changed = Group::new(group.delimiter(), with_core_of(root, group.stream()));
                changed.set_span(group.span());
                output.push(changed.into());
            }
            TokenTree::Ident(word)
                if word == "core" && word.span().source_text().is_none_or(|text| word != text) =>
            {
                output.truncate(output.len().saturating_sub(2));
                output.extend(quote!(#root::__v1::core));
            }
            other => output.push(other),
        }
    }
    output.into_iter().collect()
}

fn without_outer_lines(mut text: &str, count: usize) -> &str {
    for _ in 0..count {
        let inner = text
            .split_once('\n')
            .and_then(|(_, rest)| rest.trim_end().rsplit_once('\n'));
        text = inner.map_or("", |(inner, _)| inner);
    }
    text.trim()
}

fn hide(tokens: TokenStream, reword: Reword<'_>, hidden: &mut Vec<String>) -> TokenStream {
    let (tokens, mut output) = (list(tokens), TokenStream::new());
    for (range, spot) in scan::divide(&tokens) {
        let written = &tokens[range.clone()];
        let call = match (&spot, written.last()) {
            (Some(Spot::CrateName), _) => quote!(),
            (Some(Spot::Call(body) | Spot::Match(body) | Spot::Rules(body)), _)
                if body.delimiter() != Delimiter::Brace =>
            {
                quote!(!())
            }
            _ => quote!(!{}),
        };
        // Generated tokens borrow the user's spans for their errors, but then have other text.
        let is_read = |token: &TokenTree| match token {
            TokenTree::Ident(word) => word.span().source_text().is_some_and(|text| *word == text),
            _ => true,
        };
        let spot = spot.filter(|_| written.iter().all(is_read));
        if let Some(text) = spot.and_then(|spot| reword(&tokens, range, spot)) {
            let name = format_ident!("{PLACEHOLDER}{}", hidden.len());
            hidden.push(text);
            output.extend(quote!(#name #call));
            continue;
        }
        output.extend(written.iter().map(|token| match token {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), hide(group.stream(), reword, hidden)).into()
            }
            other => other.clone(),
        }));
    }
    output
}

fn reveal(tokens: &[TokenTree], hidden: &[String], edits: &mut Edits) {
    let hidden_by = |token: &TokenTree| {
        let number: usize = token.to_string().strip_prefix(PLACEHOLDER)?.parse().ok()?;
        hidden.get(number)
    };
    for (index, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            reveal(&list(group.stream()), hidden, edits);
        } else if let Some(text) = hidden_by(token) {
            let length = match &tokens[index + 1..] {
                [bang, TokenTree::Group(_), ..] if is_punct(bang, '!') => 3,
                _ => 1,
            };
            edits.push((bytes_of(&tokens[index..index + length]), text.clone()));
        }
    }
}

/// Where tokens that were read stand in their text.
pub fn bytes_of(tokens: &[TokenTree]) -> Range<usize> {
    let bytes = |token: Option<&TokenTree>| token.map_or(0..0, |token| token.span().byte_range());
    bytes(tokens.first()).start..bytes(tokens.last()).end
}

/// `text` with the edits, whose ranges count it as starting at `offset`.
pub fn edited(text: &str, offset: usize, edits: Edits) -> String {
    let (mut output, mut copied) = (String::new(), 0);
    for (range, replacement) in edits {
        output += &text[copied..range.start - offset];
        output += &replacement;
        copied = range.end - offset;
    }
    output + &text[copied..]
}

/// Parses the text, and marks each item so that rustfmt leaves it alone and a check of the file
/// stays true.
pub fn file(text: &str) -> syn::Result<String> {
    let stream: TokenStream = text
        .parse()
        .map_err(|error: proc_macro2::LexError| unparsable(error.into()))?;
    let item_starts = |input: ParseStream| {
        input.call(syn::Attribute::parse_inner)?;
        let mut items = Vec::new();
        while !input.is_empty() {
            let start = input.span().byte_range().start;
            let has_own_code = match input.parse()? {
                syn::Item::Const(item) => item.ident != "_",
                other => !matches!(other, syn::Item::Macro(_)),
            };
            items.push((start, has_own_code));
        }
        Ok(items)
    };
    let items = item_starts.parse2(stream.clone()).map_err(unparsable)?;
    let ends: Vec<_> = stream
        .clone()
        .into_iter()
        .map(|token| token.span().byte_range().end)
        .collect();
    // The comments before an item go with it, except one that ends the previous item's line.
    let boundary = |start: usize| {
        let earlier = ends.partition_point(|&end| end <= start);
        let end = earlier.checked_sub(1).map_or(0, |last| ends[last]);
        let line = text[end..start].split('\n').next().unwrap_or_default();
        if end > 0 && line.starts_with(" //") {
            end + line.len()
        } else {
            end
        }
    };
    let boundaries: Vec<_> = (items.iter().map(|(start, _)| *start).chain([text.len()]))
        .map(boundary)
        .collect();

    // Without the prelude, the compiler knows no `rustfmt`.
    let skip = if scan::mentions(&list(stream), "no_implicit_prelude") {
        "#[cfg_attr(rustfmt, rustfmt::skip)]"
    } else {
        "#[rustfmt::skip]"
    };
    let mut parts = vec![text[..boundaries[0]].trim().to_owned()];
    for (bounds, (_, has_own_code)) in boundaries.windows(2).zip(&items) {
        let item = text[bounds[0]..bounds[1]].trim();
        // A `search_match!` puts its table in the user's function, where the expression as a whole
        // can take no attribute.
        let allow = match *has_own_code && item.contains(MATCH_MARK) {
            true => format!("#[allow({SPARED_LINTS})]\n"),
            false => String::new(),
        };
        parts.push(format!("{skip}\n{allow}{item}"));
    }
    parts.push(text[boundaries[items.len()]..].trim().to_owned());
    parts.retain(|part| !part.is_empty());
    Ok(lints::spelled_out(&parts.join("\n\n")) + "\n")
}

/// The span of such an error is in the output, which the user has not seen.
fn unparsable(error: syn::Error) -> syn::Error {
    let near = error.span().source_text().unwrap_or_default();
    let near = near
        .lines()
        .next()
        .map(|line| format!(" at `{}`", super::abridged(line)));
    let message = format!(
        "the output would not be valid Rust of edition 2018 or later{}: {error}",
        near.unwrap_or_default()
    );
    syn::Error::new(Span::call_site(), message)
}
