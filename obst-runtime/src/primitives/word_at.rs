use super::chunk;

/// The eight bytes from `start` as a little-endian number, or zero if there are fewer.
#[inline(always)]
pub fn word_at(text: &[u8], start: usize) -> u64 {
    text.get(start..).and_then(chunk).map_or(0, u64::from_le_bytes)
}
