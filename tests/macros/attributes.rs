//! Attributes on tables and enums. A lint that fires here, or an expectation that is not met, is an
//! error.
#![deny(warnings)]

#[deprecated]
const OLD: u8 = 1;

every_layout! {
    #[test]
    fn options_under_conditions() {
        table! {
            #[cfg_attr(test, tree(ignore_ascii_case))]
            #[cfg_attr(not(test), tree(no_such_option))]
            #[cfg_attr(test, allow(unused), cfg_attr(test, tree(max_height = 7)))]
            static FOLDED: Map<&str, u8> = { "a" => 1, #[cfg(not(test))] "b" => 2 };
        }
        table!(#[cfg_attr(not(test), tree(ignore_ascii_case))] static EXACT: Set<&str> = { "a" };);
        assert_eq!((FOLDED["A"], FOLDED.len(), FOLDED.stats().height_limit, EXACT.get("A")), (1, 1, 7, None));
    }

    #[test]
    fn conditions_under_conditions() {
        table!(#[cfg_attr(test, cfg(not(test)))] static EITHER: Map<u8, Undefined> = { 1 => undefined() };);
        table!(#[cfg_attr(not(test), cfg(any()))] static EITHER: Set<u8> = { 2 };);
        assert!(EITHER.keys().eq([2]));
    }

    #[test]
    fn lint_levels_cover_the_values() {
        table!(#[allow(deprecated)] static ALLOWED: Map<&str, u8> = { "a" => OLD };);
        table!(#[cfg_attr(test, allow(deprecated))] static WRAPPED: Map<&str, u8> = { "a" => OLD };);
        table!(#[expect(deprecated, reason = "a value")] static EXPECTED: Map<&str, u8> = { "a" => OLD };);
        table!(#[cfg_attr(test, expect(deprecated))] const BOTH: Map<&str, u8> = { #[cfg(test)] "a" => OLD };);
        table!(#[expect(non_upper_case_globals)] static lower: Set<u8> = { 1 };);
        table!(#[expect(dead_code)] static UNUSED: Set<u8> = { 1 };);
        assert_eq!([ALLOWED["a"], WRAPPED["a"], EXPECTED["a"], BOTH["a"]], [1; 4]);
        assert!(lower.contains(1));
    }

    #[test]
    fn deprecation_is_for_the_users() {
        table!(#[deprecated] static TABLE: Set<u8> = { 1 };);
        keywords!(#[deprecated] enum Whole { A });
        keywords!(enum Part { #[deprecated] A, B });
        #[expect(deprecated)]
        let found = TABLE.contains(1);
        #[expect(deprecated)]
        let whole = Whole::from_key("A");
        assert!(found && whole.is_some() && Part::from_key("A").is_some());
    }

    #[test]
    fn keys_of_variants_under_conditions() {
        keywords! {
            #[cfg_attr(test, tree(ignore_ascii_case))]
            enum Word { #[cfg_attr(test, key("x"))] A, #[cfg_attr(not(test), key(skip))] B, #[cfg_attr(test, cfg(any()))] C }
        }
        assert_eq!(["X", "A", "b", "C"].map(|key| Word::from_key(key).is_some()), [true, false, true, false]);
    }
}

#[test]
fn a_disabled_table_is_at_no_fault() {
    obst::static_search_tree! {
        #[cfg(any())]
        #[tree(weights = "not-shipped.tsv")]
        static TABLE: Set<u8> = { 1, 1, 256 };
        static TABLE: Set<u8> = { 3 };
    }
    assert!(TABLE.contains(3));
}
