//! The plans of `auto` for strings: a packed node for the keys that the weights call for, a pooled
//! node for the rest, or either alone. An *opening* may come first: comparisons where a few keys
//! dominate, or a filter where misses do.

use std::rc::Rc;

use obst_runtime::__v1::{EQUALS_BYTES, Filter, Hashing};

use super::auto::{Built, Candidate, Ordered};
use super::cost::{self, Cost};
use super::node::{Leaves, Node, packed_words};
use super::packed::{self, Outline, text};
use super::traffic::{Traffic, Visits, mean_miss};
use super::{filter, perfect};
use crate::table::Table;

const REACHES: [usize; 4] = [3, 8, 16, 32];
/// The most keys that flat nodes of 16, 64 and 128 slots take.
const HOT_KEYS: [usize; 3] = [11, 31, 43];
/// With more keys than this, a filter admits everything.
const FILTERED_KEYS: usize = 1024;
/// A flat node that keys compete for takes at most this many bytes for each key of the table, with
/// room for four-byte values, and has at most this many slots.
const CONTESTED_BYTES_A_KEY: usize = 40;
/// What the pooled node behind it takes of that.
const POOLED_CODE_BYTES: usize = 1500;
const CONTESTED_SLOTS: usize = 1 << 14;

#[derive(Clone)]
enum Opening {
    None,
    Heavy(Vec<usize>),
    /// With the share of misses that get past it.
    Filter(f64),
}

/// The shares of all lookups that get past an opening.
#[derive(Clone, Copy)]
struct Flow {
    hits: f64,
    misses: f64,
}

#[derive(Clone, Copy)]
struct Planner<'a> {
    table: &'a Table<'a>,
    traffic: &'a Traffic,
}

pub fn candidates<'a>(
    table: &'a Table<'a>,
    traffic: &'a Traffic,
    ordered: &Rc<Ordered>,
) -> Vec<Candidate<'a>> {
    let planner = Planner { table, traffic };
    // The emitted code answers the empty key before any node.
    let mut all: Vec<usize> = (usize::from(text(table, 0).is_empty())..table.len()).collect();
    if traffic.is_skewed {
        all.sort_by(|&left, &right| traffic.keys[right].total_cmp(&traffic.keys[left]));
    }

    let mut candidates = Vec::new();
    for opening in planner
        .openings(&all)
        .into_iter()
        .filter(|_| !all.is_empty())
    {
        let (opening_cost, flow) = planner.price_opening(&opening);
        let wanted: Rc<[usize]> = match &opening {
            Opening::Heavy(ranks) => all[ranks.len()..].into(),
            _ => all[..].into(),
        };
        for outline in planner
            .outlines(&wanted, flow)
            .into_iter()
            .map(Some)
            .chain([None])
        {
            let (opening, wanted) = (opening.clone(), Rc::clone(&wanted));
            candidates.push(Candidate {
                name: opening.name() + &name(outline.as_ref()),
                cost: opening_cost
                    + planner.price(outline.as_ref(), wanted.len(), flow)
                    + ordered.cost * cost::ORDERED_SHARE,
                ordered: Rc::clone(ordered),
                build: Box::new(move || {
                    Some(planner.open(&opening, planner.build(outline.as_ref(), &wanted)?))
                }),
            });
        }
        if let Opening::Filter(_) = opening {
            let shared = Rc::clone(ordered);
            let searched = ordered.cost * (flow.hits + flow.misses + cost::ORDERED_SHARE);
            candidates.push(Candidate {
                name: opening.name() + ordered.search.name(),
                cost: opening_cost + searched + cost::memory(ordered.bytes),
                ordered: Rc::clone(ordered),
                build: Box::new(move || Some(planner.open(&opening, shared.alone()))),
            });
        }
    }
    candidates
}

impl Opening {
    fn name(&self) -> String {
        match self {
            Self::None => String::new(),
            Self::Heavy(ranks) => format!("{} heaviest, then ", ranks.len()),
            Self::Filter(_) => "filter, then ".to_owned(),
        }
    }
}

fn name(outline: Option<&Outline>) -> String {
    let Some(outline) = outline else {
        return "pooled node".to_owned();
    };
    let rest = match outline.leaves {
        Leaves::Nothing => String::new(),
        Leaves::Spilled if outline.contested_slots.is_none() => {
            ", then pooled node for longer keys".to_owned()
        }
        Leaves::Spilled => " for the keys that win a slot, then pooled node".to_owned(),
        Leaves::Misses => format!(" for {} heavy keys, then pooled node", outline.ranks.len()),
    };
    format!("packed node of {} bytes{rest}", outline.reach)
}

impl Planner<'_> {
    fn share(self, ranks: &[usize]) -> f64 {
        ranks.iter().map(|&rank| self.traffic.keys[rank]).sum()
    }

    /// `all` has the heaviest keys first.
    fn openings(self, all: &[usize]) -> Vec<Opening> {
        let mut openings = vec![Opening::None];
        if all.len() <= FILTERED_KEYS {
            openings.push(Opening::Filter(filter::admitted_misses(
                self.table,
                &filter::build(self.table),
            )));
        }
        // A few keys of a small table dominate by chance, which says nothing of their order.
        let most = if self.traffic.is_skewed {
            cost::HEAVY_KEYS.min(all.len() / 4)
        } else {
            0
        };
        let heavy = all
            .iter()
            .take(most)
            .take_while(|&&rank| text(self.table, rank).len() <= EQUALS_BYTES)
            .count();
        let counts = (1..=heavy).filter(|&count| self.share(&all[..count]) >= cost::DOMINANT);
        openings.extend(counts.map(|count| Opening::Heavy(all[..count].to_vec())));
        openings
    }

    fn price_opening(self, opening: &Opening) -> (Cost, Flow) {
        let (mut hits, mut misses) = (self.traffic.hits, self.traffic.misses);
        let cost = match opening {
            Opening::None => Cost(0.0),
            Opening::Heavy(ranks) => {
                let (mut comparisons, mut outcomes) = (0.0, Vec::new());
                for &rank in ranks {
                    comparisons += hits + misses;
                    hits -= self.traffic.keys[rank];
                    outcomes.push(self.traffic.keys[rank]);
                }
                outcomes.push(hits + misses);
                cost::COMPARE * comparisons + cost::branch(&outcomes) * cost::UNLEARNT
            }
            Opening::Filter(admitted) => {
                let rejected = misses * (1.0 - admitted);
                misses -= rejected;
                cost::FILTER
                    + cost::branch(&[rejected, hits + misses])
                    + cost::memory(size_of::<Filter>())
            }
        };
        (cost, Flow { hits, misses })
    }

    fn outlines(self, wanted: &[usize], flow: Flow) -> Vec<Outline> {
        let mut outlines = Vec::new();
        let mut shorter = 0;
        for reach in REACHES {
            let within: Rc<[usize]> = wanted
                .iter()
                .copied()
                .filter(|&rank| text(self.table, rank).len() <= reach)
                .collect();
            if within.len() == std::mem::replace(&mut shorter, within.len()) {
                continue;
            }
            let mut add = |ranks: Rc<[usize]>, contested_slots: Option<usize>, leaves: Leaves| {
                let hashing = packed::hashing(self.table, &ranks);
                outlines.push(Outline {
                    reach,
                    hashing,
                    ranks,
                    contested_slots,
                    leaves,
                });
            };
            let holds_all = within.len() == wanted.len();
            add(
                Rc::clone(&within),
                None,
                if holds_all {
                    Leaves::Nothing
                } else {
                    Leaves::Spilled
                },
            );
            if !self.traffic.is_skewed {
                continue;
            }
            let slots = 1
                << ((CONTESTED_BYTES_A_KEY * wanted.len()).saturating_sub(POOLED_CODE_BYTES)
                    / (8 * packed_words(reach) + 7))
                    .max(2)
                    .ilog2();
            if within.len() > perfect::FLAT_KEYS && slots <= CONTESTED_SLOTS {
                add(Rc::clone(&within), Some(slots), Leaves::Spilled);
            }
            for count in HOT_KEYS
                .into_iter()
                .filter(|&count| count < within.len() && flow.misses < flow.hits)
            {
                add(within[..count].into(), None, Leaves::Misses);
            }
        }
        outlines
    }

    fn price(self, outline: Option<&Outline>, keys: usize, Flow { hits, misses }: Flow) -> Cost {
        let pooled_memory = |keys: usize| cost::memory(16 * keys);
        let Some(outline) = outline else {
            return cost::POOLED * (hits + misses)
                + cost::branch(&[hits, misses])
                + pooled_memory(keys);
        };
        let mut node = cost::packed(
            outline.reach,
            outline.hashing == Hashing::Words,
            self.table.fold,
        );
        let slots = outline
            .contested_slots
            .unwrap_or(perfect::slot_count(outline.ranks.len()));
        let (held, answered) = match outline.contested_slots {
            Some(slots) => perfect::expected_winners(&outline.ranks, &self.traffic.keys, slots),
            None => (outline.ranks.len(), self.share(&outline.ranks)),
        };
        if outline.contested_slots.is_none() && outline.ranks.len() > perfect::FLAT_KEYS {
            node = node + cost::DISPLACEMENT;
        }
        let feared = cost::doubt(self.traffic.misses) * (keys - held) as f64 / keys as f64;
        let unanswered = (hits - answered).max(0.0) + feared;
        let (left, outcome) = match outline.leaves {
            Leaves::Nothing => (0.0, cost::outcome(hits, misses)),
            Leaves::Spilled => {
                node = node + cost::SPILL_TEST;
                let mistaken = ((keys - held) as f64 / (16 * slots) as f64).min(1.0);
                (unanswered + misses * mistaken, cost::outcome(hits, misses))
            }
            Leaves::Misses => (unanswered + misses, Cost(0.0)),
        };
        node * (hits + misses)
            + (cost::COLD_CALL + cost::POOLED) * left
            + cost::branch(&[left, hits + misses - left])
            + outcome
            + cost::memory(slots * (8 * packed_words(outline.reach) + 5))
            + pooled_memory(keys - held)
    }

    fn build(self, outline: Option<&Outline>, wanted: &[usize]) -> Option<Built> {
        let mut built = Built {
            nodes: Vec::new(),
            visits: Visits::constant(self.table.len(), 1),
            saved: 0.0,
        };
        let Some(outline) = outline else {
            built.nodes.push(packed::pooled(self.table, wanted)?);
            return Some(built);
        };
        let (node, left) = packed::packed(self.table, self.traffic, outline, wanted)?;
        if let Node::Packed(packed) = &node
            && !packed.spills.is_empty()
        {
            let marked: u32 = packed.spills.iter().map(|spills| spills.count_ones()).sum();
            built.saved = 1.0 - f64::from(marked) / (16 * packed.spills.len()) as f64;
        }
        built.nodes.push(node);
        if !left.is_empty() {
            left.iter().for_each(|&rank| built.visits.keys[rank] = 2);
            built.visits.gaps.fill(2);
            built.nodes.push(packed::pooled(self.table, &left)?);
        }
        Some(built)
    }

    /// Puts the opening before the other nodes.
    fn open(self, opening: &Opening, mut built: Built) -> Built {
        let (node, heavy) = match opening {
            Opening::None => return built,
            Opening::Heavy(ranks) => (Node::Heavy(ranks.clone()), &ranks[..]),
            Opening::Filter(admitted) => {
                built.saved += (mean_miss(&built.visits, &self.table.weights) - built.saved)
                    * (1.0 - admitted);
                (Node::Filter(Box::new(filter::build(self.table))), &[][..])
            }
        };
        for visits in built.visits.keys.iter_mut().chain(&mut built.visits.gaps) {
            *visits += heavy.len().max(1) as u8;
        }
        heavy
            .iter()
            .zip(1..)
            .for_each(|(&rank, visits)| built.visits.keys[rank] = visits);
        built.nodes.insert(0, node);
        built
    }
}
