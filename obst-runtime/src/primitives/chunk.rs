/// The first `N` bytes, if there are so many.
#[inline(always)]
pub fn chunk<const N: usize>(bytes: &[u8]) -> Option<[u8; N]> {
    bytes.get(..N).and_then(|first| core::convert::TryFrom::try_from(first).ok())
}
