/// The `N` bytes from `place` as a little-endian number, or zero if there are fewer. `N`
/// is 1, 2, 4 or 8.
#[inline(always)]
pub fn piece<const N: usize>(text: &[u8], place: usize) -> u64 {
    // The compiler may leave a pattern's bytes as loads of their own.
    let rest = text.get(place..).unwrap_or_default();
    match N {
        1 => rest.first().map_or(0, |&byte| byte.into()),
        2 => rest.first_chunk().map_or(0, |&own| u16::from_le_bytes(own).into()),
        4 => rest.first_chunk().map_or(0, |&own| u32::from_le_bytes(own).into()),
        _ => rest.first_chunk().map_or(0, |&own| u64::from_le_bytes(own)),
    }
}
