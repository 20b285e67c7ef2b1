//! Gives keys slots of their own. Seeds come in a fixed order, so every build agrees.

use crate::cells::{cell_bytes, cells_bytes};
use crate::cost::{self, Cost, FLAT_KEYS};
use crate::shape::Slots;
use crate::sorting;

const FLAT_SEEDS: u64 = 30_000;
const DISPLACED_SEEDS: u64 = 48;
/// The hashes that go into choosing a seed for contested slots.
const CONTEST_HASHES: usize = 100_000;

/// A key's hash, by its rank and a seed.
pub type Hash<'a> = &'a dyn Fn(usize, u64) -> u64;

pub struct Placed {
    pub seed: u64,
    /// By row. Empty if the table is flat.
    pub displacements: Vec<u32>,
    /// The slots that a hash can name before it is displaced.
    pub homes: usize,
    /// By slot.
    pub ranks: Vec<Option<usize>>,
}

impl Placed {
    pub fn slot(&self, hash: u64) -> usize {
        if self.displacements.is_empty() {
            return top_bits(hash, self.ranks.len());
        }
        let (row, home) = row_and_home(hash, self.displacements.len(), self.homes);
        home + self.displacements[row] as usize
    }

    pub fn shape(&self) -> Slots {
        let of_count = match self.homes {
            _ if self.displacements.is_empty() => Slots::Flat,
            1 => Slots::Numbered,
            _ => Slots::Displaced,
        };
        of_count(self.ranks.len())
    }

    pub fn bytes(&self) -> usize {
        let greatest = self.ranks.iter().flatten().copied().max().unwrap_or(0);
        cells_bytes(&self.displacements) + self.ranks.len() * cell_bytes(greatest)
    }

    /// Each slot goes to the first key that asks for it.
    fn flat(ranks: &[usize], slots: usize, seed: u64, hash: Hash<'_>) -> Self {
        let mut winners = vec![None; slots];
        for &rank in ranks {
            winners[top_bits(hash(rank, seed), slots)].get_or_insert(rank);
        }
        Self {
            seed,
            displacements: Vec::new(),
            homes: slots,
            ranks: winners,
        }
    }
}

/// One of `count`, which is a power of two, and at least two.
fn top_bits(hash: u64, count: usize) -> usize {
    (hash >> (64 - count.trailing_zeros())) as usize
}

/// The top bits pick a row and the next bits a home slot, from which the row's displacement moves the key up
/// to a free one. One more load than a flat table takes buys a nearly full one of any size.
fn row_and_home(hash: u64, rows: usize, homes: usize) -> (usize, usize) {
    let next_bits = (hash >> (32 - rows.trailing_zeros())) as u32;
    (
        top_bits(hash, rows),
        ((next_bits as u64 * homes as u64) >> 32) as usize,
    )
}

/// The number of slots that [`place`] takes for this many keys.
pub fn slot_count(keys: usize) -> usize {
    if keys > FLAT_KEYS {
        tight_slot_count(keys)
    } else {
        flat_slot_count(keys)
    }
}

/// A seed separates k keys in s slots with a probability of about exp(-k² / 2s).
fn flat_slot_count(keys: usize) -> usize {
    (keys * keys / 15)
        .max(keys + keys / 2)
        .max(2)
        .next_power_of_two()
}

/// What [`place`] is likely to give.
pub fn expected_shape(keys: usize) -> Slots {
    let of_count = if keys > FLAT_KEYS {
        Slots::Displaced
    } else {
        Slots::Flat
    };
    of_count(slot_count(keys))
}

/// What finding the slot then adds to a lookup.
pub fn price(keys: usize) -> Cost {
    if keys > FLAT_KEYS {
        cost::DISPLACEMENT
    } else {
        Cost::ZERO
    }
}

pub fn tight_slot_count(keys: usize) -> usize {
    keys + keys / 8 + 1
}

/// A slot for each key, or `None` if no seed separates them.
pub fn place(ranks: &[usize], hash: Hash<'_>) -> Option<Placed> {
    let flat = if ranks.len() <= FLAT_KEYS {
        place_flat(ranks, hash)
    } else {
        None
    };
    flat.or_else(|| place_tightly(ranks, hash))
}

/// Like [`place`], but saves slots and not a load.
pub fn place_tightly(ranks: &[usize], hash: Hash<'_>) -> Option<Placed> {
    (0..DISPLACED_SEEDS).find_map(|attempt| place_displaced(ranks, seed(attempt), hash))
}

/// Like [`place`], for too many keys to leave a flat table's slots free. Those become rows of a byte each, whose
/// displacement from the one home is the number of their key.
pub fn place_numbered(ranks: &[usize], hash: Hash<'_>) -> Option<Placed> {
    let Some(flat) = place_flat(ranks, hash) else {
        return place_tightly(ranks, hash);
    };
    let mut taken = Vec::new();
    let number = |&rank: &Option<usize>| {
        taken.extend(rank.map(Some));
        rank.map_or(0, |_| taken.len() as u32 - 1)
    };
    Some(Placed {
        displacements: flat.ranks.iter().map(number).collect(),
        homes: 1,
        ranks: taken,
        seed: flat.seed,
    })
}

/// A flat table in which the least share of lookups is for keys without a slot. `ranks` has the
/// heaviest first.
pub fn place_heaviest(ranks: &[usize], shares: &[f64], slots: usize, hash: Hash<'_>) -> Placed {
    let mut taken_in_attempt = vec![u64::MAX; slots];
    let (mut best_seed, mut least_lost) = (seed(0), f64::INFINITY);
    let (mut attempt, mut hashes) = (0, 0);
    while hashes < CONTEST_HASHES && least_lost > 0.0 {
        let (seed, mut lost, mut index) = (seed(attempt), 0.0, 0);
        while index < ranks.len() && lost < least_lost {
            let slot = top_bits(hash(ranks[index], seed), slots);
            if taken_in_attempt[slot] == attempt {
                lost += shares[ranks[index]];
            }
            taken_in_attempt[slot] = attempt;
            index += 1;
        }
        if lost < least_lost {
            (best_seed, least_lost) = (seed, lost);
        }
        (attempt, hashes) = (attempt + 1, hashes + index);
    }
    Placed::flat(ranks, slots, best_seed, hash)
}

/// How many keys [`place_heaviest`] is likely to place, and their share of lookups.
pub fn expected_winners(ranks: &[usize], shares: &[f64], slots: usize) -> (usize, f64) {
    // The choice of seed spares about this many of the heaviest.
    let spared = 2 * slots.isqrt();
    let (mut taken, mut share) = (0.0, 0.0);
    for (index, &rank) in ranks.iter().enumerate() {
        let wins = if index < spared {
            1.0
        } else {
            1.0 - taken / slots as f64
        };
        (taken, share) = (taken + wins, share + wins * shares[rank]);
    }
    (taken as usize, share)
}

pub fn all_differ(hashes: impl Iterator<Item = u64>) -> bool {
    let hashes = Vec::from_iter(hashes);
    let order = sorting::ascending(hashes.len(), &|left, right| {
        hashes[left].cmp(&hashes[right])
    });
    order
        .windows(2)
        .all(|pair| hashes[pair[0]] != hashes[pair[1]])
}

/// SplitMix64's output for this counter, made odd.
pub fn seed(attempt: u64) -> u64 {
    let mut state = (attempt + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    state = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    state = (state ^ state >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (state ^ state >> 31) | 1
}

fn place_flat(ranks: &[usize], hash: Hash<'_>) -> Option<Placed> {
    let slots = flat_slot_count(ranks.len());
    let mut taken_in_attempt = vec![u64::MAX; slots];
    let attempt = (0..FLAT_SEEDS).find(|&attempt| {
        let (seed, mut index) = (seed(attempt), 0);
        while index < ranks.len() {
            let slot = top_bits(hash(ranks[index], seed), slots);
            if taken_in_attempt[slot] == attempt {
                return false;
            }
            taken_in_attempt[slot] = attempt;
            index += 1;
        }
        true
    })?;
    Some(Placed::flat(ranks, slots, seed(attempt), hash))
}

/// Row displacement: the fullest rows go first, each to the first shift at which it fits.
fn place_displaced(ranks: &[usize], seed: u64, hash: Hash<'_>) -> Option<Placed> {
    const END: usize = usize::MAX;
    /// A fuller row is a sign of a seed that does not suit the keys.
    const FULLEST_ROW: usize = 24;

    let keys = ranks.len();
    let rows = (keys / 2).max(2).next_power_of_two();
    let slots = tight_slot_count(keys);
    // Each row is a linked list of keys.
    let (mut first, mut next, mut homes) = (vec![END; rows], vec![END; keys], vec![0; keys]);
    let mut sizes = vec![0; rows];
    for key in 0..keys {
        let (row, home) = row_and_home(hash(ranks[key], seed), rows, slots);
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

    let mut occupants = vec![None; slots + keys];
    let mut displacements = vec![0; rows];
    for &row in rows_by_size[1..].iter().rev().flatten() {
        let (mut shift, mut key) = (0, first[row]);
        while key != END {
            if occupants[homes[key] + shift].is_none() {
                key = next[key];
            } else if shift + 1 < keys {
                (shift, key) = (shift + 1, first[row]);
            } else {
                return None;
            }
        }
        key = first[row];
        while key != END {
            occupants[homes[key] + shift] = Some(ranks[key]);
            key = next[key];
        }
        displacements[row] = shift as u32;
    }
    let used = occupants
        .iter()
        .rposition(Option::is_some)
        .map_or(0, |last| last + 1);
    occupants.truncate(used.max(slots));
    Some(Placed {
        seed,
        displacements,
        homes: slots,
        ranks: occupants,
    })
}
