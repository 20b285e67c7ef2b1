//! The prices under `optimize = size` and `instructions`: a Cortex-M4's instructions and flash, as the
//! firmware benchmark counts them.

use super::cost::{self, Cost, instructions};
use super::search::Search;
use super::traffic::Traffic;
use crate::{Optimize, Table};

/// The instructions that jump by a string's length, with the call and the answer.
pub const LENGTH_INDEX: f64 = 10.0;
/// The flash that gives an immediate key's answer.
pub const LEAF_BYTES: usize = 9;
/// Where flash is left, a byte must still save the mean lookup this many instructions.
pub const LEAST_BYTE_PRICE: f64 = 0.0002;

/// What a plan may add to the bytes of a table's keys and values.
pub fn spare_bytes(table: &Table, goal: Optimize) -> f64 {
    let (keys, text) = (table.len() as f64, table.keys.text_bytes as f64);
    match (goal, table.has_known_strings()) {
        // A `match` has the text and about 25 bytes for each string, or 12 more than a slice for each number.
        (Optimize::Instructions, true) => 0.4 * text + 24.0 * keys + 200.0,
        (Optimize::Instructions, false) => 12.0 * keys + 300.0,
        // A slice has a pointer beside each string's length.
        (_, has_strings) => {
            cost::SPARE_BYTES * (table.key_bytes() + cost::VALUE_BYTES * table.len()) as f64
                + if has_strings { 4.0 * keys } else { 0.0 }
        }
    }
}

/// The instructions and the flash that compare so many bytes with an immediate.
pub fn piece(size: usize, fold: bool) -> (f64, usize) {
    let (instructions, bytes) = match size {
        1 => (3.0, 8),
        2 => (4.0, 12),
        _ => (5.0, 17),
    };
    (
        instructions + f64::from(u8::from(fold)),
        bytes + 4 * usize::from(fold),
    )
}

/// The same for a `match` on a byte, whose `arms` lie within `span` values. The compiler makes a table of
/// those that are dense, and otherwise a balanced tree.
pub fn index(arms: usize, span: usize) -> (f64, usize) {
    match arms >= 4 && 10 * arms >= 4 * span {
        true => (5.0, 14 + 2 * span),
        false => byte_tree(arms, f64::from((arms + 1).ilog2()) + 0.5),
    }
}

/// The same for a tree of `arms` bytes, in which the mean query visits so many `nodes`.
pub fn byte_tree(arms: usize, nodes: f64) -> (f64, usize) {
    (1.0 + 2.7 * nodes, 2 + 7 * arms)
}

/// For the branch of one length that has rows: the instructions that find a row by so many `words`, those that
/// then compare it in full, and the flash of both.
pub fn row(length: usize, words: usize, is_unrolled: bool, fold: bool) -> (f64, f64, usize) {
    let (pieces, fold_steps) = (length.div_ceil(4), 2 * usize::from(fold));
    let (comparison, bytes) = match is_unrolled {
        true => (
            (pieces * (4 + fold_steps)) as f64,
            pieces * (12 + 4 * fold_steps),
        ),
        false => (comparison_loop(length, fold), 12),
    };
    (
        16.0 + 3.0 * words as f64,
        comparison,
        52 + 10 * words + bytes,
    )
}

/// The instructions of the loop that compares a row.
pub fn comparison_loop(length: usize, fold: bool) -> f64 {
    10.0 + length.div_ceil(4) as f64 * if fold { 9.0 } else { 7.0 }
}

/// The instructions that find a row of any length by so many `words`.
pub fn narrow_hash(words: usize) -> f64 {
    35.0 + 8.0 * words as f64
}

pub fn narrow_code_bytes(words: usize) -> usize {
    180 + 30 * words
}

/// The mean lookup, and the bytes of the search's code and of what it keeps beside a slice's keys.
pub fn search(search: &Search, traffic: &Traffic<'_>) -> (Cost, usize) {
    let table = traffic.table;
    let (keys, has_text) = (table.len(), table.key_type.has_text());
    // Instructions at each node, and bytes in all.
    let (node, bytes) = match search {
        // The keys' own bytes are in the code, each as a load, a comparison and a branch.
        Search::Unrolled(_) if has_text => (5.0, 14 * keys + 5 * table.key_bytes()),
        Search::Unrolled(_) => (4.0, 8 * keys + table.key_bytes() / 2),
        Search::Array(_) if table.has_known_strings() => (14.0, 130),
        Search::Array(_) | Search::Bisect if has_text => (30.0, 110 + keys),
        Search::Array(_) | Search::Bisect => (10.0, 40),
        Search::Buckets(_) => (14.0, 180),
        Search::Multiway(_) | Search::Forks(_) => (80.0, 400),
    };
    (
        instructions(node) * search.visits(table).mean(traffic),
        bytes,
    )
}
