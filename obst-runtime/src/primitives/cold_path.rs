/// Marks a path as rare.
#[cold]
#[inline]
pub const fn cold_path() {}
