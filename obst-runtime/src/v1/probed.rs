//! A hash table that const code builds, for keys that no other node can hold.
//!
//! Const code is too slow to search for a perfect hash, so keys that collide take the next free slot.

use super::Position;
use super::load::{half_word_at, word_at};

/// The state before the first field of a key.
pub const PROBED_SEED: u64 = 0x243f_6a88_85a3_08d3;

/// Adds one field to a key's hash. All bits of the result are good.
#[inline(always)]
pub const fn mix_word(state: u64, word: u64) -> u64 {
    let product = (state ^ word) as u128 * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// [`mix_word`] for every byte of a string.
#[inline(always)]
pub const fn mix_text(state: u64, bytes: &[u8]) -> u64 {
    let length = bytes.len();
    let (mut state, mut start) = (mix_word(state, length as u64), 0);
    while start + 8 < length {
        state = mix_word(state, word_at(bytes, start));
        start += 8;
    }
    let last = match length {
        0 => 0,
        1..=3 => {
            bytes[0] as u64 | (bytes[length / 2] as u64) << 8 | (bytes[length - 1] as u64) << 16
        }
        4..=7 => half_word_at(bytes, 0) | half_word_at(bytes, length - 4) << 32,
        _ => word_at(bytes, length - 8),
    };
    mix_word(state, last)
}

/// `SLOTS` is a power of two, and more than the number of keys, which is below 2¹⁶.
pub struct Probed<const SLOTS: usize> {
    /// Sixteen bits of a key's hash, above one more than its rank. Zero in a free slot.
    slots: [u32; SLOTS],
}

impl<const SLOTS: usize> Probed<SLOTS> {
    /// `hashes` are those of the keys, by rank.
    pub const fn new(hashes: &[u64]) -> Self {
        let (mut slots, mut rank) = ([0; SLOTS], 0);
        while rank < hashes.len() {
            let mut slot = hashes[rank] as usize % SLOTS;
            while slots[slot] != 0 {
                slot = (slot + 1) % SLOTS;
            }
            rank += 1;
            slots[slot] = Self::tag(hashes[rank - 1]) | rank as u32;
        }
        Self { slots }
    }

    #[inline(always)]
    const fn tag(hash: u64) -> u32 {
        (hash >> 32) as u32 & 0xffff_0000
    }

    /// `is_query` tells whether the key of a rank equals the query.
    #[inline(always)]
    pub fn find(&self, hash: u64, is_query: impl Fn(usize) -> bool) -> Position {
        let mut slot = hash as usize;
        loop {
            let entry = self.slots[slot % SLOTS];
            let rank = (entry ^ Self::tag(hash)).wrapping_sub(1) as usize;
            if entry == 0 {
                return Err(0);
            } else if rank < 0xffff && is_query(rank) {
                return Ok(rank);
            }
            slot = slot.wrapping_add(1);
        }
    }
}
