//! The solver's tree of 15-key nodes, each searched with vector instructions.

use obst_solver::{Effort, HeightLimit, Tree};

use super::wide::{self, WideNode};
use crate::cells::cell_bytes;
use crate::cost::{self, Cost};
use crate::hashing::head;
use crate::table::Table;
use crate::table::signed;
use crate::traffic::{Traffic, Visits};

/// A node has a place for each of up to 15 keys, and at least one place after them.
pub const WIDE_PLACES: usize = 16;
/// A full wide node does the work of this many binary levels.
pub const WIDE_BITS: u32 = WIDE_PLACES.ilog2();

#[derive(Clone)]
pub struct WideTree {
    pub levels: Vec<u8>,
    /// The root first.
    pub nodes: Vec<WideNode>,
    pub lanes: Lanes,
    /// The least number of rounds that a miss takes.
    pub rounds: u32,
}

/// How keys become the 32-bit lanes of a vector node.
#[derive(Clone)]
pub struct Lanes {
    /// The arguments of `integer_lane`, for the first column as an `i128`.
    pub origin: i128,
    pub shift: u32,
    /// Whether the column is halved first, as a `u128` must be.
    pub is_halved: bool,
    /// By rank, unless only the compiler can evaluate them.
    pub known: Option<Vec<i32>>,
}

pub fn solve(
    table: &Table,
    limit: HeightLimit,
    effort: Effort,
) -> Result<Tree, obst_solver::Error> {
    obst_solver::solve_multiway(&table.weights, WIDE_BITS, limit, effort)
}

impl WideTree {
    pub fn new(traffic: &Traffic<'_>, tree: &Tree) -> Self {
        let table = traffic.table;
        let gaps = Visits::of_levels(&tree.levels).gaps;
        let shares = gaps.iter().zip(&traffic.gaps);
        let deep = shares.filter(|(visits, _)| u32::from(**visits) + 1 >= tree.height);
        let is_deep =
            deep.map(|(_, share)| share).sum::<f64>() > traffic.misses * cost::DEEP_MISSES;
        Self {
            levels: tree.levels.clone(),
            nodes: if table.is_empty() {
                Vec::new()
            } else {
                wide::nodes(&tree.levels, 0..table.len())
            },
            lanes: Lanes::new(table),
            rounds: if is_deep { tree.height } else { 0 },
        }
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * (64 + 32 * cell_bytes(self.levels.len())).next_multiple_of(64)
    }

    pub fn price(&self, traffic: &Traffic<'_>) -> Cost {
        let visits = Visits::of_levels(&self.levels);
        // The loop's exit is one branch, whose outcomes are a hit or a miss on each level.
        let mut exits = vec![0.0; 2 * visits.height() as usize + 2];
        for (&level, share) in visits.keys.iter().zip(&traffic.keys) {
            exits[2 * level as usize] += share;
        }
        for (&level, share) in visits.gaps.iter().zip(&traffic.gaps) {
            exits[2 * level as usize + 1] += share;
        }
        cost::VECTOR_NODE * visits.mean(traffic) + cost::branch(&exits)
    }
}

impl Lanes {
    fn new(table: &Table) -> Self {
        let column = &table.key_type.columns[0];
        let (least, greatest) = column.domain();
        let is_halved = !column.is_text() && !column.is_signed() && greatest > i128::MAX as u128;
        // Every value of a `u32` gets a lane of its own, and the compiler drops the clamps.
        let origin = if greatest == u32::MAX.into() {
            1 << 31
        } else {
            0
        };
        if !table.kind.is_known() {
            return Self {
                origin,
                shift: 0,
                is_halved,
                known: None,
            };
        }
        let value = |rank: usize| match (table.ends(rank).1, column) {
            (ordinal, _) if column.is_signed() => signed(ordinal),
            (ordinal, _) if is_halved => (ordinal >> 1) as i128,
            (ordinal, _) => ordinal as i128,
        };
        let (origin, shift) = if !column.is_text() && greatest - least > u32::MAX.into() {
            let least = (0..table.len()).next().map_or(0, value);
            let greatest = (0..table.len()).next_back().map_or(0, value);
            let span_bits = u128::BITS - greatest.abs_diff(least).leading_zeros();
            (
                least + (greatest.abs_diff(least) / 2) as i128,
                span_bits.saturating_sub(32),
            )
        } else {
            (origin, 0)
        };
        let lane = |rank: usize| match column.is_text() {
            true => (head(table.text(rank)) >> 32) as i32 ^ i32::MIN,
            false => (value(rank).saturating_sub(origin) >> shift)
                .clamp(i32::MIN.into(), i32::MAX.into()) as i32,
        };
        Self {
            origin,
            shift,
            is_halved,
            known: Some((0..table.len()).map(lane).collect()),
        }
    }
}
