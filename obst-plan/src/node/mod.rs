//! The nodes that `get` tries before a search.
//!
//! Each kind has a file. Its [`Outline`] is enough to price and describe it, and only the winning outlines
//! are built.

pub mod by_length;
pub mod compiled;
pub mod filter;
pub mod hashed;
pub mod packed;
pub mod slots;
pub mod staged;

use super::cost::Cost;
use super::shape::{Holds, Shape};
use super::traffic::{Flow, Traffic, Visits};
use slots::Placed;

pub trait Outline {
    fn shape(&self) -> Shape;

    /// What it adds to the mean lookup. It leaves in `flow` the lookups that it passes on.
    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost;

    /// The node, and the bytes of its data without values. `None` if no seed separates its keys, or they
    /// do not fit.
    ///
    /// `wanted` has the keys that no earlier node holds, the heaviest first, and loses those that this
    /// one does.
    fn build(&self, traffic: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<(Node, usize)>;
}

pub enum Node {
    Code(by_length::code::Code),
    Filter(filter::Filter),
    Packed(packed::Packed),
    Wide(by_length::wide::Wide),
    Narrow(by_length::narrow::Narrow),
    Staged(staged::Staged),
    Hashed(hashed::Hashed),
    Compiled(compiled::Compiled),
}

impl Node {
    /// The shape of its outline, with what only placing the keys has settled.
    pub fn settle(&self, outlined: Shape) -> Shape {
        match self {
            Self::Packed(node) => Shape::Packed {
                reach: node.reach,
                holds: node.holds,
                slots: node.placed.shape(),
            },
            Self::Hashed(node) => Shape::Hashed(node.placed.shape()),
            _ => outlined,
        }
    }

    /// Turns the visits of the later steps into those of a lookup that starts here.
    pub fn put_before(&self, traffic: &Traffic<'_>, visits: &mut Visits) {
        match self {
            Self::Code(node) => node.put_before(traffic.table, visits),
            Self::Filter(node) => node.put_before(traffic, visits),
            Self::Packed(node) if node.holds != Holds::All => node.put_before(traffic, visits),
            Self::Staged(node) => node.put_before(visits),
            Self::Compiled(node) => *visits = node.visits(traffic.table),
            _ => *visits = Visits::constant(traffic.table.len(), 1),
        }
    }

    /// The rank in each slot, if the node has rows by length.
    pub fn ranks_by_slot(&self) -> Option<Vec<usize>> {
        match self {
            Self::Wide(node) => Some(node.rows.ranks.clone()),
            Self::Narrow(node) => Some(node.rows.ranks.clone()),
            Self::Code(node) => Some([&node.rows.as_ref()?.ranks[..], &node.immediates].concat()),
            _ => None,
        }
    }

    pub fn as_staged(&self) -> Option<&staged::Staged> {
        match self {
            Self::Staged(node) => Some(node),
            _ => None,
        }
    }

    /// Its slots, if copies of the values beside them would save a lookup one load.
    pub fn slots_for_values(&self) -> Option<&Placed> {
        match self {
            Self::Packed(node) => Some(&node.placed),
            Self::Hashed(node) => Some(&node.placed),
            _ => None,
        }
    }
}
