use super::{core, folded};

/// A string's end words in lower case.
#[inline(always)]
// The compiler does not find the vector instructions for two words.
#[allow(unsafe_code)]
pub fn folded_ends(ends: (u64, u64)) -> (u64, u64) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if core::cfg!(target_feature = "sse2") {
        use self::core::arch::x86_64::*;
        // SAFETY: the target has SSE2.
        return unsafe {
            let bytes = _mm_set_epi64x(ends.1 as i64, ends.0 as i64);
            // Comparisons are signed, so `A` is moved to -128.
            let moved = _mm_add_epi8(bytes, _mm_set1_epi8(63));
            let upper = _mm_cmplt_epi8(moved, _mm_set1_epi8(-128 + 26));
            let low =
                _mm_or_si128(bytes, _mm_and_si128(upper, _mm_set1_epi8(0x20)));
            let high = _mm_unpackhi_epi64(low, low);
            (_mm_cvtsi128_si64(low) as u64, _mm_cvtsi128_si64(high) as u64)
        };
    }
    (folded::<true>(ends.0), folded::<true>(ends.1))
}
