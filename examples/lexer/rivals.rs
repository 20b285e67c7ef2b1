//! The same keywords and operators by `match`.

use crate::Kind::*;
use crate::literals::word_length;
use crate::{Kind, Step};

#[inline(always)]
#[rustfmt::skip]
fn keyword(word: &[u8]) -> Kind {
    match word {
        b"as" | b"async" | b"await" | b"break" | b"const" | b"continue" | b"crate" | b"dyn" | b"else"
        | b"enum" | b"extern" | b"fn" | b"for" | b"if" | b"impl" | b"in" | b"let" | b"loop" | b"match"
        | b"mod" | b"move" | b"mut" | b"pub" | b"ref" | b"return" | b"self" | b"Self" | b"static"
        | b"struct" | b"super" | b"trait" | b"type" | b"unsafe" | b"use" | b"where" | b"while"
            => Keyword,
        b"abstract" | b"become" | b"box" | b"do" | b"final" | b"gen" | b"macro" | b"override" | b"priv"
        | b"try" | b"typeof" | b"unsized" | b"virtual" | b"yield" => Reserved,
        b"true" | b"false" => Bool,
        _ => Identifier,
    }
}

#[inline(always)]
pub fn word(rest: &[u8]) -> Step {
    let length = word_length(rest);
    (length, keyword(&rest[..length]))
}

#[inline(always)]
pub fn operator(rest: &[u8]) -> Step {
    let byte = |index: usize| rest.get(index).copied().unwrap_or(0);
    match rest[0] {
        b'(' | b'[' | b'{' => (1, Open),
        b')' | b']' | b'}' => (1, Close),
        b',' | b';' | b'#' | b'$' | b'@' | b'~' => (1, Separator),
        b'?' => (1, Operator),
        b'/' if matches!(byte(1), b'/' | b'*') => (2, Comment),
        b':' if byte(1) == b':' => (2, Separator),
        b':' => (1, Separator),
        b'.' if byte(1) != b'.' => (1, Separator),
        b'.' if matches!(byte(2), b'.' | b'=') => (3, Operator),
        b'.' => (2, Operator),
        b'-' | b'=' if byte(1) == b'>' => (2, Separator),
        b'=' | b'!' | b'<' | b'>' if byte(1) == b'=' => (2, Comparison),
        b'=' => (1, Assignment),
        first @ (b'<' | b'>') if byte(1) != first => (1, Comparison),
        b'<' | b'>' if byte(2) == b'=' => (3, Assignment),
        b'<' | b'>' => (2, Operator),
        first @ (b'&' | b'|') if byte(1) == first => (2, Operator),
        b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|' if byte(1) == b'=' => (2, Assignment),
        b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|' | b'!' => (1, Operator),
        _ => (1, Unknown),
    }
}
