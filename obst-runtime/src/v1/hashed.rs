//! Nodes indexed by a hash of the query. Each checks its one candidate in full, so a poor hash can
//! make a plan fail to build, but never a lookup wrong.

use core::hint::{cold_path, select_unpredictable};

use super::{Hashing, Position, Signature, SlotIndex, Text, hash_text, position};

/// Strings, held as their signatures. The lookup has no branch that depends on the query.
pub struct Packed<I, const REACH: usize, const WORDS: usize, const FOLD: bool> {
    pub hashing: Hashing,
    pub seed: u64,
    pub index: I,
    /// Words, length and rank. A free slot has length zero.
    pub slots: &'static [([u64; WORDS], u32, u32)],
}

impl<I: SlotIndex, const REACH: usize, const WORDS: usize, const FOLD: bool>
    Packed<I, REACH, WORDS, FOLD>
{
    /// For a query of more than `REACH` bytes, `Ok` means only that a key has its signature: see
    /// [`unconfirmed`].
    #[inline(always)]
    pub fn find(self, query: &[u8]) -> Position {
        if query.is_empty() {
            cold_path();
            return Err(0);
        }
        let signature = Signature::<REACH, WORDS>::of(query);
        let hash = signature.hash::<FOLD>(self.hashing, self.seed);
        let slot = self.index.slot(hash, self.slots.len());
        let Some((words, length, rank)) = self.slots.get(slot) else {
            return Err(0);
        };
        position(signature.matches::<FOLD>(words, *length), *rank as usize)
    }
}

/// Whether a [`Packed`] node matched a query too long for its signature. The two tests are one
/// branch, because each alone is unpredictable.
#[inline(always)]
pub fn unconfirmed(found: Position, query: &[u8], reach: usize) -> bool {
    select_unpredictable(found.is_ok(), query.len(), 0) > reach
}

/// Strings of any length, held in a pool.
pub struct Pooled<I, const FOLD: bool> {
    pub seed: u64,
    pub index: I,
    /// Start in the pool, length and rank. A free slot has length zero.
    pub slots: &'static [(u32, u32, u32)],
    pub pool: &'static [u8],
}

impl<I: SlotIndex, const FOLD: bool> Pooled<I, FOLD> {
    #[inline(always)]
    pub fn find(self, query: &[u8]) -> Position {
        if query.is_empty() {
            return Err(0);
        }
        let slot = self
            .index
            .slot(hash_text::<FOLD>(query, self.seed), self.slots.len());
        let Some(&(start, length, rank)) = self.slots.get(slot) else {
            return Err(0);
        };
        let Some(key) = self.pool.get(start as usize..(start + length) as usize) else {
            return Err(0);
        };
        let equal = if FOLD {
            equal_folded(query, key)
        } else {
            query == key
        };
        position(equal, rank as usize)
    }
}

#[inline]
fn equal_folded(query: &[u8], key: &[u8]) -> bool {
    query.len() == key.len() && Text::<true>::new(query).compare(Text::new(key)).is_eq()
}

/// Integers of up to 64 bits.
pub struct Hashed<I, K: 'static> {
    pub seed: u64,
    pub index: I,
    /// Key and rank. A free slot repeats another slot, whose key cannot lead to it.
    pub slots: &'static [(K, u32)],
}

impl<I: SlotIndex, K: Copy + Into<u64>> Hashed<I, K> {
    #[inline(always)]
    pub fn find(self, query: u64) -> Position {
        let slot = self
            .index
            .slot(query.wrapping_mul(self.seed), self.slots.len());
        let Some(&(key, rank)) = self.slots.get(slot) else {
            return Err(0);
        };
        position(key.into() == query, rank as usize)
    }
}
