//! The plans of the ordered queries. Each is chosen for itself, and only those that a program calls
//! reach its binary.

pub mod bounds;
pub mod buckets;
pub mod forks;
pub mod prefix;
pub mod tree;
pub mod trie;

use obst_solver::Effort;

use super::cost::{self, Cost};
use super::shape::Shape;
use super::traffic::Traffic;
use crate::parse::Optimize;
use bounds::{Bounds, Side};
use buckets::Buckets;
use forks::Forks;
use tree::Step;

/// How `floor` or `ceiling` counts the keys that a query has passed.
pub struct Counting {
    pub side: Side,
    pub top: Step,
    /// What `top` hands over to.
    pub whole: Whole,
    pub cost: Cost,
}

/// A search of all keys.
#[derive(Clone)]
pub enum Whole {
    Bisect,
    Buckets(Buckets),
    Forks(Forks),
    /// The three-way search that `get` falls back on.
    Search,
}

impl Counting {
    /// By the search of `get`, which has this cost.
    pub fn by_search(side: Side, cost: Cost) -> Self {
        Self {
            side,
            top: Step::Whole,
            whole: Whole::Search,
            cost,
        }
    }

    /// For `layout = multiway`.
    pub fn by_forks(traffic: &Traffic<'_>, side: Side, slack: u32, effort: Effort) -> Option<Self> {
        let forks = Forks::solve(
            &Bounds::new(traffic, side),
            cost::FORK_BITS[2],
            slack,
            effort,
        )?;
        Some(Self {
            side,
            top: Step::Whole,
            cost: forks.cost + probing(traffic),
            whole: Whole::Forks(forks),
        })
    }

    /// For `layout = auto`, whose `get` falls back on a search of the cost `search`.
    pub fn choose(traffic: &Traffic<'_>, side: Side, slack: u32, search: Cost) -> Self {
        let (bounds, keys) = (Bounds::new(traffic, side), traffic.table.len());
        let is_cheaper = |new: Cost, old: Cost| traffic.cycles(new) < traffic.cycles(old);
        let (mut whole, mut cost) = (Whole::Bisect, tree::bisection(&bounds, keys));
        if let Some(outline) =
            buckets::Outline::best(&bounds).filter(|outline| is_cheaper(outline.cost, cost))
        {
            (whole, cost) = (Whole::Buckets(outline.build(&bounds)), outline.cost);
        }
        // Solving takes long, so a width is tried only if it could win.
        for bits in cost::FORK_BITS
            .into_iter()
            .filter(|_| keys <= cost::MULTIWAY_KEYS && traffic.goal != Optimize::Size)
        {
            let forks = Forks::least_cost(&bounds, bits)
                .filter(|&least| is_cheaper(least, cost))
                .and_then(|_| Forks::solve(&bounds, bits, slack, cost::TREE_EFFORT));
            if let Some(forks) = forks.filter(|forks| is_cheaper(forks.cost, cost)) {
                (cost, whole) = (forks.cost, Whole::Forks(forks));
            }
        }
        // Const code sorts listed keys, so their weights say nothing of any rank.
        let tree = (!traffic.table.kind.is_listed()).then(|| tree::solve(&bounds, slack, cost));
        let tree = tree.flatten().filter(|(_, own)| is_cheaper(*own, cost));
        let (top, cost) = tree.unwrap_or((Step::Whole, cost));
        let cost = cost + probing(traffic);
        if bounds.words.is_none() && is_cheaper(search, cost) {
            return Self::by_search(side, search);
        }
        Self {
            side,
            top,
            whole,
            cost,
        }
    }

    /// Its steps. `search` is the shape of the search of `get`.
    #[cfg_attr(
        not(feature = "source"),
        allow(dead_code, reason = "only `explain` asks")
    )]
    pub fn shapes(&self, search: Shape) -> Vec<Shape> {
        let branches = Some(self.top.branches()).filter(|&branches| branches > 0);
        let whole = self.top.hands_over().then(|| match &self.whole {
            Whole::Bisect => Shape::Bisect,
            Whole::Buckets(buckets) => buckets.outline.shape(),
            Whole::Forks(forks) => forks.shape(),
            Whole::Search => search,
        });
        branches
            .map(Shape::Branches)
            .into_iter()
            .chain(whole)
            .collect()
    }

    /// Its own data.
    #[cfg_attr(
        not(feature = "source"),
        allow(dead_code, reason = "only `explain` asks")
    )]
    pub fn bytes(&self, keys: usize) -> usize {
        match &self.whole {
            Whole::Buckets(buckets) if self.top.hands_over() => buckets.bytes(),
            Whole::Forks(forks) if self.top.hands_over() => forks.bytes(keys),
            _ => 0,
        }
    }
}

/// What a query costs before any search.
fn probing(traffic: &Traffic<'_>) -> Cost {
    if traffic.table.key_type.has_text() {
        cost::TEXT_HEAD
    } else {
        Cost::ZERO
    }
}
