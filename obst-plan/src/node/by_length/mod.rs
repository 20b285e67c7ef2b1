//! The nodes that test a string's length first.
//!
//! Among keys of one length, every byte is at a fixed place, so rows of them need no offsets. `wide` and `narrow`
//! search such rows on a large and on a small core, and `code` has a branch for each length.

pub mod code;
pub mod narrow;
pub mod pick;
pub mod rows;
pub mod wide;

use std::collections::BTreeMap;

use crate::table::Table;

/// The ranks of each length, in the order that they are given.
pub fn groups(table: &Table, ranks: &[usize]) -> BTreeMap<usize, Vec<usize>> {
    let mut groups = BTreeMap::<usize, Vec<usize>>::new();
    for &rank in ranks {
        groups.entry(table.text(rank).len()).or_default().push(rank);
    }
    groups
}
