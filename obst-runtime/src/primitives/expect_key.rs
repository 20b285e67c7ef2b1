use super::never;

/// What `Index` gives.
#[track_caller]
pub fn expect_key<V: ?Sized>(value: Option<&V>) -> &V {
    core::assert!(value.is_some(), "no key of the table matches the query");
    value.unwrap_or_else(|| never())
}
