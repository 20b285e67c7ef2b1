//! The ways to write a key.

#[derive(Clone, Copy, Debug, PartialEq)]
enum Level {
    Low = -1,
    Middle = 5,
    High = 70_000,
}

mod errno {
    pub type Code = i32;
    pub const EINTR: Code = 4;
    pub const EAGAIN: Code = 11;
}

/// Checks that a set of these keys has exactly `$sorted`, and none of `$misses`.
macro_rules! check {
    ($(#[$option:meta])* $type:ty { $($keys:tt)* } is $sorted:expr, not $misses:expr) => {{
        table!($(#[$option])* static SET: Set<$type> = { $($keys)* };);
        check_set!($type, is $sorted, not $misses);
    }};
}

macro_rules! check_set {
    ($type:ty, is $sorted:expr, not $misses:expr) => {{
        let (sorted, misses): (&[$type], &[$type]) = (&$sorted, &$misses);
        assert_eq!(SET.iter().collect::<Vec<_>>(), sorted);
        for (rank, &key) in sorted.iter().enumerate() {
            assert_eq!((SET.index_of(key), SET.floor(key)), (Some(rank), Some(key)));
            assert!(SET.contains_const(key), "{key:?}");
        }
        for &miss in misses {
            assert!(!SET.contains(miss) && !SET.contains_const(miss), "{miss:?}");
        }
    }};
}

/// Passes keys and weights through two macros, as fragments of one kind.
macro_rules! forward {
    ($d:tt $kind:ident: $($pairs:tt)*) => {{
        macro_rules! outer {
            ($d($d key:$kind, $d weight:$kind);*) => { inner!($d($d key, $d weight);*) };
        }
        macro_rules! inner {
            ($d($d key:$kind, $d weight:$kind);*) => {{
                table!(static SET: Set<i8> = { $d($d key @ $d weight),* };);
                let matched = |query: i8| search!(match query { $d($d key @ $d weight => true,)* _ => false });
                assert!((i8::MIN..=i8::MAX).filter(|&query| matched(query)).eq(SET));
                (SET.iter().collect::<Vec<_>>(), SET.stats())
            }};
        }
        outer!($($pairs)*)
    }};
}

every_layout! {
    #[test]
    fn forwarded_fragments() {
        table!(static DIRECT: Set<i8> = { 7 @ 0.5, -1 @ 2, -128 @ 90 };);
        let expected = (vec![-128, -1, 7], DIRECT.stats());
        assert_eq!(forward!($ literal: 7, 0.5; -1, 2; -128, 90), expected);
        assert_eq!(forward!($ expr: 7, 0.5; -1, 2; -128, 90), expected);
        assert_eq!(forward!($ tt: 7, 0.5; (-1), 2; (-128), 90), expected);
    }

    #[test]
    fn forwarded_strings_ranges_and_values() {
        macro_rules! outer {
            ($($text:literal $range:expr, $value:expr);*) => { inner!($($text $range, $value);*) };
        }
        macro_rules! inner {
            ($($text:tt $range:expr, $value:expr);*) => {
                table!(static TEXTS: Map<&str, u8> = { $($text => $value * 2),* };);
                table!(static RANGES: Map<i8, u8> = { $($range => $value),* };);
            };
        }
        outer!("b" 1..5, 1 + 1; "a" -3..=-1, 3);
        assert!(TEXTS.iter().eq([("a", &6), ("b", &4)]));
        assert!(RANGES.keys().eq([-3..=-1, 1..=4]));
    }

    #[test]
    fn forwarded_expressions_keep_their_precedence() {
        macro_rules! with {
            ($sum:expr, $either:expr, $minus:literal, $type:ty, $block:block) => {
                table! {
                    static KEYS: Map<i8, i8> = {
                        -$sum => $minus.pow(2),
                        $sum * 2..$sum * 3 => $sum as $type * 2,
                        100 => if $either $block else { 0 },
                    };
                }
                table!(static TUPLES: Map<(i8, bool), i8> = { #[cfg(test)] ($sum * 2, true) => $sum * 3 };);
                table!(static ARRAYS: Map<i8, &[$type; $sum * 2]> = { 0 => &[0; 6] };);
                let matched = search! {
                    match $sum * 2 {
                        { $sum * 2 } if $either && $sum == 0 => 0,
                        { $sum * 2 } if matches!(-1, $minus..=0) => $sum * 3,
                        _ => 1,
                    }
                };
                assert!(KEYS.iter().eq([(-3..=-3, &4), (6..=8, &6), (100..=100, &5)]));
                assert_eq!((TUPLES[(6, true)], matched, ARRAYS[0].len()), (9, 9, 6));
            };
        }
        with!(1 + 2, cfg!(test) || cfg!(miri), -2_i8, i8, { 5 });
    }

    #[test]
    fn integers_take_the_declared_type() {
        check!(u64 { 3_000_000_000, 0x10, 0b1, 0o7, 9u64 } is [1, 7, 9, 16, 3_000_000_000], not [0, 3_000_000_000 + (1 << 32)]);
        check!(i8 { 127, -128, -0 } is [-128, 0, 127], not [-127, -1, 126]);
        check!(u128 { u128::MAX, 0 } is [0, u128::MAX], not [u128::MAX - 1, u64::MAX.into(), 1 << 64]);
        check!(i128 { i128::MAX, -170141183460469231731687303715884105728 } is [i128::MIN, i128::MAX], not [0, -1]);
        check!(u8 { u8::MAX, b'a', b'\0' } is [0, 97, 255], not [b'A', 254]);
        check!(usize { usize::MAX, 70_000, 0 } is [0, 70_000, usize::MAX], not [1, usize::MAX - 1]);
        check!(isize { isize::MAX, -1, isize::MIN } is [isize::MIN, -1, isize::MAX], not [0]);
    }

    #[test]
    fn other_scalars_and_tuples() {
        check!(bool { true } is [true], not [false]);
        check!(bool { true, false } is [false, true], not []);
        check!(char { char::MAX, 'é', '\0' } is ['\0', 'é', char::MAX], not ['e', '\u{1e9}']);
        check!((u8, &str) { (2, "a"), (1, "b"), (1, "") } is [(1, ""), (1, "b"), (2, "a")], not [(2, "b")]);
        check!((&str, char) { ("ab", 'a'), ("a", 'z') } is [("a", 'z'), ("ab", 'a')], not [("a", 'b')]);
        check!((&[u8],) { (b"b",), (b"a",) } is [(b"a",), (b"b",)], not [(b"",)]);
    }

    #[test]
    fn awkward_strings() {
        check!(&str { "a\0", "a", "", r#"""#, "é" } is ["", "\"", "a", "a\0", "é"], not ["\0", "a\0\0"]);
        check!(&[u8] { b"\xff\xfe", [1, 2], b"" } is [b"", &[1, 2], b"\xff\xfe"], not [b"\xff", b"\xfe\xff"]);
        check!(&str { "content-security-policy-report-only", "content-security-policy" }
            is ["content-security-policy", "content-security-policy-report-only"],
            not ["content-security-policy-", "content-"]);
        check!(&str { "0123456789abcdefgh-2-0123456789abcdefgh", "0123456789abcdefgh-1-0123456789abcdefgh" }
            is ["0123456789abcdefgh-1-0123456789abcdefgh", "0123456789abcdefgh-2-0123456789abcdefgh"],
            not ["0123456789abcdefgh-3-0123456789abcdefgh"]);
    }

    #[test]
    fn queries_far_longer_than_any_key() {
        table!(static SHORT: Set<&str> = { "a", "aaaa" };);
        // Each length is a key's, once cut to 5, 8 or 16 bits.
        for length in [33, 36, 257, 260, 65_537, 65_540] {
            let query = "a".repeat(length);
            assert_eq!((SHORT.get(&query), SHORT.longest_prefix(&query)), (None, Some("aaaa")));
        }
    }

    #[test]
    fn folding_touches_only_letters() {
        check!(#[tree(ignore_ascii_case)] &str { "Z", "a", "_", "[", "@", "é" }
            is ["@", "[", "_", "a", "Z", "é"], not ["{", "`", "\x7f", "É"]);
        table!(#[tree(ignore_ascii_case)] static SET: Set<&str> = { "a[", "a{" };);
        assert_eq!([SET.get("A["), SET.get("A{")], [Some("a["), Some("a{")]);
    }

    #[test]
    fn built_in_macros_stand_in_any_order() {
        check!(&str { stringify!(while), concat!("a", 1, 'b', true), stringify!(+=), core::concat!() }
            is ["", "+=", "a1btrue", "while"], not ["a"]);
    }

    #[test]
    fn stringified_keys_are_spaced_as_the_compiler_spaces_them() {
        table!(static SET: Set<&str> = { stringify!(x.y[0]), concat!(stringify!(a::b), "!"), stringify!(font-size) };);
        assert!(SET.iter().eq(["a::b!", "font-size", "x.y[0]"]));
        table!(static SPACED: Map<&str, &str> = { stringify!(a + b) => stringify!(a+b), stringify!(f (x ,{y})) => "" };);
        assert!(SPACED.iter().eq([("a + b", &"a+b"), (stringify!(f (x ,{y})), &"")]));
        assert_eq!(search!(match "a-b" { stringify!(a-b) => stringify!(c-d), _ => "" }), "c-d");
    }

    #[test]
    fn a_bitwise_or_in_braces() {
        check!((char, u8) { ('p', { 2 | 4 }) } is [('p', 6)], not [('p', 2)]);
    }

    #[test]
    fn keys_that_only_the_compiler_can_evaluate() {
        const FIRST: &str = "first";
        const PAIR: (u8, Level) = (2, Level::Low);
        check!(i32 { -1, errno::EINTR, miss 5 @ 9, errno::EAGAIN, { 1 << 4 | 1 } } is [-1, 4, 11, 17], not [5, 16]);
        check!(errno::Code { 7, -2 } is [-2, 7], not [0]);
        check!(Level { Level::Low, Level::High } is [Level::Low, Level::High], not [Level::Middle]);
        check!(&str { "a", FIRST, "z" } is ["a", "first", "z"], not ["FIRST"]);
        check!((u8, Level) { (1, Level::High), PAIR } is [(1, Level::High), PAIR], not [(1, Level::Low)]);
        check!((u64, bool) { std::convert::identity((1 << 40, true)) } is [(1 << 40, true)], not [(0, true)]);
    }

    #[test]
    fn range_keys() {
        const TEN: i8 = 10;
        const AFTER_SURROGATES: char = '\u{e000}';
        table!(static OPEN: Map<i8, u8> = { 100.. => 3, ..-100 => 0, 0..10 => 1, 10 => 2 };);
        table!(static LISTED: Set<i8> = { ..=0, 5..TEN, TEN.. };);
        table!(static CHARS: Set<char> = { 'a'..'\u{e000}' };);
        table!(static LISTED_CHARS: Set<char> = { 'a'..AFTER_SURROGATES };);
        table!(static SIZES: Set<usize> = { 4096.., ..16 };);
        assert!(OPEN.keys().eq([-128..=-101, 0..=9, 10..=10, 100..=127]));
        assert_eq!([-101, -100, 9, 10, 127].map(|query| OPEN.get(query)), [Some(&0), None, Some(&1), Some(&2), Some(&3)]);
        assert!(OPEN.range(9..100).map(|(_, value)| value).eq(&[1, 2]));
        assert!(LISTED.iter().eq([-128..=0, 5..=9, 10..=127]));
        assert!(CHARS.iter().chain(LISTED_CHARS).eq(['a'..='\u{d7ff}', 'a'..='\u{d7ff}']));
        assert_eq!((SIZES.get(usize::MAX), SIZES.floor(16)), (Some(4096..=usize::MAX), Some(0..=15)));
    }
}

#[test]
fn the_values_of_named_keys_are_coerced_and_a_computed_float_is_not_linted() {
    #![deny(unused_braces)]
    const ONE: u8 = 1;
    obst::static_search_tree! {
        const BYTES: Map<u8, &[u8]> = { ONE => b"a", 0 => b"bc" };
        static HALVES: Set<f64> = { { 1.0 / 2.0 } };
    }
    assert_eq!(
        (BYTES[1], BYTES[0], HALVES.contains(0.5)),
        (&b"a"[..], &b"bc"[..], true)
    );
}
