//! The way back from a value.

#[derive(Clone, Copy, Debug, PartialEq)]
enum Suit {
    Clubs,
    Hearts,
    Spades,
}
use Suit::Spades;

const BLACK: Suit = Suit::Clubs;

every_layout! {
    #[test]
    fn the_first_written_key_wins_and_values_keep_their_case() {
        table! {
            #[tree(ignore_ascii_case, methods(key_of))]
            static TYPES: Map<&str, str> = {
                #[cfg(any())]
                "xhtml" => "text/html",
                "HTML" | "htm" => "text/html",
                "a" => "text/html",
            };
        }
        let value = String::from("text/html");
        assert_eq!((TYPES.key_of(&value), TYPES.key_of("TEXT/HTML")), (Some("HTML"), None));
    }

    #[test]
    fn variants_are_equal_however_they_are_spelled() {
        table! {
            #[tree(methods(key_of))]
            static SUITS: Map<char, Suit> = { 'z' => BLACK, 'a'..='f' => Spades, 'm' => Suit::Clubs, 's' => Suit::Spades };
        }
        let keys = [Suit::Clubs, Suit::Hearts, Suit::Spades].map(|suit| SUITS.key_of(suit));
        assert_eq!(keys, [Some('z'..='z'), None, Some('a'..='f')]);
    }

    #[test]
    fn a_value_is_any_expression() {
        table! { #[tree(methods(key_of))] static BITS: Map<u8, usize> = { 4 => 1 | 2, 3 => 3, 2 => (20 | 1), 1 => usize::MAX }; }
        assert_eq!([3, 21, usize::MAX, 1].map(|bits| BITS.key_of(bits)), [Some(4), Some(2), Some(1), None]);
        table! { #[tree(methods(key_of))] static NAMES: Map<u8, &str> = { 2 => concat!("a", "b"), 1 => "ab" }; }
        assert_eq!(NAMES.key_of("ab"), Some(2));
    }

    #[test]
    fn each_value_is_evaluated_once() {
        table! { #[tree(methods(get, key_of))] static LINES: Map<u8, u32> = {
            1 => line!(),
            2 => line!(),
        }; }
        assert_eq!([1, 2].map(|key| LINES.key_of(LINES[key])), [Some(1), Some(if LINES[1] == LINES[2] { 1 } else { 2 })]);
    }

    #[test]
    fn arrays_and_floats_are_taken_by_value() {
        table! { #[tree(methods(key_of))] static COLORS: Map<&str, [u8; 3]> = { "cyan" | "aqua" => [0, 255, 255] }; }
        assert_eq!([[0, 255, 255], [0; 3]].map(|rgb| COLORS.key_of(rgb)), [Some("cyan"), None]);
        table! { #[tree(methods(key_of))] static SCALES: Map<u8, f32> = { 2 => -0.0, 1 => 0.0, 3 => (1.0 / 4.0) }; }
        assert_eq!([0.0, 0.25, f32::NAN].map(|scale| SCALES.key_of(scale)), [Some(2), Some(3), None]);
    }

    #[test]
    fn a_table_may_be_empty_or_its_types_have_any_name() {
        type Option = Suit;
        table! { #[tree(methods(key_of))] static NONE: Map<u8, u8> = {}; }
        table! { #[tree(methods(key_of))] static HIDDEN: Map<Suit, (Option, u8)> = { Spades => (BLACK, 1) }; }
        assert_eq!((NONE.key_of(0), HIDDEN.key_of((BLACK, 1))), (None, Some(Spades)));
    }
}
