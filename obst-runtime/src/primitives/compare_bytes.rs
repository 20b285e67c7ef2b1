use super::order_of;

/// Compares two strings a byte at a time, if their bytes before `place` are the same.
#[inline(always)]
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn compare_bytes<const FOLD: bool>(
    left: &[u8],
    right: &[u8],
    mut place: usize,
) -> i32 {
    while place < left.len() && place < right.len() {
        let (own, other) = match FOLD {
            true => (
                left[place].to_ascii_lowercase(),
                right[place].to_ascii_lowercase(),
            ),
            false => (left[place], right[place]),
        };
        if own != other {
            return if own < other { -1 } else { 1 };
        }
        place += 1;
    }
    order_of(left.len() as u64, right.len() as u64)
}
