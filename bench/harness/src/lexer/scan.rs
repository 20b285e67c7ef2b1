//! The ways to find the end of a word, for the contenders that have none of their own.

use super::HasSyntax;
use super::syntax::Syntax;

/// By a table of bytes.
pub const PLAIN: u8 = 0;
/// The same, with one check for the end of input for each 16 bytes.
pub const UNROLLED: u8 = 1;
/// By comparing 16 bytes at once.
pub const BY_VECTORS: u8 = 2;

/// `rest` starts with a word.
#[inline(always)]
pub fn word_length<V: HasSyntax, const WAY: u8>(rest: &[u8]) -> usize {
    let is_word = |byte: u8| const { &V::SYNTAX.word_bytes() }[usize::from(byte)];
    let mut length = usize::from(WAY != BY_VECTORS);
    while let (true, Some(chunk)) = (WAY != PLAIN, rest[length..].first_chunk::<16>()) {
        let end = match WAY {
            BY_VECTORS => end_by_vectors(V::SYNTAX, chunk),
            _ => chunk.iter().position(|&byte| !is_word(byte)),
        };
        match end {
            Some(end) => return length + end,
            None => length += 16,
        }
    }
    while length < rest.len() && is_word(rest[length]) {
        length += 1;
    }
    length
}

/// The place of the first byte that belongs to no word.
#[inline(always)]
fn end_by_vectors(syntax: Syntax, chunk: &[u8; 16]) -> Option<usize> {
    let others = !word_bits(syntax, chunk);
    (others != 0).then(|| others.trailing_zeros() as usize)
}

/// A bit for each byte that belongs to a word.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn word_bits(syntax: Syntax, chunk: &[u8; 16]) -> u16 {
    use std::arch::x86_64::*;
    // SAFETY: every x86-64 processor has SSE2, and the load needs no alignment.
    unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let splat = |byte: u8| _mm_set1_epi8(byte as i8);
        let among = |bytes, first: u8, count: u8| {
            _mm_cmplt_epi8(_mm_add_epi8(bytes, splat(128 - first)), splat(128 + count))
        };
        let mut found = _mm_or_si128(among(bytes, b'0', 10), _mm_cmpeq_epi8(bytes, splat(b'_')));
        if syntax.is_word(b'$') {
            found = _mm_or_si128(found, _mm_cmpeq_epi8(bytes, splat(b'$')));
        }
        if syntax.is_word(0x80) {
            found = _mm_or_si128(found, bytes);
        }
        let letters = among(_mm_or_si128(bytes, splat(0x20)), b'a', 26);
        _mm_movemask_epi8(_mm_or_si128(found, letters)) as u16
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
fn word_bits(syntax: Syntax, chunk: &[u8; 16]) -> u16 {
    use std::arch::wasm32::*;
    // SAFETY: the load needs no alignment.
    let bytes = unsafe { v128_load(chunk.as_ptr().cast()) };
    let among =
        |bytes, first, count| u8x16_lt(u8x16_sub(bytes, u8x16_splat(first)), u8x16_splat(count));
    let mut found = v128_or(among(bytes, b'0', 10), u8x16_eq(bytes, u8x16_splat(b'_')));
    if syntax.is_word(b'$') {
        found = v128_or(found, u8x16_eq(bytes, u8x16_splat(b'$')));
    }
    let letters = among(v128_or(bytes, u8x16_splat(0x20)), b'a', 26);
    let high = if syntax.is_word(0x80) {
        u8x16_bitmask(bytes)
    } else {
        0
    };
    u8x16_bitmask(v128_or(found, letters)) | high
}

/// Other targets get whatever vectors the compiler finds.
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
#[inline(always)]
fn word_bits(syntax: Syntax, chunk: &[u8; 16]) -> u16 {
    (0..16).fold(0, |bits, place| {
        bits | u16::from(syntax.is_word(chunk[place])) << place
    })
}
