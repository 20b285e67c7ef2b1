//! The table of key ranges that Knuth's and Itai and Wessner's algorithms both fill in.
//!
//! A cheapest tree for the keys i..j, of weight W(i, j), has some root r and cheapest subtrees:
//!
//! ```text
//! C(i, i) = 0
//! C(i, j) = W(i, j) + min over i ≤ r < j of ( C(i, r) + C(r + 1, j) )
//! ```
//!
//! Knuth showed that the best root moves right when either end does, so R(i, j) lies between
//! R(i, j − 1) and R(i + 1, j). These windows add up to O(n) for each length, and O(n²) in all.

use crate::Weights;
use crate::weights::in_both_widths;

/// The steps that one range takes, on average.
pub(crate) const STEPS_PER_RANGE: u128 = 8;

/// The number of ranges of at most `longest` keys.
pub(crate) fn count(keys: usize, longest: usize) -> u128 {
    let (n, longest) = (keys as u128, longest.min(keys) as u128);
    (longest + 1) * (2 * n + 2 - longest) / 2
}

/// Layers of costs for all ranges, in the narrowest integers that hold them.
pub(crate) struct Table {
    /// Range i..j of layer l is at `l * layer_size + rows[i] + j`.
    rows: Vec<usize>,
    layer_size: usize,
    cells: Cells,
}

enum Cells {
    Narrow(narrow::Cells),
    Broad(broad::Cells),
}

/// One pass over the ranges.
pub(crate) struct Pass {
    /// The layer with the costs of the subtrees.
    pub(crate) from: usize,
    /// The layer to fill in, which may be the same.
    pub(crate) to: usize,
    /// The most keys that a subtree may hold.
    pub(crate) subtree_keys: usize,
    /// Whether the root starts a node, which every search in the range pays to visit.
    pub(crate) is_visit: bool,
    /// Whether Knuth's windows hold. Without them every root is tried.
    pub(crate) has_windows: bool,
}

impl Table {
    pub(crate) fn new(weights: &Weights, layers: usize) -> Self {
        let n = weights.keys().len();
        let layer_size = count(n, n) as usize;
        let rows = (0..=n)
            .map(|i| i * n - i * i.saturating_sub(1) / 2)
            .collect();
        let cells = if weights.is_narrow() {
            Cells::Narrow(narrow::Cells::new(weights, layers * layer_size))
        } else {
            Cells::Broad(broad::Cells::new(weights, layers * layer_size))
        };
        Self {
            rows,
            layer_size,
            cells,
        }
    }

    /// The cost of the two subtrees that `root` leaves of the keys `start..end`.
    pub(crate) fn subtrees(&self, layer: usize, start: usize, root: usize, end: usize) -> u128 {
        self.cost(layer, start, root) + self.cost(layer, root + 1, end)
    }

    pub(crate) fn cost(&self, layer: usize, start: usize, end: usize) -> u128 {
        let at = layer * self.layer_size + self.rows[start] + end;
        match &self.cells {
            Cells::Narrow(cells) => cells.costs[at] as u128,
            Cells::Broad(cells) => cells.costs[at],
        }
    }

    /// The sum of all costs in a layer.
    pub(crate) fn sum(&self, layer: usize) -> u128 {
        let cells = layer * self.layer_size..(layer + 1) * self.layer_size;
        match &self.cells {
            Cells::Narrow(narrow) => narrow.costs[cells].iter().map(|&cost| cost as u128).sum(),
            Cells::Broad(broad) => broad.costs[cells].iter().sum(),
        }
    }

    /// Solves every range that a root and two subtrees can hold. For each start, from the last
    /// down, `keep` gets the best roots of the ranges of 1, 2, … keys.
    pub(crate) fn fill(&mut self, pass: Pass, mut keep: impl FnMut(&[usize])) {
        let n = self.rows.len() - 1;
        let (from, to) = (pass.from * self.layer_size, pass.to * self.layer_size);
        let pass = Pass { from, to, ..pass };
        let mut roots = vec![0; n + 1];
        for start in (0..n).rev() {
            let roots = &mut roots[..=n.min(start + 2 * pass.subtree_keys + 1)];
            match &mut self.cells {
                Cells::Narrow(cells) => cells.fill_row(&self.rows, &pass, start, roots),
                Cells::Broad(cells) => cells.fill_row(&self.rows, &pass, start, roots),
            }
            keep(&roots[start + 1..]);
        }
    }
}

in_both_widths!(
    pub(super) struct Cells {
        sums: Vec<Cost>,
        pub(super) costs: Vec<Cost>,
    }

    impl Cells {
        pub(super) fn new(weights: &Weights, cells: usize) -> Self {
            let sums = weights
                .running_sums()
                .iter()
                .map(|&sum| sum as Cost)
                .collect();
            Self {
                sums,
                costs: vec![0; cells],
            }
        }

        /// Solves the ranges that begin at `i`, and turns `roots[j]` from R(i + 1, j) into R(i, j).
        /// The layers of `pass` are given as offsets.
        pub(super) fn fill_row(
            &mut self,
            rows: &[usize],
            pass: &Pass,
            i: usize,
            roots: &mut [usize],
        ) {
            let (sums, costs) = (&self.sums[..], &mut self.costs[..]);
            let (from, most) = (pass.from, pass.subtree_keys);
            let (left, out) = (from + rows[i], pass.to + rows[i]);
            let (before, highest_root, stop) = (sums[2 * i], i + most, roots.len());
            roots[i + 1] = i;
            let (mut j, mut root) = (i + 1, i);
            while j < stop {
                let mut last = roots[j];
                if !pass.has_windows {
                    (root, last) = (i, j - 1);
                }
                if root + most + 1 < j {
                    root = j - 1 - most;
                }
                if last > highest_root {
                    last = highest_root;
                }
                let right = from + j;
                let mut r = root + 1;
                let mut best = costs[left + root] + costs[right + rows[r]];
                while r <= last {
                    let cost = costs[left + r] + costs[right + rows[r + 1]];
                    if cost < best {
                        (best, root) = (cost, r);
                    }
                    r += 1;
                }
                if pass.is_visit {
                    best += sums[j + j + 1] - before;
                }
                costs[out + j] = best;
                roots[j] = root;
                j += 1;
            }
        }
    }
);
