//! Counts the lanes of a wide node that are below a query.

use super::WIDE_PLACES;
use super::compat::first_cfg;

type Lanes = [i32; WIDE_PLACES];

/// `lanes` ascend. It takes the widest vectors that the target enables.
#[inline(always)]
#[allow(unsafe_code)] // The compiler does not find these instructions for the portable loop.
pub fn lanes_below(lanes: &Lanes, lane: i32) -> usize {
    first_cfg! {
        all(target_arch = "x86_64", target_feature = "avx2") => {
            use core::arch::x86_64::*;
            // SAFETY: the target has AVX2, and any 64 bytes are two vectors.
            let below = unsafe {
                let [low, high] = core::mem::transmute::<Lanes, [__m256i; 2]>(*lanes);
                let query = _mm256_set1_epi32(lane);
                let (low, high) = (_mm256_cmpgt_epi32(query, low), _mm256_cmpgt_epi32(query, high));
                _mm256_movemask_epi8(_mm256_packs_epi32(low, high))
            };
            below.count_ones() as usize / 2
        }
        all(target_arch = "x86_64", target_feature = "sse2") => {
            use core::arch::x86_64::*;
            // SAFETY: the target has SSE2, and any 64 bytes are four vectors.
            let below = unsafe {
                let [a, b, c, d] = core::mem::transmute::<Lanes, [__m128i; 4]>(*lanes);
                let query = _mm_set1_epi32(lane);
                let low = _mm_packs_epi32(_mm_cmpgt_epi32(query, a), _mm_cmpgt_epi32(query, b));
                let high = _mm_packs_epi32(_mm_cmpgt_epi32(query, c), _mm_cmpgt_epi32(query, d));
                _mm_movemask_epi8(_mm_packs_epi16(low, high))
            };
            below.trailing_ones() as usize
        }
        // Rust 1.85 has no stable NEON functions for big-endian targets.
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => {
            use core::arch::aarch64::*;
            // SAFETY: the target has NEON, and any 64 bytes are four vectors.
            let negated = unsafe {
                let [a, b, c, d] = core::mem::transmute::<Lanes, [int32x4_t; 4]>(*lanes);
                let query = vdupq_n_s32(lane);
                let low = vaddq_u32(vcgtq_s32(query, a), vcgtq_s32(query, b));
                let high = vaddq_u32(vcgtq_s32(query, c), vcgtq_s32(query, d));
                vaddvq_u32(vaddq_u32(low, high))
            };
            negated.wrapping_neg() as usize
        }
        _ => lanes_below_portably(lanes, lane),
    }
}

/// `lanes` ascend.
#[inline(always)]
#[allow(dead_code)]
fn lanes_below_portably(lanes: &Lanes, lane: i32) -> usize {
    lanes.iter().filter(|&&other| other < lane).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vectors_and_the_portable_loop_count_alike() {
        let edges = [
            i32::MIN,
            i32::MIN + 1,
            -65536,
            -1,
            0,
            1,
            255,
            65536,
            i32::MAX - 1,
            i32::MAX,
        ];
        for (index, &low) in edges.iter().enumerate() {
            for &high in &edges[index..] {
                for split in 0..=WIDE_PLACES {
                    let lanes =
                        core::array::from_fn(|place| if place < split { low } else { high });
                    for lane in edges {
                        let expected = lanes.partition_point(|&other| other < lane);
                        assert_eq!(lanes_below(&lanes, lane), expected);
                        assert_eq!(lanes_below_portably(&lanes, lane), expected);
                    }
                }
            }
        }
    }
}
