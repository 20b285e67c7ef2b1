/// `word_at` for const code.
#[inline(always)]
pub const fn const_word_at(text: &[u8], start: usize) -> u64 {
    #[inline(always)]
    #[allow(clippy::indexing_slicing)] // Const code has no `get`.
    const fn at(text: &[u8], place: usize) -> u8 {
        if place < text.len() { text[place] } else { 0 }
    }
    #[inline(always)]
    const fn half(text: &[u8], start: usize) -> u64 {
        let (a, b) = (at(text, start), at(text, start + 1));
        u32::from_le_bytes([a, b, at(text, start + 2), at(text, start + 3)])
            as u64
    }
    if text.len() < 8 || start > text.len() - 8 {
        return 0;
    }
    half(text, start) | half(text, start + 4) << 32
}
