//! A perfect hash that const code builds, for keys that no other node can hold.

use super::load::{half_word_at, word_at};
use super::top_bits;

/// The state before the first field of a key.
pub const HASH_SEED: u64 = 0x243f_6a88_85a3_08d3;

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

/// The low bits of a hash pick a row, whose *pilot* is a factor that gives each of the row's keys a slot of
/// its own. Both sizes are powers of two, and there are fewer than 2¹⁶ keys.
pub struct Piloted<const ROWS: usize, const SLOTS: usize> {
    pilots: [u16; ROWS],
    /// Any rank in a free slot.
    ranks: [u16; SLOTS],
}

impl<const ROWS: usize, const SLOTS: usize> Piloted<ROWS, SLOTS> {
    /// `hashes` are those of the keys, by rank.
    pub const fn new<const KEYS: usize>(hashes: &[u64; KEYS]) -> Self {
        // Each row's keys are a list, which ends at `KEYS`.
        let mut firsts = [KEYS; ROWS];
        let mut nexts = [KEYS; KEYS];
        let mut rank = 0;
        while rank < KEYS {
            let row = hashes[rank] as usize % ROWS;
            nexts[rank] = firsts[row];
            firsts[row] = rank;
            rank += 1;
        }

        let mut pilots = [1; ROWS];
        let mut ranks = [0; SLOTS];
        let mut are_taken = [false; SLOTS];
        let mut row = 0;
        while row < ROWS {
            let mut rank = firsts[row];
            while rank < KEYS && !are_taken[Self::slot(hashes[rank], pilots[row])] {
                let slot = Self::slot(hashes[rank], pilots[row]);
                are_taken[slot] = true;
                ranks[slot] = rank as u16;
                rank = nexts[rank];
            }
            if rank == KEYS {
                row += 1;
                continue;
            }
            let mut placed = firsts[row];
            while placed != rank {
                are_taken[Self::slot(hashes[placed], pilots[row])] = false;
                placed = nexts[placed];
            }
            assert!(
                hashes[rank] != hashes[ranks[Self::slot(hashes[rank], pilots[row])] as usize]
                    && pilots[row] < u16::MAX,
                "two keys are equal, or no hash tells them apart: remove one, or add `optimize = size`"
            );
            pilots[row] += 2;
        }
        Self { pilots, ranks }
    }

    #[inline(always)]
    const fn slot(hash: u64, pilot: u16) -> usize {
        top_bits(hash.wrapping_mul(pilot as u64), SLOTS)
    }

    /// The rank of the only key that can have this hash.
    #[inline(always)]
    pub fn rank(&self, hash: u64) -> usize {
        super::visit();
        self.ranks[Self::slot(hash, self.pilots[hash as usize % ROWS])].into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<const KEYS: usize, const ROWS: usize, const SLOTS: usize>() {
        for stride in 1..50 {
            let hashes: [u64; KEYS] =
                core::array::from_fn(|key| mix_word(HASH_SEED, key as u64 * stride));
            let table = Piloted::<ROWS, SLOTS>::new(&hashes);
            assert!(hashes.iter().map(|&hash| table.rank(hash)).eq(0..KEYS));
        }
    }

    #[test]
    fn each_key_gets_a_slot_of_its_own_at_the_highest_loads() {
        check::<42, 1, 256>();
        check::<64, 1, 512>();
        check::<4096, 4096, 8192>();
    }
}
