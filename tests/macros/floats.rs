//! `f32` and `f64` keys.

use std::ops::Bound;

const HALF: f64 = 0.5;
const EDGES: [f64; 16] = [
    f64::NAN,
    -f64::NAN,
    f64::NEG_INFINITY,
    f64::MIN,
    -1.5,
    -5e-324,
    -0.0,
    0.0,
    5e-324,
    0.25,
    HALF,
    0.999_999_999_999_999_9,
    1.0,
    2.5,
    f64::MAX,
    f64::INFINITY,
];

/// Compares every query of `SET` with a scan of `$sorted`.
macro_rules! check {
    ($sorted:expr) => {
        let sorted: &[f64] = &$sorted;
        assert_eq!(SET.iter().collect::<Vec<_>>(), sorted);
        for query in EDGES {
            let keys = || sorted.iter().copied();
            assert_eq!(
                SET.index_of(query),
                keys().position(|key| key == query),
                "{query}"
            );
            assert_eq!(
                SET.contains_const(query),
                sorted.contains(&query),
                "{query}"
            );
            assert_eq!(
                SET.floor(query),
                keys().rfind(|&key| key <= query),
                "{query}"
            );
            assert_eq!(
                SET.ceiling(query),
                keys().find(|&key| key >= query),
                "{query}"
            );
            for end in EDGES {
                let within = keys().filter(|&key| query < key && key <= end);
                let bounds = (Bound::Excluded(query), Bound::Included(end));
                assert!(SET.range(bounds).eq(within), "{bounds:?}");
            }
        }
    };
}

every_layout! {
    #[test]
    fn literals_order_as_numbers() {
        table!(static SET: Set<f64> = { 2.5, -0.0, f64::INFINITY, -1.5 @ 9, 1e0, f64::MIN, 5e-324 };);
        check!([f64::MIN, -1.5, 0.0, 5e-324, 1.0, 2.5, f64::INFINITY]);
    }

    #[test]
    fn the_standard_constants_stand_in_any_order() {
        table!(static SET: Set<f64> = { f64::EPSILON, -f64::MAX, f64::MIN_POSITIVE, -f64::INFINITY };);
        check!([f64::NEG_INFINITY, f64::MIN, f64::MIN_POSITIVE, f64::EPSILON]);
        assert!(search!(match f32::EPSILON { 1.0 => false, f32::EPSILON => true, _ => false }));
    }

    #[test]
    fn constants_that_only_the_compiler_knows() {
        table!(static SET: Set<f64> = { -1.5, f64::EPSILON, HALF, { HALF * 2.0 } };);
        check!([-1.5, f64::EPSILON, 0.5, 1.0]);
    }

    #[test]
    fn ranges_agree_with_match() {
        table!(static MAP: Map<f64, u8> = { ..-1.5 => 0, 0.0..0.5 => 1, 0.5..=1.0 => 2, 2.5.. => 3 };);
        for query in EDGES {
            let expected = match query {
                ..-1.5 => Some(0),
                0.0..0.5 => Some(1),
                0.5..=1.0 => Some(2),
                2.5.. => Some(3),
                _ => None,
            };
            assert_eq!(MAP.get(query).copied(), expected, "{query}");
            let found = search!(match query {
                ..-1.5 => Some(0),
                0.0..0.5 => Some(1),
                0.5..=1.0 => Some(2),
                2.5.. => Some(3),
                _ => None,
            });
            assert_eq!(found, expected, "{query}");
        }
    }

    #[test]
    fn an_f32_key_is_rounded_once() {
        // Through an `f64`, the second key would round to 1.
        table!(static SET: Set<f32> = { 0.1, 1.000_000_059_604_644_775_390_626 };);
        assert_eq!(SET.iter().collect::<Vec<_>>(), [0.1, 1.0 + f32::EPSILON]);
        assert_eq!((SET.floor(f32::NAN), SET.ceiling(-f32::NAN)), (None, None));
    }

    #[test]
    fn a_nan_in_any_field_finds_nothing() {
        table!(static SET: Set<(u8, f32)> = { (1, 0.0), (1, 2.0), (3, -1.0) };);
        assert!(SET.contains((1, -0.0)));
        assert_eq!(SET.floor((2, 0.0)), Some((1, 2.0)));
        assert_eq!((SET.floor((2, f32::NAN)), SET.ceiling((2, f32::NAN))), (None, None));
    }
}
