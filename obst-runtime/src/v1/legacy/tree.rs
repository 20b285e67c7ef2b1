//! The array tree whose keys name themselves for a missing child.

use core::cmp::Ordering;
use core::ops::ControlFlow::{self, Break, Continue};

use crate::__v1::{Cell, Position, Text, visit};

/// A tree as the left and right child of each rank.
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
            visit();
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
        visit();
        let [left, right] = self.children[rank].map(Cell::get);
        match compare(rank) {
            Ordering::Less if left == rank => Break(Err(rank)),
            Ordering::Less => {
                crate::__v1::keep_branch();
                descend(left)
            }
            Ordering::Equal => Break(Ok(rank)),
            Ordering::Greater if right == rank => Break(Err(rank + 1)),
            Ordering::Greater => descend(right),
        }
    }
}

impl<const FOLD: bool> Text<'_, FOLD> {
    /// Compares with a key whose head is known at compile time.
    #[inline(always)]
    pub const fn compare_long(self, head: u64, key: &[u8]) -> Ordering {
        self.compare(Text { head, bytes: key })
    }
}
