/// Whether `key` has bytes, and all are a word's: ASCII letters if its flag is set, or
/// in its ranges.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn is_word<const N: usize>(
    word: (bool, [(u8, u8); N]),
    key: &[u8],
) -> bool {
    let (mut is_word, mut place) = (!key.is_empty(), 0);
    while place < key.len() {
        let (byte, mut index) = (key[place], 0);
        let mut belongs = word.0 && byte.is_ascii_alphabetic();
        while index < N {
            belongs |= word.1[index].0 <= byte && byte <= word.1[index].1;
            index += 1;
        }
        is_word &= belongs;
        place += 1;
    }
    is_word
}
