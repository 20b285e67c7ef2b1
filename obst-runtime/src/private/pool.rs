//! String keys, end to end in one string, so that a key costs no relocation.

use core::ops::Range;

use super::load::{first_chunk, word_at};
use super::{Bisection, Position, Text, nth};

/// Zeros after the last key, so that a whole word can be loaded at any key.
pub const POOL_PADDING: usize = 8;

const FILLER: &str = "????????";

#[derive(Clone, Copy)]
pub struct Pool {
    pub bytes: &'static [u8],
    /// Where each key starts, then where the last one ends.
    pub offsets: &'static [u32],
}

impl Pool {
    #[inline(always)]
    const fn span(self, rank: usize) -> Range<usize> {
        if rank < self.offsets.len() && rank + 1 < self.offsets.len() {
            return self.offsets[rank] as usize..self.offsets[rank + 1] as usize;
        }
        0..0
    }

    #[clippy::msrv = "1.80"]
    #[inline]
    pub const fn bytes(self, rank: usize) -> &'static [u8] {
        part(self.bytes, self.span(rank))
    }

    #[cfg(test)]
    #[inline]
    pub fn bytes_portably(self, rank: usize) -> &'static [u8] {
        self.bytes_or_empty(rank)
    }

    /// The key as a string. `whole` is this pool's bytes as a string.
    #[inline]
    #[allow(unsafe_code)] // `str::split_at` is not `const` before Rust 1.86.
    pub const fn str(self, whole: &'static str, rank: usize) -> &'static str {
        const fn is_boundary(rest: &[u8]) -> bool {
            !matches!(rest, [0x80..0xc0, ..])
        }
        let span = self.span(rank);
        let after = part(whole.as_bytes(), span.end..whole.len());
        let key = part(whole.as_bytes(), span);
        if !is_boundary(key) || !is_boundary(after) {
            return "";
        }
        // SAFETY: this part of a string starts and ends between characters.
        unsafe { core::str::from_utf8_unchecked(key) }
    }

    /// The key as a string. `whole` is this pool's bytes as a string.
    #[cfg(test)]
    #[inline]
    pub fn str_portably(self, whole: &'static str, rank: usize) -> &'static str {
        self.str_or_empty(whole, rank)
    }

    /// A key, without a panic, so that a caller who drops the key pays nothing for it.
    #[inline(always)]
    pub fn bytes_or_empty(self, rank: usize) -> &'static [u8] {
        self.bytes.get(self.span(rank)).unwrap_or_default()
    }

    /// A key of a table whose keys are arrays.
    #[inline]
    pub fn array<const N: usize>(self, rank: usize) -> [u8; N] {
        *first_chunk(self.bytes(rank)).unwrap_or(&[0; N])
    }

    /// The key as a string, without a panic. `whole` is this pool's bytes as a string.
    #[inline(always)]
    pub fn str_or_empty(self, whole: &'static str, rank: usize) -> &'static str {
        whole.get(self.span(rank)).unwrap_or_default()
    }

    /// A key whose `length` is known, and at most [`POOL_PADDING`]. The result has that length
    /// even if a check fails, so a caller who reads only the length loads nothing.
    #[inline(always)]
    pub fn bytes_of_length(self, rank: usize, length: usize) -> &'static [u8] {
        let start = *nth(self.offsets, rank) as usize;
        self.bytes
            .get(start..start + length)
            .or(FILLER.as_bytes().get(..length))
            .unwrap_or_default()
    }

    /// A string key whose `length` is known. A caller who reads only that length loads nothing.
    #[inline(always)]
    pub fn str_of_length(self, whole: &'static str, rank: usize, length: usize) -> &'static str {
        let start = *nth(self.offsets, rank) as usize;
        whole
            .get(start..start + length)
            .or(FILLER.get(..length))
            .unwrap_or_default()
    }

    /// A search for const code.
    #[clippy::msrv = "1.85"]
    pub const fn search_in_const<const FOLD: bool>(self, query: &[u8]) -> Position {
        let (probe, mut bisection) = (
            Text::<FOLD>::new_const(query),
            Bisection::new(self.offsets.len() - 1),
        );
        while let Some(rank) = bisection.next_rank() {
            bisection.narrow(rank, probe.compare(self.text(rank)));
        }
        bisection.position()
    }

    /// The key with its head.
    #[clippy::msrv = "1.83"]
    #[inline(always)]
    pub const fn text<const FOLD: bool>(self, rank: usize) -> Text<'static, FOLD> {
        let span = self.span(rank);
        let word = word_at(self.bytes, span.start).swap_bytes();
        let key = part(self.bytes, span);
        Text::from_word(word & head_mask(key), key)
    }

    /// The key with its head.
    #[cfg(test)]
    #[inline(always)]
    pub fn text_portably<const FOLD: bool>(self, rank: usize) -> Text<'static, FOLD> {
        let span = self.span(rank);
        let word = word_at(self.bytes, span.start).swap_bytes();
        let key = self.bytes_or_empty(rank);
        Text::from_word(word & head_mask(key), key)
    }
}

/// `get` for const code. A span that does not fit is empty.
#[inline(always)]
const fn part(bytes: &[u8], span: Range<usize>) -> &[u8] {
    let start = match bytes.split_at_checked(span.end) {
        Some((start, _)) => start,
        None => &[],
    };
    match start.split_at_checked(span.start) {
        Some((_, part)) => part,
        None => &[],
    }
}

/// What keeps the bytes of `key` that its head has, in a big-endian word.
#[inline(always)]
const fn head_mask(key: &[u8]) -> u64 {
    let kept = if key.len() < 7 { key.len() } else { 7 };
    !(u64::MAX >> (8 * kept))
}

/// The offsets of a pool of keys that only the compiler can evaluate.
pub const fn pool_offsets<const OFFSETS: usize>(keys: &[&[u8]]) -> [u32; OFFSETS] {
    let mut offsets = [0; OFFSETS];
    let mut rank = 0;
    while rank < keys.len() {
        offsets[rank + 1] = offsets[rank] + keys[rank].len() as u32;
        rank += 1;
    }
    offsets
}

/// The bytes of such a pool, with its padding.
pub const fn pool_length(keys: &[&[u8]]) -> usize {
    let (mut length, mut rank) = (POOL_PADDING, 0);
    while rank < keys.len() {
        length += keys[rank].len();
        rank += 1;
    }
    length
}

/// The keys, end to end.
#[allow(unsafe_code)] // `copy_from_slice` is not `const` before Rust 1.87, and a loop is slow to interpret.
pub const fn pool_bytes<const BYTES: usize>(keys: &[&[u8]]) -> [u8; BYTES] {
    let mut bytes = [0; BYTES];
    let mut rest: &mut [u8] = &mut bytes;
    let mut rank = 0;
    while rank < keys.len() {
        let (place, after) = rest.split_at_mut(keys[rank].len());
        // SAFETY: both have this length, and `place` is borrowed exclusively.
        unsafe {
            keys[rank]
                .as_ptr()
                .copy_to_nonoverlapping(place.as_mut_ptr(), place.len())
        };
        rest = after;
        rank += 1;
    }
    bytes
}

/// The keys, end to end.
#[cfg(test)]
pub const fn pool_bytes_portably<const BYTES: usize>(keys: &[&[u8]]) -> [u8; BYTES] {
    let (mut bytes, mut end, mut rank) = ([0; BYTES], 0, 0);
    while rank < keys.len() {
        let mut rest = keys[rank];
        while let [byte, later @ ..] = rest {
            bytes[end] = *byte;
            (end, rest) = (end + 1, later);
        }
        rank += 1;
    }
    bytes
}

pub const fn pool_str(bytes: &'static [u8]) -> &'static str {
    match core::str::from_utf8(bytes) {
        Ok(whole) => whole,
        Err(_) => panic!("strings end to end are a string"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pool_and_its_portable_twins_give_the_keys() {
        const KEYS: [&str; 5] = ["", "a", "sévèn", "eight by", "longer than a word"];
        const BYTES: &[&[u8]] = &[
            KEYS[0].as_bytes(),
            KEYS[1].as_bytes(),
            KEYS[2].as_bytes(),
            KEYS[3].as_bytes(),
            KEYS[4].as_bytes(),
        ];
        static POOLED: [u8; pool_length(BYTES)] = pool_bytes(BYTES);
        static OFFSETS: [u32; 6] = pool_offsets(BYTES);
        assert_eq!(POOLED, pool_bytes_portably(BYTES));
        let (pool, whole) = (
            Pool {
                bytes: &POOLED,
                offsets: &OFFSETS,
            },
            pool_str(&POOLED),
        );
        for (rank, key) in KEYS.into_iter().enumerate() {
            assert_eq!(
                [pool.bytes(rank), pool.bytes_portably(rank)],
                [key.as_bytes(); 2]
            );
            assert_eq!(
                [pool.str(whole, rank), pool.str_portably(whole, rank)],
                [key; 2]
            );
            for text in [pool.text::<false>(rank), pool.text_portably(rank)] {
                assert_eq!(
                    (text.head, text.bytes),
                    (Text::<false>::new(key.as_bytes()).head, key.as_bytes())
                );
            }
        }
    }
}
