//! Sorts and indexes, in const code, the keys that only the compiler can evaluate.

use super::{Position, position};

/// For each rank, the index of its key as written. A `const fn` cannot call its argument, so this is
/// a macro around one that compares two indices.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_order {
    ($keys:expr, $is_less:ident) => {{
        let mut sorting = $crate::__v1::Sorting::<$keys>::START;
        while let Some(pair) = sorting.next_pair() {
            sorting.take($is_less(pair.0, pair.1));
        }
        sorting.order
    }};
}

/// A merge sort that stops at each comparison. Keys that ascend already take one comparison each.
pub struct Sorting<const N: usize> {
    pub order: [u16; N],
    merged: [u16; N],
    /// Of the runs being merged, or 0 while the keys are only checked.
    width: usize,
    /// Where the two runs start.
    start: usize,
    /// How many of each have been merged.
    taken: (usize, usize),
}

impl<const N: usize> Sorting<N> {
    pub const START: Self = {
        let (mut order, mut index) = ([0; N], 0);
        while index < N {
            order[index] = index as u16;
            index += 1;
        }
        Self {
            order,
            merged: order,
            width: 0,
            start: 0,
            taken: (0, 0),
        }
    };

    /// Two keys, of which [`Self::take`] must be told whether the first is less.
    pub const fn next_pair(&mut self) -> Option<(usize, usize)> {
        if self.width == 0 {
            return if self.start + 1 < N {
                Some((self.start + 1, self.start))
            } else {
                None
            };
        }
        while self.width < N {
            let (left, right) = (
                self.start + self.taken.0,
                self.start + self.width + self.taken.1,
            );
            let has_left = self.taken.0 < self.width && left < N;
            let has_right = self.taken.1 < self.width && right < N;
            if has_left && has_right {
                return Some((self.order[right] as usize, self.order[left] as usize));
            } else if has_left || has_right {
                self.take(has_right);
            } else if self.start + 2 * self.width < N {
                (self.start, self.taken) = (self.start + 2 * self.width, (0, 0));
            } else {
                (self.order, self.width) = (self.merged, 2 * self.width);
                (self.start, self.taken) = (0, (0, 0));
            }
        }
        None
    }

    pub const fn take(&mut self, is_less: bool) {
        let (left, right) = self.taken;
        if self.width == 0 {
            (self.width, self.start) = if is_less { (1, 0) } else { (0, self.start + 1) };
        } else if is_less {
            self.merged[self.start + left + right] = self.order[self.start + self.width + right];
            self.taken.1 += 1;
        } else {
            self.merged[self.start + left + right] = self.order[self.start + left];
            self.taken.0 += 1;
        }
    }
}

/// For each key as written, its rank.
pub const fn ranks_of<const N: usize>(order: &[u16; N]) -> [usize; N] {
    let (mut ranks, mut rank) = ([0; N], 0);
    while rank < N {
        ranks[order[rank] as usize] = rank;
        rank += 1;
    }
    ranks
}

pub const fn is_as_written(order: &[u16]) -> bool {
    let mut rank = 0;
    while rank < order.len() && order[rank] as usize == rank {
        rank += 1;
    }
    rank == order.len()
}

/// Puts what is written beside each key at that key's rank. It need not be `Copy`.
pub const fn by_rank<T, const N: usize>(mut items: [T; N], order: &[u16; N]) -> [T; N] {
    let (mut ranks, mut index) = (ranks_of(order), 0);
    while index < N {
        let rank = ranks[index];
        if rank == index {
            index += 1;
        } else {
            items.swap(index, rank);
            ranks.swap(index, rank);
        }
    }
    items
}

/// A slot for each integer from the least key to the greatest. `SPAN` is 0 if that would be too many.
pub struct Dense<const SPAN: usize> {
    pub ranks: [u16; SPAN],
    pub are_keys: [bool; SPAN],
}

/// The `SPAN` for these keys, which ascend until they wrap around.
pub const fn dense_span(keys: &[u64], most: u64) -> usize {
    match keys[keys.len() - 1].wrapping_sub(keys[0]) {
        distance if distance < most => distance as usize + 1,
        _ => 0,
    }
}

impl<const SPAN: usize> Dense<SPAN> {
    pub const fn new(keys: &[u64]) -> Self {
        let (mut dense, mut rank) = (
            Self {
                ranks: [0; SPAN],
                are_keys: [false; SPAN],
            },
            0,
        );
        while SPAN > 0 && rank < keys.len() {
            let slot = keys[rank].wrapping_sub(keys[0]) as usize;
            (dense.ranks[slot], dense.are_keys[slot]) = (rank as u16, true);
            rank += 1;
        }
        dense
    }

    /// `slot` is the query's distance from the least of `KEYS` keys, and is less than `SPAN`.
    #[inline(always)]
    pub fn find<const KEYS: usize>(&self, slot: usize) -> Position {
        position(SPAN == KEYS || self.are_keys[slot], slot)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<const N: usize>() {
        for stride in 0..40 {
            let keys: [usize; N] = core::array::from_fn(|index| (index * stride + index / 3) % 23);
            let is_less = |left: usize, right: usize| keys[left] < keys[right];
            let mut sorted = keys;
            sorted.sort_unstable();
            assert_eq!(by_rank(keys, &crate::__v1::order!(N, is_less)), sorted);
        }
    }

    #[test]
    fn keys_end_up_sorted() {
        for check in [
            check::<0>,
            check::<1>,
            check::<2>,
            check::<3>,
            check::<7>,
            check::<16>,
            check::<37>,
        ] {
            check();
        }
    }
}
