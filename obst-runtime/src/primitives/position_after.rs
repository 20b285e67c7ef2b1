use super::IS_SMALL_CORE;

/// The position of a query that `started` keys start at or below. `reaches` tells
/// whether the key of a rank ends at or above it.
#[inline(always)]
pub fn position_after(
    started: usize,
    reaches: impl Fn(usize) -> bool,
) -> (usize, bool) {
    if IS_SMALL_CORE {
        let rank = started.checked_sub(1).filter(|&rank| reaches(rank));
        return rank.map_or((started, false), |rank| (rank, true));
    }
    let is_key = (started > 0) & reaches(started.saturating_sub(1));
    (started - usize::from(is_key), is_key)
}
