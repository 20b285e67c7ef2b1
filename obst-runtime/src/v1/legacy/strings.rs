//! The packed node's answer as a position, and the pooled node that hashes every byte.

use crate::__v1::equality::equal_folded;
use crate::__v1::{Cell, Packed, Position, SlotIndex, Slots, hash_text, position, visit};

impl<I: SlotIndex, const REACH: usize, const FOLD: bool> Packed<I, REACH, FOLD> {
    #[inline(always)]
    pub fn find<const WORDS: usize, const SLOTS: usize, const SPILLS: usize>(
        self,
        slots: &Slots<WORDS, SLOTS, SPILLS>,
        query: &[u8],
    ) -> (Position, bool) {
        let (Ok(slot) | Err(slot), difference, spilled) = self.compare(slots, query);
        (position(difference == 0, slot), spilled)
    }
}

/// Strings of any length, end to end in the order of their slots.
pub struct Pooled<I, C: 'static, const FOLD: bool> {
    pub seed: u64,
    pub index: I,
    /// Where each slot's key starts, then where the last one ends. A free slot's is empty.
    pub offsets: &'static [C],
    pub pool: &'static [u8],
}

impl<I: SlotIndex, C: Cell, const FOLD: bool> Pooled<I, C, FOLD> {
    #[inline(always)]
    pub fn find(self, query: &[u8]) -> Position {
        visit();
        if query.is_empty() {
            return Err(0);
        }
        let slot = self
            .index
            .slot(hash_text::<FOLD>(query, self.seed), self.offsets.len() - 1);
        let key = match self.offsets.get(slot..) {
            Some(&[start, end, ..]) => self.pool.get(start.get()..end.get()).ok_or(0_usize)?,
            _ => return Err(0),
        };
        position(
            if FOLD {
                equal_folded(query, key)
            } else {
                query == key
            },
            slot,
        )
    }
}
