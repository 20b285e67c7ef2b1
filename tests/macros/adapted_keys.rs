//! `[u8; N]` and `ignore_case`, against a `BTreeMap` on seeded queries.

use std::collections::BTreeMap;

use unicase::UniCase;

/// Compares a table, and then the same through `obst::Map`, with a model from each key to its entry.
macro_rules! check_ordered {
    ($table:ident, $wrap:expr, $queries:expr) => {
        let model = BTreeMap::from_iter($table.iter_as_written().map(|entry| ($wrap(entry.0), entry)));
        assert!($table.iter().eq(model.values().copied()));
        for pair in $queries.windows(2) {
            check_ordered!(@of $table, model, $wrap, pair);
            check_ordered!(@of $table.as_map(), model, $wrap, pair);
        }
    };
    (@of $table:expr, $model:ident, $wrap:expr, $pair:ident) => {
        let (query, key) = ($pair[0], $wrap($pair[0]));
        let (entry, below) = ($model.get(&key).copied(), $model.range(..key).count());
        assert_eq!($table.get(query), entry.map(|entry| entry.1), "{query:?}");
        assert_eq!($table.get_key_value(query), entry);
        assert_eq!($table.position(query), entry.map(|_| below).ok_or(below));
        assert_eq!($table.floor(query), $model.range(..=key).next_back().map(|found| *found.1));
        assert_eq!($table.ceiling(query), $model.range(key..).next().map(|found| *found.1));
        let within = $model.range(key..).take_while(|found| *found.0 < $wrap($pair[1]));
        assert!($table.range(query..$pair[1]).eq(within.map(|found| *found.1)));
    };
}

fn texts(keys: impl Iterator<Item = &'static str>) -> Vec<String> {
    let letters = Vec::from_iter("sSßẞſkK\u{212a}σςΣİi\u{307}ﬀﬃΐfFéÉ-".chars());
    let (mut random, keys) = (fastrand::Rng::with_seed(1), Vec::from_iter(keys));
    let mut texts = Vec::new();
    for _ in 0..3000 {
        let mut text = match (keys[random.usize(..keys.len())], random.u8(..5)) {
            (key, 0) => key.to_uppercase(),
            (key, 1) => key.to_lowercase(),
            (key, 2) => key.replace('s', "ſ").replace('k', "\u{212a}"),
            (key, 3) => key.to_owned(),
            _ => String::new(),
        };
        text.extend((0..random.usize(..3)).map(|_| letters[random.usize(..letters.len())]));
        texts.push(text);
    }
    texts
}

every_layout! {
    #[test]
    fn arrays_are_queried_by_value() {
        const LENGTH: usize = 2;
        const END: [u8; 4] = *b"IEND";
        table!(static CHUNKS: Map<[u8; 4], u8> = { b"IHDR" @ 9 => 0, [0, 255, 0, 0] => 1, *b"IDAT" => 2, miss b"tEXt" @ 3 };);
        table!(static NAMED: Map<[u8; 2 * LENGTH], u8> = { [0; 4] => 0, END => 1, b"IHDR" => 2 };);
        table!(static LONG: Map<[u8; 20], u8> = { b"IHDRIHDRIHDRIHDRIHDR" => 0, b"IDATIDATIDATIDATIDAT" => 1 };);
        table!(#[tree(ignore_ascii_case)] const TAGS: Set<[u8; 2]> = { b"Ab", b"aa" };);
        assert!(CHUNKS.iter_as_written().eq([(*b"IHDR", &0), ([0, 255, 0, 0], &1), (*b"IDAT", &2)]));
        assert_eq!((TAGS.get(*b"aB"), const { NAMED.get_const(END) }), (Some(*b"Ab"), Some(&1)));

        let mut random = fastrand::Rng::with_seed(1);
        let near = |_| {
            let mut query = [*b"IHDR", *b"IDAT", END, [0; 4], [0, 255, 0, 0]][random.usize(..5)];
            query[random.usize(..4)] ^= [0, 0, 1, 32, 255][random.usize(..5)];
            query
        };
        let queries = Vec::from_iter((0..500).map(near));
        check_ordered!(CHUNKS, std::convert::identity, queries);
        check_ordered!(NAMED, std::convert::identity, queries);
        let queries = Vec::from_iter(queries.iter().map(|query| std::array::from_fn(|at| query[at % 4])));
        check_ordered!(LONG, std::convert::identity, queries);
    }

    #[test]
    fn case_is_folded_as_unicase_does() {
        table! {
            #[tree(ignore_case, word = 'a'..='z' | 'A'..='Z' | '\u{80}'..)]
            static WORDS: Map<&str, u8> = {
                "Straße" @ 9 => 0, "s" => 1, "ẞ" => 2, "kK" => 3, "ΟΔΟΣ" => 4, "İ" => 5, "i" => 6, "ﬀ" => 7,
                "été" => 8, "ÉtéÉtéÉtéÉtéÉtéÉté" => 9, "Zskskskskskskskskskskskskskskskskskskks" => 10, miss "SSS" @ 4,
            };
        }
        table!(#[tree(ignore_case)] static ASCII: Map<&str, u8> = { "Kiss" => 0, "" => 1, "ff-" => 2, "office" => 3, "oiffce" => 4 };);
        assert_eq!((ASCII.get("oﬃce"), ASCII.longest_prefix("Oﬃces")), (Some(&3), Some(("office", &3))));
        assert_eq!(ASCII.longest_prefix_bytes(b"\xe2\x84\xaaiss\xff"), Some(("Kiss", &0)));
        assert_eq!(WORDS.get_key_value("STRASSE"), Some(("Straße", &0)));
        assert_eq!((ASCII.get("\u{212a}iß"), ASCII.get_bytes(b"kis\xdf")), (Some(&0), None));

        let texts = texts(WORDS.keys().chain(ASCII.keys()));
        let queries = Vec::from_iter(texts.iter().map(String::as_str));
        check_ordered!(WORDS, UniCase::unicode, queries);
        check_ordered!(ASCII, UniCase::unicode, queries);
        for query in queries {
            let longest = (0..=query.len()).rev().find_map(|end| WORDS.get_key_value(query.get(..end)?));
            assert_eq!([WORDS.longest_prefix(query), WORDS.as_map().longest_prefix(query)], [longest; 2]);
            let longest = (0..=query.len()).rev().find_map(|end| ASCII.get_key_value(query.get(..end)?));
            assert_eq!([ASCII.longest_prefix(query), ASCII.as_map().longest_prefix(query)], [longest; 2]);
            let word = query.split('-').next().unwrap();
            assert_eq!([WORDS.scan(query), WORDS.as_map().scan(query)], [(word.len(), WORDS.get(word)); 2]);
        }
    }

    #[test]
    fn a_match_and_the_derive_fold_case_too() {
        keywords! {
            #[derive(Debug, PartialEq)]
            #[tree(ignore_case, word = 'a'..='z' | '\u{80}'..)]
            enum Word { Größe, Kiss }
        }
        assert_eq!(("GRÖSSE".parse(), Word::Größe.key()), (Ok(Word::Größe), "Größe"));
        assert_eq!(Word::scan("kiß me"), (4, Some(Word::Kiss)));
        let arm = |text: &str, is_first: bool| search!(#[tree(ignore_case)] match text {
            "Maß" if is_first => 0,
            "MASS" => 1,
            _ => 2,
        });
        assert_eq!([arm("maſs", true), arm("maß", false), arm("mas", true)], [0, 1, 2]);
    }
}
