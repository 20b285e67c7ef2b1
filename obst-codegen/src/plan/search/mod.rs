//! The searches, which know the keys' order: each gives a key's rank or a gap.

pub mod binary;
mod bisect;
pub mod buckets;
pub mod multiway;

use super::cost::{self, Cost};
use super::shape::Shape;
use super::traffic::{Traffic, Visits};
use crate::table::{Kind, Table};
use binary::{BinaryTree, Unrolled};
use buckets::Buckets;
use multiway::WideTree;

#[derive(Clone)]
pub enum Search {
    Unrolled(Unrolled),
    Array(BinaryTree),
    Multiway(WideTree),
    Bisect,
    Buckets(Buckets),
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
            Self::Buckets(buckets) => Shape::Buckets(buckets.steps),
        }
    }

    /// Each key's level, if it is a tree.
    pub fn levels(&self) -> Option<&[u8]> {
        match self {
            Self::Unrolled(Unrolled { tree, .. }) | Self::Array(tree) => Some(&tree.levels),
            Self::Multiway(tree) => Some(&tree.levels),
            Self::Bisect | Self::Buckets(_) => None,
        }
    }

    pub fn visits(&self, keys: usize) -> Visits {
        match (self, self.levels()) {
            (_, Some(levels)) => Visits::of_levels(levels),
            (Self::Buckets(buckets), _) => buckets.visits.clone(),
            _ => bisect::visits(keys),
        }
    }

    /// Whether it keeps each string's head in an array, to spare most nodes the pool.
    pub fn has_heads(&self, table: &Table<'_>) -> bool {
        matches!(table.kind, Kind::Strings(_)) && matches!(self, Self::Array(_) | Self::Bisect)
    }

    /// Its own data, without the keys.
    pub fn bytes(&self, table: &Table<'_>) -> usize {
        let heads = if self.has_heads(table) {
            8 * table.len()
        } else {
            0
        };
        heads
            + match self {
                Self::Unrolled(_) | Self::Bisect => 0,
                Self::Array(tree) => tree.array_bytes(),
                Self::Multiway(tree) => tree.bytes(),
                Self::Buckets(buckets) => buckets.bytes(),
            }
    }

    pub fn priced(self, is_optimal: bool, traffic: &Traffic<'_>) -> Priced {
        let table = traffic.table;
        let (head, key) = if table.key_type.has_text() {
            (cost::TEXT_HEAD, cost::POOL_KEY)
        } else {
            (Cost::ZERO, Cost::ZERO)
        };
        let (cost, code_bytes) = match &self {
            Self::Unrolled(unrolled) => (
                unrolled.tree.price(cost::COMPARE, traffic),
                cost::CODE_BYTES_A_KEY * table.len(),
            ),
            Self::Array(tree) => (tree.price(cost::ARRAY_COMPARE + key, traffic), 0),
            Self::Multiway(tree) => (tree.price(traffic), 0),
            Self::Bisect => (bisect::price(key, traffic), 0),
            Self::Buckets(buckets) => (buckets.cost, 0),
        };
        Priced {
            cost: head + cost,
            bytes: code_bytes + self.bytes(table),
            height: self.visits(table.len()).height(),
            is_optimal,
            search: self,
        }
    }
}
