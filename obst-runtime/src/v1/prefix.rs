//! Ordered queries on strings, from a count by their heads.

use super::load::folded;
use super::{Cell, HEAD_BYTES, Pool, Text, count_leading};

/// Whether the key of `rank` is a long one with the query's head, so that their heads do not say
/// which is less.
#[inline(always)]
pub fn is_tied(heads: &[u64], rank: usize, head: u64) -> bool {
    // A short query gets a length that no head has. A test of its own would predict badly.
    heads.get(rank) == Some(&(head | (!head & 8) << 4))
}

/// Corrects a count of the heads at or below the query's. `starts` tells whether a key is at or
/// below the whole query.
#[inline(always)]
pub fn untie_floor(count: usize, starts: impl Fn(usize) -> bool) -> usize {
    count - gallop(count, |back| !starts(count - 1 - back))
}

/// Corrects a count of the heads below the query's. `ends` tells whether a key is below the whole
/// query.
#[inline(always)]
pub fn untie_ceiling(count: usize, keys: usize, ends: impl Fn(usize) -> bool) -> usize {
    count + gallop(keys - count, |on| ends(count + on))
}

/// [`count_leading`] for a result that is mostly small.
#[inline(always)]
fn gallop(count: usize, passes: impl Fn(usize) -> bool) -> usize {
    let (mut passed, mut stride) = (0, 1);
    while passed + stride <= count && passes(passed + stride - 1) {
        (passed, stride) = (passed + stride, 2 * stride);
    }
    passed
        + count_leading((stride - 1).min(count - passed), |index| {
            passes(passed + index)
        })
}

/// The rank of the longest key that `query` starts with, given its floor. Every such key is a prefix
/// of the floor too, so it is the floor or an ancestor. `parents` has the longest key that each key
/// starts with, or a number past all ranks. It is empty if no key starts with another.
#[inline(always)]
pub fn prefix_from_floor<const FOLD: bool>(
    query: &[u8],
    probe: Text<'_, FOLD>,
    floor: usize,
    (pool, heads, parents): (Pool, &[u64], &[impl Cell]),
) -> Option<usize> {
    let head = *heads.get(floor)?;
    // Padding can pass for a shared zero byte, but no key that is tried is longer than the floor.
    let mut shared = ((head ^ probe.head).leading_zeros() as usize / 8).min(query.len());
    if shared >= HEAD_BYTES {
        shared = shared_bytes::<FOLD>(query, pool.bytes(floor));
    }
    let mut rank = floor;
    loop {
        let &[start, end, ..] = pool.offsets.get(rank..)? else {
            return None;
        };
        if (end - start) as usize <= shared {
            return Some(rank);
        }
        rank = parents.get(rank)?.get();
    }
}

#[inline(never)]
fn shared_bytes<const FOLD: bool>(query: &[u8], key: &[u8]) -> usize {
    let same =
        |&(&left, &right): &(&u8, &u8)| folded::<FOLD>(left.into()) == folded::<FOLD>(right.into());
    query.iter().zip(key).take_while(same).count()
}
