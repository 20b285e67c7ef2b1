use super::{head_of_word, span, word_at};

/// The key of a rank, beside its head. `text` has the keys end to end, and then eight
/// more bytes.
#[inline(always)]
pub fn pooled_headed<'t, const FOLD: bool>(
    text: &'t [u8],
    offsets: &[u32],
    rank: usize,
) -> (u64, &'t [u8]) {
    let span = span(offsets, rank);
    let word = word_at(text, span.start).swap_bytes();
    let key = text.get(span).unwrap_or_default();
    (
        head_of_word::<FOLD>(word & !(u64::MAX >> (8 * key.len().min(7))), key),
        key,
    )
}
