//! Nodes indexed by an integer's own bits.
//!
//! A cell holds a rank, doubled, plus one for a hit. Both nodes take the query's offset into their
//! window, and give any offset past its end the answer of their last cell. A node that covers
//! all keys ends in a miss, so it needs no range check.

use crate::__v1::{Cell, Found, Position, nth, position, visit};

/// One cell for each value.
#[inline(always)]
pub fn direct<C: Cell>(cells: &[C], offset: u64) -> Position {
    let cell = nth(cells, offset.min(cells.len() as u64 - 1) as usize).get();
    position(cell & 1 != 0, cell >> 1)
}

/// Pages of `2^SHIFT` values. Ranks count from the page's first, so that pages share their cells.
pub struct Paged<const SHIFT: u32> {
    /// Where the page's cells start, and its first rank.
    pub pages: &'static [(u16, u16)],
    pub cells: &'static [u8],
}

impl<const SHIFT: u32> Paged<SHIFT> {
    #[inline(always)]
    pub fn find(self, offset: u64) -> Position {
        visit();
        let page = (offset >> SHIFT).min(self.pages.len() as u64 - 1);
        let (start, first_rank) = *nth(self.pages, page as usize);
        let within = (offset & ((1 << SHIFT) - 1)) as usize;
        let cell = *self.cells.get(start as usize + within).ok_or(0_usize)?;
        position(cell & 1 != 0, first_rank as usize + (cell >> 1) as usize)
    }
}

impl<V> Found<V> {
    /// What [`direct`] finds. `copies`, if there are any, are the values by cell.
    #[inline(always)]
    pub fn in_cell<C: Cell>(
        cells: &[C],
        offset: u64,
        values: &'static [V],
        copies: Option<&'static [V]>,
    ) -> Self {
        let cell = offset.min(cells.len() as u64 - 1) as u32;
        Self::at(direct(cells, offset), values).or_copy(cell, copies.unwrap_or_default())
    }
}
