use super::{compare_texts, count_leading, shared_length, span};

/// How many keys are below the query, or with `OR_EQUAL` at most it, given that `count`
/// of their heads are. `keys` gives their text, offsets and heads.
#[inline(always)]
pub fn untie<const FOLD: bool, const OR_EQUAL: bool>(
    (head, query): (u64, &[u8]),
    count: usize,
    keys: impl Fn() -> (&'static [u8], &'static [u32], &'static [u64]),
) -> usize {
    /// `count_leading` for a result that is mostly small.
    #[inline(always)]
    fn gallop(count: usize, passes: impl Fn(usize) -> bool) -> usize {
        let (mut passed, mut stride) = (0, 1);
        while passed + stride <= count && passes(passed + stride - 1) {
            (passed, stride) = (passed + stride, 2 * stride);
        }
        passed
            + count_leading((stride - 1).min(count - passed), |index| {
                passes(passed + index)
            })
    }
    #[inline(never)]
    fn shared<const FOLD: bool>(query: &[u8], key: &[u8]) -> usize {
        shared_length::<FOLD>(query, key)
    }
    /// The key of `rank` is the first that has the query's head, or with `OR_EQUAL` the
    /// last.
    #[cold]
    #[inline(never)]
    fn among_ties<const FOLD: bool, const OR_EQUAL: bool>(
        query: &[u8],
        rank: usize,
        keys: impl Fn() -> (&'static [u8], &'static [u32], &'static [u64]),
    ) -> usize {
        let (text, offsets, heads) = keys();
        let is_tied = |other: usize| heads.get(other) == heads.get(rank);
        let others = match OR_EQUAL {
            true => gallop(rank, |back| is_tied(rank - 1 - back)),
            false => gallop(heads.len() - 1 - rank, |on| is_tied(rank + 1 + on)),
        };
        let start = if OR_EQUAL { rank - others } else { rank };
        let key = |index: usize| {
            text.get(span(offsets, start + index)).unwrap_or_default()
        };
        // What the query shares with the first and the last of many, it shares with all
        // of them.
        let same = match others < 15 {
            true => 0,
            false => shared::<FOLD>(query, key(0))
                .min(shared::<FOLD>(query, key(others))),
        };
        let passes = |index: usize| {
            let [own, other] = [query, key(index)]
                .map(|text| text.get(same..).unwrap_or_default());
            compare_texts::<FOLD>(own, other) + i32::from(OR_EQUAL) > 0
        };
        start + count_leading(others + 1, passes)
    }
    let rank = count.wrapping_sub(usize::from(OR_EQUAL));
    // A short query gets a length that no head has. A test of its own would predict
    // badly.
    match keys().2.get(rank) == Some(&(head | (!head & 8) << 4)) {
        true => among_ties::<FOLD, OR_EQUAL>(query, rank, keys),
        false => count,
    }
}
