//! Knuth's algorithm: the cheapest tree of any height, in O(n²) steps and memory.
//!
//! Knuth published it in 1971, and its recurrence is in [`crate::ranges`]. The windows hold one
//! cheapest root but not all, so the lowest of the cheapest trees takes a second search, from the
//! top down and through cheapest roots only.

use std::collections::BTreeMap;

use crate::effort::Work;
use crate::ranges::{self, Pass, Table};
use crate::{Weights, balance, min_height};

/// What [`solve`] takes.
pub(crate) fn work(keys: usize, cost_bytes: u128) -> Work {
    let ranges = ranges::count(keys, keys);
    Work {
        steps: ranges * ranges::STEPS_PER_RANGE + keys as u128 * 400,
        bytes: ranges * cost_bytes,
    }
}

pub(crate) struct Solution {
    pub(crate) levels: Vec<u8>,
    /// False if too many trees tied to compare all their heights.
    pub(crate) is_lowest: bool,
}

pub(crate) fn solve(weights: &Weights) -> Solution {
    let n = weights.keys().len();
    let mut table = Table::new(weights, 1);
    table.fill(
        Pass {
            from: 0,
            to: 0,
            subtree_keys: n,
            is_visit: true,
            has_windows: true,
        },
        |_| {},
    );
    let mut ties = Ties {
        table,
        sums: weights.running_sums(),
        lowest: BTreeMap::new(),
        tries_left: 100 * n + n * n / 32,
    };
    ties.height(0, n);
    let mut levels = vec![0; n];
    ties.place(0, n, 0, &mut levels);
    Solution {
        levels,
        is_lowest: ties.tries_left > 0,
    }
}

/// The search among the trees of least cost.
struct Ties {
    table: Table,
    sums: Vec<u128>,
    /// The height and the root of the lowest cheapest tree, for the ranges seen so far.
    lowest: BTreeMap<(usize, usize), (u32, usize)>,
    /// Regular weights can tie in cubically many ways. At zero the first cheapest root is taken.
    tries_left: usize,
}

impl Ties {
    fn height(&mut self, start: usize, end: usize) -> u32 {
        let (keys, weight) = (end - start, self.sums[2 * end + 1] - self.sums[2 * start]);
        if keys <= 2 || weight == 0 {
            return min_height(keys);
        }
        if let Some(&(height, _)) = self.lowest.get(&(start, end)) {
            return height;
        }
        let subtrees = self.table.cost(0, start, end) - weight;
        let mut best = (u32::MAX, start);
        // From the middle outwards, so that the larger subtree only grows.
        for turn in 0..keys {
            let middle = start + (keys - 1) / 2;
            let root = if turn % 2 == 0 {
                middle - turn / 2
            } else {
                middle + turn / 2 + 1
            };
            let (mut larger, mut smaller) = ((start, root), (root + 1, end));
            if root - start < end - root {
                (larger, smaller) = (smaller, larger);
            }
            let found = best.0 != u32::MAX;
            if found && (self.tries_left == 0 || min_height(larger.1 - larger.0) + 1 >= best.0) {
                break;
            }
            self.tries_left = self.tries_left.saturating_sub(1);
            if self.table.subtrees(0, start, root, end) != subtrees {
                continue;
            }
            self.tries_left = self.tries_left.saturating_sub(10);
            let height = 1 + self.height(larger.0, larger.1);
            if height < best.0 {
                let height = height.max(1 + self.height(smaller.0, smaller.1));
                if height < best.0 {
                    best = (height, root);
                }
            }
        }
        self.lowest.insert((start, end), best);
        best.0
    }

    fn place(&self, start: usize, end: usize, level: u8, levels: &mut [u8]) {
        let cost = |root| self.table.subtrees(0, start, root, end);
        let root = match self.lowest.get(&(start, end)) {
            Some(&(_, root)) => root,
            None if end - start == 2 && cost(start) < cost(start + 1) => start,
            None => return balance::fill(&mut levels[start..end], 1, level),
        };
        levels[root] = level;
        self.place(start, root, level + 1, levels);
        self.place(root + 1, end, level + 1, levels);
    }
}
