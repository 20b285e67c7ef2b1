use super::{count_among, count_by_quarters};

/// How many of `keys` pass, given that `start` do, and fewer than `2^steps` more. A
/// `start` past all keys says nothing, and they are then bisected out of line.
#[inline(always)]
pub fn count_from<K: Copy>(
    keys: &[K],
    start: usize,
    steps: u32,
    passes: impl Fn(K) -> bool,
) -> usize {
    #[cold]
    #[inline(never)]
    fn among_all<K: Copy>(keys: &[K], passes: impl Fn(K) -> bool) -> usize {
        count_among(keys, 0, keys.len(), passes)
    }
    super::visit(1);
    match keys.get(start..start + (1 << steps) - 1) {
        Some(window) => {
            super::visit(steps);
            start + count_by_quarters(window, 1 << steps, passes)
        }
        // The bound spares the other path a test of the count.
        None => among_all(keys, passes).min(keys.len()),
    }
}
