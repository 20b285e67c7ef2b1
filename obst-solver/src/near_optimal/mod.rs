//! Trees past the work budget, within the same height limit.
//!
//! They are built from the top down, and each subtree gets a share of the steps by its weight.
//! If the share reaches, the subtree is solved exactly. Otherwise it pays for a [`sketch`] that
//! narrows down the root, and [`entropy`] picks among the roots that remain.
//!
//! A wide node is built as that many levels of binary nodes.

mod entropy;
mod sketch;

use self::entropy::{Entropy, FRACTION};
use crate::effort::Budget;
use crate::height::useful_height;
use crate::{Weights, balance, becker, exact, min_height};

/// Steps on top of any budget. Entropy alone can miss the optimum by tens of percent under a tight
/// limit, and this little brings real weights within one.
const FREE_STEPS: u64 = 100_000;
const FREE_STEPS_PER_KEY: u64 = 1_500;
const MAX_FREE_STEPS: u64 = 20_000_000;

/// A coarser sketch gains little on entropy, and a finer one little on this.
const MIN_DETAIL: u64 = 3;
const MAX_DETAIL: u64 = 256;

/// The keys `start..end`, to be placed within `height` binary levels.
#[derive(Clone, Copy)]
struct Subtree {
    start: usize,
    end: usize,
    height: u32,
}

impl Subtree {
    fn sides(self, root: usize) -> (Self, Self) {
        let (mut left, mut right) = (self, self);
        (left.end, left.height) = (root, self.height - 1);
        (right.start, right.height) = (root + 1, self.height - 1);
        (left, right)
    }

    /// The first and the last root that leave both sides room within the height.
    fn feasible_roots(self) -> (usize, usize) {
        let Self { start, end, height } = self;
        let side = if height > usize::BITS {
            usize::MAX
        } else {
            (1 << (height - 1)) - 1
        };
        if side >= end - start {
            (start, end - 1)
        } else {
            (end - 1 - side, start + side)
        }
    }
}

/// The levels of a cheap tree within `height`, in which the keys must fit. Some weight is not zero.
pub(crate) fn solve(weights: &Weights, bits: u32, height: u32, steps: u128) -> Vec<u8> {
    let n = weights.keys().len();
    let entropy = Entropy::new(weights);
    let total = entropy.weight(0, n);
    let depth = 1 + ((entropy.element_bits(0, 2 * n + 1) / total) >> FRACTION);
    let steps = steps.min(1 << 60) as u64
        + (FREE_STEPS + FREE_STEPS_PER_KEY * n as u64).min(MAX_FREE_STEPS);
    let mut builder = Builder {
        weights,
        bits,
        entropy,
        total,
        exact_steps: steps,
        sketch_steps: steps / 2 / depth,
        budget: Budget::new(u128::from(steps)),
    };
    let mut levels = vec![0; n];
    let whole = Subtree {
        start: 0,
        end: n,
        height: height * bits,
    };
    builder.place(whole, 0, &mut levels);
    levels
}

struct Builder<'a> {
    weights: &'a Weights,
    bits: u32,
    entropy: Entropy,
    total: u64,
    /// The steps that the exact subtrees share.
    exact_steps: u64,
    /// The steps that the sketches of one level share.
    sketch_steps: u64,
    /// Caps the exact subtrees, whose failed tries could otherwise add up past their shares.
    budget: Budget,
}

impl Builder<'_> {
    fn place(&mut self, tree: Subtree, depth: u32, levels: &mut [u8]) {
        let Subtree { start, end, .. } = tree;
        let level = (depth / self.bits) as u8;
        let weight = self.entropy.weight(start, end);
        // The binary levels that the current wide node has used.
        let phase = depth % self.bits;
        if end - start < 1 << (self.bits - phase) {
            return levels[start..end].fill(level);
        }
        if phase == 0 {
            if weight == 0 {
                return balance::fill(&mut levels[start..end], self.bits, level);
            }
            let exact = match self.bits {
                1 => self.solve_binary(tree, weight),
                _ => self.solve_multiway(tree, weight),
            };
            if let Some(exact) = exact {
                for (out, below) in levels[start..end].iter_mut().zip(exact) {
                    *out = level + below;
                }
                return;
            }
        }
        let root = self.choose_root(tree, weight);
        levels[root] = level;
        let (left, right) = tree.sides(root);
        self.place(left, depth + 1, levels);
        self.place(right, depth + 1, levels);
    }

    fn share(&self, steps: u64, weight: u64) -> u128 {
        steps as u128 * weight as u128 / self.total as u128
    }

    fn choose_root(&mut self, tree: Subtree, weight: u64) -> usize {
        if weight == 0 {
            return (tree.start + tree.end) / 2;
        }
        let detail = (self.share(self.sketch_steps, weight) as u64 / sketch::STEPS)
            .isqrt()
            .min(MAX_DETAIL);
        let roots = if detail >= MIN_DETAIL {
            sketch::roots(&self.entropy, self.bits, tree, detail)
        } else {
            tree.feasible_roots()
        };
        self.entropy.best_root(tree, roots)
    }

    fn solve_binary(&mut self, tree: Subtree, weight: u64) -> Option<Vec<u8>> {
        let keys = tree.end - tree.start;
        let allowed = self.share(self.exact_steps, weight);
        // Spares most nodes the copy of their weights: no algorithm is this quick.
        if allowed < 1000 + keys as u128 * (150 + keys as u128) {
            return None;
        }
        let allowed = allowed.min(self.budget.left());
        let mut budget = Budget::new(allowed);
        let weights = self.weights.subtree(tree.start, tree.end);
        let levels = exact::solve(
            &weights,
            1,
            useful_height(keys, 1, tree.height),
            &mut budget,
        );
        self.budget.spend(allowed - budget.left());
        levels
    }

    /// Each wide level multiplies the work by the fanout, so this settles for an ample height.
    fn solve_multiway(&self, tree: Subtree, weight: u64) -> Option<Vec<u8>> {
        let (keys, bits) = (tree.end - tree.start, self.bits);
        let ample = (tree.height / bits).min((min_height(keys) + 3).div_ceil(bits));
        let work = becker::work(keys, self.weights.cost_bytes(), bits, ample);
        let allowed = self.share(self.exact_steps, weight);
        let is_small = keys < 1 << (2 * bits - 1) && allowed < work.steps / 4;
        let height = if Budget::new(allowed).covers(work) {
            ample
        } else if ample == 2 || is_small {
            // Two levels take linear time, and entropy is a poor guide to the last nodes.
            2
        } else {
            return None;
        };
        let weights = self.weights.subtree(tree.start, tree.end);
        let mut levels = becker::solve(&weights, bits, height);
        balance::tidy(&weights, bits, &mut levels);
        Some(levels)
    }
}
