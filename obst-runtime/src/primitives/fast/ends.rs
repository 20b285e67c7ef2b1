use super::{ZEROS, select};

/// The first and the last `N` bytes as numbers, or zeros if there are fewer. `N` is 4
/// or 8. It does not branch on the length, which a predictor cannot learn.
#[inline(always)]
#[allow(unsafe_code)] // With safe slicing, the compiler brings the branch back.
pub fn ends<const N: usize>(text: &[u8]) -> (u64, u64) {
    const { core::assert!(N == 4 || N == 8) };
    let first =
        select(text.len() >= N, text.as_ptr(), ZEROS.as_ptr().wrapping_add(16));
    let last = first.wrapping_add(text.len()).wrapping_sub(N);
    // SAFETY: with `len >= N`, the reads are `text[..N]` and `text[len - N..]`.
    // Otherwise they start at 16 and at `16 + len - N` in `ZEROS`, and `len < N <= 16`
    // keeps both inside it.
    unsafe {
        match N {
            4 => (
                u32::from_le_bytes(*first.cast()).into(),
                u32::from_le_bytes(*last.cast()).into(),
            ),
            _ => (
                u64::from_le_bytes(*first.cast()),
                u64::from_le_bytes(*last.cast()),
            ),
        }
    }
}
