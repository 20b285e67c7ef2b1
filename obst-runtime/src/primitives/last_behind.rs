use super::IS_SMALL_CORE;

/// The rank of the last of `count` keys, among so many `keys`.
#[inline(always)]
pub fn last_behind(count: usize, keys: usize) -> Option<usize> {
    match IS_SMALL_CORE {
        // This one test also serves for the load of the entry.
        true => Some(count.wrapping_sub(1)).filter(|&rank| rank < keys),
        false => count.checked_sub(1),
    }
}
