//! Binary searches over any keys. `compare` orders the query against the key of a rank.

use core::cmp::Ordering;
use core::ops::ControlFlow::{self, Break, Continue};

use super::compat::select_unpredictable;
use super::text::{compare_bytes, folded_byte};
use super::{Cell, IS_SMALL_CORE, Position, nth, position};

/// A binary tree as data.
pub struct Tree<C: 'static, const KEYS: usize> {
    pub root: usize,
    /// The left and the right child of each rank, or `KEYS` for none.
    pub children: &'static [[C; 2]; KEYS],
}

impl<C: Cell, const KEYS: usize> Tree<C, KEYS> {
    /// The plain loop, in which the comparison picks the child without a branch.
    #[inline(always)]
    pub fn walk(self, compare: impl Fn(usize) -> Ordering) -> Position {
        let (mut rank, mut gap) = (self.root, 0);
        while let Some(children) = self.children.get(rank) {
            super::visit();
            let order = compare(rank);
            if order.is_eq() {
                return Ok(rank);
            }
            let side = order.is_gt() as usize;
            (gap, rank) = (rank + side, children[side].get());
        }
        Err(gap)
    }

    /// The same with a branch for each side, as unrolled code has. Where the weights make those
    /// predictable, a large core runs ahead and waits for no comparison. The tree has a key.
    #[inline(always)]
    pub fn follow(self, compare: impl Fn(usize) -> Ordering) -> Position {
        if IS_SMALL_CORE {
            return self.walk(compare);
        }
        // The top levels are written out, so that their keys become immediates and the commonest
        // branches wait for no load.
        let mut next = self.step(
            self.root,
            &compare,
            #[inline(always)]
            |child| {
                self.step(
                    child,
                    &compare,
                    #[inline(always)]
                    |child| self.step(child, &compare, Continue),
                )
            },
        );
        loop {
            match next {
                Continue(rank) => next = self.step(rank, &compare, Continue),
                Break(position) => return position,
            }
        }
    }

    /// Visits the node of `rank`, and hands any child to `descend`.
    #[inline(always)]
    fn step(
        &self,
        rank: usize,
        compare: &impl Fn(usize) -> Ordering,
        descend: impl Fn(usize) -> ControlFlow<Position, usize>,
    ) -> ControlFlow<Position, usize> {
        super::visit();
        let [left, right] = *nth(self.children, rank);
        match compare(rank) {
            Ordering::Less if left.get() >= KEYS => Break(Err(rank)),
            Ordering::Less => {
                super::keep_branch();
                descend(left.get())
            }
            Ordering::Equal => Break(Ok(rank)),
            Ordering::Greater if right.get() >= KEYS => Break(Err(rank + 1)),
            Ordering::Greater => descend(right.get()),
        }
    }

    /// The plain loop over strings, for a small core. It reads a key's `text` only if the query has its
    /// first byte. `ends` has a zero, and then where each key ends.
    #[inline(always)]
    pub fn walk_texts<const FOLD: bool>(
        self,
        query: &[u8],
        initials: &[u8; KEYS],
        ends: &[impl Cell],
        text: &[u8],
    ) -> Position {
        let initial = folded_byte::<FOLD>(query.first().copied().unwrap_or(0));
        let (mut rank, mut gap) = (self.root, 0);
        while let (Some(children), Some(&other)) = (self.children.get(rank), initials.get(rank)) {
            super::visit();
            let mut is_greater = initial > other;
            if initial == other {
                let key = text.get(nth(ends, rank).get()..nth(ends, rank + 1).get());
                match compare_bytes::<FOLD>(query, key.unwrap_or_default(), 1) {
                    Ordering::Equal => return Ok(rank),
                    order => is_greater = order.is_gt(),
                }
            }
            let side = is_greater as usize;
            (gap, rank) = (rank + side, children[side].get());
        }
        Err(gap)
    }
}

/// The balanced tree, which needs no data and no branch.
#[inline(always)]
pub fn bisect(keys: usize, compare: impl Fn(usize) -> Ordering) -> Position {
    if IS_SMALL_CORE {
        // One copy of the comparison is less flash, and leaving early costs nothing.
        let (mut passed, mut stride) = (0, highest_bit(keys));
        while stride > 0 {
            let rank = passed + stride - 1;
            match if rank < keys { compare(rank) } else { Ordering::Less } {
                Ordering::Equal => return Ok(rank),
                Ordering::Greater => passed += stride,
                Ordering::Less => {}
            }
            stride /= 2;
        }
        return Err(passed);
    }
    let rank = super::count_within(0..keys, |rank| compare(rank).is_gt());
    position(rank < keys && compare(rank).is_eq(), rank)
}

/// How many of `0..count` pass a test that fails for all after them, in ⌈log₂(count + 1)⌉ tests.
#[inline(always)]
pub(super) fn count_leading(count: usize, passes: impl Fn(usize) -> bool) -> usize {
    if IS_SMALL_CORE {
        // The test of the index is then all the arithmetic that a step needs.
        let (mut passed, mut stride) = (0, highest_bit(count));
        while stride > 0 {
            let last = passed + stride - 1;
            if last < count && passes(last) {
                passed += stride;
            }
            stride /= 2;
        }
        return passed;
    }
    let (mut passed, mut outcomes) = (0, count + 1);
    while outcomes > 1 {
        let half = outcomes / 2;
        passed = select_unpredictable(passes(passed + half - 1), passed + half, passed);
        outcomes -= half;
    }
    passed
}

#[inline(always)]
fn highest_bit(count: usize) -> usize {
    (count + 1).next_power_of_two() / 2
}

/// A bisection that its caller drives, since a `const fn` cannot call a closure.
pub struct Bisection {
    low: usize,
    high: usize,
    hit: bool,
}

impl Bisection {
    pub const fn new(keys: usize) -> Self {
        Self {
            low: 0,
            high: keys,
            hit: false,
        }
    }

    /// The rank to compare with, until the search is over.
    pub const fn next_rank(&self) -> Option<usize> {
        if self.low < self.high {
            Some(self.low.midpoint(self.high))
        } else {
            None
        }
    }

    pub const fn narrow(&mut self, rank: usize, order: Ordering) {
        match order {
            Ordering::Less => self.high = rank,
            Ordering::Equal => {
                *self = Self {
                    low: rank,
                    high: rank,
                    hit: true,
                }
            }
            Ordering::Greater => self.low = rank + 1,
        }
    }

    pub const fn position(&self) -> Position {
        if self.hit {
            Ok(self.low)
        } else {
            Err(self.low)
        }
    }
}
