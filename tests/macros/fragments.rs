//! What a `macro_rules!` forwards stays in one piece.

#[test]
fn types() {
    struct Wrapper<T>(T);
    macro_rules! tables {
        ($number:ty, $object:ty, $wrapper:path) => {
            obst::static_search_tree! {
                static BITS: Map<u8, $number> = { 0 => 1 as $number << 3, 1 => (2 as $number < 3) as $number };
                static OBJECTS: Map<u8, &$object> = { 0 => &7 as &$object };
                static WRAPPED: Map<u8, $wrapper> = { 0 => $wrapper(5) };
            }
        };
    }
    tables!(u64, dyn std::fmt::Debug + Sync, Wrapper<u8>);
    assert_eq!((BITS[0], BITS[1], WRAPPED[0].0), (8, 1, 5));
    assert_eq!(format!("{:?}", OBJECTS[0]), "7");
}

#[test]
fn arms() {
    macro_rules! pick {
        ($query:expr, $body:expr) => {[
            obst::search_match!(match $query { "k" => $body, _ => 0 }),
            obst::search_match!(match $query { "a" @ 900 => 0, "k" @ 1 => $body, _ @ 900 => 0 }),
            obst::search_match!(#[tree(slack = 1)] match $query { "k" => $body, _ => 0 }),
        ]};
    }
    assert_eq!(
        pick!(
            "k",
            match 0 {
                0 => 5,
                _ => 6,
            } - 2
        ),
        [3; 3]
    );
    assert_eq!(pick!("k", { 2 } * 2), [4; 3]);
}

#[test]
fn patterns() {
    macro_rules! check {
        ($pattern:pat) => {
            for query in &[0, 1, 2, 3] {
                let found = obst::search_match!(match query {
                    &$pattern => true,
                    _ => false,
                });
                assert_eq!(
                    found,
                    match query {
                        &$pattern => true,
                        _ => false,
                    }
                );
                let found = obst::search_match!(match *query {
                    own @ $pattern => own,
                    _ => 9,
                });
                assert_eq!(
                    found,
                    match *query {
                        own @ $pattern => own,
                        _ => 9,
                    }
                );
            }
        };
    }
    check!(1 | 3);
    check!(1..=2);
}
