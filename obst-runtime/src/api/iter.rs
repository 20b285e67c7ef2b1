use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::methods::Prefixed;
use super::table::{Table, entry_at, key_at};

macro_rules! rank_iterator {
    ($(#[$doc:meta])* $name:ident: $item:ty, $at:expr) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[must_use = "iterators are lazy"]
        pub struct $name<T> {
            ranks: Range<usize>,
            table: PhantomData<T>,
        }

        impl<T> $name<T> {
            #[doc(hidden)]
            pub const fn over(ranks: Range<usize>) -> Self {
                Self { ranks, table: PhantomData }
            }
        }

        impl<T: Table> Iterator for $name<T> {
            type Item = $item;

            fn next(&mut self) -> Option<$item> {
                self.ranks.next().map($at)
            }

            fn nth(&mut self, skipped: usize) -> Option<$item> {
                self.ranks.nth(skipped).map($at)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.ranks.size_hint()
            }

            // The item is made twice, so that the loop has only the parts that the test reads.
            fn find<P: FnMut(&$item) -> bool>(&mut self, mut is_wanted: P) -> Option<$item> {
                self.ranks.find(|&rank| is_wanted(&$at(rank))).map($at)
            }
        }

        impl<T: Table> DoubleEndedIterator for $name<T> {
            fn next_back(&mut self) -> Option<$item> {
                self.ranks.next_back().map($at)
            }

            fn nth_back(&mut self, skipped: usize) -> Option<$item> {
                self.ranks.nth_back(skipped).map($at)
            }
        }

        impl<T: Table> ExactSizeIterator for $name<T> {}

        impl<T: Table> FusedIterator for $name<T> {}

        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.debug_tuple(stringify!($name)).field(&self.ranks).finish()
            }
        }
    };
}

rank_iterator! {
    /// The entries of the table `T` in ascending order: `(key, &value)` for a map, keys for a set.
    ///
    /// ```
    /// obst::static_search_tree! {
    ///     static PORTS: Map<u16, &str> = { 443 => "https", 22 => "ssh", 80 => "http" };
    /// }
    ///
    /// let unprivileged: obst::Iter<PORTS> = PORTS.range(1024..);
    /// assert_eq!(unprivileged.len(), 0);
    /// assert_eq!(PORTS.iter().next_back(), Some((443, &"https")));
    /// ```
    Iter: T::Entry, entry_at::<T>
}

rank_iterator! {
    /// The keys of the table `T` in ascending order.
    ///
    /// ```
    /// obst::static_search_tree! {
    ///     static PORTS: Map<u16, &str> = { 443 => "https", 22 => "ssh" };
    /// }
    ///
    /// assert!(PORTS.keys().eq([22, 443]));
    /// ```
    Keys: T::Key, key_at::<T>
}

rank_iterator! {
    /// The values of the table `T`, in the order of their keys.
    ///
    /// ```
    /// obst::static_search_tree! {
    ///     static PORTS: Map<u16, &str> = { 443 => "https", 22 => "ssh" };
    /// }
    ///
    /// assert!(PORTS.values().eq(&["ssh", "https"]));
    /// ```
    Values: &'static T::Value, T::value
}

rank_iterator! {
    /// The entries of the table `T`, in the order of its source.
    ///
    /// ```
    /// obst::static_search_tree! {
    ///     static PORTS: Set<u16> = { 443, 22 | 80 };
    /// }
    ///
    /// assert!(PORTS.iter_as_written().eq([443, 22, 80]));
    /// ```
    AsWritten: T::Entry, |index| entry_at::<T>(T::rank_as_written(index))
}

/// The keys of the table or enum `T` that a text starts with, the longest first.
///
/// ```
/// obst::static_search_tree! {
///     #[tree(methods(prefixes))]
///     static SINCE: Map<&str, u8> = { "/" => 51, "//" => 53, "//=" => 99 };
/// }
///
/// assert_eq!(SINCE.prefixes("//=2").find(|(_, since)| **since <= 53), Some(("//", &53)));
/// ```
#[must_use = "iterators are lazy"]
pub struct Prefixes<'q, T> {
    /// The text that the next key lies within.
    rest: Option<&'q [u8]>,
    table: PhantomData<fn() -> T>,
}

impl<'q, T> Prefixes<'q, T> {
    #[doc(hidden)]
    #[inline(always)]
    pub const fn of(text: &'q [u8]) -> Self {
        Self {
            rest: Some(text),
            table: PhantomData,
        }
    }
}

impl<T: Prefixed> Prefixes<'_, T> {
    #[inline(always)]
    fn first_wanted(
        &mut self,
        mut is_wanted: impl FnMut(&T::Item) -> bool,
    ) -> Option<(usize, T::Found)> {
        loop {
            let rest = self.rest.take()?;
            let found = T::__obst_longest(rest)?;
            self.rest = rest.get(..found.0.wrapping_sub(1));
            if is_wanted(&T::__obst_item(found)) {
                return Some(found);
            }
        }
    }
}

impl<T: Prefixed> Iterator for Prefixes<'_, T> {
    type Item = T::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<T::Item> {
        Iterator::find(self, |_| true)
    }

    // This is so small that rustc inlines it before LLVM sees the caller, which then branches on a miss. Otherwise a
    // lexer would wait for the variant to know the length.
    #[inline(always)]
    #[allow(clippy::manual_map)]
    fn find<P: FnMut(&T::Item) -> bool>(&mut self, is_wanted: P) -> Option<T::Item> {
        match Self::first_wanted(self, is_wanted) {
            Some(found) => Some(T::__obst_item(found)),
            None => None,
        }
    }
}

impl<T: Prefixed> FusedIterator for Prefixes<'_, T> {}

impl<T> Clone for Prefixes<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T> fmt::Debug for Prefixes<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Prefixes").field(&self.rest).finish()
    }
}
