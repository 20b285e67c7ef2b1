//! Runs `obst generate` as a user would, and builds what it writes.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::{Run, folder, obst, write};

const TABLES: &str = include_str!("fixtures/tables.rs");
const SMALL: &str = "obst::static_search_tree! { static T: Set<u8> = { 1, 2 }; }";
const WEIGHTS: &str =
    "key\tweight\tobst-kind\n\"\t5\n\\\t4\n*/\t3\n\u{202e}\t2\n\\r\\n\t1\tescaped\n";

const LIBRARY: &str = r#"//! Generated tables.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]
#![deny(single_use_lifetimes, trivial_numeric_casts, unreachable_pub, unused_results)]
#![deny(clippy::as_conversions, clippy::indexing_slicing, clippy::unreachable)]
#![forbid(clippy::unwrap_used)]
extern crate obst_runtime;

/// As a module.
pub mod module;

/// Through `include!`.
pub mod included {
    include!("module.rs");
    include!("odd.rs");
    include!("codes.rs");
    include!("only_macros.rs");
}
"#;

const MAIN: &str = r#"
extern crate generated;
macro_rules! check {
    ($tables:ident) => {{
        use generated::$tables::*;
        assert_eq!((WORDS.get("false"), WORDS.get("build"), WORDS.get("f")), (Some(&1), Some(&2), None));
        assert!(LETTERS.contains('q') && !LETTERS.contains('Q') && EMPTY.is_empty());
        assert_eq!((PORTS.get(50000), has_port(22), has_port(23)), (Some(&"dynamic"), true, false));
        assert_eq!((PAIRS.get((Colour::Blue, "b")), PAIRS.get((Colour::Red, "b"))), (Some(&2), None));
        assert_eq!((Clause::from_key("GROUP_BY"), Clause::from_key("absent")), (Some(Clause::GroupBy), None));
        assert_eq!([b'7', b'x', b'y'].map(digit), [Some(7), Some(10), None]);
        assert_eq!(["get", "post", "head"].map(verb), [1, 2, 0]);
        assert!(is_even(4) && !is_even(5));
    }};
}

fn main() {
    check!(module);
    check!(included);
    use generated::included::{KEYS, ODD, ONE};
    assert!(ODD.keys().eq(["\r\n", "\"", "*/", "\\", "\u{202e}"]) && ODD.keys().all(|key| ODD.contains(key)));
    assert!(KEYS.keys().eq([-1_i16, 9, 10]) && ONE.contains(1));
    print!("right");
}
"#;

const ONLY_MACROS: &str = "#[allow(unused)] pub use obst::static_search_tree;
static_search_tree! { #[doc = \"One.\"] pub static ONE: Set<u8> = { 1 }; }
#[derive(obst::Keywords)] enum Private { A }
#[doc = \"Arms.\"] #[must_use] pub fn cost(step: Option<u8>) -> bool {
    let cost = obst::search_match!(match step { Some(0) @ 9000 => 1, Some(far) @ 1 => far, None @ 1 => 1 });
    Private::from_key(\"A\").is_some() && cost > 1
}";

#[test]
fn the_code_needs_only_the_runtime_and_is_clean() {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch");
    let dir = scratch.join("generated");
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("obst-runtime");
    let manifest = format!(
        "[package]\nname = 'generated'\nedition = '2015'\n[workspace]\n\
         [dependencies]\nobst-runtime.path = {runtime:?}\n"
    );
    write(
        &dir,
        &[
            ("Cargo.toml", &manifest),
            ("tables.rs", TABLES),
            ("only_macros.rs", ONLY_MACROS),
            ("odd.tsv", WEIGHTS),
            ("codes.tsv", "key\tweight\n10\t1\n9\t2\n-1\t3\n"),
            ("src/lib.rs", LIBRARY),
            ("src/main.rs", MAIN),
        ],
    );
    for words in [
        "tables.rs -o src/module.rs",
        "only_macros.rs -o src/only_macros.rs",
        "odd.tsv --name ODD -o src/odd.rs",
        "codes.tsv --key-type i16 --layout unrolled --slack 0 -o src/codes.rs",
    ] {
        generate(&dir, words).ok();
    }

    let cargo = |words: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(words.split(' ')).current_dir(&dir);
        cargo.env("CARGO_TARGET_DIR", scratch.join("target"));
        Run::of(cargo.env("CARGO_NET_OFFLINE", "true"))
    };
    assert_eq!(cargo("run").ok(), "right");
    // A minimal toolchain has neither of these tools.
    if cargo("clippy --version").status == 0 {
        cargo("clippy --lib").ok();
    }
    let mut rustfmt = Command::new("rustfmt");
    let files = [
        "--check",
        "src/module.rs",
        "src/odd.rs",
        "src/only_macros.rs",
    ];
    if cargo("fmt --version").status == 0 {
        assert_eq!(Run::of(rustfmt.args(files).current_dir(&dir)).ok(), "");
    }
}

#[test]
fn only_the_calls_are_replaced() {
    let before = "fn f(n: u8) {\n    // Kept.\n    let  é = stringify!(a-obst::search_match!(b));\n    while ";
    let after = " { my::obst::g(); }\n} // Kept too.";
    let input =
        format!("{before}::obst::search_match!(match n {{ 1 => true, _ => false }}){after}");
    let dir = folder(&[("in.rs", &input)]);
    let code = generate(&dir, "in.rs").ok();
    assert!(
        code.contains(&format!("{before}/* search_match! */ match n {{\n"))
            && code.ends_with(&format!("    }}{after}\n")),
        "{code}"
    );
}

#[test]
fn warnings_are_printed_once_and_stay_out_of_the_code() {
    let table =
        "obst::static_search_tree! { static T: Set<u8> = { miss 1..5 @ 2, 3, #[cfg(unix)] 9 }; }";
    let dir = folder(&[("in.rs", table), ("w.tsv", "key\tweight\n")]);
    for command in ["generate", "explain"] {
        for (file, warning) in [
            ("in.rs", "in.rs:1:56: the miss `1..5`"),
            ("w.tsv", "w.tsv has no rows"),
        ] {
            let run = Run::of(&mut obst(&dir, &format!("{command} {file}")));
            assert!(
                run.stderr.starts_with(&format!("warning: {warning}")),
                "{}",
                run.stderr
            );
            assert_eq!(run.stderr.lines().count(), 1);
            assert!(!run.ok().contains("deprecated"));
        }
    }
}

#[test]
fn rows_name_keys_as_they_do_for_the_macro() {
    let dir = folder(&[("w.tsv", "key\tweight\n0x1f\t5\nU+0020\t7\n'!'\t1\n3_4\t1\n")]);
    for (key_type, keys) in [
        ("u32", "31, 32, 33, 34"),
        ("char", r#"'\u{1f}', ' ', '!', '\"'"#),
    ] {
        let code = generate(&dir, &format!("w.tsv --key-type {key_type}")).ok();
        assert!(code.contains(keys), "{code}");
    }
}

#[test]
fn the_header_gives_a_command_that_works_from_its_folder() {
    let dir = folder(&[("data/w.tsv", WEIGHTS), ("src/lib.rs", "")]);
    let (input, output) = (dir.path().join("data/w.tsv"), dir.path().join("src/w.rs"));
    let mut command = obst(&dir, "generate --name W --slack 1 --layout array -o");
    Run::of(command.args([&output, &input])).ok();

    let code = fs::read_to_string(&output).unwrap();
    let words = "../data/w.tsv --slack 1 --layout array --name W -o w.rs";
    assert!(code.contains(&format!("obst generate {words}\n")), "{code}");
    fs::remove_file(&output).unwrap();
    generate(dir.path().join("src"), words).ok();
    assert_eq!(fs::read_to_string(&output).unwrap(), code);
}

#[test]
fn check_finds_stale_files_from_any_folder() {
    let dir = folder(&[("in.rs", SMALL), ("src/lib.rs", "")]);
    let check = || generate(&dir, "in.rs -o src/out.rs --check");
    check().assert_fails(1, "src/out.rs does not exist");

    let code = generate(&dir, "in.rs").ok().replace('\n', "\r\n");
    write(dir.path(), &[("src/out.rs", &code)]);
    assert_eq!(check().ok(), "");
    generate(dir.path().join("src"), "../in.rs -o out.rs --check").ok();

    write(dir.path(), &[("in.rs", &SMALL.replace('2', "3"))]);
    check().assert_fails(1, "src/out.rs is out of date");
    assert_eq!(
        fs::read_to_string(dir.path().join("src/out.rs")).unwrap(),
        code
    );
}

#[test]
fn a_failure_leaves_every_file_alone() {
    let bad = SMALL.replace('2', "1");
    let files = [
        ("in.rs", SMALL),
        ("bad.rs", &bad),
        ("none.rs", "fn main() {}"),
        ("w.tsv", WEIGHTS),
        ("broken.rs", &format!("{SMALL} fn f() {{ 1 + }}")),
        (
            "renamed.rs",
            &format!("{SMALL} use obst::search_match as find;"),
        ),
        (
            "rules.rs",
            &format!(
                "{SMALL} macro_rules! m {{ () => {{ #[derive(obst::Keywords)] enum E {{}} }} }}"
            ),
        ),
        (
            "own.rs",
            &format!("{SMALL} macro_rules! search_match {{ () => {{}} }}"),
        ),
        ("out.rs", "old"),
    ];
    let dir = folder(&files);
    for (words, status, cause) in [
        ("in.rs -o ./in.rs", 1, "both the input and the output"),
        ("bad.rs -o out.rs", 1, "bad.rs:1:54: "),
        ("none.rs -o out.rs", 1, "none.rs: the file has no table"),
        ("broken.rs -o out.rs", 1, "would not be valid Rust"),
        ("renamed.rs -o out.rs", 1, "without `as`"),
        ("rules.rs -o out.rs", 1, "inside `macro_rules!`"),
        ("own.rs -o out.rs", 1, "give this macro another"),
        ("in.rs --slack 1 -o out.rs", 1, "are for a weights file"),
        ("w.tsv --name 1x -o out.rs", 1, "`1x` is not"),
        (
            "w.tsv --key-type char -o out.rs",
            1,
            "w.tsv:4: this key is no `char`",
        ),
        ("in.rs --check", 2, "--output"),
    ] {
        generate(&dir, words).assert_fails(status, cause);
    }
    for (name, text) in files {
        assert_eq!(fs::read_to_string(dir.path().join(name)).unwrap(), text);
    }
    assert_eq!(fs::read_dir(&dir).unwrap().count(), files.len());
}

#[test]
fn an_error_that_waits_for_its_cfg_names_no_folder() {
    let dir = folder(&[]);
    for path in ["absent.tsv".into(), dir.path().join("absent.tsv")] {
        let option = format!("#[cfg_attr(feature = \"tuned\", tree(weights = {path:?}))] static");
        let source = SMALL
            .replace("static T", &format!("{option} T"))
            .replace("2 }", "#[cfg(unix)] 2 }");
        write(dir.path(), &[("in.rs", &source)]);
        let code = generate(&dir, "in.rs").ok();
        let name = dir.path().file_name().unwrap().to_str().unwrap();
        assert!(code.contains("\"absent.tsv: no such file"), "{code}");
        assert!(!code.contains(name), "{code}");
    }
}

fn generate(dir: impl AsRef<Path>, words: &str) -> Run {
    Run::of(&mut obst(dir, &format!("generate {words}")))
}

#[test]
fn identifiers_are_composed_and_strings_are_not() {
    let source =
        "\u{feff}#[derive(obst::Keywords)] enum Place { Cafe\u{301}, #[key(\"o\u{308}\")] O }";
    let code = Run::of(&mut obst(
        folder(&[("in.rs", source)]).path(),
        "generate in.rs",
    ))
    .ok();
    assert!(
        code.contains("\"Caf\u{e9}\"") && !code.contains('\u{301}'),
        "{code}"
    );
    assert!(code.contains("\"o\u{308}\""), "{code}");
}
