//! The key types, as generic code sees them.
#![allow(unsafe_code)] // A handle shortens the lifetimes in a query.

use core::fmt::Pointer;
use core::marker::PhantomData;

/// A key type with a hole for the lifetime of a query: a [`Borrowed`] string, a scalar, an array of bytes, a
/// `named_key!`, or a tuple of those.
///
/// # Safety
///
/// `Query<'q>` has no lifetime but `'q`.
pub unsafe trait Keys: 'static {
    type Query<'q>: Copy;
    /// What a table's functions take: the query, with a lone string as bytes.
    type Input<'q>: Copy;

    fn input<'q>(query: Self::Query<'q>) -> Self::Input<'q>;

    /// `None` unless the key is a lone string.
    #[inline(always)]
    fn of_bytes(_: &[u8]) -> Option<Self::Input<'_>> {
        None
    }

    /// Those of a lone string.
    #[inline(always)]
    fn bytes(_: Self::Query<'static>) -> &'static [u8] {
        &[]
    }
}

/// The [`Keys`] of `&S`.
pub struct Borrowed<S: ?Sized>(PhantomData<S>);

/// `str` or `[u8]`. No other crate can name the trait.
pub trait Letters: 'static {
    fn bytes(&self) -> &[u8];
}

impl Letters for str {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl Letters for [u8] {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }
}

// SAFETY: neither kind of letters has a lifetime.
unsafe impl<S: Letters + ?Sized> Keys for Borrowed<S> {
    type Query<'q> = &'q S;
    type Input<'q> = &'q [u8];

    #[inline(always)]
    fn input<'q>(query: Self::Query<'q>) -> Self::Input<'q> {
        query.bytes()
    }

    #[inline(always)]
    fn of_bytes(bytes: &[u8]) -> Option<&[u8]> {
        Some(bytes)
    }

    #[inline(always)]
    fn bytes(key: &'static S) -> &'static [u8] {
        key.bytes()
    }
}

macro_rules! keys {
    ($([$($parameters:tt)*] $keys:ty => $query:ty;)*) => {$(
        // SAFETY: each query type shows all of its lifetimes.
        unsafe impl<$($parameters)*> Keys for $keys {
            type Query<'q> = $query;
            type Input<'q> = $query;

            #[inline(always)]
            fn input<'q>(query: Self::Query<'q>) -> Self::Input<'q> {
                query
            }
        }
    )*};
    (tuples) => {};
    (tuples $first:ident $($later:ident)*) => {
        keys! { [$first: Keys, $($later: Keys),*] ($first, $($later,)*) => ($first::Query<'q>, $($later::Query<'q>,)*); }
        keys!(tuples $($later)*);
    };
    ($($scalar:ident)*) => { keys! { $([] $scalar => $scalar;)* } };
}
keys! { [const N: usize] [u8; N] => [u8; N]; }
keys!(bool char f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
keys!(tuples A B C D E F G H I J K L);

/// Defines `$marker` as the [`Keys`] of an enum or an alias. No trait covers those, so a cast tells: only
/// scalars, fieldless enums and pointers have one, and only pointers have lifetimes.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_named_key {
    ($visibility:vis $marker:ident, $key:ident) => {
        $visibility struct $marker {}

        // SAFETY: the function below compiles only if the type has no lifetimes.
        unsafe impl $crate::__private::Keys for $marker {
            type Query<'q> = $key;
            type Input<'q> = $key;

            #[inline(always)]
            fn input<'q>(__key: Self::Query<'q>) -> Self::Input<'q> {
                __key
            }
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
