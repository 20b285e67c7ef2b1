/// The first `N` bytes, if there are so many.
#[inline(always)]
pub fn chunk<const N: usize>(bytes: &[u8]) -> Option<[u8; N]> {
    bytes.get(..N).map(|first| {
        let mut chunk = [0; N];
        chunk.iter_mut().zip(first).for_each(|(own, byte)| *own = *byte);
        chunk
    })
}
