use super::select;

/// As `binary_search` gives it.
pub type Position = Result<usize, usize>;

/// Builds one without a branch.
#[inline(always)]
pub fn position((rank, is_key): (usize, bool)) -> Position {
    select(is_key, Ok(rank), Err(rank))
}
