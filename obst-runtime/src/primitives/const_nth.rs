/// The item at a position that a search has found, for const code.
#[inline(always)]
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn const_nth<T>(
    items: &[T],
    (index, is_found): (usize, bool),
) -> Option<&T> {
    if is_found && index < items.len() { Some(&items[index]) } else { None }
}
