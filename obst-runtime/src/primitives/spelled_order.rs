use super::{
    IS_SMALL_CORE, Spelling, byte_at, compare_apart, compare_headed, const_head,
    start_of,
};

/// Less than zero, zero or more, as the query's bytes in `start..end` are to those of
/// `key`. All but the query are constants, so this comes down to a comparison of a byte
/// or two.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn spelled_order<const FOLD: bool, const DEEP: bool>(
    (first, head, query): Spelling<'_>,
    key: &[u8],
    start: usize,
    end: usize,
) -> i32 {
    #[inline(always)]
    fn at<const FOLD: bool>(
        first: i32,
        query: &[u8],
        key: &[u8],
        place: usize,
        end: usize,
    ) -> Option<i32> {
        let own = if place == 0 { first } else { byte_at::<FOLD>(query, place) };
        match byte_at::<false>(key, place) {
            other if place + 1 == end => Some(own - other),
            other if own < other => Some(-1),
            other if own > other => Some(1),
            _ => None,
        }
    }
    // A loop would stay one in a build for size.
    if DEEP && !IS_SMALL_CORE {
        compare_headed::<FOLD>((head, query), (const_head::<false>(key), key))
    } else if let Some(order) = at::<FOLD>(first, query, key, start, end) {
        order
    } else if end - start > 4 {
        compare_apart::<FOLD>(query, start_of(key, end), start + 1, end)
    } else if let Some(order) = at::<FOLD>(first, query, key, start + 1, end) {
        order
    } else if let Some(order) = at::<FOLD>(first, query, key, start + 2, end) {
        order
    } else {
        byte_at::<FOLD>(query, start + 3) - byte_at::<false>(key, start + 3)
    }
}
