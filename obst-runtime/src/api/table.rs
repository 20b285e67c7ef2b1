//! The trait that a table implements, and the lookups that follow from it.

use core::ops::{Bound, Range};

use super::entry::{Entry, Spanning};
use super::keys::Keys;
use crate::Stats;
use crate::primitives::{length_by, never, prefix_by_shortening, ranks_within, start_of};

/// What a table's nodes learn: a number that is zero for a hit, the key's rank, and its value. After a
/// miss, the latter two may be any. It is inlined, so a caller pays only for the part that it reads.
pub type Found<V> = (u64, usize, Option<&'static V>);

pub type QueryOf<'q, T> = <<T as Table>::Keys as Keys>::Query<'q>;
pub type InputOf<'q, T> = <<T as Table>::Keys as Keys>::Input<'q>;
pub type AnswerOf<T> =
    <<T as Table>::Entry as Entry<<T as Table>::Key, <T as Table>::Value>>::Answer;

pub struct Facts {
    pub len: usize,
    /// Whether `get` selects its result, and does not branch.
    pub selects: bool,
    pub ignores_case: bool,
    pub has_operators: bool,
    pub stats: Stats,
}

/// A table has only the functions that its methods reach. None counts its query but `record`.
pub trait Table: Sized + 'static {
    type Keys: Keys;
    /// A query, or an inclusive range of them.
    type Key: Spanning<QueryOf<'static, Self>>;
    type Value: ?Sized + 'static;
    /// The key and a reference to its value, or a set's key.
    type Entry: Entry<Self::Key, Self::Value>;

    const FACTS: Facts;

    fn find(_: InputOf<'_, Self>) -> Found<Self::Value> {
        never()
    }

    /// The value of a hit.
    #[inline(always)]
    fn select((miss, _, value): Found<Self::Value>) -> Option<&'static Self::Value> {
        if miss == 0 { value } else { None }
    }

    /// A table whose nodes do not know the rank searches for it.
    #[inline(always)]
    fn rank(query: InputOf<'_, Self>) -> Option<usize> {
        let (miss, rank, _) = Self::find(query);
        (miss == 0).then_some(rank)
    }

    /// The rank of the query or of its gap, and whether it is a key.
    fn search(_: InputOf<'_, Self>) -> (usize, bool) {
        never()
    }

    /// The key of a rank, or the start of its range.
    fn first(_rank: usize) -> QueryOf<'static, Self> {
        never()
    }

    #[inline]
    fn last(rank: usize) -> QueryOf<'static, Self> {
        Self::first(rank)
    }

    fn value(_rank: usize) -> &'static Self::Value {
        never()
    }

    /// The rank of the key that has so many others before it in the source.
    #[inline]
    fn rank_as_written(index: usize) -> usize {
        index
    }

    #[inline(always)]
    fn record(_: InputOf<'_, Self>) {}

    /// False for NaN.
    #[inline(always)]
    fn is_ordered(_: InputOf<'_, Self>) -> bool {
        true
    }

    #[inline(always)]
    fn floor(query: InputOf<'_, Self>) -> Option<usize> {
        floor_of(Self::search(query))
    }

    #[inline(always)]
    fn ceiling(query: InputOf<'_, Self>) -> Option<usize> {
        Some(Self::search(query).0).filter(|&rank| rank < Self::FACTS.len)
    }

    fn ranks<'q>(bounds: (Bound<QueryOf<'q, Self>>, Bound<QueryOf<'q, Self>>)) -> Range<usize> {
        ranks_within(bounds, Self::FACTS.len, |query| {
            Self::search(Self::Keys::input(query))
        })
    }

    /// The length of the word that a text starts with, and the key that it is.
    fn scan(rest: &[u8]) -> (usize, Found<Self::Value>) {
        let word = default_word(rest);
        (
            word.len(),
            Self::Keys::of_bytes(word).map_or((1, 0, None), Self::find),
        )
    }

    /// `select` for what `scan` has found.
    #[inline(always)]
    fn select_scanned(found: Found<Self::Value>) -> Option<&'static Self::Value> {
        Self::select(found)
    }

    /// The longest key that a text starts with, and its rank.
    #[inline(always)]
    fn longest(query: &[u8]) -> Option<(usize, QueryOf<'static, Self>)> {
        Self::longest_rank(query).map(|rank| (rank, Self::first(rank)))
    }

    /// That rank, by a search that needs no data of its own.
    #[inline]
    fn longest_rank(query: &[u8]) -> Option<usize> {
        let search = |text: &[u8]| Self::Keys::of_bytes(text).map_or((0, false), Self::search);
        let key = |rank: usize| Self::Keys::bytes(Self::first(rank));
        match Self::FACTS.ignores_case {
            true => prefix_by_shortening::<true>(query, search, key),
            false => prefix_by_shortening::<false>(query, search, key),
        }
    }

    /// The length that such a key has in the text, given its own. Unicode's folding can change it.
    #[inline(always)]
    fn matched(_query: &[u8], _rank: usize, length: usize) -> Option<usize> {
        Some(length)
    }
}

/// The word that `rest` starts with, for a table without the option `word`.
#[inline]
pub fn default_word(rest: &[u8]) -> &[u8] {
    start_of(
        rest,
        length_by(rest, |byte| byte.is_ascii_alphanumeric() || byte == b'_'),
    )
}

#[inline(always)]
pub fn floor_of((rank, is_key): (usize, bool)) -> Option<usize> {
    (rank + usize::from(is_key)).checked_sub(1)
}

/// A query as the table's functions take it, once it is counted.
#[inline(always)]
pub fn recorded<'q, T: Table>(query: QueryOf<'q, T>) -> InputOf<'q, T> {
    let input = T::Keys::input(query);
    T::record(input);
    input
}

/// Counts a lookup of some bytes.
#[inline(always)]
pub fn record_bytes<T: Table>(bytes: &[u8]) {
    if let Some(input) = T::Keys::of_bytes(bytes) {
        T::record(input);
    }
}

/// Counts `query` as the longest key that it starts with, which `rank` finds.
#[inline(always)]
pub fn record_longest<T: Table>(query: &[u8], rank: impl FnOnce() -> Option<usize>) {
    if cfg!(feature = "record") {
        // A query that starts with no operator may be a word, which it has not found.
        let missed = if T::FACTS.has_operators { &[] } else { query };
        record_bytes::<T>(rank().map_or(missed, |rank| T::Keys::bytes(T::first(rank))));
    }
}

/// What a table's `get` gives.
#[inline(always)]
pub fn get<T: Table>(query: QueryOf<'_, T>) -> Option<AnswerOf<T>> {
    T::Entry::get::<T>(recorded::<T>(query))
}

/// What `Lookup` and `Index` give.
#[inline(always)]
pub fn value_of<T: Table>(query: QueryOf<'_, T>) -> Option<&'static T::Value> {
    T::select(T::find(recorded::<T>(query)))
}

#[inline(always)]
pub fn key_at<T: Table>(rank: usize) -> T::Key {
    T::Key::spanning(T::first(rank), || T::last(rank))
}

#[inline(always)]
pub fn entry_at<T: Table>(rank: usize) -> T::Entry {
    T::Entry::new(key_at::<T>(rank), T::value(rank))
}
