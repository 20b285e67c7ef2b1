use super::{IS_SMALL_CORE, byte_at, head};

/// A string query in an unrolled tree: its first byte, its head and itself. Nodes
/// compare bytes. In a `DEEP` tree a large core compares heads, which take longer to
/// make but leave fewer branches to predict.
pub type Spelling<'q> = (i32, u64, &'q [u8]);

/// With `FOLD` it compares as if in lower case, in which keys already are.
#[inline(always)]
pub fn spelling<const FOLD: bool, const DEEP: bool>(
    query: &[u8],
) -> Spelling<'_> {
    let head = if DEEP && !IS_SMALL_CORE { head::<FOLD>(query) } else { 0 };
    (byte_at::<FOLD>(query, 0), head, query)
}
