//! Builds the hashed nodes for strings.

use std::collections::BTreeSet;
use std::rc::Rc;

use obst_runtime::__v1::{Hashing, Signature, hash_text, is_plain, spill_bit};

use super::node::{Leaves, Node, Packed};
use super::perfect::{self, Placed};
use super::traffic::Traffic;
use crate::table::Table;

/// With more keys than this, two of them are bound to share a sample.
const SAMPLED_KEYS: usize = 256;

/// Well mixed bits of the hash, below those that pick a flat slot.
const SPILL_SHIFTS: [u32; 4] = [44, 40, 36, 32];

/// A packed node before its seed is found: enough to price it.
#[derive(Clone)]
pub struct Outline {
    pub reach: usize,
    pub hashing: Hashing,
    /// The keys that it should hold. None is longer than `reach`.
    pub ranks: Rc<[usize]>,
    /// If keys compete for a flat table of this many slots, `ranks` has the heaviest first.
    /// Otherwise each gets a slot.
    pub contested_slots: Option<usize>,
    pub leaves: Leaves,
}

/// Folded, if the table ignores case.
pub fn text<'a>(table: &'a Table<'_>, rank: usize) -> &'a [u8] {
    &table.entries[rank].sort_bytes
}

/// The quickest hashing that tells these keys apart.
pub fn hashing(table: &Table<'_>, ranks: &[usize]) -> Hashing {
    let mut seen = BTreeSet::new();
    let is_new = |&rank: &usize| {
        seen.insert(hash(
            &Signature::<3, 1>::of(text(table, rank)),
            table.fold,
            Hashing::Sample,
            1,
        ))
    };
    if ranks.len() <= SAMPLED_KEYS && ranks.iter().all(is_new) {
        Hashing::Sample
    } else {
        Hashing::Words
    }
}

/// The node, and those of `wanted` that it leaves out.
pub fn packed(
    table: &Table<'_>,
    traffic: &Traffic,
    outline: &Outline,
    wanted: &[usize],
) -> Option<(Node, Vec<usize>)> {
    let build = match outline.reach {
        3 => packed_as::<3, 1>,
        8 => packed_as::<8, 1>,
        16 => packed_as::<16, 2>,
        _ => packed_as::<32, 4>,
    };
    build(table, traffic, outline, wanted)
}

fn packed_as<const REACH: usize, const WORDS: usize>(
    table: &Table<'_>,
    traffic: &Traffic,
    outline: &Outline,
    wanted: &[usize],
) -> Option<(Node, Vec<usize>)> {
    let mut signatures = vec![None; table.len()];
    for &rank in wanted {
        signatures[rank] = Some(Signature::<REACH, WORDS>::of(text(table, rank)));
    }
    let (fold, hashing) = (table.fold, outline.hashing);
    let hash = |rank: usize, seed: u64| match &signatures[rank] {
        Some(signature) => hash(signature, fold, hashing, seed),
        None => 0,
    };
    let mut placed = match outline.contested_slots {
        Some(slots) => perfect::place_heaviest(&outline.ranks, &traffic.keys, slots, &hash),
        None => perfect::place(&outline.ranks, &hash)?,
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
    let leaves = if left.is_empty() {
        Leaves::Nothing
    } else {
        outline.leaves
    };
    let (mut spills, mut spill_shift) = (Vec::new(), 0);
    if leaves == Leaves::Spilled {
        (spills, spill_shift) = mark_spills(&mut placed, &left, traffic, &hash);
        left = unplaced(&placed);
    }

    let slots = placed.ranks.len();
    let (mut words, mut lengths) = (vec![0; slots * WORDS], vec![0; slots]);
    for (slot, rank) in placed.ranks.iter().enumerate() {
        if let Some(signature) = rank.and_then(|rank| signatures[rank]) {
            words[slot * WORDS..][..WORDS].copy_from_slice(&signature.words);
            lengths[slot] = signature.length as u8;
        }
    }
    let is_plain = fold
        && words
            .iter()
            .flat_map(|word| word.to_le_bytes())
            .all(is_plain);
    let packed = Packed {
        reach: REACH,
        hashing,
        placed,
        words,
        lengths,
        spills,
        spill_shift,
        is_plain,
        leaves,
    };
    Some((Node::Packed(packed), left))
}

/// Marks the keys without a slot. A key that a mark happens to cover gives up its own slot, so the
/// marks take those bits of the hash that cover the least weight.
fn mark_spills(
    placed: &mut Placed,
    left: &[usize],
    traffic: &Traffic,
    hash: perfect::Hash<'_>,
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

pub fn pooled(table: &Table<'_>, ranks: &[usize]) -> Option<Node> {
    // The keys are folded already, so this is the folding hash too.
    let placed = perfect::place_tightly(ranks, &|rank, seed| {
        hash_text::<false>(text(table, rank), seed)
    })?;
    let (mut offsets, mut pool) = (vec![0], Vec::new());
    for rank in &placed.ranks {
        pool.extend_from_slice(rank.map_or(&[], |rank| text(table, rank)));
        offsets.push(pool.len() as u32);
    }
    Some(Node::Pooled {
        placed,
        offsets,
        pool,
    })
}

fn hash<const REACH: usize, const WORDS: usize>(
    signature: &Signature<REACH, WORDS>,
    fold: bool,
    hashing: Hashing,
    seed: u64,
) -> u64 {
    if fold {
        signature.hash::<true>(hashing, seed)
    } else {
        signature.hash::<false>(hashing, seed)
    }
}
