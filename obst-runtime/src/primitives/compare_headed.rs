use super::{IS_SMALL_CORE, compare_bytes, compare_texts, order_of};

/// Compares two strings, each beside its head.
#[inline(always)]
pub fn compare_headed<const FOLD: bool>(
    query: (u64, &[u8]),
    key: (u64, &[u8]),
) -> i32 {
    #[inline(never)]
    fn in_full<const FOLD: bool>(query: &[u8], key: &[u8]) -> i32 {
        compare_texts::<FOLD>(query, key)
    }
    if IS_SMALL_CORE {
        return compare_bytes::<FOLD>(query.1, key.1, 0);
    } else if query.0 == key.0 && key.1.len() > 7 {
        return in_full::<FOLD>(query.1, key.1);
    }
    order_of(query.0, key.0)
}
