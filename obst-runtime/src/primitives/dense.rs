/// For each integer from the least key on, its rank and whether it is a key. `SPAN` may
/// be zero.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn dense<const SPAN: usize>(
    keys: &[u64],
) -> ([u16; SPAN], [bool; SPAN]) {
    let (mut ranks, mut are_keys, mut rank) = ([0; SPAN], [false; SPAN], 0);
    while SPAN > 0 && rank < keys.len() {
        let slot = keys[rank].wrapping_sub(keys[0]) as usize;
        (ranks[slot], are_keys[slot]) = (rank as u16, true);
        rank += 1;
    }
    (ranks, are_keys)
}
