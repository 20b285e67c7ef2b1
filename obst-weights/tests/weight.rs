//! Parsing, adding and scaling weights.

use obst_weights::Weight;

#[test]
fn parses_rust_numbers() {
    for (text, shown) in [
        ("0", "0"),
        ("1_000", "1000"),
        ("0.80", "0.8"),
        ("2.", "2"),
        ("1e-9", "0.000000001"),
        ("2.5E+3", "2500"),
        ("0x1F", "31"),
        ("1e400", "1e400"),
        (&format!("1{}", "0".repeat(99)), "1e99"),
        (&format!("0.{}5", "0".repeat(99)), "5e-100"),
        (&"9".repeat(60), &format!("{}e22", "9".repeat(38))),
    ] {
        assert_eq!(weight(text).to_string(), shown);
        assert_eq!(weight(text), weight(shown));
    }
    for text in [
        "",
        "-1",
        "1u8",
        "1e",
        "1.2.3",
        "_1",
        "NaN",
        "0x",
        "1e99999999999999999999",
    ] {
        assert!(text.parse::<Weight>().is_err(), "{text}");
    }
}

#[test]
fn addition_drops_only_what_does_not_fit() {
    assert_eq!(
        weight("1e30") + weight("1e-7"),
        weight(&format!("1{}1e-7", "0".repeat(36)))
    );
    assert_eq!(weight("1e-400") + weight("1e400"), weight("1e400"));
    assert_eq!(weight("0e400") + weight("1e-400"), weight("1e-400"));
    assert_eq!(weight(&"9".repeat(38)) + weight("2"), weight("1e38"));
}

#[test]
fn integers_keep_the_proportions() {
    let check = |weights: &[&str], expected: &[u64]| {
        let weights = Vec::from_iter(weights.iter().map(|text| weight(text)));
        assert_eq!(Weight::to_integers(&weights), expected);
    };
    check(&[], &[]);
    check(&["0", "0e-9"], &[0, 0]);
    check(
        &["10", "20.00", "18446744073709551615"],
        &[10, 20, u64::MAX],
    );
    check(&["1e-400", "2.5e-400"], &[10, 25]);
    check(&["3e400", "0", "9e400"], &[1, 0, 3]);
    check(&["36893488147419103230", "2"], &[u64::MAX, 1]);
    check(
        &["2e30", "1e29", "1e-30", "0"],
        &[2 * 10u64.pow(18), 10u64.pow(17), 1, 0],
    );
}

fn weight(text: &str) -> Weight {
    text.parse().unwrap()
}
