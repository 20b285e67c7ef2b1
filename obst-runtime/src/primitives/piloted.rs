use super::piloted_slot;

/// A perfect hash of fewer than 2¹⁶ keys: a factor for each row, and the rank in each
/// slot. The low bits of a hash pick its row. Both sizes are powers of two.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn piloted<
    const ROWS: usize,
    const SLOTS: usize,
    const KEYS: usize,
>(
    hashes: &[u64; KEYS],
) -> ([u16; ROWS], [u16; SLOTS]) {
    // Each row's keys are a list, which ends at `KEYS`.
    let (mut firsts, mut nexts, mut rank) = ([KEYS; ROWS], [KEYS; KEYS], 0);
    while rank < KEYS {
        let row = hashes[rank] as usize % ROWS;
        nexts[rank] = firsts[row];
        firsts[row] = rank;
        rank += 1;
    }
    let (mut pilots, mut ranks, mut are_taken, mut row) =
        ([1; ROWS], [0; SLOTS], [false; SLOTS], 0);
    while row < ROWS {
        let (mut rank, mut slot) = (firsts[row], 0);
        while rank < KEYS {
            slot = piloted_slot(hashes[rank], pilots[row], SLOTS);
            if are_taken[slot] {
                break;
            }
            (are_taken[slot], ranks[slot]) = (true, rank as u16);
            rank = nexts[rank];
        }
        if rank == KEYS {
            row += 1;
            continue;
        }
        core::assert!(
            hashes[rank] != hashes[ranks[slot] as usize]
                && pilots[row] < u16::MAX,
            "two keys are equal, or no hash tells them apart: \
            remove one, or add `optimize = size`"
        );
        let mut placed = firsts[row];
        while placed != rank {
            are_taken[piloted_slot(hashes[placed], pilots[row], SLOTS)] = false;
            placed = nexts[placed];
        }
        pilots[row] += 2;
    }
    (pilots, ranks)
}
