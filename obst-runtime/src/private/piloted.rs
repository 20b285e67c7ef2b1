//! A perfect hash that const code builds, for keys that no other node can hold.

use super::compat::select_unpredictable;
use super::load::{half_word_at, word_at, words};
use super::{Signature, top_bits};

/// The state before the first field of a key.
pub const HASH_SEED: u64 = 0x243f_6a88_85a3_08d3;

const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// Adds one field to a key's hash. All bits of the result are good.
#[inline(always)]
pub const fn mix_word(state: u64, word: u64) -> u64 {
    folded_product(state ^ word, GOLDEN_RATIO)
}

#[inline(always)]
const fn folded_product(left: u64, right: u64) -> u64 {
    let product = left as u128 * right as u128;
    (product >> 64) as u64 ^ product as u64
}

/// A string's length and two words, which hold all of up to 16 bytes, or else the first and the last eight.
#[derive(Clone, Copy)]
pub struct Ends {
    words: [u64; 2],
    length: u64,
}

impl Ends {
    const EMPTY: Self = Self {
        words: [0; 2],
        length: 0,
    };

    /// It does not branch on the length.
    #[inline(always)]
    pub fn of(bytes: &[u8]) -> Self {
        if bytes.is_empty() {
            return Self::EMPTY;
        }
        let [short] = Signature::<8, 1>::of(bytes).words;
        let (first, last) = words(bytes);
        // A selection between two loads would become a branch.
        let short = select_unpredictable(bytes.len() < 8, short, 0);
        Self {
            words: [first | short, last],
            length: bytes.len() as u64,
        }
    }

    pub const fn of_const(bytes: &[u8]) -> Self {
        let length = bytes.len();
        let words = match length {
            0 => [0; 2],
            1..=3 => [
                bytes[0] as u64
                    | (bytes[length / 2] as u64) << 8
                    | (bytes[length - 1] as u64) << 16,
                0,
            ],
            4..=7 => [
                half_word_at(bytes, 0) | half_word_at(bytes, length - 4) << 32,
                0,
            ],
            _ => [word_at(bytes, 0), word_at(bytes, length - 8)],
        };
        Self {
            words,
            length: length as u64,
        }
    }

    /// Whether the ends of some key are not all of it.
    pub const fn are_partial(keys: &[&[u8]]) -> bool {
        let mut rank = 0;
        while rank < keys.len() && keys[rank].len() <= 16 {
            rank += 1;
        }
        rank < keys.len()
    }

    pub const fn of_all<const KEYS: usize>(keys: &[&[u8]; KEYS]) -> [Self; KEYS] {
        let mut all = [Self::EMPTY; KEYS];
        let mut rank = 0;
        while rank < KEYS {
            all[rank] = Self::of_const(keys[rank]);
            rank += 1;
        }
        all
    }

    /// [`mix_word`] for the string that has these ends. With `PARTIAL`, its other bytes count too.
    #[inline(always)]
    pub const fn mix<const PARTIAL: bool>(self, mut state: u64, bytes: &[u8]) -> u64 {
        let mut start = 8;
        while PARTIAL && start + 8 < bytes.len() {
            state = mix_word(state, word_at(bytes, start));
            start += 8;
        }
        let factor =
            self.words[1] ^ self.length.wrapping_mul(GOLDEN_RATIO) ^ HASH_SEED.swap_bytes();
        folded_product(state ^ self.words[0], factor)
    }

    /// Whether `query`, which has these ends, is `key`, which has those.
    #[inline(always)]
    pub fn is<const PARTIAL: bool>(
        self,
        query: &[u8],
        those: &Self,
        key: impl Fn() -> &'static [u8],
    ) -> bool {
        let difference = self.words[0] ^ those.words[0]
            | self.words[1] ^ those.words[1]
            | self.length ^ those.length;
        if PARTIAL && query.len() > 16 && difference == 0 {
            query == key()
        } else {
            difference == 0
        }
    }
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
