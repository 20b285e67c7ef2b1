//! Finds where a word ends among 16 bytes, in the quickest way that the target has.

use super::compat::first_cfg;
use super::load::repeated;
use super::{SCAN_BYTES, Word, padded};

impl<const RANGES: usize> Word<RANGES> {
    /// The place of the first byte that belongs to no word, and the bytes before it in lower case.
    #[inline(always)]
    #[allow(unsafe_code)] // The compiler does not find the mask instruction for portable code.
    pub(super) fn classify(&self, chunk: &[u8; SCAN_BYTES]) -> (Option<usize>, [u8; SCAN_BYTES]) {
        first_cfg! {
            all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2") => {
                #[cfg(target_arch = "x86")]
                use core::arch::x86::*;
                #[cfg(target_arch = "x86_64")]
                use core::arch::x86_64::*;
                use core::mem::transmute;
                // SAFETY: the target has SSE2, any 16 bytes are a vector, and the reverse.
                unsafe {
                    let bytes = transmute::<[u8; SCAN_BYTES], __m128i>(*chunk);
                    let all = |byte: u8| _mm_set1_epi8(byte as i8);
                    // Comparisons are signed, so a range is moved to start at -128.
                    let beyond = |bytes, first: u8, last: u8| {
                        let moved = _mm_add_epi8(bytes, all(0x80_u8.wrapping_sub(first)));
                        _mm_cmpgt_epi8(moved, all((last - first) ^ 0x80))
                    };
                    let mut outside = all(0xff);
                    for (first, last) in self.ranges {
                        outside = match (first, last) {
                            // Only the top bit of each byte is read.
                            (0x80, 0xff) => _mm_andnot_si128(bytes, outside),
                            _ if first == last => _mm_andnot_si128(_mm_cmpeq_epi8(bytes, all(first)), outside),
                            _ => _mm_and_si128(beyond(bytes, first, last), outside),
                        };
                    }
                    // This test takes longest, and a lexer waits for it, so it joins last.
                    let no_letters = beyond(_mm_or_si128(bytes, all(0x20)), b'a', b'z');
                    if self.has_letters {
                        outside = _mm_and_si128(outside, no_letters);
                    }
                    let folded = _mm_or_si128(bytes, _mm_andnot_si128(no_letters, all(0x20)));
                    let outside = core::num::NonZeroU32::new(_mm_movemask_epi8(outside) as u32);
                    let length = outside.map(|bits| bits.trailing_zeros() as usize);
                    (length, transmute::<__m128i, [u8; SCAN_BYTES]>(folded))
                }
            }
            // Rust 1.85 has no stable NEON functions for big-endian targets.
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => {
                use core::arch::aarch64::*;
                use core::mem::transmute;
                // SAFETY: the target has NEON, any 16 bytes are a vector, and the reverse.
                unsafe {
                    let (bytes, all) = (transmute::<[u8; SCAN_BYTES], uint8x16_t>(*chunk), |byte| vdupq_n_u8(byte));
                    let beyond = |bytes, first: u8, last: u8| vcgtq_u8(vsubq_u8(bytes, all(first)), all(last - first));
                    let mut outside = all(0xff);
                    for (first, last) in self.ranges {
                        outside = vandq_u8(outside, beyond(bytes, first, last));
                    }
                    let no_letters = beyond(vorrq_u8(bytes, all(0x20)), b'a', b'z');
                    if self.has_letters {
                        outside = vandq_u8(outside, no_letters);
                    }
                    let folded = vorrq_u8(bytes, vbicq_u8(all(0x20), no_letters));
                    // NEON has no instruction for a mask, but a narrowing shift leaves four bits of each byte.
                    let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(outside));
                    let outside = core::num::NonZeroU64::new(transmute::<uint8x8_t, u64>(nibbles));
                    let length = outside.map(|bits| bits.trailing_zeros() as usize / 4);
                    (length, transmute::<uint8x16_t, [u8; SCAN_BYTES]>(folded))
                }
            }
            all(target_arch = "wasm32", target_feature = "simd128") => {
                use core::arch::wasm32::*;
                let [low, high] = padded(chunk);
                let (bytes, all) = (u64x2(low, high), u8x16_splat);
                // Only the top bit of each byte counts. The compiler would follow comparisons with shifts of bytes, which x86 lacks.
                let beyond = |bytes, first: u8, last: u8| match (u8x16_sub(bytes, all(first)), last - first) {
                    (moved, width @ ..0x80) => u8x16_add_sat(moved, all(0x7f - width)),
                    (moved, width) => u8x16_sub_sat(moved, all(width - 0x7f)),
                };
                let mut outside = all(0xff);
                for (first, last) in self.ranges {
                    outside = match (first, last) {
                        (0x80, 0xff) => v128_andnot(outside, bytes),
                        _ => v128_and(outside, beyond(bytes, first, last)),
                    };
                }
                let no_letters = beyond(v128_or(bytes, all(0x20)), b'a', b'z');
                if self.has_letters {
                    outside = v128_and(outside, no_letters);
                }
                let folded = v128_or(bytes, v128_andnot(all(0x20), u16x8_shr(no_letters, 2)));
                let outside = core::num::NonZeroU32::new(u8x16_bitmask(outside).into());
                let length = outside.map(|bits| bits.trailing_zeros() as usize);
                (length, joined(u64x2_extract_lane::<0>(folded), u64x2_extract_lane::<1>(folded)))
            }
            _ => self.classify_portably(chunk),
        }
    }

    /// The place of the first byte that belongs to no word, and the bytes before it in lower case.
    #[inline(always)]
    #[allow(dead_code)]
    pub(super) fn classify_portably(
        &self,
        chunk: &[u8; SCAN_BYTES],
    ) -> (Option<usize>, [u8; SCAN_BYTES]) {
        let first = |outside: u64| {
            core::num::NonZeroU64::new(outside).map(|bits| bits.trailing_zeros() as usize / 8)
        };
        let [low, high] = padded(chunk);
        let (outside, low) = self.classify_eight(low);
        // Most words end here, and the second half would cost them more than this branch does.
        if outside != 0 {
            return (first(outside), joined(low, 0));
        }
        let (outside, high) = self.classify_eight(high);
        (first(outside).map(|length| 8 + length), joined(low, high))
    }

    /// The top bit of each of eight bytes that belongs to no word, and the bytes in lower case.
    #[inline(always)]
    #[allow(dead_code)]
    fn classify_eight(&self, bytes: u64) -> (u64, u64) {
        // With its top bit cleared, a byte takes these sums without a carry into its neighbour.
        let low = bytes & repeated(0x7f);
        let within = |low: u64, first: u8, last: u8| match first == last {
            true => repeated(0x80) - (low ^ repeated(first)),
            false => (low + repeated(0x80 - first)) ^ (low + repeated(0x7f - last)),
        };
        let (mut if_ascii, mut if_not) = (0, 0);
        for (first, last) in self.ranges {
            if first < 0x80 {
                if_ascii |= within(low, first, last.min(0x7f));
            }
            if_not |= match (first.saturating_sub(0x80), last) {
                (0, 0xff) => u64::MAX,
                (first, 0x80..=0xff) => within(low, first, last - 0x80),
                _ => 0,
            };
        }
        let letters = within(low | repeated(0x20), b'a', b'z');
        if self.has_letters {
            if_ascii |= letters;
        }
        let ascii = !bytes & repeated(0x80);
        (
            !if_ascii & ascii | !if_not & bytes & repeated(0x80),
            bytes | (letters & ascii) >> 2,
        )
    }
}

#[inline(always)]
#[allow(dead_code)]
fn joined(low: u64, high: u64) -> [u8; SCAN_BYTES] {
    (u128::from(low) | u128::from(high) << 64).to_le_bytes()
}
