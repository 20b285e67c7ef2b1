//! Gives each key a slot of its own. Seeds come in a fixed order, so every build agrees.

use obst_runtime::__v1::{row_and_home, top_bits};

use super::cell_bytes;

/// Above this many keys, a flat table would be mostly air, or take too long to find.
pub const FLAT_KEYS: usize = 60;

const FLAT_SEEDS: u64 = 30_000;
const DISPLACED_SEEDS: u64 = 48;

pub struct Placement {
    pub seed: u64,
    /// By row. Empty if the table is flat.
    pub displacements: Vec<u32>,
}

/// A placement, and the key in each of its slots.
pub type Placed = (Placement, Vec<Option<usize>>);

impl Placement {
    pub fn bytes(&self) -> usize {
        let greatest = self.displacements.iter().copied().max().unwrap_or(0);
        self.displacements.len() * cell_bytes(greatest as usize)
    }
}

/// The number of slots for this many keys.
pub fn slot_count(keys: usize) -> usize {
    if keys > FLAT_KEYS {
        return keys + keys / 8;
    }
    // A seed separates k keys in s slots with a probability of about exp(-k² / 2s).
    (keys * keys / 15)
        .max(keys + keys / 2)
        .max(2)
        .next_power_of_two()
}

/// Places keys `0..keys` by `hash(key, seed)`.
pub fn place(keys: usize, hash: &dyn Fn(usize, u64) -> u64) -> Option<Placed> {
    let flat = if keys <= FLAT_KEYS {
        place_flat(keys, hash)
    } else {
        None
    };
    flat.or_else(|| place_tightly(keys, hash))
}

/// Like [`place`], but saves slots and not a load.
pub fn place_tightly(keys: usize, hash: &dyn Fn(usize, u64) -> u64) -> Option<Placed> {
    (0..DISPLACED_SEEDS).find_map(|attempt| place_displaced(keys, seed(attempt), hash))
}

/// SplitMix64's output for this counter, made odd.
fn seed(attempt: u64) -> u64 {
    let mut state = (attempt + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    state = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    state = (state ^ state >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (state ^ state >> 31) | 1
}

fn place_flat(keys: usize, hash: &dyn Fn(usize, u64) -> u64) -> Option<Placed> {
    let slots = slot_count(keys);
    let mut taken_in_attempt = vec![u64::MAX; slots];
    let seed = (0..FLAT_SEEDS)
        .map(|attempt| (attempt, seed(attempt)))
        .find_map(|(attempt, seed)| {
            let mut key = 0;
            while key < keys {
                let slot = top_bits(hash(key, seed), slots);
                if taken_in_attempt[slot] == attempt {
                    return None;
                }
                taken_in_attempt[slot] = attempt;
                key += 1;
            }
            Some(seed)
        })?;
    let mut occupants = vec![None; slots];
    for key in 0..keys {
        occupants[top_bits(hash(key, seed), slots)] = Some(key);
    }
    Some((
        Placement {
            seed,
            displacements: Vec::new(),
        },
        occupants,
    ))
}

/// Row displacement: the fullest rows go first, each to the first shift at which it fits.
fn place_displaced(keys: usize, seed: u64, hash: &dyn Fn(usize, u64) -> u64) -> Option<Placed> {
    const END: usize = usize::MAX;
    /// A fuller row is a sign of a seed that does not suit the keys.
    const FULLEST_ROW: usize = 24;

    let (rows, slots) = ((keys / 2).max(2).next_power_of_two(), keys + keys / 8 + 1);
    // Each row is a linked list of keys.
    let (mut first, mut next, mut homes) = (vec![END; rows], vec![END; keys], vec![0; keys]);
    let mut sizes = vec![0; rows];
    for key in 0..keys {
        let (row, home) = row_and_home(hash(key, seed), rows, slots);
        let mut other = first[row];
        while other != END && homes[other] != home {
            other = next[other];
        }
        if other != END || sizes[row] == FULLEST_ROW {
            return None;
        }
        (homes[key], next[key], first[row]) = (home, first[row], key);
        sizes[row] += 1;
    }
    let mut rows_by_size = vec![Vec::new(); FULLEST_ROW + 1];
    for row in 0..rows {
        rows_by_size[sizes[row]].push(row);
    }

    let mut occupants = vec![None; slots];
    let mut displacements = vec![0; rows];
    for &row in rows_by_size[1..].iter().rev().flatten() {
        let (mut shift, mut key) = (0, first[row]);
        while key != END {
            if occupants[(homes[key] + shift) % slots].is_none() {
                key = next[key];
            } else if shift + 1 < slots {
                (shift, key) = (shift + 1, first[row]);
            } else {
                return None;
            }
        }
        key = first[row];
        while key != END {
            occupants[(homes[key] + shift) % slots] = Some(key);
            key = next[key];
        }
        displacements[row] = shift as u32;
    }
    Some((
        Placement {
            seed,
            displacements,
        },
        occupants,
    ))
}
