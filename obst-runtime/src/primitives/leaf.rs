/// What a tree gives where a query ends, at a key or in the gap before it. Each caller
/// takes the least that it needs, and the compiler then joins the paths that have the
/// same answer.
#[inline(always)]
pub const fn leaf<const ANSWER: u8>(rank: usize, is_key: bool) -> usize {
    match ANSWER {
        // The rank of a key, or else a number past all ranks.
        b'r' if is_key => rank,
        b'r' => usize::MAX,
        // How many keys the floor or the ceiling has passed.
        b'f' => rank + is_key as usize,
        b'c' => rank,
        // The position.
        _ => 2 * rank + is_key as usize,
    }
}
