//! Optimal search trees of bounded height: weights in, levels out.

#![forbid(unsafe_code)]
#![allow(dead_code)]

mod balance;
mod becker;
mod effort;
mod error;
mod height;
mod tree;
mod weights;

pub use balance::balanced;
pub use effort::Effort;
pub use error::Error;
pub use height::{HeightLimit, min_height};
pub use tree::Tree;
pub use weights::Weights;

/// The cheapest binary search tree within the height limit.
pub fn solve(weights: &Weights, limit: HeightLimit, effort: Effort) -> Result<Tree, Error> {
    solve_multiway(weights, 1, limit, effort)
}

/// The cheapest tree of nodes with up to `2^fanout_bits - 1` keys within the height limit.
pub fn solve_multiway(
    weights: &Weights,
    fanout_bits: u32,
    limit: HeightLimit,
    effort: Effort,
) -> Result<Tree, Error> {
    let (n, bits) = (weights.keys().len(), fanout_bits);
    let limit = limit.resolve_multiway(n, bits)?;
    let height = height::useful_height(n, bits, limit);
    let work = |height| becker::work(n, weights.cost_bytes(), bits, height);
    let reached =
        (min_height(n).div_ceil(bits)..=height).rfind(|&h| work(h).is_within(effort.steps()));
    if effort == Effort::Exact && reached != Some(height) {
        return Err(Error::TooMuchWork {
            steps: work(height).steps,
            limit: effort.steps(),
        });
    }
    let mut levels = vec![0; n];
    match reached {
        Some(height) => {
            levels = becker::solve(weights, bits, height);
            balance::tidy(weights, bits, &mut levels);
        }
        None => balance::fill(&mut levels, bits, 0),
    }
    Ok(Tree::new(weights, levels, limit, reached == Some(height)))
}
