//! `methods(...)`, and how a table's methods look to its users.

mod scratch;

use std::fmt::Write;
use std::fs;

use scratch::Scratch;

/// A call of each method on `table`, with the query `query`.
const ANY_KEYS: [&str; 13] = [
    "get(query)",
    "get_key_value(query)",
    "contains_key(query)",
    "index_of(query)",
    "position(query)",
    "floor(query)",
    "ceiling(query)",
    "range(query..).collect::<Vec<_>>()",
    "iter().collect::<Vec<_>>()",
    "iter_as_written().collect::<Vec<_>>()",
    "keys().collect::<Vec<_>>()",
    "stats()",
    "len()",
];
const MAPS: [&str; 3] = [
    "get_const(query)",
    "values().collect::<Vec<_>>()",
    "as_map().floor(query)",
];
const SETS: [&str; 3] = [
    "contains(query)",
    "contains_const(query)",
    "as_set().get(query)",
];
const STRINGS: [&str; 6] = [
    "get_bytes(query.as_bytes())",
    "contains_bytes(query.as_bytes())",
    "longest_prefix(query)",
    "longest_prefix_bytes(query.as_bytes())",
    "scan(query)",
    "scan_bytes(query.as_bytes())",
];

/// Options, the key type, keys, and queries.
const TABLES: [[&str; 4]; 7] = [
    [
        "word",
        "&str",
        r#""in" @ 9, "interface", "interfaces", "If", "a", "zz", "int""#,
        r#""", "in", "int x", "interfacesX", "if", "zzz""#,
    ],
    [
        "word = 'a'..='z' | 'A'..='Z' | '\\u{80}'.., ignore_case",
        "&str",
        r#""Straße", "a""#,
        r#""STRASSE", "straßen", "A", "é""#,
    ],
    [
        "layout = unrolled",
        "char",
        "'x', 'a'..='f' @ 9, '0'",
        "'0', '1', 'c', 'z'",
    ],
    [
        "layout = multiway",
        "f64",
        "0.5, ..-1.0, 2.0..",
        "-2.0, 0.0, 0.5, f64::NAN, -f64::NAN",
    ],
    [
        "layout = auto",
        "Suit",
        "Suit::Hearts, Suit::Clubs",
        "Suit::Clubs, Suit::Spades",
    ],
    [
        "layout = auto",
        "[u8; 2]",
        r#"b"cd", b"ab""#,
        r#"*b"ab", *b"bb""#,
    ],
    [
        "slack = 1",
        "(u8, &str)",
        r#"(2, "a"), (1, NAME)"#,
        r#"(1, "name"), (1, "z"), (2, "a")"#,
    ],
];

/// The table with every method is the oracle's to check.
#[test]
fn each_method_alone_answers_as_it_does_among_all() {
    let (mut main, mut calls) = (String::new(), 0);
    for (index, [options, key_type, keys, queries]) in TABLES.into_iter().enumerate() {
        let (declared, entries, own) = match index % 2 == 0 {
            true => {
                let separator = if keys.starts_with('(') { ")," } else { "," };
                let entry =
                    |(value, key)| format!("{key}{} => {value},", separator.trim_end_matches(','));
                let entries: String = format!("{keys},")
                    .split_terminator(separator)
                    .enumerate()
                    .map(entry)
                    .collect();
                (format!("Map<{key_type}, u32>"), entries, MAPS)
            }
            false => (format!("Set<{key_type}>"), keys.to_owned(), SETS),
        };
        let table = |name: &str, methods: &str| {
            format!(
                "obst::static_search_tree!(#[tree({options}, {methods})] static {name}: {declared} = {{ {entries} }};);"
            )
        };
        let strings = STRINGS.into_iter().filter(|_| key_type == "&str");
        let is_had = |call: &&str| !(options.contains("ignore_case") && call.contains("_const"));
        writeln!(main, "{{ {}", table("ALL", "")).unwrap();
        for call in ANY_KEYS
            .into_iter()
            .chain(own)
            .chain(strings)
            .filter(is_had)
        {
            let one = table(
                "ONE",
                &format!("methods({})", call.split('(').next().unwrap()),
            );
            let check = format!(
                "assert_eq!(format!(\"{{:?}}\", (&ONE).{call}), format!(\"{{:?}}\", (&ALL).{call}), {call:?})"
            );
            writeln!(
                main,
                "{{ {one} for query in [{queries}] {{ {check}; }} calls += 1; }}"
            )
            .unwrap();
            calls += 1;
        }
        main += "}\n";
    }
    let main = format!(
        "#![allow(unused)] #[derive(Clone, Copy, Debug)] enum Suit {{ Clubs, Spades, Hearts }} const NAME: &str = \"name\";
        fn main() {{ let mut calls = 0; {main} print!(\"{{calls}}\"); }}"
    );
    let scratch = Scratch::new(
        "methods",
        2024,
        "obst = { OBST, features = ['record', 'unicode-case'] }",
    );
    assert_eq!(
        scratch.write("src/main.rs", &main).cargo("run"),
        calls.to_string()
    );
}

#[test]
fn the_names_of_other_methods_and_traits_stay_free() {
    obst::static_search_tree! {
        #[tree(methods(get, contains_key))]
        static TABLE: Map<&str, u8> = { "a" => 1 };
    }
    impl TABLE {
        fn floor(&self) -> u8 {
            2
        }
    }
    impl IntoIterator for TABLE {
        type Item = ();
        type IntoIter = std::iter::Empty<()>;

        fn into_iter(self) -> Self::IntoIter {
            std::iter::empty()
        }
    }
    let lookup: &dyn obst::Lookup<&str, Value = u8> = &TABLE;
    assert_eq!(
        (lookup.get("a"), TABLE.get_bytes(b"a"), TABLE["a"]),
        (Some(&1), Some(&1), 1)
    );
    assert_eq!(
        (
            TABLE.floor(),
            TABLE.into_iter().count(),
            TABLE.len(),
            TABLE.contains_bytes(b"b")
        ),
        (2, 0, 1, false)
    );

    #[derive(obst::Keywords, Debug, PartialEq)]
    #[tree(word, methods(from_key))]
    enum Parsed {
        A,
    }
    #[derive(obst::Keywords, Debug, PartialEq)]
    #[tree(word, methods(scan))]
    enum Scanned {
        A,
    }
    impl Parsed {
        fn key(&self) -> u8 {
            3
        }
    }
    impl Scanned {
        fn from_key() -> u8 {
            4
        }
    }
    assert_eq!(
        (Parsed::from_key_bytes(b"A"), "A".parse().ok()),
        (Some(Parsed::A), Some(Parsed::A))
    );
    assert_eq!(
        (
            Scanned::scan_bytes(b"A."),
            Parsed::A.key(),
            Scanned::from_key()
        ),
        ((1, Some(Scanned::A)), 3, 4)
    );
}

/// Signatures repeat the user's types inside the generator's own block.
#[test]
#[allow(
    non_camel_case_types,
    non_upper_case_globals,
    clippy::upper_case_acronyms
)]
fn a_signature_keeps_the_meaning_of_the_users_types() {
    use std::borrow::Cow;
    struct Hidden<'a>(&'a str);
    struct Found(i8);
    struct Static<T>(T);
    struct Shared(i8);
    struct u8(i8);
    type Result<T> = std::result::Result<T, ()>;
    #[derive(Clone, Copy)]
    enum Position {
        First,
    }
    const LEN: usize = 3;
    const rank: usize = 1;
    macro_rules! found {
        () => {
            Found
        };
    }
    obst::static_search_tree! {
        static COWS: Map<&str, Cow<str>> = { "a" => Cow::Borrowed("b") };
        static HIDDEN: Map<&str, Hidden> = { "a" => Hidden("b") };
        static NAMES: Map<Position, (Found, Result<i8>)> = { Position::First => (Found(1), Ok(2)) };
        static OWN: Map<i8, (Static<Shared>, [i8; LEN])> = { 0 => (Static(Shared(1)), [2; LEN]) };
        static BYTES: Map<&str, u8> = { "a" => u8(1) };
        static Range: Map<i8, (found!(), [i8; rank])> = { 0..5 => (Found(1), [2]) };
    }
    fn outlive(
        cows: COWS,
        hidden: HIDDEN,
    ) -> (&'static Cow<'static, str>, &'static Hidden<'static>) {
        (cows.get("a").unwrap(), hidden.floor("b").unwrap().1)
    }
    let (cow, hidden) = outlive(COWS, HIDDEN);
    assert_eq!((&**cow, hidden.0), ("b", "b"));
    let (names, own, range) = (&NAMES[Position::First], &OWN[0], &Range[4]);
    assert_eq!(
        (names.0.0, names.1, own.0.0.0, own.1),
        (1, Ok(2), 1, [2; 3])
    );
    assert_eq!((BYTES["a"].0, range.0.0, range.1), (1, 1, [2]));
}

#[test]
fn rustdoc_shows_the_users_types() {
    let library = r#"use std::borrow::Cow;
    #[derive(Clone, Copy)] pub enum Suit { Clubs }
    obst::static_search_tree! {
        pub static NUMBERS: Map<&str, u16> = { "a" => 1 };
        pub static SUITS: Map<(Suit, &str), Suit> = {};
        pub static TEXTS: Map<[u8; 4], (&str, Cow<str>)> = {};
    }"#;
    Scratch::new("documented", 2024, "obst = { OBST }")
        .write("src/lib.rs", library)
        .cargo("doc --no-deps");
    for (table, signature) in [
        (
            "NUMBERS",
            "fn get(&self, query: &str) -> Option<&'static u16>",
        ),
        (
            "SUITS",
            "fn get(&self, query: (Suit, &str)) -> Option<&'static Suit>",
        ),
        (
            "TEXTS",
            "fn get(&self, query: [u8; 4]) -> Option<&'static (&'static str, Cow<'_, str>)>",
        ),
    ] {
        let page = fs::read_to_string(scratch::temporary(&format!(
            "target/doc/documented/struct.{table}.html"
        )))
        .unwrap();
        let text: String = page
            .split('<')
            .filter_map(|tagged| Some(tagged.split_once('>')?.1))
            .collect();
        let text = text
            .replace("&amp;", "&")
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&#x27;", "'");
        // A long signature has a line for each parameter.
        let text = text
            .replace("(\n    ", "(")
            .replace(",\n    ", ", ")
            .replace(",\n)", ")");
        assert!(text.contains(signature), "{text}");
        assert!(
            !text.contains("Returning") && !text.contains("__") && !text.contains("Static<"),
            "{text}"
        );
    }
}

#[test]
fn a_lifetime_may_hide_anywhere_in_the_value_type() {
    use std::borrow::Cow;
    use std::fmt::Display;

    struct Lasting<T: 'static>(T);

    obst::static_search_tree! {
        static SLICE: Map<u8, &[Cow<str>]> = { 1 => &[Cow::Borrowed("a")] };
        static SPELLED: Map<u8, Option<&'static Cow<'_, str>>> = { 1 => Some(&Cow::Borrowed("b")) };
        static OBJECT: Map<u8, &(dyn Display + Sync + '_)> = { 1 => &'c' };
        static BOUNDED: Map<u8, Lasting<Cow<str>>> = { 1 => Lasting(Cow::Borrowed("d")) };
    }
    assert_eq!(SLICE[1], ["a"]);
    assert_eq!(SPELLED[1].unwrap(), "b");
    assert_eq!(OBJECT[1].to_string(), "c");
    assert_eq!(BOUNDED.as_map().get(1).unwrap().0, "d");
}
