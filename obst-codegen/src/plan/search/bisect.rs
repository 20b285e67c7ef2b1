//! The balanced tree, which needs no data and no branch.

use obst_solver::min_height;

use crate::plan::cost::{self, Cost};
use crate::plan::traffic::{Traffic, Visits};

pub fn visits(keys: usize) -> Visits {
    Visits::constant(keys, min_height(keys) as u8)
}

/// A search, where reading a key adds `key` to each halving.
pub fn price(key: Cost, traffic: &Traffic<'_>) -> Cost {
    // It compares once more, to tell a hit from a miss.
    let comparisons = min_height(traffic.table.len()) + 1;
    traffic.answering((cost::HALVING + key) * f64::from(comparisons))
}
