//! The lexer that every contender plugs its words and operators into.
//!
//! It comes in several forms, since the best way to dispatch and to scan differs by contender.

pub mod race;
pub mod scan;
pub mod syntax;

use scan::{BY_VECTORS, PLAIN, UNROLLED, word_length};
use syntax::{Start, Syntax};

pub const IDENTIFIER: u16 = 0;
pub const NUMBER: u16 = 1;
pub const TEXT: u16 = 2;
pub const COMMENT: u16 = 3;
pub const UNKNOWN: u16 = 4;
/// Operators take the kinds from this one on, and then keywords.
pub const FIRST_OPERATOR: u16 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: u16,
    pub end: u32,
}

/// A token's length and kind.
pub type Step = (usize, u16);

/// Appends the tokens of a file.
pub type Lexer = fn(&[u8], &mut Vec<Token>);

/// A type that names a language, so that its tables of bytes are constants.
pub trait HasSyntax {
    const SYNTAX: Syntax;
}

/// What a contender supplies. `rest` starts with the token.
pub trait Vocabulary: HasSyntax {
    /// Whether it finds a word's end itself, so that the harness's ways to do so make no difference.
    const SCANS: bool;

    /// `length` is a scan for a contender that has none of its own.
    fn word(rest: &[u8], length: impl Fn(&[u8]) -> usize) -> Step;

    fn operator(rest: &[u8]) -> Step;
}

/// Each form's name and code.
pub fn forms<V: Vocabulary>() -> Vec<(&'static str, Lexer)> {
    let mut forms: Vec<(_, Lexer)> = vec![
        ("by byte", by_byte::<V, PLAIN>),
        ("by class", by_class::<V, PLAIN>),
    ];
    if !V::SCANS {
        forms.extend::<[(_, Lexer); 4]>([
            ("by byte, unrolled", by_byte::<V, UNROLLED>),
            ("by class, unrolled", by_class::<V, UNROLLED>),
            ("by byte, vectors", by_byte::<V, BY_VECTORS>),
            ("by class, vectors", by_class::<V, BY_VECTORS>),
        ]);
    }
    forms
}

/// One `match` on the first byte, which the compiler merges with a `match` on operators.
#[inline(never)]
fn by_byte<V: Vocabulary, const WAY: u8>(source: &[u8], tokens: &mut Vec<Token>) {
    run(source, tokens, |rest| match rest {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => V::word(rest, word_length::<V, WAY>),
        [0x80..=0xff, ..] if V::SYNTAX.is_word(0x80) => V::word(rest, word_length::<V, WAY>),
        [b'0'..=b'9', ..] => syntax::number(rest),
        [b'"' | b'\'', ..] => V::SYNTAX.quoted(source, rest),
        [b'/', b'*', ..] => syntax::block_comment(rest),
        [b'/', b'/', ..] if V::SYNTAX != Syntax::Sql => syntax::line_comment(rest),
        [b'-', b'-', ..] if V::SYNTAX == Syntax::Sql => syntax::line_comment(rest),
        _ => V::operator(rest),
    });
}

/// A table sorts first bytes into classes, and the commonest are tested first.
#[inline(never)]
fn by_class<V: Vocabulary, const WAY: u8>(source: &[u8], tokens: &mut Vec<Token>) {
    run(source, tokens, |rest| {
        let start = const { &V::SYNTAX.starts() }[usize::from(rest[0])];
        if start == Start::Word {
            return V::word(rest, word_length::<V, WAY>);
        }
        if start == Start::Other {
            if let Some(step) = V::SYNTAX.other(source, rest) {
                return step;
            }
        }
        V::operator(rest)
    });
}

#[inline(always)]
fn run(source: &[u8], tokens: &mut Vec<Token>, next: impl Fn(&[u8]) -> Step) {
    let mut end = 0;
    while let Some(first) = source.get(end) {
        if first.is_ascii_whitespace() {
            end += 1;
            continue;
        }
        let (length, kind) = next(&source[end..]);
        end += length;
        tokens.push(Token {
            kind,
            end: end as u32,
        });
    }
}
