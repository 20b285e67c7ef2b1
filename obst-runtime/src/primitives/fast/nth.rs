use super::{cold_path, never};

/// The item at an index that is known to fit, without the panic that indexing would
/// link. A caller that drops the item pays for no test.
#[inline(always)]
pub fn nth<T>(items: &[T], index: usize) -> &T {
    if let Some(item) = items.get(index) {
        return item;
    }
    // As a selection, the test would delay the load.
    cold_path();
    items.first().unwrap_or_else(|| never())
}
