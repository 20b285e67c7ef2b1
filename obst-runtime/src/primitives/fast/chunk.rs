/// The first `N` bytes, if there are so many.
#[inline(always)]
pub fn chunk<const N: usize>(bytes: &[u8]) -> Option<[u8; N]> {
    bytes.first_chunk().copied()
}
