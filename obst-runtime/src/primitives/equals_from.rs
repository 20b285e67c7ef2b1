use super::{IS_SMALL_CORE, compare_apart, equal_folded, folded, repeated};

/// Whether `query` is the constant `key`, with which it shares so many bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn equals_from<const FOLD: bool>(
    query: &[u8],
    key: &[u8],
    shared: usize,
) -> bool {
    #[inline(always)]
    fn number<const N: usize>(text: &[u8], place: usize) -> u32 {
        match text.get(place..place + N) {
            Some(&[byte]) => byte.into(),
            Some(&[a, b, c, d]) => u32::from_le_bytes([a, b, c, d]),
            _ => 0,
        }
    }
    /// Whether the query has the `N` bytes of `key` from `place`, or its last `N` if
    /// fewer are left.
    #[inline(always)]
    fn has<const FOLD: bool, const N: usize>(
        query: &[u8],
        key: &[u8],
        place: usize,
    ) -> bool {
        if place >= key.len() {
            return true;
        }
        let place = place.min(key.len() - N);
        let upper = u64::from(number::<N>(key, place)) & !repeated(0x20);
        number::<N>(query, place) | (folded::<FOLD>(upper) ^ upper) as u32
            == number::<N>(key, place)
    }
    if query.len() != key.len() {
        return false;
    } else if key.len() > shared + 12 {
        return match IS_SMALL_CORE {
            true => compare_apart::<FOLD>(query, key, shared, usize::MAX) == 0,
            false if FOLD => equal_folded(query, key),
            false => query == key,
        };
    } else if key.len() < 4 || key.len() < shared + 3 {
        return has::<FOLD, 1>(query, key, shared)
            && has::<FOLD, 1>(query, key, shared + 1)
            && has::<FOLD, 1>(query, key, shared + 2);
    }
    has::<FOLD, 4>(query, key, shared)
        && has::<FOLD, 4>(query, key, shared + 4)
        && has::<FOLD, 4>(query, key, shared + 8)
}
