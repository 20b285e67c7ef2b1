//! When to leave a lookup to the compiler's own `match`, for tables and for `search_match!` alike.

use crate::table::Census;

// The most keys for which a `match` is no slower, in the lookup benchmark.
const STRINGS: usize = 6;
const WEIGHED_STRINGS: usize = 2;
const RANGES: usize = 8;
const SPARSE_INTEGERS: usize = 16;
/// The compiler makes a jump table of integers that fill at least one in this many of their span.
const DENSE: u128 = 10;

// The same for keys that no node of the macro's can hold. The compiler tries ranges and strings of one
// length in turn, and takes quadratic time to compile many keys.
const OTHERS: usize = 64;
const OTHER_RANGES: usize = 16;
const OTHER_STRINGS: usize = 40;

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
        Census::Others {
            keys,
            has_ranges: true,
            ..
        } => keys <= OTHER_RANGES,
        Census::Others {
            keys,
            has_text: true,
            ..
        } => keys <= OTHER_STRINGS,
        Census::Others { keys, .. } => keys <= OTHERS,
    }
}
