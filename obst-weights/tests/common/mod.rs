//! What the tests of forms share.

use obst_weights::parse;

/// `expected` lists the rows as `key=weight`.
#[track_caller]
pub fn check(file: impl AsRef<[u8]>, expected: &str) {
    let text = String::from_utf8_lossy(file.as_ref());
    let rows = parse(file.as_ref()).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    let rows = rows
        .iter()
        .map(|row| format!("{}={}", std::str::from_utf8(&row.key).unwrap(), row.weight));
    assert_eq!(Vec::from_iter(rows).join(" "), expected, "{text:?}");
}

#[track_caller]
pub fn refuse(file: impl AsRef<[u8]>, line: usize, cause: &str) {
    let text = String::from_utf8_lossy(file.as_ref());
    let error = parse(file.as_ref()).expect_err(&text);
    assert_eq!(error.line(), Some(line), "{text:?}: {error}");
    assert!(error.to_string().contains(cause), "{text:?}: {error}");
}
