//! Tokens as formatted text, and that text checked and made ready for a file.

use std::ops::Range;

use obst_runtime::__private::SPARED_LINTS;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};

use super::spots::{self, Spot};
use super::standalone::Linker;
use super::{lints, wrap};
use crate::emit::{KEY_MARK, STANDALONE_LINTS};
use crate::tokens::{ident, is_punct, is_word, list, stream};

/// It stands before the code of each `search_match!`.
pub const MATCH_MARK: &str = "/* search_match! */";

/// Gives the text to write for a spot of the user's, which is that range of the tokens.
pub type Reword<'a> = &'a mut dyn FnMut(&[TokenTree], Range<usize>, Spot) -> Option<String>;

/// Replacements for ranges of a text, in ascending order.
pub type Edits = Vec<(Range<usize>, String)>;

/// Items, formatted to stand `depth` levels deep, without the first line's indentation.
pub fn items(tokens: TokenStream, depth: usize, reword: Reword<'_>) -> syn::Result<String> {
    formatted(tokens, depth, 0, reword)
}

/// [`items`] for an expression, which is part of a statement `depth` levels deep.
pub fn expression(tokens: &TokenStream, depth: usize, reword: Reword<'_>) -> syn::Result<String> {
    formatted(
        quote!(fn f() { #tokens }),
        depth.saturating_sub(1),
        1,
        reword,
    )
}

/// The items in `depth` modules, without the lines of those and of `unwrapped` more levels.
fn formatted(
    tokens: TokenStream,
    depth: usize,
    unwrapped: usize,
    reword: Reword<'_>,
) -> syn::Result<String> {
    let (own, users) = (Hidden::new("__obst_own_"), Hidden::new("__obst_users_"));
    let mut hider = Hider { reword, own, users };
    let mut tokens = hider.hide(tokens, true);
    for _ in 0..depth {
        tokens = quote!(mod outer { #tokens });
    }
    let text = hider.own.revealed(prettyplease::unparse(
        &syn::parse2(tokens).map_err(unparsable)?,
    ))?;
    let text = wrap::fitted(without_outer_lines(&text, depth + unwrapped));
    hider.users.revealed(text.trim().to_owned())
}

/// The tokens with each `::core` that the generator wrote taken through the runtime at `root`, since
/// a crate of edition 2015 has no such path.
pub fn with_core_of(root: &TokenStream, tokens: TokenStream) -> TokenStream {
    let mut output = Vec::new();
    for token in tokens {
        if is_word(&token, "core") && !is_read(&token) {
            output.truncate(output.len().saturating_sub(2));
            output.extend(quote!(#root::__private::core));
        } else {
            output.push(with_contents(&token, |inner| with_core_of(root, inner)));
        }
    }
    output.into_iter().collect()
}

/// The token, with `change` applied to its contents if it is a group.
pub fn with_contents(
    token: &TokenTree,
    change: impl FnOnce(TokenStream) -> TokenStream,
) -> TokenTree {
    let TokenTree::Group(group) = token else {
        return token.clone();
    };
    let mut changed = Group::new(group.delimiter(), change(group.stream()));
    changed.set_span(group.span());
    changed.into()
}

/// False for a word of the generator's. It may borrow a user's span for its errors, but then has other text.
pub fn is_read(token: &TokenTree) -> bool {
    match token {
        TokenTree::Ident(word) => word.span().source_text().is_some_and(|text| *word == text),
        _ => true,
    }
}

fn without_outer_lines(mut text: &str, count: usize) -> &str {
    for _ in 0..count {
        let inner = text
            .split_once('\n')
            .and_then(|(_, rest)| rest.trim_end().rsplit_once('\n'));
        text = inner.map_or("", |(inner, _)| inner);
    }
    text
}

/// Takes macro calls past the formatter as placeholders. It would respace their arguments, which reads
/// badly in the generator's own, and in the user's changes what `stringify!` gives.
struct Hider<'a> {
    reword: Reword<'a>,
    own: Hidden,
    /// With the literals that cannot be wrapped.
    users: Hidden,
}

impl Hider<'_> {
    /// Without `hides_own`, the generator's calls stay.
    fn hide(&mut self, tokens: TokenStream, hides_own: bool) -> TokenStream {
        let (tokens, mut output) = (list(tokens), TokenStream::new());
        for (range, spot) in spots::divide(&tokens) {
            let written = &tokens[range.clone()];
            let call = match &spot {
                Some(Spot::CrateName) => quote!(),
                Some(Spot::Call(body) | Spot::Match(body) | Spot::Rules(body))
                    if body.delimiter() != Delimiter::Brace =>
                {
                    quote!(!())
                }
                _ => quote!(!{}),
            };
            let hidden = match spot {
                Some(spot) if written.iter().all(is_read) => {
                    (self.reword)(&tokens, range, spot).map(|text| self.users.add(text, &call))
                }
                Some(Spot::Call(body)) if hides_own => {
                    self.own_call(&written[..written.len() - 1], &body)
                }
                _ => None,
            };
            let hidden = hidden.unwrap_or_else(|| {
                written
                    .iter()
                    .map(|token| self.within(token, hides_own))
                    .collect()
            });
            output.extend(hidden);
        }
        output
    }

    fn within(&mut self, token: &TokenTree, hides_own: bool) -> TokenStream {
        match token {
            TokenTree::Group(group) if is_doc(group) => {
                let text = group.stream().to_string();
                // The formatter would make a comment of several lines of it.
                if text.contains(KEY_MARK) || !text.contains('\n') && !text.contains("\\n") {
                    return token.clone().into();
                }
                let text = self.users.add(text, &quote!());
                quote!([#text])
            }
            TokenTree::Group(group) => TokenTree::from(Group::new(
                group.delimiter(),
                self.hide(group.stream(), hides_own),
            ))
            .into(),
            TokenTree::Literal(literal) if !wrap::can_scan(&literal.to_string()) => {
                self.users.add(literal.to_string(), &quote!())
            }
            // The formatter would run `1.` and `..` together.
            TokenTree::Literal(literal) if literal.to_string().ends_with('.') => {
                format!("{literal}0").parse().unwrap_or_default()
            }
            other => other.clone().into(),
        }
    }

    /// Items in braces are formatted as a module's, and arguments as a type's, a function's or an item.
    fn own_call(&mut self, name: &[TokenTree], body: &Group) -> Option<TokenStream> {
        let name = String::from_iter(stream(name).to_string().split_whitespace());
        if body.delimiter() == Delimiter::Brace {
            let name = self.own.add(name, &quote!());
            let items = self.hide(body.stream(), true);
            return Some(quote!(mod #name { #items }));
        }
        let arguments = self.hide(body.stream(), false);
        let forms = [
            quote!(type T = T<#arguments>;),
            quote!(const T: T = T(#arguments);),
            arguments,
        ];
        let text =
            prettyplease::unparse(&forms.into_iter().find_map(|form| syn::parse2(form).ok())?);
        let text = wrap::joined(text.lines());
        let listed = ["type T = T", "const T: T = T"]
            .into_iter()
            .find_map(|start| text.strip_prefix(start));
        let arguments = listed.map_or(&*text, |list| {
            list.get(1..list.len().saturating_sub(2))
                .unwrap_or_default()
        });
        Some(self.own.add(format!("{name}({arguments})"), &quote!(!())))
    }
}

/// Whether the group is that of `#[doc = "text"]`.
fn is_doc(group: &Group) -> bool {
    let mut tokens = group.stream().into_iter();
    tokens.next().is_some_and(|first| is_word(&first, "doc"))
        && matches!(tokens.nth(1), Some(TokenTree::Literal(_)))
}

/// The texts that placeholders stand for.
struct Hidden {
    prefix: &'static str,
    texts: Vec<String>,
}

impl Hidden {
    fn new(prefix: &'static str) -> Self {
        Self {
            prefix,
            texts: Vec::new(),
        }
    }

    /// The placeholder for a text, with the `call` that makes it fit its place.
    fn add(&mut self, text: String, call: &TokenStream) -> TokenStream {
        let name = ident(&format!("{}{}", self.prefix, self.texts.len()));
        self.texts.push(text);
        quote!(#name #call)
    }

    fn revealed(&self, text: String) -> syn::Result<String> {
        if self.texts.is_empty() {
            return Ok(text);
        }
        let mut edits = Edits::new();
        self.reveal(&list(text.parse()?), &mut edits);
        Ok(edited(&text, 0, edits))
    }

    fn reveal(&self, tokens: &[TokenTree], edits: &mut Edits) {
        let hidden_by = |token: &TokenTree| {
            let number: usize = token.to_string().strip_prefix(self.prefix)?.parse().ok()?;
            self.texts.get(number)
        };
        for (index, token) in tokens.iter().enumerate() {
            if let TokenTree::Group(group) = token {
                self.reveal(&list(group.stream()), edits);
            } else if let Some(text) = hidden_by(token) {
                let start = index - usize::from(index > 0 && is_word(&tokens[index - 1], "mod"));
                let end = match &tokens[index + 1..] {
                    [bang, TokenTree::Group(_), ..] if is_punct(bang, '!') => index + 3,
                    _ => index + 1,
                };
                edits.push((bytes_of(&tokens[start..end]), text.clone()));
            }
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
/// stays true. With a `linker`, the file gets its kernels, and starts with a comment on what it needs.
pub fn file(text: &str, linker: Option<Linker>) -> syn::Result<String> {
    let spared = if linker.is_some() {
        STANDALONE_LINTS
    } else {
        SPARED_LINTS
    };
    let (needs, kernels) = linker.map(Linker::finish).unwrap_or_default();
    let stream: TokenStream = text
        .parse()
        .map_err(|error: proc_macro2::LexError| unparsable(error.into()))?;
    let item_starts = |input: ParseStream| {
        input.call(syn::Attribute::parse_inner)?;
        let (mut items, mut first_test) = (Vec::new(), None);
        while !input.is_empty() {
            let start = input.span().byte_range().start;
            let has_own_code = match input.parse()? {
                syn::Item::Const(item) => item.ident != "_",
                syn::Item::Mod(item) if item.attrs.iter().any(is_for_tests) => {
                    first_test.get_or_insert(items.len());
                    true
                }
                other => !matches!(other, syn::Item::Macro(_)),
            };
            items.push((start, has_own_code));
        }
        Ok((items, first_test))
    };
    let (items, first_test) = item_starts.parse2(stream.clone()).map_err(unparsable)?;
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

    // Without the prelude, the compiler knows no `rustfmt`. The formatter ignores the condition.
    let skip = if spots::mentions(&list(stream), "no_implicit_prelude") {
        "#[cfg_attr(any(), rustfmt::skip)]"
    } else {
        "#[rustfmt::skip]"
    };
    let mut parts = vec![text[..boundaries[0]].trim().to_owned()];
    for (bounds, (start, has_own_code)) in boundaries.windows(2).zip(&items) {
        // A comment that a blank line sets apart stays apart, or Clippy would ask what the attribute is for.
        let apart = text[bounds[0]..*start]
            .rfind("\n\n")
            .filter(|_| !text[bounds[0]..*start].contains("/*"));
        let (comment, item) = text[bounds[0]..bounds[1]].split_at(apart.unwrap_or(0));
        let item = item.trim();
        parts.push(comment.trim().to_owned());
        // A `search_match!` puts its table in the user's function, where the expression as a whole
        // can take no attribute.
        let allow = match *has_own_code && item.contains(MATCH_MARK) {
            true => lints::attribute(spared),
            false => String::new(),
        };
        parts.push(format!("{skip}\n{allow}{item}"));
    }
    if !kernels.is_empty() {
        // Clippy wants no item after a module of tests.
        parts.insert(
            1 + 2 * first_test.unwrap_or(items.len()),
            kernels.replacen('\n', &format!("\n{skip}\n"), 1),
        );
    }
    parts.push(text[boundaries[items.len()]..].trim().to_owned());
    parts.retain(|part| !part.is_empty());
    let gap = if needs.is_empty() { "" } else { "\n" };
    Ok(format!("{needs}{gap}{}\n", parts.join("\n\n")))
}

fn is_for_tests(attribute: &syn::Attribute) -> bool {
    matches!(&attribute.meta, syn::Meta::List(own) if own.path.is_ident("cfg") && spots::mentions(&list(own.tokens.clone()), "test"))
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
