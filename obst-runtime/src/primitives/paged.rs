use super::never;

/// A cell of the page of `SIZE` that starts at `start`. The low bits of `offset` pick
/// it, and are added first, so that nothing stands between the loads of two stages.
#[inline(always)]
pub fn paged<T, const SIZE: usize>(
    cells: &[T],
    start: usize,
    offset: u32,
) -> &T {
    let (place, last) =
        (offset as usize % SIZE, cells.len().saturating_sub(SIZE));
    // `nth` has a fallback, for which `start` would be copied.
    let column = cells.get(place..place + last + 1);
    column.and_then(|column| column.get(start)).unwrap_or_else(|| never())
}
