//! Sorts and indexes, in const code, the keys that only the compiler can evaluate.

use super::{Position, position};

/// For each rank, the index of its key as written. A `const fn` cannot call its argument, so this
/// merge sort is a macro around one that compares two indices.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_order {
    ($keys:expr, $is_less:ident) => {{
        let (mut __order, mut __run) = ($crate::__private::as_written::<$keys>(), 1);
        // Keys that ascend already take one comparison each.
        while __run < $keys && !$is_less(__run, __run - 1) {
            __run += 1;
        }
        let mut __width = if __run < $keys { 1 } else { $keys };
        while __width < $keys {
            let (__runs, mut __place) = (__order, 0);
            while __place + __width < $keys {
                let (mut __left, __middle) = (__place, __place + __width);
                let (mut __right, __end) = (
                    __middle,
                    if __middle + __width < $keys {
                        __middle + __width
                    } else {
                        $keys
                    },
                );
                while __left < __middle {
                    if __right < __end
                        && $is_less(__runs[__right] as usize, __runs[__left] as usize)
                    {
                        __order[__place] = __runs[__right];
                        __right += 1;
                    } else {
                        __order[__place] = __runs[__left];
                        __left += 1;
                    }
                    __place += 1;
                }
                // What is left of the second run is in its place.
                __place = __end;
            }
            __width *= 2;
        }
        __order
    }};
}

pub const fn as_written<const N: usize>() -> [u16; N] {
    let (mut order, mut index) = ([0; N], 0);
    while index < N {
        order[index] = index as u16;
        index += 1;
    }
    order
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

/// Puts what is written beside each key at that key's rank. It need not be `Copy`.
#[clippy::msrv = "1.85"]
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

/// Puts what is written beside each key at that key's rank.
#[cfg(test)]
pub const fn by_rank_portably<T: Copy, const N: usize>(items: [T; N], order: &[u16; N]) -> [T; N] {
    let (mut sorted, mut rank) = (items, 0);
    while rank < N {
        sorted[rank] = items[order[rank] as usize];
        rank += 1;
    }
    sorted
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
        position(SPAN == KEYS || self.are_keys.get(slot) == Some(&true), slot)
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
            let order = crate::__private::order!(N, is_less);
            assert_eq!(
                [by_rank(keys, &order), by_rank_portably(keys, &order)],
                [sorted; 2]
            );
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
