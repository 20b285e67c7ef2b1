//! When to leave a lookup to the compiler's own `match`, for tables and for `search_match!` alike.

/// What tells whether a `match` on some keys is quicker than a table of them.
#[derive(Clone, Copy)]
pub enum Census {
    Strings {
        keys: usize,
        are_weighed: bool,
    },
    /// Integers or characters that pick arms. `span` reaches from the first key to the start of the last.
    Scalars {
        keys: usize,
        ranges: usize,
        span: u128,
    },
}

// The most keys for which a `match` is no slower, in the lookup benchmark.
const STRINGS: usize = 6;
const WEIGHED_STRINGS: usize = 2;
const RANGES: usize = 8;
const SPARSE_INTEGERS: usize = 16;
/// The compiler makes a jump table of integers that fill at least one in this many of their span.
const DENSE: u128 = 10;

pub fn is_quicker(census: Census) -> bool {
    match census {
        Census::Strings {
            keys,
            are_weighed: true,
        } => keys <= WEIGHED_STRINGS,
        Census::Strings { keys, .. } => keys <= STRINGS,
        Census::Scalars { keys, ranges, span } => {
            ranges <= RANGES && (keys <= SPARSE_INTEGERS || span <= DENSE * keys as u128)
        }
    }
}
