/// Zero if the words of `query` are those of `key`. `fold` gives a word of the query as
/// that of the key would be written.
#[inline(always)]
pub fn words_differ<const N: usize>(
    query: [u64; N],
    key: [u64; N],
    fold: impl Fn(u64, u64) -> u64,
) -> u64 {
    let (mut query, mut key, mut difference) = (&query[..], &key[..], 0);
    while let ([own, left @ ..], [wanted, right @ ..]) = (query, key) {
        difference |= fold(*own, *wanted) ^ wanted;
        (query, key) = (left, right);
    }
    difference
}
