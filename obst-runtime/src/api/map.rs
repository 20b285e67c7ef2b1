use core::fmt;
use core::ops::{RangeBounds, RangeInclusive};

use super::handle::Handle;
use super::query::Text;
use super::value::Value;
use crate::{Items, Stats};

/// The start of each method's example.
macro_rules! example {
    () => {
        r#"```
# obst::static_search_tree! { static PORTS: Map<&str, u16> = { "ssh" => 22, "http" => 80, "https" => 443 }; }
# let ports = PORTS.as_map();"#
    };
}

/// Any map with keys `K` and values `V`, for struct fields, arrays and other tables' values.
///
/// A table's `const fn as_map()` gives it. It is one pointer, `Copy` and `Sync`, and each lookup is a
/// call through a function pointer. The methods' examples use these `ports`:
///
/// ```
/// obst::static_search_tree! {
///     static PORTS: Map<&str, u16> = { "ssh" => 22, "http" => 80, "https" => 443 };
/// }
///
/// struct Protocol { ports: obst::Map<&'static str, u16> }
/// static TCP: Protocol = Protocol { ports: PORTS.as_map() };
///
/// let ports = TCP.ports;
/// assert_eq!(ports["http"], 80);
/// ```
///
/// Leave `Q` out. It is `K` with the lifetime of a query, which may be any. A range key comes back as
/// its start, and [`ranges`](Self::ranges) has both ends. `V` is any sized type, `str` or `[u8]`.
pub struct Map<K, V: ?Sized + 'static, Q = K>(#[doc(hidden)] pub Handle<K, V, Q>);

impl<K, V: ?Sized, Q> Map<K, V, Q> {
    /// The value of the key that matches `query`.
    #[doc = example!()]
    /// assert_eq!(ports.get(&String::from("ssh")), Some(&22));
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, query: Q) -> Option<&'static V>
    where
        V: Value,
    {
        self.0.get(query)
    }

    /// Whether a key matches `query`.
    #[doc = example!()]
    /// assert!(!ports.contains_key("ftp"));
    /// ```
    #[inline]
    #[must_use]
    pub fn contains_key(&self, query: Q) -> bool {
        self.0.contains(query)
    }

    /// The entry that matches `query`, with its key as the table spells it.
    #[doc = example!()]
    /// assert_eq!(ports.get_key_value("ssh"), Some(("ssh", &22)));
    /// ```
    #[must_use]
    pub fn get_key_value(&self, query: Q) -> Option<(K, &'static V)> {
        self.0.index_of(query).map(|rank| self.0.entry(rank))
    }

    /// The rank of the key that matches `query`: how many keys are smaller.
    #[doc = example!()]
    /// assert_eq!(ports.index_of("https"), Some(1));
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
    /// assert_eq!((ports.position("ssh"), ports.position("imap")), (Ok(2), Err(2)));
    /// ```
    pub fn position(&self, query: Q) -> Result<usize, usize> {
        self.0.position(query)
    }

    /// The entry that matches `query`, or else the nearest one below it.
    #[doc = example!()]
    /// assert_eq!(ports.floor("imap"), Some(("https", &443)));
    /// ```
    #[must_use]
    pub fn floor(&self, query: Q) -> Option<(K, &'static V)> {
        self.0.floor(query).map(|rank| self.0.entry(rank))
    }

    /// The entry that matches `query`, or else the nearest one above it.
    #[doc = example!()]
    /// assert_eq!(ports.ceiling("imap"), Some(("ssh", &22)));
    /// ```
    #[must_use]
    pub fn ceiling(&self, query: Q) -> Option<(K, &'static V)> {
        self.0.ceiling(query).map(|rank| self.0.entry(rank))
    }

    /// The entries that a query within `bounds` can match, in ascending order.
    #[doc = example!()]
    /// assert!(ports.range("h".."i").eq([("http", &80), ("https", &443)]));
    /// ```
    pub fn range(&self, bounds: impl RangeBounds<Q>) -> Items<K, V, (K, &'static V)> {
        Items::new(self.0, self.0.ranks(&bounds), Handle::entry)
    }

    /// The entries, in ascending order.
    #[doc = example!()]
    /// assert_eq!(ports.iter().next(), Some(("http", &80)));
    /// ```
    pub const fn iter(&self) -> Items<K, V, (K, &'static V)> {
        Items::new(self.0, 0..self.len(), Handle::entry)
    }

    /// The entries, in the order of the source.
    #[doc = example!()]
    /// assert_eq!(ports.iter_as_written().next(), Some(("ssh", &22)));
    /// ```
    pub const fn iter_as_written(&self) -> Items<K, V, (K, &'static V)> {
        Items::new(self.0, 0..self.len(), |table, index| {
            table.entry(table.rank_as_written(index))
        })
    }

    /// The keys, in ascending order.
    #[doc = example!()]
    /// assert!(ports.keys().eq(["http", "https", "ssh"]));
    /// ```
    pub const fn keys(&self) -> Items<K, V, K> {
        Items::new(self.0, 0..self.len(), Handle::first)
    }

    /// The values, in the order of their keys.
    #[doc = example!()]
    /// assert!(ports.values().eq(&[80, 443, 22]));
    /// ```
    pub const fn values(&self) -> Items<K, V, &'static V> {
        Items::new(self.0, 0..self.len(), Handle::value)
    }

    /// Each key with both its ends, in ascending order. They are equal unless the key is a range.
    #[doc = example!()]
    /// obst::static_search_tree! { static BASES: Map<char, u8> = { 'a'..='f' => 16, '0' => 1 }; }
    /// assert!(BASES.as_map().ranges().eq(['0'..='0', 'a'..='f']));
    /// ```
    pub const fn ranges(&self) -> Items<K, V, RangeInclusive<K>> {
        Items::new(self.0, 0..self.len(), Handle::span)
    }

    /// The number of keys. A range is one key.
    #[doc = example!()]
    /// assert_eq!(ports.len(), 3);
    /// ```
    #[must_use]
    pub const fn len(&self) -> usize {
        self.0.methods().len
    }

    /// Whether there are no keys, as in the default.
    #[doc = example!()]
    /// assert!(obst::Map::<&str, u16>::default().is_empty());
    /// ```
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What a lookup costs, at worst and on average.
    #[doc = example!()]
    /// assert!(ports.stats().height <= ports.stats().height_limit);
    /// ```
    #[must_use]
    pub const fn stats(&self) -> Stats {
        self.0.methods().stats
    }
}

/// For keys of type `&str` or `&[u8]`.
impl<K: Text, V: ?Sized, Q: Text> Map<K, V, Q> {
    /// [`get`](Self::get) for text that need not be UTF-8.
    #[doc = example!()]
    /// assert_eq!(ports.get_bytes(b"ssh"), Some(&22));
    /// ```
    #[must_use]
    pub fn get_bytes(&self, query: &[u8]) -> Option<&'static V> {
        (self.0.methods().text.find)(query).map(|rank| self.0.value(rank))
    }

    /// Whether a key matches `query`, which need not be UTF-8.
    #[doc = example!()]
    /// assert!(!ports.contains_bytes(b"\xff"));
    /// ```
    #[must_use]
    pub fn contains_bytes(&self, query: &[u8]) -> bool {
        (self.0.methods().text.find)(query).is_some()
    }

    /// The entry of the longest key that `query` starts with.
    #[doc = example!()]
    /// assert_eq!(ports.longest_prefix("https://"), Some(("https", &443)));
    /// ```
    #[must_use]
    pub fn longest_prefix(&self, query: Q) -> Option<(K, &'static V)> {
        self.longest_prefix_bytes(query.as_ref())
    }

    /// [`longest_prefix`](Self::longest_prefix) for text that need not be UTF-8.
    #[doc = example!()]
    /// assert_eq!(ports.longest_prefix_bytes(b"http\xff"), Some(("http", &80)));
    /// ```
    #[must_use]
    pub fn longest_prefix_bytes(&self, query: &[u8]) -> Option<(K, &'static V)> {
        (self.0.methods().text.longest)(query).map(|rank| self.0.entry(rank))
    }

    /// The length of the word that `rest` starts with, or 0, and what [`get`](Self::get) gives for it.
    /// Unless the table has the option `word`, a word is ASCII letters, digits and `_`.
    #[doc = example!()]
    /// assert_eq!(ports.scan("ssh://"), (3, Some(&22)));
    /// ```
    #[must_use]
    pub fn scan(&self, rest: Q) -> (usize, Option<&'static V>) {
        self.scan_bytes(rest.as_ref())
    }

    /// [`scan`](Self::scan) for text that need not be UTF-8.
    #[doc = example!()]
    /// assert_eq!(ports.scan_bytes(b"sshd\xff"), (4, None));
    /// ```
    #[must_use]
    pub fn scan_bytes(&self, rest: &[u8]) -> (usize, Option<&'static V>) {
        let (length, rank) = (self.0.methods().text.scan)(rest);
        (length, rank.map(|rank| self.0.value(rank)))
    }
}

impl<K: fmt::Debug, V: fmt::Debug + ?Sized, Q> fmt::Debug for Map<K, V, Q> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

super::items::table_traits!(Map<K, V>, V, (K, &'static V));
