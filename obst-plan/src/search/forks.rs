//! The solver's optimal multiway tree over words, with no test for equality.

use obst_solver::HeightLimit;

use super::bounds::{Bounds, Words};
use super::multiway::{WIDE_BITS, WIDE_PLACES};
use super::wide::{self, WideNode};
use crate::cells::cell_bytes;
use crate::cost::{self, Cost};
use crate::table::SIGN;
use crate::traffic::Visits;

#[derive(Clone)]
pub struct Forks {
    /// Queries are clamped to `base..=top`, and bounds count from `base`.
    pub base: u128,
    pub top: u128,
    /// The root first.
    pub nodes: Vec<WideNode>,
    /// By rank: the greatest word that does not pass the key, counted from `base`.
    pub bounds: Vec<u64>,
    /// The nodes that every lookup takes, so that it need not branch on where it ends.
    pub rounds: u32,
    pub cost: Cost,
}

impl Forks {
    pub fn solve(bounds: &Bounds<'_>, slack: u32) -> Option<Self> {
        let (words, keys) = (bounds.words.as_ref()?, bounds.keys());
        let (base, top) = span(words);
        // No word is below the least, so a key there can have no bound, and needs none.
        let always_passed = usize::from(words.least_passing[0] == words.least);
        let weights = bounds.weights(always_passed, &Vec::from_iter(always_passed..=keys));
        let limit = HeightLimit::Slack(slack);
        let tree =
            obst_solver::solve_multiway(&weights, WIDE_BITS, limit, cost::TREE_EFFORT).ok()?;

        let levels = [&vec![0; always_passed][..], &tree.levels].concat();
        let bound = |word: &u128| word.wrapping_sub(1 + base) as u64;
        let mut forks = Self {
            base,
            top,
            nodes: wide::nodes(&levels, always_passed..keys),
            bounds: words.least_passing.iter().map(bound).collect(),
            rounds: 1,
            cost: Cost::ZERO,
        };

        let mut ending = vec![0.0; tree.height.max(1) as usize + 1];
        for (count, depth) in (always_passed..).zip(Visits::of_levels(&tree.levels).gaps) {
            ending[usize::from(depth.max(1))] += bounds.share(count, count);
        }
        let price = |rounds: usize| {
            let mut exits = ending[rounds..].to_vec();
            exits[0] += ending[..rounds].iter().sum::<f64>();
            let visits: f64 = exits
                .iter()
                .zip(rounds..)
                .map(|(share, nodes)| share * nodes as f64)
                .sum();
            let cost = cost::WAIT
                + cost::fork(forks.are_lanes()) * visits
                + cost::branch(&exits)
                + cost::memory(forks.bytes());
            (rounds as u32, cost)
        };
        let cycles = |(_, cost): &(u32, Cost)| bounds.traffic.cycles(*cost);
        (forks.rounds, forks.cost) = (1..ending.len())
            .map(price)
            .min_by(|left, right| cycles(left).total_cmp(&cycles(right)))?;
        Some(forks)
    }

    /// Whether bounds fit 32 bits, and so a vector instruction.
    pub fn are_lanes(&self) -> bool {
        are_lanes(self.base, self.top)
    }

    pub fn bytes(&self) -> usize {
        let place =
            if self.are_lanes() { 4 } else { 8 } + cell_bytes(self.bounds.len() + self.nodes.len());
        self.nodes.len() * place * WIDE_PLACES
    }
}

/// The words that queries are clamped to: all of the type's, unless fewer would fit 32 bits.
fn span(words: &Words) -> (u128, u128) {
    let passing = &words.least_passing;
    let base = passing[0].saturating_sub(1).max(words.least);
    let top = passing[passing.len() - 1].min(words.greatest);
    match () {
        () if are_lanes(words.least, words.greatest) => (words.least, words.greatest),
        () if are_lanes(base, top) => (base, top),
        // The whole of a signed or an unsigned word, which takes no clamping.
        () if words.least == 0 => (0, u64::MAX.into()),
        () => (SIGN - (1 << 63), SIGN + i64::MAX as u128),
    }
}

fn are_lanes(base: u128, top: u128) -> bool {
    top - base <= u32::MAX.into()
}
