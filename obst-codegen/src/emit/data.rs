//! Numbers, arrays and their comments, as tokens.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

use super::Emitter;
use crate::key_type::Column;
use crate::plan::cell_bytes;
use crate::tokens::{ident, list, spelled};

/// Longer arrays of bytes are one literal, which the compiler reads far quicker.
const LISTED_BYTES: usize = 64;

/// A macro names no keys in a larger table, whose expansion nobody reads.
const NAMED_KEYS: usize = 1000;
/// A comment has this many characters of a key.
const NAME_LENGTH: usize = 40;

/// In a file, it starts the doc comments that are to become plain ones.
pub const KEY_MARK: &str = "__obst_key";
/// The same for a comment that heads the code below it.
pub const NOTE_MARK: &str = "__obst_note";

impl Emitter<'_> {
    pub(super) fn names_keys(&self) -> bool {
        self.is_file || self.table.len() <= NAMED_KEYS
    }

    /// Whether code compares with something else than the keys as they are written.
    pub(super) fn has_coded_keys(&self) -> bool {
        let column = self
            .table
            .key_type
            .plain()
            .filter(|_| self.table.kind.is_known());
        !matches!(column, Some(Column::Int(_) | Column::Char | Column::Bool))
    }

    /// An array's element or a block's last expression, with the key of `rank` beside it.
    pub(super) fn beside(&self, rank: Option<usize>, expression: impl ToTokens) -> TokenStream {
        let Some(rank) = rank.filter(|_| self.names_keys()) else {
            return expression.into_token_stream();
        };
        let key = spelled(&self.table.entries[rank].written.tokens);
        let mut text = format!("{} ", if self.is_file { KEY_MARK } else { "" });
        // A standalone file is reviewed by these comments.
        let length = if self.is_standalone {
            usize::MAX
        } else {
            NAME_LENGTH
        };
        for letter in key.chars().take(length) {
            match letter {
                '"' | '\'' | '\\' => text.push(letter),
                _ => text.extend(letter.escape_debug()),
            }
        }
        text.extend(key.chars().nth(length).map(|_| "..."));
        let mut expression = expression.into_token_stream();
        if self.is_file && matches!(list(expression.clone())[..], [TokenTree::Literal(_)]) {
            // The formatter would run bare literals together.
            expression = Group::new(Delimiter::None, expression).into_token_stream();
        }
        quote!(#[doc = #text] #expression)
    }

    /// An array of the numbers that stand for these keys. A standalone file names each key only once,
    /// beside its value, so that a new key shows in one place.
    pub(super) fn keyed<T: ToTokens>(
        &self,
        elements: impl Iterator<Item = (Option<usize>, T)>,
    ) -> TokenStream {
        let mut tokens = TokenStream::new();
        for (rank, element) in elements {
            match rank.filter(|_| self.names_keys() && !self.is_standalone) {
                Some(_) => tokens.extend(self.beside(rank, element)),
                None => element.to_tokens(&mut tokens),
            }
            tokens.append(Punct::new(',', Spacing::Alone));
        }
        quote!([#tokens])
    }
}

pub fn doc(sentence: &str) -> TokenStream {
    let text = format!(" {sentence}");
    quote!(#[doc = #text])
}

pub fn note(sentence: &str) -> TokenStream {
    let text = format!("{NOTE_MARK} {sentence}");
    quote!(#[doc = #text])
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// For words, whose bytes mean more than their value.
pub fn hex(word: u64) -> Literal {
    if word == 0 {
        return number(0);
    }
    format!("{word:#018x}")
        .parse()
        .unwrap_or_else(|_| Literal::u64_unsuffixed(word))
}

/// The narrowest unsigned type that holds `greatest`.
pub fn cell_type(greatest: usize) -> Ident {
    ident(&format!("u{}", 8 * cell_bytes(greatest)))
}

/// `[a, b]` or `(a, b)`. On large tables this is several times quicker than `quote!`.
fn delimited<T: Into<TokenTree>>(
    delimiter: Delimiter,
    items: impl IntoIterator<Item = T>,
) -> Group {
    let mut tokens = TokenStream::new();
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            tokens.append(Punct::new(',', Spacing::Alone));
        }
        tokens.append(item);
    }
    Group::new(delimiter, tokens)
}

pub fn array<T: Into<TokenTree>>(items: impl IntoIterator<Item = T>) -> Group {
    delimited(Delimiter::Bracket, items)
}

pub fn tuple(fields: impl IntoIterator<Item = u64>) -> Group {
    delimited(
        Delimiter::Parenthesis,
        fields.into_iter().map(Literal::u64_unsuffixed),
    )
}

/// An expression of type `[u8; N]`.
pub fn bytes(values: &[u8]) -> TokenStream {
    if values.len() > LISTED_BYTES {
        let literal = Literal::byte_string(values);
        return quote!(*#literal);
    }
    TokenTree::from(array(values.iter().copied().map(Literal::u8_unsuffixed))).into()
}

/// An array of the [`cell_type`] of `greatest`.
pub fn cells(values: &[u32], greatest: usize) -> TokenStream {
    match cell_bytes(greatest) {
        1 => bytes(&values.iter().map(|&value| value as u8).collect::<Vec<_>>()),
        _ => TokenTree::from(array(values.iter().copied().map(Literal::u32_unsuffixed))).into(),
    }
}
