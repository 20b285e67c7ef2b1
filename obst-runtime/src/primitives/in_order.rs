/// Puts what is written beside each key at that key's rank.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn in_order<T: Copy, const N: usize>(
    items: &[T],
    order: &[u16],
) -> [T; N] {
    let (mut sorted, mut rank) = ([items[0]; N], 0);
    while rank < N {
        sorted[rank] = items[order[rank] as usize];
        rank += 1;
    }
    sorted
}
