/// The first `N` bytes, if there are so many.
#[inline(always)]
pub fn chunk<const N: usize>(bytes: &[u8]) -> Option<[u8; N]> {
    let mut chunk = [0; N];
    for (own, byte) in chunk.iter_mut().zip(bytes.get(..N)?) {
        *own = *byte;
    }
    Some(chunk)
}
