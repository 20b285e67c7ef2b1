//! What `baa928d` generated, with the checks of its smaller API.

#[rustfmt::skip]
#[allow(nonstandard_style, unused, unused_comparisons, clippy::all)]
mod every_plan;
mod generated;

use std::ops::RangeInclusive;

use every_plan::*;
use generated::{MANY, RANGES, SPARSE, WORDS};

#[test]
fn hashed_strings_are_found() {
    let long = "A key that is too long for any packed node";
    let found = ["IF", "else", "while", "for", "Return", long].map(|word| WORDS.get(word).copied());
    assert_eq!(found, [0, 1, 2, 3, 4, 5].map(Some));
    for number in 0..70 * 70_u32 {
        let is_square = number.isqrt().pow(2) == number;
        assert_eq!(MANY.contains(&format!("key-{number}")), is_square);
    }
}

#[test]
fn scalars_are_found() {
    for key in (1..13_u64).map(|base| base.pow(9)) {
        assert!(SPARSE.contains(key) && !SPARSE.contains(key + 1));
        assert_eq!(SPARSE.floor(key + 1), Some(key));
    }
    assert_eq!(RANGES.floor('é'), Some('a'..='z'));
}

/// Compares a table's answers with a scan of `$keys`: its ranges, as `$query` would be sorted.
macro_rules! check {
    ($table:ident, $keys:ident, $query:expr, $sorted:expr) => {{
        let (query, sorted) = ($query, $sorted);
        let rank = |value: &u8| usize::from(*value);
        let found = (
            [$table.get(query), $table.get_const(query)].map(|value| value.map(rank)),
            $table.index_of(query),
            $table.floor(query).map(|(_, value)| rank(value)),
            $table.ceiling(query).map(|(_, value)| rank(value)),
            $table.range(query..).len(),
        );
        let hit = $keys.iter().position(|key| key.contains(&sorted));
        let floor = $keys.iter().rposition(|key| *key.start() <= sorted);
        let ceiling = $keys.iter().position(|key| *key.end() >= sorted);
        let above = ceiling.map_or(0, |rank| $keys.len() - rank);
        let expected = ([hit; 2], hit, floor, ceiling, above);
        assert_eq!(found, expected, "{} {query:?}", stringify!($table));
    }};
}

#[test]
fn every_plan_for_strings() {
    macro_rules! each {
        ($sorted:path: $($table:ident $count:literal),*) => {$(
            let keys: Vec<_> = $table.keys().map(|key| $sorted(key)..=$sorted(key)).collect();
            assert_eq!(keys.len(), $count);
            for key in $table.keys() {
                let cut = (0..=key.len()).map(|length| key[..length].to_owned());
                let changed = (0..key.len()).map(|at| format!("{}~{}", &key[..at], &key[at + 1..]));
                for query in cut.chain(changed).chain([key.to_uppercase(), key.repeat(2)]) {
                    let sorted = $sorted(&*query);
                    let prefix = keys.iter().rposition(|key| sorted.starts_with(key.start()));
                    assert_eq!($table.longest_prefix(&query).map(|(_, &rank)| rank.into()), prefix);
                    check!($table, keys, &*query, sorted);
                }
            }
        )*};
    }
    each!(String::from: PACKED_3_THEN_POOLED 15, HEAVY 5, PACKED_8_WORDS 5, PACKED_16_WORDS 5,
        PACKED_32 5, PACKED_DISPLACED 62, UNROLLED 5, MULTIWAY 5, NAMED_TEXTS 3);
    each!(str::to_ascii_lowercase: PACKED_3_FOLDED 5, HEAVY_FOLDED_THEN_SPILLING 6, FILTERED 5,
        PACKED_16_FOLDED 5, PACKED_32_WORDS_FOLDED 5, ARRAY 5);
    assert_eq!(UNROLLED.levels(), [1, 0, 2, 1, 2]);
}

#[test]
fn every_plan_for_integers() {
    fn point<T: Copy>(key: T) -> RangeInclusive<T> {
        key..=key
    }
    macro_rules! each {
        ($range:path: $($table:ident $count:literal),*) => {$(
            let keys: Vec<_> = $table.keys().map($range).collect();
            assert_eq!(keys.len(), $count);
            for end in keys.iter().flat_map(|key| [*key.start(), *key.end()]) {
                for step in [0, 1, 32, 128, 1 << 31] {
                    for query in [end.wrapping_add(step), end.wrapping_sub(step)] {
                        check!($table, keys, query, query);
                    }
                }
            }
        )*};
    }
    each!(point: DIRECT_THEN_HASHED 13, DIRECT 24, HASHED_DISPLACED 63, MULTIWAY_U128 4);
    each!(std::convert::identity: PAGES_32_THEN_SEARCH 13, BUCKETS_OF_RANGES 24, PAGES_128 4,
        UNROLLED_RANGES 3, MULTIWAY_RANGES 20);
}

#[test]
fn named_keys_and_the_other_front_ends() {
    let keys = ['a'..='d', 'é'..='é'];
    for query in '\0'..='ÿ' {
        check!(NAMED_CHARS, keys, query, query);
    }
    let tuples = [Suit::Clubs, Suit::Hearts].map(|suit| TUPLES.get((suit, b"\xff")));
    assert_eq!(tuples, [Some(&0), None]);
    assert_eq!([7, 8, u64::MAX].map(literal_match), [0, 2, 1]);
    assert_eq!([Suit::Clubs, Suit::Hearts].map(named_match), [0, 1]);
    assert_eq!("Hearts".parse(), Ok(Suit::Hearts));
    assert!("hearts".parse::<Suit>().is_err());
}
