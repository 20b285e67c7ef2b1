//! Strings as words that keep their order.

use core::cmp::Ordering;

use super::compat::select_unpredictable;
use super::load::{folded, half_words, three_bytes, word_at, words};
use super::{IS_SMALL_CORE, Pool};

/// How many bytes of a string its head holds.
pub const HEAD_BYTES: usize = 7;

/// A string with its head: the first seven bytes, big-endian and padded with zeros, then its
/// length, capped at eight. Heads are ordered as their strings are, and only strings of eight bytes
/// or more can share one. With `FOLD`, it compares as if in lower case.
#[derive(Clone, Copy)]
pub struct Text<'q, const FOLD: bool> {
    pub head: u64,
    pub(super) bytes: &'q [u8],
}

pub type ExactText<'q> = Text<'q, false>;
pub type FoldedText<'q> = Text<'q, true>;

impl<'q, const FOLD: bool> Text<'q, FOLD> {
    #[inline(always)]
    pub fn new(bytes: &'q [u8]) -> Self {
        let length = bytes.len();
        if length == 0 {
            return Self { head: 0, bytes };
        }
        // Each shift wraps only for lengths at which its result is not selected.
        let shifted = |word: u64, places: usize| word.wrapping_shl((places as u32).wrapping_mul(8));
        let (first, middle, last) = three_bytes(bytes);
        let short = first | shifted(middle, length / 2) | shifted(last, length - 1);
        let (first, last) = half_words(bytes);
        let medium = first | shifted(last, length.wrapping_sub(4));
        let word = select_unpredictable(length >= 4, medium, short);
        let word = select_unpredictable(length >= 8, words(bytes).0, word);
        Self::from_word(word.swap_bytes(), bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new_const(bytes: &'q [u8]) -> Self {
        Self::from_word(leading_word(bytes), bytes)
    }

    /// `word` has the first seven bytes or eight, big-endian and padded with zeros.
    #[inline(always)]
    pub(super) const fn from_word(word: u64, bytes: &'q [u8]) -> Self {
        let length = if bytes.len() < 8 { bytes.len() } else { 8 };
        Self {
            head: folded::<FOLD>(word) & !0xff | length as u64,
            bytes,
        }
    }

    #[inline(always)]
    pub const fn compare(self, key: Text<'_, FOLD>) -> Ordering {
        if IS_SMALL_CORE {
            return compare_bytes::<FOLD>(self.bytes, key.bytes, 0);
        } else if self.head == key.head && key.bytes.len() > HEAD_BYTES {
            return compare_tails::<FOLD>(self.bytes, key.bytes);
        }
        compare_words(self.head, key.head)
    }

    /// Compares with the key of `head`, and calls `in_full` only if that does not decide.
    #[inline(always)]
    pub fn compare_head(self, head: u64, in_full: impl FnOnce() -> Ordering) -> Ordering {
        if self.head == head && head as u8 as usize > HEAD_BYTES {
            return in_full();
        }
        compare_words(self.head, head)
    }

    /// Compares with the key of `rank`, and reads the pool only if its head does not decide.
    #[inline(always)]
    pub fn compare_pooled(self, heads: &[u64], pool: Pool, rank: usize) -> Ordering {
        let head = match heads.get(rank) {
            _ if IS_SMALL_CORE => return self.compare(pool.text(rank)),
            Some(&head) => head,
            None => return Ordering::Less,
        };
        self.compare_head(
            head,
            #[inline(always)]
            || self.compare(pool.text(rank)),
        )
    }

    /// The first four bytes, for a vector node.
    #[inline(always)]
    pub const fn lane(self) -> i32 {
        (self.head >> 32) as i32 ^ i32::MIN
    }
}

#[inline(always)]
const fn compare_words(left: u64, right: u64) -> Ordering {
    if left < right {
        Ordering::Less
    } else if left > right {
        Ordering::Greater
    } else {
        Ordering::Equal
    }
}

/// It has no loop, so that the compiler works it out for a constant string at any `opt-level`.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn leading_word(bytes: &[u8]) -> u64 {
    u64::from_be_bytes(match *bytes {
        [] => [0; 8],
        [a] => [a, 0, 0, 0, 0, 0, 0, 0],
        [a, b] => [a, b, 0, 0, 0, 0, 0, 0],
        [a, b, c] => [a, b, c, 0, 0, 0, 0, 0],
        [a, b, c, d] => [a, b, c, d, 0, 0, 0, 0],
        [a, b, c, d, e] => [a, b, c, d, e, 0, 0, 0],
        [a, b, c, d, e, f] => [a, b, c, d, e, f, 0, 0],
        [a, b, c, d, e, f, g, ..] => [a, b, c, d, e, f, g, 0],
    })
}

/// Compares two strings of eight bytes or more that have the same head.
#[inline(never)]
const fn compare_tails<const FOLD: bool>(left: &[u8], right: &[u8]) -> Ordering {
    compare_texts::<FOLD>(left, right)
}

/// Compares two strings in full, for keys that their heads would not tell apart.
#[inline(always)]
pub const fn compare_texts<const FOLD: bool>(left: &[u8], right: &[u8]) -> Ordering {
    if IS_SMALL_CORE {
        return compare_bytes::<FOLD>(left, right, 0);
    }
    let (_, left_word, right_word) = first_difference::<FOLD>(left, right);
    if left_word == right_word {
        return compare_words(left.len() as u64, right.len() as u64);
    }
    compare_words(left_word.swap_bytes(), right_word.swap_bytes())
}

/// Compares two strings a byte at a time, if their bytes before `place` are the same.
#[inline(always)]
pub(super) const fn compare_bytes<const FOLD: bool>(
    left: &[u8],
    right: &[u8],
    mut place: usize,
) -> Ordering {
    while place < left.len() && place < right.len() {
        let (own, other) = (
            folded_byte::<FOLD>(left[place]),
            folded_byte::<FOLD>(right[place]),
        );
        if own != other {
            return if own < other {
                Ordering::Less
            } else {
                Ordering::Greater
            };
        }
        place += 1;
    }
    compare_words(left.len() as u64, right.len() as u64)
}

#[inline(always)]
pub(super) const fn folded_byte<const FOLD: bool>(byte: u8) -> u8 {
    if FOLD {
        byte.to_ascii_lowercase()
    } else {
        byte
    }
}

/// How many bytes two strings have in common at their start.
#[inline(always)]
pub(super) const fn shared_length<const FOLD: bool>(left: &[u8], right: &[u8]) -> usize {
    match first_difference::<FOLD>(left, right) {
        (start, left, right) if left == right => start,
        (start, left, right) => start + (left ^ right).trailing_zeros() as usize / 8,
    }
}

/// The place and the little-endian values of the first words or bytes in which two strings differ.
/// If the shorter starts the other, its length and two zeros.
#[inline(always)]
const fn first_difference<const FOLD: bool>(left: &[u8], right: &[u8]) -> (usize, u64, u64) {
    let (length, mut start) = (
        if left.len() < right.len() {
            left.len()
        } else {
            right.len()
        },
        0,
    );
    let step = if length < 8 { 1 } else { 8 };
    while start < left.len() && start < right.len() {
        let (own, other) = if length < 8 {
            (left[start] as u64, right[start] as u64)
        } else {
            // The last word overlaps bytes already found equal.
            start = if start + 8 < length {
                start
            } else {
                length - 8
            };
            (word_at(left, start), word_at(right, start))
        };
        // Most words are equal as they stand, and need no folding.
        if own != other && folded::<FOLD>(own) != folded::<FOLD>(other) {
            return (start, folded::<FOLD>(own), folded::<FOLD>(other));
        }
        start += step;
    }
    (length, 0, 0)
}
