//! Arrays that an integer's own bits index, in stages.
//!
//! The textbook table has one cell for each integer. Cut into pages, of which equal ones are stored once, it
//! needs a second array, that says where each page starts. That array can be cut into pages too. Each such
//! *stage* saves bytes and costs a load.
//!
//! Few integers take most lookups, so the node is up to three such tables, its *tiers*, over neighbouring
//! windows. A common window gets one or two stages, and a rare one as many as make it small.

mod blocks;
mod pages;
mod runs;
mod tiers;

use std::rc::Rc;

pub use pages::Stage;
pub use runs::Cells;

use super::Node;
use crate::Method;
use crate::cost::{self, Cost};
use crate::shape::{Shape, Windows};
use crate::table::Piece;
use crate::traffic::{Flow, Traffic, Visits};
use runs::{Offsets, Runs};
use tiers::{Layout, Sketch};

#[derive(Clone)]
pub struct Outline {
    runs: Rc<Runs>,
    pub layout: Layout,
}

pub struct Staged {
    /// The ordinal of the integer from which offsets count. Below it, they wrap around.
    pub base: u128,
    pub cells: Rc<Cells>,
    pub tiers: Vec<Tier>,
    /// Whether the last tier gives any offset from its end on the answer of the one before that.
    pub is_final: bool,
    /// Whether small values are repeated beside the cells of its one stage, which saves a lookup one load.
    pub has_copies: bool,
    offsets: Rc<Offsets>,
}

pub struct Tier {
    /// It takes the offsets below this that no earlier tier does.
    pub end: u32,
    /// In the order of their loads.
    pub stages: Vec<Stage>,
    /// Whether it is out of line.
    pub is_cold: bool,
    /// Whether values of one byte, with room for `None`, take the place of its cells.
    pub has_options: bool,
}

impl Outline {
    /// The cheapest for each window, and for all keys. `pieces` are those of a tuple that fits a word.
    pub fn all(traffic: &Traffic<'_>, pieces: Option<&[Piece]>, height_limit: u32) -> Vec<Self> {
        let (offsets, keys) = (
            Rc::new(Offsets::new(traffic.table, pieces)),
            traffic.table.len(),
        );
        let sharing = traffic
            .methods
            .want_values(traffic.table)
            .then(|| traffic.table.sharing.clone());
        let shared = sharing.flatten().map(Cells::shared);
        // Ranks make few pages alike, so they compete only in a small table, or where sharing is small and unsure.
        let may_rank = shared.as_ref().is_none_or(|shared| {
            keys < 255 || shared.awaits_copy() && 2 * shared.miss as usize > keys
        });
        let all = may_rank
            .then(|| Cells::ranks(keys))
            .into_iter()
            .chain(shared);
        let outlines = all.flat_map(|cells| {
            let runs = Rc::new(Runs::new(&offsets, cells));
            let layouts = tiers::cheapest(&runs, traffic, height_limit).into_iter();
            layouts.map(move |layout| Self {
                runs: Rc::clone(&runs),
                layout,
            })
        });
        outlines.collect()
    }

    /// What it adds to a sorted slice of the keys and values. For all keys, it takes the place of that.
    pub fn memory(&self, traffic: &Traffic<'_>) -> Cost {
        let (table, cells) = (traffic.table, &self.runs.cells);
        let own = cost::memory(
            self.layout.bytes
                + if cells.sharing.is_some() {
                    cells.value_bytes()
                } else {
                    0
                },
        );
        if !self.layout.is_final || traffic.needs_keys {
            return own;
        }
        let values = if cells.sharing.is_some() && !table.is_set() {
            cost::VALUE_BYTES * table.len()
        } else {
            0
        };
        own + cost::saving(table.key_bytes() + values)
    }
}

impl super::Outline for Outline {
    fn shape(&self) -> Shape {
        let mut windows = Windows {
            tiers: [(0, 0); 3],
            is_final: self.layout.is_final,
            has_ranks: self.runs.cells.sharing.is_none(),
        };
        for (tier, sketch) in windows.tiers.iter_mut().zip(&self.layout.sketches) {
            *tier = (sketch.end, sketch.shifts.len() as u8);
        }
        Shape::Staged(windows)
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let (cells, beyond) = (&self.runs.cells, (1.0 - self.layout.share).max(0.0));
        (flow.hits, flow.misses) = (traffic.hits * beyond, traffic.misses * beyond);
        let wants_ranks = traffic
            .methods
            .has_any(&[Method::IndexOf, Method::GetKeyValue]);
        match cells.sharing.is_some() && wants_ranks || cells.awaits_copy() {
            true => self.layout.time + self.memory(traffic) + cost::WITHOUT_RANKS,
            false => self.layout.time + self.memory(traffic),
        }
    }

    fn build(&self, traffic: &Traffic<'_>, _: &mut Vec<usize>) -> Option<(Node, usize)> {
        let (runs, mut start) = (&self.runs, 0);
        let may_copy = !traffic.goal.is_for_a_small_core()
            && runs.cells.name_values()
            && !traffic.table.is_set();
        let tier = |sketch: &Sketch| {
            let stages = pages::stages(runs, std::mem::replace(&mut start, sketch.end), sketch);
            let last = &stages[stages.len() - 1];
            Tier {
                end: sketch.end,
                is_cold: sketch.is_cold,
                has_options: may_copy
                    && !sketch.is_cold
                    && last.bits == 8
                    && last.cells.len() <= cost::CELLS_WITH_OPTIONS,
                stages,
            }
        };
        let tiers = Vec::from_iter(self.layout.sketches.iter().map(tier));
        let bytes = tiers
            .iter()
            .flat_map(|tier| &tier.stages)
            .map(Stage::bytes)
            .sum();
        let staged = Staged {
            base: runs.offsets.base,
            cells: Rc::clone(&runs.cells),
            tiers,
            is_final: self.layout.is_final,
            has_copies: may_copy
                && matches!(&self.layout.sketches[..], [only] if tiers::has_copies(only.shifts.len(), only.end, only.bits, traffic)),
            offsets: Rc::clone(&runs.offsets),
        };
        Some((Node::Staged(staged), bytes))
    }
}

impl Staged {
    /// Each load is a visit, and so is each tier that a lookup passes by.
    pub fn put_before(&self, visits: &mut Visits) {
        visits.add_step(self.tiers.len() as u8);
        let of_tier = |index: usize| (index + self.tiers[index].stages.len()) as u8;
        let last = self.tiers.len() - 1;
        let tier_of = |offset: u128| {
            let found = self.tiers.iter().position(|tier| offset < tier.end.into());
            found.unwrap_or(last + usize::from(!self.is_final))
        };
        // The most that the offsets from `first` to `last` take, and whether the node answers for all of them.
        let most = |first: u128, greatest: u128, later: u8| {
            let (low, high) = (tier_of(first), tier_of(greatest));
            let own = (low..=high.min(last)).map(of_tier).max().unwrap_or(0);
            if high <= last {
                (own, true)
            } else {
                (own.max(later), false)
            }
        };
        for (rank, &(first, greatest)) in self.offsets.ends.iter().enumerate() {
            match most(first, greatest, visits.keys[rank]) {
                (own, true) => visits.find(rank, own),
                (own, false) => visits.keys[rank] = own,
            }
        }
        for (gap, visits) in visits.gaps.iter_mut().enumerate() {
            let (start, end) = self.offsets.gap(gap);
            let own = most(start, end.max(start + 1) - 1, *visits).0;
            let wraps = gap == 0 && self.offsets.below > 0;
            *visits = if wraps {
                own.max(most(u128::MAX, u128::MAX, *visits).0)
            } else {
                own
            };
        }
    }
}
