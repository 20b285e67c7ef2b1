use super::head_of_word;

/// `head` for const code. It has no loop, so a constant's is worked out at any
/// `opt-level`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn const_head<const FOLD: bool>(text: &[u8]) -> u64 {
    let start = match *text {
        [] => [0; 8],
        [a] => [a, 0, 0, 0, 0, 0, 0, 0],
        [a, b] => [a, b, 0, 0, 0, 0, 0, 0],
        [a, b, c] => [a, b, c, 0, 0, 0, 0, 0],
        [a, b, c, d] => [a, b, c, d, 0, 0, 0, 0],
        [a, b, c, d, e] => [a, b, c, d, e, 0, 0, 0],
        [a, b, c, d, e, f] => [a, b, c, d, e, f, 0, 0],
        [a, b, c, d, e, f, g, ..] => [a, b, c, d, e, f, g, 0],
    };
    head_of_word::<FOLD>(u64::from_be_bytes(start), text)
}
