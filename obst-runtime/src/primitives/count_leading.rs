use super::select;

/// How many of `0..count` pass a test that fails for all after them, without a branch.
#[inline(always)]
pub fn count_leading(count: usize, passes: impl Fn(usize) -> bool) -> usize {
    let (mut passed, mut outcomes) = (0, count + 1);
    while outcomes > 1 {
        let half = outcomes / 2;
        passed = select(passes(passed + half - 1), passed + half, passed);
        outcomes -= half;
    }
    passed
}
