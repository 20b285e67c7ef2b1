use super::repeated;

/// `classify`, eight bytes at a time. A word has the ASCII letters if its flag is set,
/// and its ranges.
#[inline(always)]
pub fn classify_by_words<const N: usize>(
    word: (bool, [(u8, u8); N]),
    bytes: u128,
) -> (Option<usize>, u128) {
    /// The top bit of each byte that belongs to no word, and the bytes in lower case.
    #[inline(always)]
    fn eight(has_letters: bool, ranges: &[(u8, u8)], bytes: u64) -> (u64, u64) {
        // With its top bit cleared, a byte takes these sums without a carry into its
        // neighbour.
        let low = bytes & repeated(0x7f);
        let within = |low: u64, first: u8, last: u8| match first == last {
            true => repeated(0x80) - (low ^ repeated(first)),
            false => {
                (low + repeated(0x80 - first)) ^ (low + repeated(0x7f - last))
            }
        };
        let letters = within(low | repeated(0x20), b'a', b'z');
        let (mut if_ascii, mut if_not) =
            (if has_letters { letters } else { 0 }, 0);
        for &(first, last) in ranges {
            if first < 0x80 {
                if_ascii |= within(low, first, last.min(0x7f));
            }
            if_not |= match (first.saturating_sub(0x80), last) {
                (0, 0xff) => u64::MAX,
                (first, 0x80..=0xff) => within(low, first, last - 0x80),
                _ => 0,
            };
        }
        let ascii = !bytes & repeated(0x80);
        let outside = !if_ascii & ascii | !if_not & bytes & repeated(0x80);
        (outside, bytes | (letters & ascii) >> 2)
    }
    let (outside, low) = eight(word.0, &word.1, bytes as u64);
    // Most words end here, and the second half would cost them more than this branch
    // does.
    if outside != 0 {
        return (Some(outside.trailing_zeros() as usize / 8), low.into());
    }
    let (outside, high) = eight(word.0, &word.1, (bytes >> 64) as u64);
    let length =
        (outside != 0).then(|| 8 + outside.trailing_zeros() as usize / 8);
    (length, u128::from(low) | u128::from(high) << 64)
}
