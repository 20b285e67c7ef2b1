//! What the languages' tokens look like, apart from keywords and operators.
//!
//! `rest` is the end of `source`, and starts with the token.

use memchr::{memchr, memchr2, memmem};

use super::{COMMENT, NUMBER, Step, TEXT};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Rust,
    C,
    Sql,
}

/// What a byte can start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Word,
    Operator,
    /// A number, a quoted text or perhaps a comment.
    Other,
}

impl Syntax {
    pub const fn is_word(self, byte: u8) -> bool {
        match byte {
            b'$' => matches!(self, Self::Sql),
            0x80.. => !matches!(self, Self::C),
            _ => byte.is_ascii_alphanumeric() || byte == b'_',
        }
    }

    pub const fn word_bytes(self) -> [bool; 256] {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = self.is_word(byte as u8);
            byte += 1;
        }
        table
    }

    pub const fn starts(self) -> [Start; 256] {
        let (mut table, mut byte) = ([Start::Operator; 256], 0);
        while byte < 256 {
            table[byte] = match byte as u8 {
                b'0'..=b'9' | b'"' | b'\'' | b'/' => Start::Other,
                b'-' if matches!(self, Self::Sql) => Start::Other,
                other if other != b'$' && self.is_word(other) => Start::Word,
                _ => Start::Operator,
            };
            byte += 1;
        }
        table
    }

    /// A number, a quoted text or a comment.
    #[inline(always)]
    pub fn other(self, source: &[u8], rest: &[u8]) -> Option<Step> {
        Some(match rest {
            [b'0'..=b'9', ..] => number(rest),
            [b'"' | b'\'', ..] => self.quoted(source, rest),
            [b'/', b'*', ..] => block_comment(rest),
            [b'/', b'/', ..] if self != Self::Sql => line_comment(rest),
            [b'-', b'-', ..] if self == Self::Sql => line_comment(rest),
            _ => return None,
        })
    }

    /// A Rust lifetime's quote, and a raw string's `r#`, are tokens of their own.
    #[inline(never)]
    pub fn quoted(self, source: &[u8], rest: &[u8]) -> Step {
        let length = match (self, &source[..source.len() - rest.len()], rest) {
            (Self::Sql, ..) => memchr(rest[0], &rest[1..]).map_or(rest.len(), |at| at + 2),
            (Self::Rust, [.., b'r', b'#'], [b'"', ..]) => through(rest, 1, b"\"#"),
            (Self::Rust, [.., b'r'], [b'"', ..]) => through(rest, 1, b"\""),
            (Self::Rust, _, [b'\'', b'a'..=b'z' | b'_', next, ..]) if *next != b'\'' => 1,
            _ => escaped(rest),
        };
        (length, TEXT)
    }
}

#[inline(always)]
pub fn number(rest: &[u8]) -> Step {
    let digits = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric());
    (digits.count(), NUMBER)
}

#[inline(never)]
pub fn line_comment(rest: &[u8]) -> Step {
    (memchr(b'\n', rest).unwrap_or(rest.len()), COMMENT)
}

#[inline(never)]
pub fn block_comment(rest: &[u8]) -> Step {
    let mut slashes = memchr::memchr_iter(b'/', rest);
    let last = slashes.find(|&at| at > 2 && rest[at - 1] == b'*');
    (last.map_or(rest.len(), |at| at + 1), COMMENT)
}

/// The length through the first `closer` at or after `start`.
fn through(rest: &[u8], start: usize, closer: &[u8]) -> usize {
    memmem::find(&rest[start..], closer).map_or(rest.len(), |at| start + at + closer.len())
}

fn escaped(rest: &[u8]) -> usize {
    let mut length = 1;
    while let Some(at) = rest
        .get(length..)
        .and_then(|text| memchr2(rest[0], b'\\', text))
    {
        if rest[length + at] == rest[0] {
            return length + at + 1;
        }
        length += at + 2;
    }
    rest.len()
}
