//! Reads workloads from a folder. The README describes the format.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use harness::runner::TERMINATOR;

use super::{Ask, Domain, Kind, Workload};

/// Loads each subfolder that has an `about.txt`, in order of name.
pub fn load(root: &Path) -> Result<Vec<Workload>> {
    let mut folders = Vec::new();
    for entry in fs::read_dir(root).with_context(|| format!("cannot read {}", root.display()))? {
        folders.push(entry?.path());
    }
    folders.retain(|folder| folder.join("about.txt").exists());
    folders.sort();
    ensure!(
        !folders.is_empty(),
        "no subfolder of {} has an about.txt",
        root.display()
    );
    let load = |folder: &Path| load_one(folder).with_context(|| folder.display().to_string());
    folders.iter().map(|folder| load(folder)).collect()
}

fn load_one(folder: &Path) -> Result<Workload> {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    ensure!(
        name.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)),
        "a workload's name may hold only ASCII letters, digits, `-`, `_` and `.`"
    );
    let about = read_lines(folder, "about.txt", |line| Ok(line.to_owned()))?;
    let field = |label| {
        about
            .iter()
            .find_map(|line| line.strip_prefix(label))
            .map(str::trim)
    };
    let source = field("source:").unwrap_or("not given");
    let kind = match field("kind:").context("about.txt has no `kind:` line")? {
        "str" => Kind::Str,
        "str-ignore-case" => Kind::StrIgnoreCase,
        "u32" => Kind::U32,
        "u32-ranges" => Kind::U32Ranges,
        other => ordered_kind(other).with_context(|| {
            format!("unknown kind `{other}`; expected str, str-ignore-case, u32, u32-ranges, or a type and a query, as in `u64 floor`")
        })?,
    };
    let domain = kind.domain();
    let key = |line: &str| {
        ensure!(!line.contains(TERMINATOR), "NUL bytes are not supported");
        domain
            .key(line)
            .with_context(|| format!("{line:?} is not a decimal {}", domain.rust_type()))
    };
    let query = |line: &str| key(line).map(|_| line.to_owned());
    let streams = [
        read_lines(folder, "train.txt", query)?,
        read_lines(folder, "test.txt", query)?,
    ];

    if kind == Kind::U32Ranges {
        let mut ranges = read_lines(folder, "keys.txt", range)?;
        ranges.sort();
        for [(_, last, _), (first, ..)] in ranges.array_windows() {
            ensure!(last < first, "keys.txt: two ranges hold {first}");
        }
        return Ok(Workload::of_ranges(&name, source, ranges, streams));
    }
    let keys = read_lines(folder, "keys.txt", key)?;
    Ok(Workload::of_keys(&name, source, kind, keys, streams))
}

fn read_lines<T>(folder: &Path, file: &str, parse: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
    let text =
        fs::read_to_string(folder.join(file)).with_context(|| format!("cannot read {file}"))?;
    ensure!(!text.is_empty(), "{file} is empty");
    let lines = text.lines().zip(1..);
    lines
        .map(|(line, row)| parse(line).with_context(|| format!("{file}, line {row}")))
        .collect()
}

fn ordered_kind(words: &str) -> Option<Kind> {
    let (name, method) = words.split_once(' ')?;
    let mut domains = [
        Domain::Str,
        Domain::U32,
        Domain::U64,
        Domain::I64,
        Domain::F64,
    ]
    .into_iter();
    let domain =
        domains.find(|domain| domain.rust_type().trim_start_matches("&'static ") == name)?;
    let ask = [Ask::Floor, Ask::Ceiling, Ask::LongestPrefix]
        .into_iter()
        .find(|ask| ask.method() == method)?;
    (ask != Ask::LongestPrefix || domain == Domain::Str).then_some(Kind::Ordered(domain, ask))
}

fn number(text: &str) -> Result<u32> {
    text.parse()
        .ok()
        .with_context(|| format!("{text:?} is not a decimal u32"))
}

fn range(line: &str) -> Result<(u32, u32, String)> {
    let [first, last, value] = line.split('\t').collect::<Vec<_>>()[..] else {
        bail!("expected first, last and value, separated by tabs");
    };
    let (first, last) = (number(first)?, number(last)?);
    ensure!(first <= last, "the range {first} to {last} is empty");
    Ok((first, last, value.to_owned()))
}
