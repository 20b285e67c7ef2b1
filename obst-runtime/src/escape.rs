//! Backslash escapes, for the keys that cannot stand in a weights file as they are. The recorder
//! and `obst-weights` both use these, so each reads what the other writes.

use core::fmt::{self, Write};

/// The key as text, if it reads back unchanged without escapes, whatever the other rows hold.
pub fn as_literal(key: &[u8]) -> Option<&str> {
    let looks_quoted = matches!(key, [b'"', _, ..]);
    let text = core::str::from_utf8(key).ok()?;
    (!looks_quoted && !text.contains(is_invisible)).then_some(text)
}

fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}')
}

/// Displays a key with escapes.
pub struct Escaped<'a>(pub &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn write_hex(f: &mut fmt::Formatter<'_>, bytes: &[u8]) -> fmt::Result {
            bytes.iter().try_for_each(|byte| write!(f, r"\x{byte:02x}"))
        }
        for chunk in self.0.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '\\' => f.write_str(r"\\"),
                    '\t' => f.write_str(r"\t"),
                    '\n' => f.write_str(r"\n"),
                    '\r' => f.write_str(r"\r"),
                    _ if c == '"' || is_invisible(c) => {
                        write_hex(f, c.encode_utf8(&mut [0; 4]).as_bytes())
                    }
                    _ => f.write_char(c),
                }?;
            }
            write_hex(f, chunk.invalid())?;
        }
        Ok(())
    }
}

/// The inverse of [`Escaped`], or `None` if `text` has an unknown escape.
pub fn unescape<Key: Default + Extend<u8>>(mut text: &[u8]) -> Option<Key> {
    let hex = |digit: &u8| char::from(*digit).to_digit(16).map(|value| value as u8);
    let mut key = Key::default();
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
        key.extend([byte]);
        text = rest;
    }
}
