/// The `N` bytes from `place` as a little-endian number, or zero if there are fewer. `N`
/// is 1, 2, 4 or 8.
#[inline(always)]
pub fn piece<const N: usize>(text: &[u8], place: usize) -> u64 {
    match text.get(place..place.wrapping_add(N)) {
        Some(&[byte]) => byte as u64,
        Some(&[a, b]) => u16::from_le_bytes([a, b]) as u64,
        Some(&[a, b, c, d]) => u32::from_le_bytes([a, b, c, d]) as u64,
        Some(&[a, b, c, d, e, f, g, h]) => {
            u64::from_le_bytes([a, b, c, d, e, f, g, h])
        }
        _ => 0,
    }
}
