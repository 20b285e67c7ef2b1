//! One enum or table for words and operators, and the derive's other methods. The oracle has random maps.

const ARROW: &str = "->";

/// Seeded texts of these pieces.
fn texts(pieces: &[&str]) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(22);
    let mut text =
        |count| String::from_iter((0..count).map(|_| pieces[random.usize(..pieces.len())]));
    (0..3000).map(|index| text(index % 12)).collect()
}

every_layout! {
    #[test]
    fn the_derive_agrees_with_a_scan_of_its_keys() {
        keywords! {
            #[derive(Clone, Copy, Debug, PartialEq)]
            #[tree(word, operators, rename_all = "lowercase")]
            enum Token {
                If,
                #[key(skip)] Name,
                #[key("end" | "e")] End,
                #[key("..")] Concat,
                #[key(".")] Dot,
                #[key("....")] Dots,
                #[key(".5" | "e+")] Number,
                #[key("/" | "//=")] Slash,
            }
        }
        use Token::*;
        let words = [("if", If), ("end", End), ("e", End)];
        let operators = [("....", Dots), ("//=", Slash), ("..", Concat), (".5", Number), ("e+", Number), (".", Dot), ("/", Slash)];
        for text in texts(&["if", "e", "nd", ".", ".", "5", "+", "/", "/=", " ", "é"]) {
            let starts = operators.iter().filter(|(key, _)| text.starts_with(key));
            let expected = Vec::from_iter(starts.map(|&(key, token)| (key.len(), token)));
            assert_eq!(Vec::from_iter(Token::prefixes(&text)), expected, "{text}");
            assert!(Token::prefixes_bytes(text.as_bytes()).eq(expected.iter().copied()));
            assert_eq!(Token::longest_prefix(&text), expected.first().copied(), "{text}");
            let shorter = |&(length, _): &(usize, Token)| length < 3;
            assert_eq!(Token::prefixes(&text).find(shorter), expected.into_iter().find(shorter));

            let named = |text: &str, keys: &[(&str, Token)]| keys.iter().find(|(key, _)| *key == text).map(|pair| pair.1);
            let length = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
            assert_eq!(Token::scan(&text), (length, named(&text[..length], &words)), "{text}");
            assert_eq!(Token::from_key(&text), named(&text, &words).or(named(&text, &operators)));
        }
        assert_eq!(Name.key(), "name");
    }

    #[test]
    fn an_enum_that_is_not_copy_with_a_named_operator() {
        keywords! {
            #[derive(Debug, PartialEq)]
            #[tree(word, operators, display, ignore_ascii_case)]
            enum Token<T> { #[key("-")] Minus, #[key(ARROW)] Arrow, #[key("Is")] Is, #[key("is not")] IsNot, #[key(skip)] Other(T) }
        }
        assert_eq!(Vec::from_iter(Token::<u8>::prefixes("->x")), [(2, Token::Arrow), (1, Token::Minus)]);
        assert_eq!(Vec::from_iter(Token::<u8>::prefixes("IS NOT x")), [(6, Token::IsNot)]);
        assert_eq!(Token::<u8>::longest_prefix("is x"), None);
        assert_eq!(Token::<u8>::scan("IS NOT"), (2, Some(Token::Is)));
        assert_eq!(format!("{:>4}|{:<3}|{:.3}", Token::<u8>::Arrow, Token::<u8>::Is, Token::Other(1)), "  ->|Is |Oth");
    }

    #[test]
    fn without_operators_every_key_is_a_prefix() {
        table! {
            #[tree(methods(prefixes))]
            static STARTS: Set<&[u8]> = { b"", b"a", b"ab\xff", b"b" };
        }
        assert_eq!(Vec::from_iter(STARTS.prefixes(b"ab\xff\xff")), [&b"ab\xff"[..], b"a", b""]);
        let mut none_but_empty = STARTS.prefixes_bytes(b"");
        assert_eq!([none_but_empty.next(), none_but_empty.next(), none_but_empty.next()], [Some(&b""[..]), None, None]);
    }
}

#[test]
fn named_methods_are_all_that_the_derive_gets() {
    #[derive(obst::Keywords, Debug, PartialEq)]
    #[tree(display, methods(keys, from_key_bytes, longest_prefix))]
    #[allow(non_camel_case_types)]
    enum Own {
        #[key("z" | "a")]
        Last,
        #[key(skip)]
        Skipped,
        key,
    }
    impl Own {
        fn prefixes() -> Self {
            Self::Skipped
        }
    }
    assert_eq!(Vec::from_iter(Own::keys()), ["z", "key"]);
    assert_eq!(Own::keys().rev().len(), 2);
    assert_eq!(
        (Own::from_key_bytes(b"a"), Own::from_key_bytes(b"\xff")),
        (Some(Own::Last), None)
    );
    assert_eq!(Own::longest_prefix("keys"), Some((3, Own::key)));
    assert_eq!(
        [Own::key, Own::prefixes()].map(|own| own.to_string()),
        ["key", "Skipped"]
    );
}

#[test]
fn nothing_comes_unasked() {
    #[derive(obst::Keywords)]
    #[tree(word)]
    enum Plain {
        Only,
    }
    impl Plain {
        fn longest_prefix() {}
        fn prefixes() {}
        fn keys() {}
        fn from_key_bytes() {}
    }
    impl std::fmt::Display for Plain {
        fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            formatter.write_str("own")
        }
    }
    let _ = [
        Plain::longest_prefix,
        Plain::prefixes,
        Plain::keys,
        Plain::from_key_bytes,
    ];
    assert_eq!(Plain::Only.to_string(), "own");
}

#[test]
fn lengths_are_those_of_the_text_under_unicode_folding() {
    #[derive(obst::Keywords, Clone, Copy, Debug, PartialEq)]
    #[tree(ignore_case, word, operators)]
    enum Token {
        S,
        #[key("+")]
        Plus,
        #[key("+s")]
        One,
        #[key("+ß")]
        Two,
        #[key("+ssk")]
        Three,
    }
    use Token::*;
    assert_eq!(
        Vec::from_iter(Token::prefixes("+SSK")),
        [(4, Three), (3, Two), (2, One), (1, Plus)]
    );
    assert_eq!(
        Vec::from_iter(Token::prefixes("+ẞ\u{212a}")),
        [(7, Three), (4, Two), (1, Plus)]
    );
    assert_eq!(
        Vec::from_iter(Token::prefixes("+ſé")),
        [(3, One), (1, Plus)]
    );
    assert_eq!(
        (
            Token::longest_prefix("ſ"),
            Token::longest_prefix("sé"),
            Token::scan("s+")
        ),
        (None, None, (1, Some(S)))
    );
}
