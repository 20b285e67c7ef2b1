/// The byte at a place that is known to fit.
#[inline(always)]
pub fn byte_of(text: &[u8], place: usize) -> u8 {
    text.get(place).map_or(0, |&byte| byte)
}
