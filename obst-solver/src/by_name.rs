//! Each exact algorithm on its own and with no budget, for tests and benchmarks.
//!
//! `fanout_bits` is 1 for a binary tree.

use crate::height::useful_height;
use crate::{Error, HeightLimit, Tree, Weights, balance};

/// Becker's algorithm. Its time doubles with each binary level of the limit.
pub fn becker(weights: &Weights, fanout_bits: u32, limit: HeightLimit) -> Result<Tree, Error> {
    bounded(weights, fanout_bits, limit, |height| {
        crate::becker::solve(weights, fanout_bits, height)
    })
}

/// Itai's and Wessner's algorithm, for fewer than 2¹⁶ keys.
pub fn itai_wessner(
    weights: &Weights,
    fanout_bits: u32,
    limit: HeightLimit,
) -> Result<Tree, Error> {
    bounded(weights, fanout_bits, limit, |height| {
        crate::itai_wessner::solve(weights, fanout_bits, height, 0).levels
    })
}

/// Knuth's algorithm, which knows no height limit.
pub fn knuth(weights: &Weights) -> Tree {
    let levels = crate::knuth::solve(weights).levels;
    Tree::new(weights, levels, weights.keys().len() as u32, true)
}

fn bounded(
    weights: &Weights,
    bits: u32,
    limit: HeightLimit,
    solve: impl Fn(u32) -> Vec<u8>,
) -> Result<Tree, Error> {
    let n = weights.keys().len();
    let limit = limit.resolve_multiway(n, bits)?;
    let mut levels = solve(useful_height(n, bits, limit));
    balance::tidy(weights, bits, &mut levels);
    Ok(Tree::new(weights, levels, limit, true))
}
