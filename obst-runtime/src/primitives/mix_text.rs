use super::{const_word_at, folded, mix};

/// Adds a string that has these `ends` to a hash. Unless it `is_long`, its other bytes
/// do not count. With `FOLD`, the ends must be in lower case.
#[inline(always)]
pub const fn mix_text<const FOLD: bool>(
    mut state: u64,
    text: &[u8],
    ends: (u64, u64),
    is_long: bool,
) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mut start = 8;
    while is_long && start + 8 < text.len() {
        state = mix(
            state ^ folded::<FOLD>(const_word_at(text, start)),
            GOLDEN_RATIO,
        );
        start += 8;
    }
    let length = (text.len() as u64).wrapping_mul(GOLDEN_RATIO);
    mix(state ^ ends.0, ends.1 ^ length ^ 0xd308_a385_886a_3f24)
}
