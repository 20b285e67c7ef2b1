//! What a table makes of a weights file that may not mean what it seems to.

#![cfg(feature = "source")]

use std::fs;

use obst_codegen::__tools::{Explanation, explain_source};

const WORDS: &str = r#"Set<&str> = { "else", "if", "while" }"#;
const LISTED: &str = r#"Set<&str> = { ELSE, "if", "while" }"#;

fn explain(table: &str, file: &str) -> Result<Explanation, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("w.tsv"), file).unwrap();
    let source =
        format!("static_search_tree! {{ #[tree(weights = \"w.tsv\")] static T: {table}; }}");
    match explain_source(&source, folder.path(), &Default::default()) {
        Ok(mut tables) => Ok(tables.remove(0)),
        Err(mut faults) => Err(faults.remove(0).1),
    }
}

/// The keys' weights have these proportions, and there is just this warning, or none if it is empty.
#[track_caller]
fn check(table: &str, file: &str, weights: &[u64], warning: &str) {
    let table = explain(table, file).unwrap();
    let found = table.weights.keys();
    let (total, expected_total): (u64, u64) = (found.iter().sum(), weights.iter().sum());
    let scaled =
        |weights: &[u64], by: u64| Vec::from_iter(weights.iter().map(|weight| weight * by.max(1)));
    assert_eq!(scaled(found, expected_total), scaled(weights, total));
    let warnings: Vec<_> = table.warnings.iter().map(|(_, text)| text).collect();
    assert_eq!(
        warnings.len(),
        usize::from(!warning.is_empty()),
        "{warnings:?}"
    );
    assert!(
        warnings.iter().all(|text| text.starts_with(warning)),
        "{warnings:?}"
    );
}

#[test]
fn a_rank_is_not_taken_for_a_word() {
    for table in [WORDS, LISTED] {
        let error = explain(table, "1\t900\tif\n2\t500\telse\n").err().unwrap();
        assert!(error.contains("w.tsv:1: no row names a key") && error.contains("add a header"));
    }
    check(
        WORDS,
        "rank,count,word\n1,900,if\n2,500,else\n",
        &[500, 900, 0],
        "",
    );
    let codes = "200\t9\tOK\n404\t2\tNot Found\n";
    check(
        "Set<u16> = { 200, 404 }",
        codes,
        &[9, 2],
        "w.tsv:1: the first number",
    );
}

#[test]
fn a_guessed_scale_matters_only_beside_written_weights() {
    let file = "key\tweight\nif\t12.000\nelse\t3.400\n";
    check(WORDS, file, &[34, 120, 0], "");
    for written in ["miss @ 500", "miss \"x\" @ 1", "\"z\" @ 0, miss @ 1"] {
        let table = WORDS.replace("\"while\"", written);
        let weights: &[u64] = if written.starts_with("miss") {
            &[34, 120]
        } else {
            &[34, 120, 0]
        };
        check(&table, file, weights, "w.tsv:2: beside written weights");
    }
    check(
        WORDS,
        "if\t1.500\nelse\t2 000\n",
        &[20_000, 15, 0],
        "w.tsv:1: the weight `1.500`",
    );
}

#[test]
fn a_padded_key_is_still_a_miss() {
    for table in [WORDS, LISTED] {
        let warning = "w.tsv:2: no row names `\"if\"`";
        check(
            table,
            "key\tweight\n if \t900\nwhile\t5\n",
            &[0, 0, 5],
            warning,
        );
        check(table, "key\tweight\nif\u{a0}\t900\n", &[0, 0, 0], warning);
        check(
            table,
            "key\tweight\n if \t900\nif\t1\nwh ile\t5\n",
            &[0, 1, 0],
            "",
        );
    }
}

#[test]
fn a_file_that_names_no_key() {
    for table in [
        "Set<&str> = { \"a\" }",
        "Set<&[u8]> = { b\"a\" }",
        "Set<u8> = { 2..9 }",
        "Set<char> = { 'a' }",
        "Set<bool> = { false }",
        "Set<i32> = { EINTR }",
        "Set<(u8, u8)> = { (1, 1) }",
    ] {
        for file in ["1\t5\n", ""] {
            check(table, file, &[0], "w.tsv: no row names a key");
        }
    }
    // A recording in which every lookup missed.
    check(
        WORDS,
        "key\tweight\tobst-kind\n\t3\tfirst-gap\n",
        &[0, 0, 0],
        "",
    );
}
