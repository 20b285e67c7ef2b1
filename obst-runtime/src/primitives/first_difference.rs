use super::{folded, word_at};

/// The place and the little-endian values of the first words or bytes in which two
/// strings differ. If the shorter starts the other, its length and two zeros.
#[inline(always)]
pub fn first_difference<const FOLD: bool>(
    left: &[u8],
    right: &[u8],
) -> (usize, u64, u64) {
    let length = left.len().min(right.len());
    let (mut start, step) = (0, if length < 8 { 1 } else { 8 });
    while let (Some(&own), Some(&other)) = (left.get(start), right.get(start)) {
        let (own, other) = if length < 8 {
            (own as u64, other as u64)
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
