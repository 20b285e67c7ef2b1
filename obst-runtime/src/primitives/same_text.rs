use super::const_compare;

/// Whether two strings are equal. With `FOLD`, ASCII case is ignored.
#[inline]
pub const fn same_text<const FOLD: bool>(left: &[u8], right: &[u8]) -> bool {
    left.len() == right.len() && const_compare::<FOLD>(left, right) == 0
}
