//! Two dynamic programs: one for a tier's stages, and one for where the tiers end.
//!
//! A stage between the levels `low` and `high` has a page of `2^(high - low)` cells for each distinct block of level
//! `high`. So its bytes depend on its neighbours only through the width of a cell, and the cheapest stages up to a
//! level extend the cheapest up to a lower one. Likewise a tier's price depends only on its own window.

use super::blocks;
use super::runs::Runs;
use crate::cell_bytes;
use crate::cost::{self, Cost};
use crate::traffic::Traffic;

const MOST_TIERS: usize = 3;
const MOST_STAGES: usize = 7;
/// A tier that is not the last is there to be shallow.
const STAGES_OF_A_WINDOW: usize = 3;
/// A page has at most `2^WIDEST_PAGE` cells.
const WIDEST_PAGE: usize = 9;

/// A tier without its cells.
#[derive(Clone)]
pub struct Sketch {
    pub end: u32,
    /// For each stage, the lowest bit of an offset that it takes. The last is zero.
    pub shifts: Vec<u32>,
    /// For each stage but the last, whether its cells should fit a byte.
    pub are_narrow: Vec<bool>,
    /// Of a cell of the last stage.
    pub bits: u32,
    pub is_cold: bool,
}

/// The tiers from zero to some end.
#[derive(Clone)]
pub struct Layout {
    pub sketches: Vec<Sketch>,
    /// Whether the last tier answers for every integer that is left.
    pub is_final: bool,
    /// The share of all lookups that it answers.
    pub share: f64,
    pub time: Cost,
    pub bytes: usize,
}

/// The cheapest layout up to each end that is worth pricing, and the cheapest for all keys.
pub fn cheapest(runs: &Runs, traffic: &Traffic<'_>, height_limit: u32) -> Vec<Layout> {
    let mut planner = Planner::new(runs, traffic, height_limit);
    let last = planner.ends.len() - 1;
    // The price of a byte starts so high that this finds the least bytes that there can be.
    let least = planner.tier(None, last, 0).map_or(0, |tier| tier.bytes);
    planner.byte_price = cost::staged_byte(traffic.goal, least + runs.cells.value_bytes());
    // Cells of two bits are cheap in any window, and at a lower price would only be widened.
    if planner.serves_any_script && runs.cells.bits() > 2 {
        planner.byte_price *= cost::BYTES_FOR_ANY_SCRIPT;
    }
    // By the last window and the number of tiers.
    let mut best: Vec<[Option<Layout>; MOST_TIERS]> = Vec::new();
    for window in 0..=last {
        let mut layouts = [planner.tier(None, window, 0), None, None];
        for (before, earlier) in best.iter().enumerate() {
            for tiers in 1..MOST_TIERS - usize::from(window < last) {
                let Some(earlier) = earlier[tiers - 1]
                    .as_ref()
                    .filter(|earlier| earlier.share >= cost::LEAST_WINDOW_SHARE)
                else {
                    continue;
                };
                let joined = planner
                    .tier(Some(before), window, tiers)
                    .map(|tier| Layout {
                        sketches: [&earlier.sketches[..], &tier.sketches].concat(),
                        time: earlier.time + tier.time,
                        bytes: earlier.bytes + tier.bytes,
                        ..tier
                    });
                layouts[tiers] = planner.cheaper([layouts[tiers].take(), joined]);
            }
        }
        best.push(layouts);
    }
    let layouts = best
        .into_iter()
        .filter_map(|layouts| planner.cheaper(layouts));
    layouts
        .filter(|layout| layout.is_final || layout.share >= cost::LEAST_WINDOW_SHARE)
        .collect()
}

/// Whether a tier has room to repeat small values beside its cells.
pub fn has_copies(stages: usize, cells: u32, bits: u32, traffic: &Traffic<'_>) -> bool {
    let room = cost::most_bytes(traffic.table.len()).min(cost::BYTES_OF_COPIES);
    stages == 1 && bits >= 8 && cost::VALUE_BYTES * cells as usize <= room
}

struct Planner<'a> {
    runs: &'a Runs,
    traffic: &'a Traffic<'a>,
    height_limit: usize,
    /// Of the windows. A tier takes one or more.
    ends: Vec<u32>,
    /// The share of lookups below each end.
    shares: Vec<f64>,
    /// For each level from 1, the sets of windows that its distinct blocks lie in.
    census: Vec<Vec<(u64, usize)>>,
    /// The cycles that a byte is worth.
    byte_price: f64,
    /// Whether queries are text of which nothing is known. A set's are mostly ASCII, as in identifiers.
    serves_any_script: bool,
}

/// The cheapest stages that end in the pages of some level.
#[derive(Clone, Copy)]
struct State {
    price: f64,
    bytes: f64,
    /// Of a cell of the stage before them.
    cell_bytes: f64,
    /// The level and the width of the state that it extends.
    from: (usize, usize),
}

impl<'a> Planner<'a> {
    fn new(runs: &'a Runs, traffic: &'a Traffic<'a>, height_limit: u32) -> Self {
        // One cell of the last run stands for all of it.
        let mut extent = runs.runs[runs.runs.len() - 1].0 + 1;
        if runs.offsets.below == 0
            && runs.offsets.greatest < 256
            && !traffic.goal.is_for_a_small_core()
        {
            // A cell for each value of a byte saves the clamp.
            extent = extent.max(runs.offsets.greatest as u32 + 1);
        }
        let powers = std::iter::successors(Some(cost::FIRST_WINDOW), |end| Some(2 * end));
        let mut ends = Vec::from_iter(powers.take_while(|&end| end < extent));
        ends.push(if runs.are_whole {
            extent
        } else {
            extent.next_power_of_two().max(cost::FIRST_WINDOW)
        });
        let mut shares = runs.offsets.shares_below(&ends, traffic);
        if runs.are_whole {
            shares[ends.len() - 1] = 1.0;
        }
        // A window that takes hardly any more lookups than the one before it is not worth pricing.
        for index in (1..ends.len() - 1).rev() {
            if shares[index] - shares[index - 1] < cost::NEGLIGIBLE_SHARE {
                (_, _) = (ends.remove(index), shares.remove(index));
            }
        }
        let is_worth_pages = runs.runs.len() <= cost::RUNS_IN_PAGES
            && shares[ends.len() - 1] >= cost::LEAST_WINDOW_SHARE;
        let top = if is_worth_pages { extent.ilog2() } else { 0 };
        let levels = blocks::levels(runs.runs.clone(), top);
        Self {
            runs,
            traffic,
            height_limit: height_limit as usize,
            census: (1..=top)
                .map(|level| levels[level as usize].census(level, &ends))
                .collect(),
            ends,
            shares,
            byte_price: 1.0,
            serves_any_script: runs.offsets.is_text
                && !traffic.has_weights()
                && !traffic.goal.is_for_a_small_core()
                && runs.cells.bits() > 1,
        }
    }

    fn cheaper(&self, layouts: impl IntoIterator<Item = Option<Layout>>) -> Option<Layout> {
        let price = |layout: &Layout| {
            self.traffic.cycles(layout.time) + self.byte_price * layout.bytes as f64
        };
        (layouts.into_iter().flatten()).min_by(|left, right| price(left).total_cmp(&price(right)))
    }

    /// The cheapest tier for the windows after `before` and up to `window`, behind that many `tiers`.
    fn tier(&self, before: Option<usize>, window: usize, tiers: usize) -> Option<Layout> {
        let (traffic, end) = (self.traffic, self.ends[window]);
        let (first, passed) = before.map_or((0, 0.0), |before| (before + 1, self.shares[before]));
        let share = (self.shares[window] - passed).max(0.0);
        let is_final = self.runs.are_whole && window + 1 == self.ends.len();
        let windows = (2_u64 << window) - (1 << first);
        let count = |census: &Vec<(u64, usize)>| {
            let inside = census.iter().filter(|(mask, _)| mask & windows != 0);
            inside.map(|(_, count)| count).sum()
        };
        let pages = Vec::from_iter(
            self.census
                .iter()
                .take((end - 1).max(1).ilog2() as usize)
                .map(count),
        );
        let most_stages = if is_final {
            MOST_STAGES
        } else {
            STAGES_OF_A_WINDOW
        };
        let (mut sketch, bytes) = self.stages(
            end,
            &pages,
            share,
            most_stages.min(self.height_limit.checked_sub(tiers)?),
        )?;

        let mut lookup = cost::FIRST_STAGE + self.last_step(sketch.shifts.len(), end, sketch.bits);
        for &is_narrow in &sketch.are_narrow {
            lookup = lookup + cost::stage(is_narrow);
        }
        let mut time = self.answering(lookup) * share;
        if !is_final {
            time = time + cost::COMPARE * (1.0 - passed) + self.branch(window, share);
        }
        sketch.is_cold =
            is_final && tiers > 0 && share < cost::COLD_TIER && !traffic.goal.is_for_a_small_core();
        if sketch.is_cold {
            time = time + cost::COLD_CALL * share;
        }
        Some(Layout {
            bytes: bytes + cost::CODE_BYTES_A_STAGE * sketch.shifts.len(),
            sketches: vec![sketch],
            is_final,
            share: self.shares[window],
            time,
        })
    }

    /// The mispredictions at the end of a tier that ends with `window` and takes `share` of the lookups.
    fn branch(&self, window: usize, share: f64) -> Cost {
        let outcomes = cost::branch(&[share, (1.0 - self.shares[window]).max(0.0)]);
        if self.serves_any_script && self.ends[window] < cost::END_OF_SCRIPTS {
            cost::branch(&[cost::SPACES, 1.0 - cost::SPACES])
        } else if self.runs.offsets.is_text {
            outcomes * cost::SCRIPT_CHANGES
        } else {
            outcomes
        }
    }

    /// Where nearly all lookups miss, `get` branches past the value's load, and the caller waits for no cell.
    fn answering(&self, lookup: Cost) -> Cost {
        let is_predicted = self.runs.cells.name_values() && self.traffic.hits < cost::RARE_HITS;
        self.traffic.answering(if is_predicted {
            lookup.unawaited()
        } else {
            lookup
        })
    }

    /// From the load of the last cell to a value.
    fn last_step(&self, stages: usize, end: u32, bits: u32) -> Cost {
        let unpacking = if bits < 8 {
            cost::UNPACKING
        } else {
            Cost::ZERO
        };
        match self.runs.cells.name_values() && !has_copies(stages, end, bits, self.traffic) {
            true => unpacking + cost::VALUE_LOAD,
            false => unpacking,
        }
    }

    /// The cheapest stages for the offsets below `end`, and their bytes. `pages` has the number of distinct
    /// blocks on each level from 1, and `share` is that of the lookups.
    fn stages(
        &self,
        end: u32,
        pages: &[usize],
        share: f64,
        most_stages: usize,
    ) -> Option<(Sketch, usize)> {
        let traffic = self.traffic;
        let cycles = |step: Cost| {
            traffic.cycles(self.answering(step) * share)
                - traffic.cycles(self.answering(Cost::ZERO) * share)
        };
        let code = self.byte_price * cost::CODE_BYTES_A_STAGE as f64;
        let stage_prices = [false, true].map(|is_narrow| cycles(cost::stage(is_narrow)) + code);
        let cell_bits = [self.runs.cells.bits(), self.runs.cells.bits().max(8)];
        // On level 0 there are no pages yet, and the choice is between packed cells and whole bytes.
        let bottom = |stages: usize| {
            cell_bits.map(|bits| {
                let price = cycles(self.last_step(stages, end, bits));
                Some(State {
                    price,
                    bytes: 0.0,
                    cell_bytes: f64::from(bits) / 8.0,
                    from: (0, 0),
                })
            })
        };

        // By the number of stages, their level, and whether a byte says where one of their pages starts.
        let mut states = vec![vec![bottom(2)]];
        for stages in 1..most_stages.min(pages.len() + 1) {
            let (below, mut own) = (
                &states[stages - 1],
                vec![[None::<State>; 2]; pages.len() + 1],
            );
            for (low, widths) in below.iter().enumerate().skip(stages - 1) {
                for (width, from) in widths.iter().enumerate() {
                    let Some(from) = from else {
                        continue;
                    };
                    for level in low + 1..=pages.len().min(low + WIDEST_PAGE) {
                        for narrow in 0..1 + usize::from(pages[level - 1] <= 256) {
                            let cells =
                                cost::overlapped_cells(pages[level - 1], level - low, narrow == 1);
                            let price = from.price
                                + self.byte_price * cells * from.cell_bytes
                                + stage_prices[narrow];
                            if own[level][narrow].is_none_or(|known| price < known.price) {
                                own[level][narrow] = Some(State {
                                    price,
                                    bytes: from.bytes + cells * from.cell_bytes,
                                    cell_bytes: if narrow == 1 {
                                        1.0
                                    } else {
                                        cell_bytes(cells as usize).max(2) as f64
                                    },
                                    from: (low, width),
                                });
                            }
                        }
                    }
                }
            }
            states.push(own);
        }

        // The first stage has a cell for each block of its level.
        states[0][0] = if end <= cost::MOST_DIRECT_CELLS {
            bottom(1)
        } else {
            [None; 2]
        };
        let mut best = (f64::INFINITY, 0.0, None);
        for (stages, levels) in states.iter().enumerate().take(most_stages) {
            for (level, widths) in levels.iter().enumerate() {
                for (width, state) in widths.iter().enumerate() {
                    let Some(state) = state else { continue };
                    let own = f64::from(((end - 1) >> level) + 1) * state.cell_bytes;
                    let price = state.price + self.byte_price * own;
                    if price < best.0 {
                        best = (price, state.bytes + own, Some((stages, level, width)));
                    }
                }
            }
        }
        let (stages, mut level, mut width) = best.2?;
        let (mut shifts, mut are_narrow) = (vec![level as u32], Vec::new());
        for states in states[1..=stages].iter().rev() {
            are_narrow.push(width == 1);
            (level, width) = states[level][width]?.from;
            shifts.push(level as u32);
        }
        let sketch = Sketch {
            end,
            shifts,
            are_narrow,
            bits: cell_bits[width],
            is_cold: false,
        };
        Some((sketch, best.1 as usize))
    }
}
