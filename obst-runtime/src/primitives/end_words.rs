use super::{ends, sample};

/// The first and the last eight bytes, or else a word with all bytes and zero.
#[inline(always)]
pub fn end_words(text: &[u8]) -> (u64, u64) {
    let ((low, high), (first, last)) = (ends::<4>(text), ends::<8>(text));
    let short = if text.len() >= 4 { low | high << 32 } else { sample(text) };
    (if text.len() >= 8 { first } else { short }, last)
}
