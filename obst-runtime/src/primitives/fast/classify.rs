use super::{classify_by_words, core};

/// The place of the first byte that belongs to no word, and the bytes before it in
/// lower case.
#[inline(always)]
// The compiler does not find the mask instruction for portable code.
#[allow(unsafe_code)]
pub fn classify<const N: usize>(
    word: (bool, [(u8, u8); N]),
    bytes: u128,
) -> (Option<usize>, u128) {
    #[cfg(target_feature = "sse2")]
    if core::cfg!(target_feature = "sse2") {
        #[cfg(target_arch = "x86")]
        use self::core::arch::x86::*;
        #[cfg(target_arch = "x86_64")]
        use self::core::arch::x86_64::*;
        // SAFETY: the target has SSE2, any 16 bytes are a vector, and the reverse.
        return unsafe {
            let bytes = core::mem::transmute::<u128, __m128i>(bytes);
            let all = |byte: u8| _mm_set1_epi8(byte as i8);
            // Comparisons are signed, so a range is moved to start at -128.
            let beyond = |bytes, first: u8, last: u8| {
                let moved =
                    _mm_add_epi8(bytes, all(0x80_u8.wrapping_sub(first)));
                _mm_cmpgt_epi8(moved, all((last - first) ^ 0x80))
            };
            let mut outside = all(0xff);
            for (first, last) in word.1 {
                outside = match (first, last) {
                    // Only the top bit of each byte is read.
                    (0x80, 0xff) => _mm_andnot_si128(bytes, outside),
                    _ if first == last => _mm_andnot_si128(
                        _mm_cmpeq_epi8(bytes, all(first)),
                        outside,
                    ),
                    _ => _mm_and_si128(beyond(bytes, first, last), outside),
                };
            }
            // This test takes longest, and a lexer waits for it, so it joins last.
            let no_letters = beyond(_mm_or_si128(bytes, all(0x20)), b'a', b'z');
            if word.0 {
                outside = _mm_and_si128(outside, no_letters);
            }
            let folded =
                _mm_or_si128(bytes, _mm_andnot_si128(no_letters, all(0x20)));
            let outside =
                core::num::NonZeroU32::new(_mm_movemask_epi8(outside) as u32);
            let length = outside.map(|bits| bits.trailing_zeros() as usize);
            (length, core::mem::transmute::<__m128i, u128>(folded))
        };
    }
    // Rust 1.85 has no stable NEON functions for big-endian targets.
    #[cfg(all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    ))]
    if core::cfg!(target_feature = "neon") {
        use self::core::arch::aarch64::*;
        // SAFETY: the target has NEON, any 16 bytes are a vector, and the reverse.
        return unsafe {
            let bytes = core::mem::transmute::<u128, uint8x16_t>(bytes);
            let all = |byte| vdupq_n_u8(byte);
            let beyond = |bytes, first: u8, last: u8| {
                vcgtq_u8(vsubq_u8(bytes, all(first)), all(last - first))
            };
            let mut outside = all(0xff);
            for (first, last) in word.1 {
                outside = vandq_u8(outside, beyond(bytes, first, last));
            }
            let no_letters = beyond(vorrq_u8(bytes, all(0x20)), b'a', b'z');
            if word.0 {
                outside = vandq_u8(outside, no_letters);
            }
            let folded = vorrq_u8(bytes, vbicq_u8(all(0x20), no_letters));
            // NEON has no instruction for a mask, but a narrowing shift leaves four
            // bits of each byte.
            let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(outside));
            let outside = core::num::NonZeroU64::new(core::mem::transmute::<
                uint8x8_t,
                u64,
            >(nibbles));
            let length = outside.map(|bits| bits.trailing_zeros() as usize / 4);
            (length, core::mem::transmute::<uint8x16_t, u128>(folded))
        };
    }
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    if core::cfg!(target_feature = "simd128") {
        use self::core::arch::wasm32::*;
        let (bytes, all) =
            (u64x2(bytes as u64, (bytes >> 64) as u64), u8x16_splat);
        // Only the top bit of each byte counts. The compiler would follow comparisons
        // with shifts of bytes, which x86 lacks.
        let beyond = |bytes, first: u8, last: u8| match (
            u8x16_sub(bytes, all(first)),
            last - first,
        ) {
            (moved, width @ ..0x80) => u8x16_add_sat(moved, all(0x7f - width)),
            (moved, width) => u8x16_sub_sat(moved, all(width - 0x7f)),
        };
        let mut outside = all(0xff);
        for (first, last) in word.1 {
            outside = match (first, last) {
                (0x80, 0xff) => v128_andnot(outside, bytes),
                _ => v128_and(outside, beyond(bytes, first, last)),
            };
        }
        let no_letters = beyond(v128_or(bytes, all(0x20)), b'a', b'z');
        if word.0 {
            outside = v128_and(outside, no_letters);
        }
        let folded =
            v128_or(bytes, v128_andnot(all(0x20), u16x8_shr(no_letters, 2)));
        let outside = core::num::NonZeroU32::new(u8x16_bitmask(outside).into());
        let (low, high) =
            (u64x2_extract_lane::<0>(folded), u64x2_extract_lane::<1>(folded));
        let length = outside.map(|bits| bits.trailing_zeros() as usize);
        return (length, u128::from(low) | u128::from(high) << 64);
    }
    classify_by_words(word, bytes)
}
