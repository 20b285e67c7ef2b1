//! The ordered queries, from a search's position to ranks.

use core::ops::{Bound, Range, RangeBounds};

use super::text::shared_length;
use super::{IS_SMALL_CORE, Position};

#[inline(always)]
pub fn floor(position: Position) -> Option<usize> {
    last_passed(count_through(position))
}

#[inline(always)]
pub fn ceiling(position: Position, keys: usize) -> Option<usize> {
    first_ahead(count_below(position), keys)
}

/// The rank of the last of `count` keys.
#[inline(always)]
pub fn last_passed(count: usize) -> Option<usize> {
    count.checked_sub(1)
}

/// The same among `keys` keys.
#[inline(always)]
pub fn last_behind(count: usize, keys: usize) -> Option<usize> {
    match IS_SMALL_CORE {
        // This one test also serves for the load of the entry.
        true => first_ahead(count.wrapping_sub(1), keys),
        false => last_passed(count),
    }
}

/// The rank after the first `count` of `keys` keys.
#[inline(always)]
pub fn first_ahead(count: usize, keys: usize) -> Option<usize> {
    Some(count).filter(|&rank| rank < keys)
}

#[inline(always)]
pub fn count_below(position: Position) -> usize {
    let (Ok(rank) | Err(rank)) = position;
    rank
}

#[inline(always)]
pub fn count_through(position: Position) -> usize {
    count_below(position) + position.is_ok() as usize
}

/// Whether a bound passes `test`.
pub fn has_bound<Q: Copy>(bounds: &impl RangeBounds<Q>, test: impl Fn(Q) -> bool) -> bool {
    [bounds.start_bound(), bounds.end_bound()]
        .iter()
        .any(|&end| matches!(end, Bound::Included(&query) | Bound::Excluded(&query) if test(query)))
}

/// The ranks of the keys within `bounds`.
pub fn ranks_within<Q: Copy>(
    bounds: impl RangeBounds<Q>,
    keys: usize,
    search: impl Fn(Q) -> Position,
) -> Range<usize> {
    let start = match bounds.start_bound() {
        Bound::Included(&query) => count_below(search(query)),
        Bound::Excluded(&query) => count_through(search(query)),
        Bound::Unbounded => 0,
    };
    let end = match bounds.end_bound() {
        Bound::Included(&query) => count_through(search(query)),
        Bound::Excluded(&query) => count_below(search(query)),
        Bound::Unbounded => keys,
    };
    start..end.max(start)
}

/// The same for strings or arrays, which are searched as bytes.
pub fn ranks_within_texts<Q: Copy + AsRef<[u8]>>(
    bounds: impl RangeBounds<Q>,
    keys: usize,
    search: impl Fn(&[u8]) -> Position,
) -> Range<usize> {
    ranks_within(bounds, keys, |query| search(query.as_ref()))
}

/// The ranks of the range keys that share a value with `bounds`. `ends_of` gives a key's inclusive
/// ends, and `ordinal` numbers all values in order.
pub fn ranks_overlapping<Q: Copy>(
    bounds: impl RangeBounds<Q>,
    keys: usize,
    search: impl Fn(Q) -> Position,
    ends_of: impl Fn(usize) -> (Q, Q),
    ordinal: impl Fn(Q) -> u128,
) -> Range<usize> {
    let inclusive =
        |bound: Bound<&Q>, open: u128, inward: fn(u128, u128) -> Option<u128>| match bound {
            Bound::Included(&query) => (Some(ordinal(query)), Bound::Included(query)),
            Bound::Excluded(&query) => (inward(ordinal(query), 1), Bound::Included(query)),
            Bound::Unbounded => (Some(open), Bound::Unbounded),
        };
    let (low, from) = inclusive(bounds.start_bound(), 0, u128::checked_add);
    let (high, to) = inclusive(bounds.end_bound(), u128::MAX, u128::checked_sub);
    let (low, high) = match low.zip(high) {
        Some((low, high)) if low <= high => (low, high),
        _ => return 0..0,
    };
    // Taking an excluded bound as included adds at most the key that ends on it.
    let mut ranks = ranks_within((from, to), keys, search);
    if !ranks.is_empty() && ordinal(ends_of(ranks.start).1) < low {
        ranks.start += 1;
    }
    if !ranks.is_empty() && ordinal(ends_of(ranks.end - 1).0) > high {
        ranks.end -= 1;
    }
    ranks
}

/// Numbers the characters without a hole at the surrogates.
pub fn char_ordinal(character: char) -> u128 {
    character as u128 - if character < '\u{e000}' { 0 } else { 0x800 }
}

/// The rank of the longest key that `query` starts with.
#[inline]
pub fn prefix_by_shortening<const FOLD: bool>(
    mut query: &[u8],
    search: impl Fn(&[u8]) -> Position,
    key: impl Fn(usize) -> &'static [u8],
) -> Option<usize> {
    // Every key that the query starts with is also a prefix of the query's floor.
    loop {
        let rank = floor(search(query))?;
        let candidate = key(rank);
        let shared = shared_length::<FOLD>(query, candidate);
        if shared == candidate.len() {
            return Some(rank);
        }
        query = query.get(..shared)?;
    }
}
