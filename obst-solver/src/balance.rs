//! Trees for keys whose weights say nothing.

use crate::{Tree, Weights, min_height};

/// The tree of a plain binary search, which takes the middle key first whatever the weights.
///
/// It is the baseline to compare an optimal tree with.
///
/// ```
/// use obst_solver::{Weights, balanced};
///
/// let tree = balanced(&Weights::new(vec![9, 1, 1, 1], vec![0; 5])?);
/// assert_eq!(tree.levels, [2, 1, 0, 1]);
/// assert_eq!(tree.cost, 32);
/// # Ok::<(), obst_solver::Error>(())
/// ```
pub fn balanced(weights: &Weights) -> Tree {
    let n = weights.keys().len();
    let mut levels = vec![0; n];
    fill(&mut levels, 1, 0);
    Tree::new(weights, levels, min_height(n), false)
}

/// Makes `levels` a balanced subtree with its root on `level` and up to `2^bits` children a node.
pub(crate) fn fill(levels: &mut [u8], bits: u32, level: u8) {
    if bits == 1 {
        fill_binary(levels, 0, levels.len(), level);
    } else {
        fill_multiway(levels, bits, level);
    }
}

fn fill_binary(levels: &mut [u8], start: usize, mut end: usize, mut level: u8) {
    while start < end {
        let root = (start + end) / 2;
        levels[root] = level;
        if root + 1 < end {
            fill_binary(levels, root + 1, end, level + 1);
        }
        end = root;
        level = level.saturating_add(1);
    }
}

/// Fills all levels but the last, and packs the last from the left, so that few nodes are needed.
fn fill_multiway(levels: &mut [u8], bits: u32, level: u8) {
    let (n, fanout) = (levels.len(), 1 << bits);
    if n < fanout {
        return levels.fill(level);
    }
    let least_gaps = 1 << (bits * (min_height(n).div_ceil(bits) - 2));
    let mut spare = n + 1 - least_gaps * fanout;
    let mut start = 0;
    while start <= n {
        let extra = spare.min(least_gaps * (fanout - 1));
        let end = start + least_gaps + extra - 1;
        fill_multiway(&mut levels[start..end], bits, level + 1);
        if end < n {
            levels[end] = level;
        }
        spare -= extra;
        start = end + 1;
    }
}

/// Balances each subtree of weight zero, and lifts subtrees over nodes that hold no key.
/// Neither raises the cost or the height.
pub(crate) fn tidy(weights: &Weights, bits: u32, levels: &mut [u8]) {
    tidy_subtree(&weights.running_sums(), bits, levels, 0);
}

fn tidy_subtree(sums: &[u128], bits: u32, levels: &mut [u8], level: u8) {
    let n = levels.len();
    if sums[2 * n + 1] == sums[0] {
        return fill(levels, bits, level);
    }
    let root_level = levels.iter().copied().min().unwrap_or(level);
    let (mut start, mut end) = (0, 0);
    while end <= n {
        if end == n || levels[end] == root_level {
            if start < end {
                tidy_subtree(&sums[2 * start..], bits, &mut levels[start..end], level + 1);
            }
            if end < n {
                levels[end] = level;
            }
            start = end + 1;
        }
        end += 1;
    }
}
