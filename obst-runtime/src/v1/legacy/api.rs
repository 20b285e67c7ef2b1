//! The methods and traits of a table.
//!
//! These macros expand beside a table's generated items, under the prelude, and rely on them:
//!
//! - the types `__Table`, `__Value`, `Query<'q>`, `Key` and `Input<'q>`, which is `Query` with a
//!   lone `&str` as bytes;
//! - `LEN`, `STATS` and `__VALUES`;
//! - `input`, `key`, `find`, `search`, `search_const`, `value_of` and `ranks`;
//! - `floor_rank` and `ceiling_rank`, if the words stand in brackets. Otherwise `search` gives them;
//! - for strings `longest`, if the words stand in brackets, and otherwise `prefix`;
//! - for `any`: `ends`, `is_ordered`, `rank_as_written`, `SELECTS` and `TEXT_METHODS`;
//! - for `word`, `scan`, and for the binary layouts `LEVELS`.
//!
//! `get` and `contains` are always inlined: behind a call, the caller must branch on their answer.
//! Trees and rare paths stay in functions of their own. A debug build calls them all, since it would
//! give each inlined copy a kilobyte of the caller's stack.

/// The API of a map. The words name its extras: `str`, `bytes`, `prefix_bytes`, `word`, `levels`,
/// `constant` and `any`.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_map {
    (@str) => {
        /// The value of the key that matches `query`, which need not be UTF-8.
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        pub fn get_bytes(&self, query: &[u8]) -> Option<&'static __Value> {
            $crate::__v1::record!(query);
            value_of(find(query))
        }

        $crate::__obst_v1_table!(@str (Key, &'static __Value));
    };
    (@constant) => {
        /// `get` for `const` contexts.
        #[must_use]
        pub const fn get_const(&self, query: Query<'_>) -> Option<&'static __Value> {
            match search_const(input(query)) {
                Ok(rank) => Some(&__VALUES[rank]),
                Err(_) => None,
            }
        }
    };
    (@any) => {
        /// This table, in the type of all maps with such keys and values.
        #[must_use]
        pub const fn as_map(&self) -> $crate::Map<Query<'static>, __Value> {
            $crate::Map(Self::__HANDLE)
        }

        $crate::__obst_v1_table!(@any);
    };
    (@word) => {
        $crate::__obst_v1_table!(@word &'static __Value, |found| {
            $crate::__v1::ValueOf::<__Value>::preloaded::<true>(found)
        });
    };
    (@$extra:ident) => {
        $crate::__obst_v1_table!(@$extra (Key, &'static __Value));
    };
    ($($extra:ident)*) => {
        $crate::__obst_v1_table!(@ranks_by_search);
        $($crate::__obst_v1_table!(@longest_by_prefix $extra);)*
        $crate::__obst_v1_map!([constant $($extra)*]);
    };
    ([$($extra:ident)*]) => {
        $crate::__obst_v1_table!(map: (Key, &'static __Value), |rank, found| (found, &__VALUES[rank]));
        $($crate::__obst_v1_table!(@impls $extra);)*

        impl __Table {
            /// The value of the key that matches `query`.
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[must_use]
            pub fn get(&self, query: Query<'_>) -> Option<&'static __Value> {
                $crate::__v1::record!(input(query));
                value_of(find(input(query)))
            }

            /// The values, in the order of their keys.
            pub const fn values(&self) -> $crate::Values<Self> {
                $crate::Values::over(0..LEN)
            }

            $($crate::__obst_v1_map!(@$extra);)*
        }
    };
}

/// The API of a set. The words name its extras: `str`, `bytes`, `prefix_bytes`, `word`, `levels`,
/// `constant` and `any`.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_set {
    (@str) => {
        /// The key that matches `query`, which need not be UTF-8.
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        pub fn get_bytes(&self, query: &[u8]) -> Option<Key> {
            $crate::__v1::record!(query);
            Found::ok(&find(query)).map(key)
        }

        $crate::__obst_v1_table!(@str Key);
    };
    (@constant) => {
        /// `contains` for `const` contexts.
        #[must_use]
        pub const fn contains_const(&self, query: Query<'_>) -> bool {
            Result::is_ok(&search_const(input(query)))
        }
    };
    (@any) => {
        /// This table, in the type of all sets with such keys.
        #[must_use]
        pub const fn as_set(&self) -> $crate::Set<Query<'static>> {
            $crate::Set(Self::__HANDLE)
        }

        $crate::__obst_v1_table!(@any);
    };
    (@word) => {
        $crate::__obst_v1_table!(@word Key, |found| Found::ok(&found).map(key));
    };
    (@$extra:ident) => {
        $crate::__obst_v1_table!(@$extra Key);
    };
    ($($extra:ident)*) => {
        $crate::__obst_v1_table!(@ranks_by_search);
        $($crate::__obst_v1_table!(@longest_by_prefix $extra);)*
        $crate::__obst_v1_set!([constant $($extra)*]);
    };
    ([$($extra:ident)*]) => {
        $crate::__obst_v1_table!(set: Key, |_rank, found| found);
        $($crate::__obst_v1_table!(@impls $extra);)*

        impl __Table {
            /// Whether a key matches `query`.
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[must_use]
            pub fn contains(&self, query: Query<'_>) -> bool {
                self.contains_key(query)
            }

            /// The key that matches `query`, as the table spells it.
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[must_use]
            pub fn get(&self, query: Query<'_>) -> Option<Key> {
                self.get_key_value(query)
            }

            $($crate::__obst_v1_set!(@$extra);)*
        }
    };
}

/// What maps and sets share. `$item` is what their iterators yield.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_table {
    (@str $item:ty) => {
        /// Whether a key matches `query`, which need not be UTF-8.
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        pub fn contains_bytes(&self, query: &[u8]) -> bool {
            $crate::__v1::record!(query);
            Found::is_ok(&find(query))
        }

        $crate::__obst_v1_table!(@bytes $item);
    };
    (@bytes $item:ty) => {
        /// The entry of the longest key that `query` starts with.
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        pub fn longest_prefix(&self, query: Query<'_>) -> Option<$item> {
            $crate::__obst_v1_table!(@longest input(query))
        }
    };
    (@prefix_bytes $item:ty) => {
        /// The entry of the longest key that `query` starts with. It need not be UTF-8.
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        pub fn longest_prefix_bytes(&self, query: &[u8]) -> Option<$item> {
            $crate::__obst_v1_table!(@longest query)
        }
    };
    (@longest $query:expr) => {{
        let found = longest($query);
        $crate::__v1::record!(found.map_or($query, |found| input(found.1)));
        found.map(|found| item(found.0, found.1))
    }};
    (@longest_by_prefix levels) => {};
    (@longest_by_prefix $text:ident) => {
        #[inline(always)]
        fn longest(query: &[u8]) -> Option<(usize, Key)> {
            prefix(query).map(|rank| (rank, key(rank)))
        }
    };
    (@word $answer:ty, |$found:ident| $answer_of:expr) => {
        /// The length of the word that `rest` starts with, which is 0 if there is none, and what
        /// `get` gives for that word.
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        pub fn scan(&self, rest: Query<'_>) -> (usize, Option<$answer>) {
            self.scan_bytes(input(rest))
        }

        /// `scan` for text that need not be UTF-8.
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        pub fn scan_bytes(&self, rest: &[u8]) -> (usize, Option<$answer>) {
            let (length, $found) = scan(rest);
            $crate::__v1::record!(&rest[..length]);
            (length, $answer_of)
        }
    };
    (@any) => {
        /// The rank of the key that matches `query`.
        ///
        /// # Errors
        ///
        /// How many keys are below a query that matches none, as `binary_search` gives it.
        #[inline]
        pub fn position(&self, query: Query<'_>) -> Result<usize, usize> {
            $crate::__v1::record!(input(query));
            search(input(query))
        }

        /// The entries, in the order of the source.
        pub const fn iter_as_written(&self) -> $crate::AsWritten<Self> {
            $crate::AsWritten::over(0..LEN)
        }

        const __HANDLE: $crate::__v1::Handle<Query<'static>, __Value, Query<'static>> = {
            // A handle passes queries of any lifetime, and these compile only if they can take such.
            fn __get<'q>(query: Query<'q>) -> $crate::__v1::Candidate<__Value> {
                $crate::__v1::record!(input(query));
                Found::candidate(find(input(query)), SELECTS)
            }
            fn __index_of<'q>(query: Query<'q>) -> Option<usize> {
                __Table::index_of(&__Table {}, query)
            }
            fn __position<'q>(query: Query<'q>) -> Position {
                __Table::position(&__Table {}, query)
            }
            fn __is_ordered<'q>(query: Query<'q>) -> bool {
                is_ordered(query)
            }
            fn __ranks<'q>(left: Bound<Query<'q>>, right: Bound<Query<'q>>) -> Range<usize> {
                ranks((left, right))
            }
            $crate::__obst_v1_borrowed_for_any_lifetime!(Query);

            const METHODS: &$crate::__v1::Methods<Query<'static>, __Value> = &$crate::__v1::Methods {
                len: LEN,
                stats: STATS,
                get: __get,
                index_of: __index_of,
                position: __position,
                is_ordered: __is_ordered,
                ranks: __ranks,
                ends,
                value: <__Table as $crate::__v1::Entries>::value,
                rank_as_written,
                text: TEXT_METHODS,
            };
            // SAFETY: each function takes `Query<'q>` for any `'q`, which is all that `Query<'static>`
            // can be shortened to.
            unsafe { $crate::__v1::Handle::new(METHODS) }
        };
    };
    (@impls any) => {
        impl $crate::__v1::Written for __Table {
            #[inline]
            fn item_as_written(rank: usize) -> <Self as $crate::__v1::Entries>::Item {
                <Self as $crate::__v1::Entries>::item(rank_as_written(rank))
            }
        }
    };
    (@impls $other:ident) => {};
    (@ranks_by_search) => {
        #[inline]
        fn floor_rank(query: Query<'_>) -> Option<usize> {
            $crate::__v1::record!(input(query));
            $crate::__v1::floor(search(input(query)))
        }

        #[inline]
        fn ceiling_rank(query: Query<'_>) -> Option<usize> {
            $crate::__v1::record!(input(query));
            $crate::__v1::ceiling(search(input(query)), LEN)
        }
    };
    (@levels $item:ty) => {
        /// The level of each key in the tree, in key order. The root is on level 0.
        #[must_use]
        pub const fn levels(&self) -> &'static [u8] {
            LEVELS
        }
    };
    ($kind:ident: $item:ty, |$rank:ident, $key:ident| $item_at:expr) => {
        #[inline(always)]
        fn item($rank: usize, $key: Key) -> $item {
            $item_at
        }

        impl __Table {
            /// Whether a key matches `query`.
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[must_use]
            pub fn contains_key(&self, query: Query<'_>) -> bool {
                $crate::__v1::record!(input(query));
                Found::is_ok(&find(input(query)))
            }

            /// The rank of the key that matches `query`: how many keys are smaller.
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[must_use]
            pub fn index_of(&self, query: Query<'_>) -> Option<usize> {
                $crate::__v1::record!(input(query));
                Found::ok(&find(input(query)))
            }

            /// The entry that matches `query`, with its key as the table spells it.
            #[inline]
            #[must_use]
            pub fn get_key_value(&self, query: Query<'_>) -> Option<$item> {
                self.index_of(query).map(<Self as $crate::__v1::Entries>::item)
            }

            /// The entry that matches `query`, or else the nearest one below it.
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[must_use]
            pub fn floor(&self, query: Query<'_>) -> Option<$item> {
                floor_rank(query).map(<Self as $crate::__v1::Entries>::item)
            }

            /// The entry that matches `query`, or else the nearest one above it.
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[must_use]
            pub fn ceiling(&self, query: Query<'_>) -> Option<$item> {
                ceiling_rank(query).map(<Self as $crate::__v1::Entries>::item)
            }

            /// The entries that a query within `bounds` can match, in ascending order.
            pub fn range<'q>(&self, bounds: impl RangeBounds<Query<'q>>) -> $crate::Iter<Self> {
                $crate::Iter::over(ranks(bounds))
            }

            /// The entries, in ascending order.
            pub const fn iter(&self) -> $crate::Iter<Self> {
                $crate::Iter::over(0..LEN)
            }

            /// The keys, in ascending order.
            pub const fn keys(&self) -> $crate::Keys<Self> {
                $crate::Keys::over(0..LEN)
            }

            /// What a lookup costs, at worst and on average.
            #[must_use]
            pub const fn stats(&self) -> $crate::Stats {
                STATS
            }
        }

        impl $crate::__v1::Entries for __Table {
            type Key = Key;
            type Value = __Value;
            type Item = $item;

            #[inline]
            fn key(rank: usize) -> Key {
                key(rank)
            }

            #[inline]
            fn value(rank: usize) -> &'static __Value {
                &__VALUES[rank]
            }

            #[inline]
            fn item(rank: usize) -> $item {
                item(rank, key(rank))
            }
        }

        $crate::__v1::basics!(__Table, LEN);
        $crate::__v1::implement!(Index, $kind, __Table, Query<'_>, __Value);
        $crate::__v1::implement!(Lookup, $kind, __Table, Query<'_>, __Value);
        $crate::__v1::implement!(OrderedLookup, $kind, __Table, Query<'_>, Key);
        $crate::__v1::implement!(IntoIterator, __Table);
        $crate::__v1::implement!(Debug, $kind, __Table);
    };
}
