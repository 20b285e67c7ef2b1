/// The ranks of the keys within `bounds`.
pub fn ranks_within<Q: Copy>(
    bounds: impl core::ops::RangeBounds<Q>,
    keys: usize,
    search: impl Fn(Q) -> (usize, bool),
) -> core::ops::Range<usize> {
    let count = |query: Q, or_equal: bool| {
        let (rank, is_key) = search(query);
        rank + usize::from(is_key && or_equal)
    };
    let start = match bounds.start_bound() {
        core::ops::Bound::Included(&query) => count(query, false),
        core::ops::Bound::Excluded(&query) => count(query, true),
        core::ops::Bound::Unbounded => 0,
    };
    let end = match bounds.end_bound() {
        core::ops::Bound::Included(&query) => count(query, true),
        core::ops::Bound::Excluded(&query) => count(query, false),
        core::ops::Bound::Unbounded => keys,
    };
    start..end.max(start)
}
