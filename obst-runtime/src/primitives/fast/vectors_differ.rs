use super::core;

/// Whether the words of `query` differ from those of `key`, as a number that is zero if
/// not. With `FOLD`, the query is taken in lower case. `None` where the target has no
/// vectors for it. `N` is even.
#[inline(always)]
// The compiler does not find the vector instructions for a loop over words.
#[allow(unsafe_code)]
pub fn vectors_differ<const FOLD: bool, const N: usize>(
    query: [u64; N],
    key: [u64; N],
) -> Option<u64> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if core::cfg!(target_feature = "sse2") {
        use self::core::arch::x86_64::*;
        // SAFETY: the target has SSE2.
        return Some(unsafe {
            let (mut query, mut key, mut same) =
                (&query[..], &key[..], _mm_set1_epi8(-1));
            while let ([low, high, left @ ..], [key_low, key_high, right @ ..]) =
                (query, key)
            {
                let mut bytes = _mm_set_epi64x(*high as i64, *low as i64);
                if FOLD {
                    // Comparisons are signed, so `A` is moved to -128.
                    let moved = _mm_add_epi8(bytes, _mm_set1_epi8(63));
                    let upper = _mm_cmplt_epi8(moved, _mm_set1_epi8(-128 + 26));
                    bytes = _mm_or_si128(
                        bytes,
                        _mm_and_si128(upper, _mm_set1_epi8(0x20)),
                    );
                }
                let wanted = _mm_set_epi64x(*key_high as i64, *key_low as i64);
                same = _mm_and_si128(same, _mm_cmpeq_epi8(bytes, wanted));
                (query, key) = (left, right);
            }
            u64::from(_mm_movemask_epi8(same) as u32 ^ 0xffff)
        });
    }
    _ = (query, key);
    None
}
