//! The choice among the exact algorithms, by estimated work.

use crate::effort::{Budget, Work};
use crate::tree::cost_and_height;
use crate::{Weights, balance, becker, itai_wessner, knuth, min_height};

/// The levels of the lowest optimal tree within `height`, if the budget reaches.
pub(crate) fn solve(
    weights: &Weights,
    bits: u32,
    height: u32,
    budget: &mut Budget,
) -> Option<Vec<u8>> {
    let (problem, n) = (Problem { weights, bits }, weights.keys().len());
    let mut levels = if n < 1 << bits || weights.total() == 0 {
        // One node, or nothing to choose by: tidying does all there is to do.
        vec![0; n]
    } else if bits == 1 {
        problem.binary(height, budget)?
    } else {
        problem.multiway(height, budget)?
    };
    balance::tidy(weights, bits, &mut levels);
    Some(levels)
}

/// The steps of the quickest algorithm that is sure to succeed, whatever memory it takes.
pub(crate) fn least_steps(weights: &Weights, bits: u32, height: u32) -> u128 {
    let problem = Problem { weights, bits };
    problem
        .becker_work(height)
        .steps
        .min(problem.itai_wessner_work(height).steps)
}

#[derive(Clone, Copy)]
struct Problem<'a> {
    weights: &'a Weights,
    bits: u32,
}

/// The algorithms that keep a height limit.
enum Bounded {
    Becker,
    ItaiWessner,
}

impl Problem<'_> {
    fn keys(self) -> usize {
        self.weights.keys().len()
    }

    fn cost(self, levels: &[u8]) -> u128 {
        cost_and_height(self.weights, levels).0
    }

    fn becker_work(self, height: u32) -> Work {
        becker::work(self.keys(), self.weights.cost_bytes(), self.bits, height)
    }

    fn itai_wessner_work(self, height: u32) -> Work {
        itai_wessner::work(self.keys(), self.weights.cost_bytes(), self.bits, height)
    }

    fn quickest_bounded(self, height: u32) -> (Work, Bounded) {
        let (positions, layers) = (self.becker_work(height), self.itai_wessner_work(height));
        if layers.fits_in_memory()
            && (layers.steps < positions.steps || !positions.fits_in_memory())
        {
            (layers, Bounded::ItaiWessner)
        } else {
            (positions, Bounded::Becker)
        }
    }

    /// No tree costs less than `floor`.
    fn bounded(self, height: u32, floor: u128, budget: &mut Budget) -> Option<Vec<u8>> {
        let (work, algorithm) = self.quickest_bounded(height);
        budget.take(work).then(|| match algorithm {
            Bounded::Becker => becker::solve(self.weights, self.bits, height),
            Bounded::ItaiWessner => {
                itai_wessner::solve(self.weights, self.bits, height, floor).levels
            }
        })
    }

    fn binary(self, height: u32, budget: &mut Budget) -> Option<Vec<u8>> {
        let (bounded, _) = self.quickest_bounded(height);
        let unbounded = knuth::work(self.keys(), self.weights.cost_bytes());
        // Knuth's tree may prove too high, so it has to be much quicker, or the only hope.
        let is_worth_a_try = unbounded.steps * 3 <= bounded.steps || !budget.covers(bounded);
        if !is_worth_a_try || !budget.covers(unbounded) {
            return self.bounded(height, 0, budget);
        }
        let knuth::Solution { levels, is_lowest } = knuth::solve(self.weights);
        let (floor, reached) = cost_and_height(self.weights, &levels);
        let levels = if reached > height {
            self.bounded(height, floor, budget)
        } else if is_lowest || reached == min_height(self.keys()) {
            Some(levels)
        } else {
            let lower = self.bounded(reached - 1, floor, budget);
            lower
                .filter(|lower| self.cost(lower) == floor)
                .or(Some(levels))
        };
        // Charged last, so that a failed try never puts a sure algorithm out of reach.
        budget.spend(unbounded.steps);
        levels
    }

    /// Wide nodes have no quick algorithm for a loose limit. But their optimal trees are low, so a
    /// lower height is tried first, with a proof that more would not help.
    fn multiway(self, height: u32, budget: &mut Budget) -> Option<Vec<u8>> {
        let (bounded, _) = self.quickest_bounded(height);
        let is_sure = budget.covers(bounded);
        let allowed = if is_sure {
            budget.for_tries().min(bounded.steps / 8)
        } else {
            budget.for_tries()
        };
        let mut tries = Budget::new(allowed);
        let levels = match self.meet_lower_bound(height, &mut tries) {
            None if is_sure => self.bounded(height, 0, budget),
            None => self.settle_layers(height, &mut tries),
            found => found,
        };
        budget.spend(allowed - tries.left());
        levels
    }

    /// A tree below `height` that costs no more than [`becker::lower_bound`] allows for any height.
    fn meet_lower_bound(self, height: u32, budget: &mut Budget) -> Option<Vec<u8>> {
        for lower in min_height(self.keys()).div_ceil(self.bits)..height {
            let solving = self.becker_work(lower);
            let bounding =
                becker::lower_bound_steps(self.keys(), self.bits, lower).max(solving.steps);
            if !budget.take(Work {
                steps: solving.steps + bounding,
                ..solving
            }) {
                break;
            }
            let levels = becker::solve(self.weights, self.bits, lower);
            if self.cost(&levels) == becker::lower_bound(self.weights, self.bits, lower) {
                return Some(levels);
            }
        }
        None
    }

    /// A tree below `height`, if the layers that the budget covers stop gaining.
    fn settle_layers(self, height: u32, budget: &mut Budget) -> Option<Vec<u8>> {
        let lower = (min_height(self.keys()).div_ceil(self.bits) + 2..height)
            .take_while(|&lower| budget.covers(self.itai_wessner_work(lower)))
            .last()?;
        budget.spend(self.itai_wessner_work(lower).steps);
        let solution = itai_wessner::solve(self.weights, self.bits, lower, 0);
        solution.is_settled.then_some(solution.levels)
    }
}
