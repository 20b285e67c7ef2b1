/// The item at `index`, or else the first. A path without an item would make a branch
/// of a select.
#[inline(always)]
pub fn any<T>(items: &[T], index: usize) -> Option<&T> {
    items.get(if index < items.len() { index } else { 0 })
}
