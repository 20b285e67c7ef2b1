use super::first_difference;

/// How many bytes two strings have in common at their start.
#[inline(always)]
pub fn shared_length<const FOLD: bool>(left: &[u8], right: &[u8]) -> usize {
    match first_difference::<FOLD>(left, right) {
        (start, left, right) if left == right => start,
        (start, left, right) => {
            start + (left ^ right).trailing_zeros() as usize / 8
        }
    }
}
