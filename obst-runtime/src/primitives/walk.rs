use super::{IS_SMALL_CORE, leaf};

/// Searches a binary tree in which the comparison picks the child without a branch.
/// `children` has those of each rank, or the number of keys for none.
#[inline(always)]
pub fn walk<const ANSWER: u8>(
    root: usize,
    children: &[[impl Copy + Into<u32>; 2]],
    compare: impl Fn(usize) -> i32,
) -> usize {
    let (mut rank, mut gap) = (root, 0);
    while let Some(pair) = children.get(rank) {
        super::visit(1);
        let order = compare(rank);
        if IS_SMALL_CORE && order > 0 {
            (gap, rank) = (rank + 1, pair[1].into() as usize);
            continue;
        } else if order == 0 {
            return leaf::<ANSWER>(rank, true);
        }
        let side = usize::from(order > 0);
        (gap, rank) =
            (rank + side, (*pair.get(side).unwrap_or(&pair[0])).into() as usize);
    }
    leaf::<ANSWER>(gap, false)
}
