//! Keys that a table of plain strings serves once the query is adapted.
//!
//! Each macro expands among that table's items, and puts its last argument, the API, in a block where
//! adapted functions hide those of the same names. `plain_*` reach the hidden ones.

/// `[u8; N]`, which is `__Array`, over byte strings.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_array_keys {
    ({ $($api:tt)* }) => {
        #[inline(always)]
        fn plain_find(query: &[u8]) -> Found<__Value> { find(query) }
        #[inline(always)]
        fn plain_search(query: &[u8]) -> Position { search(query) }
        const fn plain_search_const(query: &[u8]) -> Position { search_const(query) }
        #[inline(always)]
        fn plain_floor(query: &[u8]) -> Option<usize> { floor_rank(query) }
        #[inline(always)]
        fn plain_ceiling(query: &[u8]) -> Option<usize> { ceiling_rank(query) }

        const _: () = {
            type Query<'q> = __Array;
            type Key = __Array;
            const RECORDED_LENGTH: fn(Key) -> Option<usize> = |_| Some(::core::mem::size_of::<Key>());

            #[inline(always)]
            const fn input(query: Key) -> Key { query }
            #[inline(always)]
            fn find(query: Key) -> Found<__Value> { plain_find(&query) }
            #[inline(always)]
            fn search(query: Key) -> Position { plain_search(&query) }
            const fn search_const(query: Key) -> Position { plain_search_const(&query) }
            #[inline(always)]
            fn floor_rank(query: Key) -> Option<usize> { plain_floor(&query) }
            #[inline(always)]
            fn ceiling_rank(query: Key) -> Option<usize> { plain_ceiling(&query) }
            fn ranks(bounds: impl RangeBounds<Key>) -> Range<usize> { runtime::ranks_within(bounds, LEN, search) }
            #[inline]
            fn key(rank: usize) -> Key { *POOL.bytes(rank).first_chunk().expect("keys have one length") }
            fn ends(rank: usize) -> (Key, Key) { (key(rank), key(rank)) }
            fn is_ordered(_: Key) -> bool { true }

            $($api)*
        };
    };
}

/// `&str` under Unicode's case folding, over the folded keys with ASCII case ignored. That table is
/// right whenever it finds a key, and for any ASCII query.
///
/// `scan` stands for the option `word`. `ordered` comes with the most bytes that can match a key, and
/// with `written`, which gives a key as it is written.
#[cfg(feature = "unicode-case")]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_unicode_keys {
    ([$($scan:ident)?] [$(ordered $reach:literal)?] { $($api:tt)* }) => {
        #[inline(always)]
        fn plain_find(query: &[u8]) -> Found<__Value> { find(query) }
        #[inline(always)]
        fn plain_search(query: &[u8]) -> Position { search(query) }
        $(
            #[inline(always)]
            fn plain_scan(rest: &[u8]) -> (usize, Found<__Value>) { $scan(rest) }
        )?
        $(
            const REACH: usize = $reach;
            #[inline(always)]
            fn plain_floor(query: &str) -> Option<usize> { floor_rank(query) }
            #[inline(always)]
            fn plain_ceiling(query: &str) -> Option<usize> { ceiling_rank(query) }
            #[inline(always)]
            fn plain_longest(query: &[u8]) -> Option<usize> { longest(query).map(|found| found.0) }
        )?

        const _: () = {
            #[inline]
            fn search(query: &[u8]) -> Position {
                runtime::unicode_case::search(query, LEN, |rank| POOL.bytes(rank)).unwrap_or_else(|| plain_search(query))
            }

            #[inline(always)]
            fn checked(query: &[u8], found: Found<__Value>) -> Found<__Value> {
                if Found::is_ok(&found) | runtime::unicode_case::is_ascii(query) {
                    return found;
                }
                runtime::cold_path();
                let found = runtime::unicode_case::search(query, LEN, |rank| POOL.bytes(rank));
                Found::at(found.unwrap_or(Err(0)), &__VALUES[..])
            }

            #[inline(always)]
            fn find(query: &[u8]) -> Found<__Value> { checked(query, plain_find(query)) }

            $(
                #[inline(always)]
                fn $scan(rest: &[u8]) -> (usize, Found<__Value>) {
                    let (length, found) = plain_scan(rest);
                    (length, checked(&rest[..length], found))
                }
            )?
            $(
                #[inline]
                fn key(rank: usize) -> Key { written(rank) }
                fn ends(rank: usize) -> (Key, Key) { (key(rank), key(rank)) }

                #[inline]
                fn floor_rank(query: &str) -> Option<usize> {
                    if query.is_ascii() { return plain_floor(query); }
                    $crate::__v1::record!(input(query));
                    runtime::floor(search(input(query)))
                }

                #[inline]
                fn ceiling_rank(query: &str) -> Option<usize> {
                    if query.is_ascii() { return plain_ceiling(query); }
                    $crate::__v1::record!(input(query));
                    runtime::ceiling(search(input(query)), LEN)
                }

                fn ranks<'q>(bounds: impl RangeBounds<&'q str>) -> Range<usize> {
                    runtime::ranks_within(bounds, LEN, |query| search(input(query)))
                }

                #[inline(never)]
                fn prefix_by_characters(query: &[u8]) -> Option<usize> {
                    let query = &query[..::core::cmp::min(query.len(), $reach)];
                    runtime::unicode_case::longest(query, LEN, |rank| POOL.bytes(rank), None)
                }

                #[inline(never)]
                fn prefix_of_any_text(query: &[u8]) -> Option<usize> {
                    runtime::unicode_case::longest(query, LEN, |rank| POOL.bytes(rank), Some(plain_longest))
                }

                #[inline]
                fn longest(query: &[u8]) -> Option<(usize, Key)> {
                    let found = match <[u8]>::is_ascii(&query[..::core::cmp::min(query.len(), REACH)]) {
                        true => plain_longest(query),
                        false => prefix_of_any_text(query),
                    };
                    found.map(|rank| (rank, key(rank)))
                }
            )?

            $($api)*
        };
    };
}

/// The API is still there, so that its users add no errors of their own.
#[cfg(not(feature = "unicode-case"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_unicode_keys {
    ($scan:tt $ordered:tt { $($api:tt)* }) => {
        ::core::compile_error!("`ignore_case` needs the feature `unicode-case` of `obst-runtime`");
        fn prefix_by_characters(_: &[u8]) -> Option<usize> { None }
        $($api)*
    };
}
