use super::{
    IS_SMALL_CORE, Spelling, compare_apart, compare_headed, const_head,
    equals_from, leaf,
};

/// The answer for a query that shares so many bytes with `key`, as it does with no
/// other key that is left.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn spelled_leaf<const ANSWER: u8, const FOLD: bool, const DEEP: bool>(
    (_, head, query): Spelling<'_>,
    key: &[u8],
    shared: usize,
    rank: usize,
) -> usize {
    let order = match DEEP && !IS_SMALL_CORE {
        true => compare_headed::<FOLD>(
            (head, query),
            (const_head::<false>(key), key),
        ),
        false if ANSWER != b'r' => {
            compare_apart::<FOLD>(query, key, shared, usize::MAX)
        }
        false if equals_from::<FOLD>(query, key, shared) => 0,
        false => -1,
    };
    match order {
        0 => leaf::<ANSWER>(rank, true),
        order => leaf::<ANSWER>(rank + usize::from(order > 0), false),
    }
}
