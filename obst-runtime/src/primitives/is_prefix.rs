use super::{equals_from, start_of};

/// Whether `query` starts with the constant `key`, and none of `followers` comes next.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_prefix<const FOLD: bool>(
    query: &[u8],
    key: &[u8],
    followers: &[u8],
) -> bool {
    let follows = |&byte: &u8| {
        let byte = if FOLD { byte.to_ascii_lowercase() } else { byte };
        // `contains` would call `memchr`.
        followers.iter().fold(false, |found, &own| found | (own == byte))
    };
    equals_from::<FOLD>(start_of(query, key.len()), key, 0)
        && !query.get(key.len()).map_or(false, follows)
}
