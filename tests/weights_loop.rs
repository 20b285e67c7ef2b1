//! Measure, point the table at the file, see what it bought.

#[allow(dead_code)]
mod scratch;

use std::fs;
use std::path::{Path, PathBuf};

use obst_codegen::__tools::{Overrides, explain_source};
use scratch::{ROOT, Scratch};

#[test]
fn a_recording_makes_the_lexer_compare_less() {
    let (package, folder) = package("lexer");
    let weigh_by = |option: &str| {
        for path in [
            "lexer.rs",
            "lexer/literals.rs",
            "lexer/report.rs",
            "lexer/rivals.rs",
            "lexer/tree.rs",
        ] {
            let source = fs::read_to_string(format!("{ROOT}/examples/{path}")).unwrap();
            let source = source.replace(r#"weights = "examples/rust-keywords.tsv""#, option);
            package.write(
                &format!("src/{}", path.replace("lexer.rs", "main.rs")),
                &source,
            );
        }
    };
    // A copy, so that both runs read the same text.
    for name in ["becker", "knuth", "exact", "ranges"] {
        let source = fs::read_to_string(format!("{ROOT}/obst-solver/src/{name}.rs")).unwrap();
        package.write(&format!("input/{name}.rs"), &source);
    }

    weigh_by("");
    let before = package.cargo("run --features obst/record -- input");
    weigh_by(r#"weights = "recorded-weights/lexer.tree.KEYWORDS.tsv""#);
    let file = || fs::read(folder.join("recorded-weights/lexer.tree.KEYWORDS.tsv")).unwrap();
    let recording = file();
    // One file has both what `scan` and what `longest_prefix` found.
    let kinds = fs::read_to_string(folder.join("recorded-weights/lexer.Kind.tsv")).unwrap();
    for key in ["let", "->"] {
        let count = kinds
            .lines()
            .find_map(|row| row.strip_prefix(key)?.strip_prefix('\t'));
        assert!(
            count
                .unwrap()
                .starts_with(|digit| ('1'..='9').contains(&digit)),
            "{kinds}"
        );
    }
    let after = package.cargo("run -- input");

    let comparisons = |output: &str| {
        let row = output.lines().find(|line| line.starts_with("optimal"));
        let last = row.unwrap().split_whitespace().last();
        last.unwrap().parse::<f64>().unwrap()
    };
    let (before, measured) = (comparisons(&before), comparisons(&after));
    assert!(measured < before - 0.5, "{before} became {measured}");
    // On the input that was recorded, the weights predict the run exactly.
    assert!(after.contains(&format!("predict {measured:.3}")), "{after}");
    assert_eq!(file(), recording, "a build without the feature recorded");
}

#[test]
fn a_word_that_is_no_prefix_is_recorded_as_a_miss() {
    let (package, folder) = package("missed");
    let main = r#"obst::static_search_tree!(#[tree(word, operators)] static T: Set<&str> = { "if", "/" };);
        fn main() { let _ = (T.longest_prefix("if"), T.as_set().longest_prefix("if"), T.prefixes("/ 2").next()); }"#;
    package
        .write("src/main.rs", main)
        .cargo("run --features obst/record");
    let rows = fs::read_to_string(folder.join("recorded-weights/missed.T.tsv")).unwrap();
    assert!(
        rows.contains("\n/\t1") && !rows.contains("\nif\t2") && !rows.contains("\nif\t1"),
        "{rows}"
    );
}

#[test]
fn a_global_allocator_may_use_a_table_under_its_lock() {
    let main = r#"use std::alloc::{GlobalAlloc, Layout, System};
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
    obst::static_search_tree!(static SIZES: Set<usize> = { 54321 };);
    struct Locked(AtomicBool);
    #[global_allocator] static ALLOCATOR: Locked = Locked(AtomicBool::new(false));
    unsafe impl GlobalAlloc for Locked {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            let start = std::time::Instant::now();
            while self.0.swap(true, SeqCst) { if start.elapsed().as_secs() > 20 { std::process::abort() } }
            let _ = SIZES.contains(layout.size());
            self.0.store(false, SeqCst);
            unsafe { System.alloc(layout) }
        }
        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) { unsafe { System.dealloc(block, layout) } }
    }
    fn main() {
        for _ in 0..3 {
            std::hint::black_box(Vec::<u8>::with_capacity(54321));
            std::thread::sleep(std::time::Duration::from_millis(500));
        }
    }"#;
    let (package, folder) = package("allocator");
    package
        .write("src/main.rs", main)
        .cargo("run --features obst/record");
    let rows = fs::read_to_string(folder.join("recorded-weights/allocator.SIZES.tsv")).unwrap();
    assert!(rows.contains("\n54321\t3\n"), "{rows}");
}

/// A `no_std` library. Each `/*NAME*/` marks where its table's weights file goes.
const TABLES: &str = r#"#![no_std]
#![deny(warnings)] #![forbid(unsafe_code)]
pub fn verb(word: &str) -> u8 { obst::search_match! { /*match_3*/ #[tree(slack = 2)] match word { "get" => 1, "put" => 2, _ => 0 } } }
pub fn code(code: u16) -> u8 { obst::search_match! { /*match_4*/ #[tree(slack = 2)] match code { 200 => 1, 400..500 => 2, _ => 0 } } }
pub fn hue(hue: Hue) -> u8 { obst::search_match! { /*match_5*/ #[tree(slack = 2)] match hue { Hue::Red => 1, Hue::Blue => 2, _ => 0 } } }

#[derive(obst::Keywords)]
/*Clause*/ pub enum Clause { From, Select }
#[derive(Clone, Copy)]
pub enum Hue { Red, Green, Blue }
type Code = i32;

obst::static_search_tree! {
    /*WORDS*/ #[tree(ignore_ascii_case)] static WORDS: Map<&str, u8> = { "\t\"" => 0, "Key" => 1 };
    /*BYTES*/ static BYTES: Set<&[u8]> = { b"", b"\xff" };
    /*SIGNED*/ const SIGNED: Set<i64> = { -5, 7, #[cfg(any())] 8 };
    /*ASCII*/ static ASCII: Set<u8> = { b'1', b'a'..=b'z' };
    /*DIGITS*/ static DIGITS: Set<char> = { '1', '5' };
    /*CHARS*/ static CHARS: Set<char> = { '\n', 'α'..='ω' };
    /*SIZES*/ static SIZES: Set<usize> = { ..10, 100.. };
    /*TIMES*/ static TIMES: Set<f32> = { -0.1, 1e-3..2.5 };
    /*CODES*/ static CODES: Set<Code> = { ..-1, 4 };
    /*HUES*/ static HUES: Set<Hue> = { Hue::Red, Hue::Blue };
    /*PAIRS*/ static PAIRS: Set<(u8, &str)> = { (1, "a b"), (2, "") };
    /*EMPTY*/ static EMPTY: Set<&str> = {};
}

/// Looks up each table's first key once, its second twice, and between them three times.
pub fn look_up() -> u32 {
    let mut hits = u32::from(EMPTY.contains("secret"));
    for at in [0, 1, 1, 2, 2, 2] {
        let found = [
            verb(["get", "put", "gsecret"][at]) > 0,
            code([200, 404, 301][at]) > 0,
            hue([Hue::Red, Hue::Blue, Hue::Green][at]) > 0,
            Clause::from_key(["From", "Select", "Gsecret"][at]).is_some(),
            WORDS.get(["\t\"", "kEY", "Asecret"][at]).is_some(),
            BYTES.contains([&b""[..], b"\xff", b"secret"][at]),
            SIGNED.contains([-5, 7, 0][at]),
            ASCII.contains([b'1', b'q', b'A'][at]),
            DIGITS.index_of(['1', '5', '3'][at]).is_some(),
            CHARS.get(['\n', 'λ', 'x'][at]).is_some(),
            SIZES.contains([3, 1000, 50][at]),
            TIMES.contains([-0.1, 1.0, -0.0][at]),
            CODES.contains([-9, 4, 0][at]),
            HUES.contains([Hue::Red, Hue::Blue, Hue::Green][at]),
            PAIRS.contains([(1, "a b"), (2, ""), (1, "secret")][at]),
        ];
        hits += found.into_iter().map(u32::from).sum::<u32>();
    }
    hits
}
"#;

#[test]
fn every_kind_of_table_reads_back_what_it_recorded() {
    let (package, folder) = package("kinds");
    let main = r#"fn main() { print!("{}", kinds::look_up()); }"#;
    package
        .write("src/main.rs", main)
        .write("src/lib.rs", TABLES);
    assert_eq!(package.cargo("run --features obst/record"), "45");

    let mut weighted = TABLES.to_owned();
    for file in fs::read_dir(folder.join("recorded-weights")).unwrap() {
        let path = file.unwrap().path();
        assert!(!fs::read_to_string(&path).unwrap().contains("secret"));
        if let Some(table) = path
            .file_name()
            .unwrap()
            .to_str()
            .unwrap()
            .split('.')
            .nth(1)
        {
            let option = format!("#[tree(weights = {path:?})]");
            weighted = weighted.replace(&format!("/*{table}*/"), &option);
        }
    }
    assert!(!weighted.contains("/*"), "not recorded: {weighted}");

    let tables = explain_source(&weighted, &folder, &Overrides::default()).unwrap();
    assert_eq!(tables.len(), 16);
    for table in tables {
        let expected: [&[u64]; 2] = match &*table.name {
            "EMPTY" => [&[], &[1]],
            _ => [&[1, 2], &[0, 3, 0]],
        };
        let weights = [table.weights.keys(), table.weights.gaps()];
        assert_eq!(weights, expected, "{}", table.name);
    }
    package.write("src/lib.rs", &weighted);
    assert_eq!(package.cargo("run"), "45");
}

#[test]
fn a_recording_of_0_1_marks_the_rare_arms_of_a_match_that_rustc_searches() {
    let weighted = r#"fn arm(found: Option<u8>, code: u16) -> u8 {
        let first = obst::search_match! { #[tree(weights = "found.tsv")] match found { Some(0 | 1) => 1, None => 2, _ => 3 } };
        first + obst::search_match! { #[tree(weights = "code.tsv")] match code { 200 => 4, 400..500 => 5, _ => 6 } }
    }"#;
    let (package, folder) = package("arms");
    package
        .write(
            "found.tsv",
            "key\tweight\tobst-kind\nSome(0|1)\t66\nNone\t1\n\t33\tfirst-gap\n",
        )
        .write(
            "code.tsv",
            "key\tweight\tobst-kind\n200\t1\n\t99\tfirst-gap\n",
        );
    let code = obst_codegen::__tools::generate(
        weighted,
        &folder,
        obst_codegen::__tools::Kernels::Crate("obst_runtime"),
    );
    let (code, warnings) = code.unwrap();
    let arm_after = |rest: &str| rest.chars().find(char::is_ascii_digit);
    let cold = String::from_iter(code.split("cold_path").skip(1).filter_map(arm_after));
    assert_eq!((&*cold, warnings.len()), ("245", 0), "{code}");
}

/// A package with no recording yet, and its folder.
fn package(name: &str) -> (Scratch, PathBuf) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("scratch")
        .join(name);
    let _ = fs::remove_dir_all(&folder);
    (
        Scratch::at(folder.clone(), name, 2024, "obst = { OBST }"),
        folder,
    )
}

#[test]
fn a_few_strings_are_recorded_by_the_query_and_const_code_still_builds() {
    let main = r#"const fn arm(number: u8) -> u8 { obst::search_match!(match number { 1 @ 900 => 10, 2 @ 1 => 20, _ => 0 }) }
    fn is_safe(method: &str) -> bool { obst::search_match!(match method { "GET" | "HEAD" => true, _ => false }) }
    fn main() { print!("{:?}", (const { arm(1) }, arm(2), ["HEAD", "HEAD", "PUT"].map(is_safe))) }"#;
    let (package, folder) = package("few");
    let output = package
        .write("src/main.rs", main)
        .cargo("run --features obst/record");
    assert_eq!(output, "(10, 20, [true, true, false])");
    let recorded = fs::read_to_string(folder.join("recorded-weights/few.match_2.tsv")).unwrap();
    let rows = Vec::from_iter(recorded.lines().skip(1));
    assert!(
        rows.contains(&"HEAD\t2") && rows.contains(&"HEAD\t1\tgap-after"),
        "{recorded}"
    );
    assert!(!recorded.contains("GET"), "{recorded}");
}
