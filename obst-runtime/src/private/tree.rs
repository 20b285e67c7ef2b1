//! Binary searches over any keys. `compare` orders the query against the key of a rank.

use core::cmp::Ordering;
use core::ops::ControlFlow::{self, Break, Continue};

use super::compat::select_unpredictable;
use super::text::{compare_bytes, folded_byte};
use super::{Cell, IS_SMALL_CORE, Position, nth, position};

/// What a tree gives where a query ends. Each caller takes the least that it needs, and the compiler then
/// joins the paths that have the same answer.
pub trait Answer {
    /// False if all misses have one answer.
    const HAS_GAPS: bool = true;

    fn key(rank: usize) -> Self;
    fn gap(rank: usize) -> Self;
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
}

/// The rank of the query, or else a number past all ranks.
impl Answer for usize {
    const HAS_GAPS: bool = false;

    #[inline(always)]
    fn key(rank: usize) -> Self {
        rank
    }

    #[inline(always)]
    fn gap(_: usize) -> Self {
        usize::MAX
    }
}

/// How many keys are below the query, or with `OR_EQUAL` at most it.
pub struct Passed<const OR_EQUAL: bool>(pub usize);

impl<const OR_EQUAL: bool> Answer for Passed<OR_EQUAL> {
    #[inline(always)]
    fn key(rank: usize) -> Self {
        Self(rank + OR_EQUAL as usize)
    }

    #[inline(always)]
    fn gap(rank: usize) -> Self {
        Self(rank)
    }
}

/// A binary tree as data.
pub struct Tree<C: 'static, const KEYS: usize> {
    pub root: usize,
    /// The left and the right child of each rank, or `KEYS` for none.
    pub children: &'static [[C; 2]; KEYS],
}

impl<C: Cell, const KEYS: usize> Tree<C, KEYS> {
    /// The plain loop, in which the comparison picks the child without a branch.
    #[inline(always)]
    pub fn walk<A: Answer>(self, compare: impl Fn(usize) -> Ordering) -> A {
        let (mut rank, mut gap) = (self.root, 0);
        while let Some(children) = self.children.get(rank) {
            super::visit();
            let order = compare(rank);
            if IS_SMALL_CORE && order.is_gt() {
                (gap, rank) = (rank + 1, children[1].get());
                continue;
            } else if order.is_eq() {
                return A::key(rank);
            }
            let side = order.is_gt() as usize;
            (gap, rank) = (rank + side, children[side].get());
        }
        A::gap(gap)
    }

    /// The same with a branch for each side, as unrolled code has. Where the weights make those
    /// predictable, a large core runs ahead and waits for no comparison. The tree has a key.
    #[inline(always)]
    pub fn follow<A: Answer>(self, compare: impl Fn(usize) -> Ordering) -> A {
        if IS_SMALL_CORE {
            return self.walk(compare);
        }
        // The top levels are written out, so that their keys become immediates and the commonest
        // branches wait for no load.
        let top = self.step(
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
        let mut rank = match top {
            Continue(rank) => rank,
            Break(answer) => return answer,
        };
        loop {
            match self.step(rank, &compare, Continue) {
                Continue(child) => rank = child,
                Break(answer) => return answer,
            }
        }
    }

    /// Visits the node of `rank`, and hands any child to `descend`.
    #[inline(always)]
    fn step<A: Answer>(
        &self,
        rank: usize,
        compare: &impl Fn(usize) -> Ordering,
        descend: impl Fn(usize) -> ControlFlow<A, usize>,
    ) -> ControlFlow<A, usize> {
        super::visit();
        // As one copy, both children are loaded before the branch, and a wrong guess waits for neither.
        let [left, right] = match self.children.get(rank).copied() {
            Some(children) => children,
            None => return Break(A::gap(rank)),
        };
        // A `match` would work the order out as a number first, and so branch later.
        let order = compare(rank);
        if order.is_lt() {
            super::keep_branch();
            if left.get() < KEYS {
                descend(left.get())
            } else {
                Break(A::gap(rank))
            }
        } else if order.is_gt() {
            if right.get() < KEYS {
                descend(right.get())
            } else {
                Break(A::gap(rank + 1))
            }
        } else {
            Break(A::key(rank))
        }
    }

    /// The plain loop over strings, for a small core. It reads a key's `text` only if the query has its
    /// [`initials`]. `ends` has a zero, and then where each key ends.
    #[inline(always)]
    pub fn walk_texts<A: Answer, const FOLD: bool>(
        self,
        query: &[u8],
        all_initials: &[u16; KEYS],
        ends: &[impl Cell],
        text: &[u8],
    ) -> A {
        let own = initials::<FOLD>(query);
        let (mut rank, mut gap) = (self.root, 0);
        while let (Some([left, right]), Some(&other)) =
            (self.children.get(rank), all_initials.get(rank))
        {
            super::visit();
            let is_less = if own == other {
                let key = text.get(nth(ends, rank).get()..nth(ends, rank + 1).get());
                match compare_bytes::<FOLD>(query, key.unwrap_or_default(), 2) {
                    Ordering::Equal => return A::key(rank),
                    order => order.is_lt(),
                }
            } else {
                own < other
            };
            (gap, rank) = if is_less {
                (rank, left.get())
            } else {
                (rank + 1, right.get())
            };
        }
        A::gap(gap)
    }
}

/// The first two bytes, as a number that never falls as strings grow.
#[inline(always)]
pub fn initials<const FOLD: bool>(text: &[u8]) -> u16 {
    let byte = |place: usize| text.get(place).map_or(0, |&byte| folded_byte::<FOLD>(byte));
    u16::from_be_bytes([byte(0), byte(1)])
}

/// The balanced tree, which needs no data and no branch.
#[inline(always)]
pub fn bisect(keys: usize, compare: impl Fn(usize) -> Ordering) -> Position {
    if IS_SMALL_CORE {
        // One copy of the comparison is less flash, and leaving early costs nothing.
        let (mut passed, mut stride) = (0, (keys + 1).next_power_of_two() / 2);
        while stride > 0 {
            let rank = passed + stride - 1;
            match if rank < keys {
                compare(rank)
            } else {
                Ordering::Less
            } {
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
