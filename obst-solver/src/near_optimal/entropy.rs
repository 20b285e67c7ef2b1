//! Estimates of what a subtree costs, in fixed point so that every host agrees.
//!
//! A subtree of weight W whose keys and gaps weigh w₁, w₂, … costs about its entropy,
//! W·log W − Σ wᵢ·log wᵢ. Of two roots, the better is then the one with the lower
//! L·log L + β·log β + R·log R, for the weights L and R that it leaves on its sides.

use super::Subtree;
use crate::Weights;

/// Logarithms and costs carry this many bits of fraction.
pub(super) const FRACTION: u32 = 16;
/// Weights are scaled to a total of this many bits, so that W·log W fits an `i64`.
const TOTAL_BITS: u32 = 40;

/// Entropy underrates a root that is heavy or lies beside a heavy gap, which is then cheap to
/// reach. These quarters of a comparison, fitted to real and synthetic weights, make up for it.
const KEY_CREDIT: u64 = 2;
const GAP_CREDIT: u64 = 3;

/// log₂(1 + i/256), by repeated squaring.
const LOGS: &[u64] = &{
    let mut logs = [1 << FRACTION; 257];
    let mut i = 0;
    while i < 256 {
        let (mut x, mut log, mut bit) = ((256 + i as u64) << 22, 0, 0);
        while bit < FRACTION {
            x = (x * x) >> 30;
            let digit = x >> 31;
            log = 2 * log + digit;
            x >>= digit;
            bit += 1;
        }
        logs[i] = log;
        i += 1;
    }
    logs
};

/// x·log₂ x.
fn x_log_x(x: u64) -> u64 {
    if x == 0 {
        return 0;
    }
    let zeros = x.leading_zeros();
    let top = (x << zeros) >> 47;
    let (row, between) = ((top >> 8) as usize & 255, top & 255);
    let fraction = (LOGS[row] * (256 - between) + LOGS[row + 1] * between) >> 8;
    x * (((63 - zeros as u64) << FRACTION) + fraction)
}

/// The scaled weights, with what it takes to rate any subtree in constant time.
pub(super) struct Entropy {
    /// As [`Weights::running_sums`].
    sums: Vec<u64>,
    /// The same for w·log w.
    log_sums: Vec<u64>,
    /// The nearest key below each key that is clearly heavier, or the key itself.
    heavier_below: Vec<usize>,
    /// The same above each key.
    heavier_above: Vec<usize>,
}

impl Entropy {
    pub(super) fn new(weights: &Weights) -> Self {
        let (keys, gaps, n) = (weights.keys(), weights.gaps(), weights.keys().len());
        let total_bits = u128::BITS - weights.total().leading_zeros();
        let (up, down) = (
            TOTAL_BITS.saturating_sub(total_bits),
            total_bits.saturating_sub(TOTAL_BITS),
        );
        let (mut sums, mut log_sums) = (vec![0; 2 * n + 2], vec![0; 2 * n + 2]);
        let (running, running_logs) = (&mut sums[..], &mut log_sums[..]);
        let mut i = 0;
        while i <= 2 * n {
            let weight = if i & 1 == 0 {
                gaps[i >> 1]
            } else {
                keys[i >> 1]
            };
            let (mut scaled, mut log) = (0, 0);
            if weight > 0 {
                // No weight is rounded to zero, which would make its subtree a balanced one.
                scaled = (weight << up >> down) | 1;
                log = x_log_x(scaled);
            }
            running[i + 1] = running[i] + scaled;
            running_logs[i + 1] = running_logs[i] + log;
            i += 1;
        }
        let (heavier_below, heavier_above) = heavier_neighbours(&classes(&sums));
        Self {
            sums,
            log_sums,
            heavier_below,
            heavier_above,
        }
    }

    /// The weight of the keys `start..end` and their gaps.
    pub(super) fn weight(&self, start: usize, end: usize) -> u64 {
        let sums = &*self.sums;
        sums[2 * end + 1] - sums[2 * start]
    }

    /// The weight of the elements `start..end`: gap i is element 2i, and key i is element 2i + 1.
    pub(super) fn element_weight(&self, start: usize, end: usize) -> u64 {
        self.sums[end] - self.sums[start]
    }

    /// The weight of the elements `start..end` times their entropy in bits.
    pub(super) fn element_bits(&self, start: usize, end: usize) -> u64 {
        let parts = self.log_sums[end] - self.log_sums[start];
        x_log_x(self.element_weight(start, end)).saturating_sub(parts)
    }

    /// The element that spans the middle of the weight of `start..end`, which is not zero.
    pub(super) fn median_element(&self, start: usize, end: usize) -> usize {
        let middle = self.sums[start].midpoint(self.sums[end]);
        start + self.sums[start + 1..end].partition_point(|&sum| sum <= middle)
    }

    /// The root in `first..=last` that looks best. Only a few can: the two that halve the weight,
    /// and from there outwards each key that is heavier than all before it.
    pub(super) fn best_root(&self, tree: Subtree, (first, last): (usize, usize)) -> usize {
        let (sums, log_sums) = (&*self.sums, &*self.log_sums);
        let mut best = (i64::MAX, first);
        let (below, above) = (sums[2 * tree.start], sums[2 * tree.end + 1]);
        let (mut low, mut high) = (first, last);
        while low + 1 < high {
            let middle = (low + high) >> 1;
            if sums[2 * middle + 1] + sums[2 * middle + 2] < below + above {
                low = middle;
            } else {
                high = middle;
            }
        }
        let mut follow = |mut root: usize, heavier: &[usize]| {
            while first <= root && root <= last {
                let at = 2 * root + 1;
                let sides = x_log_x(sums[at] - below) + x_log_x(above - sums[at + 1]);
                let key = sums[at + 1] - sums[at];
                let gaps = sums[at + 2] - sums[at - 1] - key;
                let credit = (key * KEY_CREDIT + gaps * GAP_CREDIT) << (FRACTION - 2);
                let rating = (sides + (log_sums[at + 1] - log_sums[at])) as i64 - credit as i64;
                if rating < best.0 {
                    best = (rating, root);
                }
                if heavier[root] == root {
                    break;
                }
                root = heavier[root];
            }
        };
        follow(low, &self.heavier_below);
        follow(high, &self.heavier_above);
        best.1
    }
}

/// Each key's weight with half of the gaps beside it, in steps of an eighth of a bit. The steps
/// keep a chain of ever heavier keys short.
fn classes(sums: &[u64]) -> Vec<u32> {
    let n = sums.len() / 2 - 1;
    let mut table = vec![0; n];
    let (classes, mut key) = (&mut table[..], 0);
    while key < n {
        let at = 2 * key + 1;
        let doubled = (sums[at + 2] - sums[at - 1]) + (sums[at + 1] - sums[at]);
        if doubled > 0 {
            let zeros = doubled.leading_zeros();
            classes[key] = (64 - zeros) * 8 + (doubled << zeros >> 60) as u32;
        }
        key += 1;
    }
    table
}

/// For each key, the nearest of a higher class on either side, or the key itself.
fn heavier_neighbours(classes: &[u32]) -> (Vec<usize>, Vec<usize>) {
    let n = classes.len();
    let (mut below, mut above) = (vec![0; n], vec![0; n]);
    let link = |links: &mut [usize], key: usize, mut other: usize| {
        while classes[other] <= classes[key] && links[other] != other {
            other = links[other];
        }
        links[key] = if classes[other] > classes[key] {
            other
        } else {
            key
        };
    };
    let (down, up) = (&mut below[..], &mut above[..]);
    if n > 0 {
        up[n - 1] = n - 1;
    }
    let mut i = 1;
    while i < n {
        link(down, i, i - 1);
        link(up, n - 1 - i, n - i);
        i += 1;
    }
    (below, above)
}
