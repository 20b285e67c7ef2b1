//! `search_match!`.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

#[derive(Clone, Copy)]
enum Suit {
    Clubs,
    Hearts,
    Spades,
}

/// Checks that `search!` and `match` take the same arms.
macro_rules! same_as_match {
    ($query:ident in $queries:expr, { $($arms:tt)* }) => {
        for $query in $queries {
            assert_eq!(search!(match $query { $($arms)* }), match $query { $($arms)* });
        }
    };
}

every_layout! {
    #[test]
    fn guards_are_tried_in_order() {
        for (first, second) in [(false, false), (false, true), (true, false), (true, true)] {
            same_as_match!(word in ["a", "b", "c", "d", ""], {
                "a" | "b" if first => 0,
                "b" | "c" if second => 1,
                other if other.is_empty() && first => 2,
                "b" => 3,
                _ if second => 4,
                "a" | "d" => 5,
                _ => 6,
            });
        }
    }

    #[test]
    fn bindings_and_choices() {
        same_as_match!(byte in 0..=u8::MAX, {
            digit @ b'0'..=b'9' if digit % 2 == 0 => digit,
            | b'0'..=b'9' => 1,
            sign @ (b'+' | b'-') => { sign + 1 }
            b' ' | b'\t' => if byte == b' ' { 2 } else { 3 }
            other => !other,
        });
        same_as_match!(pair in [(1, "a"), (1, "b"), (2, "a"), (-2, "b")], {
            (1, "a") | (-2, "b") => 0,
            whole @ (2, "a") => whole.0,
            _ => 9,
        });
    }

    #[test]
    fn weights_stand_beside_bindings() {
        let length = |word: &str| search! {
            #[tree(ignore_ascii_case)]
            match word {
                known @ ("If" @ 9 | "else" @ 0.5) => known.len(),
                miss "main" @ 3,
                other @ 30 => 100 + other.len(),
            }
        };
        assert_eq!(["IF", "else", "main"].map(length), [2, 4, 104]);
    }

    #[test]
    fn integers_take_the_type_of_the_query() {
        same_as_match!(n in [0, 1, 1 << 32, 1 << 63, u64::MAX], { 0 => 0, 4_294_967_296 => 1, _ => 2 });
        same_as_match!(n in [0, 1 << 63, u64::MAX], { 0xffff_ffff_ffff_ffff => 0, _ => 1 });
        same_as_match!(n in [0, 5, 1 << 64, u128::MAX], { 0 => 0, 5.. => 1, _ => 2 });
        same_as_match!(n in [(1 << 63) - 1, 1 << 63, u128::MAX], { 0x7fff_ffff_ffff_ffff => 0, _ => 1 });
        same_as_match!(n in [i128::MIN, -(1 << 63), -1, 1 << 64], { -0x8000_0000_0000_0000 => 0, -1 => 1, _ => 2 });
        same_as_match!(n in [i128::MIN, -6, -5, i128::MAX], { ..-5 => 0, _ => 1 });
        same_as_match!(n in [0, u128::MAX], { 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff => 0, _ => 1 });
        same_as_match!(n in [0, usize::MAX], { usize::MAX => 0, 0 => 1, _ => 2 });
        same_as_match!(n in [1, 2], { 1 => 0, _ => 1 });
    }

    #[test]
    fn keys_may_cover_the_type() {
        same_as_match!(n in i8::MIN..=i8::MAX, { ..0 => 0, 0 => 1, 1.. => 2 });
        same_as_match!(truth in [false, true], { true => 0, false => 1 });
        same_as_match!(c in ['\0', 'm', '\u{e000}', char::MAX], { ..'m' => 0, 'm'.. => 1 });
        same_as_match!(suit in [Suit::Clubs, Suit::Hearts, Suit::Spades], {
            Suit::Clubs | Suit::Hearts => 0,
            Suit::Spades => 1,
        });
    }

    #[test]
    fn named_constants() {
        const READ: u32 = 1;
        const WRITE: u32 = 2;
        const GET: &str = "GET";
        const PUT: &str = "PUT";
        same_as_match!(mode in 0..9, { READ | WRITE => 0, 5..7 => 1, _ => 2 });
        same_as_match!(method in ["GET", "HEAD", "PUT", ""], { GET => 0, "HEAD" => 1, PUT => 2, _ => 3 });
        let both = |mode: u32| search!(match mode { { READ | WRITE } => true, _ => false });
        assert_eq!([1, 2, 3].map(both), [false, false, true]);
        let named = |method| search!(#[tree(key = &str)] match method { GET => 0, PUT => 1, _ => 2 });
        assert_eq!(["PUT", "GET", "get"].map(named), [1, 0, 2]);
    }

    #[test]
    fn computed_keys_take_the_type_of_the_query() {
        const fn same<T>(key: T) -> T {
            key
        }
        const SHIFT: u8 = 40;
        const NAME: &str = "a";
        let unsigned = |n: u32| search!(match n { { !0 } => 0, { 1 << 31 } => 1, 7 => 2, _ => 3 });
        assert_eq!([u32::MAX, 1 << 31, 7, 8].map(unsigned), [0, 1, 2, 3]);
        let signed = |n: i32| search!(match n { { 1 << 31 } => 0, { !0 } => 1, _ => 2 });
        assert_eq!([i32::MIN, -1, 0].map(signed), [0, 1, 2]);
        let wide = |n: u64| search!(match n {
            { 1 << SHIFT } if n == 0 || n == 1 => 0,
            #[cfg(any())] { 1 << SHIFT } => 1,
            found @ { 1 << SHIFT }..{ same(1 << 63) } => found >> 39,
            { 1 << 63 }.. if n % 2 == 0 => 3,
            _ => 4,
        });
        assert_eq!([1 << 40, 1 << 63, u64::MAX, 0].map(wide), [2, 3, 4, 4]);
        let pair = |pair: (u8, &str)| search!(#[tree(ignore_ascii_case)] match pair {
            ({ !1 }, { NAME }) | ({ !0 }, "b") => 0,
            { same((!0, "c")) } => 1,
            _ => 2,
        });
        assert_eq!([(254, "A"), (255, "B"), (255, "c"), (255, "a")].map(pair), [0, 0, 1, 2]);
    }

    #[test]
    #[allow(non_upper_case_globals)]
    fn constants_in_lower_case() {
        const auto: &str = "auto";
        same_as_match!(word in ["auto", "AUTO", "none"], { auto => 1, "none" => 2, _ => 0 });
        let folded = |word: &str| search!(#[tree(ignore_ascii_case)] match word { { auto } => 1, "none" => 2, _ => 0 });
        assert_eq!(["auto", "AUTO", "NONE", ""].map(folded), [1, 1, 2, 0]);
    }

    #[test]
    fn in_any_place_of_an_expression() {
        fn first(words: &[&'static str]) -> &'static str {
            search!(match words.len() { 0 => ["none"], _ => [words[0]] })[0]
        }
        let (mut count, mut other) = (0, 0);
        while search!(match count { 0..3 => true, _ => false }) {
            count += 1;
        }
        let place = &mut search!(match count { 3 => 10, _ => 0 });
        *place += 1;
        let Some(found) = search!(match count { 3 => Some(1), _ => None }) else { panic!() };
        let labelled = 'outer: loop {
            for step in search!(match count { 3 => 1..3, _ => 0..0 }) {
                other += step;
            }
            if other > 3 {
                break 'outer search!(match other { 6 => 'y', _ => 'n' });
            }
        };
        assert_eq!((count, *place, found, labelled, first(&["a"])), (3, 11, 1, 'y', "a"));
    }

    #[test]
    fn before_a_loop_body_and_at_the_start_of_an_arm() {
        let mut sum = 0;
        for step in 0..search!(match sum { 0 => 3, _ => 0 }) {
            sum += match step {
                1 => search! { match step { 1 => search! { match sum { 1 => 9, _ => 0 } } - 2, _ => 0 } } - 1,
                _ => 1,
            };
        }
        assert_eq!(sum, 8);
    }

    #[test]
    fn the_temporaries_of_the_query_last_as_long_as_in_match() {
        let lock = std::sync::Mutex::new(1);
        assert_eq!((search!(match *lock.lock().unwrap() { 1 => 'a', _ => 'b' }), lock.try_lock().is_ok()), ('a', false));
        assert_eq!(search!(match "B".to_lowercase().as_str() { "a" => "A", other => other }), "b");
    }

    #[test]
    fn byte_strings_and_owned_strings() {
        same_as_match!(bytes in [&b"\xff"[..], b"", b"a"], { b"\xff" => 0, b"" => 1, _ => 2 });
        assert_eq!(search!(match &"A".to_lowercase() { "a" => 0, _ => 1 }), 0);
    }

    #[test]
    fn conditions_on_arms() {
        same_as_match!(n in 0..5_u8, {
            #[cfg(any())] 0 => does_not::compile(),
            #[cfg(not(test))] 1 => 10,
            #[cfg(test)] 1 => 11,
            #[cfg(any())] _ => 12,
            2 => 13,
            #[cfg(test)] _ => 14,
        });
    }

    #[test]
    fn arms_leave_the_match() {
        async fn sum(words: &[&str]) -> Result<u32, std::num::ParseIntError> {
            let mut sum = 0;
            for &word in words {
                sum += search! {
                    match word {
                        "stop" => break,
                        "skip" => continue,
                        "reset" => return Ok(0),
                        "later" => async { 100 }.await,
                        number => number.parse::<u32>()?,
                    }
                };
            }
            Ok(sum)
        }
        let run = |words| pin!(sum(words)).poll(&mut Context::from_waker(Waker::noop())).map(Result::ok);
        assert_eq!(run(&["1", "skip", "later", "stop", "2"]), Poll::Ready(Some(101)));
        assert_eq!(run(&["1", "reset", "2"]), Poll::Ready(Some(0)));
        assert_eq!(run(&["x"]), Poll::Ready(None));
    }

    #[test]
    fn the_query_and_each_arm_appear_once() {
        let mut words = ["a", "m", "z", "b", "y"].into_iter();
        // Copies of an arm would each have their own static.
        let mut next = || search! {
            match words.next().unwrap() {
                "a" | "m" | "z" => {
                    static KEYS: u8 = 0;
                    &raw const KEYS
                }
                _ => {
                    static OTHERS: u8 = 1;
                    &raw const OTHERS
                }
            }
        };
        let [a, m, z, b, y] = [(); 5].map(|()| next());
        assert!(a == m && m == z && z != b && b == y);
    }

    #[test]
    fn matches_nest() {
        let code = |verb: &str, n: u8| search! {
            match verb {
                "a" if search!(match n { 9 => true, _ => false }) => 0,
                "a" => search!(match n { #[cfg(test)] 0 => 1, _ => 2 }),
                _ => 3,
            }
        };
        assert_eq!([code("a", 9), code("a", 0), code("a", 1), code("b", 0)], [0, 1, 2, 3]);
    }
}
