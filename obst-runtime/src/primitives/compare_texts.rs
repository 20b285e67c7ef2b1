use super::{IS_SMALL_CORE, compare_bytes, first_difference, order_of};

/// Compares two strings in full. With `FOLD`, as if they were in lower case.
#[inline(always)]
pub fn compare_texts<const FOLD: bool>(left: &[u8], right: &[u8]) -> i32 {
    if IS_SMALL_CORE {
        return compare_bytes::<FOLD>(left, right, 0);
    }
    match first_difference::<FOLD>(left, right) {
        (_, own, other) if own == other => {
            order_of(left.len() as u64, right.len() as u64)
        }
        (_, own, other) => order_of(own.swap_bytes(), other.swap_bytes()),
    }
}
