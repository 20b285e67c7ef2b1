//! From a hash to the only slot that can hold its key.

use super::{Cell, nth};

pub trait SlotIndex: Copy {
    /// A miss may be given a slot past the last.
    fn slot(self, hash: u64, slots: usize) -> usize;
}

/// The hash's top bits are the slot. The number of slots is a power of two, and at least two.
#[derive(Clone, Copy)]
pub struct Flat;

impl SlotIndex for Flat {
    #[inline(always)]
    fn slot(self, hash: u64, slots: usize) -> usize {
        top_bits(hash, slots)
    }
}

/// The top bits pick a row and the next bits a home slot, from which the row's displacement moves
/// the key up to a free one. One more load than [`Flat`] buys a nearly full table of any size.
#[derive(Clone, Copy)]
pub struct Displaced<'a, C> {
    /// Their number is a power of two, and at least two.
    pub rows: &'a [C],
    pub homes: usize,
}

impl<C: Cell> SlotIndex for Displaced<'_, C> {
    #[inline(always)]
    fn slot(self, hash: u64, _slots: usize) -> usize {
        let (row, home) = row_and_home(hash, self.rows.len(), self.homes);
        home + nth(self.rows, row).get()
    }
}

#[inline(always)]
pub const fn top_bits(hash: u64, count: usize) -> usize {
    (hash >> (64 - count.trailing_zeros())) as usize
}

#[inline(always)]
pub fn row_and_home(hash: u64, rows: usize, homes: usize) -> (usize, usize) {
    let next_bits = (hash >> (32 - rows.trailing_zeros())) as u32;
    (
        top_bits(hash, rows),
        ((next_bits as u64 * homes as u64) >> 32) as usize,
    )
}
