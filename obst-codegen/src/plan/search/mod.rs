//! The searches, which know the keys' order: each gives a key's rank or a gap.

mod bisect;
pub mod multiway;

use super::binary::{Array, Unrolled};
use super::cost::{self, Cost};
use super::ordered::buckets::Buckets;
use super::shape::Shape;
use super::traffic::{Traffic, Visits};
use multiway::WideTree;

#[derive(Clone)]
pub enum Search {
    Unrolled(Unrolled),
    Array(Array),
    Multiway(WideTree),
    Bisect,
    /// Planned for `floor`, and followed by one more comparison.
    Buckets(Buckets, Visits),
}

pub struct Priced {
    pub search: Search,
    pub cost: Cost,
    /// Of its data and its code.
    pub bytes: usize,
    pub height: u32,
    /// Whether an exact algorithm chose it.
    pub is_optimal: bool,
}

impl Search {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Unrolled(_) => Shape::Unrolled,
            Self::Array(_) => Shape::Array,
            Self::Multiway(_) => Shape::Multiway,
            Self::Bisect => Shape::Bisect,
            Self::Buckets(buckets, _) => buckets.outline.shape(),
        }
    }

    /// Each key's level, if it is a tree.
    pub fn levels(&self) -> Option<&[u8]> {
        match self {
            Self::Unrolled(Unrolled { tree, .. }) | Self::Array(Array { tree, .. }) => {
                Some(&tree.levels)
            }
            Self::Multiway(tree) => Some(&tree.levels),
            Self::Bisect | Self::Buckets(..) => None,
        }
    }

    pub fn visits(&self, keys: usize) -> Visits {
        match (self, self.levels()) {
            (_, Some(levels)) => Visits::of_levels(levels),
            (Self::Buckets(_, visits), _) => visits.clone(),
            _ => bisect::visits(keys),
        }
    }

    /// Whether it compares with the array of heads, in a table that has one.
    pub fn reads_heads(&self) -> bool {
        matches!(self, Self::Array(_) | Self::Bisect)
    }

    /// Its own data, without the keys, in a table with this many heads.
    pub fn bytes(&self, heads: Option<usize>) -> usize {
        8 * heads.filter(|_| self.reads_heads()).unwrap_or(0)
            + match self {
                Self::Unrolled(_) | Self::Bisect => 0,
                Self::Array(array) => array.bytes(),
                Self::Multiway(tree) => tree.bytes(),
                Self::Buckets(buckets, _) => buckets.bytes(),
            }
    }

    pub fn priced(self, is_optimal: bool, traffic: &Traffic<'_>) -> Priced {
        let table = traffic.table;
        let (head, key, lateness) = if table.key_type.has_text() {
            (cost::TEXT_HEAD, cost::POOL_KEY, cost::LATE_BRANCH)
        } else {
            (Cost::ZERO, Cost::ZERO, 1.0)
        };
        let (cost, code_bytes) = match &self {
            Self::Unrolled(unrolled) => (
                unrolled.tree.price(cost::COMPARE, traffic) * lateness,
                cost::CODE_BYTES_A_KEY * table.len(),
            ),
            Self::Array(array) => (array.tree.price(cost::ARRAY_COMPARE + key, traffic), 0),
            Self::Multiway(tree) => (tree.price(traffic), 0),
            Self::Bisect => (bisect::price(key, traffic), 0),
            Self::Buckets(buckets, _) => (
                traffic.answering(buckets.outline.cost.time() + cost::HALVING),
                cost::INDEX_CODE_BYTES,
            ),
        };
        Priced {
            cost: head + cost,
            bytes: code_bytes + self.bytes(traffic.has_heads().then_some(table.len())),
            height: self.visits(table.len()).height(),
            is_optimal,
            search: self,
        }
    }
}
