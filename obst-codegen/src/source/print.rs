//! Tokens as formatted text.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::markers::Marks;
use super::spots::{self, Spot};
use crate::tokens::{as_group, ident, is_punct, is_word, list, stream};

/// Gives the text to write for a spot of the user's, which is that range of the tokens.
pub type Reword<'a> = &'a mut dyn FnMut(&[TokenTree], Range<usize>, Spot) -> Option<String>;

/// Replacements for ranges of a text, in ascending order.
pub type Edits = Vec<(Range<usize>, String)>;

/// Items, formatted to stand `depth` levels deep, without the first line's indentation.
pub fn items(
    tokens: TokenStream,
    depth: usize,
    marks: &Marks,
    reword: Reword<'_>,
) -> syn::Result<String> {
    formatted(tokens, [depth, 0], marks, reword)
}

/// [`items`] for an expression, which is part of a statement `depth` levels deep.
pub fn expression(
    tokens: &TokenStream,
    depth: usize,
    marks: &Marks,
    reword: Reword<'_>,
) -> syn::Result<String> {
    formatted(
        quote!(fn f() { #tokens }),
        [depth.saturating_sub(1), 1],
        marks,
        reword,
    )
}

/// The items in `depth` modules, without the lines of those and of `unwrapped` more levels.
fn formatted(
    tokens: TokenStream,
    [depth, unwrapped]: [usize; 2],
    marks: &Marks,
    reword: Reword<'_>,
) -> syn::Result<String> {
    let mut hider = Hider {
        reword,
        marks,
        depth,
        texts: Vec::new(),
    };
    let mut tokens = hider.hide(tokens)?;
    for _ in 0..depth {
        tokens = quote!(mod outer { #tokens });
    }
    let text = prettyplease::unparse(&syn::parse2(tokens).map_err(unparsable)?);
    let text = without_outer_lines(&text, depth + unwrapped).trim();
    revealed(text, HIDDEN, &mut |number, _| hider.texts[number].clone())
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

/// False for a word or a literal of the generator's, or of a data file. It may borrow a user's span for its errors, but then has other text.
pub fn is_read(token: &TokenTree) -> bool {
    match token {
        TokenTree::Ident(_) | TokenTree::Literal(_) => {
            token.span().source_text() == Some(token.to_string())
        }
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

const HIDDEN: &str = "__obst_";

/// Takes macro calls past the formatter as placeholders. It would respace their arguments, which reads
/// badly in the generator's own, and in the user's changes what `stringify!` gives.
struct Hider<'a> {
    reword: Reword<'a>,
    marks: &'a Marks,
    depth: usize,
    texts: Vec<String>,
}

impl Hider<'_> {
    fn hide(&mut self, tokens: TokenStream) -> syn::Result<TokenStream> {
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
                    (self.reword)(&tokens, range, spot).map(|text| self.add(text, &call))
                }
                Some(Spot::Call(body)) => self.own_call(&written[..written.len() - 1], &body)?,
                None if tokens.get(range.end).is_some_and(is_hint) => {
                    Some(self.marks.hinted(&written[0]))
                }
                None if is_hint(&written[0]) => Some(quote!({})),
                _ => None,
            };
            match hidden {
                Some(hidden) => output.extend(hidden),
                None => written
                    .iter()
                    .try_for_each(|token| self.within(token).map(|token| output.extend(token)))?,
            }
        }
        Ok(output)
    }

    /// The placeholder for a text, with the `call` that makes it fit its place.
    fn add(&mut self, text: String, call: &TokenStream) -> TokenStream {
        let name = ident(&format!("{HIDDEN}{}", self.texts.len()));
        self.texts.push(text);
        quote!(#name #call)
    }

    fn within(&mut self, token: &TokenTree) -> syn::Result<TokenStream> {
        Ok(match token {
            // The formatter would make a comment of it, which cannot hold all that a string can.
            TokenTree::Group(group) if has_odd_doc(group) => {
                let text = self.add(group.stream().to_string(), &quote!());
                quote!([#text])
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), self.hide(group.stream())?).into_token_stream()
            }
            // The formatter would run `1.` and `..` together.
            TokenTree::Literal(literal) if literal.to_string().ends_with('.') => {
                format!("{literal}0").parse()?
            }
            TokenTree::Ident(word) => self
                .marks
                .lints(&word.to_string())
                .unwrap_or_else(|| word.into_token_stream()),
            other => other.clone().into(),
        })
    }

    /// Items in braces are formatted as a module's, and arguments as a function's, a type's or an item.
    fn own_call(&mut self, name: &[TokenTree], body: &Group) -> syn::Result<Option<TokenStream>> {
        let name = String::from_iter(stream(name).to_string().split_whitespace());
        let (marks, depth) = (self.marks, self.depth);
        let reword = &mut *self.reword;
        if let Some(marked) = marks.defer(&name, body, &mut |value| {
            expression(value, depth + 2, marks, reword)
        })? {
            return Ok(Some(marked));
        } else if body.delimiter() == Delimiter::Brace {
            let (name, items) = (self.add(name, &quote!()), self.hide(body.stream())?);
            return Ok(Some(quote!(mod #name { #items })));
        }
        let arguments = self.hide(body.stream())?;
        let forms = [
            quote!(const T: T = T(#arguments);),
            quote!(type T = T<#arguments>;),
            arguments,
        ];
        let Some(parsed) = forms.into_iter().find_map(|form| syn::parse2(form).ok()) else {
            return Ok(None);
        };
        let text = revealed(&prettyplease::unparse(&parsed), HIDDEN, &mut |number, _| {
            self.texts[number].clone()
        })?;
        let text = Vec::from_iter(text.lines().map(str::trim)).join(" ");
        let list = ["type T = T", "const T: T = T"]
            .iter()
            .find_map(|start| text.strip_prefix(start));
        let arguments = list.map_or(&*text, |list| {
            list.get(1..list.len().saturating_sub(2))
                .unwrap_or_default()
                .trim_matches([' ', ','])
        });
        Ok(Some(self.add(format!("{name}({arguments})"), &quote!(!()))))
    }
}

/// Whether the token stands for the braces of a standalone table's type.
fn is_hint(token: &TokenTree) -> bool {
    as_group(token, Delimiter::Brace)
        .and_then(|group| group.stream().into_iter().next())
        .is_some_and(|first| is_word(&first, "__obst_hint"))
}

/// Whether the group is that of a `#[doc = "text"]` with a line's end or a character that a comment must not have.
fn has_odd_doc(group: &Group) -> bool {
    let is_odd = |letter: char| {
        letter.is_control() && letter != '\t'
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    match &list(group.stream())[..] {
        [name, _, text] if is_word(name, "doc") => syn::parse2::<syn::LitStr>(text.clone().into())
            .is_ok_and(|text| text.value().contains(is_odd)),
        _ => false,
    }
}

/// The text with each placeholder of this `prefix` replaced. `hidden` gets its number and where it starts.
pub fn revealed(
    text: &str,
    prefix: &str,
    hidden: &mut dyn FnMut(usize, usize) -> String,
) -> syn::Result<String> {
    fn find(tokens: &[TokenTree], prefix: &str, found: &mut Vec<(Range<usize>, usize)>) {
        for (index, token) in tokens.iter().enumerate() {
            let number = match token {
                TokenTree::Ident(name) => name
                    .to_string()
                    .strip_prefix(prefix)
                    .and_then(|number| number.parse().ok()),
                TokenTree::Group(group) => {
                    find(&list(group.stream()), prefix, found);
                    None
                }
                _ => None,
            };
            let start = index - usize::from(index > 0 && is_word(&tokens[index - 1], "mod"));
            let end = match &tokens[index + 1..] {
                [bang, TokenTree::Group(_), ..] if is_punct(bang, '!') => index + 3,
                [TokenTree::Group(_), ..] if index > 0 && is_word(&tokens[index - 1], "struct") => {
                    index + 2
                }
                _ => index + 1,
            };
            found.extend(number.map(|number| (bytes_of(&tokens[start..end]), number)));
        }
    }
    let mut found = Vec::new();
    find(&list(text.parse()?), prefix, &mut found);
    let edits = found
        .into_iter()
        .map(|(bytes, number)| (bytes.clone(), hidden(number, bytes.start)));
    Ok(edited(text, 0, edits.collect()))
}

/// Where tokens that were read stand in their text.
pub fn bytes_of(tokens: &[TokenTree]) -> Range<usize> {
    let bytes = |token: Option<&TokenTree>| token.map_or(0..0, |token| token.span().byte_range());
    bytes(tokens.first()).start..bytes(tokens.last()).end
}

/// `text` with the edits, whose ranges count it as starting at `offset`. A line that they empty is left out.
pub fn edited(text: &str, offset: usize, edits: Edits) -> String {
    let (mut output, mut copied) = (String::new(), 0);
    for (range, replacement) in edits {
        output += &text[copied.min(range.start - offset)..range.start - offset];
        output += &replacement;
        copied = range.end - offset;
        if replacement.is_empty() && text[copied..].starts_with('\n') {
            output.truncate(output.trim_end_matches([' ', '\t']).len());
            copied += usize::from(output.ends_with('\n'));
        }
    }
    output + &text[copied..]
}

/// The span of such an error is in the output, which the user has not seen.
pub fn unparsable(error: syn::Error) -> syn::Error {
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
