use super::folded;

/// Zero if the words of `query` are those of `key`. With `FOLD`, the query is taken in
/// lower case.
#[inline(always)]
pub fn words_differ<const FOLD: bool, const N: usize>(
    query: [u64; N],
    key: [u64; N],
) -> u64 {
    let (mut query, mut key, mut difference) = (&query[..], &key[..], 0);
    while let (Some((own, left)), Some((wanted, right))) =
        (query.split_first(), key.split_first())
    {
        difference |= folded::<FOLD>(*own) ^ wanted;
        (query, key) = (left, right);
    }
    difference
}
