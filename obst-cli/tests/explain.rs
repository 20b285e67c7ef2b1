//! Runs `obst explain` as a user would.

mod common;

use std::io::{Write, pipe};
use std::path::Path;

use common::{Run, folder, obst};
use serde_json::{Value, json};

/// The example of Becker's paper, whose tree costs 25.
const PAPER: &str = "key\tweight\na\t3\nb\t1\nc\t8\nd\t4\n";
const TABLES: &str = include_str!("fixtures/tables.rs");
const FORMATS: [&str; 4] = ["text", "json", "dot", "svg"];
const LAYOUTS: [&str; 4] = ["auto", "unrolled", "array", "multiway"];

#[test]
fn a_weights_file_is_one_object() {
    let table = json_of(folder(&[("w.tsv", PAPER)]), "w.tsv --slack 0");
    assert_eq!(
        fields(
            &table,
            "keys height height_limit expected_comparisons optimal"
        ),
        json!([4, 3, 3, 25.0 / 16.0, true])
    );
    assert_eq!(column(&table["entries"], "visits"), json!([2, 3, 1, 2]));
}

#[test]
fn prices_each_slack_until_it_gains_nothing() {
    let dir = folder(&[("w.tsv", "a\t27\nb\t3\nc\t2\n")]);
    let table = json_of(&dir, "w.tsv --slack unbounded");
    let costs = column(&table["slacks"], "expected_comparisons");
    assert_eq!(costs, json!([61.0 / 32.0, 39.0 / 32.0]));
    assert_eq!(table["balanced"]["expected_comparisons"], costs[0]);
    assert_eq!(table["unrestricted"]["expected_comparisons"], costs[1]);
}

#[test]
fn draws_the_tree_as_text() {
    let text = explain(folder(&[("w.tsv", PAPER)]), "w.tsv").ok();
    let tree = "
  50.0% ██████████  c
  18.8% ████        ├─< a
   6.2% █           │   └─> b
  25.0% █████       └─> d
";
    assert!(text.ends_with(tree), "{text}");
}

#[test]
fn rows_add_up_and_recorded_gaps_are_misses() {
    let rows =
        "key\tweight\tobst-kind\nb\t1\nB\t1\na\t2\tgap-after\n\t4\tfirst-gap\n3\t6\tmiss-length\n";
    let table = json_of(folder(&[("w.tsv", rows)]), "w.tsv --ignore-ascii-case");
    assert_eq!(column(&table["entries"], "share"), json!([0.0, 0.25]));
    assert_eq!(table["miss_share"], 0.75);
}

#[test]
fn shows_the_ordered_search_that_the_weights_and_the_goal_choose() {
    let rows: String = (1..200)
        .map(|bound| format!("{bound}.5\t{}\n", if bound == 7 { 9000 } else { 1 }))
        .collect();
    let dir = folder(&[("w.tsv", &rows)]);
    let words = |goal: &str| format!("w.tsv --key-type f64 --layout auto --optimize {goal}");
    let table = json_of(&dir, &words("latency"));
    assert_eq!(fields(&table, "keys optimize"), json!([199, "latency"]));
    assert_eq!(
        column(&table["ordered"], "method"),
        json!(["floor", "ceiling"])
    );

    let floor = |goal: &str| {
        let text = explain(&dir, &words(goal)).ok();
        text.lines()
            .find(|line| line.starts_with("  floor"))
            .unwrap()
            .to_owned()
    };
    assert!(
        floor("latency").contains("a tree of 2 comparisons"),
        "{}",
        floor("latency")
    );
    assert_ne!(floor("latency"), floor("size"));
    explain(&dir, "w.tsv --layout array --optimize size")
        .assert_fails(1, "`optimize` is for `layout = auto`");
}

#[test]
fn a_row_may_spell_a_key_as_the_source_does_or_as_it_prints() {
    let source = r#"obst::static_search_tree! {
        #[tree(weights = "w.tsv")]
        static T: Set<(f32, u8)> = { (0.10, 0x1), (1e3, 2) };
    }"#;
    let rows = "(0.10, 0x1)\t1\n(0.1, 1)\t2\n(1e3, 2)\t1\n";
    let dir = folder(&[("t.rs", source), ("w.tsv", rows)]);
    let table = &json_of(&dir, "t.rs --manifest-dir .")[0];
    assert_eq!(column(&table["entries"], "share"), json!([0.75, 0.25]));
}

#[test]
fn reads_a_pipe() {
    let devices = cfg!(unix).then_some("explain /dev/stdin --format json");
    for words in ["explain - --format json"].into_iter().chain(devices) {
        let (reader, mut writer) = pipe().unwrap();
        writer.write_all(PAPER.as_bytes()).unwrap();
        drop(writer);
        let output = Run::of(obst(".", words).stdin(reader)).ok();
        assert!(output.contains("\"expected_comparisons\": 1.5625"));
    }
}

#[test]
fn finds_the_tables_of_all_front_ends() {
    let dir = folder(&[("t.rs", TABLES)]);
    let tables = json_of(&dir, "t.rs");
    assert_eq!(
        column(&tables, "keys"),
        json!([4, 2, 3, 2, 0, 2, 0, 3, 0, 1])
    );
    assert!(
        tables[6]["left_to_rustc"]
            .as_str()
            .unwrap()
            .contains("so few")
            && tables[7]["left_to_rustc"].is_null()
    );
    assert!(
        explain(&dir, "t.rs --table 58")
            .ok()
            .contains("(line 58): left to rustc, as")
    );
    assert_eq!(
        fields(&tables[5], "name line disabled_entries"),
        json!(["Clause", 43, 1])
    );

    let chosen = json_of(
        &dir,
        "t.rs --table 58 --cfg debug_assertions --layout array",
    );
    assert_eq!(
        fields(&chosen[0], "name keys layout"),
        json!(["search_match!", 2, "array"])
    );
    assert_eq!(
        column(&json_of(&dir, "t.rs --table PORTS"), "name"),
        json!(["PORTS"])
    );
    for format in FORMATS {
        assert!(
            explain(&dir, &format!("t.rs --format {format}"))
                .ok()
                .contains("EMPTY")
        );
    }
}

#[test]
fn options_change_only_the_table_that_is_asked_for() {
    let source = r#"static_search_tree! {
        static CASED: Set<&str> = { "a", "A", "b" };
        static ONE: Set<&str> = { "a" };
    }"#;
    let dir = folder(&[("t.rs", source)]);
    for flag in ["--ignore-ascii-case", "--max-height 1"] {
        let tables = json_of(&dir, &format!("t.rs --table ONE {flag}"));
        assert_eq!(column(&tables, "name"), json!(["ONE"]));
        explain(&dir, &format!("t.rs --table CASED {flag}")).assert_fails(1, "t.rs:");
    }
}

#[test]
fn says_when_the_weights_changed_nothing() {
    let table = |options: &str, weight: u32| {
        let keys = String::from_iter((0..30).map(|key| format!("\"key{key}\", ")));
        format!(
            "obst::static_search_tree! {{ #[tree({options})] static T: Set<&str> = {{ {keys} \"z\" @ {weight} }}; }}"
        )
    };
    for (source, is_said) in [
        (table("", 2), true),
        (table("", 1), false),
        (table("layout = array", 900), false),
    ] {
        let dir = folder(&[("in.rs", &source)]);
        assert_eq!(
            explain(&dir, "in.rs").ok().contains("changed nothing"),
            is_said,
            "{source}"
        );
        assert_eq!(json_of(&dir, "in.rs")[0]["ignores_weights"], is_said);
    }
}

#[test]
fn a_standalone_table_has_only_its_own_queries() {
    let dir = folder(&[(
        "in.rs",
        "obst::static_search_tree! { static T: Set<u8> = { 1, 9 }; }",
    )]);
    let queries = |words: &str| column(&json_of(&dir, words)[0]["ordered"], "method");
    assert_eq!(queries("in.rs"), json!(["floor", "ceiling"]));
    assert_eq!(queries("in.rs --standalone"), json!([]));
}

#[test]
fn weights_paths_start_at_the_manifest() {
    let source =
        r#"static_search_tree! { #[tree(weights = "w.tsv")] static T: Set<&str> = { "c" }; }"#;
    let dir = folder(&[
        ("Cargo.toml", ""),
        ("w.tsv", PAPER),
        ("other/w.tsv", "c\t1\n"),
        ("src/deep/t.rs", source),
    ]);
    assert_eq!(
        json_of(dir.path().join("src/deep"), "t.rs")[0]["miss_share"],
        0.5
    );
    assert_eq!(
        json_of(&dir, "src/deep/t.rs --manifest-dir other")[0]["miss_share"],
        0.0
    );
}

#[test]
fn keys_stay_text_in_every_format() {
    let keys = [
        "<",
        "&",
        "\"",
        "\\",
        "&lt;",
        "]]>",
        "\\N",
        "\u{1b}[2J",
        "\0",
        "\u{fffe}",
        " ",
    ];
    let rows: Vec<_> = keys.map(|key| obst_weights::Row::new(key, 1)).into();
    let mut file = Vec::new();
    obst_weights::write(&mut file, &rows).unwrap();
    let dir = folder(&[("a&b.tsv", std::str::from_utf8(&file).unwrap())]);
    let labels = [
        &keys[..7],
        &[r#""\u{1b}[2J""#, r#""\0""#, r#""\u{fffe}""#, r#"" ""#],
    ]
    .concat();

    for layout in LAYOUTS {
        let [text, json, dot, svg] = FORMATS.map(|format| {
            explain(
                &dir,
                &format!("a&b.tsv --layout {layout} --format {format}"),
            )
            .ok()
        });
        let json: Value = serde_json::from_str(&json).unwrap();
        let mut sorted = keys;
        sorted.sort_unstable();
        assert_eq!(column(&json["entries"], "key"), json!(sorted));

        let svg = roxmltree::Document::parse(&svg).unwrap();
        for label in &labels {
            assert!(
                svg.descendants().any(|node| node.text() == Some(label)),
                "{label}"
            );
            assert!(text.contains(&format!(" {label}\n")), "{label}");
        }
        assert!(!(text + &dot).contains(['\u{1b}', '\0', '\u{fffe}']));
        assert!(dot.contains("&amp;lt;") && dot.contains(r"\\N"));
        for line in dot.lines() {
            let bare = line.replace(r"\\", "").replace("\\\"", "");
            assert_eq!(bare.matches('"').count() % 2, 0, "{line}");
        }
    }
}

#[test]
fn an_abridged_drawing_accounts_for_every_key() {
    let rows: String = (1..=500)
        .map(|rank| format!("k{rank}\t{}\n", 9000 / rank))
        .collect();
    let dir = folder(&[("w.tsv", &rows)]);
    for layout in LAYOUTS {
        let text = explain(&dir, &format!("w.tsv --layout {layout}")).ok();
        let (_, drawing) = text.split_once("Where lookups end\n").unwrap();
        let keys = |line: &str| match line.split_once('(') {
            _ if !line.contains('%') => 0,
            Some((_, folded)) => folded.split(' ').next().unwrap().parse().unwrap(),
            None => 1,
        };
        assert_eq!(drawing.lines().map(keys).sum::<usize>(), 500, "{text}");
        assert!(
            drawing.lines().count() < 100 && drawing.contains(" k1\n"),
            "{text}"
        );
    }
}

#[test]
fn marks_the_figures_that_are_not_exact() {
    let rows: String = (0..21_000)
        .map(|rank| format!("k{rank}\t{}\n", rank % 97))
        .collect();
    let text = explain(folder(&[("w.tsv", &rows)]), "w.tsv --layout auto").ok();
    assert!(text.contains("~ is near-optimal"), "{text}");
}

#[test]
fn faults_have_a_place_and_a_cause() {
    let dir = folder(&[
        ("t.rs", TABLES),
        (
            "wide.rs",
            "static_search_tree! {\n  static T: Set<u8> = { 256 };\n}",
        ),
        ("open.rs", "\nfn main() {"),
        ("none.rs", "fn main() {}"),
        ("w.tsv", PAPER),
        ("bad.tsv", "a\t1\nb\t-1\n"),
    ]);
    for (words, status, cause) in [
        ("wide.rs", 1, "wide.rs:2:25: this key is outside `u8`"),
        ("open.rs", 1, "open.rs:2:11: this is not valid Rust"),
        ("none.rs", 1, "none.rs has no table"),
        ("absent.rs", 1, "cannot read absent.rs"),
        ("t.rs --table NONE", 1, "it has WORDS (line 14), "),
        ("bad.tsv", 1, "bad.tsv:2: the weight `-1` is negative"),
        (
            "w.tsv --max-height 2",
            1,
            "w.tsv: 4 keys do not fit in height 2",
        ),
        ("w.tsv -o w.tsv", 1, "both the input and the output"),
        ("w.tsv --slack some", 2, "or `unbounded`"),
        ("w.tsv --slack 1 --max-height 9", 2, "cannot be used with"),
    ] {
        explain(&dir, words).assert_fails(status, cause);
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let rows: String = (0..200).map(|rank| format!("k{rank}\t1\n")).collect();
    let dir = folder(&[("w.tsv", &format!("key\tweight\n{rows}"))]);
    let explanations = FORMATS.map(|format| format!("explain w.tsv --format {format}"));
    for words in explanations
        .iter()
        .map(String::as_str)
        .chain(["generate w.tsv"])
    {
        let (_, writer) = pipe().unwrap();
        let run = Run::of(obst(&dir, words).stdout(writer));
        assert_eq!((run.status, &*run.stderr), (0, ""));
    }
}

fn explain(dir: impl AsRef<Path>, words: &str) -> Run {
    Run::of(&mut obst(&dir, &format!("explain {words}")))
}

#[track_caller]
#[test]
fn key_of_has_a_plan_of_its_own() {
    let table = |methods: &str| {
        format!("#[tree(methods({methods}))] static T: Map<u8, u32> = {{ 1 => 70_000, 2 => 9 }};")
    };
    let source = format!(
        "obst::static_search_tree! {{ {} {} }}",
        table("get, key_of"),
        table("get")
    );
    let tables = json_of(folder(&[("in.rs", &source)]), "in.rs");
    assert_eq!(tables[0]["key_of"]["method"], "key_of");
    assert!(tables[0]["ordered"].as_array().unwrap().is_empty() && tables[1]["key_of"].is_null());
}

fn json_of(dir: impl AsRef<Path>, words: &str) -> Value {
    serde_json::from_str(&explain(dir, &format!("{words} --format json")).ok()).unwrap()
}

fn fields(object: &Value, names: &str) -> Value {
    names.split(' ').map(|name| object[name].clone()).collect()
}

fn column(objects: &Value, name: &str) -> Value {
    let objects = objects.as_array().unwrap().iter();
    objects.map(|object| object[name].clone()).collect()
}
