//! What the nested comparisons of an unrolled tree call.

use core::cmp::Ordering;
use core::ops::{Range, RangeFrom};

use super::equality::equal_folded;
use super::load::case_bits;
use super::text::{compare_bytes, folded_byte};
use super::{Answer, IS_SMALL_CORE, Text, compare_texts, word_of};

/// A string query. With `FOLD` it compares as if in lower case, in which keys already are.
///
/// It compares bytes. In a `DEEP` tree a large core compares heads, which take longer to make but
/// leave fewer branches to predict.
#[derive(Clone, Copy)]
pub struct Spelling<'q, const FOLD: bool, const DEEP: bool> {
    /// Or -1. Most nodes compare nothing else.
    first: i32,
    text: Text<'q, FOLD>,
}

impl<'q, const FOLD: bool, const DEEP: bool> Spelling<'q, FOLD, DEEP> {
    const BY_HEADS: bool = DEEP && !IS_SMALL_CORE;

    #[inline(always)]
    pub fn new(bytes: &'q [u8]) -> Self {
        let text = if Self::BY_HEADS {
            Text::new(bytes)
        } else {
            Text { head: 0, bytes }
        };
        Self {
            first: byte_at::<FOLD>(bytes, 0),
            text,
        }
    }

    /// Less than zero, zero or more, as the query's bytes in a range are to those of `key`. All
    /// but the query are constants, so this comes down to a comparison of a byte or two.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn order(self, key: &[u8], Range { start, end }: Range<usize>) -> i32 {
        if Self::BY_HEADS {
            return self.text.compare(Text::new_const(key)) as i32;
        }
        // A loop would stay one in a build for size.
        macro_rules! places {
            ($($offset:literal)*) => {$(
                let place = start + $offset;
                if place == end {
                    return 0;
                } else if $offset == 1 && end - start > 4 {
                    return self.order_apart(key, place, end) as i32;
                }
                let own = if place == 0 { self.first } else { byte_at::<FOLD>(self.text.bytes, place) };
                let other = byte_at::<false>(key, place);
                if place + 1 == end {
                    return own - other;
                } else if own < other {
                    return -1;
                } else if own > other {
                    return 1;
                }
            )*};
        }
        places!(0 1 2 3);
        0
    }

    /// The answer for a query that has the bytes of `key` before `rest`, as no other key that is left does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<A: Answer>(self, key: &[u8], rest: RangeFrom<usize>, rank: usize) -> A {
        let shared = rest.start;
        let order = match Self::BY_HEADS {
            true => self.text.compare(Text::new_const(key)),
            false if A::HAS_GAPS => self.order_apart(key, shared, usize::MAX),
            false if self.equals(key, shared) => Ordering::Equal,
            false => Ordering::Less,
        };
        match order {
            Ordering::Equal => A::key(rank),
            order => A::gap(rank + order.is_gt() as usize),
        }
    }

    #[inline(always)]
    fn order_apart(self, key: &[u8], start: usize, end: usize) -> Ordering {
        compare_apart::<FOLD>(self.text.bytes, word_of(key, end), start, end)
    }

    /// Whether the query is `key`, with which it shares `shared` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn equals(self, key: &[u8], shared: usize) -> bool {
        if self.text.bytes.len() != key.len() {
            return false;
        } else if key.len() > shared + 12 {
            return match IS_SMALL_CORE {
                true => self.order_apart(key, shared, usize::MAX).is_eq(),
                false if FOLD => equal_folded(self.text.bytes, key),
                false => self.text.bytes == key,
            };
        } else if key.len() < 4 || key.len() < shared + 3 {
            return self.has::<1>(key, shared)
                && self.has::<1>(key, shared + 1)
                && self.has::<1>(key, shared + 2);
        }
        self.has::<4>(key, shared)
            && self.has::<4>(key, shared + 4)
            && self.has::<4>(key, shared + 8)
    }

    /// Whether the query has the `N` bytes of `key` from `place`, or its last `N` if fewer are left.
    #[inline(always)]
    fn has<const N: usize>(self, key: &[u8], place: usize) -> bool {
        if place >= key.len() {
            return true;
        }
        let place = place.min(key.len() - N);
        let (own, key) = (
            number_from::<N>(self.text.bytes, place),
            number_from::<N>(key, place),
        );
        own | case_bits::<FOLD>(key.into()) as u32 == key
    }
}

/// The one or four bytes from `place`.
#[inline(always)]
fn number_from<const N: usize>(bytes: &[u8], place: usize) -> u32 {
    match bytes.get(place..place + N) {
        Some(&[byte]) => byte.into(),
        Some(&[a, b, c, d]) => u32::from_le_bytes([a, b, c, d]),
        _ => 0,
    }
}

/// The end of a string is -1, and so sorts before any byte.
#[inline(always)]
fn byte_at<const FOLD: bool>(bytes: &[u8], place: usize) -> i32 {
    match bytes.get(place) {
        Some(&byte) => folded_byte::<FOLD>(byte) as i32,
        None => -1,
    }
}

/// Compares up to `end` bytes of `query` with `key`. Those before `start` are the same.
#[inline(never)]
fn compare_apart<const FOLD: bool>(query: &[u8], key: &[u8], start: usize, end: usize) -> Ordering {
    match IS_SMALL_CORE {
        true => compare_bytes::<FOLD>(word_of(query, end), key, start),
        false => compare_texts::<FOLD>(word_of(query, end), key),
    }
}
