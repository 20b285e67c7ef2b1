//! The tests of the macros must pass in their generated form too.

#[allow(dead_code)]
mod common;

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use proc_macro2::{TokenStream, TokenTree};

use common::{Run, obst, write};

/// These tests need a `macro_rules!` around a table, a table with errors, or the generator itself.
const NOT_GENERATED: [&str; 3] = ["forwarded_", "a_disabled_table", "files_weigh_matches"];

/// These hold no table. The others are written out.
const KEPT_MACROS: [&str; 7] = [
    "check_set",
    "check_levels",
    "check_ordered",
    "bit",
    "tag",
    "any_of",
    "or_zero",
];

#[test]
fn the_generated_tests_pass() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch");
    let dir = scratch.join("macro_programs");
    let manifest = format!(
        "[package]\nname = 'macro_programs'\nedition = '2024'\n[workspace]\n\
         [profile.dev]\ndebug = false\nincremental = false\n\
         [dependencies]\nobst-runtime = {{ path = {:?}, features = ['unicode-case'] }}\n\
         fastrand = {{ version = '2', default-features = false }}\nunicase = '2'\n",
        root.join("obst-runtime")
    );
    let (mut library, mut tests) = ("#![cfg(test)]\n".to_owned(), 0);
    for name in [
        "adapted_keys",
        "any_match",
        "any_table",
        "api",
        "attributes",
        "derive",
        "keys",
        "match_queries",
        "scan",
        "search_match",
        "weights",
    ] {
        let written = fs::read_to_string(root.join(format!("tests/macros/{name}.rs"))).unwrap();
        let program = written_out(&written, "");
        tests += program.matches("#[test]").count();
        library += &format!("mod {name};\n");
        write(
            &dir,
            &[
                ("in.rs", &program),
                ("src/lib.rs", &library),
                ("Cargo.toml", &manifest),
            ],
        );
        let words = format!("generate in.rs -o src/{name}.rs --manifest-dir");
        Run::of(obst(&dir, &words).arg(root)).ok();
    }

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--lib", "--offline"]).current_dir(&dir);
    let report = Run::of(cargo.env("CARGO_TARGET_DIR", scratch.join("target"))).ok();
    assert!(
        tests > 200 && report.contains(&format!(" {tests} passed")),
        "{report}"
    );
}

/// The program with the test suite's own macros replaced by what they stand for.
fn written_out(text: &str, layout: &str) -> String {
    let mut edits = Vec::new();
    find_edits(text.parse().unwrap(), layout, &mut edits);
    let mut text = text.to_owned();
    for (first, last, replacement) in edits.into_iter().rev() {
        text.replace_range(
            first.span().byte_range().start..last.span().byte_range().end,
            &replacement,
        );
    }
    text
}

fn find_edits(stream: TokenStream, layout: &str, edits: &mut Vec<(TokenTree, TokenTree, String)>) {
    let tokens: Vec<_> = stream.into_iter().collect();
    let mut rest = &tokens[..];
    while let [first, ..] = rest {
        let words: Vec<_> = rest.iter().take(4).map(word).collect();
        let edit = match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["macro_rules", "!", name, _] if !KEPT_MACROS.contains(name) => {
                Some((4, String::new()))
            }
            ["#", _, "fn", name] if NOT_GENERATED.iter().any(|start| name.starts_with(start)) => {
                Some((6, String::new()))
            }
            [name, "!", "{}", ..] => expansion(name, &rest[2], layout).map(|text| (3, text)),
            _ => None,
        };
        let Some((mut length, text)) = edit else {
            if let TokenTree::Group(group) = first {
                find_edits(group.stream(), layout, edits);
            }
            rest = &rest[1..];
            continue;
        };
        length += usize::from(
            words[0] == "keywords" && rest.get(3).is_some_and(|next| word(next) == ";"),
        );
        edits.push((first.clone(), rest[length - 1].clone(), text));
        rest = &rest[length..];
    }
}

fn word(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(_) => "{}".to_owned(),
        other => other.to_string(),
    }
}

fn expansion(name: &str, arguments: &TokenTree, layout: &str) -> Option<String> {
    let TokenTree::Group(group) = arguments else {
        return None;
    };
    let text = group.span().source_text()?;
    let (open, inner, close) = (
        &text[..1],
        &text[1..text.len() - 1],
        &text[text.len() - 1..],
    );
    let options = format!("#[tree(layout = {layout})]");
    let call = |path: &str| {
        format!(
            "{path}!{open}{options} {}{close}",
            written_out(inner, layout)
        )
    };
    let tokens: Vec<_> = group.stream().into_iter().collect();
    let at = |wanted: &str| {
        tokens
            .iter()
            .position(|token| token.to_string().starts_with(wanted))
            .unwrap()
    };
    let part = |range: Range<usize>| {
        let joined = || {
            tokens[range.start]
                .span()
                .join(tokens[range.end.checked_sub(1)?].span())
        };
        joined()
            .and_then(|span| span.source_text())
            .unwrap_or_default()
    };
    let end = tokens.len();
    Some(match name {
        "every_layout" => ["auto", "unrolled", "array", "multiway"]
            .map(|layout| {
                let tests = written_out(inner, layout);
                format!("mod {layout} {{ #[allow(unused_imports)] use super::*;\n{tests}}}\n")
            })
            .concat(),
        "table" => call("::obst::static_search_tree"),
        "search" => call("::obst::search_match"),
        "keywords" => format!("#[derive(obst::Keywords)] {options} {inner}"),
        "same_as_match" => {
            let (query, queries, arms) = (part(0..1), part(2..end - 2), part(end - 1..end));
            let found = format!("obst::search_match!({options} match {query} {arms})");
            format!("for {query} in {queries} {{ assert_eq!({found}, match {query} {arms}); }}")
        }
        "check" => {
            let (start, keys) = (if inner.starts_with('#') { 2 } else { 0 }, at("{"));
            let (own, key_type, rest) = (part(0..start), part(start..keys), part(keys + 1..end));
            let table = format!(
                "{options} {own} static SET: Set<{key_type}> = {};",
                part(keys..keys + 1)
            );
            format!("{{ obst::static_search_tree!({table}); check_set!({key_type}, {rest}); }}")
        }
        "check_tree" => {
            let (own, keys) = (part(0..1), at("{"));
            let (own, key_type) = (&own[1..own.len() - 1], part(1..keys - 1));
            let (keys, expected) = (part(keys..keys + 1), part(keys + 3..end));
            let check = |layout| {
                let table = format!(
                    "#[tree(layout = {layout}, {own})] static SET: Set<{key_type}> = {keys};"
                );
                format!("{{ static_search_tree!({table}); check_levels!({expected}); }}")
            };
            ["unrolled", "array"].map(check).concat()
        }
        _ => return None,
    })
}
