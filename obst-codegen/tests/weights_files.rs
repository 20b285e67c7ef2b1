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

#[track_caller]
fn refuse(table: &str, file: &str, cause: &str) {
    let error = explain(table, file).err().expect(file);
    assert!(error.contains(cause), "{error}");
}

#[test]
fn a_rank_is_not_taken_for_a_key() {
    for table in [WORDS, "Set<u16> = { 1, 2 }"] {
        refuse(table, "1\t900\tif\n2\t500\telse\n", "add a header");
    }
    let file = "rank,count,word\n1,900,if\n2,500,else\n";
    check(WORDS, file, &[500, 900, 0], "");
}

#[test]
fn an_unknown_scale_matters_only_beside_written_weights() {
    let file = "word\tcount\nif\t12.000\nelse\t3.400\n";
    check(WORDS, file, &[34, 120, 0], "");
    for written in ["miss @ 500", "miss \"x\" @ 1", "\"z\" @ 1"] {
        let table = WORDS.replace("\"while\"", written);
        refuse(&table, file, "w.tsv:2: the weight `12.000` could have");
    }
    let table = WORDS.replace("\"while\"", "\"z\" @ 1");
    let clean = file.replace("word\tcount", "key\tweight");
    check(&table, &clean, &[34, 120, 10], "");
}

#[test]
fn digits_are_characters_or_numbers() {
    let file = "key\tweight\n9\t5\n1\t2\n";
    check("Set<u8> = { b'1', b'9' }", file, &[2, 5], "");
    check("Set<u8> = { b'\\t', b'9' }", file, &[5, 0], "");
    check("Set<u8> = { 1, 9 }", file, &[2, 5], "");
    let letters = "Set<char> = { 'A', 'a' }";
    check(letters, "key\tweight\n65\t2\n97\t5\n", &[2, 5], "");
    refuse(letters, "key\tweight\n0041\t2\n0061\t5\n", "`U+0041`");
    refuse(letters, "key\tweight\nA\t2\n 5\t5\n", "`U+0041`");
}

#[test]
fn a_spelled_row_names_one_key() {
    let table = "Set<u8> = { a::END, b::END, b::START }";
    check(table, "b::END\t5\nSTART\t2\n", &[0, 5, 2], "");
    refuse(table, "END\t5\n", "w.tsv:1: `END` ends several keys");
    let table = r#"Set<(u8, &str)> = { (1, "a b"), (1, "ab") }"#;
    check(table, "(1,\"a b\")\t5\n( 1, \"ab\" )\t2\n", &[5, 2], "");
}

#[test]
fn a_key_that_is_missed_only_by_padding() {
    for table in [WORDS, LISTED] {
        refuse(
            table,
            " if \t900\nwhile\t5\n",
            "w.tsv:1: no row names `\"if\"`",
        );
    }
}

#[test]
fn a_padded_key_in_the_clean_form_is_a_miss() {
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
