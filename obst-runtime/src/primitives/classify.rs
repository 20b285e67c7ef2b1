use super::classify_by_words;

/// The place of the first byte that belongs to no word, and the bytes before it in
/// lower case.
#[inline(always)]
pub fn classify<const N: usize>(
    word: (bool, [(u8, u8); N]),
    bytes: u128,
) -> (Option<usize>, u128) {
    classify_by_words(word, bytes)
}
