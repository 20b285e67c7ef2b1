use super::{ends, sample};

/// The first and the last eight bytes, or else a word with all bytes and zero.
#[inline(always)]
pub fn end_words(text: &[u8]) -> (u64, u64) {
    let ((low, high), (first, last)) = (ends::<4>(text), ends::<8>(text));
    // Every load comes first, so that the compiler does not branch on the length.
    let bytes = sample(text);
    let short = if text.len() >= 4 { low | high << 32 } else { bytes };
    (if text.len() >= 8 { first } else { short }, last)
}
