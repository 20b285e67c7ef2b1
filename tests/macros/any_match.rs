//! `search_match!` around what a plain `match` takes.

#[derive(Debug, PartialEq)]
enum Shape {
    Dot,
    Line,
    Circle(u8),
    Named { name: String, sides: u8 },
}

impl Shape {
    const ROUND: u8 = 0;

    fn corners(&self) -> u8 {
        obst::search_match! {
            match self {
                Self::Line => 2,
                Self::Dot | Self::Circle(Self::ROUND) => 1,
                Self::Circle(_) @ 5 => 0,
                Self::Named { sides: sides @ 3.., .. } @ 900 => *sides,
                miss @ 1,
                _ => 99,
            }
        }
    }
}

#[test]
fn patterns_of_every_kind() {
    let named = |sides| Shape::Named {
        name: "n".to_owned(),
        sides,
    };
    let shapes = [
        Shape::Line,
        Shape::Dot,
        Shape::Circle(0),
        Shape::Circle(1),
        named(4),
        named(2),
    ];
    assert_eq!(shapes.each_ref().map(Shape::corners), [2, 1, 1, 0, 4, 99]);
    let pair = |pair: (u8, Option<&str>)| {
        obst::search_match!(match pair {
            (1, None) => 0,
            (2..=4 | 9, Some("a")) => 1,
            (n @ 5, _) | (n, Some(_)) => n,
            _ => 7,
        })
    };
    assert_eq!(
        [
            (1, None),
            (9, Some("a")),
            (5, None),
            (6, Some("a")),
            (2, None)
        ]
        .map(pair),
        [0, 1, 5, 6, 7]
    );
    let only_keys = |found: Option<u8>| {
        obst::search_match!(match found {
            Some(1) => 0,
            None => 1,
            other @ 9 => other.unwrap(),
        })
    };
    assert_eq!([Some(1), None, Some(9)].map(only_keys), [0, 1, 9]);
}

#[test]
fn places_are_neither_moved_nor_copied() {
    let mut shape = Shape::Named {
        name: "a".to_owned(),
        sides: 3,
    };
    obst::search_match!(match shape {
        Shape::Named { ref mut name, .. } => name.push('b'),
        Shape::Dot => {}
        _ => {}
    });
    assert!(obst::search_match!(match shape {
        Shape::Dot | Shape::Line => false,
        _ => true,
    }));
    assert_eq!(
        obst::search_match!(match shape {
            Shape::Named { name, .. } => name,
            _ => String::new(),
        }),
        "ab"
    );

    let (numbers, mut word) = (Vec::from([1_i64, 2]), "d");
    assert!(obst::search_match!(match numbers[..] {
        [1] | [2] | [1, 3] => false,
        [1, 2] => true,
        _ => false,
    }));
    obst::search_match!(match word {
        "a" | "b" | "c" => {}
        ref mut other => *other = "e",
    });
    assert_eq!(word, "e");
}

#[test]
fn a_table_looks_through_references() {
    let mut bytes = *b"a0 ~";
    for byte in &mut bytes {
        let class = obst::search_match! {
            match byte {
                0..=8 | 10..=12 | 14..=20 | 22..=30 | b'0'..=b'4' | b'5'..=b'9' => 1,
                b'a'..=b'f' | b'g'..=b'z' | b'A'..=b'Z' => 2,
                _ => 0,
            }
        };
        *byte = class;
    }
    assert_eq!(bytes, [2, 1, 0, 0]);
}

#[test]
#[allow(non_upper_case_globals, clippy::match_overlapping_arm)]
fn the_first_arm_wins_and_constants_stand_in_any_order() {
    const kHigh: u32 = 9;
    const kLow: u32 = 2;
    const MIDDLE: u32 = 5;
    let arm = |n: u32, flag: bool| {
        obst::search_match!(match n {
            kHigh | kLow => 0,
            MIDDLE => 1,
            3..=6 if flag => 2,
            n @ 7 => n,
            0..=10 => 3,
            mut n => {
                n += 1;
                n
            }
        })
    };
    assert_eq!(
        [9, 2, 5, 4, 7, 11].map(|n| arm(n, true)),
        [0, 0, 1, 2, 7, 12]
    );
    assert_eq!(arm(4, false), 3);
}

#[test]
fn strings() {
    const LAST: &str = "z";
    let length = |word: &str| {
        obst::search_match!(match word {
            w @ "y" | w @ "yes" | w @ "sure" => w.len(),
            _ => 0,
        })
    };
    assert_eq!(["y", "sure", "no"].map(length), [1, 4, 0]);
    let owned = |word: &String| {
        obst::search_match!(match word {
            LAST => 0,
            "a" => 1,
            other => other.capacity().min(2),
        })
    };
    assert_eq!(
        ["z", "a", "bc"].map(|word| owned(&word.to_owned())),
        [0, 1, 2]
    );
    let few = |name: &[u8]| {
        obst::search_match!(
            #[tree(key = &[u8])]
            match name {
                "é" => 1,
                [0xff, ..] => 2,
                _ => 0,
            }
        )
    };
    assert_eq!(["é".as_bytes(), b"\xff!", b""].map(few), [1, 2, 0]);
    let many = |name: &[u8]| {
        obst::search_match!(
            #[tree(key = &[u8], ignore_ascii_case)]
            match name {
                "a" | "b" => 1,
                b"\xff" => 2,
                _ => 0,
            }
        )
    };
    assert_eq!([b"A", b"\xff", b"c"].map(|name| many(name)), [1, 2, 0]);
    let field = |word: &String| {
        obst::search_match!(match (1, word) {
            (1, "a") => true,
            _ => false,
        })
    };
    assert!(field(&"a".to_owned()));
}

#[test]
#[deny(unfulfilled_lint_expectations, unused)]
fn lints_are_those_of_match() {
    #[expect(unreachable_patterns)]
    let after_all = |word: &str| {
        obst::search_match!(match word {
            "a" | "b" | "c" => 0,
            other => other.len(),
            "d" => 9,
        })
    };
    let on_an_arm = |word: &str| {
        obst::search_match!(match word {
            #[expect(unused_variables)]
            w @ "a" => 1,
            "b" | "c" => {
                2
            }
            _ => 0,
        })
    };
    assert_eq!((after_all("d"), on_an_arm("a")), (1, 1));
}

#[test]
fn forwarded_macros_and_constants_are_patterns() {
    macro_rules! space {
        () => {
            b' ' | b'\t'
        };
    }
    macro_rules! classify {
        ($query:expr, $key:expr, $pattern:pat) => {
            obst::search_match!(match $query {
                space!() => 1,
                $key => 2,
                $pattern => 3,
                _ => 0,
            })
        };
    }
    const ZERO: u8 = b'0';
    assert_eq!(
        b" \t)0ab".map(|byte| classify!(byte, ZERO, b'a' | b'b')),
        [1, 1, 0, 2, 3, 3]
    );
}

#[test]
fn braces_make_a_value_of_a_call_or_a_macro() {
    macro_rules! bit {
        ($shift:expr) => {
            1 << $shift
        };
    }
    macro_rules! small {
        () => {
            1 | 2
        };
    }
    let arm = |n: u32| {
        obst::search_match!(match n {
            { bit!(31) } | { u32::pow(3, 2) } => 1,
            small!() @ 9 => 2,
            { small!() } => 3,
            _ => 0,
        })
    };
    assert_eq!([1 << 31, 9, 1, 2, 3, 31].map(arm), [1, 1, 2, 2, 3, 0]);
}

#[test]
#[allow(non_camel_case_types, non_snake_case, clippy::upper_case_acronyms)]
fn the_case_of_a_name_changes_no_reading() {
    struct PID(u32);
    enum Op {
        push(u8),
    }
    assert!(obst::search_match!(match (PID(1), Op::push(0)) {
        (PID(0), _) @ 5 => false,
        (PID(1), Op::push(0)) => true,
        _ => false,
    }));
    let length = |word: &str| {
        obst::search_match!(match word {
            "a" => 0,
            Long if Long.len() > 3 => Long.len(),
            N @ "bc" => N.len() + 10,
            Rest => Rest.len() + 20,
        })
    };
    assert_eq!(["a", "four", "bc", "d"].map(length), [0, 4, 12, 21]);
}

#[test]
fn ref_mut_writes_to_the_place_whoever_finds_the_arm() {
    const LIMIT: u8 = 8;
    let mut values = [3_u8, 3, 3];
    obst::search_match!(match values[0] {
        { LIMIT + 1 } => {}
        ref mut value => *value += 1,
    });
    obst::search_match!(match values[1] {
        ref mut value @ { 1 + 2 } => *value += 2,
        _ => {}
    });
    obst::search_match!(
        #[tree(layout = array)]
        match values[2] {
            ref mut value @ (3 | 90) => *value += 3,
            ref same if *same == 4 => {}
            _ => {}
        }
    );
    assert_eq!(values, [4, 5, 6]);
}

#[test]
fn a_light_arm_is_still_reborrowed() {
    let mut text = "four".to_owned();
    let given: &Result<&mut String, String> = &Ok(&mut text);
    let text = obst::search_match!(match given {
        Ok(borrowed) @ 1 => *borrowed,
        Err(owned) @ 999 => owned,
    });
    assert_eq!(text.len(), 4);
}

#[test]
fn a_macro_is_a_pattern() {
    macro_rules! any_of {
        ($($key:pat),*) => {
            $($key)|*
        };
    }
    macro_rules! or_zero {
        ($key:pat) => {
            0 | $key
        };
    }
    let beside_a_macro = |n: u8| {
        obst::search_match!(match n {
            any_of!(1, 2) => 1,
            or_zero!(4) => 2,
            _ => 0,
        })
    };
    assert_eq!([0, 1, 2, 3, 4].map(beside_a_macro), [2, 1, 1, 0, 2]);
    let in_a_variant = |n: Option<u8>| {
        obst::search_match!(match n {
            Some(or_zero!(4)) => 1,
            _ => 0,
        })
    };
    assert_eq!([Some(0), Some(4), None].map(in_a_variant), [1, 1, 0]);
    let in_a_slice = |bytes: &[u8]| {
        obst::search_match!(match bytes {
            b"xy" => 2,
            &[or_zero!(4)] | [or_zero!(5), 1] => 1,
            _ => 0,
        })
    };
    assert_eq!(
        [&[0][..], &[4], &[0, 1], &[5]].map(in_a_slice),
        [1, 1, 1, 0]
    );
    let with_no_arm_for_the_rest = |n: u8| {
        obst::search_match!(match n {
            or_zero!(1) => 1,
            2.. => 0,
        })
    };
    assert_eq!([0, 1, 2].map(with_no_arm_for_the_rest), [1, 1, 0]);
}

#[test]
fn an_arm_is_reborrowed_as_in_a_match() {
    fn length(given: &Result<&mut String, String>) -> usize {
        let text = obst::search_match!(match given {
            Ok(borrowed) => *borrowed,
            Err(owned) => owned,
        });
        text.len()
    }
    assert_eq!(length(&Ok(&mut "four".to_owned())), 4);
    assert_eq!(length(&Err("ab".to_owned())), 2);
}

#[test]
#[allow(unreachable_patterns)]
fn a_guard_runs_for_each_alternative() {
    let mut tries = 0;
    let mut is_second = || {
        tries += 1;
        tries == 2
    };
    let found = obst::search_match!(match "a" {
        "a" @ 9 | "a" if is_second() => 1,
        "b" | "c" | "d" => 2,
        _ => 0,
    });
    assert_eq!(found, 1);
}

#[test]
fn a_table_lends_a_mutable_query_to_its_arm() {
    let bump = |mut number: u16| {
        obst::search_match!(match &mut number {
            0..=1 | 3..=4 | 6..=7 | 9..=10 | 12..=13 | 15..=16 | 18..=19 | 21..=22 | 240..=250 =>
                (),
            #[cfg(any())]
            2_u64 => (),
            #[cfg(any())]
            "two" => (),
            other => *other += 1,
        });
        let again = &mut number;
        obst::search_match!(match again {
            0..=1 | 3..=4 | 6..=7 | 9..=10 | 12..=13 | 15..=16 | 18..=19 | 21..=22 | 240..=250 =>
                (),
            other => *other += 1,
        });
        number
    };
    assert_eq!([1, 2, 99].map(bump), [1, 3, 101]);
}
