//! Runs `obst count` as a user would.

mod common;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use common::{Run, folder, obst};

#[test]
fn counts_identifiers_by_default() {
    let run = count(&[], "if x1 { 0xFF + _a } else if café(x1) if");
    assert_eq!(
        run.stdout,
        "key\tweight\nif\t3\nx1\t2\n_a\t1\ncafé\t1\nelse\t1\n"
    );
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
fn counts_lines_chars_and_matches() {
    count(&["--by", "line"], "a b\r\n\n\"q\"\na b").assert_rows(&[
        ("a b", 2),
        ("", 1),
        ("\"q\"", 1),
    ]);
    count(&["--by", "char"], "é\t\r\né\n").assert_rows(&[("\n", 2), ("é", 2), ("\t", 1)]);
    count(&["--regex", r"&(\w+);"], "&lt;&gt; &lt; &").assert_rows(&[("lt", 2), ("gt", 1)]);
    count(&["--regex", r"^\w+$"], "a\r\nb c\na").assert_rows(&[("a", 2)]);
    count(&["--regex", r"-*"], "é--é-").assert_rows(&[("-", 1), ("--", 1)]);
}

#[test]
fn decodes_byte_order_marks_and_utf16() {
    for text in ["\u{FEFF}café\r\nif\r\n", "café\r\nif\r\n"] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let utf8 = text.as_bytes().to_vec();
        for input in [utf8, utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            count(&["--by", "line"], input).assert_rows(&[("café", 1), ("if", 1)]);
        }
    }
}

#[test]
fn warns_of_other_encodings_and_keeps_their_bytes() {
    let run = count(&["--by", "line"], b"caf\xe9\n");
    assert!(run.stdout.ends_with("caf\\xe9\t1\tescaped\n"));
    assert!(
        run.stderr
            .contains("standard input is neither utf-8 nor utf-16")
    );
}

#[test]
fn walks_folders_for_text_files() {
    let dir = folder(&[
        ("a.rs", "a"),
        ("deep/er/b.RS", "b"),
        ("c.txt", "c"),
        ("binary.rs", "d\0\0\0"),
        (".git/e.rs", "e"),
        ("target/f.rs", "f"),
    ]);
    run(dir.path(), &["."]).assert_rows(&[("a", 1), ("b", 1), ("c", 1)]);
    run(dir.path(), &["--ext", ".rs,h", "."]).assert_rows(&[("a", 1), ("b", 1)]);
    run(dir.path(), &["--ext", "rs", "target", "c.txt"]).assert_rows(&[("c", 1), ("f", 1)]);
}

#[test]
fn a_long_line_loses_no_key_between_windows() {
    let line = format!("naïve{}", "\u{2003}".repeat(12)).repeat(60_000);
    count(&[], &line).assert_rows(&[("naïve", 60_000)]);
    count(&["--regex", r"^\w+"], &line).assert_rows(&[("naïve", 1)]);
    count(&["--by", "char"], "語".repeat(400_000)).assert_rows(&[("語", 400_000)]);
}

#[test]
fn skips_a_huge_key_whole() {
    let input = format!("a\n{}\na", "語".repeat(700_000));
    for unit in ["identifier", "line"] {
        let run = count(&["--by", unit], &input);
        run.assert_rows(&[("a", 2)]);
        assert!(
            run.stderr
                .contains("longer than 4096 bytes were skipped (1 in all)")
        );
    }
}

#[test]
fn a_crlf_may_straddle_two_windows() {
    let input = format!("{}\r\na", "x".repeat((1 << 20) - 1));
    count(&["--by", "line"], input).assert_rows(&[("a", 1)]);
}

#[test]
fn keeps_the_frequent_keys_past_the_limit() {
    let hot = |index| if index < 2500 { "early" } else { "late" };
    let input: String = (0..4000).map(|i| format!("{} rare{i} ", hot(i))).collect();
    let run = count(&["--max-keys", "100"], input);
    assert!(
        run.stdout
            .starts_with("key\tweight\nearly\t2500\nlate\t1500\n")
    );
    assert!(run.stdout.lines().count() <= 101);
    assert!(run.stderr.contains("limit of 100 keys"));
}

#[test]
fn replaces_the_output_file_only_on_success() {
    let dir = folder(&[("in.txt", "if"), ("out.tsv", "old")]);
    let output = || fs::read_to_string(dir.path().join("out.tsv")).unwrap();
    assert_eq!(
        run(dir.path(), &["in.txt", "missing", "-o", "out.tsv"]).status,
        1
    );
    assert_eq!(output(), "old");
    assert_eq!(run(dir.path(), &[".", "-o", "out.tsv"]).ok(), "");
    assert_eq!(output(), "key\tweight\nif\t1\n");
    assert_eq!(fs::read_dir(&dir).unwrap().count(), 2);
}

#[test]
fn failures_have_a_cause_and_a_status() {
    let dir = folder(&[("in.txt", "if")]);
    for (args, status, message) in [
        (&["missing.txt"][..], 1, "cannot read missing.txt"),
        (&[".", "--ext", "rs"], 1, "found no files"),
        (
            &["in.txt", "-o", "no/out.tsv"],
            1,
            "its folder does not exist",
        ),
        (&["in.txt", "-o", "."], 1, "it is a folder"),
        (
            &["in.txt", "-o", "in.txt"],
            1,
            "both an input and the output",
        ),
        (&["--regex", "("], 2, "unclosed group"),
        (&["--regex", "a", "--by", "line"], 2, "cannot be used with"),
        (&["--by", "word"], 2, "identifier, line, char"),
    ] {
        run(dir.path(), args).assert_fails(status, message);
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let dir = folder(&[("in.txt", "if")]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(command(dir.path(), &["in.txt"]).stdout(writer));
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

impl Run {
    #[track_caller]
    fn assert_rows(&self, expected: &[(&str, u64)]) {
        assert_eq!(self.status, 0, "{}", self.stderr);
        let rows = obst_weights::parse(self.stdout.as_bytes()).unwrap();
        let actual = rows
            .iter()
            .map(|row| (std::str::from_utf8(&row.key).unwrap(), row.weight));
        let expected = expected.iter().map(|&(key, count)| (key, count.into()));
        assert_eq!(actual.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
    }
}

fn command(dir: &Path, args: &[&str]) -> Command {
    let mut command = obst(dir, "count");
    command.args(args);
    command
}

fn run(dir: &Path, args: &[&str]) -> Run {
    Run::of(&mut command(dir, args))
}

/// Runs with `input` on standard input.
fn count(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    let dir = folder(&[]);
    let path = dir.path().join("input");
    fs::write(&path, input).unwrap();
    Run::of(command(dir.path(), args).stdin(File::open(path).unwrap()))
}
