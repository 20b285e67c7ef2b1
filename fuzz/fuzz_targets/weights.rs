//! Any bytes give rows or one line of error, and written rows read back.
#![no_main]

use obst_weights::{Row, Weight, parse, write};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    match parse(file) {
        Ok(rows) => {
            let weights: Vec<_> = rows.iter().map(|row| row.weight).collect();
            for (weight, integer) in weights.iter().zip(Weight::to_integers(&weights)) {
                assert_eq!(weight.is_zero(), integer == 0, "{weight}");
            }
            assert_round_trip(rows);
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error}"),
    }
    // The writer also takes keys that the reader would not give it.
    let rows = file.split(|&byte| byte == 0).map(|row| match row {
        [] => Row::new("", 0),
        [weight, key @ ..] => Row::new(key, u64::from(*weight)),
    });
    assert_round_trip(rows.collect());
});

fn assert_round_trip(mut rows: Vec<Row>) {
    for (row, line) in rows.iter_mut().zip(2..) {
        row.line = line;
    }
    let mut file = Vec::new();
    write(&mut file, &rows).unwrap();
    assert_eq!(parse(&file), Ok(rows), "{}", file.escape_ascii());
}
