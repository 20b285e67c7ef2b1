use super::{Fork, nth, select};

/// How many of the `keys` a query passes, by a tree whose root is first. `place` counts
/// the bounds below it. One that ends early repeats its last node until it has taken
/// `rounds`, which spares it a branch.
#[inline(always)]
pub fn count_by_forks<B, C: Copy + Into<u32>>(
    forks: &[Fork<B, C>],
    keys: usize,
    rounds: u32,
    place: impl Fn(&[B; 16]) -> usize,
) -> usize {
    let follow = |fork: &Fork<B, C>| {
        (*nth(&fork.next, place(&fork.bounds) % 16)).into() as usize
    };
    super::visit(1);
    let (mut index, mut next) = (0, follow(nth(forks, 0)));
    for _ in 1..rounds {
        let child = next.wrapping_sub(keys + 1);
        super::visit(u32::from(child < forks.len()));
        index = select(child < forks.len(), child, index);
        next = follow(nth(forks, index));
    }
    while let Some(fork) = forks.get(next.wrapping_sub(keys + 1)) {
        super::visit(1);
        next = follow(fork);
    }
    next
}
