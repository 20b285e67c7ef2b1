//! Numbers and arrays as tokens.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

use crate::plan::cell_bytes;
pub use crate::tokens::ident;

/// Longer arrays of bytes are one literal, which the compiler reads far quicker.
const LISTED_BYTES: usize = 64;

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// For words, whose bytes mean more than their value.
pub fn hex(word: u64) -> Literal {
    format!("{word:#018x}")
        .parse()
        .unwrap_or_else(|_| Literal::u64_unsuffixed(word))
}

/// The narrowest unsigned type that holds `greatest`.
pub fn cell_type(greatest: usize) -> Ident {
    ident(&format!("u{}", 8 * cell_bytes(greatest)))
}

/// `[a, b]` or `(a, b)`. On large tables this is several times quicker than `quote!`.
pub fn delimited<T: Into<TokenTree>>(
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

/// The narrowest type that holds `values`, and an array of them.
pub fn cells(values: &[u32]) -> (Ident, TokenStream) {
    let greatest = values.iter().copied().max().unwrap_or(0) as usize;
    (cell_type(greatest), cells_up_to(values, greatest))
}

/// An array of the [`cell_type`] of `greatest`.
pub fn cells_up_to(values: &[u32], greatest: usize) -> TokenStream {
    match cell_bytes(greatest) {
        1 => bytes(&values.iter().map(|&value| value as u8).collect::<Vec<_>>()),
        _ => TokenTree::from(array(values.iter().copied().map(Literal::u32_unsuffixed))).into(),
    }
}
