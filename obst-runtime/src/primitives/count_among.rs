use super::{IS_SMALL_CORE, count_within};

/// `count_within` for an array of scalars.
#[inline(always)]
pub fn count_among<K: Copy>(
    keys: &[K],
    start: usize,
    end: usize,
    passes: impl Fn(K) -> bool,
) -> usize {
    match keys.get(start..end) {
        // As a loop, only the library's own search does without a test of each index.
        Some(keys) if IS_SMALL_CORE => {
            start + keys.partition_point(|&key| passes(key))
        }
        _ => count_within(start, end, |rank| {
            keys.get(rank).map_or(false, |&key| passes(key))
        }),
    }
}
