use super::{ends, sample, select};

/// A word that holds all of up to eight bytes, or else the first and the last four.
#[inline(always)]
pub fn short_word(text: &[u8]) -> u64 {
    let (low, high) = ends::<4>(text);
    select(text.len() >= 4, low | high << 32, sample(text))
}
