//! The plans of `auto` for strings: a packed node for the keys that the weights call for, a pooled
//! node for the rest, and a filter in front where misses abound.

use std::collections::BTreeSet;
use std::rc::Rc;

use obst_runtime::__v1::{FILTER_CLASSES, Filter, Hashing, Signature, hash_text};

use super::auto::{Built, Candidate, Ordered};
use super::cost::{self, Cost};
use super::traffic::{Traffic, Visits};
use super::{Leaves, Node, PackedSlot, packed_words, perfect};
use crate::table::Table;

const REACHES: [usize; 4] = [3, 8, 16, 32];
/// The most keys that flat nodes of 16, 64 and 128 slots take.
const HOT_KEYS: [usize; 3] = [11, 31, 43];
/// A key with a smaller share of the lookups is never counted as heavy.
const HEAVY: f64 = 1e-4;
/// With more keys than this, two of them are bound to share a sample, and a filter admits all.
const FEW_KEYS: usize = 1024;

/// A packed node's outline: enough to price it.
#[derive(Clone)]
struct Front {
    reach: usize,
    hashing: Hashing,
    ranks: Rc<[usize]>,
    leaves: Leaves,
    /// The share of all lookups that are hits in this node alone.
    answered: f64,
}

#[derive(Clone, Copy)]
struct Keys<'a> {
    table: &'a Table<'a>,
}

pub fn candidates<'a>(
    table: &'a Table<'a>,
    traffic: &Traffic,
    ordered: &Rc<Ordered>,
) -> Vec<Candidate<'a>> {
    let keys = Keys { table };
    // The emitted code answers the empty key before any node.
    let all: Rc<[usize]> = (usize::from(keys.text(0).is_empty())..table.len()).collect();
    if all.is_empty() {
        return Vec::new();
    }
    let admitted = (all.len() <= FEW_KEYS)
        .then(|| keys.admitted_misses(&keys.filter()))
        .filter(|&share| share < 0.5);

    let fronts = keys
        .fronts(&all, traffic)
        .into_iter()
        .map(Some)
        .chain([None]);
    let mut candidates = Vec::new();
    for front in fronts {
        for filter in [None].into_iter().chain(admitted.map(Some)) {
            let misses = traffic.misses * filter.unwrap_or(1.0);
            let cost =
                filter_cost(filter, traffic) + keys.price(front.as_ref(), traffic.hits, misses);
            let (front, all) = (front.clone(), Rc::clone(&all));
            candidates.push(Candidate {
                name: format!(
                    "{}{}",
                    if filter.is_some() {
                        "filter, then "
                    } else {
                        ""
                    },
                    name(front.as_ref())
                ),
                cost: cost + ordered.cost * cost::ORDERED_SHARE,
                ordered: Rc::clone(ordered),
                build: Box::new(move || {
                    let built = keys.build(front.as_ref(), &all)?;
                    Some(match filter {
                        Some(admitted) => keys.behind_filter(built, admitted),
                        None => built,
                    })
                }),
            });
        }
    }
    if let Some(admitted) = admitted {
        let shared = Rc::clone(ordered);
        let searched = traffic.hits + traffic.misses * admitted + cost::ORDERED_SHARE;
        candidates.push(Candidate {
            name: format!("filter, then {}", ordered.search.name()),
            cost: filter_cost(Some(admitted), traffic)
                + ordered.cost * searched
                + cost::memory(ordered.bytes),
            ordered: Rc::clone(ordered),
            build: Box::new(move || {
                let built = Built {
                    nodes: Vec::new(),
                    visits: shared.visits.clone(),
                    saved: 0.0,
                };
                Some(keys.behind_filter(built, admitted))
            }),
        });
    }
    candidates
}

fn name(front: Option<&Front>) -> String {
    let Some(front) = front else {
        return "pooled node".to_owned();
    };
    let reach = front.reach;
    match front.leaves {
        Leaves::Nothing => format!("packed node of {reach} bytes"),
        Leaves::LongKeys => {
            format!("packed node of {reach} bytes, then pooled node for longer keys")
        }
        Leaves::Misses => {
            format!(
                "packed node of {reach} bytes for {} heavy keys, then pooled node",
                front.ranks.len()
            )
        }
    }
}

fn filter_cost(admitted: Option<f64>, traffic: &Traffic) -> Cost {
    let Some(admitted) = admitted else {
        return Cost(0.0);
    };
    let rejected = traffic.misses * (1.0 - admitted);
    cost::FILTER + cost::branch(&[rejected, 1.0 - rejected]) + cost::memory(size_of::<Filter>())
}

impl<'a> Keys<'a> {
    /// Folded, if the table ignores case.
    fn text(self, rank: usize) -> &'a [u8] {
        &self.table.entries[rank].sort_bytes
    }

    fn fronts(self, all: &Rc<[usize]>, traffic: &Traffic) -> Vec<Front> {
        let mut fronts = Vec::new();
        let mut shorter = 0;
        for reach in REACHES {
            let mut within: Vec<usize> = all
                .iter()
                .copied()
                .filter(|&rank| self.text(rank).len() <= reach)
                .collect();
            if within.len() == std::mem::replace(&mut shorter, within.len()) {
                continue;
            }
            let share = |ranks: &[usize]| ranks.iter().map(|&rank| traffic.keys[rank]).sum();
            let mut add = |ranks: Rc<[usize]>, leaves: Leaves, answered: f64| {
                fronts.push(Front {
                    reach,
                    hashing: self.hashing(&ranks),
                    ranks,
                    leaves,
                    answered,
                });
            };
            if within.len() == all.len() {
                add(Rc::clone(all), Leaves::Nothing, traffic.hits);
            } else if reach >= 8 {
                // Three bytes would let too many misses pass for a long key.
                add(Rc::clone(all), Leaves::LongKeys, share(&within));
            }
            if traffic.misses < traffic.hits {
                within.retain(|&rank| traffic.keys[rank] > HEAVY);
                within.sort_by(|&left, &right| traffic.keys[right].total_cmp(&traffic.keys[left]));
                let mut counts = HOT_KEYS.map(|count| count.min(within.len())).to_vec();
                counts.dedup();
                for count in counts
                    .into_iter()
                    .filter(|count| (1..all.len()).contains(count))
                {
                    add(
                        within[..count].into(),
                        Leaves::Misses,
                        share(&within[..count]),
                    );
                }
            }
        }
        fronts
    }

    fn hashing(self, ranks: &[usize]) -> Hashing {
        let mut seen = BTreeSet::new();
        let is_new = |&rank: &usize| {
            let signature = Signature::<3, 1>::of(self.text(rank));
            seen.insert(hash(&signature, self.table.fold, Hashing::Sample, 1))
        };
        if ranks.len() <= FEW_KEYS && ranks.iter().all(is_new) {
            Hashing::Sample
        } else {
            Hashing::Words
        }
    }

    /// `hits` and `misses` are the shares of all lookups that get past any filter.
    fn price(self, front: Option<&Front>, hits: f64, misses: f64) -> Cost {
        let pooled_memory = |keys: usize| cost::memory(24 * keys);
        let Some(front) = front else {
            return cost::POOLED * (hits + misses)
                + cost::branch(&[hits, misses])
                + pooled_memory(self.table.len());
        };
        let mut node = cost::packed(
            front.reach,
            front.hashing == Hashing::Words,
            self.table.fold,
        );
        if front.ranks.len() > perfect::FLAT_KEYS {
            node = node + cost::DISPLACEMENT;
        }
        let bytes = perfect::slot_count(front.ranks.len()) * 8 * (packed_words(front.reach) + 1);
        let unanswered = (hits - front.answered).max(0.0);
        let (left, rest) = match front.leaves {
            Leaves::Misses => (
                unanswered + misses,
                pooled_memory(self.table.len() - front.ranks.len()),
            ),
            Leaves::LongKeys => (
                unanswered,
                cost::outcome(hits, misses) + cost::COMPARE * (hits + misses),
            ),
            Leaves::Nothing => (0.0, cost::outcome(hits, misses)),
        };
        node * (hits + misses)
            + (cost::COLD_CALL + cost::POOLED) * left
            + cost::branch(&[left, hits + misses - left])
            + cost::memory(bytes)
            + rest
    }

    fn build(self, front: Option<&Front>, all: &[usize]) -> Option<Built> {
        let mut built = Built {
            nodes: Vec::new(),
            visits: Visits::constant(self.table.len(), 1),
            saved: 0.0,
        };
        let Some(front) = front else {
            built.nodes.push(self.pooled(all)?);
            return Some(built);
        };
        built.nodes.push(match front.reach {
            3 => self.packed::<3, 1>(front),
            8 => self.packed::<8, 1>(front),
            16 => self.packed::<16, 2>(front),
            _ => self.packed::<32, 4>(front),
        }?);
        let is_left = |rank: &usize| match front.leaves {
            Leaves::Misses => !front.ranks.contains(rank),
            _ => self.text(*rank).len() > front.reach,
        };
        let left: Vec<usize> = all.iter().copied().filter(is_left).collect();
        if front.leaves != Leaves::Nothing {
            left.iter().for_each(|&rank| built.visits.keys[rank] = 2);
            built.visits.gaps.fill(2);
            // Next to no miss shares a long key's signature.
            built.saved = if front.leaves == Leaves::LongKeys {
                1.0
            } else {
                0.0
            };
            built.nodes.push(self.pooled(&left)?);
        }
        Some(built)
    }

    fn packed<const REACH: usize, const WORDS: usize>(self, front: &Front) -> Option<Node> {
        // Long keys may share a signature, and then a slot: the next node tells them apart.
        let mut long_signatures = BTreeSet::new();
        let mut members: Vec<(Signature<REACH, WORDS>, usize)> =
            Vec::with_capacity(front.ranks.len());
        for &rank in front.ranks.iter() {
            let signature = Signature::of(self.text(rank));
            if self.text(rank).len() <= REACH
                || long_signatures.insert((signature.words, signature.length))
            {
                members.push((signature, rank));
            }
        }
        let (fold, hashing) = (self.table.fold, front.hashing);
        let (placement, occupants) = perfect::place(members.len(), &|member, seed| {
            hash(&members[member].0, fold, hashing, seed)
        })?;
        let slot = |member: usize| {
            let (signature, rank) = members[member];
            let mut words = [0; 4];
            words[..WORDS].copy_from_slice(&signature.words);
            PackedSlot {
                words,
                length: signature.length as u32,
                rank: rank as u32,
            }
        };
        let slots = occupants
            .into_iter()
            .map(|member| member.map(slot).unwrap_or_default())
            .collect();
        Some(Node::Packed {
            reach: REACH,
            hashing,
            placement,
            slots,
            leaves: front.leaves,
        })
    }

    fn pooled(self, ranks: &[usize]) -> Option<Node> {
        // The keys are folded already, so this is the folding hash too.
        let hash = |member: usize, seed: u64| hash_text::<false>(self.text(ranks[member]), seed);
        let (placement, occupants) = perfect::place_tightly(ranks.len(), &hash)?;
        let mut pool = Vec::new();
        let mut slot = |member: usize| {
            let text = self.text(ranks[member]);
            pool.extend_from_slice(text);
            [pool.len() - text.len(), text.len(), ranks[member]].map(|field| field as u32)
        };
        let slots = occupants
            .into_iter()
            .map(|member| member.map_or([0; 3], &mut slot))
            .collect();
        Some(Node::Pooled {
            placement,
            slots,
            pool,
        })
    }

    fn filter(self) -> Filter {
        let mut filter = Filter {
            first: [0; FILTER_CLASSES],
            last: [0; FILTER_CLASSES],
        };
        for text in (0..self.table.len())
            .map(|rank| self.text(rank))
            .filter(|text| !text.is_empty())
        {
            for (lengths, byte) in [
                (&mut filter.first, text[0]),
                (&mut filter.last, text[text.len() - 1]),
            ] {
                let other_case = if self.table.fold {
                    byte.to_ascii_uppercase()
                } else {
                    byte
                };
                for byte in [byte, other_case] {
                    lengths[byte as usize % FILTER_CLASSES] |= 1 << (text.len() % 32);
                }
            }
        }
        filter
    }

    /// The share of misses that get past the filter.
    fn admitted_misses(self, filter: &Filter) -> f64 {
        // Where a miss's bytes are unknown, they are taken to be letters, of any length up to 12.
        let of_length = |length: usize| {
            let letters = |lengths: &[u32; FILTER_CLASSES]| {
                let admits = |letter: &u8| {
                    lengths[*letter as usize % FILTER_CLASSES] >> (length % 32) & 1 != 0
                };
                let any = lengths
                    .iter()
                    .filter(|lengths| *lengths >> (length % 32) & 1 != 0)
                    .count();
                ((b'a'..=b'z').filter(admits).count().max(any / 2) as f64 / 20.0).min(1.0)
            };
            letters(&filter.first) * letters(&filter.last)
        };
        let by_length: Vec<f64> = (0..32).map(of_length).collect();
        let (mut admitted, mut described) = (0.0, 0.0);
        for &(shape, share) in &self.table.misses.shapes {
            described += share;
            admitted += share
                * match shape.ends {
                    Some((first, last)) => {
                        f64::from(filter.admits_shape(first, last, shape.length))
                    }
                    None => by_length[shape.length % 32],
                };
        }
        admitted + (1.0_f64 - described).max(0.0) * by_length[1..=12].iter().sum::<f64>() / 12.0
    }

    fn behind_filter(self, mut built: Built, admitted: f64) -> Built {
        let behind = super::traffic::mean_miss(&built.visits, &self.table.weights) - built.saved;
        built.saved += behind * (1.0 - admitted);
        built.nodes.insert(0, Node::Filter(Box::new(self.filter())));
        built
            .visits
            .keys
            .iter_mut()
            .chain(&mut built.visits.gaps)
            .for_each(|visits| *visits += 1);
        built
    }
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
