/// The rank after the first `count` keys, among so many `keys`.
#[inline(always)]
pub fn first_ahead(count: usize, keys: usize) -> Option<usize> {
    Some(count).filter(|&rank| rank < keys)
}
