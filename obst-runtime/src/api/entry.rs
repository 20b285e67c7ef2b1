//! How a map's answers differ from a set's, and a range key from a plain one.

use core::ops::RangeInclusive;

use super::table::{Found, InputOf, Table, key_at};

/// A key as a table gives it back, where queries are `Q`.
pub trait Spanning<Q> {
    fn spanning(first: Q, last: impl FnOnce() -> Q) -> Self;
}

impl<Q> Spanning<Q> for Q {
    #[inline(always)]
    fn spanning(first: Q, _: impl FnOnce() -> Q) -> Self {
        first
    }
}

impl<Q> Spanning<Q> for RangeInclusive<Q> {
    #[inline(always)]
    fn spanning(first: Q, last: impl FnOnce() -> Q) -> Self {
        first..=last()
    }
}

/// What a table with keys `K` and values `V` yields.
pub trait Entry<K, V: ?Sized + 'static> {
    const IS_SET: bool;
    /// What `get` finds: a map's value, or a set's key.
    type Answer;

    fn new(key: K, value: &'static V) -> Self;
    fn get<T: Table<Key = K, Value = V>>(query: InputOf<'_, T>) -> Option<Self::Answer>;
    fn scanned<T: Table<Key = K, Value = V>>(found: Found<V>) -> Option<Self::Answer>;
}

impl<K, V: ?Sized> Entry<K, V> for (K, &'static V) {
    const IS_SET: bool = false;
    type Answer = &'static V;

    #[inline(always)]
    fn new(key: K, value: &'static V) -> Self {
        (key, value)
    }

    #[inline(always)]
    fn get<T: Table<Key = K, Value = V>>(query: InputOf<'_, T>) -> Option<&'static V> {
        T::select(T::find(query))
    }

    #[inline(always)]
    fn scanned<T: Table<Key = K, Value = V>>(found: Found<V>) -> Option<&'static V> {
        T::select_scanned(found)
    }
}

impl<K> Entry<K, ()> for K {
    const IS_SET: bool = true;
    type Answer = K;

    #[inline(always)]
    fn new(key: K, (): &'static ()) -> Self {
        key
    }

    #[inline(always)]
    fn get<T: Table<Key = K, Value = ()>>(query: InputOf<'_, T>) -> Option<K> {
        T::rank(query).map(key_at::<T>)
    }

    #[inline(always)]
    fn scanned<T: Table<Key = K, Value = ()>>((miss, rank, _): Found<()>) -> Option<K> {
        (miss == 0).then_some(rank).map(key_at::<T>)
    }
}
