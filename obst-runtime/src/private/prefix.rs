//! Ordered queries on strings, from a count by their heads.

use super::load::first_chunk;
use super::text::shared_length;
use super::{Cell, HEAD_BYTES, Pool, Text, compare_texts, count_leading};

/// Whether the key of `rank` is a long one with the query's head, so that their heads do not say
/// which is less.
#[inline(always)]
pub fn is_tied(heads: &[u64], rank: usize, head: u64) -> bool {
    // A short query gets a length that no head has. A test of its own would predict badly.
    heads.get(rank) == Some(&(head | (!head & 8) << 4))
}

impl<const FOLD: bool> Text<'_, FOLD> {
    /// How many keys are at or below the text, given how many `heads` are at or below its own.
    #[inline(always)]
    pub fn untie_through(self, count: usize, heads: &[u64], pool: &Pool) -> usize {
        match is_tied(heads, count.wrapping_sub(1), self.head) {
            true => count_among_ties::<FOLD, true>(self.bytes, count - 1, heads, pool),
            false => count,
        }
    }

    /// The same for those below it.
    #[inline(always)]
    pub fn untie_below(self, count: usize, heads: &[u64], pool: &Pool) -> usize {
        match is_tied(heads, count, self.head) {
            true => count_among_ties::<FOLD, false>(self.bytes, count, heads, pool),
            false => count,
        }
    }
}

/// How many keys are below `query`, or with `OR_EQUAL` at most it. The key of `rank` has its head, and
/// is the first that has, or with `OR_EQUAL` the last.
#[cold]
#[inline(never)]
fn count_among_ties<const FOLD: bool, const OR_EQUAL: bool>(
    query: &[u8],
    rank: usize,
    heads: &[u64],
    pool: &Pool,
) -> usize {
    const MANY_TIES: usize = 16;
    let is_tied = |other: usize| heads.get(other) == heads.get(rank);
    let (start, ties) = if OR_EQUAL {
        let earlier = gallop(rank, |back| is_tied(rank - 1 - back));
        (rank - earlier, earlier + 1)
    } else {
        (
            rank,
            1 + gallop(heads.len() - 1 - rank, |on| is_tied(rank + 1 + on)),
        )
    };
    let key = |index: usize| pool.bytes_or_empty(start + index);
    // What the query shares with the first and the last of many, it shares with all of them.
    let shared = match ties < MANY_TIES {
        true => 0,
        false => {
            shared_bytes::<FOLD>(query, key(0)).min(shared_bytes::<FOLD>(query, key(ties - 1)))
        }
    };
    start
        + count_leading(ties, |index| {
            let [own, other] =
                [query, key(index)].map(|text| text.get(shared..).unwrap_or_default());
            let order = compare_texts::<FOLD>(own, other);
            order.is_gt() | (OR_EQUAL & order.is_eq())
        })
}

/// [`count_leading`] for a result that is mostly small.
#[inline(always)]
pub(super) fn gallop(count: usize, passes: impl Fn(usize) -> bool) -> usize {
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
        let &[start, end] = first_chunk(pool.offsets.get(rank..)?)?;
        if (end - start) as usize <= shared {
            return Some(rank);
        }
        rank = parents.get(rank)?.get();
    }
}

#[inline(never)]
fn shared_bytes<const FOLD: bool>(query: &[u8], key: &[u8]) -> usize {
    shared_length::<FOLD>(query, key)
}
