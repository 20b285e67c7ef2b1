/// The length of the word that `rest` starts with, a byte at a time.
#[inline(always)]
pub fn length_by(rest: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    rest.iter().position(|&byte| !belongs(byte)).unwrap_or(rest.len())
}
