use super::sample;

/// The four bytes from `place`, or all those of a shorter string.
#[inline(always)]
pub fn four_bytes(text: &[u8], place: usize) -> u32 {
    match text.get(place..place + 4) {
        Some(&[a, b, c, d]) => u32::from_le_bytes([a, b, c, d]),
        _ => sample(text) as u32,
    }
}
