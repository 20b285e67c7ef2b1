//! Optimal search trees of bounded height: weights in, levels out.
//!
//! Given how often each key and each gap between keys is searched for, [`solve`] finds the binary
//! search tree with the fewest expected comparisons among those within a height limit.
//! [`solve_multiway`] does the same for nodes that hold several keys.
//!
//! ```
//! use obst_solver::{Effort, HeightLimit, Weights, solve};
//!
//! let weights = Weights::new(vec![3, 1, 8, 4], vec![0; 5])?;
//! let tree = solve(&weights, HeightLimit::Slack(0), Effort::Default)?;
//! assert_eq!(tree.levels, [1, 2, 0, 1]);
//! assert_eq!(tree.expected_comparisons(&weights), 25.0 / 16.0);
//! # Ok::<(), obst_solver::Error>(())
//! ```
//!
//! The main algorithm and this example are from Peter Becker's paper "Optimal Binary Search Trees
//! with Near Minimal Height". Knuth's algorithm and Itai and Wessner's take over where the limit is
//! loose, and a near-optimal construction past the work budget. All of them count in integers, so
//! every host builds the same tree.

// A procedural macro runs this crate unoptimised, where each iterator adaptor and each index into a
// `Vec` is a call. That is why the inner loops are `while` loops over slices.

#![forbid(unsafe_code)]

mod balance;
mod becker;
#[doc(hidden)]
pub mod by_name;
mod effort;
mod error;
mod exact;
mod height;
mod itai_wessner;
mod knuth;
mod near_optimal;
mod ranges;
mod tree;
mod weights;

pub use balance::balanced;
pub use effort::Effort;
pub use error::Error;
pub use height::{HeightLimit, min_height};
pub use tree::Tree;
pub use weights::Weights;

/// The cheapest binary search tree within the height limit, and of several the lowest.
///
/// Subtrees of weight zero are balanced. Past the budget of `effort` the tree is near-optimal: it
/// keeps the limit, and [`Tree::optimal`] is false.
///
/// # Errors
///
/// [`Error::HeightTooLow`] if the keys do not fit, and [`Error::TooMuchWork`] if [`Effort::Exact`]
/// is out of reach.
///
/// ```
/// use obst_solver::{Effort, HeightLimit, Weights, solve};
///
/// let weights = Weights::new(vec![9, 3, 1], vec![0; 4])?;
/// assert_eq!(solve(&weights, HeightLimit::Slack(0), Effort::Default)?.levels, [1, 0, 1]);
/// assert_eq!(solve(&weights, HeightLimit::Slack(1), Effort::Default)?.levels, [0, 1, 2]);
/// # Ok::<(), obst_solver::Error>(())
/// ```
pub fn solve(weights: &Weights, limit: HeightLimit, effort: Effort) -> Result<Tree, Error> {
    solve_multiway(weights, 1, limit, effort)
}

/// As [`solve`], for nodes that hold up to `2^fanout_bits - 1` keys.
///
/// Cost and height count the nodes visited. `Max(h)` allows h wide nodes on a path, and `Slack(d)`
/// allows ⌈([`min_height`] + d) / `fanout_bits`⌉ of them.
///
/// # Errors
///
/// As [`solve`].
///
/// # Panics
///
/// If `fanout_bits` is not between 1 and 8.
///
/// ```
/// use obst_solver::{Effort, HeightLimit, Weights, solve_multiway};
///
/// // Three keys fit in a node, and the three heaviest get the root.
/// let weights = Weights::new(vec![9, 1, 1, 8, 7, 1], vec![0; 7])?;
/// let tree = solve_multiway(&weights, 2, HeightLimit::Max(2), Effort::Default)?;
/// assert_eq!(tree.levels, [0, 1, 1, 0, 0, 1]);
/// # Ok::<(), obst_solver::Error>(())
/// ```
pub fn solve_multiway(
    weights: &Weights,
    fanout_bits: u32,
    limit: HeightLimit,
    effort: Effort,
) -> Result<Tree, Error> {
    assert!(
        (1..=8).contains(&fanout_bits),
        "fanout_bits must be between 1 and 8, not {fanout_bits}"
    );
    let n = weights.keys().len();
    let limit = limit.resolve_multiway(n, fanout_bits)?;
    let height = height::useful_height(n, fanout_bits, limit);
    let mut budget = effort.budget();
    let steps = budget.left();
    if let Some(levels) = exact::solve(weights, fanout_bits, height, &mut budget) {
        return Ok(Tree::new(weights, levels, limit, true));
    }
    if effort == Effort::Exact {
        return Err(Error::TooMuchWork {
            steps: exact::least_steps(weights, fanout_bits, height),
            limit: steps,
        });
    }
    // A failed try at the optimum must not starve the tree that is actually used.
    let levels = near_optimal::solve(weights, fanout_bits, height, budget.left().max(steps / 4));
    Ok(Tree::new(weights, levels, limit, false))
}
