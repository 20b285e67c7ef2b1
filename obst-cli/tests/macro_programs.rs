//! The tests of the macros must pass in their generated forms too. Only `OBST_THOROUGH` tries every layout.

#[allow(dead_code)]
mod common;

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use obst_codegen::__tools::{Kernels, Standalone, generate};
use proc_macro2::{TokenStream, TokenTree};
use regex::Regex;

use common::{Run, obst, write};

/// These tests need a `macro_rules!` around a table, a table with errors, or the generator itself.
const NOT_GENERATED: [&str; 3] = ["forwarded_", "a_disabled_table", "files_weigh_matches"];

/// These hold no table. The others are written out.
const KEPT_MACROS: [&str; 7] = [
    "check_set",
    "check_levels",
    "check_ordered",
    "bit",
    "small",
    "any_of",
    "or_zero",
];

/// The tests that mention these need the runtime's types, or name their own methods.
const NOT_STANDALONE: [&str; 7] = [
    "static mut next",
    "struct Holder",
    "methods(prefixes)",
    "stats()",
    "check_levels",
    "Lookup",
    "ignore_case",
];

/// The errors tell which of them a table cannot have.
const METHODS: &str = "get, get_const, get_key_value, contains, contains_key, contains_const, scan, index_of, \
    position, floor, ceiling, longest_prefix, prefixes, range, iter, iter_as_written, keys, values, levels";

const FILES: [&str; 14] = [
    "any_table",
    "adapted_keys",
    "any_match",
    "api",
    "attributes",
    "derive",
    "key_of",
    "keys",
    "match_queries",
    "operators",
    "pooled",
    "scan",
    "search_match",
    "weights",
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

#[test]
fn the_generated_tests_pass() {
    let runtime = root().join("obst-runtime");
    let runtime = format!("obst-runtime = {{ path = {runtime:?}, features = ['unicode-case'] }}");
    assert!(run("macro_programs", &runtime, "", &FILES, |program| program) > 80);
}

#[test]
fn the_standalone_tests_pass() {
    let prepare = |program: String| {
        let program = program
            .replace("use obst::{Lookup, OrderedLookup};", "")
            .replace(".as_map()", "");
        with_every_method(&without_runtime_tests(&program))
    };
    assert!(
        run(
            "standalone_programs",
            "",
            "--standalone",
            &FILES[1..],
            prepare
        ) > 60
    );
}

/// Generates a crate of these files of tests, and tells how many passed.
fn run(
    package: &str,
    dependency: &str,
    flag: &str,
    files: &[&str],
    prepare: fn(String) -> String,
) -> usize {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch");
    let dir = scratch.join(package);
    let manifest = format!(
        "[package]\nname = '{package}'\nedition = '2024'\n[workspace]\n\
         [profile.dev]\ndebug = false\nincremental = false\n[dependencies]\n{dependency}\n\
         fastrand = {{ version = '2', default-features = false }}\nunicase = '2'\n"
    );
    let (mut library, mut tests) = ("#![cfg(test)]\n".to_owned(), 0);
    for name in files {
        let written = fs::read_to_string(root().join(format!("tests/macros/{name}.rs"))).unwrap();
        let program = prepare(written_out(&written, ""));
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
        let words = format!("generate in.rs {flag} -o src/{name}.rs --manifest-dir");
        Run::of(obst(&dir, &words).arg(root())).ok();
    }

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--lib", "--offline"]).current_dir(&dir);
    let report = Run::of(cargo.env("CARGO_TARGET_DIR", scratch.join("target"))).ok();
    assert!(report.contains(&format!(" {tests} passed")), "{report}");
    tests
}

fn without_runtime_tests(program: &str) -> String {
    fn find(stream: TokenStream, dropped: &mut Vec<Range<usize>>) {
        let tokens = Vec::from_iter(stream);
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else {
                continue;
            };
            let is_test = index >= 5 && tokens[index - 4].to_string() == "[test]";
            let text = group
                .span()
                .source_text()
                .filter(|_| is_test)
                .unwrap_or_default();
            match NOT_STANDALONE.iter().any(|word| text.contains(word)) {
                true => dropped.push(
                    tokens[index - 5].span().byte_range().start..group.span().byte_range().end,
                ),
                false => find(group.stream(), dropped),
            }
        }
    }
    let (mut program, mut dropped) = (program.to_owned(), Vec::new());
    find(program.parse().unwrap(), &mut dropped);
    dropped
        .into_iter()
        .rev()
        .for_each(|bytes| program.replace_range(bytes, ""));
    program
}

/// The program with `methods(...)` on each table, since a standalone one has few unasked.
fn with_every_method(program: &str) -> String {
    let declaration = Regex::new(r"(pub(\(\w+\))? )?(static|const) [#\w]+: (Map|Set)<").unwrap();
    let mut program = declaration
        .replace_all(program, format!("#[tree(methods({METHODS},))] $0"))
        .into_owned();
    let named = Regex::new(r"(key_of\)\)\]\s*)#\[tree\(methods\([^)]*\)\)\]").unwrap();
    program = named.replace_all(&program, "$1").into_owned();
    // One run reports only so many errors.
    while let Err(faults) = generate(&program, root(), Kernels::Copied(Standalone::Portable)) {
        let before = program.clone();
        for name in faults.iter().map(|(span, _)| span.byte_range()) {
            if METHODS
                .split(", ")
                .any(|method| *method == program[name.clone()])
            {
                program.replace_range(name.start..=name.end, &" ".repeat(name.len() + 1));
            }
        }
        assert!(program != before, "{faults:?}");
    }
    program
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
        "every_layout" => {
            let count = if std::env::var_os("OBST_THOROUGH").is_some() {
                4
            } else {
                1
            };
            let module = |layout: &str| {
                let tests = written_out(inner, layout);
                format!("mod {layout} {{ #[allow(unused_imports)] use super::*;\n{tests}}}\n")
            };
            ["auto", "unrolled", "array", "multiway"]
                .into_iter()
                .take(count)
                .map(module)
                .collect()
        }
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
