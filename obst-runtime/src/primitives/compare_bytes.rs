use super::order_of;

/// Compares two strings a byte at a time, if their bytes before `place` are the same.
#[inline(always)]
pub fn compare_bytes<const FOLD: bool>(
    left: &[u8],
    right: &[u8],
    mut place: usize,
) -> i32 {
    while let (Some(&own), Some(&other)) = (left.get(place), right.get(place)) {
        let (own, other) = match FOLD {
            true => (own.to_ascii_lowercase(), other.to_ascii_lowercase()),
            false => (own, other),
        };
        if own != other {
            return if own < other { -1 } else { 1 };
        }
        place += 1;
    }
    order_of(left.len() as u64, right.len() as u64)
}
