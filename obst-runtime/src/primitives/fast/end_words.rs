use super::{ends, select, short_word};

/// The first and the last eight bytes, or else a word with all bytes and zero.
#[inline(always)]
pub fn end_words(text: &[u8]) -> (u64, u64) {
    let (first, last) = ends::<8>(text);
    (select(text.len() >= 8, first, short_word(text)), last)
}
