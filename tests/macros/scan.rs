//! `word` and `scan`. The oracle has the byte patterns, and maps in every layout.

obst::static_search_tree! {
    #[tree(word)]
    static KEYWORDS: Map<&str, u8> = { "fn" => 0, "let" => 1, "a_key_of_more_than_16_bytes" => 2 };

    #[tree(word = 'a'..='z' | 'A'..='Z' | '-' | '\u{80}'.., ignore_ascii_case)]
    static PROPERTIES: Set<&str> = { "Font-Size", "größe" };

    #[tree(word = b'0'..=b'9' | 0xfe..)]
    const CODES: Map<&[u8], &str> = { b"1\xff" => "one", NAMED => "two" };

    #[tree(word)]
    static NONE: Set<&str> = {};
}

const NAMED: &[u8] = b"22";

/// The text alone, and with enough after it for a whole vector.
fn alone_and_followed(text: &str) -> [String; 2] {
    [text.to_owned(), format!("{text} and so on, and so on")]
}

#[test]
fn a_map_gives_the_whole_length_and_the_value() {
    let cases = [
        ("", 0, None),
        ("+fn", 0, None),
        ("fn", 2, Some(&0)),
        ("let x", 3, Some(&1)),
        ("letter = 1", 6, None),
        ("let9", 4, None),
        ("leté", 3, Some(&1)),
        ("LET", 3, None),
        ("a_key_of_more_than_16_bytes;", 27, Some(&2)),
        ("a_key_of_more_than_16_bytes_", 28, None),
    ];
    for (text, length, value) in cases {
        for rest in alone_and_followed(text) {
            assert_eq!(KEYWORDS.scan(&rest), (length, value), "{rest}");
            assert_eq!(NONE.scan(&rest), (length, None), "{rest}");
        }
    }
    assert_eq!(KEYWORDS.scan_bytes(b"fn\xff"), (2, Some(&0)));
    assert_eq!(CODES.scan(b"1\xff\xfd"), (2, Some(&"one")));
    assert_eq!(CODES.scan(b"22a"), (2, Some(&"two")));
}

#[test]
fn a_set_gives_its_own_spelling() {
    let cases = [
        ("FONT-size:", 9, Some("Font-Size")),
        ("GRößE", 7, Some("größe")),
        ("GRÖßE", 7, None),
    ];
    for (text, length, key) in cases {
        for rest in alone_and_followed(text) {
            assert_eq!(PROPERTIES.scan(&rest), (length, key), "{rest}");
        }
    }
}

#[test]
fn the_derive_gives_the_variant() {
    #[derive(Debug, PartialEq, obst::Keywords)]
    #[tree(word, ignore_ascii_case)]
    enum Clause {
        Select,
        #[key(skip)]
        Other(u8),
        #[key("from" | "out_of")]
        From,
    }
    for (text, found) in [
        ("SELECT*", (6, Some(Clause::Select))),
        ("Out_Of", (6, Some(Clause::From))),
        ("other", (5, None)),
    ] {
        for rest in alone_and_followed(text) {
            assert_eq!(Clause::scan(&rest), found, "{rest}");
        }
    }
    assert_ne!(Clause::scan_bytes(b"other\xff").1, Some(Clause::Other(0)));
}

#[test]
fn without_the_option_the_names_are_free() {
    #[derive(obst::Keywords)]
    enum Own {
        Only,
    }
    impl Own {
        fn scan(&self) -> &str {
            self.key()
        }
    }
    assert_eq!(Own::Only.scan(), "Only");
}

#[test]
fn forwarded_patterns_are_read() {
    macro_rules! table {
        ($letters:pat, $more:literal) => {
            obst::static_search_tree! {
                #[tree(word = $letters | $more)]
                static FORWARDED: Set<&str> = { "a$c" };
            }
        };
    }
    table!('a'..'c' | 'c', '$');
    assert_eq!(FORWARDED.scan("a$cd"), (3, Some("a$c")));
}
