use super::{head, shared_length, span};

/// The rank of the longest key that `query` starts with: its `floor`, or an ancestor of
/// that. `parents` has the longest key that each key starts with, or a number past all
/// ranks. It may be empty.
#[inline(always)]
pub fn prefix_from_floor<const FOLD: bool>(
    query: &[u8],
    floor: usize,
    (text, offsets, heads): (&[u8], &[u32], &[u64]),
    parents: &[impl Copy + Into<u32>],
) -> Option<usize> {
    #[inline(never)]
    fn in_full<const FOLD: bool>(query: &[u8], key: &[u8]) -> usize {
        shared_length::<FOLD>(query, key)
    }
    // Padding can pass for a shared zero byte, but no key that is tried is longer than
    // the floor.
    let differing = heads.get(floor)? ^ head::<FOLD>(query);
    let mut shared = (differing.leading_zeros() as usize / 8).min(query.len());
    if shared >= 7 {
        shared = in_full::<FOLD>(query, text.get(span(offsets, floor))?);
    }
    let mut rank = floor;
    loop {
        if (offsets.get(rank + 1)? - offsets.get(rank)?) as usize <= shared {
            return Some(rank);
        }
        rank = (*parents.get(rank)?).into() as usize;
    }
}
