use super::{ZEROS, select};

/// The 16 bytes from `start` as two words, or the last 16 if fewer follow it, or zeros
/// if there are fewer.
#[inline(always)]
#[allow(unsafe_code)] // With safe slicing, the compiler branches on the length.
pub fn window(text: &[u8], start: usize) -> (u64, u64) {
    let first =
        select(text.len() >= 16, text.as_ptr(), ZEROS.as_ptr().wrapping_add(16));
    let end = start.saturating_add(16);
    let end = select(end < text.len(), end, text.len());
    // SAFETY: with `len >= 16`, `16 <= end <= len`, and the read is `text[end -
    // 16..end]`. Otherwise `end` is `len`, and the read starts at `len` in `ZEROS`.
    let both = u128::from_le_bytes(unsafe {
        *first.wrapping_add(end).wrapping_sub(16).cast()
    });
    (both as u64, (both >> 64) as u64)
}
