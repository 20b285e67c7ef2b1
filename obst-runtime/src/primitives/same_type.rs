/// Has the compiler check a key against the type of the query.
#[inline(always)]
pub const fn same_type<T>(_query: &T, _key: &T) {}
