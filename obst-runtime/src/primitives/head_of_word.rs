use super::folded;

/// The head of `text`. `word` has its first seven bytes or eight, big-endian and padded
/// with zeros.
#[inline(always)]
pub const fn head_of_word<const FOLD: bool>(word: u64, text: &[u8]) -> u64 {
    let length = if text.len() < 8 { text.len() } else { 8 };
    folded::<FOLD>(word) & !0xff | length as u64
}
