//! What [`Map`](crate::Map) and [`Set`](crate::Set) share: their iterator and their traits.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::handle::Handle;

/// The entries, keys or values `T` of a [`Map<K, V>`](crate::Map), or the keys of a
/// [`Set<K>`](crate::Set), whose `V` is `()`.
///
/// ```
/// obst::static_search_tree! { static PORTS: Map<u16, &str> = { 443 => "https", 22 => "ssh" }; }
///
/// let keys: obst::Items<u16, &str, u16> = PORTS.as_map().keys();
/// assert!(keys.rev().eq([443, 22]));
/// ```
#[must_use = "iterators are lazy"]
pub struct Items<K, V: ?Sized + 'static, T> {
    table: Handle<K, V, K>,
    ranks: Range<usize>,
    read: fn(Handle<K, V, K>, usize) -> T,
}

impl<K, V: ?Sized, T> Items<K, V, T> {
    pub(crate) const fn new<Q>(
        table: Handle<K, V, Q>,
        ranks: Range<usize>,
        read: fn(Handle<K, V, K>, usize) -> T,
    ) -> Self {
        Self {
            table: table.for_keys(),
            ranks,
            read,
        }
    }
}

impl<K, V: ?Sized, T> Iterator for Items<K, V, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<T> {
        Some((self.read)(self.table, self.ranks.nth(skipped)?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.ranks.size_hint()
    }
}

impl<K, V: ?Sized, T> DoubleEndedIterator for Items<K, V, T> {
    fn next_back(&mut self) -> Option<T> {
        self.nth_back(0)
    }

    fn nth_back(&mut self, skipped: usize) -> Option<T> {
        Some((self.read)(self.table, self.ranks.nth_back(skipped)?))
    }
}

impl<K, V: ?Sized, T> ExactSizeIterator for Items<K, V, T> {}

impl<K, V: ?Sized, T> FusedIterator for Items<K, V, T> {}

impl<K, V: ?Sized, T> Clone for Items<K, V, T> {
    fn clone(&self) -> Self {
        Self {
            ranks: self.ranks.clone(),
            ..*self
        }
    }
}

impl<K, V: ?Sized, T> fmt::Debug for Items<K, V, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Items").field(&self.ranks).finish()
    }
}

macro_rules! table_traits {
    ($table:ident<K $(, $parameter:ident)?>, $value:ty, $item:ty) => {
        impl<K, $($parameter: ?Sized,)? Q> Copy for $table<K, $($parameter,)? Q> {}

        impl<K, $($parameter: ?Sized,)? Q> Clone for $table<K, $($parameter,)? Q> {
            fn clone(&self) -> Self {
                *self
            }
        }

        /// It has no keys.
        impl<K: Copy + 'static, $($parameter: ?Sized)?> Default for $table<K, $($parameter)?> {
            fn default() -> Self {
                Self(Handle::EMPTY)
            }
        }

        impl<K, $($parameter: $crate::api::value::Value + ?Sized,)? Q: $crate::Query<K>> $crate::Lookup<Q> for $table<K, $($parameter)?> {
            type Value = $value;

            #[inline]
            fn get(&self, query: Q) -> Option<&'static $value> {
                self.0.taking().get(query)
            }
        }

        impl<K, $($parameter: $crate::api::value::Value + ?Sized,)? Q: $crate::Query<K>> $crate::OrderedLookup<Q> for $table<K, $($parameter)?> {
            type Key = K;

            fn floor(&self, query: Q) -> Option<(K, &'static $value)> {
                self.0.taking().floor(query).map(|rank| self.0.entry(rank))
            }

            fn ceiling(&self, query: Q) -> Option<(K, &'static $value)> {
                self.0.taking().ceiling(query).map(|rank| self.0.entry(rank))
            }

            fn index_of(&self, query: Q) -> Option<usize> {
                self.0.taking().index_of(query)
            }
        }

        /// It panics on a miss.
        impl<K, $($parameter: $crate::api::value::Value + ?Sized,)? Q> core::ops::Index<Q> for $table<K, $($parameter,)? Q> {
            type Output = $value;

            #[inline]
            #[track_caller]
            fn index(&self, query: Q) -> &$value {
                $crate::primitives::expect_key(self.0.get(query))
            }
        }

        impl<K, $($parameter: ?Sized,)? Q> IntoIterator for $table<K, $($parameter,)? Q> {
            type Item = $item;
            type IntoIter = Items<K, $value, $item>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<K, $($parameter: ?Sized,)? Q> IntoIterator for &$table<K, $($parameter,)? Q> {
            type Item = $item;
            type IntoIter = Items<K, $value, $item>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }
    };
}
pub(crate) use table_traits;
