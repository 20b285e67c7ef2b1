//! What each front end and kind of key expands to. `INSTA_UPDATE=always` records new code.

#![cfg(feature = "source")]

use std::path::Path;

const WORDS: &str = r#"Map<&str, Token> = {
    "continue" @ 3 => Token::Continue, "else" => Token::Else, "fn" @ 8 => Token::Fn, "let" @ 4 => Token::Let,
    miss @ 5,
}"#;

fn generated(source: &str) -> String {
    let outcome = obst_codegen::__tools::generate(
        source,
        Path::new(""),
        obst_codegen::__tools::Kernels::Crate("obst_runtime"),
    );
    outcome.unwrap().0
}

fn table(options: &str, declared: &str) -> String {
    generated(&format!(
        "obst::static_search_tree! {{ #[tree({options})] static TABLE: {declared}; }}"
    ))
}

fn function(query: &str, arms: &str) -> String {
    generated(&format!(
        "fn class(query: {query}) -> u8 {{\n    obst::search_match!(match query {{ {arms} }})\n}}"
    ))
}

#[test]
fn layouts() {
    for layout in ["auto", "unrolled", "array", "multiway"] {
        insta::assert_snapshot!(layout, table(&format!("layout = {layout}"), WORDS));
    }
}

#[test]
fn integers() {
    let ports = r#"Map<u32, &str> = { 22 => "ssh", 443 @ 9 => "https", 70_000 => "none" }"#;
    insta::assert_snapshot!(table("", ports));
}

#[test]
fn named_keys() {
    insta::assert_snapshot!(table("", "Set<Color> = { Color::Red, Color::Blue }"));
}

#[test]
fn pooled_values_and_key_of() {
    let types = r#"Map<&str, str> = { "html" | "htm" => "text/html", "png" => "image/png" }"#;
    insta::assert_snapshot!(table("methods(get, key_of)", types));
}

#[test]
fn scan() {
    insta::assert_snapshot!(table("word", WORDS));
}

#[test]
fn match_by_a_table() {
    let arms = r#""fn" @ 9 => 0, "if" @ 3 | "else" => 1, _ @ 5 => 2"#;
    insta::assert_snapshot!(function("&str", arms));
}

#[test]
fn match_left_to_rustc() {
    insta::assert_snapshot!(function(
        "char",
        "'a'..='z' @ 900 => 0, '_' => 1, _ @ 99 => 2"
    ));
}

#[test]
fn derive() {
    let source =
        r#"#[derive(obst::Keywords)] enum Token { #[key("fn" @ 8)] Fn, If, #[key(skip)] Name }"#;
    insta::assert_snapshot!(generated(source));
}

#[test]
fn only_get() {
    insta::assert_snapshot!(table("methods(get)", WORDS));
}
