//! The nodes that `get` tries before a search. The runtime's kernels of the same names say how each
//! works.
//!
//! Each kind has a file with two types. Its *outline* is enough to price it, and only the winning
//! outlines are built. [`Outline`] and [`Node`] list what those types must have.

pub mod compiled;
pub mod direct;
pub mod filter;
pub mod hashed;
pub mod heavy;
pub mod packed;
pub mod paged;
pub mod pooled;
pub mod slots;
pub mod window;

use super::cost::Cost;
use super::shape::Shape;
use super::traffic::{Flow, Traffic, Visits};
use slots::Placed;

macro_rules! kinds {
    ($($kind:ident: $outline:ty => $node:ty,)*) => {
        #[derive(Clone)]
        pub enum Outline { $($kind($outline),)* }

        pub enum Node { $($kind($node),)* }

        impl Outline {
            pub fn shape(&self) -> Shape {
                match self { $(Self::$kind(own) => own.shape(),)* }
            }

            /// What it adds to the mean lookup. It leaves in `flow` the lookups that it passes on.
            pub fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
                match self { $(Self::$kind(own) => own.price(traffic, flow),)* }
            }

            /// `wanted` has the keys that no earlier node holds, the heaviest first, and loses
            /// those that this one does. `None` if no seed separates them, or they do not fit.
            pub fn build(&self, traffic: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<Node> {
                match self { $(Self::$kind(own) => own.build(traffic, wanted).map(Node::$kind),)* }
            }
        }

        impl Node {
            pub fn shape(&self) -> Shape {
                match self { $(Self::$kind(own) => own.shape(),)* }
            }

            /// Its data, without values.
            #[cfg_attr(not(feature = "source"), allow(dead_code, reason = "only `explain` asks"))]
            pub fn bytes(&self) -> usize {
                match self { $(Self::$kind(own) => own.bytes(),)* }
            }

            /// Whether it has an answer for every query.
            pub fn is_final(&self) -> bool {
                match self { $(Self::$kind(own) => own.is_final(),)* }
            }

            /// Turns the visits of the later steps into those of a lookup that starts here.
            pub fn put_before(&self, traffic: &Traffic<'_>, visits: &mut Visits) {
                match self { $(Self::$kind(own) => own.put_before(traffic, visits),)* }
            }
        }
    };
}

kinds! {
    Heavy: heavy::Heavy => heavy::Heavy,
    Filter: filter::Filter => filter::Filter,
    Packed: packed::Outline => packed::Packed,
    Pooled: pooled::Outline => pooled::Pooled,
    Direct: direct::Outline => direct::Direct,
    Paged: paged::Outline => paged::Paged,
    Hashed: hashed::Outline => hashed::Hashed,
    Compiled: compiled::Compiled => compiled::Compiled,
}

impl Node {
    /// Its slots, if copies of the values beside them would save a lookup one load.
    pub fn slots_for_values(&self) -> Option<&Placed> {
        match self {
            Self::Packed(node) => Some(&node.placed),
            Self::Hashed(node) => Some(&node.placed),
            _ => None,
        }
    }
}
