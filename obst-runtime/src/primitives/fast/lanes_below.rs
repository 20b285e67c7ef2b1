use super::core;

/// How many of `lanes`, which ascend, are below `lane`. It takes the widest vectors
/// that the target has.
#[inline(always)]
// The compiler does not find these instructions for the portable loop.
#[allow(unsafe_code)]
pub fn lanes_below(lanes: &[i32; 16], lane: i32) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "avx2"))]
    if core::cfg!(target_feature = "avx2") {
        use self::core::arch::x86_64::*;
        // SAFETY: the target has AVX2, and any 64 bytes are two vectors.
        let below = unsafe {
            let [low, high] =
                core::mem::transmute::<[i32; 16], [__m256i; 2]>(*lanes);
            let query = _mm256_set1_epi32(lane);
            let (low, high) = (
                _mm256_cmpgt_epi32(query, low),
                _mm256_cmpgt_epi32(query, high),
            );
            _mm256_movemask_epi8(_mm256_packs_epi32(low, high))
        };
        return below.count_ones() as usize / 2;
    }
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if core::cfg!(target_feature = "sse2") {
        use self::core::arch::x86_64::*;
        // SAFETY: the target has SSE2, and any 64 bytes are four vectors.
        let below = unsafe {
            let [a, b, c, d] =
                core::mem::transmute::<[i32; 16], [__m128i; 4]>(*lanes);
            let query = _mm_set1_epi32(lane);
            let low = _mm_packs_epi32(
                _mm_cmpgt_epi32(query, a),
                _mm_cmpgt_epi32(query, b),
            );
            let high = _mm_packs_epi32(
                _mm_cmpgt_epi32(query, c),
                _mm_cmpgt_epi32(query, d),
            );
            _mm_movemask_epi8(_mm_packs_epi16(low, high))
        };
        return below.trailing_ones() as usize;
    }
    // Rust 1.85 has no stable NEON functions for big-endian targets.
    #[cfg(all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    ))]
    if core::cfg!(target_feature = "neon") {
        use self::core::arch::aarch64::*;
        // SAFETY: the target has NEON, and any 64 bytes are four vectors.
        let negated = unsafe {
            let [a, b, c, d] =
                core::mem::transmute::<[i32; 16], [int32x4_t; 4]>(*lanes);
            let query = vdupq_n_s32(lane);
            let low = vaddq_u32(vcgtq_s32(query, a), vcgtq_s32(query, b));
            let high = vaddq_u32(vcgtq_s32(query, c), vcgtq_s32(query, d));
            vaddvq_u32(vaddq_u32(low, high))
        };
        return negated.wrapping_neg() as usize;
    }
    lanes.iter().filter(|&&other| other < lane).count()
}
