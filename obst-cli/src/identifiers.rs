//! Identifiers as rustc reads them: in Unicode's composed form, NFC.

use proc_macro2::{TokenStream, TokenTree};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Rust source with its identifiers composed. Strings and comments stay as they are, and so does a
/// text that is not made of tokens, which gets its error later.
pub fn composed(source: String) -> String {
    if is_nfc(&source) {
        return source;
    }
    // The lexer takes neither a byte-order mark nor the line of an interpreter.
    let text = source.trim_start_matches('\u{feff}');
    let is_script = text
        .strip_prefix("#!")
        .is_some_and(|rest| !rest.trim_start().starts_with('['));
    let text = &text[text.find('\n').filter(|_| is_script).unwrap_or(0)..];
    let offset = source.len() - text.len();

    let mut pending = Vec::from_iter(text.parse::<TokenStream>().unwrap_or_default());
    let mut places = Vec::new();
    while let Some(token) = pending.pop() {
        match token {
            TokenTree::Group(group) => pending.extend(group.stream()),
            TokenTree::Ident(name) if !is_nfc(&name.to_string()) => {
                places.push(name.span().byte_range())
            }
            _ => {}
        }
    }
    places.sort_by_key(|place| place.start);
    let (mut output, mut copied) = (source[..offset].to_owned(), 0);
    for place in places {
        output += &text[copied..place.start];
        copied = place.end;
        output.extend(text[place].nfc());
    }
    output + &text[copied..]
}
