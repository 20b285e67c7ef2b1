//! Nodes indexed by a hash of the query. Each checks its one candidate in full, so a poor hash can
//! make a plan fail to build, but never a lookup wrong. Their positions name slots, not ranks.

use super::compat::cold_path;
use super::{Hashing, Position, Signature, SlotIndex, position};

/// The slots of a [`Packed`] node. One static keeps them all within reach of one register, and its
/// alignment keeps each key within one cache line.
#[repr(C, align(32))]
pub struct Slots<const WORDS: usize, const SLOTS: usize, const SPILLS: usize> {
    pub words: [[u64; WORDS]; SLOTS],
    /// The [`spill_bit`] of each key that belongs here but is left to the next node, because it is
    /// too long or a heavier key took the slot. Empty in a node that marks none.
    pub spills: [u16; SPILLS],
    /// Zero in a free slot.
    pub lengths: [u8; SLOTS],
}

/// Four more bits of the hash, so that few misses are taken for a spilled key.
#[inline(always)]
pub fn spill_bit(hash: u64, shift: u32) -> u32 {
    (hash >> shift) as u32 % 16
}

/// Strings, held as their signatures. The lookup branches neither on length nor on outcome.
pub struct Packed<I, const REACH: usize, const FOLD: bool> {
    pub hashing: Hashing,
    /// Whether all bytes of all keys pass `is_plain`.
    pub plain: bool,
    pub spill_shift: u32,
    pub seed: u64,
    pub index: I,
}

impl<I: SlotIndex, const REACH: usize, const FOLD: bool> Packed<I, REACH, FOLD> {
    /// The only slot that can hold the query, and a number that is zero if it does. Also tells whether the
    /// query is for the next node, as it hashes like a spilled key.
    #[inline(always)]
    pub fn compare<const WORDS: usize, const SLOTS: usize, const SPILLS: usize>(
        self,
        slots: &Slots<WORDS, SLOTS, SPILLS>,
        query: &[u8],
    ) -> (Position, u64, bool) {
        super::visit();
        if query.is_empty() {
            cold_path();
            return (Ok(0), 1, false);
        }
        let signature = Signature::<REACH, WORDS>::of(query);
        let hash = signature.hash::<FOLD>(self.hashing, self.seed);
        let slot = self.index.slot(hash, SLOTS);
        if slot >= SLOTS {
            cold_path();
            return (Ok(0), 1, false);
        }
        let difference =
            signature.difference::<FOLD>(&slots.words[slot], slots.lengths[slot], self.plain);
        let spills = slots.spills.get(slot).map_or(0, |&spills| spills as u32);
        let spilled = spills >> spill_bit(hash, self.spill_shift) & 1 != 0;
        (Ok(slot), difference, spilled)
    }
}

/// Integers of up to 64 bits.
pub struct Hashed<I, K: 'static> {
    pub seed: u64,
    pub index: I,
    /// By slot. A free slot repeats another slot, whose key cannot lead to it.
    pub keys: &'static [K],
}

impl<I: SlotIndex, K: Copy + Into<u64>> Hashed<I, K> {
    #[inline(always)]
    pub fn find(self, query: u64) -> Position {
        super::visit();
        let slot = self
            .index
            .slot(query.wrapping_mul(self.seed), self.keys.len());
        let key = *self.keys.get(slot).ok_or(0_usize)?;
        position(key.into() == query, slot)
    }
}

/// Keys of a few words each: wide integers, tuples, and what `scan` loads.
pub struct HashedWords<I, const WORDS: usize> {
    pub seed: u64,
    pub index: I,
    /// By slot. A free slot repeats another slot, whose key cannot lead to it.
    pub keys: &'static [[u64; WORDS]],
}

impl<I: SlotIndex, const WORDS: usize> HashedWords<I, WORDS> {
    #[inline(always)]
    pub fn find(self, words: [u64; WORDS]) -> Position {
        super::visit();
        let slot = self
            .index
            .slot(hash_words(&words, self.seed), self.keys.len());
        let key = self.keys.get(slot).ok_or(0_usize)?;
        let difference = (0..WORDS).fold(0, |sum, index| sum | words[index] ^ key[index]);
        position(difference == 0, slot)
    }
}

/// A multiply-shift hash: only its high bits are good.
#[inline(always)]
pub fn hash_words(words: &[u64], seed: u64) -> u64 {
    let (mut sum, mut index) = (0_u64, 0);
    while index < words.len() {
        let factor = seed.rotate_left(29 * index as u32) | 1;
        sum = sum.wrapping_add(words[index].wrapping_mul(factor));
        index += 1;
    }
    sum
}
