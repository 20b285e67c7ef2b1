//! Itai's and Wessner's algorithm: the cheapest tree within height L, in O(L·n²) steps.
//!
//! Itai and Wessner found it independently in 1976. It is the recurrence of
//! [`crate::ranges`] with one layer for each height: trees within height l take their subtrees from
//! layer l − 1, which holds the ranges of fewer than 2ˡ⁻¹ keys. Knuth's windows hold in each layer.
//!
//! A node with up to 2ᵇ children is b layers, of which only the top one charges for the visit.
//! The windows fail there, so each layer takes O(n³) steps.

use std::ops::Range;

use crate::Weights;
use crate::effort::Work;
use crate::ranges::{self, Pass, Table};

/// The most keys within a height, or all that there are.
fn capacity(height: u32, keys: usize) -> usize {
    1usize
        .checked_shl(height)
        .map_or(keys, |gaps| keys.min(gaps - 1))
}

/// What [`solve`] takes at most.
pub(crate) fn work(keys: usize, cost_bytes: u128, bits: u32, height: u32) -> Work {
    let ranges = |layer| ranges::count(keys, capacity(layer, keys));
    let solved: u128 = (1..height * bits).map(ranges).sum();
    let steps_per_range = ranges::STEPS_PER_RANGE + if bits == 1 { 0 } else { keys as u128 / 2 };
    Work {
        steps: solved * steps_per_range + (keys as u128 + 1) * u128::from(height * bits) * 60,
        bytes: 2 * ranges::count(keys, keys) * cost_bytes + solved * size_of::<Root>() as u128,
    }
}

/// Memory runs out long before the keys outgrow this.
type Root = u16;

/// The best roots of one layer, by start and number of keys.
type Layer = Vec<Vec<Root>>;

pub(crate) struct Solution {
    pub(crate) levels: Vec<u8>,
    /// Whether the layers showed that no greater height costs less.
    pub(crate) is_settled: bool,
}

/// The lowest optimal tree within `height`, in which the keys must fit.
/// The layers stop early when they reach `floor`, a cost that no tree beats.
pub(crate) fn solve(weights: &Weights, bits: u32, height: u32, floor: u128) -> Solution {
    let n = weights.keys().len();
    let mut table = Table::new(weights, 2);
    let mut layers: Vec<Layer> = Vec::new();
    let (mut least, mut top) = (u128::MAX, (0, 0));
    let (mut is_settled, mut last_sum) = (false, None);
    for layer in 1..=height * bits {
        let (from, most) = (layers.len() % 2, capacity(layer - 1, n));
        let is_visit = layer % bits == 0;
        if is_visit {
            // The whole range alone is cheap, and spares the last layer.
            for root in n.saturating_sub(most + 1)..n.min(most + 1) {
                let cost = weights.total() + table.subtrees(from, 0, root, n);
                if cost < least {
                    (least, top) = (cost, (layers.len(), root));
                }
            }
            is_settled = least == floor;
        }
        if is_settled || layer == height * bits {
            break;
        }
        let mut roots = Layer::with_capacity(n);
        let pass = Pass {
            from,
            to: 1 - from,
            subtree_keys: most,
            is_visit,
            has_windows: bits == 1,
        };
        table.fill(pass, |row| roots.push(pack(row)));
        roots.reverse();
        layers.push(roots);
        // Wide nodes have no floor to go by. But costs only fall with height, so an unchanged sum
        // means that no range gained, and then none ever will.
        if bits > 1 && is_visit && capacity(layer, n) == n {
            let sum = Some(table.sum(1 - from));
            is_settled = std::mem::replace(&mut last_sum, sum) == sum;
            if is_settled {
                break;
            }
        }
    }
    let mut levels = vec![0; n];
    let (below, root) = top;
    place(&layers[..below], bits, 1, 0..root, &mut levels);
    place(&layers[..below], bits, 1, root + 1..n, &mut levels);
    Solution { levels, is_settled }
}

fn pack(roots: &[usize]) -> Vec<Root> {
    let mut packed = vec![0; roots.len()];
    let (out, mut i) = (&mut packed[..], roots.len());
    while i > 0 {
        i -= 1;
        out[i] = roots[i] as Root;
    }
    packed
}

fn place(layers: &[Layer], bits: u32, depth: u32, keys: Range<usize>, levels: &mut [u8]) {
    if let ([below @ .., layer], false) = (layers, keys.is_empty()) {
        let root = usize::from(layer[keys.start][keys.len() - 1]);
        levels[root] = (depth / bits) as u8;
        place(below, bits, depth + 1, keys.start..root, levels);
        place(below, bits, depth + 1, root + 1..keys.end, levels);
    }
}
