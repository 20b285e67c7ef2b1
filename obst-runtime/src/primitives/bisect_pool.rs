use super::{bisect, compare_headed, head, pooled_headed};

/// The position of `query` among strings that lie end to end in `text`.
#[inline(always)]
pub fn bisect_pool<const FOLD: bool>(
    text: &[u8],
    offsets: &[u32],
    query: &[u8],
) -> (usize, bool) {
    let probe = (head::<FOLD>(query), query);
    bisect(offsets.len().saturating_sub(1), |rank| {
        compare_headed::<FOLD>(probe, pooled_headed::<FOLD>(text, offsets, rank))
    })
}
