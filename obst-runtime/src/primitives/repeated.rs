/// `byte` in each of a word's eight places.
#[inline(always)]
pub const fn repeated(byte: u8) -> u64 {
    0x0101_0101_0101_0101 * byte as u64
}
