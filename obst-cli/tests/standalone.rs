//! `obst generate --standalone`. `.ci/standalone` builds the crate that is left here with Rust 1.63.

#[allow(dead_code)]
mod common;

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use common::{Run, folder, obst, write};

const LAYOUTS: [&str; 4] = ["auto", "unrolled", "array", "multiway"];

const LIBRARY: &str = r#"//! Standalone tables.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_copy_implementations, missing_debug_implementations)]
#![deny(rust_2018_idioms, single_use_lifetimes, trivial_casts, trivial_numeric_casts, unreachable_pub)]
#![deny(unused_lifetimes, unused_qualifications, unused_results, clippy::pedantic, clippy::indexing_slicing)]

/// Several files in one scope.
pub mod together {
    include!("tables.rs");
    include!("forms.rs");
    include!("weights.rs");
    include!("large.rs");
}

/// A file without the prelude.
pub mod bare;
"#;

const BARE: &str = r#"#[allow(unused_macros)] macro_rules! cfg { () => {}; }
#[allow(unused_macros)] macro_rules! stringify { () => {}; }
obst::static_search_tree! {
    /// Keys.
    #[tree(word, methods(get, contains, scan, longest_prefix, floor, range, iter))]
    pub static KEYS: Set<&str> = { "a", "bc" };
}"#;

const MAIN: &str = r#"extern crate tables;
use tables::together::*;
fn main() {
    assert!(is_right() && KEYS.contains("*/") && !tables::bare::KEYS.contains("*"));
    assert_eq!((WORDS.get("false"), WORDS.get("f"), PORTS.get(50000)), (Some(&1), None, Some(&"dynamic")));
    assert_eq!((Clause::from_key("GROUP_BY"), digit(b'7'), verb("post")), (Some(Clause::GroupBy), Some(7), 2));
    let error: Box<dyn std::error::Error> = "none".parse::<Clause>().unwrap_err().to_string().into();
    assert_eq!(error.to_string(), "not a keyword of `Clause`");
    assert!((0..3100).all(|key: u32| {
        let found = LARGE.get(&format!("{:x}-{}", key.wrapping_mul(0x9e37_79b9), key % 97));
        found == Some(&key).filter(|_| key < 3000)
    }));
    assert!(tables::auto::finds("fn", 4) && tables::unrolled::finds("fn", 4));
    assert!(tables::array::finds("fn", 4) && tables::multiway::finds("fn", 4));
}
"#;

#[test]
fn the_code_is_clean_and_right_in_every_edition() {
    let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch/standalone");
    let tables = include_str!("fixtures/tables.rs")
        .replace("Lookup, ", "")
        .replace("Lookup::get(&PORTS, ", "PORTS.get(");
    let mut sources = vec![
        ("tables.rs".to_owned(), tables),
        (
            "forms.rs".to_owned(),
            include_str!("fixtures/standalone.rs").to_owned(),
        ),
        (
            "bare.rs".to_owned(),
            format!("#![no_implicit_prelude]\n{BARE}"),
        ),
        ("large.rs".to_owned(), large_source(3000)),
        (
            "weights.tsv".to_owned(),
            "key\tweight\n*/\t3\nother\t1\n".to_owned(),
        ),
    ];
    let mut library = LIBRARY.to_owned();
    for layout in LAYOUTS {
        let mut tables = include_str!("../../tests/callers/tables.rs")
            .replace("LAYOUT", layout)
            .replace("cfg(all())", "cfg(not(test))");
        for unwanted in [
            ", crate = OBST",
            "__",
            "::core::primitive::",
            "::core::clone::",
            "::core::marker::",
            "::core::fmt::",
        ] {
            tables = tables.replace(unwanted, "");
        }
        sources.push((format!("{layout}.rs"), tables.replace("OBST", "obst")));
        writeln!(library, "/// A layout.\npub mod {layout};").unwrap();
    }
    write(&dir, &[("src/lib.rs", &library), ("src/main.rs", MAIN)]);
    for (name, source) in &sources {
        write(&dir, &[(name, source)]);
        let output = format!("src/{}", name.replace(".tsv", ".rs"));
        Run::of(&mut obst(
            &dir,
            &format!("generate {name} --standalone -o {output}"),
        ))
        .ok();
        let code = fs::read_to_string(dir.join(output)).unwrap();
        assert!(code.contains("only `core` and Rust 1.63,"), "{name}");
        let is_too_long = |line: &&str| {
            line.trim().len() > 100
                && !line.trim().starts_with('"')
                && !source.contains(line.trim())
        };
        assert_eq!(code.lines().find(is_too_long), None);
    }

    let run = |program: &str, words: &str| {
        Run::of(
            Command::new(program)
                .args(words.split_whitespace())
                .current_dir(&dir),
        )
        .ok()
    };
    for edition in [2015, 2018, 2021, 2024] {
        run(
            compiler(),
            &format!("--edition {edition} --crate-type lib --crate-name tables src/lib.rs"),
        );
        run("rustc", "src/main.rs -L . -o main");
        run(dir.join("main").to_str().unwrap(), "");
    }
}

fn compiler() -> &'static str {
    match Command::new("clippy-driver").arg("--version").output() {
        Ok(output) if output.status.success() => "clippy-driver",
        _ => "rustc",
    }
}

fn generated(source: &str) -> Run {
    let dir = folder(&[("in.rs", source)]);
    Run::of(&mut obst(&dir, "generate in.rs --standalone"))
}

#[test]
fn what_needs_the_crate_is_refused_with_a_way_out() {
    let table = |options: &str| {
        format!(
            "obst::static_search_tree! {{ #[tree({options})] static T: Set<&str> = {{ \"a\" }}; }}"
        )
    };
    for (source, way_out) in [
        (table("methods(stats)"), "`obst explain`"),
        (table("methods(as_set)"), "leave out `standalone`"),
        (table("ignore_case"), "`ignore_ascii_case`"),
        (
            table("") + "extern crate obst;",
            "remove this `extern crate`",
        ),
        (table("") + "use obst::Lookup;", "tables' own methods"),
        (
            table("") + "fn f(_: obst::Map<u8, u8>) {}",
            "leave out `standalone`",
        ),
        (
            table("") + "fn f() { obst::record::save() }",
            "record with the macros",
        ),
    ] {
        generated(&source).assert_fails(1, way_out);
    }
}

#[test]
fn the_header_names_a_later_version_where_one_is_needed() {
    let table = |body: &str| format!("obst::static_search_tree! {{ {body}; }}");
    let arms = |arm: &str| {
        format!(
            "fn f(n: u8) -> bool {{ obst::search_match!(match n {{ {arm} => true, _ => false }}) }}"
        )
    };
    for (source, version) in [
        (arms("1..=5"), 63),
        (arms("..=5"), 66),
        (arms("1..5"), 80),
        (arms("Some(1.. | -5..=-2) | Pair(0, ..)"), 63),
        (arms("Some(..=4)"), 66),
        (arms("(-5..-1, _)"), 80),
        (table("static T: Set<f32> = { 1.5 }"), 63),
        (table("static T: Set<f32> = { HALF }"), 83),
        (
            table("#[tree(methods(get_const))] static T: Map<u8, &Cell> = { 1 => &CELL }"),
            83,
        ),
    ] {
        let code = generated(&source).ok();
        assert!(
            code.contains(&format!("`core` and Rust 1.{version},")),
            "{code}"
        );
    }
}

/// Generates a program, has Clippy build it, and runs it.
fn runs(source: &str, options: &str) {
    let dir = folder(&[("in.rs", source)]);
    let words = format!("generate in.rs --standalone -o out.rs {options}");
    Run::of(&mut obst(&dir, &words)).ok();
    let code = fs::read_to_string(dir.path().join("out.rs")).unwrap();
    assert!(code.lines().all(|line| line == line.trim_end()), "{code}");
    Run::of(
        Command::new(compiler())
            .args(["--edition=2021", "out.rs"])
            .current_dir(&dir),
    )
    .ok();
    Run::of(&mut Command::new(dir.path().join("out"))).ok();
}

#[test]
fn what_builds_with_the_macro_builds_standalone() {
    let table = "obst::static_search_tree! { pub static BYTES: Set<u8> = { 7 }; }";
    for items in [
        format!("#![forbid(unused, unused_qualifications, unused_results)] {table}"),
        format!(
            "#[derive(Clone, Copy)] pub enum Way {{ Up }} obst::static_search_tree! {{ pub static TURNS: Map<(Way, u8), Way> = {{ (Way::Up, 1) => Way::Up }}; }} {table}"
        ),
        format!(
            "#[derive(Clone, Copy)] pub enum Iterator {{ Up }} obst::static_search_tree! {{ #[tree(methods(iter))] pub static Default: Set<Iterator> = {{ Iterator::Up }}; }} {table}"
        ),
        format!("mod rustfmt {{}} mod primitives {{}} {table}"),
        table.replace("pub", r#"#[doc = "\u{202a}\r"] pub"#),
        format!(
            "macro_rules! wrap {{ ($($all:tt)*) => {{ mod own {{ $($all)* }} }} }} wrap! {{ {table} }} use own::BYTES;"
        ),
        format!(
            "mod own {{\n    use obst::Keywords;\n\n    #[derive(Keywords)]\n    pub enum Way {{ Up }}\n}}\n{table}"
        ),
    ] {
        runs(
            &format!("{items} fn main() {{ assert!(BYTES.contains(7)); }}"),
            "",
        );
    }
}

#[test]
fn every_lookup_passes_the_restriction_lints() {
    let mut source = r#"//! Tables.
        #![deny(clippy::restriction, clippy::pedantic, clippy::nursery)]
        #![allow(clippy::blanket_clippy_restriction_lints, clippy::arbitrary_source_item_ordering, reason = "a test")]
        #![forbid(clippy::expect_used, clippy::indexing_slicing, clippy::panic, clippy::unwrap_used)]
        const fn main() {}"#
        .to_owned();
    let mut add = |options: &str, key_type: &str, count: u32, key: &dyn Fn(u32) -> String| {
        let entries = String::from_iter((0..count).map(|n| format!("{} => {},", key(n), n % 7)));
        let name = format!("TABLE{}", source.len());
        source += &format!(
            "obst::static_search_tree! {{ /** Keys. */ #[tree({options})] pub static {name}: Map<{key_type}, u32> = {{ {entries} }}; }}"
        );
    };
    for options in [
        "",
        "ignore_ascii_case",
        "optimize = latency",
        "optimize = size",
        "optimize = instructions",
    ] {
        for (count, length) in [(9, 3), (40, 8), (90, 16), (200, 30), (70, 60), (20, 200)] {
            let key = |n: u32| {
                format!(
                    "\"{n:a>0$}\" @ {1}",
                    1 + (n as usize * 7) % length,
                    9000 / (n + 1)
                )
            };
            add(options, "&str", count, &key);
        }
    }
    for layout in LAYOUTS {
        let ordered = format!("layout = {layout}, methods(get, floor, range, iter, position");
        add(&format!("{ordered})"), "i64", 40, &|n| (n * n).to_string());
        add(
            &format!("{ordered}, scan, prefixes), word"),
            "&str",
            40,
            &|n| format!("\"k{}\"", n * n),
        );
    }
    add("", "u32", 90, &|n| (n * n * 99_991).to_string());
    add("", "u32", 300, &|n| format!("{}..={}", n * 90, n * 90 + 40));
    add("", "(u64, u64)", 30, &|n| format!("({n}, {})", n * n));
    runs(&source, "");
    runs(&source, "--allow-unsafe");
}

#[test]
fn a_file_holds_only_the_primitives_that_it_calls() {
    let source =
        "obst::static_search_tree! { static A: Set<u32> = { 1, 900, 70000, 123456, 99999999 }; }";
    let code = generated(source).ok();
    assert_eq!(code.matches("fn nth<").count(), 1, "{code}");
    for unreached in [
        "macro_rules",
        "trait ",
        "fn sample",
        "fn bisect",
        "fn floor",
    ] {
        assert!(!code.contains(unreached), "{unreached} in {code}");
    }
}

fn word(number: u32) -> String {
    format!("{:x}-{}", number.wrapping_mul(0x9e37_79b9), number % 97)
}

fn large_source(keys: u32) -> String {
    let entries =
        String::from_iter((0..keys).map(|key| format!("    {:?} => {key},\n", word(key))));
    format!(
        "obst::static_search_tree! {{\n/// Words.\npub static LARGE: Map<&str, u32> = {{\n{entries}}}; }}"
    )
}

#[test]
fn a_large_table_is_small_and_a_new_key_is_one_line() {
    let [before, after] = [3000, 3001].map(|keys| generated(&large_source(keys)).ok());
    assert!(
        before.len() < 5 * large_source(3000).len(),
        "{} bytes",
        before.len()
    );
    let entries = |code: &str| {
        Vec::from_iter(
            code.lines()
                .filter(|line| line.contains("// \""))
                .map(str::to_owned),
        )
    };
    let (mut added, earlier) = (entries(&after), entries(&before));
    added.retain(|line| !earlier.contains(line));
    assert_eq!(
        (earlier.len(), added),
        (3000, vec![format!("    // {:?} => 3000", word(3000))])
    );
    assert!(after.contains("// Index data."));
}
