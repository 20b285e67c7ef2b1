//! The solver's binary tree, as code or as an array.

use std::ops::Range;

use crate::cells::cell_bytes;
use crate::cost::{self, Cost};
use crate::table::Table;
use crate::traffic::{Traffic, Visits};

/// The borrow checker and the optimiser take more than linear time in a function's size, so a
/// larger unrolled tree is cut into functions.
const NODES_A_FUNCTION: usize = 128;

#[derive(Clone)]
pub struct BinaryTree {
    pub levels: Vec<u8>,
    pub root: Option<usize>,
    /// Left and right, by rank.
    pub children: Vec<[Option<usize>; 2]>,
}

#[derive(Clone)]
pub struct Unrolled {
    pub tree: BinaryTree,
    /// By rank: whether the subtree of that root is a function of its own.
    pub is_function: Vec<bool>,
    /// By rank, in a table of strings: the bytes that the node compares. The keys on either side of its
    /// subtree fix those before, and no other key of the subtree has them all.
    pub places: Vec<Range<usize>>,
    /// Whether lookups compare so many bytes that a large core should compare strings by their heads.
    pub is_deep: bool,
}

#[derive(Clone)]
pub struct Array {
    pub tree: BinaryTree,
    /// Whether a node branches to a side. Without weights that would be a toss-up, and it computes it.
    pub branches: bool,
}

impl Array {
    pub fn new(tree: BinaryTree, traffic: &Traffic<'_>) -> Self {
        Self {
            branches: tree.root.is_some() && traffic.has_weights(),
            tree,
        }
    }

    pub fn bytes(&self) -> usize {
        let keys = self.tree.levels.len();
        2 * keys * cell_bytes(keys)
    }
}

impl BinaryTree {
    pub fn new(levels: Vec<u8>) -> Self {
        let mut children = vec![[None; 2]; levels.len()];
        // The paper's state: the rightmost path of the tree so far.
        let mut path: Vec<usize> = Vec::new();
        for rank in 0..levels.len() {
            while path.last().is_some_and(|&last| levels[last] > levels[rank]) {
                children[rank][0] = path.pop();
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

    /// The root and the ranks of each side of the subtree over `ranks`.
    fn subtrees(
        &self,
        root: usize,
        ranks: Range<usize>,
    ) -> impl Iterator<Item = (usize, Range<usize>)> + use<> {
        let sides = self.children[root]
            .into_iter()
            .zip([ranks.start..root, root + 1..ranks.end]);
        sides.filter_map(|(child, ranks)| Some((child?, ranks)))
    }

    /// A search, where each comparison costs `node`.
    pub fn price(&self, node: Cost, traffic: &Traffic<'_>) -> Cost {
        node * Visits::of_levels(&self.levels).mean(traffic)
            + self.mispredictions(self.root, 0, traffic).1
    }

    /// The share of lookups that enter a subtree, or else `gap`, and the cost of its branches.
    fn mispredictions(
        &self,
        node: Option<usize>,
        gap: usize,
        traffic: &Traffic<'_>,
    ) -> (f64, Cost) {
        let Some(rank) = node else {
            return (traffic.gaps[gap], Cost::ZERO);
        };
        let [left, right] = self.children[rank];
        let left = self.mispredictions(left, rank, traffic);
        let right = self.mispredictions(right, rank + 1, traffic);
        let shares = [left.0, traffic.keys[rank], right.0];
        (
            shares.iter().sum(),
            left.1 + right.1 + cost::branch(&shares),
        )
    }
}

impl Unrolled {
    pub fn new(tree: BinaryTree, traffic: &Traffic<'_>) -> Self {
        let (table, keys) = (traffic.table, tree.levels.len());
        let mut unrolled = Self {
            is_deep: false,
            tree,
            is_function: vec![false; keys],
            places: vec![0..0; keys],
        };
        if let Some(root) = unrolled.tree.root {
            unrolled.cut(root, 0..keys);
            if table.has_known_strings() {
                unrolled.place(root, 0..keys, table);
                unrolled.is_deep =
                    unrolled.bytes_compared(root, traffic).1 > cost::BYTES_FOR_A_HEAD;
            }
        }
        unrolled
    }

    fn place(&mut self, root: usize, ranks: Range<usize>, table: &Table) {
        let shared = |low: usize, high: usize| {
            let pairs = table.text(low).iter().zip(table.text(high));
            pairs.take_while(|(low, high)| low == high).count()
        };
        let is_enclosed = ranks.start > 0 && ranks.end < table.len();
        let start = if is_enclosed {
            shared(ranks.start - 1, ranks.end)
        } else {
            0
        };
        let neighbours = [root.wrapping_sub(1), root + 1]
            .into_iter()
            .filter(|other| ranks.contains(other));
        self.places[root] = start
            ..neighbours
                .map(|other| shared(root, other) + 1)
                .max()
                .unwrap_or(start);
        for (child, ranks) in self.tree.subtrees(root, ranks) {
            self.place(child, ranks, table);
        }
    }

    /// The share of lookups that enter a subtree, and the bytes that they compare there. A node is taken
    /// to decide half way through its places.
    fn bytes_compared(&self, root: usize, traffic: &Traffic<'_>) -> (f64, f64) {
        let [left, right] = [0, 1].map(|side| match self.tree.children[root][side] {
            Some(child) => self.bytes_compared(child, traffic),
            None => (traffic.gaps[root + side], 0.0),
        });
        let share = left.0 + traffic.keys[root] + right.0;
        (
            share,
            left.1 + right.1 + share * (1 + self.places[root].len()) as f64 / 2.0,
        )
    }

    fn cut(&mut self, root: usize, ranks: Range<usize>) {
        if ranks.len() <= NODES_A_FUNCTION {
            return;
        }
        for (child, ranks) in self.tree.subtrees(root, ranks) {
            self.is_function[child] =
                (NODES_A_FUNCTION / 8..=NODES_A_FUNCTION).contains(&ranks.len());
            self.cut(child, ranks);
        }
    }
}
