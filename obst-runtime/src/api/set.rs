use core::fmt;
use core::ops::{RangeBounds, RangeInclusive};

use super::handle::Handle;
use super::query::Text;
use crate::{Items, Stats};

/// The start of each method's example.
macro_rules! example {
    () => {
        r#"```
# obst::static_search_tree! { static SCHEMES: Set<&str> = { "ssh", "http", "https" }; }
# let schemes = SCHEMES.as_set();"#
    };
}

/// Any set with keys `K`: what [`Map`](crate::Map) is to maps.
///
/// A table's `const fn as_set()` gives it. The methods' examples use these `schemes`:
///
/// ```
/// obst::static_search_tree! {
///     static SCHEMES: Set<&str> = { "ssh", "http", "https" };
///     static RETIRED: Set<&str> = { "gopher" };
/// }
///
/// static ALL: [obst::Set<&str>; 2] = [SCHEMES.as_set(), RETIRED.as_set()];
///
/// let schemes = ALL[0];
/// assert!(schemes.contains("ssh"));
/// ```
///
/// Leave `Q` out. It is `K` with the lifetime of a query, which may be any. A range key comes back as
/// its start, and [`ranges`](Self::ranges) has both ends.
pub struct Set<K, Q = K>(#[doc(hidden)] pub Handle<K, (), Q>);

impl<K, Q> Set<K, Q> {
    /// Whether a key matches `query`.
    #[doc = example!()]
    /// assert!(schemes.contains(&String::from("ssh")));
    /// ```
    #[inline]
    #[must_use]
    pub fn contains(&self, query: Q) -> bool {
        self.0.contains(query)
    }

    /// The same as [`contains`](Self::contains).
    #[doc = example!()]
    /// assert!(!schemes.contains_key("ftp"));
    /// ```
    #[inline]
    #[must_use]
    pub fn contains_key(&self, query: Q) -> bool {
        self.contains(query)
    }

    /// The key that matches `query`, as the table spells it.
    #[doc = example!()]
    /// assert_eq!(schemes.get("ssh"), Some("ssh"));
    /// ```
    #[must_use]
    pub fn get(&self, query: Q) -> Option<K> {
        self.0.index_of(query).map(|rank| self.0.first(rank))
    }

    /// The same as [`get`](Self::get).
    #[doc = example!()]
    /// assert_eq!(schemes.get_key_value("ssh"), Some("ssh"));
    /// ```
    #[must_use]
    pub fn get_key_value(&self, query: Q) -> Option<K> {
        self.0.index_of(query).map(|rank| self.0.first(rank))
    }

    /// The rank of the key that matches `query`: how many keys are smaller.
    #[doc = example!()]
    /// assert_eq!(schemes.index_of("https"), Some(1));
    /// ```
    #[must_use]
    pub fn index_of(&self, query: Q) -> Option<usize> {
        self.0.index_of(query)
    }

    /// The rank of the key that matches `query`.
    ///
    /// # Errors
    ///
    /// How many keys are below a query that matches none, as `binary_search` gives it.
    #[doc = example!()]
    /// assert_eq!((schemes.position("ssh"), schemes.position("imap")), (Ok(2), Err(2)));
    /// ```
    pub fn position(&self, query: Q) -> Result<usize, usize> {
        self.0.position(query)
    }

    /// The key that matches `query`, or else the nearest one below it.
    #[doc = example!()]
    /// assert_eq!(schemes.floor("imap"), Some("https"));
    /// ```
    #[must_use]
    pub fn floor(&self, query: Q) -> Option<K> {
        self.0.floor(query).map(|rank| self.0.first(rank))
    }

    /// The key that matches `query`, or else the nearest one above it.
    #[doc = example!()]
    /// assert_eq!(schemes.ceiling("imap"), Some("ssh"));
    /// ```
    #[must_use]
    pub fn ceiling(&self, query: Q) -> Option<K> {
        self.0.ceiling(query).map(|rank| self.0.first(rank))
    }

    /// The keys that a query within `bounds` can match, in ascending order.
    #[doc = example!()]
    /// assert!(schemes.range("h".."i").eq(["http", "https"]));
    /// ```
    pub fn range(&self, bounds: impl RangeBounds<Q>) -> Items<K, (), K> {
        Items::new(self.0, self.0.ranks(&bounds), Handle::first)
    }

    /// The keys, in ascending order.
    #[doc = example!()]
    /// assert_eq!(schemes.iter().next(), Some("http"));
    /// ```
    pub const fn iter(&self) -> Items<K, (), K> {
        Items::new(self.0, 0..self.len(), Handle::first)
    }

    /// The keys, in the order of the source.
    #[doc = example!()]
    /// assert_eq!(schemes.iter_as_written().next(), Some("ssh"));
    /// ```
    pub const fn iter_as_written(&self) -> Items<K, (), K> {
        Items::new(self.0, 0..self.len(), |table, index| {
            table.first(table.rank_as_written(index))
        })
    }

    /// The keys, in ascending order.
    #[doc = example!()]
    /// assert!(schemes.keys().eq(["http", "https", "ssh"]));
    /// ```
    pub const fn keys(&self) -> Items<K, (), K> {
        Items::new(self.0, 0..self.len(), Handle::first)
    }

    /// Each key with both its ends, in ascending order. They are equal unless the key is a range.
    #[doc = example!()]
    /// obst::static_search_tree! { static NAME: Set<char> = { 'a'..='z', '_' }; }
    /// assert!(NAME.as_set().ranges().eq(['_'..='_', 'a'..='z']));
    /// ```
    pub const fn ranges(&self) -> Items<K, (), RangeInclusive<K>> {
        Items::new(self.0, 0..self.len(), Handle::span)
    }

    /// The number of keys. A range is one key.
    #[doc = example!()]
    /// assert_eq!(schemes.len(), 3);
    /// ```
    #[must_use]
    pub const fn len(&self) -> usize {
        self.0.methods().len
    }

    /// Whether there are no keys, as in the default.
    #[doc = example!()]
    /// assert!(obst::Set::<&str>::default().is_empty());
    /// ```
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What a lookup costs, at worst and on average.
    #[doc = example!()]
    /// assert!(schemes.stats().height <= schemes.stats().height_limit);
    /// ```
    #[must_use]
    pub const fn stats(&self) -> Stats {
        self.0.methods().stats
    }
}

/// For keys of type `&str` or `&[u8]`.
impl<K: Text, Q: Text> Set<K, Q> {
    /// [`get`](Self::get) for text that need not be UTF-8.
    #[doc = example!()]
    /// assert_eq!(schemes.get_bytes(b"ssh"), Some("ssh"));
    /// ```
    #[must_use]
    pub fn get_bytes(&self, query: &[u8]) -> Option<K> {
        (self.0.methods().text.find)(query).map(|rank| self.0.first(rank))
    }

    /// Whether a key matches `query`, which need not be UTF-8.
    #[doc = example!()]
    /// assert!(!schemes.contains_bytes(b"\xff"));
    /// ```
    #[must_use]
    pub fn contains_bytes(&self, query: &[u8]) -> bool {
        (self.0.methods().text.find)(query).is_some()
    }

    /// The longest key that `query` starts with.
    #[doc = example!()]
    /// assert_eq!(schemes.longest_prefix("https://"), Some("https"));
    /// ```
    #[must_use]
    pub fn longest_prefix(&self, query: Q) -> Option<K> {
        self.longest_prefix_bytes(query.as_ref())
    }

    /// [`longest_prefix`](Self::longest_prefix) for text that need not be UTF-8.
    #[doc = example!()]
    /// assert_eq!(schemes.longest_prefix_bytes(b"http\xff"), Some("http"));
    /// ```
    #[must_use]
    pub fn longest_prefix_bytes(&self, query: &[u8]) -> Option<K> {
        (self.0.methods().text.longest)(query).map(|rank| self.0.first(rank))
    }

    /// The length of the word that `rest` starts with, or 0, and what [`get`](Self::get) gives for it.
    /// Unless the table has the option `word`, a word is ASCII letters, digits and `_`.
    #[doc = example!()]
    /// assert_eq!(schemes.scan("ssh://"), (3, Some("ssh")));
    /// ```
    #[must_use]
    pub fn scan(&self, rest: Q) -> (usize, Option<K>) {
        self.scan_bytes(rest.as_ref())
    }

    /// [`scan`](Self::scan) for text that need not be UTF-8.
    #[doc = example!()]
    /// assert_eq!(schemes.scan_bytes(b"sshd\xff"), (4, None));
    /// ```
    #[must_use]
    pub fn scan_bytes(&self, rest: &[u8]) -> (usize, Option<K>) {
        let (length, rank) = (self.0.methods().text.scan)(rest);
        (length, rank.map(|rank| self.0.first(rank)))
    }
}

impl<K: fmt::Debug, Q> fmt::Debug for Set<K, Q> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}

super::items::table_traits!(Set<K>, (), K);
