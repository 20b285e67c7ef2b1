//! The solver's optimal two-way tree, as branches, cut short wherever data is quicker.

use std::ops::Range;

use obst_solver::{HeightLimit, min_height};

use super::binary::BinaryTree;
use super::bounds::Bounds;
use crate::cost::{self, Cost};

#[derive(Clone)]
pub enum Step {
    /// The answer.
    Count(usize),
    /// Asks whether the key of this rank is passed. The first side is for no.
    Branch(usize, Box<[Step; 2]>),
    /// Halves these ranks without a branch.
    Bisect(Range<usize>),
    /// Hands over to the search of the whole table.
    Whole,
}

/// The bisection of `keys` keys.
pub fn bisection(bounds: &Bounds<'_>, keys: usize) -> Cost {
    cost::WAIT + (cost::HALVING + bounds.key_cost()) * f64::from(min_height(keys))
}

/// The tree, and its cost. `whole` is that of the search that it may hand over to.
pub fn solve(bounds: &Bounds<'_>, slack: u32, whole: Cost) -> Option<(Step, Cost)> {
    let ends = runs(bounds);
    let solved = obst_solver::solve(
        &bounds.weights(0, &ends),
        HeightLimit::Slack(slack),
        cost::TREE_EFFORT,
    )
    .ok()?;
    let tree = BinaryTree::new(solved.levels);
    let pruner = Pruner {
        bounds,
        ends: &ends,
        tree: &tree,
        whole: whole.time() + cost::COLD_CALL,
    };
    let (root, cost) = pruner.cheapest(tree.root, 0..bounds.keys());
    let bytes = if root.hands_over() {
        whole.space()
    } else {
        Cost::ZERO
    };
    matches!(root, Step::Branch(..)).then_some((root, cost + bytes))
}

/// The last count of each run that the tree tells apart. In a large table a heavy count has a run
/// to itself, and light ones share theirs.
fn runs(bounds: &Bounds<'_>) -> Vec<usize> {
    let (keys, most) = (bounds.keys(), cost::TREE_RUNS);
    if keys < most {
        return (0..=keys).collect();
    }
    // Any two neighbours then weigh more than this together, which bounds their number.
    let (limit, mut start, mut ends) = (2.0 / most as f64, 0, Vec::new());
    for count in 0..keys {
        if bounds.share(start, count + 1) > limit {
            ends.push(count);
            start = count + 1;
        }
    }
    ends.push(keys);
    ends
}

struct Pruner<'a> {
    bounds: &'a Bounds<'a>,
    ends: &'a [usize],
    tree: &'a BinaryTree,
    whole: Cost,
}

impl Pruner<'_> {
    /// For the lookups whose count is in `ranks.start..=ranks.end`, which `node` divides.
    fn cheapest(&self, node: Option<usize>, ranks: Range<usize>) -> (Step, Cost) {
        if ranks.is_empty() {
            return (Step::Count(ranks.start), Cost::ZERO);
        }
        let (bounds, share) = (self.bounds, self.bounds.share(ranks.start, ranks.end));
        let code = |steps: u32| cost::memory(cost::CODE_BYTES_A_STEP * steps as usize);
        let halved = bisection(bounds, ranks.len()) * share + code(min_height(ranks.len()));
        let mut options = vec![
            (Step::Whole, self.whole * share),
            (Step::Bisect(ranks.clone()), halved),
        ];
        if let Some(node) = node {
            let (rank, [left, right]) = (self.ends[node], self.tree.children[node]);
            let (left, left_cost) = self.cheapest(left, ranks.start..rank);
            let (right, right_cost) = self.cheapest(right, rank + 1..ranks.end);
            let shares = [
                bounds.share(ranks.start, rank),
                bounds.share(rank + 1, ranks.end),
            ];
            let lateness = if bounds.traffic.table.key_type.has_text() {
                cost::LATE_BRANCH
            } else {
                1.0
            };
            let own = cost::COMPARE * share + cost::branch(&shares) * lateness + code(1);
            options.push((
                Step::Branch(rank, Box::new([left, right])),
                own + left_cost + right_cost,
            ));
        }
        let cycles = |(_, cost): &(Step, Cost)| bounds.traffic.cycles(*cost);
        let best = options
            .into_iter()
            .min_by(|left, right| cycles(left).total_cmp(&cycles(right)));
        best.expect("there are two options or three")
    }
}

impl Step {
    pub fn branches(&self) -> usize {
        match self {
            Self::Branch(_, sides) => 1 + sides.iter().map(Self::branches).sum::<usize>(),
            _ => 0,
        }
    }

    pub fn hands_over(&self) -> bool {
        match self {
            Self::Branch(_, sides) => sides.iter().any(Self::hands_over),
            other => matches!(other, Self::Whole),
        }
    }
}
