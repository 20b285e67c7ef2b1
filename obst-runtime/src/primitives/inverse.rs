/// For each key as it is written, its rank. `order` has the reverse.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn inverse<const N: usize>(order: &[u16]) -> [u16; N] {
    let (mut ranks, mut rank) = ([0; N], 0);
    while rank < N {
        ranks[order[rank] as usize] = rank as u16;
        rank += 1;
    }
    ranks
}
