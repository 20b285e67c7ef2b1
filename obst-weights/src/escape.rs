//! Backslash escapes, for the keys that cannot stand in a file as they are.

use std::fmt::Write;

/// Whether `key` reads back unchanged without escapes, whatever the other rows hold.
pub(crate) fn is_literal(key: &[u8]) -> bool {
    let looks_quoted = matches!(key, [b'"', _, ..]);
    !looks_quoted && str::from_utf8(key).is_ok_and(|key| !key.contains(is_invisible))
}

fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}')
}

pub(crate) fn escape(key: &[u8]) -> String {
    fn push_hex(text: &mut String, bytes: &[u8]) {
        for byte in bytes {
            write!(text, "\\x{byte:02x}").expect("a string accepts any write");
        }
    }
    let mut text = String::new();
    for chunk in key.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\\' => text.push_str("\\\\"),
                '\t' => text.push_str("\\t"),
                '\n' => text.push_str("\\n"),
                '\r' => text.push_str("\\r"),
                _ if c == '"' || is_invisible(c) => {
                    push_hex(&mut text, c.encode_utf8(&mut [0; 4]).as_bytes());
                }
                _ => text.push(c),
            }
        }
        push_hex(&mut text, chunk.invalid());
    }
    text
}

/// The inverse of [`escape`], or `None` if `text` has an unknown escape.
pub(crate) fn unescape(mut text: &[u8]) -> Option<Vec<u8>> {
    let hex = |digit: &u8| char::from(*digit).to_digit(16).map(|value| value as u8);
    let mut key = Vec::with_capacity(text.len());
    loop {
        let (byte, rest) = match text {
            [] => return Some(key),
            [b'\\', b'\\', rest @ ..] => (b'\\', rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b'r', rest @ ..] => (b'\r', rest),
            [b'\\', b'x', high, low, rest @ ..] => (hex(high)? << 4 | hex(low)?, rest),
            [b'\\', ..] => return None,
            [byte, rest @ ..] => (*byte, rest),
        };
        key.push(byte);
        text = rest;
    }
}
