use super::{folded, word_at};

/// Whether two strings of one length differ in more than case between their ends.
#[inline(never)]
pub fn middles_differ(left: &[u8], right: &[u8]) -> bool {
    let (mut start, mut difference) = (8, 0);
    while start + 8 < left.len() {
        difference |= folded::<true>(word_at(left, start))
            ^ folded::<true>(word_at(right, start));
        start += 8;
    }
    difference != 0
}
