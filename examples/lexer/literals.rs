//! The tokens that need no table: numbers, quoted text, lifetimes and comments.

use crate::{Kind, Step};

pub fn comment_length(rest: &[u8]) -> usize {
    match rest {
        [b'/', b'*', ..] => block_comment_length(rest),
        _ => through(rest, 2, b"\n"),
    }
}

/// What starts with a quote or a digit.
pub fn other(rest: &[u8]) -> Step {
    match rest {
        [b'\'', name @ ..] => match word_length(name) {
            length @ 1.. if name.get(length) != Some(&b'\'') => (1 + length, Kind::Lifetime),
            _ => (quoted_length(rest), Kind::Text),
        },
        [b'"', ..] => (quoted_length(rest), Kind::Text),
        _ => (number_length(rest), Kind::Number),
    }
}

/// `b"text"`, `r#"text"#` or `r#type`, if the word of this length is such a prefix.
#[cold]
pub fn after_prefix(rest: &[u8], length: usize) -> Option<Step> {
    let (prefix, after) = rest.split_at(length);
    let hashes = after.iter().take_while(|&&byte| byte == b'#').count();
    Some(match (prefix, &after[hashes..]) {
        (b"b" | b"c", _) if hashes == 0 => (length + quoted_length(after), Kind::Text),
        (b"r" | b"br" | b"cr", [b'"', ..]) => {
            let closer = [b"\"", &after[..hashes]].concat();
            (through(rest, length + hashes + 1, &closer), Kind::Text)
        }
        (b"r", name) if hashes == 1 => (2 + word_length(name), Kind::Identifier),
        _ => return None,
    })
}

/// By a table, which is the quickest way to go a byte at a time.
#[inline(always)]
pub fn word_length(rest: &[u8]) -> usize {
    const IS_WORD: &[bool; 256] = &{
        let (mut table, mut byte) = ([true; 256], 0_u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    rest.iter()
        .take_while(|&&byte| IS_WORD[usize::from(byte)])
        .count()
}

fn number_length(rest: &[u8]) -> usize {
    let whole = word_length(rest);
    match rest[whole..] {
        [b'.', b'0'..=b'9', ..] => whole + 1 + word_length(&rest[whole + 1..]),
        _ => whole,
    }
}

/// The length through the first `closer` at or after `start`.
fn through(rest: &[u8], start: usize, closer: &[u8]) -> usize {
    let is_closer = |window: &[u8]| window[0] == closer[0] && window == closer;
    let found = rest[start..].windows(closer.len()).position(is_closer);
    found.map_or(rest.len(), |at| start + at + closer.len())
}

/// Through the quote that closes the one at the start.
fn quoted_length(source: &[u8]) -> usize {
    let mut length = 1;
    while length < source.len() && source[length] != source[0] {
        length += if source[length] == b'\\' { 2 } else { 1 };
    }
    source.len().min(length + 1)
}

fn block_comment_length(source: &[u8]) -> usize {
    let (mut depth, mut length) = (1, 2);
    while depth > 0 && length < source.len() {
        (depth, length) = match source[length..] {
            [b'/', b'*', ..] => (depth + 1, length + 2),
            [b'*', b'/', ..] => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    length
}
