//! Hashed strings, held as a few words each.

use std::rc::Rc;

use super::Node;
use super::slots::{self, Placed};
use crate::cost::{self, Cost};
use crate::hashing::{self, Hashing};
use crate::shape::{Holds, Shape, Slots};
use crate::table::Table;
use crate::traffic::{Flow, Traffic, Visits};

/// The key lengths that one, one, two and four words hold.
const REACHES: [usize; 4] = [3, 8, 16, 32];

/// The words of a signature that are worth adding up, as bits: the ends, and then more of the middle.
const SUMS: [u8; 4] = [0b0011, 0b0111, 0b1011, 0b1111];

/// Well mixed bits of the hash, below those that pick a flat slot.
const SPILL_SHIFTS: [u32; 4] = [44, 40, 36, 32];
const MARKS_A_SLOT: usize = u16::BITS as usize;

#[derive(Clone)]
pub struct Outline {
    reach: usize,
    /// Whether three bytes and the length tell its keys apart.
    is_sampled: bool,
    /// The keys that it should hold, the heaviest first. None is longer than `reach`.
    ranks: Rc<[usize]>,
    slots: usize,
    pub holds: Holds,
    /// How many keys are likely to get a slot.
    pub held: usize,
    /// Their share of all lookups.
    share: f64,
}

pub struct Packed {
    pub reach: usize,
    pub hashing: Hashing,
    pub holds: Holds,
    pub placed: Placed,
    /// [`words`] for each slot. A free one has a word that is not zero and no length, which no query has.
    pub words: Vec<u64>,
    pub lengths: Vec<u8>,
    /// For each slot, marks for the keys that hash to it but are left to the next step. Empty if it
    /// holds all keys, or passes on all misses.
    pub spills: Vec<u16>,
    pub spill_shift: u32,
    /// The share of misses that it passes on.
    passed_misses: f64,
}

/// The words in a slot.
pub fn words(reach: usize) -> usize {
    reach.div_ceil(8)
}

impl Outline {
    /// Those worth pricing. `wanted` has the heaviest keys first.
    pub fn all(traffic: &Traffic<'_>, wanted: &[usize], flow: Flow) -> Vec<Self> {
        let (mut outlines, mut shorter) = (Vec::new(), 0);
        for reach in REACHES {
            let whole = Self::whole(traffic, reach, wanted);
            let within = Rc::clone(&whole.ranks);
            if within.len() == std::mem::replace(&mut shorter, within.len()) {
                continue;
            }
            let with = |holds: Holds| Self {
                holds,
                ..whole.clone()
            };
            if whole.holds == Holds::All {
                outlines.push(with(Holds::All));
            } else if reach < 32 || flow.hits - whole.share <= cost::BEYOND_THE_WIDEST {
                outlines.extend([Holds::Within, Holds::Short].map(with));
            }
            if !traffic.is_skewed {
                continue;
            }
            let room =
                (cost::CONTESTED_BYTES_A_KEY * wanted.len()).saturating_sub(cost::ROWS_CODE_BYTES);
            let slots = 1
                << (room / (8 * words(reach) + cost::SLOT_BYTES + 2))
                    .max(2)
                    .ilog2();
            if within.len() > cost::FLAT_KEYS && slots <= cost::CONTESTED_SLOTS {
                let (held, share) = slots::expected_winners(&within, &traffic.keys, slots);
                outlines.push(Self {
                    holds: Holds::Winners,
                    slots,
                    held,
                    share,
                    ..whole
                });
            }
            let is_useful = |&count: &usize| count < within.len() && flow.misses < flow.hits;
            for count in cost::HOT_KEYS.into_iter().filter(is_useful) {
                outlines.push(Self::new(
                    traffic,
                    reach,
                    within[..count].into(),
                    Holds::Heaviest(count),
                ));
            }
        }
        outlines
    }

    /// With a slot for every key within reach.
    fn whole(traffic: &Traffic<'_>, reach: usize, wanted: &[usize]) -> Self {
        let ranks = within(traffic.table, reach, wanted);
        let holds = if ranks.len() == wanted.len() {
            Holds::All
        } else {
            Holds::Short
        };
        Self::new(traffic, reach, ranks, holds)
    }

    fn new(traffic: &Traffic<'_>, reach: usize, ranks: Rc<[usize]>, holds: Holds) -> Self {
        Self {
            reach,
            is_sampled: is_sampled(traffic.table, &ranks),
            slots: slots::slot_count(ranks.len()),
            holds,
            held: ranks.len(),
            share: traffic.share(&ranks),
            ranks,
        }
    }

    /// Whether a byte for each hash leads to its slot. Marks would all fall on the slot of the free hashes.
    fn is_numbered(&self) -> bool {
        matches!(self.holds, Holds::All | Holds::Within)
            && self.reach >= 16
            && (cost::FLAT_KEYS + 1..=cost::NUMBERED_KEYS).contains(&self.held)
    }
}

impl super::Outline for Outline {
    fn shape(&self) -> Shape {
        let (reach, holds) = (self.reach, self.holds);
        let slots = match holds {
            Holds::Winners => Slots::Flat(self.slots),
            _ if self.is_numbered() => Slots::Numbered(self.held),
            _ => slots::expected_shape(self.held),
        };
        Shape::Packed {
            reach,
            holds,
            slots,
        }
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let Flow {
            hits, misses, keys, ..
        } = *flow;
        let fold = traffic.table.kind.ignores_case();
        let mut lookup = cost::packed(self.reach, !self.is_sampled, fold);
        if self.is_numbered() {
            lookup = lookup + cost::NUMBERING;
        } else if self.holds != Holds::Winners {
            lookup = lookup + slots::price(self.held);
        }
        flow.keys -= self.held;
        let unforeseen = cost::doubt(traffic.misses) * flow.keys as f64 / keys as f64;
        flow.hits = (hits - self.share).max(0.0) + unforeseen;
        match self.holds {
            Holds::All => *flow = Flow::NONE,
            Holds::Within => {
                lookup = lookup + cost::LENGTH_TEST;
                flow.misses *= longer_misses(traffic.table, self.reach, flow.keys);
            }
            Holds::Short | Holds::Winners => {
                lookup = lookup + cost::SPILL_TEST;
                flow.misses *= (flow.keys as f64 / (MARKS_A_SLOT * self.slots) as f64).min(1.0);
            }
            Holds::Heaviest(_) => {}
        }
        // A node that passes on all misses has no outcome of its own to predict.
        let own = match self.holds {
            Holds::Heaviest(_) => {
                lookup.answering(self.share, 0.0, traffic.goal)
                    + lookup * (hits + misses - self.share)
            }
            _ => lookup.answering(hits, misses, traffic.goal),
        };
        own + cost::branch(&[flow.total(), hits + misses - flow.total()])
            + cost::memory(self.slots * (8 * words(self.reach) + cost::SLOT_BYTES))
    }

    fn build(&self, traffic: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<(Node, usize)> {
        let node = build(self, traffic, wanted)?;
        let bytes =
            node.placed.bytes() + 8 * node.words.len() + 2 * node.spills.len() + node.lengths.len();
        Some((Node::Packed(node), bytes))
    }
}

impl Packed {
    pub fn put_before(&self, traffic: &Traffic<'_>, visits: &mut Visits) {
        visits.turn_away(1.0 - self.passed_misses, &traffic.table.weights);
        visits.add_step(1);
        self.placed
            .ranks
            .iter()
            .flatten()
            .for_each(|&rank| visits.find(rank, 1));
    }
}

fn within(table: &Table, reach: usize, ranks: &[usize]) -> Rc<[usize]> {
    let is_within = |&rank: &usize| table.text(rank).len() <= reach;
    ranks.iter().copied().filter(is_within).collect()
}

/// The share of misses that are longer than `reach`. Those of unknown length are taken to be as long as the
/// keys, of which so many are `longer`.
fn longer_misses(table: &Table, reach: usize, longer: usize) -> f64 {
    let (mut known, mut share) = (0.0, 0.0);
    for &(shape, own) in &table.misses.shapes {
        known += own;
        share += if shape.length > reach { own } else { 0.0 };
    }
    let assumed = cost::longer_misses(reach).max(longer as f64 / table.len() as f64);
    share + (1.0_f64 - known).max(0.0) * assumed
}

fn is_sampled(table: &Table, ranks: &[usize]) -> bool {
    let sample = |&rank: &usize| {
        let text = table.text(rank);
        Hashing::Sample.hash(
            &[hashing::sample(text)],
            text.len(),
            table.kind.ignores_case(),
            1,
        )
    };
    ranks.len() <= cost::SAMPLED_KEYS && slots::all_differ(ranks.iter().map(sample))
}

fn build(outline: &Outline, traffic: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<Packed> {
    let (table, reach) = (traffic.table, outline.reach);
    let count = words(reach);
    // The sample, and then the signature.
    let mut signatures = vec![(0, [0; 4]); table.len()];
    for &rank in &*wanted {
        let text = table.text(rank);
        signatures[rank] = (hashing::sample(text), hashing::signature(text, reach));
    }
    let fold = table.kind.ignores_case();
    let hash_by = |hashing: Hashing, rank: usize, seed: u64| {
        let (sample, words) = &signatures[rank];
        let words = if hashing == Hashing::Sample {
            std::slice::from_ref(sample)
        } else {
            &words[..count]
        };
        hashing.hash(words, table.text(rank).len(), fold, seed)
    };
    let sums = SUMS
        .into_iter()
        .filter(|chosen| chosen.count_ones() as usize <= count.max(2));
    let separates = |&hashing: &Hashing| {
        slots::all_differ(outline.ranks.iter().map(|&rank| hash_by(hashing, rank, 1)))
    };
    let hashing = if outline.is_sampled {
        Hashing::Sample
    } else {
        sums.map(Hashing::Sum)
            .find(separates)
            .unwrap_or(Hashing::Mix(0b1111))
    };
    let hash = |rank: usize, seed: u64| hash_by(hashing, rank, seed);
    let mut placed = match outline.holds {
        Holds::Winners => {
            slots::place_heaviest(&outline.ranks, &traffic.keys, outline.slots, &hash)
        }
        _ if outline.is_numbered() => slots::place_numbered(&outline.ranks, &hash)?,
        _ => slots::place(&outline.ranks, &hash)?,
    };
    let unplaced = |placed: &Placed| -> Vec<usize> {
        let mut is_held = vec![false; table.len()];
        placed
            .ranks
            .iter()
            .flatten()
            .for_each(|&rank| is_held[rank] = true);
        wanted
            .iter()
            .copied()
            .filter(|&rank| !is_held[rank])
            .collect()
    };
    let mut left = unplaced(&placed);
    let holds = if left.is_empty() {
        Holds::All
    } else {
        outline.holds
    };
    let (mut spills, mut spill_shift) = (Vec::new(), 0);
    if matches!(holds, Holds::Short | Holds::Winners) {
        (spills, spill_shift) = mark_spills(&mut placed, &left, traffic, &hash);
        left = unplaced(&placed);
    }

    let slots = placed.ranks.len();
    let mut words = Vec::with_capacity(slots * count);
    let mut lengths = Vec::with_capacity(slots);
    for rank in &placed.ranks {
        words.extend_from_slice(&rank.map_or([1, 0, 0, 0], |rank| signatures[rank].1)[..count]);
        lengths.push(rank.map_or(0, |rank| table.text(rank).len() as u8));
    }
    let marked: u32 = spills.iter().map(|marks| marks.count_ones()).sum();
    let passed_misses = match holds {
        Holds::All => 0.0,
        Holds::Within => longer_misses(table, reach, left.len()),
        Holds::Short | Holds::Winners => f64::from(marked) / (MARKS_A_SLOT * slots) as f64,
        Holds::Heaviest(_) => 1.0,
    };
    *wanted = left;
    Some(Packed {
        reach,
        hashing,
        holds,
        placed,
        words,
        lengths,
        spills,
        spill_shift,
        passed_misses,
    })
}

/// Marks the keys without a slot. A key that a mark happens to cover gives up its own slot, so the
/// marks take those bits of the hash that cover the least weight.
fn mark_spills(
    placed: &mut Placed,
    left: &[usize],
    traffic: &Traffic<'_>,
    hash: slots::Hash<'_>,
) -> (Vec<u16>, u32) {
    let seed = placed.seed;
    let spilled: Vec<(usize, u64)> = left
        .iter()
        .map(|&rank| hash(rank, seed))
        .map(|hash| (placed.slot(hash), hash))
        .collect();
    let slots = spilled
        .iter()
        .map(|(slot, _)| slot + 1)
        .fold(placed.ranks.len(), usize::max);
    placed.ranks.resize(slots, None);
    let covered = |ranks: &[Option<usize>], shift: u32| -> Vec<(usize, usize)> {
        let covers = |&(slot, other): &(usize, u64)| {
            let rank = ranks[slot]
                .filter(|&rank| spill_bit(hash(rank, seed), shift) == spill_bit(other, shift))?;
            Some((slot, rank))
        };
        spilled.iter().filter_map(covers).collect()
    };
    let lost = |shift: u32| -> f64 {
        covered(&placed.ranks, shift)
            .iter()
            .map(|&(_, rank)| traffic.keys[rank])
            .sum()
    };
    let by_loss = SPILL_SHIFTS.map(|shift| (lost(shift), shift)).into_iter();
    let shift = by_loss
        .min_by(|left, right| left.0.total_cmp(&right.0))
        .map_or(0, |(_, shift)| shift);

    for (slot, _) in covered(&placed.ranks, shift) {
        placed.ranks[slot] = None;
    }
    let mut spills = vec![0; slots];
    for (slot, hash) in spilled {
        spills[slot] |= 1 << spill_bit(hash, shift);
    }
    (spills, shift)
}

/// Four more bits of the hash, so that few misses are taken for a spilled key.
fn spill_bit(hash: u64, shift: u32) -> u32 {
    (hash >> shift) as u32 % 16
}
