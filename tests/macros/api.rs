//! Declarations, methods and traits.

use std::ops::Bound;

use obst::{Lookup, OrderedLookup};

/// Neither `Copy`, `Clone` nor `Debug`.
struct Bare(u8);

every_layout! {
    #[test]
    fn no_entries() {
        table!(static TEXT: Map<&str, u8> = { miss @ 3 };);
        table!(static NUMBERS: Set<i64> = {};);
        assert_eq!((TEXT.get(""), TEXT.floor("z"), TEXT.longest_prefix("a")), (None, None, None));
        assert!(TEXT.is_empty() && !NUMBERS.contains(0) && !NUMBERS.contains_const(0));
        assert_eq!((NUMBERS.ceiling(0), NUMBERS.range(..).len()), (None, 0));
        assert_eq!((TEXT.stats().height, NUMBERS.stats().expected_comparisons), (0, 0.0));
    }

    #[test]
    fn one_entry() {
        table!(static ONE: Set<&str> = { "m" };);
        assert_eq!(["a", "m", "z"].map(|query| ONE.floor(query)), [None, Some("m"), Some("m")]);
        assert_eq!(["a", "m", "z"].map(|query| ONE.contains(query)), [false, true, false]);
    }

    #[test]
    fn results_outlive_a_borrowed_query() {
        table!(static WORDS: Map<&str, &str> = { "a" => "x", "ab" | "c" => "y" };);
        let (found, prefix, range): (&'static &str, (&'static str, _), _) = {
            let query = String::from("abc");
            let prefix = WORDS.longest_prefix(&query).unwrap();
            (WORDS.get(&query[..1]).unwrap(), prefix, WORDS.range(query.as_str()..))
        };
        assert_eq!((found, prefix), (&"x", ("ab", &"y")));
        assert!(range.eq([("c", &"y")]));
    }

    table!(static INNER: Map<u8, Bare> = { 1 => Bare(7) };);
    table!(static OTHER: Map<u8, Bare> = { 1 => Bare(8) };);

    #[test]
    fn a_table_as_a_value() {
        table!(static OUTER: Map<&str, &INNER> = { "inner" => &INNER };);
        table! {
            static ANY: Map<char, &(dyn Lookup<u8, Value = Bare> + Sync)> = { 'i' => &INNER, 'o' => &OTHER };
        }
        table! {
            const NESTED: Map<u8, fn(u8) -> bool> = {
                0 => |query| {
                    table!(static LOCAL: Set<u8> = { 4 };);
                    LOCAL.contains(query)
                },
            };
        }
        assert_eq!((OUTER["inner"][1].0, ANY['o'].get(1).unwrap().0), (7, 8));
        assert!(NESTED[0](4) && !NESTED[0](5));
    }

    #[test]
    fn values_are_any_constant_expression() {
        table! {
            const VALUES: Map<u8, Result<usize, *const u8>> = {
                0 => Ok::<usize, *const u8>(1),
                1 => if true { Ok(2) } else { Ok(3) },
                2 => match 0 { 0 => Ok(3), _ => Ok(4) },
                3 => Err(std::ptr::null()),
            };
        }
        assert!(VALUES.values().eq(&[Ok(1), Ok(2), Ok(3), Err(std::ptr::null())]));
    }

    #[test]
    fn each_value_is_evaluated_once() {
        use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
        table! {
            static HITS: Map<&str, &AtomicU32> = {
                "get" => { static COUNT: AtomicU32 = AtomicU32::new(0); &COUNT },
                "put" => { static COUNT: AtomicU32 = AtomicU32::new(0); &COUNT },
            };
        }
        table!(static OWN: Map<u32, AtomicU32> = { 7 => AtomicU32::new(0), 70_000_000 => AtomicU32::new(0) };);
        table!(const UNSHARED: Map<&str, *const u8> = { "a" => std::ptr::null(), "b" => std::ptr::dangling() };);
        HITS["put"].fetch_add(1, Relaxed);
        OWN[7].fetch_add(1, Relaxed);
        assert!(HITS.values().map(|count| count.load(Relaxed)).eq([0, 1]));
        assert!(OWN.values().map(|count| count.load(Relaxed)).eq([1, 0]));
        assert!(UNSHARED["a"].is_null() && !UNSHARED["b"].is_null());
    }

    #[test]
    fn value_types_leave_out_lifetimes_as_a_static_does() {
        use std::borrow::Cow;
        struct Name<'a>(&'a str);
        table!(static TEXTS: Map<&str, Cow<str>> = { "a" => Cow::Borrowed("x") };);
        table!(static MIXED: Map<u8, (Name, &[&str])> = { 1 => (Name("n"), &["m"]) };);
        table!(static TRIMS: Map<u8, fn(&str) -> &str> = { 1 => str::trim };);
        let (text, name): (&'static Cow<'static, str>, &'static str) = (TEXTS.get("a").unwrap(), MIXED[1].0.0);
        assert_eq!((&**text, name, MIXED[1].1[0]), ("x", "n", "m"));
        assert_eq!(TRIMS[1](&String::from(" t ")), "t");
    }

    #[test]
    fn const_contexts() {
        table!(#[tree(ignore_ascii_case)] static SIZES: Map<&str, usize> = { "Two" => 2, "a long one" => 9 };);
        table!(const DIGITS: Set<char> = { '0'..='9' };);
        const SIZE: usize = *SIZES.get_const("A LONG ONE").unwrap();
        const { assert!(DIGITS.contains_const('5') && !DIGITS.contains_const('a')) };
        const { assert!(SIZES.get_const("one").is_none() && !SIZES.is_empty()) };
        const { assert!(SIZES.stats().height <= SIZES.stats().height_limit) };
        assert_eq!([0; SIZE + SIZES.len()].len(), 11);
    }

    table!(static PORTS: Map<u16, &str> = { 443 => "https", 22 => "ssh", 80 => "http" };);

    #[test]
    fn traits() {
        fn ask<T: OrderedLookup<u16, Key = u16>>(table: &T) -> [Option<usize>; 3] {
            assert!(table.contains_key(22) && table.get(23).is_none());
            let key = |entry: Option<(u16, _)>| entry.map(|(key, _)| key.into());
            [key(table.floor(79)), key(table.ceiling(81)), table.index_of(80)]
        }
        fn made<T: Copy + Default + Send + Sync>() -> T {
            T::default()
        }
        assert_eq!(ask(&made::<PORTS>()), [Some(22), Some(443), Some(1)]);
        assert_eq!((size_of::<PORTS>(), PORTS[80]), (0, "http"));
    }

    #[test]
    #[should_panic = "no key of the table matches the query"]
    fn index_panics_on_a_miss() {
        assert_eq!(PORTS[81], "");
    }

    #[test]
    fn debug() {
        table!(static WORD: Set<char> = { 'a'..='z', '_' };);
        assert_eq!(format!("{PORTS:?}"), r#"{22: "ssh", 80: "http", 443: "https"}"#);
        assert_eq!(format!("{WORD:?}"), "{'_'..='_', 'a'..='z'}");
    }

    #[test]
    fn iteration() {
        let entries = [(22, &"ssh"), (80, &"http"), (443, &"https")];
        assert!(PORTS.into_iter().eq(entries) && (&PORTS).into_iter().eq(entries));
        assert!(PORTS.keys().rev().eq([443, 80, 22]));
        let mut values = PORTS.values();
        assert_eq!((values.next_back(), values.len()), (Some(&"https"), 2));
        assert_eq!((values.nth(1), values.next()), (Some(&"http"), None));
    }

    #[test]
    fn ranges_take_every_kind_of_bound() {
        let after_ssh = (Bound::Excluded(22), Bound::Unbounded);
        let lengths = [
            PORTS.range(..).len(), PORTS.range(22..80).len(), PORTS.range(22..=80).len(),
            PORTS.range(..22).len(), PORTS.range(81..).len(), PORTS.range(after_ssh).len(),
        ];
        assert_eq!(lengths, [3, 1, 2, 0, 1, 2]);
    }

    #[test]
    fn no_character_lies_between_the_surrogates_neighbours() {
        table!(static ALL: Set<char> = { 'a'.. };);
        let between = (Bound::Excluded('\u{d7ff}'), Bound::Excluded('\u{e000}'));
        assert_eq!(ALL.range(between).len(), 0);
        assert_eq!(ALL.range('\u{d7ff}'..'\u{e000}').len(), 1);
    }

    #[test]
    fn sets_give_keys() {
        table!(#[tree(ignore_ascii_case)] static SET: Set<&str> = { "Ab", "abc", "X" };);
        let found = [SET.get("AB"), SET.get_bytes(b"x"), SET.longest_prefix("ABD"), SET.ceiling("b")];
        assert_eq!(found, [Some("Ab"), Some("X"), Some("Ab"), Some("X")]);
        assert!(SET.contains_bytes(b"ABC") && !SET.contains_bytes(b"ab\xff"));
        assert!(SET.iter().eq(SET.keys()) && Lookup::get(&SET, "x") == Some(&()));
    }

    #[test]
    fn disabled_entries_are_absent() {
        table! {
            static SOME: Map<&str, u8> = {
                #[cfg(any())] "a" => does_not::compile(),
                #[cfg(test)] "b" => 1,
                #[cfg(not(test))] "b" => 2,
                /// A comment, and two conditions.
                #[cfg(test)] #[cfg(any())] "c" => 3,
                #[cfg(any())] miss "d" @ 9,
                "d" => 4,
            };
        }
        assert!(SOME.iter().eq([("b", &1), ("d", &4)]));
        assert_eq!((SOME.len(), SOME.get("a"), SOME.index_of("d")), (2, None, Some(1)));
        assert_eq!((SOME.floor("c"), SOME.ceiling("a")), (Some(("b", &1)), Some(("b", &1))));
        assert_eq!((SOME.longest_prefix("c"), SOME.range("a".."d").len()), (None, 1));
    }

    #[test]
    fn one_key_under_exclusive_conditions() {
        table!(static PATHS: Map<&str, char> = { #[cfg(unix)] "sep" => '/', #[cfg(windows)] "sep" => '\\' };);
        assert_eq!(PATHS["sep"], std::path::MAIN_SEPARATOR);
    }

    #[test]
    fn all_entries_disabled() {
        table!(static NONE: Map<u8, u8> = { #[cfg(any())] 1..5 => 1, #[cfg(any())] UNKNOWN => 2 };);
        let floor: Option<(std::ops::RangeInclusive<u8>, _)> = NONE.floor(9);
        assert_eq!((NONE.len(), NONE.get(1), floor), (0, None, None));
    }

    #[test]
    fn whole_tables_under_exclusive_conditions() {
        table! {
            #[cfg(test)] static EITHER: Set<u8> = { #[cfg(test)] 1 };
            #[cfg(not(test))] static EITHER: Set<u8> = { #[cfg(test)] 2 };
        }
        assert!(EITHER.keys().eq([1]));
    }
}

#[test]
fn forwarded_fragments_keep_their_value_beside_a_cfg() {
    macro_rules! with {
        ($sum:expr) => {
            with!(@ $sum, ($sum * 2), concat!("a"), &u8);
        };
        (@ $sum:expr, $double:expr, $text:expr, $type:ty) => {
            obst::static_search_tree! {
                static NESTED: Map<i32, (Option<i32>, i32, usize, &str)> = {
                    { $sum * 2 } => (Some(10 - $sum), $double, [0; $sum * 2].len(), concat!($text, "b")),
                    #[cfg(test)]
                    ($sum * 3) => (None, { let byte: $type = &1; *byte as i32 * -$sum }, 0, ""),
                };
            }
            assert!(NESTED.iter().eq([(6, &(Some(7), 6, 6, "ab")), (9, &(None, -3, 0, ""))]));
            let is_double = |n| obst::search_match!(#[tree(key = i32)] match n {
                { $sum * 2 } => true,
                #[cfg(any())]
                100 => true,
                _ => false,
            });
            assert_eq!([5, 6].map(is_double), [false, true]);
        };
    }
    with!(1 + 2);
}
