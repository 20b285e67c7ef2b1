//! `#[derive(Keywords)]`.

every_layout! {
    keywords! {
        #[derive(Debug, PartialEq)]
        #[tree(ignore_ascii_case, rename_all = "snake_case")]
        #[key(miss @ 500, miss "users" @ 20)]
        enum Sql {
            #[key("select" @ 900)] Select,
            #[key("temp" | "temporary" @ 2)] #[key("tmp")] Temp,
            #[key(@ 40)] GroupBy,
            #[cfg(any())] Absent,
            #[key(skip)] Name(String),
        }
    }

    #[test]
    fn aliases_renaming_and_skipping() {
        for alias in ["temp", "TEMPORARY", "Tmp"] {
            assert_eq!(Sql::from_key(alias), Some(Sql::Temp));
        }
        assert_eq!(Sql::from_key("Group_By"), Some(Sql::GroupBy));
        for miss in ["groupby", "absent", "name", "users", ""] {
            assert_eq!(Sql::from_key(miss), None);
        }
        const KEY: &str = Sql::Temp.key();
        assert_eq!([KEY, Sql::GroupBy.key(), Sql::Name(String::new()).key()], ["temp", "group_by", "name"]);
    }

    #[test]
    fn from_str() {
        assert_eq!("SELECT".parse(), Ok(Sql::Select));
        assert_eq!("x".parse::<Sql>().unwrap_err().to_string(), "not a keyword of `Sql`");
    }

    #[test]
    fn names_that_could_clash() {
        keywords! {
            #[derive(Debug, PartialEq)]
            #[allow(non_camel_case_types)]
            enum Odd { Err = 7, None = 3, r#type }
        }
        assert_eq!(["Err", "None", "type"].map(Odd::from_key), [Odd::Err, Odd::None, Odd::r#type].map(Some));
        assert_eq!(Odd::from_key("err"), None);
    }

    #[test]
    fn generic_and_empty_enums() {
        keywords!(enum Token<'a, T> where T: Copy { End, #[key(skip)] Text { text: &'a T } });
        keywords!(enum Never {});
        assert!(matches!(Token::<u8>::from_key("End"), Some(Token::End)));
        assert!(matches!(Token::Text { text: &1 }, token @ Token::Text { text: 1 } if token.key() == "Text"));
        assert!(Never::from_key("").is_none());
    }

    #[test]
    fn named_constants_as_keys() {
        const ALPHA: &str = "a";
        keywords!(#[derive(Debug, PartialEq)] enum Letter { #[key(ALPHA)] A, #[key("b")] B });
        assert_eq!((Letter::from_key("a"), Letter::A.key()), (Some(Letter::A), "a"));
    }
}

#[test]
fn forwarded_keys_keep_their_precedence_in_a_derive() {
    const NAMES: [&str; 7] = ["0", "1", "2", "3", "4", "5", "6"];
    macro_rules! with {
        ($sum:expr) => {
            #[derive(obst::Keywords, Debug, PartialEq)]
            enum Digit {
                #[key(NAMES[$sum * 2])]
                Six,
            }
        };
    }
    with!(1 + 2);
    assert_eq!(
        (Digit::from_key("6"), Digit::Six.key()),
        (Some(Digit::Six), "6")
    );
}

#[test]
fn from_str_can_be_left_to_its_user() {
    #[derive(obst::Keywords, Debug, PartialEq)]
    #[tree(from_str = false, rename_all = "mixed_case")]
    enum Color {
        DarkRed,
    }
    impl std::str::FromStr for Color {
        type Err = usize;

        fn from_str(name: &str) -> Result<Self, usize> {
            Self::from_key(name).ok_or(name.len())
        }
    }
    assert_eq!(
        ["darkRed", "red"].map(str::parse),
        [Ok(Color::DarkRed), Err(3)]
    );
}

#[test]
#[allow(non_camel_case_types)]
fn variants_may_have_the_names_of_methods() {
    #[derive(obst::Keywords, Debug, PartialEq)]
    #[tree(word)]
    enum Builtin {
        from_key,
        scan_bytes,
        Err,
    }
    assert_eq!("from_key".parse(), Ok(Builtin::from_key));
    assert_eq!(
        Builtin::scan("scan_bytes("),
        (10, Some(Builtin::scan_bytes))
    );
}
