use super::count_leading;

/// How many ranks pass, given that the number lies in `start..=end`.
#[inline(always)]
pub fn count_within(
    start: usize,
    end: usize,
    passes: impl Fn(usize) -> bool,
) -> usize {
    let passes = |index: usize| {
        super::visit(1);
        passes(start + index)
    };
    start + count_leading(end - start, passes)
}
