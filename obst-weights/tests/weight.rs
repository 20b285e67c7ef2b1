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
        ("9007199254740992", "9007199254740992"),
        (&format!("1{}", "0".repeat(99)), "1e99"),
        (&format!("0.{}5", "0".repeat(99)), "5e-100"),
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
        "inf",
        "0x1F",
        "1e400",
        "1e-400",
        "1e99999999999999999999",
    ] {
        assert!(text.parse::<Weight>().is_err(), "{text}");
    }
}

#[test]
fn sums_of_decimals_tie_as_decimals_do() {
    let sums = [weight("0.1") + weight("0.2"), weight("0.3")];
    assert_eq!(Weight::to_integers(&sums), [3, 3]);
}

#[test]
fn addition_saturates() {
    let largest = weight("1e308") + weight("1e308");
    assert_eq!(largest, weight(&f64::MAX.to_string()));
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
    check(&["1e-300", "2.5e-300"], &[10, 25]);
    check(&["3e300", "0", "9e300"], &[3, 0, 9]);
    check(&["5e-324"], &[494_065_645_841_247]);
    check(
        &["2e30", "1e29", "1e-30", "0"],
        &[2 * 10u64.pow(14), 10u64.pow(13), 1, 0],
    );
}

fn weight(text: &str) -> Weight {
    text.parse().unwrap()
}
