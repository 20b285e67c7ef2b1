use super::{IS_SMALL_CORE, order_of};

/// Compares a `head` with that of `rank`, and calls `in_full` only if that does not
/// decide.
#[inline(always)]
pub fn compare_by_head(
    head: u64,
    heads: &[u64],
    rank: usize,
    in_full: impl Fn() -> i32,
) -> i32 {
    match heads.get(rank) {
        _ if IS_SMALL_CORE => in_full(),
        Some(&other) if head == other && other as u8 > 7 => in_full(),
        Some(&other) => order_of(head, other),
        None => -1,
    }
}
