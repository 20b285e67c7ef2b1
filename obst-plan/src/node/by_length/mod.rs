//! The nodes that test a string's length first.
//!
//! Among keys of one length, every byte is at a fixed place, so rows of them need no offsets. `wide` and `narrow`
//! search such rows on a large and on a small core, and `code` has a branch for each length.

pub mod code;
pub mod narrow;
pub mod pick;
pub mod rows;
pub mod wide;

use crate::sorting;
use crate::table::Table;

/// Each length in ascending order, with its ranks in the order that they are given.
pub fn groups(table: &Table, ranks: &[usize]) -> Vec<(usize, Vec<usize>)> {
    let classes = sorting::classes(ranks, &|rank| table.text(rank).len() as u64);
    classes
        .into_iter()
        .map(|(length, ranks)| (length as usize, ranks))
        .collect()
}
