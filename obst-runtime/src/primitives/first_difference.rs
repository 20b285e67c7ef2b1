use super::{folded, word_at};

/// The place and the little-endian values of the first words or bytes in which two
/// strings differ. If the shorter starts the other, its length and two zeros.
#[inline(always)]
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn first_difference<const FOLD: bool>(
    left: &[u8],
    right: &[u8],
) -> (usize, u64, u64) {
    let length = if left.len() < right.len() { left.len() } else { right.len() };
    let (mut start, step) = (0, if length < 8 { 1 } else { 8 });
    while start < left.len() && start < right.len() {
        let (own, other) = if length < 8 {
            (left[start] as u64, right[start] as u64)
        } else {
            // The last word overlaps bytes already found equal.
            if start + 8 >= length {
                start = length - 8;
            }
            (word_at(left, start), word_at(right, start))
        };
        // Most words are equal as they stand, and need no folding.
        if own != other && folded::<FOLD>(own) != folded::<FOLD>(other) {
            return (start, folded::<FOLD>(own), folded::<FOLD>(other));
        }
        start += step;
    }
    (length, 0, 0)
}
