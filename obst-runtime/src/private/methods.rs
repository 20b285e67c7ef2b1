//! A table behind function pointers, for [`Map`](crate::Map) and [`Set`](crate::Set).
#![allow(unsafe_code)] // Only a pointer without its type lets one table take queries of any lifetime.

use core::marker::PhantomData;
use core::ops::{Bound, Range, RangeBounds, RangeInclusive};

use super::{Candidate, Found, Position, ceiling, floor, length_by, never, word_of};
use crate::Stats;

/// The functions of a table that a `Map` or a `Set` puts in the binary. The plans of `floor`, `ceiling` and
/// `longest_prefix` stay out, since few callers use them.
pub struct Methods<K, V: 'static> {
    pub len: usize,
    pub stats: Stats,
    pub get: fn(K) -> Candidate<V>,
    pub index_of: fn(K) -> Option<usize>,
    pub position: fn(K) -> Position,
    /// False for NaN.
    pub is_ordered: fn(K) -> bool,
    pub ranks: fn(Bound<K>, Bound<K>) -> Range<usize>,
    pub ends: fn(usize) -> (K, K),
    pub value: fn(usize) -> &'static V,
    pub rank_as_written: fn(usize) -> usize,
    pub text: TextMethods,
}

pub(super) type FindText = fn(&[u8]) -> Option<usize>;
pub type ScanText = fn(&[u8]) -> (usize, Option<usize>);

/// The lookups on bytes, which answer with ranks.
pub struct TextMethods {
    pub find: FindText,
    pub longest: FindText,
    /// `None` without the option `word`.
    pub scan: Option<ScanText>,
}

impl TextMethods {
    pub const NONE: Self = Self {
        find: |_| None,
        longest: |_| None,
        scan: None,
    };

    pub(crate) fn scan(&self, rest: &[u8]) -> (usize, Option<usize>) {
        if let Some(scan) = self.scan {
            return scan(rest);
        }
        let length = length_by(rest, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
        (length, (self.find)(word_of(rest, length)))
    }
}

/// A table's `Methods<K, V>`. `Q` starts as `K`, and is apart from it so that subtyping can shorten a
/// query's lifetime while keys keep theirs. A trait could not name that type for an enum of a third crate.
pub struct Handle<K, V: 'static, Q> {
    methods: *const (),
    types: Covariant<(K, V, Q)>,
}

type Covariant<T> = PhantomData<fn() -> T>;

// SAFETY: it points to numbers and function pointers, which never change.
unsafe impl<K, V, Q> Send for Handle<K, V, Q> {}
// SAFETY: the same.
unsafe impl<K, V, Q> Sync for Handle<K, V, Q> {}

impl<K, V, Q> Copy for Handle<K, V, Q> {}

impl<K, V, Q> Clone for Handle<K, V, Q> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Copy, V> Handle<K, V, K> {
    /// # Safety
    ///
    /// Each function must take a `K` of any lifetime.
    pub const unsafe fn new(methods: &'static Methods<K, V>) -> Self {
        Self {
            methods: core::ptr::from_ref(methods).cast(),
            types: PhantomData,
        }
    }
}

impl<K: Copy + 'static, V> Handle<K, V, K> {
    // SAFETY: no function reads its query.
    pub(crate) const EMPTY: Self = unsafe {
        Self::new(&Methods {
            len: 0,
            stats: super::stats(0, 0, 0.0, true),
            get: |_| (None, false),
            index_of: |_| None,
            position: |_| Err(0),
            is_ordered: |_| false,
            ranks: |_, _| 0..0,
            ends: |_| never(),
            value: |_| never(),
            rank_as_written: |_| never(),
            text: TextMethods::NONE,
        })
    };
}

impl<K, V, Q> Handle<K, V, Q> {
    #[inline(always)]
    pub(crate) const fn methods(&self) -> &Methods<K, V> {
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
    pub(crate) fn find(self, query: Q) -> Found<V> {
        Found::of((self.methods().get)(Self::key(&query)))
    }

    #[inline]
    pub(crate) fn index_of(self, query: Q) -> Option<usize> {
        (self.methods().index_of)(Self::key(&query))
    }

    #[inline]
    pub(crate) fn position(self, query: Q) -> Position {
        (self.methods().position)(Self::key(&query))
    }

    fn place(self, query: Q) -> Option<Position> {
        let is_ordered = (self.methods().is_ordered)(Self::key(&query));
        Some(self.position(query)).filter(|_| is_ordered)
    }

    pub(crate) fn floor(self, query: Q) -> Option<usize> {
        floor(self.place(query)?)
    }

    pub(crate) fn ceiling(self, query: Q) -> Option<usize> {
        ceiling(self.place(query)?, self.methods().len)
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

/// The little-endian number at `index`, among those of `WIDTH` bytes.
#[inline]
pub fn number_at<const WIDTH: usize>(numbers: &[u8], index: usize) -> usize {
    let bytes = numbers
        .get(WIDTH * index..WIDTH * (index + 1))
        .unwrap_or_default();
    bytes
        .iter()
        .rfold(0, |number, &byte| number << 8 | usize::from(byte))
}
