/// `word_at` for const code.
#[inline(always)]
pub const fn const_word_at(text: &[u8], start: usize) -> u64 {
    match text.split_at_checked(start) {
        Some((_, &[a, b, c, d, e, f, g, h, ..])) => {
            u64::from_le_bytes([a, b, c, d, e, f, g, h])
        }
        _ => 0,
    }
}
