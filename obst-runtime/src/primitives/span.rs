/// Where the string of this index lies, given where each starts and the last one ends.
#[inline(always)]
pub fn span(
    offsets: &[impl Copy + Into<u32>],
    index: usize,
) -> core::ops::Range<usize> {
    match offsets.get(index..) {
        Some(&[start, end, ..]) => start.into() as usize..end.into() as usize,
        _ => 0..0,
    }
}
