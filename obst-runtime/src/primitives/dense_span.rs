/// How many integers the keys span, or zero if more than `most`. They ascend until they
/// wrap around.
pub const fn dense_span(keys: &[u64], most: u64) -> usize {
    match *keys {
        [first, .., last] if last.wrapping_sub(first) < most => {
            last.wrapping_sub(first) as usize + 1
        }
        [_] => 1,
        _ => 0,
    }
}
