//! Runs `obst count` as a user would.

mod common;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use common::{Run, folder, obst};

/// What `gzip -n` makes of `if`.
const GZIP: &[u8] = b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xcb\x4c\x03\0\x7c\x06\x37\x51\x02\0\0\0";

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
fn the_key_is_the_group_that_matched() {
    let text = "use alpha;\nmod beta;\npub mod beta; // \"x-y\"\n";
    let by = |pattern| count(&["--regex", pattern], text);
    by(r"use (\w+)|mod (\w+)").assert_rows(&[("beta", 2), ("alpha", 1)]);
    by(r#""(\w(-\w)*)""#).assert_rows(&[("x-y", 1)]);
    by(r"//.*|\b(\w)\b|(use)").assert_rows(&[("use", 1)]);
    by(r"(pub )?mod (\w+)").assert_fails(1, "input:3: two groups of `--regex` match");
}

#[test]
fn reads_any_line_end_in_utf8_and_marked_utf16() {
    let text = "\u{FEFF}café\r\nif\r\r\n\u{FEFF}if\n😀";
    let expected = [("if", 2), ("", 1), ("café", 1), ("😀", 1)];
    let utf8 = text.as_bytes().to_vec();
    for input in [
        utf8,
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ] {
        count(&["--by", "line"], input).assert_rows(&expected);
    }
}

#[test]
fn refuses_what_is_not_plain_text_at_its_line() {
    let marked = utf16("\u{FEFF}a\nb", u16::to_le_bytes);
    let late = ["a\r\n".repeat(50_000).as_bytes(), b"\xb3"].concat();
    for (input, cause) in [
        (&b"a\nza\xbf\xf3\xb3\xe6\n"[..], "2: this is not UTF-8"),
        (b"a\n\xc3", "2: this is not UTF-8"),
        (&late, "50001: this is not UTF-8"),
        (&utf16("a\nb", u16::to_le_bytes), "1: this is not UTF-8"),
        (
            &[&marked[..], b"\0\xd8c\0"].concat(),
            "2: this is not UTF-8",
        ),
        (&marked[..marked.len() - 1], "2: this is not UTF-8"),
        (b"\xff\xfe\0\0a\0\0\0", "1: this is not UTF-8"),
        (GZIP, "1: this is not UTF-8 text; decompress"),
        (b"disk\n\x1b[32mINFO\x1b[0m net\n", "2: colour codes"),
        (b"N\x08NA\x08A", "1: colour codes or other escapes"),
        (b"\x1b$B8l\x1b(B", "1: colour codes or other escapes"),
    ] {
        for unit in ["identifier", "line", "char"] {
            count(&["--by", unit], input).assert_fails(1, &format!("standard input:{cause}"));
        }
    }
}

#[test]
fn a_folder_names_its_binary_files_and_refuses_other_code_pages() {
    let dir = folder(&[("logs/a.log", "a")]);
    let add = |name: &str, bytes: &[u8]| fs::write(dir.path().join(name), bytes).unwrap();
    add("logs/b.log", &utf16("\u{FEFF}b", u16::to_le_bytes));
    add("logs/c.gz", GZIP);
    add("logs/d.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    let counted = run(dir.path(), &["logs"]);
    counted.assert_rows(&[("a", 1), ("b", 1)]);
    let warnings: Vec<_> = counted.stderr.lines().collect();
    assert!(
        matches!(warnings[..], [c, d] if c.contains("c.gz") && d.contains("d.png")),
        "{warnings:?}"
    );
    run(dir.path(), &["logs", "--ext", "gz"]).assert_fails(1, "found no files of text");
    run(dir.path(), &["logs/c.gz"]).assert_fails(1, "c.gz:1: this is not UTF-8");
    add("logs/e.log", b"e\ncaf\xe9");
    run(dir.path(), &["logs"]).assert_fails(1, "e.log:2: this is not UTF-8");
}

#[test]
fn a_folder_keeps_its_secrets_in_a_checkout_and_outside_one() {
    for marker in ["app/.git/config", "app/.other"] {
        let dir = folder(&[
            (marker, "secret"),
            ("app/.gitignore", "\u{FEFF}/target\n/src/deep/key.rs\n!.*\n"),
            ("app/.env", "secret"),
            ("app/target/out.rs", "built"),
            ("app/src/.ignore", "local.*"),
            ("app/src/local.rs", "secret"),
            ("app/src/deep/key.rs", "secret"),
            ("app/src/deep/b.RS", "b"),
            ("app/src/target/mod.rs", "module"),
            ("app/c.txt", "c"),
        ]);
        let app = dir.path().join("app");
        let sources = [("b", 1), ("module", 1)];
        run(&app, &["."]).assert_rows(&[("b", 1), ("c", 1), ("module", 1)]);
        run(&app, &["--ext", ".rs,h", "."]).assert_rows(&sources);
        run(&app, &["src"]).assert_rows(&sources);
        run(&app.join("src/deep"), &[".."]).assert_rows(&sources);
        run(dir.path(), &["app/src/deep"]).assert_rows(&[("b", 1)]);
        run(&app, &["target", ".env"]).assert_rows(&[("built", 1), ("secret", 1)]);
    }
}

#[test]
fn a_checkout_follows_only_its_own_rules() {
    let dir = folder(&[
        (".gitignore", "*.rs"),
        ("app/.git/info/exclude", "*.txt"),
        ("app/a.rs", "a"),
        ("app/b.txt", "secret"),
        ("c.md", "c"),
    ]);
    run(dir.path(), &["app"]).assert_rows(&[("a", 1)]);
    run(dir.path(), &["."]).assert_rows(&[("c", 1)]);
}

#[test]
fn rules_that_cannot_be_read_are_an_error() {
    let dir = folder(&[("app/src/key.txt", "secret")]);
    fs::write(dir.path().join("app/.gitignore"), b"# cl\xe9\nkey.txt\n").unwrap();
    for path in [".", "app", "app/src"] {
        run(dir.path(), &[path]).assert_fails(1, ".gitignore: line 1");
    }
}

#[test]
fn the_output_does_not_replace_the_rules() {
    let dir = folder(&[("app/a.txt", "a"), ("app/.gitignore", "b.txt")]);
    run(dir.path(), &["app", "-o", "app/.gitignore"]).assert_fails(1, "both the input");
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
    let old = "key\tweight\nold\t1\n";
    let dir = folder(&[("in.txt", "if"), ("out.tsv", old)]);
    let output = || fs::read_to_string(dir.path().join("out.tsv")).unwrap();
    run(dir.path(), &["in.txt", "missing", "-o", "out.tsv"]).assert_fails(1, "missing");
    run(dir.path(), &["-o", "out.tsv"]).assert_fails(1, "found nothing to count");
    assert_eq!(output(), old);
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

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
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
