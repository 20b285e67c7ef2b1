//! Values of type `str` and `[u8]`.

use obst::{Lookup, OrderedLookup};

every_layout! {
    table! {
        #[tree(word, operators)]
        static TYPES: Map<&str, str> = { "html" | "htm" => "text/html", "+" => "", "é" => "téxt" };
    }

    #[test]
    fn every_method_gives_a_string() {
        const HTML: Option<&str> = TYPES.get_const("htm");
        assert_eq!((HTML, TYPES.get_const("x")), (Some("text/html"), None));
        assert_eq!((TYPES.get("é"), TYPES.get_bytes(b"+"), &TYPES["htm"]), (Some("téxt"), Some(""), "text/html"));
        assert_eq!(TYPES.scan("html "), (4, Some("text/html")));
        assert_eq!(TYPES.longest_prefix("++"), Some(("+", "")));
        assert!(TYPES.prefixes("éa").eq([("é", "téxt")]));
        assert!(TYPES.range("h".."i").eq([("htm", "text/html"), ("html", "text/html")]));
        assert_eq!(format!("{TYPES:?}"), format!("{:?}", TYPES.as_map()));
        assert!(format!("{TYPES:?}").starts_with(r#"{"+": "", "htm": "text/html""#));
    }

    #[test]
    fn equal_values_are_stored_once() {
        assert!(std::ptr::eq(&TYPES["htm"], &TYPES["html"]));
    }

    #[test]
    fn the_traits_and_the_one_type_take_them() {
        static MAP: obst::Map<&str, str> = TYPES.as_map();
        let tables: [&dyn Lookup<&str, Value = str>; 2] = [&TYPES, &MAP];
        assert_eq!(tables.map(|table| table.get("é")), [Some("téxt"); 2]);
        assert_eq!(OrderedLookup::floor(&MAP, "i"), Some(("html", "text/html")));
        assert_eq!((&MAP["é"], MAP.into_iter().len()), ("téxt", 4));
        assert_eq!(obst::Map::<u8, [u8]>::default().get(1), None);
    }

    #[test]
    fn bytes_take_each_literal_form() {
        table! { const BYTES: Map<u8, [u8]> = { 1 => b"\xff\0", 2 => [255, 0], 3 => &[], 4 => *b"a" }; }
        assert!(BYTES.values().eq([&[255, 0][..], &[255, 0], &[], b"a"]));
        assert_eq!(BYTES.get_const(4), Some(&b"a"[..]));
    }

    #[test]
    fn a_map_may_be_empty_or_have_disabled_entries() {
        table! { static NONE: Map<char, str> = { #[cfg(any())] 'a' => "absent" }; }
        assert_eq!((NONE.get('a'), NONE.get_const('a'), NONE.iter().len()), (None, None, 0));
    }
}
