use super::repeated;

/// With `FOLD`, turns `A` to `Z` into lower case in each of the word's bytes.
#[inline(always)]
pub const fn folded<const FOLD: bool>(word: u64) -> u64 {
    if !FOLD {
        return word;
    }
    // With its top bit cleared, a byte takes these sums without a carry into its
    // neighbour.
    let low = word & repeated(0x7f);
    let (from_a, past_z) =
        (low + repeated(0x80 - b'A'), low + repeated(0x7f - b'Z'));
    word | (from_a & !(past_z | word) & repeated(0x80)) >> 2
}
