//! The parts of a table's API that are the same for all tables.

/// `len`, `is_empty`, `Copy`, `Clone` and `Default`, for a table of `$keys` keys.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_basics {
    ($table:ident, $keys:expr) => {
        impl $table {
            /// The number of keys. A range is one key.
            #[must_use]
            pub const fn len(&self) -> ::core::primitive::usize {
                $keys
            }

            /// Whether the table has no keys.
            #[must_use]
            pub const fn is_empty(&self) -> ::core::primitive::bool {
                $keys == 0
            }
        }

        impl ::core::marker::Copy for $table {}

        // Unmarked, clippy tells the caller to derive it.
        #[automatically_derived]
        impl ::core::clone::Clone for $table {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl ::core::default::Default for $table {
            fn default() -> Self {
                Self {}
            }
        }
    };
}

/// Implements a trait for a `map` or a `set`, through the table's methods of the same names.
///
/// Associated types are hidden, since rustdoc would show how `value_alias!` spells them.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_implement {
    (Index, $kind:ident, $table:ident, $query:ty, $value:ty) => {
        impl ::core::ops::Index<$query> for $table {
            #[doc(hidden)]
            type Output = $value;

            #[inline]
            #[track_caller]
            fn index(&self, query: $query) -> &Self::Output {
                $crate::__private::expect_key($crate::__private::$kind::value($table::get(
                    self, query,
                )))
            }
        }
    };
    (Lookup, $kind:ident, $table:ident, $query:ty, $value:ty) => {
        impl $crate::Lookup<$query> for $table {
            #[doc(hidden)]
            type Value = $value;

            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn get(&self, query: $query) -> ::core::option::Option<&'static Self::Value> {
                $crate::__private::$kind::value($table::get(self, query))
            }

            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn contains_key(&self, query: $query) -> ::core::primitive::bool {
                $table::contains_key(self, query)
            }
        }
    };
    (OrderedLookup, $kind:ident, $table:ident, $query:ty, $key:ty) => {
        impl $crate::OrderedLookup<$query> for $table {
            type Key = $key;

            #[inline]
            fn floor(&self, query: $query) -> ::core::option::Option<($key, &'static Self::Value)> {
                $crate::__private::$kind::entry($table::floor(self, query))
            }

            #[inline]
            fn ceiling(
                &self,
                query: $query,
            ) -> ::core::option::Option<($key, &'static Self::Value)> {
                $crate::__private::$kind::entry($table::ceiling(self, query))
            }

            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn index_of(&self, query: $query) -> ::core::option::Option<::core::primitive::usize> {
                $table::index_of(self, query)
            }
        }
    };
    (IntoIterator, $table:ty) => {
        impl ::core::iter::IntoIterator for $table {
            #[doc(hidden)]
            type Item = <$table as $crate::__private::Entries>::Item;
            type IntoIter = $crate::Iter<$table>;

            fn into_iter(self) -> $crate::Iter<$table> {
                <$table>::iter(&self)
            }
        }

        impl ::core::iter::IntoIterator for &$table {
            #[doc(hidden)]
            type Item = <$table as $crate::__private::Entries>::Item;
            type IntoIter = $crate::Iter<$table>;

            fn into_iter(self) -> $crate::Iter<$table> {
                <$table>::iter(self)
            }
        }
    };
    (Debug, $kind:ident, $table:ident) => {
        // The binder defers the bound, so that keys and values need not be `Debug`.
        impl ::core::fmt::Debug for $table
        where
            for<'any> <Self as $crate::__private::Entries>::Key: ::core::fmt::Debug,
            for<'any> <Self as $crate::__private::Entries>::Value: ::core::fmt::Debug,
        {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::$kind::debug($table::iter(self), formatter)
            }
        }
    };
}

/// What a map's methods give, as the traits give it.
pub mod map {
    pub use core::convert::{identity as entry, identity as value};
    use core::fmt::{Debug, Formatter, Result};
    use core::iter::Iterator;

    pub fn debug(
        entries: impl Iterator<Item = (impl Debug, impl Debug)>,
        formatter: &mut Formatter<'_>,
    ) -> Result {
        formatter.debug_map().entries(entries).finish()
    }
}

/// The same for a set, whose value is `()`.
pub mod set {
    use core::fmt::{Debug, Formatter, Result};
    use core::{iter::Iterator, option::Option};

    #[inline(always)]
    pub fn value<K>(key: Option<K>) -> Option<&'static ()> {
        key.map(|_| &())
    }

    #[inline(always)]
    pub fn entry<K>(key: Option<K>) -> Option<(K, &'static ())> {
        key.map(|key| (key, &()))
    }

    pub fn debug(keys: impl Iterator<Item = impl Debug>, formatter: &mut Formatter<'_>) -> Result {
        formatter.debug_set().entries(keys).finish()
    }
}

#[inline]
#[track_caller]
pub fn expect_key<V>(value: Option<&V>) -> &V {
    value.expect("no key of the table matches the query")
}

/// `type $alias = $written`, where a lifetime that is left out is `'static`, as in a static's type. A
/// function's result gets that lifetime even where it hides in a path such as `Cow<str>`.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_value_alias {
    ($alias:ident, $written:ty) => {
        $crate::__private::eliding! {
            type $alias = <fn(&'static ()) -> $written as $crate::__private::Returning>::Output;
        }
    };
}

/// Defines `$alias<T>`, by which a method's signature shows the value type `T` as the user wrote it. There
/// a lifetime that is left out would be that of `self`, so the alias stands for `$value`.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_static_alias {
    ($alias:ident, $value:ty) => {
        #[cfg(not(doc))]
        type $alias<T> = <T as $crate::__private::ShownFor<$value>>::Value;
        #[cfg(doc)]
        type $alias<T> = T;
    };
    // An alias's argument must be well formed, which `&'static Cow<str>` is not with the lifetime of `self`.
    ($alias:ident!, $value:ty) => {
        #[cfg(not(doc))]
        macro_rules! $alias {
            ($written:ty) => {
                $value
            };
        }
        #[cfg(doc)]
        macro_rules! $alias {
            ($written:ty) => {
                $written
            };
        }
    };
}

/// Names a function's result, whose elided lifetimes are those of its argument.
pub trait Returning {
    type Output;
}

impl<V> Returning for fn(&'static ()) -> V {
    type Output = V;
}

pub trait ShownFor<V> {
    type Value: 'static;
}

impl<T, V: 'static> ShownFor<V> for T {
    type Value = V;
}
