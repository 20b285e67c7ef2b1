//! Nodes indexed by a hash of the query. Each checks its one candidate in full, so a poor hash can
//! make a plan fail to build, but never a lookup wrong. Their positions name slots, not ranks.

use super::compat::cold_path;
use super::load::{folded, word_at};
use super::{Cell, Hashing, Position, Signature, SlotIndex, hash_text, position};

/// The slots of a [`Packed`] node. One static keeps them all within reach of one register.
#[repr(C)]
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
    /// Also tells whether the query is for the next node, as it hashes like a spilled key.
    #[inline(always)]
    pub fn find<const WORDS: usize, const SLOTS: usize, const SPILLS: usize>(
        self,
        slots: &Slots<WORDS, SLOTS, SPILLS>,
        query: &[u8],
    ) -> (Position, bool) {
        super::visit();
        if query.is_empty() {
            cold_path();
            return (Err(0), false);
        }
        let signature = Signature::<REACH, WORDS>::of(query);
        let hash = signature.hash::<FOLD>(self.hashing, self.seed);
        let slot = self.index.slot(hash, SLOTS);
        if slot >= SLOTS {
            return (Err(0), false);
        }
        let hit = signature.matches::<FOLD>(&slots.words[slot], slots.lengths[slot], self.plain);
        let spills = slots.spills.get(slot).map_or(0, |&spills| spills as u32);
        let spilled = spills >> spill_bit(hash, self.spill_shift) & 1 != 0;
        (position(hit, slot), spilled)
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
        super::visit();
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

/// `key` is folded already, and `query` is not empty.
#[inline]
pub(super) fn equal_folded(query: &[u8], key: &[u8]) -> bool {
    if query.len() != key.len() {
        return false;
    }
    if query.len() < 8 {
        let (query, key) = (Signature::<8, 1>::of(query), Signature::<8, 1>::of(key));
        return folded::<true>(query.words[0]) == key.words[0];
    }
    let is_same = |start: usize| folded::<true>(word_at(query, start)) == word_at(key, start);
    let last = query.len() - 8;
    is_same(last) && (0..(last + 7) / 8).all(|index| is_same(8 * index))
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
