//! Searches that count the keys which a query has passed: for `floor` those that start at or below
//! it, and for `ceiling` those that end below it. `passes` asks that of a rank. None tests for
//! equality, and none branches on the common path.

use core::ops::Range;

use super::compat::select_unpredictable;
use super::lanes::lanes_below;
use super::load::first_chunk;
use super::{Cell, IS_SMALL_CORE, Position, nth, position, visit, visit_times};

/// The count, given that it lies in `ranks.start..=ranks.end`.
#[inline(always)]
pub fn count_within(ranks: Range<usize>, passes: impl Fn(usize) -> bool) -> usize {
    let passes = |index: usize| {
        visit();
        passes(ranks.start + index)
    };
    ranks.start + super::count_leading(ranks.end - ranks.start, passes)
}

/// The same for the scalars `keys[ranks]`.
#[inline(always)]
pub fn count_among<K: Copy>(keys: &[K], ranks: Range<usize>, passes: impl Fn(K) -> bool) -> usize {
    match keys.get(ranks.clone()) {
        // As a loop, only the library's own search does without a test of each index.
        Some(keys) if IS_SMALL_CORE => ranks.start + keys.partition_point(|&key| passes(key)),
        _ => count_within(ranks, |rank| {
            keys.get(rank).map_or(false, |&key| passes(key))
        }),
    }
}

/// Keeps the optimiser from turning a branch between two constants into arithmetic, which the
/// caller would have to wait for.
#[clippy::msrv = "1.66"]
#[inline(always)]
pub fn keep_branch() {
    core::hint::black_box(());
}

/// Keeps the optimiser from turning a branch between two constants into arithmetic, which the
/// caller would have to wait for. It is no instruction.
#[cfg(test)]
#[inline(always)]
pub fn keep_branch_portably() {
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::SeqCst);
}

/// How far `word` is above `base`, once it is clamped to `base..=top`.
#[inline(always)]
pub fn clamped_offset<W: Copy + Ord + Into<i128>>(word: W, base: W, top: W) -> u64 {
    let word = select_unpredictable(word < base, base, word);
    let word = select_unpredictable(word > top, top, word);
    (word.into() - base.into()) as u64
}

/// An index into the keys by a word's top bits.
pub struct Bucketed<'a, C, K, const KEYS: usize> {
    /// For each bucket a count that its queries are sure to reach, and to pass by less than `2^steps`. A
    /// fuller bucket has one above all counts, and all keys are then bisected out of line.
    pub cells: &'a [C],
    pub steps: u32,
    pub keys: &'a [K; KEYS],
}

impl<C: Cell, K: Copy, const KEYS: usize> Bucketed<'_, C, K, KEYS> {
    /// How many keys are at or below `word`, which is in `bucket`.
    #[inline(always)]
    pub fn count_through(self, bucket: u64, word: K) -> usize
    where
        K: PartialOrd,
    {
        self.count(bucket, move |key| word >= key)
    }

    /// How many are below it.
    #[inline(always)]
    pub fn count_below(self, bucket: u64, word: K) -> usize
    where
        K: PartialOrd,
    {
        self.count(bucket, move |key| word > key)
    }

    #[inline(always)]
    pub(super) fn count(self, bucket: u64, passes: impl Fn(K) -> bool) -> usize {
        visit();
        let start = self
            .cells
            .get(bucket as usize)
            .map_or(KEYS + 1, |cell| cell.get());
        let window = match self.keys.get(start..start + (1 << self.steps) - 1) {
            Some(window) => window,
            None => return count_all(self.keys, passes),
        };
        visit_times(self.steps);
        start + count_by_quarters(1 << self.steps, |place| passes(*nth(window, place)))
    }
}

/// How many of `0..outcomes - 1` pass, where `outcomes` is a power of two. Each round tests three at
/// once, and so waits for half as many loads as a bisection does.
#[inline(always)]
fn count_by_quarters(outcomes: usize, passes: impl Fn(usize) -> bool) -> usize {
    let (mut passed, mut stride) = (0, outcomes);
    for _ in 0..outcomes.trailing_zeros() / 2 {
        stride /= 4;
        let passing = |quarter: usize| usize::from(passes(passed + quarter * stride - 1));
        passed += stride * (passing(1) + passing(2) + passing(3));
    }
    if stride == 2 {
        passed + usize::from(passes(passed))
    } else {
        passed
    }
}

#[cold]
#[inline(never)]
fn count_all<K: Copy, const KEYS: usize>(keys: &[K; KEYS], passes: impl Fn(K) -> bool) -> usize {
    count_among(keys, 0..KEYS, passes)
}

/// The position of a query that `started` keys start at or below. `reaches` tells whether the key
/// of a rank ends at or above it.
#[inline(always)]
pub fn position_after(started: usize, reaches: impl Fn(usize) -> bool) -> Position {
    if IS_SMALL_CORE {
        let rank = started.checked_sub(1).filter(|&rank| reaches(rank));
        return rank.ok_or(started);
    }
    let hit = (started > 0) & reaches(started.saturating_sub(1));
    position(hit, started - hit as usize)
}

/// A node of a multiway tree. A query goes to the place after the last bound that is below it.
#[repr(C, align(16))]
pub struct Fork<B, C, const WIDTH: usize> {
    /// Ascending, and padded with the greatest value, which also fills the last place.
    pub bounds: [B; WIDTH],
    /// For each place a count, or one more than the number of keys plus the index of a node.
    pub next: [C; WIDTH],
}

/// The count by a multiway tree whose root is first. A query that ends early repeats its last node
/// until it has taken `ROUNDS`, which spares it a branch.
#[inline(always)]
pub fn count_by_forks<
    const KEYS: usize,
    const ROUNDS: u32,
    B: ForkBound,
    C: Cell,
    const WIDTH: usize,
>(
    forks: &[Fork<B, C, WIDTH>],
    query: B,
) -> usize {
    let follow =
        |fork: &Fork<B, C, WIDTH>| fork.next[B::count_below(&fork.bounds, query) % WIDTH].get();
    visit();
    let (mut index, mut next) = (0, follow(nth(forks, 0)));
    for _ in 1..ROUNDS {
        let child = next.wrapping_sub(KEYS + 1);
        visit_times(u32::from(child < forks.len()));
        index = select_unpredictable(child < forks.len(), child, index);
        next = follow(nth(forks, index));
    }
    while let Some(fork) = forks.get(next.wrapping_sub(KEYS + 1)) {
        visit();
        next = follow(fork);
    }
    next
}

/// What a [`Fork`] can hold.
pub trait ForkBound: Copy + Ord {
    fn count_below<const WIDTH: usize>(bounds: &[Self; WIDTH], query: Self) -> usize;
}

impl ForkBound for u64 {
    #[inline(always)]
    fn count_below<const WIDTH: usize>(bounds: &[Self; WIDTH], query: Self) -> usize {
        count_by_quarters(WIDTH, |place| *nth(bounds, place) < query)
    }
}

impl ForkBound for i32 {
    #[inline(always)]
    fn count_below<const WIDTH: usize>(bounds: &[Self; WIDTH], query: Self) -> usize {
        match first_chunk(bounds) {
            Some(lanes) => lanes_below(lanes, query),
            None => count_by_quarters(WIDTH, |place| *nth(bounds, place) < query),
        }
    }
}
