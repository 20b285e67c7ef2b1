//! Files that users have kept from 0.1 still open, as they are or by the changelog's conversion.

use obst_weights::{Kind, Reading, Row, parse};

#[test]
fn what_obst_count_wrote() {
    let total = counts(include_bytes!("released/total.tsv"));
    assert_eq!(total, "total=4 if=2 else=1 end=1");
    let characters = counts(include_bytes!("released/characters.tsv"));
    assert_eq!(characters, "\"=4 ,=2  =1 a=1");
    let lines = counts(include_bytes!("released/lines.tsv"));
    assert_eq!(
        lines,
        "\"if\"=2 =1 \u{1b}[1m=1  if =1 \"=1 \",\"=1 # note=1 ---=1 1.250=1 [x]=1 ```=1 a\\b=1 \
         café=1 key\tweight=1"
    );
}

#[test]
fn what_the_recorder_wrote() {
    let rows = parse(include_bytes!("released/recording.tsv")).unwrap();
    let expected: [(&[u8], u64, Kind); 8] = [
        (b"else", 410, Kind::Query),
        (b"if", 2950, Kind::Query),
        (b"\xff\t", 2, Kind::Query),
        (b"", 3, Kind::FirstGap),
        (b"if", 77, Kind::GapAfter),
        (b"\n", 1, Kind::GapAfter),
        (b"4", 80, Kind::MissLength),
        (b"255", 1, Kind::MissLength),
    ];
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| (&row.key[..], row.weight, row.kind))),
        expected.map(|(key, count, kind)| (key, count.into(), kind))
    );
}

#[test]
#[cfg(unix)]
fn the_changelog_converts_a_code_page() {
    let mut changelog = include_str!("../../CHANGELOG.md").lines();
    let command = changelog.find(|line| line.starts_with("iconv ")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let old = folder.path().join("old.csv");
    std::fs::write(&old, b"key,weight\r\nif,70\r\ncaf\xe9,35\r\n\x80,4\r\n").unwrap();
    assert_eq!(obst_weights::read(&old).unwrap_err().line(), Some(3));

    let mut shell = std::process::Command::new("sh");
    let status = shell.args(["-c", command]).current_dir(&folder).status();
    assert!(status.unwrap().success());
    let rows = obst_weights::read(&folder.path().join("new.csv")).unwrap();
    assert_eq!(listed(&rows), "if=70 café=35 €=4");
}

fn counts(file: &[u8]) -> String {
    let reading = Reading::of_bytes(file).unwrap();
    assert!(reading.is_literal);
    listed(&reading.rows)
}

fn listed(rows: &[Row]) -> String {
    let entry = |row: &Row| format!("{}={}", String::from_utf8_lossy(&row.key), row.weight);
    Vec::from_iter(rows.iter().map(entry)).join(" ")
}
