use super::ranks_within;

/// The ranks of the range keys that share a value with `bounds`. `ends_of` gives a
/// key's inclusive ends, and `ordinal` numbers all values in order.
pub fn ranks_overlapping<Q: Copy>(
    bounds: impl core::ops::RangeBounds<Q>,
    keys: usize,
    search: impl Fn(Q) -> (usize, bool),
    ends_of: impl Fn(usize) -> (Q, Q),
    ordinal: impl Fn(Q) -> u128,
) -> core::ops::Range<usize> {
    type Bound<Q> = core::ops::Bound<Q>;
    let inclusive =
        |bound: Bound<&Q>,
         open: u128,
         inward: fn(u128, u128) -> Option<u128>| {
            match bound {
                Bound::Included(&query) => {
                    (Some(ordinal(query)), Bound::Included(query))
                }
                Bound::Excluded(&query) => {
                    (inward(ordinal(query), 1), Bound::Included(query))
                }
                Bound::Unbounded => (Some(open), Bound::Unbounded),
            }
        };
    let (low, from) = inclusive(bounds.start_bound(), 0, u128::checked_add);
    let (high, to) = inclusive(bounds.end_bound(), u128::MAX, u128::checked_sub);
    let (low, high) = match low.zip(high) {
        Some((low, high)) if low <= high => (low, high),
        _ => return 0..0,
    };
    // Taking an excluded bound as included adds at most the key that ends on it.
    let mut ranks = ranks_within((from, to), keys, search);
    if !ranks.is_empty() && ordinal(ends_of(ranks.start).1) < low {
        ranks.start += 1;
    }
    if !ranks.is_empty() && ordinal(ends_of(ranks.end - 1).0) > high {
        ranks.end -= 1;
    }
    ranks
}
