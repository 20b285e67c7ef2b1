//! The planner of [obst](https://docs.rs/obst): a [`Table`] of keys and weights becomes a [`Plan`], plain
//! data that says which nodes there are.
//!
//! Its API is for `obst-codegen` alone, and changes in any release.
#![allow(missing_docs, reason = "only `Layout` and `Optimize` reach users")]

mod auto;
mod candidates;
mod cells;
pub mod chain;
mod cost;
pub mod hashing;
mod methods;
pub mod node;
mod plan;
pub mod prefix;
pub mod rustc;
pub mod scan;
pub mod search;
pub mod shape;
mod small_core;
pub mod sorting;
pub mod table;
mod traffic;
pub mod trie;
mod tuning;

pub use cells::cell_bytes;
pub use methods::{Front, Method, Methods};
pub use plan::{Plan, Request, Stats};
pub use table::Table;
pub use tuning::{Folding, Layout, Optimize, Tuning};
