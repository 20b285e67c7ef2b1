//! The queries and names of a `search_match!`: what a table coerces, and what a `match` leaves in place.

#![deny(static_mut_refs)]

const GET: &[u8] = b"GET";
static ONE: u8 = 1;
static NAME: &str = "name";

mod signs {
    pub static MINUS: char = '-';
}

#[test]
fn a_static_in_braces_is_a_value() {
    fn number(query: u8) -> u8 {
        obst::search_match!(match query {
            { ONE } | 7 => 1,
            2 => 2,
            other => other + 10,
        })
    }
    assert_eq!([1, 7, 2, 3].map(number), [1, 1, 2, 13]);
    let text = |query: &String| {
        obst::search_match!(match query {
            found @ { NAME } if found.capacity() > 0 => 1,
            "a" => 2,
            _ => 0,
        })
    };
    assert_eq!(
        ["name", "a", ""].map(|query| text(&query.into())),
        [1, 2, 0]
    );
    let typed = |query| {
        obst::search_match!(
            #[tree(key = u8)]
            match query {
                { ONE } => true,
                _ => false,
            }
        )
    };
    let pair = |query: (char, u8)| {
        obst::search_match!(match query {
            ({ signs::MINUS }, 0) | ('+', { ONE }) => 1,
            _ => 0,
        })
    };
    assert_eq!([('-', 0), ('+', 1), ('-', 1)].map(pair), [1, 1, 0]);
    assert_eq!([1, 2].map(typed), [true, false]);
}

#[test]
#[allow(non_snake_case)]
fn a_name_that_only_a_pattern_can_be_stays_one() {
    const YES: bool = true;
    let covered = |query: bool| {
        obst::search_match!(match query {
            YES => 1,
            false => 0,
        })
    };
    let bound = |query: u8| {
        obst::search_match!(match query {
            0 => 0,
            Big if Big > 9 => Big,
            _ => 1,
        })
    };
    assert_eq!(
        ([true, false].map(covered), [0, 5, 50].map(bound)),
        ([1, 0], [0, 1, 50])
    );
}

#[test]
fn byte_arrays_and_vectors_are_slices() {
    const fn named(query: &[u8]) -> u8 {
        obst::search_match!(match query {
            GET => 1,
            b"PUT" => 2,
            _ => 0,
        })
    }
    let typed = |query: &[u8]| {
        obst::search_match!(
            #[tree(key = &[u8])]
            match query {
                GET => 1,
                _ => 0,
            }
        )
    };
    let queries: [&[u8]; 4] = [b"GET", b"PUT", b"GE", b"GEX"];
    assert_eq!(
        (queries.map(named), queries.map(typed)),
        ([1, 2, 0, 0], [1, 0, 0, 0])
    );
    const POST: &[u8; 4] = b"POST";
    assert!(obst::search_match!(match b"POST" {
        b"HEAD" => false,
        POST => true,
        _ => false,
    }));
    let listed = |query: &Vec<u8>| {
        obst::search_match!(match query {
            [1, 2] => 1,
            &[3] => 2,
            other => other.capacity(),
        })
    };
    assert_eq!(
        [vec![1, 2], vec![3], vec![]].each_ref().map(listed),
        [1, 2, 0]
    );
    const fn array(query: [i64; 2]) -> i64 {
        obst::search_match!(match query {
            [1, 2] => 0,
            other => other[1],
        })
    }
    assert_eq!([[1, 2], [2, 9]].map(array), [0, 9]);
}

#[test]
fn the_fields_of_a_tuple_coerce() {
    enum Verb {
        Get,
        Put,
    }
    let (text, bytes) = (String::from("a"), Vec::from(*b"bc"));
    let written = |number: u8| {
        obst::search_match!(match (number, &bytes) {
            (1, b"a") => 1,
            (2, b"bc") => 2,
            _ => 0,
        })
    };
    assert_eq!([1, 2].map(written), [0, 2]);
    let whole = |query: (Verb, &String)| {
        obst::search_match!(match query {
            (Verb::Get, "a") => 1,
            other => other.1.capacity() + 10,
        })
    };
    assert_eq!(
        [Verb::Get, Verb::Put].map(|verb| whole((verb, &text))),
        [1, 11]
    );
    let inferred = |query| {
        obst::search_match!(match query {
            (1, "a") => true,
            _ => false,
        })
    };
    assert_eq!([(1, "a"), (2, "a")].map(inferred), [true, false]);
}

#[test]
fn strings_coerce_beside_macros_and_bindings() {
    let of_macro = |query: &String| {
        obst::search_match!(match query {
            module_path!() => 2,
            "a" => 1,
            _ => 0,
        })
    };
    assert_eq!(
        [module_path!(), "a", ""].map(|query| of_macro(&query.into())),
        [2, 1, 0]
    );
    let raise = |query: &mut str| {
        obst::search_match!(match query {
            "b" => (),
            other => other.make_ascii_uppercase(),
        })
    };
    let mut texts = ["a", "b"].map(String::from);
    texts.iter_mut().for_each(|text| raise(text));
    assert_eq!(texts, ["A", "b"]);
}

#[test]
fn references_are_patterns() {
    let class = |byte: &u8| {
        obst::search_match!(match byte {
            &b'_' | &(b'0'..=b'9') => 1,
            b'a'..=b'z' => 2,
            _ => 0,
        })
    };
    let sign = |number: &i8| {
        obst::search_match!(match number {
            &-1 => 1,
            0 => 2,
            _ => 0,
        })
    };
    assert_eq!(
        (b"_7q ".each_ref().map(class), [-1, 0].each_ref().map(sign)),
        ([1, 1, 2, 0], [1, 2])
    );
}

every_layout! {
    #[test]
    fn a_mutable_query_stays_in_its_place() {
        struct Holder<'a> { number: &'a mut u32 }
        fn shared(holders: &[Holder], index: usize) -> bool {
            search!(#[tree(slack = 1)] match holders[index - 1].number { 8 | 900 => true, _ => false })
        }
        let mut own = 7;
        let number = &mut own;
        search!(#[tree(slack = 1)] match number { 7 => *number += 1, other => *other = 0 });
        let holders = [Holder { number }];
        assert!(shared(&holders, 1));
        search!(#[tree(slack = 1)] match holders[0].number { 7 => (), other => *other += 1 });
        assert_eq!(*holders[0].number, 9);
    }

    #[test]
    fn a_query_that_cannot_be_borrowed_is_read() {
        #![allow(non_upper_case_globals)]
        #[repr(C, packed)]
        struct Header { flag: u8, kind: u32, words: [u16; 2] }
        static mut next: u8 = 7;
        const KIND: u32 = 5;
        let header = Header { flag: 0, kind: 5, words: [1, 2] };
        assert!(search!(#[tree(slack = 1)] match header.kind { 5 => true, _ => false }));
        assert!(obst::search_match!(match header.kind { KIND => true, 0 => false, _ => header.flag > 0 }));
        assert!(obst::search_match!(match header.words { [1, 2] => true, _ => false }));
        assert_eq!(obst::search_match!(match header { Header { flag: 1, .. } => 0, Header { kind, .. } => kind }), 5);
        #[allow(unsafe_code)]
        // SAFETY: nothing writes it.
        let found = unsafe { [
            search!(#[tree(slack = 1)] match next { 7 => 1, _ => 0 }),
            search!(#[tree(slack = 1)] match next { 8 => 0, other => other }),
            search!(match next { { 3_u8 + 4 } => 1, _ => 0 }),
        ] };
        assert_eq!(found, [1, 7, 1]);
    }

    #[test]
    fn the_keys_may_be_the_first_to_give_the_query_a_type() {
        let number = |query| search!(#[tree(slack = 1)] match query { 7 => 0, other => other });
        let text = |query| search!(#[tree(slack = 1)] match query { "a" => "", other => other });
        assert_eq!((number(3_u16), text("b")), (3, "b"));
    }
}
