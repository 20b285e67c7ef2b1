use super::{IS_SMALL_CORE, count_within};

/// Searches the balanced tree, which needs no data. `compare` orders the query against
/// a rank's key.
#[inline(always)]
pub fn bisect(keys: usize, compare: impl Fn(usize) -> i32) -> (usize, bool) {
    if !IS_SMALL_CORE {
        let rank = count_within(0, keys, |rank| compare(rank) > 0);
        return (rank, rank < keys && compare(rank) == 0);
    }
    // One copy of the comparison is less flash, and leaving early costs nothing.
    let (mut passed, mut stride) = (0, (keys + 1).next_power_of_two() / 2);
    while stride > 0 {
        let rank = passed + stride - 1;
        let order = if rank < keys { compare(rank) } else { -1 };
        if order == 0 {
            return (rank, true);
        } else if order > 0 {
            passed += stride;
        }
        stride /= 2;
    }
    (passed, false)
}
