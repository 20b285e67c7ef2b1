use super::nth;

/// How many of `keys` pass. With one more, their number is a power of two, the
/// `outcomes`. Each round tests three at once, and so waits for half as many loads as a
/// bisection does.
#[inline(always)]
pub fn count_by_quarters<K: Copy>(
    keys: &[K],
    outcomes: usize,
    passes: impl Fn(K) -> bool,
) -> usize {
    let (mut passed, mut stride) = (0, outcomes);
    for _ in 0..outcomes.trailing_zeros() / 2 {
        stride /= 4;
        let passing = |quarter: usize| {
            usize::from(passes(*nth(keys, passed + quarter * stride - 1)))
        };
        passed += stride * (passing(1) + passing(2) + passing(3));
    }
    passed + usize::from(stride == 2 && passes(*nth(keys, passed)))
}
