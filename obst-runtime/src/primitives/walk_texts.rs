use super::{byte_at, compare_bytes, leaf, nth};

/// `walk` over strings, for a small core. It reads a key's `text` only if the query has
/// its first two bytes, which `initials` has. `ends` has a zero, and then where each
/// key ends.
#[inline(always)]
pub fn walk_texts<const ANSWER: u8, const FOLD: bool>(
    root: usize,
    children: &[[impl Copy + Into<u32>; 2]],
    (initials, ends, text): (&[u16], &[impl Copy + Into<u32>], &[u8]),
    query: &[u8],
) -> usize {
    let initial = |place: usize| byte_at::<FOLD>(query, place).max(0) as u8;
    let own = u16::from_be_bytes([initial(0), initial(1)]);
    let (mut rank, mut gap) = (root, 0);
    while let (Some([left, right]), Some(&other)) =
        (children.get(rank), initials.get(rank))
    {
        super::visit(1);
        let is_less = if own == other {
            let key = text.get(
                (*nth(ends, rank)).into() as usize
                    ..(*nth(ends, rank + 1)).into() as usize,
            );
            match compare_bytes::<FOLD>(query, key.unwrap_or_default(), 2) {
                0 => return leaf::<ANSWER>(rank, true),
                order => order < 0,
            }
        } else {
            own < other
        };
        (gap, rank) = match is_less {
            true => (rank, (*left).into() as usize),
            false => (rank + 1, (*right).into() as usize),
        };
    }
    leaf::<ANSWER>(gap, false)
}
