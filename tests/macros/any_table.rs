//! `obst::Map` and `obst::Set`. The oracle compares their answers on every plan.

use obst::{Lookup, OrderedLookup};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Suit {
    Clubs,
    Hearts,
}

impl obst::EnumKey for Suit {}

obst::static_search_tree! {
    static TEXT: Map<&str, u8> = { "plain" => 0, "html" => 1 };
    #[tree(ignore_ascii_case, word = 'a'..='z' | '+')]
    const IMAGE: Map<&str, u8> = { "svg+xml" => 2 };
    static TYPES: Map<&str, obst::Map<&str, u8>> = { "text" => TEXT.as_map(), "image" => IMAGE.as_map() };
    static CARDS: Set<(Suit, &str)> = { (Suit::Hearts, "ace"), (Suit::Clubs, "two") };
    static SIZES: Set<f32> = { 0.5..1.0, 2.0 };
}

#[test]
fn a_word_takes_both_cases_where_case_is_ignored() {
    assert_eq!(IMAGE.scan("SVG+xml;"), (7, Some(&2)));
    assert_eq!(IMAGE.scan("svg+xmlZ"), (8, None));
}

#[test]
fn a_call_is_evaluated_for_each_key() {
    #[track_caller]
    #[allow(non_snake_case)]
    const fn Here() -> u32 {
        let place = std::panic::Location::caller();
        1000 * place.line() + place.column()
    }
    obst::static_search_tree! {
        static PLACES: Map<u32, u32> = { 0..100 => Here(), 100..200 => Here(), 200..300 => Here() };
    }
    assert!(PLACES[0] < PLACES[100] && PLACES[100] < PLACES[200]);
}

#[test]
fn tables_hold_tables() {
    fn shared<T: Copy + Send + Sync>(value: T) -> T {
        value
    }
    fn key(map: obst::Map<&'static str, u8>, query: &str) -> Option<&'static str> {
        Some(map.get_key_value(query)?.0)
    }
    let (image, owned) = (shared(TYPES["image"]), String::from("SVG+xml"));
    assert_eq!((key(image, &owned), image[&*owned]), (Some("svg+xml"), 2));
    assert_eq!(
        format!("{TYPES:?}"),
        r#"{"image": {"svg+xml": 2}, "text": {"html": 1, "plain": 0}}"#
    );
    assert_eq!(
        (image.scan("svg+xml;"), TYPES["text"].scan("html+")),
        ((7, Some(&2)), (4, Some(&1)))
    );
    assert_eq!(TYPES.values().flatten().count(), 3);
}

#[test]
fn the_traits_take_a_query_of_any_lifetime() {
    static MAP: obst::Map<&str, u8> = TEXT.as_map();
    let any: &(dyn for<'q> Lookup<&'q str, Value = u8> + Sync) = &MAP;
    assert_eq!(any.get(&String::from("html")), Some(&1));
    let (cards, name) = (CARDS.as_set(), String::from("ace"));
    assert!(cards.contains((Suit::Hearts, &name)));
    assert_eq!(
        OrderedLookup::ceiling(&cards, (Suit::Clubs, &*name)),
        Some(((Suit::Clubs, "two"), &()))
    );
    assert!(cards.iter_as_written().rev().eq(cards));
}

#[test]
fn ranges_come_back_as_their_starts() {
    let sizes = SIZES.as_set();
    assert_eq!(
        [sizes.get(0.75), sizes.floor(1.5), sizes.ceiling(1.5)],
        [Some(0.5), Some(0.5), Some(2.0)]
    );
    assert!(sizes.ranges().eq(SIZES));
    for nan in [f32::NAN, -f32::NAN] {
        assert_eq!(
            [
                sizes.get(nan),
                sizes.floor(nan),
                sizes.ceiling(nan),
                sizes.range(..nan).next()
            ],
            [None; 4]
        );
        assert!(SIZES.position(nan).is_err());
    }
}

#[test]
fn the_default_has_no_keys() {
    let none = obst::Map::<&str, u8>::default();
    assert_eq!(
        (none.get("a"), none.floor("a"), none.position("a")),
        (None, None, Err(0))
    );
    assert_eq!((none.scan("a b"), none.iter().len()), ((1, None), 0));
}
