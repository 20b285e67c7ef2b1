/// Whether a bound passes `test`.
pub fn has_bound<Q: Copy>(
    bounds: &impl core::ops::RangeBounds<Q>,
    test: impl Fn(Q) -> bool,
) -> bool {
    [bounds.start_bound(), bounds.end_bound()].iter().any(|end| match *end {
        core::ops::Bound::Included(&query)
        | core::ops::Bound::Excluded(&query) => test(query),
        core::ops::Bound::Unbounded => false,
    })
}
