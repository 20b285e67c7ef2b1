/// The first, middle and last byte, which are all the bytes of up to three.
#[inline(always)]
pub fn sample(text: &[u8]) -> u64 {
    let at = |place: usize| text.get(place).map_or(0, |&byte| u64::from(byte));
    at(0) | at(text.len() / 2) << 8 | at(text.len().wrapping_sub(1)) << 16
}
