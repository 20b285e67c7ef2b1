//! Each contender's crate for a language.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use harness::lexer::FIRST_OPERATOR;
use harness::lexer::syntax::Syntax;
use obst_codegen::__tools::Standalone;

use super::language::Language;
use super::logos;
use crate::contender::{STANDALONE, STANDALONE_UNSAFE};

pub struct Contender {
    pub name: &'static str,
    pub is_peer: bool,
    pub dependencies: Vec<&'static str>,
    /// It has `pub fn forms()`. obst's may read `words.tsv`, `operators.tsv` and `both.tsv`.
    pub library: String,
    /// The form in which its tables are generated, unless the macros expand them.
    pub standalone: Option<Standalone>,
    /// Changes the generated code.
    pub edit: fn(&str) -> String,
}

/// The items that a lookup needs, and the body of its function.
pub struct Part {
    pub items: String,
    pub body: String,
}

pub fn field(language: &Language) -> Vec<Contender> {
    let peer = |name, dependencies: &[&'static str], library| Contender {
        name,
        is_peer: true,
        dependencies: dependencies.to_vec(),
        library,
        standalone: None,
        edit: str::to_owned,
    };
    let ours = |name, library| Contender {
        is_peer: false,
        ..peer(name, &["obst"], library)
    };
    let by_match = |word| library(language, word, operator_match(language));
    let by_prefix = |word, weighted| library(language, word, longest_prefix(language, weighted));
    let standalone = |name, form| {
        let library = by_prefix(scan(language, true), true);
        let methods = "#[tree(methods(longest_prefix))] static OPERATORS";
        Contender {
            dependencies: Vec::new(),
            standalone: Some(form),
            ..ours(name, library.replace("static OPERATORS", methods))
        }
    };
    vec![
        peer(
            "match",
            &[],
            by_match(scalar(String::new(), &keyword_match(language))),
        ),
        peer(
            "hashify",
            &["hashify"],
            by_match(scalar(String::new(), &hashify(language))),
        ),
        peer("logos", &["logos", "hashify"], logos::alone(language)),
        ours("get", by_match(get(language))),
        ours("scan", by_match(scan(language, true))),
        ours("get-prefix", by_prefix(get(language), true)),
        ours("scan-prefix", by_prefix(scan(language, true), true)),
        ours(
            "scan-prefix-unweighted",
            by_prefix(scan(language, false), false),
        ),
        ours("derive", derive(language, "longest_prefix_bytes(rest)")),
        ours("derive-prefixes", derive(language, FIRST_ALLOWED)),
        Contender {
            edit: without_vectors,
            ..standalone("portable", Standalone::Unsafe)
        },
        Contender {
            edit: by_bytes,
            ..standalone("byte-loop", Standalone::Unsafe)
        },
        standalone(STANDALONE, Standalone::Portable),
        standalone(STANDALONE_UNSAFE, Standalone::Unsafe),
        Contender {
            dependencies: vec!["logos", "obst"],
            ..ours("scan-in-logos", logos::with_scan(language))
        },
    ]
}

/// Takes the first prefix, by a test that the compiler cannot foresee.
const FIRST_ALLOWED: &str =
    "prefixes_bytes(rest).find(|&(_, kind)| kind as u16 != LACKED.load(Relaxed))";

/// A standalone file as a target without vector instructions compiles it.
fn without_vectors(code: &str) -> String {
    let vectors = "#[cfg(target_feature = \"sse2\")]";
    assert!(code.contains(vectors), "the primitive has changed");
    code.replace(vectors, "#[cfg(any())]")
        .replace("target_feature = \"simd128\"", "any()")
}

/// The same for a target that lacks 64-bit registers too.
fn by_bytes(code: &str) -> String {
    assert!(
        code.contains("SCANS_VECTORS: bool ="),
        "the primitive has changed"
    );
    code.replace("SCANS_VECTORS: bool =", "SCANS_VECTORS: bool = false &&")
}

/// One enum for all kinds. `operator` is its call that finds one.
fn derive(language: &Language, operator: &str) -> String {
    let mut variants = Vec::from_iter((0..FIRST_OPERATOR).map(|kind| (kind, "skip".to_owned())));
    let keys = language.operators.iter().chain(&language.keywords);
    variants.extend(keys.map(|(key, &kind)| (kind, format!("{key:?}"))));
    variants.sort();
    let variants = String::from_iter(
        variants
            .iter()
            .map(|(kind, key)| format!("#[key({key})] K{kind} = {kind},\n")),
    );
    let case = if language.ignores_case() {
        "ignore_ascii_case"
    } else {
        ""
    };
    let word = Part {
        items: format!(
            "#[derive(Clone, Copy, obst::Keywords)]\n#[tree({}, operators, weights = \"both.tsv\", {case})]\nenum Kind {{\n{variants}}}",
            word_option(language)
        ),
        body: "let (length, kind) = Kind::scan_bytes(rest);\n(length, kind.map_or(IDENTIFIER, |kind| kind as u16))".into(),
    };
    // SQL's `$$` is made of the bytes of a word, so it is no operator to obst.
    let is_word = |key: &&String| key.bytes().all(|byte| language.syntax.is_word(byte));
    let words = language
        .operators
        .iter()
        .rev()
        .filter(|(key, _)| is_word(key));
    let words = String::from_iter(words.map(|(key, kind)| {
        format!(
            "None if rest.starts_with(b{key:?}) => ({}, {kind}),",
            key.len()
        )
    }));
    let operator = Part {
        items: "use std::sync::atomic::{AtomicU16, Ordering::Relaxed};\npub static LACKED: AtomicU16 = AtomicU16::new(0);".into(),
        body: format!("match Kind::{operator} {{ Some((length, kind)) => (length, kind as u16), {words} None => (1, UNKNOWN) }}"),
    };
    library(language, word, operator)
}

fn library(language: &Language, word: Part, operator: Part) -> String {
    let scans = !word.body.contains("length(rest)");
    format!(
        "#![allow(unused)]\nuse harness::lexer::*;\n{}\n{}\n{}\n\
         impl Vocabulary for Subject {{\nconst SCANS: bool = {scans};\n\
         #[inline(always)]\nfn word(rest: &[u8], length: impl Fn(&[u8]) -> usize) -> Step {{\n{}\n}}\n\
         #[inline(always)]\nfn operator(rest: &[u8]) -> Step {{\n{}\n}}\n}}\n\
         #[inline(never)]\npub fn forms() -> Vec<(&'static str, Lexer)> {{ harness::lexer::forms::<Subject>() }}\n",
        word.items,
        operator.items,
        subject(language),
        word.body,
        operator.body
    )
}

/// The type `Subject`, which names the language.
pub fn subject(language: &Language) -> String {
    format!(
        "struct Subject;\nimpl HasSyntax for Subject {{ const SYNTAX: syntax::Syntax = syntax::Syntax::{:?}; }}",
        language.syntax
    )
}

pub fn rows(keys: &BTreeMap<String, u16>, row: impl Fn(&str, u16) -> String) -> String {
    keys.iter()
        .map(|(key, &kind)| row(key, kind) + "\n")
        .collect()
}

fn pairs(keys: &BTreeMap<String, u16>) -> String {
    rows(keys, |key, kind| format!("{key:?} => {kind},"))
}

/// The harness's scan, and then `lookup`, which gives the kind of `word` if it is a keyword.
fn scalar(items: String, lookup: &str) -> Part {
    let body =
        format!("let word = &rest[..length(rest)];\n(word.len(), {lookup}.unwrap_or(IDENTIFIER))");
    Part { items, body }
}

fn keyword_match(language: &Language) -> String {
    let arms = rows(&language.keywords, |key, kind| {
        format!("b{key:?} => Some({kind}),")
    });
    let lookup = format!("match word {{\n{arms}_ => None }}");
    if !language.ignores_case() {
        return lookup;
    }
    let longest = language.keywords.keys().map(String::len).max().unwrap_or(0);
    format!(
        "[0; {longest}].get_mut(..word.len()).and_then(|folded: &mut [u8]| {{\n\
         folded.iter_mut().zip(word).for_each(|(to, from)| *to = from.to_ascii_lowercase());\n\
         let word = &*folded;\n{lookup} }})"
    )
}

pub fn hashify(language: &Language) -> String {
    let suffix = if language.ignores_case() {
        "_ignore_case"
    } else {
        ""
    };
    format!(
        "hashify::map{suffix}!(word, u16,\n{}).copied()",
        pairs(&language.keywords)
    )
}

/// Nested: on the first byte, and then on what follows it.
fn operator_match(language: &Language) -> Part {
    let mut by_first = BTreeMap::<u8, Vec<(&[u8], u16)>>::new();
    for (key, &kind) in &language.operators {
        by_first
            .entry(key.as_bytes()[0])
            .or_default()
            .push((&key.as_bytes()[1..], kind));
    }
    let mut body = "match rest[0] {\n".to_owned();
    for (first, mut endings) in by_first {
        endings.sort_by_key(|(ending, _)| Reverse(ending.len()));
        body += &format!("{first} => match &rest[1..] {{ ");
        for (ending, kind) in endings {
            let bytes: String = ending.iter().map(|byte| format!("{byte}, ")).collect();
            body += &format!("[{bytes}..] => ({}, {kind}), ", 1 + ending.len());
        }
        body += "_ => (1, UNKNOWN) },\n";
    }
    Part {
        items: String::new(),
        body: body + "_ => (1, UNKNOWN) }",
    }
}

fn table(name: &str, keys: &BTreeMap<String, u16>, options: &[Option<&str>]) -> String {
    let options = Vec::from_iter(options.iter().flatten().copied()).join(", ");
    format!(
        "obst::static_search_tree! {{\n#[tree({options})]\nstatic {name}: Map<&str, u16> = {{\n{}}};\n}}",
        pairs(keys)
    )
}

fn keyword_table(language: &Language, word: Option<&str>, is_weighted: bool) -> String {
    let weights = is_weighted.then_some("weights = \"words.tsv\"");
    let case = language.ignores_case().then_some("ignore_ascii_case");
    table("KEYWORDS", &language.keywords, &[word, weights, case])
}

fn get(language: &Language) -> Part {
    scalar(
        keyword_table(language, None, true),
        "KEYWORDS.get_bytes(word).copied()",
    )
}

fn word_option(language: &Language) -> &'static str {
    match language.syntax {
        Syntax::Rust => r"word = 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\u{80}'..",
        Syntax::C => "word",
        Syntax::Sql => r"word = 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '$' | '\u{80}'..",
    }
}

pub fn scan(language: &Language, is_weighted: bool) -> Part {
    Part {
        items: keyword_table(language, Some(word_option(language)), is_weighted),
        body: "let (length, kind) = KEYWORDS.scan_bytes(rest);\n(length, kind.copied().unwrap_or(IDENTIFIER))".into(),
    }
}

fn longest_prefix(language: &Language, is_weighted: bool) -> Part {
    let weights = is_weighted.then_some("weights = \"operators.tsv\"");
    Part {
        items: table("OPERATORS", &language.operators, &[weights]),
        body: "OPERATORS.longest_prefix_bytes(rest).map_or((1, UNKNOWN), |(key, &kind)| (key.len(), kind))".into(),
    }
}
