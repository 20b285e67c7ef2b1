use super::{end_words, folded, mix, word_at};

/// Hashes every byte of a string. All bits of the result are good.
#[inline(always)]
pub fn hash_text<const FOLD: bool>(text: &[u8], seed: u64) -> u64 {
    let add = |state: u64, word: u64| mix(state ^ folded::<FOLD>(word), seed);
    let (first, last) = end_words(text);
    let (mut state, mut start) =
        (add((text.len() as u64).wrapping_mul(seed), first), 8);
    while start + 8 < text.len() {
        state = add(state, word_at(text, start));
        start += 8;
    }
    add(state, last)
}
