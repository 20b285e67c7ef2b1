//! Builds the hashed nodes for strings.

use std::collections::BTreeSet;
use std::rc::Rc;

use obst_runtime::__v1::{Hashing, Signature, hash_text, spill_bit};

use super::node::{Leaves, Node, Packed};
use super::perfect;
use super::traffic::Traffic;
use crate::table::Table;

/// With more keys than this, two of them are bound to share a sample.
const SAMPLED_KEYS: usize = 256;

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
    let placed = match outline.contested_slots {
        Some(slots) => perfect::place_heaviest(&outline.ranks, &traffic.keys, slots, &hash),
        None => perfect::place(&outline.ranks, &hash)?,
    };

    let slots = placed.ranks.len();
    let (mut words, mut lengths) = (vec![0; slots * WORDS], vec![0; slots]);
    let mut is_held = vec![false; table.len()];
    for (slot, rank) in placed.ranks.iter().enumerate() {
        let Some((rank, signature)) = rank.and_then(|rank| Some((rank, signatures[rank]?))) else {
            continue;
        };
        words[slot * WORDS..][..WORDS].copy_from_slice(&signature.words);
        (lengths[slot], is_held[rank]) = (signature.length as u8, true);
    }

    let left: Vec<usize> = wanted
        .iter()
        .copied()
        .filter(|&rank| !is_held[rank])
        .collect();
    let leaves = if left.is_empty() {
        Leaves::Nothing
    } else {
        outline.leaves
    };
    let mut spills = Vec::new();
    if leaves == Leaves::Spilled {
        spills = vec![0; slots];
        for hash in left.iter().map(|&rank| hash(rank, placed.seed)) {
            spills[placed.slot(hash)] |= 1 << spill_bit(hash);
        }
    }
    Some((
        Node::Packed(Packed {
            reach: REACH,
            hashing,
            placed,
            words,
            lengths,
            spills,
            leaves,
        }),
        left,
    ))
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
