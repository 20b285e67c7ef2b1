use super::never;

/// The item at an index that is known to fit, without the panic that indexing would
/// link.
#[inline(always)]
pub fn nth<T>(items: &[T], index: usize) -> &T {
    items.get(index).unwrap_or_else(|| never())
}
