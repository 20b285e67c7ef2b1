//! A table behind function pointers, for [`Map`](crate::Map) and [`Set`](crate::Set).
#![allow(unsafe_code)] // Only a pointer without its type lets one table take queries of any lifetime.

use core::marker::PhantomData;
use core::ops::{Bound, Range, RangeBounds, RangeInclusive};

use super::keys::Keys;
use super::table::{
    QueryOf, Table, default_word, floor_of, record_bytes, record_longest, recorded,
};
use super::value::Value;
use crate::primitives::{Position, never, position, start_of};
use crate::{Map, Set, Stats};

/// The functions of a table that a `Map` or a `Set` puts in the binary. The plans of `floor`, `ceiling` and
/// `longest_prefix` stay out, since few callers use them.
pub struct Functions<K, V: ?Sized + 'static> {
    pub len: usize,
    pub stats: Stats,
    /// After a miss, a table that selects has any value, and one that branches has none.
    pub get: fn(K) -> (Option<&'static V>, bool),
    pub index_of: fn(K) -> Option<usize>,
    pub position: fn(K) -> (usize, bool),
    /// False for NaN.
    pub is_ordered: fn(K) -> bool,
    pub ranks: fn(Bound<K>, Bound<K>) -> Range<usize>,
    pub ends: fn(usize) -> (K, K),
    pub value: fn(usize) -> &'static V,
    pub rank_as_written: fn(usize) -> usize,
    pub text: TextFunctions,
}

/// The lookups on bytes, which answer with ranks.
pub struct TextFunctions {
    pub find: fn(&[u8]) -> Option<usize>,
    pub longest: fn(&[u8]) -> Option<usize>,
    pub scan: fn(&[u8]) -> (usize, Option<usize>),
}

/// A table's `Functions<K, V>`. `Q` starts as `K`, and is apart from it so that subtyping can shorten a
/// query's lifetime while keys keep theirs. A trait could not name that type for an enum of a third crate.
pub struct Handle<K, V: ?Sized + 'static, Q> {
    methods: *const (),
    types: Covariant<(K, &'static V, Q)>,
}

type Covariant<T> = PhantomData<fn() -> T>;

// SAFETY: it points to numbers and function pointers, which never change.
unsafe impl<K, V: ?Sized, Q> Send for Handle<K, V, Q> {}
// SAFETY: the same.
unsafe impl<K, V: ?Sized, Q> Sync for Handle<K, V, Q> {}

impl<K, V: ?Sized, Q> Copy for Handle<K, V, Q> {}

impl<K, V: ?Sized, Q> Clone for Handle<K, V, Q> {
    fn clone(&self) -> Self {
        *self
    }
}

pub const fn as_map<T: Table>() -> Map<QueryOf<'static, T>, T::Value> {
    Map(handle::<T>())
}

pub const fn as_set<T: Table<Value = ()>>() -> Set<QueryOf<'static, T>> {
    Set(handle::<T>())
}

/// Each function passes its query only to ones that take `Query<'q>` for any `'q`. By the contract of
/// [`Keys`], that is all that `Query<'static>` can be shortened to.
const fn handle<T: Table>() -> Handle<QueryOf<'static, T>, T::Value, QueryOf<'static, T>> {
    Handle::new(
        const {
            &Functions {
                len: T::FACTS.len,
                stats: T::FACTS.stats,
                get: |query| {
                    let (miss, _, value) = T::find(recorded::<T>(query));
                    (value.filter(|_| T::FACTS.selects || miss == 0), miss == 0)
                },
                index_of: |query| T::rank(recorded::<T>(query)),
                position: |query| T::search(recorded::<T>(query)),
                is_ordered: |query| T::is_ordered(T::Keys::input(query)),
                ranks: |start, end| T::ranks((start, end)),
                ends: |rank| (T::first(rank), T::last(rank)),
                value: T::value,
                rank_as_written: T::rank_as_written,
                text: TextFunctions {
                    find: |query| {
                        record_bytes::<T>(query);
                        T::rank(T::Keys::of_bytes(query)?)
                    },
                    longest: |query| {
                        let rank = T::Keys::of_bytes(query).and_then(|_| T::longest_rank(query));
                        record_longest::<T>(query, || rank);
                        rank
                    },
                    scan: |rest| {
                        if T::Keys::of_bytes(rest).is_none() {
                            return (0, None);
                        }
                        let (length, (miss, rank, _)) = T::scan(rest);
                        record_bytes::<T>(start_of(rest, length));
                        (length, (miss == 0).then_some(rank))
                    },
                },
            }
        },
    )
}

impl<K: Copy, V: ?Sized> Handle<K, V, K> {
    /// Each function must take a `K` of any lifetime.
    const fn new(methods: &'static Functions<K, V>) -> Self {
        Self {
            methods: core::ptr::from_ref(methods).cast(),
            types: PhantomData,
        }
    }
}

impl<K: Copy + 'static, V: ?Sized> Handle<K, V, K> {
    pub(crate) const EMPTY: Self = Self::new(&Functions {
        len: 0,
        stats: crate::__private::stats(0, 0, 0.0, true),
        get: |_| (None, false),
        index_of: |_| None,
        position: |_| (0, false),
        is_ordered: |_| false,
        ranks: |_, _| 0..0,
        ends: |_| never(),
        value: |_| never(),
        rank_as_written: |_| never(),
        text: TextFunctions {
            find: |_| None,
            longest: |_| None,
            scan: |rest| (default_word(rest).len(), None),
        },
    });
}

impl<K, V: ?Sized, Q> Handle<K, V, Q> {
    #[inline(always)]
    pub(crate) const fn methods(&self) -> &Functions<K, V> {
        // SAFETY: `new` took this type but for lifetimes, which its functions do not rely on.
        unsafe { &*self.methods.cast() }
    }

    #[inline(always)]
    fn key(query: &Q) -> K {
        // SAFETY: a handle exists only where `Q` is `K` but for lifetimes, and `K` is `Copy`. The result
        // goes only to the table's functions, which take any lifetime.
        unsafe { core::mem::transmute_copy(query) }
    }

    /// The same table, for queries of another lifetime.
    #[inline(always)]
    pub(crate) fn taking<R: crate::Query<K>>(self) -> Handle<K, V, R> {
        Handle {
            methods: self.methods,
            types: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn get(self, query: Q) -> Option<&'static V>
    where
        V: Value,
    {
        let (value, is_key) = (self.methods().get)(Self::key(&query));
        V::__obst_unless((!is_key).into(), value)
    }

    #[inline(always)]
    pub(crate) fn contains(self, query: Q) -> bool {
        (self.methods().get)(Self::key(&query)).1
    }

    #[inline]
    pub(crate) fn index_of(self, query: Q) -> Option<usize> {
        (self.methods().index_of)(Self::key(&query))
    }

    #[inline]
    pub(crate) fn position(self, query: Q) -> Position {
        position((self.methods().position)(Self::key(&query)))
    }

    fn place(self, query: Q) -> Option<(usize, bool)> {
        let is_ordered = (self.methods().is_ordered)(Self::key(&query));
        Some((self.methods().position)(Self::key(&query))).filter(|_| is_ordered)
    }

    pub(crate) fn floor(self, query: Q) -> Option<usize> {
        floor_of(self.place(query)?)
    }

    pub(crate) fn ceiling(self, query: Q) -> Option<usize> {
        Some(self.place(query)?.0).filter(|&rank| rank < self.methods().len)
    }

    pub(crate) fn ranks(self, bounds: &impl RangeBounds<Q>) -> Range<usize> {
        let (start, end) = (bounds.start_bound(), bounds.end_bound());
        (self.methods().ranks)(start.map(Self::key), end.map(Self::key))
    }

    pub(crate) fn first(self, rank: usize) -> K {
        (self.methods().ends)(rank).0
    }

    pub(crate) fn span(self, rank: usize) -> RangeInclusive<K> {
        let (first, last) = (self.methods().ends)(rank);
        first..=last
    }

    pub(crate) fn value(self, rank: usize) -> &'static V {
        (self.methods().value)(rank)
    }

    pub(crate) fn entry(self, rank: usize) -> (K, &'static V) {
        (self.first(rank), self.value(rank))
    }

    pub(crate) fn rank_as_written(self, index: usize) -> usize {
        (self.methods().rank_as_written)(index)
    }

    /// The handle of the same table that iterators keep.
    pub(crate) const fn for_keys(self) -> Handle<K, V, K> {
        Handle {
            methods: self.methods,
            types: PhantomData,
        }
    }
}
