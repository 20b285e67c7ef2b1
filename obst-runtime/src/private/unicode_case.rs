//! `ignore_case`. A table holds its keys folded and ignores ASCII case, so any other query is folded first.

#[rustfmt::skip]
mod foldings;

use crate::primitives::{ends, repeated, sample, start_of};
use foldings::{EXPANSIONS, SHIFTS};

/// No key has this byte, which stands for text that is not UTF-8.
const INVALID: u8 = 0xff;

/// What a table looks up for `query`. Its keys are shorter than `N`, so later bytes may be left out.
#[inline(always)]
pub fn folded<'a, const N: usize>(query: &'a [u8], buffer: &'a mut Option<[u8; N]>) -> &'a [u8] {
    match is_ascii(start_of(query, N)) {
        true => query,
        false => fold_into(query, buffer.insert([0; N])),
    }
}

/// The rank of the longest key that whole characters at the start of `query` fold to. `longest` finds
/// the longest key that folded text starts with, and its length.
#[inline(always)]
pub fn longest<const N: usize>(
    query: &[u8],
    longest: impl Fn(&[u8]) -> Option<(usize, usize)>,
) -> Option<usize> {
    let mut buffer = None;
    let mut text = folded::<N>(query, &mut buffer);
    loop {
        let (rank, length) = longest(text)?;
        if matched(query, length).is_some() {
            return Some(rank);
        }
        text = start_of(text, length.checked_sub(1)?);
    }
}

/// The bytes of the characters at the start of `query` that fold to `length` bytes, if there are such.
#[inline(always)]
pub fn matched(query: &[u8], length: usize) -> Option<usize> {
    #[inline(never)]
    fn by_characters(query: &[u8], mut left: usize) -> Option<usize> {
        let text = within_reach(query, left).utf8_chunks().next()?.valid();
        for (place, letter) in text.char_indices() {
            left = left.checked_sub(fold(letter).map(char::len_utf8).sum())?;
            if left == 0 {
                return Some(place + letter.len_utf8());
            }
        }
        None
    }
    match is_ascii(start_of(query, length)) {
        true => Some(length),
        false => by_characters(query, length),
    }
}

/// Unicode's full case folding of a character.
#[inline]
pub fn fold(letter: char) -> impl Iterator<Item = char> {
    let shifts = SHIFTS.get(SHIFTS.partition_point(|&(_, last, ..)| last < letter));
    let shifted = shifts.and_then(|&(first, _, stride, distance)| {
        let is_among = (letter as u32).checked_sub(first as u32)? & (stride - 1) == 0;
        char::from_u32((letter as u32).wrapping_add_signed(distance)).filter(|_| is_among)
    });
    let expansion = || {
        let next = EXPANSIONS.partition_point(|&(own, _)| own < letter);
        EXPANSIONS.get(next).filter(|&&(own, _)| own == letter)
    };
    let (single, several) = match shifted {
        Some(shifted) => (Some(shifted), ""),
        None => expansion().map_or((Some(letter), ""), |&(_, several)| (None, several)),
    };
    single.into_iter().chain(several.chars())
}

/// As much of the folded query as fits.
#[inline(never)]
fn fold_into<'a>(query: &[u8], buffer: &'a mut [u8]) -> &'a [u8] {
    let query = within_reach(query, buffer.len());
    let text = query.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let mut length = 0;
    let mut push = |byte: u8| {
        if let Some(place) = buffer.get_mut(length) {
            *place = byte;
            length += 1;
        }
    };
    for letter in text.chars() {
        match letter.is_ascii() {
            true => push(letter as u8),
            false => fold(letter).for_each(|folded| encode(folded, &mut push)),
        }
    }
    if text.len() < query.len() {
        push(INVALID);
    }
    start_of(buffer, length)
}

/// UTF-8, without the panic that `encode_utf8` links in a build for size.
#[inline(always)]
fn encode(letter: char, push: &mut impl FnMut(u8)) {
    let (code, later) = (letter as u32, letter.len_utf8() as u32 - 1);
    let lead = if later == 0 { 0 } else { 0xff80 >> later };
    push((lead | code >> (6 * later)) as u8);
    for place in (0..later).rev() {
        push(0x80 | (code >> (6 * place)) as u8 & 0x3f);
    }
}

/// Enough of `query` to fold to `length` bytes: no character folds to less than a third of its own.
#[inline(always)]
fn within_reach(query: &[u8], length: usize) -> &[u8] {
    start_of(query, length.saturating_mul(3).saturating_add(3))
}

/// It reads a short query without a branch on its length.
#[inline(always)]
pub fn is_ascii(query: &[u8]) -> bool {
    if !(1..=16).contains(&query.len()) {
        return query.is_ascii();
    }
    let ((low, high), (first, last)) = (ends::<4>(query), ends::<8>(query));
    (sample(query) | low | high | first | last) & repeated(0x80) == 0
}
