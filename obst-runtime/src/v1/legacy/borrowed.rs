//! Has the compiler check that a query type borrows for `'q`, and for no other lifetime.
//!
//! `Handle` shortens every lifetime in a query. That is sound only if each field is a
//! `&'q str`, a `&'q [u8]` or a type without lifetimes. No trait covers the enums of other crates, so
//! inherent methods take the known types, and a trait's method leaves the rest to be cast.

use core::marker::PhantomData;

use crate::__v1::NoPointer;

/// Defines a function that compiles only if `$query<'q>` is such a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_borrowed_for_any_lifetime {
    ($query:ident) => {
        $crate::__obst_v1_borrowed_for_any_lifetime!($query 0 1 2 3 4 5 6 7 8 9 10 11);
    };
    ($query:ident $($field:tt)+) => {
        fn __borrows<'q>(__query: $crate::__v1::Exactly<$query<'q>>, __lifetime: $crate::__v1::Exactly<&'q ()>) {
            use $crate::__v1::Unborrowed as _;
            // Where a type has been refused as a key, `LEN` fails too, and the casts add no error.
            type __Number = $crate::__v1::Checked<$crate::__v1::core::primitive::i128, { LEN == 0 }>;
            let __fields = __query.__obst_fields();
            $(let _ = __fields.$field.__obst_value(__lifetime) as __Number;)+
        }
    };
}

/// Stands for `T`, whose lifetimes can be neither shortened nor lengthened.
pub struct Exactly<T>(PhantomData<fn(T) -> T>);

impl<T> Clone for Exactly<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Exactly<T> {}

/// The fields of a key, padded to the most that a tuple has.
type Fields<
    A,
    B = u8,
    C = u8,
    D = u8,
    E = u8,
    F = u8,
    G = u8,
    H = u8,
    I = u8,
    J = u8,
    K = u8,
    L = u8,
> = (
    Exactly<A>,
    Exactly<B>,
    Exactly<C>,
    Exactly<D>,
    Exactly<E>,
    Exactly<F>,
    Exactly<G>,
    Exactly<H>,
    Exactly<I>,
    Exactly<J>,
    Exactly<K>,
    Exactly<L>,
);

macro_rules! tuples {
    () => {};
    ($first:ident $($later:ident)*) => {
        impl<$first, $($later),*> Exactly<($first, $($later,)*)> {
            pub fn __obst_fields(self) -> Fields<$first, $($later),*> {
                unreachable!()
            }
        }
        tuples!($($later)*);
    };
}
tuples!(A B C D E F G H I J K L);

macro_rules! known {
    ($([$($parameters:tt)*] $known:ty, $lifetime:lifetime;)*) => {$(
        impl<$($parameters)*> Exactly<$known> {
            pub fn __obst_value(self, _: Exactly<&$lifetime ()>) -> u8 {
                0
            }
        }
    )*};
}
known! {
    ['q] &'q str, 'q;
    ['q] &'q [u8], 'q;
    [const N: usize] [u8; N], '_;
}

/// The methods for a key that is no tuple, and for a field that is no string or array.
pub trait Unborrowed<T>: Sized {
    fn __obst_fields(self) -> Fields<T> {
        unreachable!()
    }

    /// Only scalars, fieldless enums and pointers can be cast, and only pointers have lifetimes.
    fn __obst_value<Choice>(self, _: Exactly<&()>) -> T
    where
        T: NoPointer<Choice>,
    {
        unreachable!()
    }
}

impl<T> Unborrowed<T> for Exactly<T> {}
