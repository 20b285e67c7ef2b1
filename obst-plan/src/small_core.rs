//! The prices of the searches under `optimize = size`: a Cortex-M4's instructions and flash, as the
//! firmware benchmark counts them.

use super::cost::{Cost, instructions};
use super::search::Search;
use super::traffic::Traffic;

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
