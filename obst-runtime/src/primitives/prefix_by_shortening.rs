use super::shared_length;

/// The rank of the longest key that `query` starts with. Each such key also starts the
/// query's floor.
#[inline]
pub fn prefix_by_shortening<const FOLD: bool>(
    mut query: &[u8],
    search: impl Fn(&[u8]) -> (usize, bool),
    key: impl Fn(usize) -> &'static [u8],
) -> Option<usize> {
    loop {
        let (rank, is_key) = search(query);
        let floor = (rank + usize::from(is_key)).checked_sub(1)?;
        let candidate = key(floor);
        let shared = shared_length::<FOLD>(query, candidate);
        if shared == candidate.len() {
            return Some(floor);
        }
        query = query.get(..shared)?;
    }
}
