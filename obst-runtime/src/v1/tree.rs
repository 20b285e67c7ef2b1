//! Binary searches over any keys. `compare` orders the query against the key of a rank.

use core::cmp::Ordering;
use core::ops::ControlFlow::{self, Break, Continue};

use super::compat::select_unpredictable;
use super::{Cell, Position, position};

/// A tree as the left and right child of each rank. A key without that child names itself.
pub struct ArrayTree<C: 'static> {
    pub root: usize,
    pub height: u32,
    pub children: &'static [[C; 2]],
}

impl<C: Cell> ArrayTree<C> {
    #[inline(always)]
    pub fn search(self, compare: impl Fn(usize) -> Ordering) -> Position {
        let (mut rank, mut gap) = (self.root, 0);
        for _ in 0..self.height {
            super::visit();
            let order = compare(rank);
            if order.is_eq() {
                return Ok(rank);
            }
            let side = order.is_gt() as usize;
            let child = self.children[rank][side].get();
            gap = rank + side;
            if child == rank {
                break;
            }
            rank = child;
        }
        Err(gap)
    }

    /// The same with a branch for each side, as unrolled code has. Where the weights make those
    /// predictable, the processor runs ahead and waits for no comparison. The tree has a key.
    #[inline(always)]
    pub fn follow(self, compare: impl Fn(usize) -> Ordering) -> Position {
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
        let [left, right] = self.children[rank].map(Cell::get);
        match compare(rank) {
            Ordering::Less if left == rank => Break(Err(rank)),
            Ordering::Less => {
                super::keep_branch();
                descend(left)
            }
            Ordering::Equal => Break(Ok(rank)),
            Ordering::Greater if right == rank => Break(Err(rank + 1)),
            Ordering::Greater => descend(right),
        }
    }
}

/// The balanced tree, which needs no data and no branch.
#[inline(always)]
pub fn bisect(keys: usize, compare: impl Fn(usize) -> Ordering) -> Position {
    let rank = super::count_within(0..keys, |rank| compare(rank).is_gt());
    position(rank < keys && compare(rank).is_eq(), rank)
}

/// How many of `0..count` pass a test that fails for all after them, in ⌈log₂(count + 1)⌉ tests.
#[inline(always)]
pub(super) fn count_leading(count: usize, passes: impl Fn(usize) -> bool) -> usize {
    let (mut passed, mut outcomes) = (0, count + 1);
    while outcomes > 1 {
        let half = outcomes / 2;
        passed = select_unpredictable(passes(passed + half - 1), passed + half, passed);
        outcomes -= half;
    }
    passed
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
