//! What holds for any rows and any bytes.

use obst_weights::{Kind, Row, Weight, parse, write};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Text that means something to some part of the reader.
#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "\t", "\n", "\r", " ", "      ", "\"", "\"\"", ",", ";", "|", "#", "\\", "\\n", "key", "weight",
    "obst-kind", "escaped", "total", "sep=", "---", "```", "1", "200", "0", ".", "%", "e", "-", "é",
    "\u{FEFF}", "\u{A0}", "\u{1A}", "\u{1B}[m", ":", ": ", "=", " = ", "[", "]", "rank", "count",
];

fn bytes(max_fragments: usize) -> impl Strategy<Value = Vec<u8>> {
    let fragment = prop_oneof![
        40 => select(FRAGMENTS).prop_map(Vec::from),
        1 => vec(any::<u8>(), 1..3),
    ];
    vec(fragment, 0..=max_fragments).prop_map(|fragments| fragments.concat())
}

fn weight() -> impl Strategy<Value = Weight> {
    let decimal =
        (0..99_999, -45..45).prop_map(|(digits, exponent)| format!("{digits}e{exponent}"));
    let three_places = (1000..9999).prop_map(|digits| format!("{digits}e-3"));
    prop_oneof![
        (0..4).prop_map(|count| format!("{count}")),
        decimal,
        three_places
    ]
    .prop_map(|text| text.parse().unwrap())
}

fn row() -> impl Strategy<Value = Row> {
    (bytes(3), weight(), 0..20).prop_map(|(key, weight, choice)| {
        let (kind, key) = match choice {
            0 => (Kind::GapAfter, key),
            1 => (Kind::FirstGap, Vec::new()),
            2 => (Kind::MissLength, key.len().to_string().into()),
            _ => (Kind::Query, key),
        };
        let mut row = Row::new(key, weight);
        row.kind = kind;
        row
    })
}

fn assert_round_trip(mut rows: Vec<Row>) {
    for (index, row) in rows.iter_mut().enumerate() {
        row.line = index + 2;
    }
    let mut file = Vec::new();
    write(&mut file, &rows).unwrap();
    let file = String::from_utf8(file).unwrap();
    assert_eq!(parse(file.as_bytes()).as_ref(), Ok(&rows), "{file:?}");
    assert_eq!(
        parse(file.replace('\n', "\r\n").as_bytes()),
        Ok(rows),
        "{file:?}"
    );
}

#[test]
fn rows_that_look_like_mistakes_read_back() {
    assert_round_trip(vec![
        Row::new("a", 1),
        Row::new("b", 1),
        Row::new("total", 2),
    ]);
    assert_round_trip(vec![Row::new("", 1); 3]);
    assert_round_trip(vec![
        Row::new("\"", 1),
        Row::new("a\"", 2),
        Row::new("\"", 3),
    ]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn written_rows_read_back(rows in vec(row(), 0..6)) {
        assert_round_trip(rows);
    }

    #[test]
    fn any_bytes_give_rows_or_one_line_of_error(file in bytes(24)) {
        match parse(&file) {
            Ok(rows) => assert_round_trip(rows),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }

    #[test]
    fn decimals_keep_their_exact_proportions(
        units in vec(1..10u64.pow(15), 1..5),
        exponent in -290..0,
    ) {
        let weight = |units| format!("{units}e{exponent}").parse().unwrap();
        let weights: Vec<Weight> = units.iter().map(weight).collect();
        let integers = Weight::to_integers(&weights);
        for (&unit, &integer) in units.iter().zip(&integers) {
            let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
            prop_assert_eq!(product(unit, integers[0]), product(integer, units[0]));
        }
    }

    #[test]
    fn integers_are_zero_only_for_zero(weights in vec(weight(), 0..5)) {
        for (weight, integer) in weights.iter().zip(Weight::to_integers(&weights)) {
            prop_assert_eq!(weight.is_zero(), integer == 0);
        }
    }
}
