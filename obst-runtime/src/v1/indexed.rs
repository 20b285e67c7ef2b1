//! Nodes indexed by an integer's own bits.
//!
//! A cell holds a rank, doubled, plus one for a hit. Both nodes take the query's offset into their
//! window, and give any offset past its end the answer of their last cell. A node that covers
//! all keys ends in a miss, so it needs no range check.

use super::{Cell, Position, nth, position};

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
        super::visit();
        let page = (offset >> SHIFT).min(self.pages.len() as u64 - 1);
        let (start, first_rank) = *nth(self.pages, page as usize);
        let within = (offset & ((1 << SHIFT) - 1)) as usize;
        let cell = *self.cells.get(start as usize + within).ok_or(0_usize)?;
        position(cell & 1 != 0, first_rank as usize + (cell >> 1) as usize)
    }
}
