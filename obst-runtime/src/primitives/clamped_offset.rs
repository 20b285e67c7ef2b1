use super::select;

/// How far `word` is above `base`, once it is clamped to `base..=top`.
#[inline(always)]
pub fn clamped_offset<W: Copy + Ord + Into<i128>>(
    word: W,
    base: W,
    top: W,
) -> u64 {
    let word = select(word < base, base, word);
    let word = select(word > top, top, word);
    (word.into() - base.into()) as u64
}
