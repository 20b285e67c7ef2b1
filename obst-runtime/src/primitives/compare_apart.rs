use super::{IS_SMALL_CORE, compare_bytes, compare_texts, start_of};

/// Compares up to `end` bytes of `query` with `key`. Those before `start` are the same.
#[inline(never)]
pub fn compare_apart<const FOLD: bool>(
    query: &[u8],
    key: &[u8],
    start: usize,
    end: usize,
) -> i32 {
    match IS_SMALL_CORE {
        true => compare_bytes::<FOLD>(start_of(query, end), key, start),
        false => compare_texts::<FOLD>(start_of(query, end), key),
    }
}
