use super::{IS_SMALL_CORE, keep_branch, leaf, walk};

/// `walk` with a branch for each side, as unrolled code has. Where the weights make
/// those predictable, a large core runs ahead and waits for no comparison. The tree has
/// a key.
#[inline(always)]
pub fn follow<const ANSWER: u8>(
    root: usize,
    children: &[[impl Copy + Into<u32>; 2]],
    compare: impl Fn(usize) -> i32,
) -> usize {
    /// Visits a node, and hands any child to `descend`. `Err` is the answer.
    #[inline(always)]
    fn step<const ANSWER: u8>(
        rank: usize,
        children: &[[impl Copy + Into<u32>; 2]],
        compare: &impl Fn(usize) -> i32,
        descend: impl Fn(usize) -> Result<usize, usize>,
    ) -> Result<usize, usize> {
        super::visit(1);
        // As one copy, both children are loaded before the branch, and a wrong guess
        // waits for neither.
        let [left, right] =
            *children.get(rank).ok_or(leaf::<ANSWER>(rank, false))?;
        let (left, right) = (left.into() as usize, right.into() as usize);
        let order = compare(rank);
        if order < 0 {
            keep_branch();
            if left < children.len() {
                descend(left)
            } else {
                Err(leaf::<ANSWER>(rank, false))
            }
        } else if order == 0 {
            Err(leaf::<ANSWER>(rank, true))
        } else if right < children.len() {
            descend(right)
        } else {
            Err(leaf::<ANSWER>(rank + 1, false))
        }
    }
    if IS_SMALL_CORE {
        return walk::<ANSWER>(root, children, compare);
    }
    // The top levels are written out, so that their keys become immediates and the
    // commonest branches wait for no load.
    let mut next = step::<ANSWER>(
        root,
        children,
        &compare,
        #[inline(always)]
        |child| {
            step::<ANSWER>(
                child,
                children,
                &compare,
                #[inline(always)]
                |child| step::<ANSWER>(child, children, &compare, Ok),
            )
        },
    );
    loop {
        match next {
            Ok(rank) => next = step::<ANSWER>(rank, children, &compare, Ok),
            Err(answer) => return answer,
        }
    }
}
