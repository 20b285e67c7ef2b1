//! The solver's levels as linked nodes.

use std::ops::Range;

use obst_runtime::__v1::{Text, WIDE_PLACES, integer_lane};
use obst_solver::{Effort, HeightLimit, Tree};

use super::cost::{self, Cost};
use super::traffic::{Traffic, Visits};
use crate::parse::Column;
use crate::table::{Atom, Table, signed};

#[derive(Clone)]
pub struct BinaryTree {
    pub levels: Vec<u8>,
    pub root: Option<usize>,
    /// Left and right, by rank.
    pub children: Vec<[Option<usize>; 2]>,
}

impl BinaryTree {
    pub fn new(tree: &Tree) -> Self {
        let levels = tree.levels.clone();
        let mut children = vec![[None; 2]; levels.len()];
        // The paper's state: the rightmost path of the tree so far.
        let mut path: Vec<usize> = Vec::new();
        for rank in 0..levels.len() {
            while let Some(deeper) = path.pop_if(|last| levels[*last] > levels[rank]) {
                children[rank][0] = Some(deeper);
            }
            if let Some(&parent) = path.last() {
                children[parent][1] = Some(rank);
            }
            path.push(rank);
        }
        Self {
            root: path.first().copied(),
            levels,
            children,
        }
    }

    /// The cost of its branches' mispredictions.
    pub fn mispredictions(&self, traffic: &Traffic) -> Cost {
        self.subtree(self.root, 0, traffic).1
    }

    /// The share of lookups that enter a subtree, or else `gap`, and its mispredictions.
    fn subtree(&self, node: Option<usize>, gap: usize, traffic: &Traffic) -> (f64, Cost) {
        let Some(rank) = node else {
            return (traffic.gaps[gap], Cost(0.0));
        };
        let [left, right] = self.children[rank];
        let (left, right) = (
            self.subtree(left, rank, traffic),
            self.subtree(right, rank + 1, traffic),
        );
        let shares = [left.0, traffic.keys[rank], right.0];
        (
            shares.iter().sum(),
            left.1 + right.1 + cost::branch(&shares),
        )
    }
}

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

#[derive(Clone, Default)]
pub struct WideNode {
    pub ranks: Vec<usize>,
    /// The rank after the node's subtree.
    pub end: usize,
    /// One more than `ranks`. Zero is no child.
    pub children: Vec<usize>,
}

/// How keys become the 32-bit lanes of a vector node.
#[derive(Clone)]
pub struct Lanes {
    /// The arguments of `integer_lane`, for the first column as an `i128`. A `u128` is halved.
    pub origin: i128,
    pub shift: u32,
    /// By rank, unless only the compiler can evaluate them.
    pub known: Option<Vec<i32>>,
}

pub fn solve_wide(
    table: &Table<'_>,
    limit: HeightLimit,
    effort: Effort,
) -> Result<Tree, obst_solver::Error> {
    obst_solver::solve_multiway(&table.weights, WIDE_BITS, limit, effort)
}

impl WideTree {
    pub fn new(table: &Table<'_>, traffic: &Traffic, tree: &Tree) -> Self {
        // Evening out pays where most misses end on the last two levels anyway.
        let gaps = Visits::of_levels(&tree.levels).gaps;
        let shares = gaps.iter().zip(&traffic.gaps);
        let deep = shares.filter(|(visits, _)| u32::from(**visits) + 1 >= tree.height);
        let is_deep = deep.map(|(_, share)| share).sum::<f64>() > traffic.misses * 0.9;
        let mut wide = Self {
            levels: tree.levels.clone(),
            nodes: Vec::new(),
            lanes: Lanes::new(table),
            rounds: if is_deep { tree.height } else { 0 },
        };
        wide.add_subtree(0..table.len(), 0);
        wide
    }

    fn add_subtree(&mut self, keys: Range<usize>, level: u8) -> usize {
        if keys.is_empty() {
            return 0;
        }
        let index = self.nodes.len();
        self.nodes.push(WideNode::default());
        let ranks: Vec<usize> = keys
            .clone()
            .filter(|&rank| self.levels[rank] == level)
            .collect();
        let starts = [keys.start]
            .into_iter()
            .chain(ranks.iter().map(|rank| rank + 1));
        let ends = ranks.iter().copied().chain([keys.end]);
        let children = starts
            .zip(ends)
            .map(|(start, end)| self.add_subtree(start..end, level + 1))
            .collect();
        self.nodes[index] = WideNode {
            ranks,
            end: keys.end,
            children,
        };
        index
    }
}

impl Lanes {
    fn new(table: &Table<'_>) -> Self {
        let column = &table.key_type.columns[0];
        if !table.is_known {
            let is_u32 = matches!(column, Column::Int(int) if int.name == "u32");
            return Self {
                origin: if is_u32 { 1 << 31 } else { 0 },
                shift: 0,
                known: None,
            };
        }
        let atoms = || table.entries.iter().map(|entry| entry.key.last_atom());
        let value = |atom: &Atom| match (atom.ordinal().unwrap_or(0), column) {
            (ordinal, _) if column.is_signed() => signed(ordinal),
            (ordinal, Column::Int(int)) if int.bits == 128 => (ordinal >> 1) as i128,
            (ordinal, _) => ordinal as i128,
        };
        let (origin, shift) = match column {
            // Every value gets a lane of its own, and the compiler drops the clamps.
            Column::Int(int) if int.name == "u32" => (1 << 31, 0),
            Column::Int(int) if int.bits > 32 => {
                let (least, greatest) = (
                    atoms().next().map_or(0, value),
                    atoms().next_back().map_or(0, value),
                );
                let span_bits = u128::BITS - greatest.abs_diff(least).leading_zeros();
                (least.midpoint(greatest), span_bits.saturating_sub(32))
            }
            _ => (0, 0),
        };
        let lane = |atom: &Atom| match atom {
            Atom::Text(text) if table.fold => Text::<true>::new_const(text).lane(),
            Atom::Text(text) => Text::<false>::new_const(text).lane(),
            scalar => integer_lane(value(scalar), origin, shift),
        };
        Self {
            origin,
            shift,
            known: Some(atoms().map(lane).collect()),
        }
    }
}
