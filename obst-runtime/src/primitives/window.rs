use super::chunk;

/// The 16 bytes from `start` as two words, or the last 16 if fewer follow it, or zeros
/// if there are fewer.
#[inline(always)]
pub fn window(text: &[u8], start: usize) -> (u64, u64) {
    let text = if text.len() >= 16 { text } else { &[0; 16] };
    let bytes = text.get(start.min(text.len() - 16)..).and_then(chunk);
    let both = u128::from_le_bytes(bytes.unwrap_or_default());
    (both as u64, (both >> 64) as u64)
}
