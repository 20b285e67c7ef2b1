//! Ordered queries on strings, from a count by their heads.

use super::load::folded;
use super::{Cell, HEAD_BYTES, Pool, Text, count_leading};

/// Corrects a count of the heads at or below the query's. Long keys that share its head were all
/// counted, and `starts` tells which of them are at or below the whole query.
#[inline(always)]
pub fn untie_floor(
    heads: &[u64],
    count: usize,
    head: u64,
    starts: impl Fn(usize) -> bool,
) -> usize {
    if !is_tied(heads.get(count.wrapping_sub(1)), head) {
        return count;
    }
    count
        - gallop(count, |back| {
            heads[count - 1 - back] == head && !starts(count - 1 - back)
        })
}

/// Corrects a count of the heads below the query's. `ends` tells whether a key is below the whole
/// query.
#[inline(always)]
pub fn untie_ceiling(
    heads: &[u64],
    count: usize,
    head: u64,
    ends: impl Fn(usize) -> bool,
) -> usize {
    if !is_tied(heads.get(count), head) {
        return count;
    }
    count
        + gallop(heads.len() - count, |on| {
            heads[count + on] == head && ends(count + on)
        })
}

#[inline(always)]
fn is_tied(key: Option<&u64>, head: u64) -> bool {
    // Only a long string's head has this bit of the length. One test of both predicts better.
    key.is_some_and(|&key| (key ^ head) | !head & 8 == 0)
}

/// [`count_leading`] for a result that is mostly small.
#[inline(never)]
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
