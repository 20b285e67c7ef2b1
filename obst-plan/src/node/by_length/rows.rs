//! A minimal perfect hash for each length.
//!
//! A hash's top bits pick a bucket, which all lengths share. The bucket's pilot multiplies 32 bits of the hash,
//! and the product picks a row among those of the key's length. No row is free, so values can stand in
//! the same order.

use super::groups;
use crate::cells::cells_bytes;
use crate::hashing::short_word;
use crate::node::slots::{self, Hash};
use crate::sorting;
use crate::table::Table;

/// Fuller buckets take fewer pilots, and far longer to place.
const MOST_KEYS_A_BUCKET: usize = 4;
const SEEDS: u64 = 12;

/// The arithmetic of a lookup.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    /// A hash of 64 bits, of which the pilot takes those below the bucket's.
    Wide,
    /// A hash of 32 bits, at the top of a word, and no wider product.
    Narrow,
}

#[derive(Clone)]
pub struct Rows {
    pub seed: u64,
    /// A power of two of them, and at least two.
    pub pilots: Vec<u32>,
    /// By slot.
    pub ranks: Vec<usize>,
    /// The rows, end to end. Eight more bytes follow wide ones, so that a word can be loaded at any.
    pub text: Vec<u8>,
    /// In ascending order of their length.
    pub groups: Vec<Group>,
}

/// The rows of one length.
#[derive(Clone, Copy, Default)]
pub struct Group {
    pub length: usize,
    pub first_slot: usize,
    pub count: usize,
    /// Where its first row lies in the text of all rows.
    pub start: usize,
}

/// A key, as placing sees it.
struct Ticket {
    rank: usize,
    bits: u32,
    first_slot: usize,
    count: u64,
}

impl Width {
    /// A wide row has at least the one word that stands for a short key.
    pub fn stride(self, length: usize) -> usize {
        match self {
            Self::Wide => length.max(8),
            Self::Narrow => length,
        }
    }
}

impl Rows {
    /// `None` if no seed separates the keys, or a narrow product cannot count those of one length.
    pub fn place(table: &Table, ranks: &[usize], width: Width, hash: Hash<'_>) -> Option<Self> {
        let by_length = groups(table, ranks);
        let (mut groups, mut next) = (Vec::new(), Group::default());
        for &(length, ref ranks) in &by_length {
            (next.length, next.count) = (length, ranks.len());
            if width == Width::Narrow && next.count > 0xffff {
                return None;
            }
            groups.push(next);
            next.first_slot += next.count;
            next.start += next.count * width.stride(length);
        }
        (0..SEEDS).find_map(|attempt| {
            let seed = slots::seed(attempt);
            // Where two seeds have failed, emptier buckets may help.
            let count = bucket_count(ranks.len()) << usize::from(attempt >= 2);
            let mut buckets = Vec::from_iter((0..count).map(|_| Vec::new()));
            for (group, (_, ranks)) in groups.iter().zip(&by_length) {
                for &rank in ranks {
                    let hash = hash(rank, seed);
                    let shift = 32
                        - if width == Width::Wide {
                            count.ilog2()
                        } else {
                            0
                        };
                    buckets[(hash >> (64 - count.ilog2())) as usize].push(Ticket {
                        rank,
                        bits: (hash >> shift) as u32,
                        first_slot: group.first_slot,
                        count: group.count as u64,
                    });
                }
            }
            let (pilots, ranks) = pilots(&buckets, ranks.len(), width)?;
            let (mut text, groups) = (Vec::new(), groups.clone());
            for key in ranks.iter().map(|&rank| table.text(rank)) {
                match width.stride(key.len()) > key.len() {
                    true => text.extend(short_word(key).to_le_bytes()),
                    false => text.extend_from_slice(key),
                }
            }
            text.extend((width == Width::Wide).then_some([0; 8]).iter().flatten());
            Some(Self {
                seed,
                pilots,
                ranks,
                text,
                groups,
            })
        })
    }

    /// A group for each length from the least to the greatest. Those without keys have no rows.
    pub fn every_length(&self) -> Vec<Group> {
        let least = self.groups[0].length;
        let mut all = Vec::new();
        for group in &self.groups {
            all.resize(group.length - least, Group::default());
            all.push(*group);
        }
        all
    }

    /// Those of the pilots and of the text.
    pub fn bytes(&self) -> usize {
        cells_bytes(&self.pilots) + self.text.len()
    }
}

pub fn bucket_count(keys: usize) -> usize {
    keys.div_ceil(MOST_KEYS_A_BUCKET).next_power_of_two().max(2)
}

/// The pilots, and the rank in each slot. The fullest buckets go first, each to the first pilot that fits.
fn pilots(buckets: &[Vec<Ticket>], keys: usize, width: Width) -> Option<(Vec<u32>, Vec<usize>)> {
    const FREE: usize = usize::MAX;
    // The last key of a length finds its one free row in about as many tries as the length has keys.
    let most = 30_000 + 40 * keys as u32;
    let dropped = if width == Width::Wide { 0 } else { 0xffff };
    let order = sorting::ascending(buckets.len(), &|left, right| {
        buckets[right].len().cmp(&buckets[left].len())
    });
    let (mut pilots, mut ranks) = (vec![0; buckets.len()], vec![FREE; keys]);
    let (occupants, mut taken) = (&mut ranks[..], Vec::new());
    for bucket in order {
        let (tickets, mut pilot, mut index) = (&buckets[bucket][..], 1_u32, 0);
        while index < tickets.len() {
            let ticket = &tickets[index];
            let fraction = (ticket.bits as u64 * pilot as u64) as u32 & !dropped;
            let slot = ticket.first_slot + ((fraction as u64 * ticket.count) >> 32) as usize;
            if occupants[slot] == FREE {
                occupants[slot] = ticket.rank;
                taken.push(slot);
                index += 1;
                continue;
            }
            while index > 0 {
                index -= 1;
                occupants[taken.pop()?] = FREE;
            }
            pilot += 1;
            if pilot > most {
                return None;
            }
        }
        taken.clear();
        pilots[bucket] = pilot;
    }
    Some((pilots, ranks))
}
