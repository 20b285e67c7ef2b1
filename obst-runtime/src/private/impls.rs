//! The impls that each table needs of its own, since their traits are `core`'s, and the aliases of its value type.

/// `len`, `is_empty`, `Copy`, `Clone`, `Default` and the way to the shared methods, for so many keys.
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

        impl ::core::ops::Deref for $table {
            type Target = $crate::Methods<Self>;

            #[inline(always)]
            fn deref(&self) -> &Self::Target {
                $crate::Methods::__OBST_ALL
            }
        }
    };
}

/// The traits that `get` or `iter` brings.
///
/// Associated types are hidden, since rustdoc would show how they are spelled here.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_implement {
    (get, $table:ident, $query:ty) => {
        impl ::core::ops::Index<$query> for $table {
            #[doc(hidden)]
            type Output = <Self as $crate::__private::Table>::Value;

            #[inline]
            #[track_caller]
            fn index(&self, query: $query) -> &Self::Output {
                $crate::__private::expect_key($crate::__private::value_of::<Self>(query))
            }
        }
    };
    (iter, $table:ident) => {
        $crate::__private::implement!(@into_iter $table, $table);
        $crate::__private::implement!(@into_iter $table, &$table);

        // The binder defers the bound, so that keys and values need not be `Debug`.
        impl ::core::fmt::Debug for $table
        where
            for<'any> $crate::Methods<Self>: ::core::fmt::Debug,
        {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&**self, formatter)
            }
        }
    };
    (@into_iter $table:ident, $receiver:ty) => {
        impl ::core::iter::IntoIterator for $receiver {
            #[doc(hidden)]
            type Item = <$table as $crate::__private::Table>::Entry;
            type IntoIter = $crate::Iter<$table>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                $crate::Iter::over(0..$table::len(&self))
            }
        }
    };
}

/// `type $alias = $written`, where a lifetime that is left out is `'static`, as in a static's type. A
/// function's result gets that lifetime even where it hides in a path such as `Cow<str>`.
///
/// Older compilers warn of that, by a lint whose name newer ones warn of.
#[cfg(not(has_lifetime_syntax_lint))]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_value_alias {
    ($alias:ident, $written:ty) => {
        #[allow(renamed_and_removed_lints, elided_named_lifetimes)]
        type $alias = <fn(&'static ()) -> $written as $crate::__private::Returning>::Output;
    };
}

#[cfg(has_lifetime_syntax_lint)]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_value_alias {
    ($alias:ident, $written:ty) => {
        type $alias = <fn(&'static ()) -> $written as $crate::__private::Returning>::Output;
    };
}

/// Defines `$macro!(T)`, by which a method's signature shows the value type `T` as the user wrote it. There
/// a lifetime that is left out would be that of `self`, so outside rustdoc it stands for `$value`.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_shown {
    ($macro:ident, $value:ty) => {
        #[cfg(not(doc))]
        macro_rules! $macro {
            ($written:ty) => {
                $value
            };
        }
        #[cfg(doc)]
        macro_rules! $macro {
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
