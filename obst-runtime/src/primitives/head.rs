use super::{ends, head_of_word, sample, select};

/// The first seven bytes, big-endian and padded with zeros, and then the length, capped
/// at eight. Heads are ordered as their strings are, and only strings of eight bytes or
/// more can share one.
#[inline(always)]
pub fn head<const FOLD: bool>(text: &[u8]) -> u64 {
    let length = text.len();
    if length == 0 {
        return 0;
    }
    // Each shift wraps only for lengths at which its result is not selected.
    let shifted = |word: u64, places: usize| {
        word.wrapping_shl((places as u32).wrapping_mul(8))
    };
    let bytes = sample(text);
    let short = bytes & 0xff
        | shifted(bytes >> 8 & 0xff, length / 2)
        | shifted(bytes >> 16, length - 1);
    let (first, last) = ends::<4>(text);
    let medium = first | shifted(last, length.wrapping_sub(4));
    let word = select(
        length >= 8,
        ends::<8>(text).0,
        select(length >= 4, medium, short),
    );
    head_of_word::<FOLD>(word.swap_bytes(), text)
}
