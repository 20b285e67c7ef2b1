/// Evaluates a key in the type of the query.
#[inline(always)]
pub const fn typed_as<T>(_query: &T, key: T) -> T {
    key
}
