//! How a table becomes a [`Map`](crate::Map) or a [`Set`](crate::Set).
#![allow(unsafe_code)] // A handle shortens the lifetimes in a query.

use core::fmt::Pointer;
use core::marker::PhantomData;
use core::ops::{Bound, Range};

use super::{Found, Handle, Methods, Position, ScanText, TextMethods, ranks_within};
use crate::{Map, Set, Stats};

/// What `Map` and `Set` call. Of the lookups, only `record` and those on bytes count their query.
pub trait Shared: Sized {
    type Keys: Keys;
    type Value: 'static;

    /// The number of keys, whether `get` selects its result and does not branch, and the `stats()`.
    const FACTS: (usize, bool, Stats);
    /// `None` without the option `word`.
    const SCAN: Option<ScanText> = None;

    fn find(query: QueryOf<'_, Self>) -> Found<Self::Value>;
    fn search(query: QueryOf<'_, Self>) -> Position;
    /// The key of a rank, or the start of its range, and its value.
    fn entry(rank: usize) -> (QueryOf<'static, Self>, &'static Self::Value);

    #[inline(always)]
    fn index_of(query: QueryOf<'_, Self>) -> Option<usize> {
        Self::find(query).ok()
    }

    /// The end of its range.
    fn last(rank: usize) -> QueryOf<'static, Self> {
        Self::entry(rank).0
    }

    fn rank_as_written(rank: usize) -> usize {
        rank
    }

    #[inline(always)]
    fn record(_: QueryOf<'_, Self>) {}

    /// False for NaN.
    fn is_ordered(_: QueryOf<'_, Self>) -> bool {
        true
    }

    fn ranks<'q>(bounds: (Bound<QueryOf<'q, Self>>, Bound<QueryOf<'q, Self>>)) -> Range<usize> {
        ranks_within(bounds, Self::FACTS.0, Self::search)
    }

    fn find_bytes(_: &[u8]) -> Option<usize> {
        None
    }

    fn longest_prefix(_: &[u8]) -> Option<usize> {
        None
    }
}

type QueryOf<'q, T> = <<T as Shared>::Keys as Keys>::Query<'q>;

pub const fn as_map<T: Shared>() -> Map<QueryOf<'static, T>, T::Value> {
    Map(handle::<T>())
}

pub const fn as_set<T: Shared<Value = ()>>() -> Set<QueryOf<'static, T>> {
    Set(handle::<T>())
}

const fn handle<T: Shared>() -> Handle<QueryOf<'static, T>, T::Value, QueryOf<'static, T>> {
    let methods = const {
        &Methods {
            len: T::FACTS.0,
            stats: T::FACTS.2,
            get: |query| {
                T::record(query);
                T::find(query).candidate(T::FACTS.1)
            },
            index_of: |query| {
                T::record(query);
                T::index_of(query)
            },
            position: |query| {
                T::record(query);
                T::search(query)
            },
            is_ordered: T::is_ordered,
            ranks: |start, end| T::ranks((start, end)),
            ends: |rank| (T::entry(rank).0, T::last(rank)),
            value: |rank| T::entry(rank).1,
            rank_as_written: T::rank_as_written,
            text: TextMethods {
                find: T::find_bytes,
                longest: T::longest_prefix,
                scan: T::SCAN,
            },
        }
    };
    // SAFETY: each function passes its query only to ones that take `Query<'q>` for any `'q`, and by the
    // contract of `Keys`, that is all that `Query<'static>` can be shortened to.
    unsafe { Handle::new(methods) }
}

/// A key type with a hole for the lifetime of a query: a [`Borrowed`] string, a scalar, an array of bytes, a
/// `named_key!`, or a tuple of those.
///
/// # Safety
///
/// `Query<'q>` has no lifetime but `'q`.
pub unsafe trait Keys: 'static {
    type Query<'q>: Copy;
}

/// The [`Keys`] of `&T`.
pub struct Borrowed<T: ?Sized>(PhantomData<T>);

macro_rules! keys {
    ($([$($parameters:tt)*] $keys:ty => $query:ty;)*) => {$(
        // SAFETY: each query type shows all of its lifetimes.
        unsafe impl<$($parameters)*> Keys for $keys {
            type Query<'q> = $query;
        }
    )*};
    (tuples) => {};
    (tuples $first:ident $($later:ident)*) => {
        keys! { [$first: Keys, $($later: Keys),*] ($first, $($later,)*) => ($first::Query<'q>, $($later::Query<'q>,)*); }
        keys!(tuples $($later)*);
    };
    ($($scalar:ident)*) => { keys! { $([] $scalar => $scalar;)* } };
}
keys! {
    [] Borrowed<str> => &'q str;
    [] Borrowed<[u8]> => &'q [u8];
    [const N: usize] [u8; N] => [u8; N];
}
keys!(bool char f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
keys!(tuples A B C D E F G H I J K L);

/// Defines `$marker` as the [`Keys`] of an enum or an alias. No trait covers those, so a cast tells: only
/// scalars, fieldless enums and pointers have one, and only pointers have lifetimes.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_named_key {
    ($marker:ident, $key:ident) => {
        struct $marker {}

        // SAFETY: the function below compiles only if the type has no lifetimes.
        unsafe impl $crate::__private::Keys for $marker {
            type Query<'q> = $key;
        }

        const _: fn($key) -> ::core::primitive::i128 =
            |__key| $crate::__private::no_pointer(__key) as ::core::primitive::i128;
    };
}

pub fn no_pointer<T: NoPointer<Choice>, Choice>(key: T) -> T {
    key
}

/// Pointers have two impls, between which the compiler cannot choose.
pub trait NoPointer<Choice> {}
impl<T> NoPointer<()> for T {}
impl<T: Pointer> NoPointer<u8> for T {}
