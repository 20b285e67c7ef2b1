use core::fmt;
use core::marker::PhantomData;
use core::ops::RangeBounds;

use super::entry::{Entry, Spanning};
use super::keys::{Borrowed, Keys as _, Letters};
use super::offers::{LeftOut, Offers, OffersPrefixes, OffersScan, method};
use super::table::{
    AnswerOf, QueryOf, Table, entry_at, key_at, record_bytes, record_longest, recorded, value_of,
};
use crate::primitives::{never, position, start_of};
use crate::{AsWritten, Iter, Keys, Lookup, OrderedLookup, Prefixes, Values};

/// The start of each method's example.
macro_rules! example {
    () => {
        r#"```
# obst::static_search_tree! {
#     #[tree(word)] static PORTS: Map<&str, u16> = { "ssh" => 22, "http" => 80, "https" => 443 };
# }"#
    };
}

/// Lookups, which are inlined: behind a call, the caller would have to branch on the answer. A debug build
/// does call them, since it would give each inlined copy a kilobyte of the caller's stack.
macro_rules! lookups {
    ($($method:item)*) => {$(
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        $method
    )*};
}

/// The methods that every table `T` has in common. A table dereferences to this, so call them on the table.
///
/// An *entry* is `(key, &value)` in a map, and the key in a set. The examples use these `PORTS`:
///
/// ```
/// obst::static_search_tree! {
///     #[tree(word)]
///     static PORTS: Map<&str, u16> = { "ssh" => 22, "http" => 80, "https" => 443 };
/// }
/// assert!(PORTS.contains_key("ssh"));
/// ```
pub struct Methods<T>(PhantomData<T>);

impl<T: Table> Methods<T> {
    #[doc(hidden)]
    pub const __OBST_ALL: &'static Self = &Self(PhantomData);

    lookups! {
        /// Whether a key matches `query`.
        #[doc = example!()]
        /// assert!(!PORTS.contains_key("ftp"));
        /// ```
        #[must_use]
        pub fn contains_key(&self, query: QueryOf<'_, T>) -> bool where T: Offers<method::contains_key> {
            T::find(recorded::<T>(query)).0 == 0
        }

        /// The rank of the key that matches `query`: how many keys are smaller.
        #[doc = example!()]
        /// assert_eq!(PORTS.index_of("https"), Some(1));
        /// ```
        #[must_use]
        pub fn index_of(&self, query: QueryOf<'_, T>) -> Option<usize> where T: Offers<method::index_of> {
            T::rank(recorded::<T>(query))
        }

        /// The entry that matches `query`, or else the nearest one below it.
        #[doc = example!()]
        /// assert_eq!(PORTS.floor("imap"), Some(("https", &443)));
        /// ```
        #[must_use]
        pub fn floor(&self, query: QueryOf<'_, T>) -> Option<T::Entry> where T: Offers<method::floor> {
            floor::<T>(query).map(entry_at::<T>)
        }

        /// The entry that matches `query`, or else the nearest one above it.
        #[doc = example!()]
        /// assert_eq!(PORTS.ceiling("imap"), Some(("ssh", &22)));
        /// ```
        #[must_use]
        pub fn ceiling(&self, query: QueryOf<'_, T>) -> Option<T::Entry> where T: Offers<method::ceiling> {
            ceiling::<T>(query).map(entry_at::<T>)
        }
    }

    /// The entry that matches `query`, with its key as the table spells it.
    #[doc = example!()]
    /// assert_eq!(PORTS.get_key_value("ssh"), Some(("ssh", &22)));
    /// ```
    #[inline]
    #[must_use]
    pub fn get_key_value(&self, query: QueryOf<'_, T>) -> Option<T::Entry>
    where
        T: Offers<method::get_key_value>,
    {
        T::rank(recorded::<T>(query)).map(entry_at::<T>)
    }

    /// The rank of the key that matches `query`.
    ///
    /// # Errors
    ///
    /// How many keys are below a query that matches none, as `binary_search` gives it.
    #[doc = example!()]
    /// assert_eq!((PORTS.position("ssh"), PORTS.position("imap")), (Ok(2), Err(2)));
    /// ```
    #[inline]
    pub fn position(&self, query: QueryOf<'_, T>) -> Result<usize, usize>
    where
        T: Offers<method::position>,
    {
        position(T::search(recorded::<T>(query)))
    }

    /// The entries that a query within `bounds` can match, in ascending order.
    #[doc = example!()]
    /// assert!(PORTS.range("h".."i").eq([("http", &80), ("https", &443)]));
    /// ```
    #[inline]
    pub fn range<'q>(&self, bounds: impl RangeBounds<QueryOf<'q, T>>) -> Iter<T>
    where
        T: Offers<method::range>,
    {
        Iter::over(T::ranks((
            bounds.start_bound().cloned(),
            bounds.end_bound().cloned(),
        )))
    }

    /// The entries, in ascending order.
    #[doc = example!()]
    /// assert_eq!(PORTS.iter().next(), Some(("http", &80)));
    /// ```
    pub fn iter(&self) -> Iter<T>
    where
        T: Offers<method::iter>,
    {
        Iter::over(0..T::FACTS.len)
    }

    /// The entries, in the order of the source.
    #[doc = example!()]
    /// assert_eq!(PORTS.iter_as_written().next(), Some(("ssh", &22)));
    /// ```
    pub fn iter_as_written(&self) -> AsWritten<T>
    where
        T: Offers<method::iter_as_written>,
    {
        AsWritten::over(0..T::FACTS.len)
    }

    /// The keys, in ascending order.
    #[doc = example!()]
    /// assert!(PORTS.keys().eq(["http", "https", "ssh"]));
    /// ```
    pub fn keys(&self) -> Keys<T>
    where
        T: Offers<method::keys>,
    {
        Keys::over(0..T::FACTS.len)
    }

    /// A map's values, in the order of their keys.
    #[doc = example!()]
    /// assert!(PORTS.values().eq(&[80, 443, 22]));
    /// ```
    pub fn values(&self) -> Values<T>
    where
        T: Offers<method::values>,
    {
        Values::over(0..T::FACTS.len)
    }
}

/// For sets.
impl<T: Table<Value = ()>> Methods<T> {
    lookups! {
        /// Whether a key matches `query`.
        ///
        /// ```
        /// obst::static_search_tree! { static DIGITS: Set<char> = { '0'..='9' }; }
        /// assert!(DIGITS.contains('7'));
        /// ```
        #[must_use]
        pub fn contains(&self, query: QueryOf<'_, T>) -> bool where T: Offers<method::contains> {
            T::find(recorded::<T>(query)).0 == 0
        }
    }
}

/// For keys of type `&str` or `&[u8]`.
impl<T: Table<Keys = Borrowed<S>>, S: Letters + ?Sized> Methods<T> {
    lookups! {
        /// `get` for text that need not be UTF-8.
        #[doc = example!()]
        /// assert_eq!(PORTS.get_bytes(b"ssh"), Some(&22));
        /// ```
        #[must_use]
        pub fn get_bytes(&self, query: &[u8]) -> Option<AnswerOf<T>> where T: Offers<method::get_bytes> {
            T::record(query);
            T::Entry::get::<T>(query)
        }

        /// Whether a key matches `query`, which need not be UTF-8.
        #[doc = example!()]
        /// assert!(!PORTS.contains_bytes(b"\xff"));
        /// ```
        #[must_use]
        pub fn contains_bytes(&self, query: &[u8]) -> bool where T: Offers<method::contains_bytes> {
            T::record(query);
            T::find(query).0 == 0
        }

        /// The entry of the longest key that `query` starts with.
        #[doc = example!()]
        /// assert_eq!(PORTS.longest_prefix("https://"), Some(("https", &443)));
        /// ```
        #[must_use]
        pub fn longest_prefix(&self, query: &S) -> Option<T::Entry> where T: Offers<method::longest_prefix> {
            longest_prefix::<T>(query.bytes())
        }

        /// [`longest_prefix`](Self::longest_prefix) for text that need not be UTF-8.
        #[doc = example!()]
        /// assert_eq!(PORTS.longest_prefix_bytes(b"http\xff"), Some(("http", &80)));
        /// ```
        #[must_use]
        pub fn longest_prefix_bytes(&self, query: &[u8]) -> Option<T::Entry> where T: Offers<method::longest_prefix_bytes> {
            longest_prefix::<T>(query)
        }

        /// With the option `word`: the length of the word that `rest` starts with, or 0, and its `get`.
        #[doc = example!()]
        /// assert_eq!(PORTS.scan("ssh://"), (3, Some(&22)));
        /// ```
        #[must_use]
        pub fn scan(&self, rest: &S) -> (usize, Option<AnswerOf<T>>) where T: OffersScan {
            self.scan_bytes(rest.bytes())
        }

        /// [`scan`](Self::scan) for text that need not be UTF-8.
        #[doc = example!()]
        /// assert_eq!(PORTS.scan_bytes(b"sshd\xff"), (4, None));
        /// ```
        #[must_use]
        pub fn scan_bytes(&self, rest: &[u8]) -> (usize, Option<AnswerOf<T>>) where T: OffersScan {
            let (length, found) = T::scan(rest);
            record_bytes::<T>(start_of(rest, length));
            (length, T::Entry::scanned::<T>(found))
        }
    }

    /// With the option `operators`, or by `methods`: the entries whose keys `query` starts with, the
    /// longest first. [`Prefixes`] has an example.
    #[inline]
    pub fn prefixes<'q>(&self, query: &'q S) -> Prefixes<'q, T>
    where
        T: OffersPrefixes,
    {
        self.prefixes_bytes(query.bytes())
    }

    /// [`prefixes`](Self::prefixes) for text that need not be UTF-8.
    #[inline]
    pub fn prefixes_bytes<'q>(&self, query: &'q [u8]) -> Prefixes<'q, T>
    where
        T: OffersPrefixes,
    {
        record_longest::<T>(query, || Some(T::longest(query)?.0));
        Prefixes::of(query)
    }
}

macro_rules! left_out {
    ($($name:ident($($query:ident)?))*) => {
        /// A call gets here only if the table lacks the method.
        #[doc(hidden)]
        impl<T> Methods<T> {$(
            pub fn $name<Answer $(, $query)?>(&self $(, _: $query)?) -> Answer where T: LeftOut<method::$name> {
                never()
            }
        )*}
    };
}
left_out!(get(Query) get_const(Query) contains_const(Query) key_of(Query) stats() levels() as_map() as_set());

impl<T: Table<Key: fmt::Debug, Value: fmt::Debug>> fmt::Debug for Methods<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ranks = 0..T::FACTS.len;
        match T::Entry::IS_SET {
            true => formatter
                .debug_set()
                .entries(ranks.map(key_at::<T>))
                .finish(),
            false => formatter
                .debug_map()
                .entries(ranks.map(pair_at::<T>))
                .finish(),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Table + Offers<method::get> + Offers<method::contains_key>> Lookup<QueryOf<'_, T>> for T {
    type Value = T::Value;

    lookups! {
        fn get(&self, query: QueryOf<'_, T>) -> Option<&'static T::Value> {
            value_of::<T>(query)
        }

        fn contains_key(&self, query: QueryOf<'_, T>) -> bool {
            T::find(recorded::<T>(query)).0 == 0
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Table + Offers<method::get> + Offers<method::contains_key>> OrderedLookup<QueryOf<'_, T>>
    for T
where
    T: Offers<method::floor> + Offers<method::ceiling> + Offers<method::index_of>,
{
    type Key = T::Key;

    lookups! {
        fn floor(&self, query: QueryOf<'_, T>) -> Option<(T::Key, &'static T::Value)> {
            floor::<T>(query).map(pair_at::<T>)
        }

        fn ceiling(&self, query: QueryOf<'_, T>) -> Option<(T::Key, &'static T::Value)> {
            ceiling::<T>(query).map(pair_at::<T>)
        }

        fn index_of(&self, query: QueryOf<'_, T>) -> Option<usize> {
            T::rank(recorded::<T>(query))
        }
    }
}

#[inline(always)]
fn floor<T: Table>(query: QueryOf<'_, T>) -> Option<usize> {
    let input = recorded::<T>(query);
    if T::is_ordered(input) {
        T::floor(input)
    } else {
        None
    }
}

#[inline(always)]
fn ceiling<T: Table>(query: QueryOf<'_, T>) -> Option<usize> {
    let input = recorded::<T>(query);
    if T::is_ordered(input) {
        T::ceiling(input)
    } else {
        None
    }
}

#[inline(always)]
fn pair_at<T: Table>(rank: usize) -> (T::Key, &'static T::Value) {
    (key_at::<T>(rank), T::value(rank))
}

#[inline(always)]
fn longest_prefix<T: Table>(query: &[u8]) -> Option<T::Entry> {
    record_longest::<T>(query, || Some(T::longest(query)?.0));
    let (rank, key) = T::longest(query)?;
    Some(T::Entry::new(T::Key::spanning(key, || key), T::value(rank)))
}

/// A table or an enum that has `prefixes`.
#[doc(hidden)]
pub trait Prefixed {
    type Found: Copy;
    type Item;

    /// The longest key that `query` starts with, and its length there.
    fn __obst_longest(query: &[u8]) -> Option<(usize, Self::Found)>;
    fn __obst_item(found: (usize, Self::Found)) -> Self::Item;
}

impl<T: Table> Prefixed for T {
    type Found = (QueryOf<'static, T>, &'static T::Value);
    type Item = T::Entry;

    lookups! {
        fn __obst_longest(query: &[u8]) -> Option<(usize, Self::Found)> {
            let (rank, key) = T::longest(query)?;
            Some((T::matched(query, rank, T::Keys::bytes(key).len())?, (key, T::value(rank))))
        }

        fn __obst_item((_, (key, value)): (usize, Self::Found)) -> T::Entry {
            T::Entry::new(T::Key::spanning(key, || key), value)
        }
    }
}
