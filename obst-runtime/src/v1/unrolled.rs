//! What the nested comparisons of an unrolled tree call.

use core::cmp::Ordering;

use super::hashed::equal_folded;
use super::text::folded_byte;
use super::{IS_SMALL_CORE, Position, compare_texts};

/// What a tree gives. `get` needs no gap, and then all its misses are one path.
pub trait Answer {
    fn key(rank: usize) -> Self;
    fn gap(rank: usize) -> Self;

    /// For a query that shares `shared` bytes with the key of `rank`, as no other key that is left does.
    fn beside<const FOLD: bool>(query: Spelling<'_, FOLD>, key: &[u8], shared: usize, rank: usize) -> Self;
}

impl Answer for Position {
    #[inline(always)]
    fn key(rank: usize) -> Self {
        Ok(rank)
    }

    #[inline(always)]
    fn gap(rank: usize) -> Self {
        Err(rank)
    }

    #[inline(always)]
    fn beside<const FOLD: bool>(query: Spelling<'_, FOLD>, key: &[u8], _: usize, rank: usize) -> Self {
        match compare_apart::<FOLD>(query.bytes, key) {
            Ordering::Equal => Ok(rank),
            order => Err(rank + order.is_gt() as usize),
        }
    }
}

/// The rank of the query, or else a number past all ranks.
impl Answer for usize {
    #[inline(always)]
    fn key(rank: usize) -> Self {
        rank
    }

    #[inline(always)]
    fn gap(_: usize) -> Self {
        usize::MAX
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn beside<const FOLD: bool>(query: Spelling<'_, FOLD>, key: &[u8], shared: usize, rank: usize) -> Self {
        if query.equals(key, shared) { rank } else { usize::MAX }
    }
}

/// A string query. With `FOLD` it compares as if in lower case, in which keys already are.
#[derive(Clone, Copy)]
pub struct Spelling<'q, const FOLD: bool> {
    /// Or -1. Most nodes compare nothing else.
    first: i32,
    bytes: &'q [u8],
}

impl<'q, const FOLD: bool> Spelling<'q, FOLD> {
    #[inline(always)]
    pub fn new(bytes: &'q [u8]) -> Self {
        let first = byte_at::<FOLD>(bytes, 0);
        Self { first, bytes }
    }

    /// Less than zero, zero or more, as the query's bytes in `start..end` are to those of `key`. All
    /// but the query are constants, so this comes down to a comparison of a byte or two.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn order(self, key: &[u8], start: usize, end: usize) -> i32 {
        if end - start > 4 {
            let cut = |text: &'_ [u8]| text.len().min(end);
            let (own, key) = (self.bytes.get(start..cut(self.bytes)), key.get(start..cut(key)));
            return compare_apart::<FOLD>(own.unwrap_or_default(), key.unwrap_or_default()) as i32;
        }
        // A loop would stay one in a build for size.
        macro_rules! places {
            ($($offset:literal)*) => {$(
                let place = start + $offset;
                if place == end {
                    return 0;
                }
                let own = if place == 0 { self.first } else { byte_at::<FOLD>(self.bytes, place) };
                let order = own - byte_at::<false>(key, place);
                if place + 1 == end || order != 0 {
                    return order;
                }
            )*};
        }
        places!(0 1 2 3);
        0
    }

    /// Whether the query is `key`, with which it shares `shared` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn equals(self, key: &[u8], shared: usize) -> bool {
        if self.bytes.len() != key.len() {
            return false;
        } else if shared >= key.len() {
            return true;
        } else if !IS_SMALL_CORE {
            return if FOLD { equal_folded(self.bytes, key) } else { self.bytes == key };
        } else if key.len() - shared > 6 {
            return compare_apart::<FOLD>(self.bytes, key).is_eq();
        }
        macro_rules! places {
            ($($offset:literal)*) => {$(
                if let (Some(&own), Some(&byte)) = (self.bytes.get(shared + $offset), key.get(shared + $offset)) {
                    if own | if FOLD && byte.is_ascii_lowercase() { 0x20 } else { 0 } != byte {
                        return false;
                    }
                }
            )*};
        }
        places!(0 1 2 3 4 5);
        true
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

#[inline(never)]
fn compare_apart<const FOLD: bool>(query: &[u8], key: &[u8]) -> Ordering {
    compare_texts::<FOLD>(query, key)
}
