//! The searches, which know the keys' order. `get` falls back on one, and `floor` and `ceiling` end in one.
//!
//! A tree compares three ways, and gives a key's rank or a gap. The others count the keys that a query has
//! passed. That answers `floor` or `ceiling`, and one more comparison makes a position of it.

pub mod binary;
pub mod bounds;
pub mod branches;
pub mod buckets;
pub mod counting;
pub mod forks;
pub mod multiway;
pub mod wide;

use obst_solver::{Effort, HeightLimit, min_height};

use super::cost::{self, Cost};
use super::shape::Shape;
use super::small_core;
use super::traffic::{Traffic, Visits};
use crate::Optimize;
use crate::table::Table;
use binary::{Array, BinaryTree, Unrolled};
use bounds::{Bounds, Side};
use buckets::Buckets;
use forks::Forks;
use multiway::WideTree;

#[derive(Clone)]
pub enum Search {
    Unrolled(Unrolled),
    Array(Array),
    Multiway(WideTree),
    /// The balanced tree, which needs no data and no branch.
    Bisect,
    Buckets(Buckets),
    Forks(Forks),
}

/// A search as `get` uses it.
pub struct Priced {
    pub search: Search,
    pub cost: Cost,
    /// Of its data and its code.
    pub bytes: usize,
    /// Whether an exact algorithm chose it.
    pub is_optimal: bool,
}

/// The cheaper of the searches that count, with its cost.
pub fn counter(bounds: &Bounds<'_>) -> (Search, Cost) {
    let bisection = branches::bisection(bounds, bounds.keys());
    match buckets::Outline::best(bounds) {
        Some(own) if bounds.traffic.prefers(own.cost, bisection) => {
            let cost = own.cost;
            (Search::Buckets(own.build(bounds)), cost)
        }
        _ => (Search::Bisect, bisection),
    }
}

/// The searches that are worth pricing for `get`, within the height limit. The first is the bisection,
/// which fits any.
pub fn for_get(
    traffic: &Traffic<'_>,
    height_limit: u32,
    effort: Effort,
) -> Result<Vec<Priced>, obst_solver::Error> {
    let (table, keys) = (traffic.table, traffic.table.len());
    let mut searches = vec![Search::Bisect.priced(false, traffic)];
    // Const code sorts listed keys, after which a tree would give each the weight of another.
    if table.kind.is_listed() {
        return Ok(searches);
    }
    let tree_keys = match traffic.goal {
        _ if !(table.has_known_strings() || table.has_known_words()) => usize::MAX,
        goal if goal.is_for_a_small_core() && table.has_known_strings() => usize::MAX,
        Optimize::Latency | Optimize::Instructions => cost::UNROLLED_KEYS,
        _ => cost::TREE_BESIDE_INDEX,
    };
    if keys <= tree_keys {
        let solved = obst_solver::solve(&table.weights, HeightLimit::Max(height_limit), effort)?;
        let (tree, may_unroll) = (BinaryTree::new(solved.levels), keys <= cost::UNROLLED_KEYS);
        let unrolled = may_unroll.then(|| Search::Unrolled(Unrolled::new(tree.clone(), traffic)));
        let array = (!may_unroll || traffic.goal.is_for_a_small_core())
            .then(|| Search::Array(Array::new(tree, traffic)));
        searches.extend(
            [unrolled, array]
                .into_iter()
                .flatten()
                .map(|search| search.priced(solved.optimal, traffic)),
        );
    }
    if table.has_known_words() {
        if let (buckets @ Search::Buckets(_), _) = counter(&Bounds::new(traffic, Side::Floor)) {
            searches.push(buckets.priced(false, traffic));
        }
    }
    searches.retain(|priced| priced.search.visits(table).height() <= height_limit);
    Ok(searches)
}

/// The slack of the trees that count, under a height limit.
pub fn slack(table: &Table, height_limit: u32) -> u32 {
    let slack = height_limit.saturating_sub(min_height(table.len()));
    slack.min(cost::MOST_ORDERED_SLACK)
}

impl Search {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Unrolled(_) => Shape::Unrolled,
            Self::Array(_) => Shape::Array,
            Self::Multiway(_) => Shape::Multiway,
            Self::Bisect => Shape::Bisect,
            Self::Buckets(buckets) => Shape::Buckets {
                buckets: buckets.cells.len(),
                steps: buckets.outline.steps,
            },
            Self::Forks(forks) => Shape::Forks(forks.nodes.len()),
        }
    }

    /// Each key's level, if it is a tree.
    pub fn levels(&self) -> Option<&[u8]> {
        match self {
            Self::Unrolled(Unrolled { tree, .. }) | Self::Array(Array { tree, .. }) => {
                Some(&tree.levels)
            }
            Self::Multiway(tree) => Some(&tree.levels),
            Self::Bisect | Self::Buckets(_) | Self::Forks(_) => None,
        }
    }

    pub fn visits(&self, table: &Table) -> Visits {
        let balanced = || Visits::constant(table.len(), min_height(table.len()) as u8);
        match self {
            Self::Buckets(buckets) => buckets.visits(table),
            _ => self.levels().map_or_else(balanced, Visits::of_levels),
        }
    }

    /// Whether it compares with the array of heads, in a table that has one.
    pub fn reads_heads(&self) -> bool {
        matches!(self, Self::Array(_) | Self::Bisect)
    }

    /// Its own data, without the keys and their heads.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Unrolled(_) | Self::Bisect => 0,
            Self::Array(array) => array.bytes(),
            Self::Multiway(tree) => tree.bytes(),
            Self::Buckets(buckets) => buckets.bytes(),
            Self::Forks(forks) => forks.bytes(),
        }
    }

    pub fn priced(self, is_optimal: bool, traffic: &Traffic<'_>) -> Priced {
        let keys = traffic.table.len();
        let (head, key, lateness) = if traffic.table.key_type.has_text() {
            (cost::TEXT_HEAD, cost::POOL_KEY, cost::LATE_BRANCH)
        } else {
            (Cost::ZERO, Cost::ZERO, 1.0)
        };
        let counted = |own: Cost| {
            (
                traffic.answering(own.time() + cost::HALVING),
                cost::INDEX_CODE_BYTES,
            )
        };
        let (cost, code_bytes) = match &self {
            _ if traffic.goal.is_for_a_small_core() => small_core::search(&self, traffic),
            Self::Unrolled(unrolled) => (
                unrolled.tree.price(cost::COMPARE, traffic) * lateness,
                cost::CODE_BYTES_A_KEY * keys,
            ),
            Self::Array(array) => (array.tree.price(cost::ARRAY_COMPARE + key, traffic), 0),
            Self::Multiway(tree) => (tree.price(traffic), 0),
            Self::Bisect => (
                traffic.answering((cost::HALVING + key) * f64::from(min_height(keys) + 1)),
                0,
            ),
            Self::Buckets(buckets) => counted(buckets.outline.cost),
            Self::Forks(forks) => counted(forks.cost),
        };
        let head_bytes = if traffic.has_heads() && self.reads_heads() {
            8 * keys
        } else {
            0
        };
        Priced {
            cost: head + cost,
            bytes: code_bytes + head_bytes + self.bytes(),
            is_optimal,
            search: self,
        }
    }
}
