use super::const_word_at;

/// `end_words` for const code.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn const_end_words(text: &[u8]) -> (u64, u64) {
    let length = text.len();
    let short = match *text {
        [_, _, _, _, _, _, _, _, ..] => {
            return (const_word_at(text, 0), const_word_at(text, length - 8));
        }
        [a, b, c, d, ..] => {
            let (e, f) = (text[length - 4], text[length - 3]);
            [a, b, c, d, e, f, text[length - 2], text[length - 1]]
        }
        [first, ..] => {
            [first, text[length / 2], text[length - 1], 0, 0, 0, 0, 0]
        }
        [] => [0; 8],
    };
    (u64::from_le_bytes(short), 0)
}
