//! The `builds` subcommand: what a table costs at compile time, under Cargo's default profiles.

mod data;
mod files;
mod subject;

use anyhow::{Result, ensure};

use crate::cargo;
use crate::options::Options;
use crate::report::{self, cell, markdown, ratio};
use crate::workload::Pinned;
use subject::{Build, Form, GNU_TIME, Subject, Table};

const DEFAULT_ROUNDS: usize = 3;
const DEFAULT_KEY_COUNTS: [usize; 4] = [100, 1_000, 10_000, 100_000];

/// Measures something, and gives its section of the report.
type Part = fn(&Options) -> Result<String>;

const PARTS: [(&str, Part); 12] = [
    ("clean", clean),
    ("scaling", scaling),
    ("growth", growth),
    ("many", many),
    ("named", named),
    ("exact", exact),
    ("memory", memory),
    ("relocations", relocations),
    ("pooled", data::pooled),
    ("rows", data::rows),
    ("generate", files::generate),
    ("lines", files::lines),
];

pub fn measure(options: &Options) -> Result<()> {
    let names = PARTS.map(|(name, _)| name);
    for name in &options.only {
        ensure!(
            names.contains(&name.as_str()),
            "no part is named `{name}`; there are {}",
            names.join(", ")
        );
    }
    Pinned::locate()?;
    let (machine, rounds) = (report::machine(), rounds(options));
    println!("# Builds\n\n{machine}. A rebuild's time is the minimum of {rounds} rounds.\n");
    for (name, part) in PARTS {
        if options.only.is_empty() || options.only.iter().any(|wanted| wanted == name) {
            print!("{}", part(options)?);
        }
    }
    Ok(())
}

fn clean(options: &Options) -> Result<String> {
    eprintln!("building from nothing");
    let mut subjects = [
        Subject::new("hashify", Table::Hashify, 100)?,
        Subject::new("obst", Table::Unweighted(""), 100)?,
    ];
    let mut fastest = [f64::INFINITY; 2];
    for _ in 0..rounds(options) {
        for (subject, best) in subjects.iter_mut().zip(&mut fastest) {
            *best = best.min(subject.cold_build(Build::Debug)?);
        }
    }
    Ok(format!(
        "## A clean debug build of 100 keys with dependencies, in seconds\n\nThe target is a ratio of at most 2.\n\n{}",
        markdown(&["hashify", "obst", "ratio"], &[with_ratio(&fastest)])
    ))
}

fn named(options: &Options) -> Result<String> {
    eprintln!("checking URLs");
    let urls = |slot, has_named_key| Subject::new(slot, Table::Urls { has_named_key }, 1_000);
    let mut subjects = [urls("obst", false)?, urls("obst-zipf", true)?];
    let seconds = fastest_rebuilds(&mut subjects, Build::WholeCheck, options)?;
    Ok(format!(
        "## `cargo check` of 1,000 URLs, in seconds\n\nThe target is a ratio of at most 6.\n\n{}",
        markdown(
            &["literals", "one named key", "ratio"],
            &[with_ratio(&seconds)]
        )
    ))
}

/// Two times, and the second over the first.
fn with_ratio(seconds: &[f64]) -> Vec<String> {
    let figures = [seconds[0], seconds[1], seconds[1] / seconds[0]];
    figures.map(|figure| format!("{figure:.2}")).into()
}

fn scaling(options: &Options) -> Result<String> {
    let counts = if options.key_counts.is_empty() {
        &DEFAULT_KEY_COUNTS[..]
    } else {
        &options.key_counts
    };
    let (mut release, mut check, mut cold) = (Vec::new(), Vec::new(), Vec::new());
    for &count in counts {
        eprintln!("building tables of {count} keys");
        let mut subjects = [
            Subject::new("hashify", Table::Hashify, count)?,
            Subject::new("obst", Table::Unweighted(""), count)?,
            Subject::new("obst-zipf", Table::Zipf(""), count)?,
        ];
        let row = |seconds: Vec<f64>| {
            let beside_hashify =
                |own: &f64| format!("{own:.2} ({})", ratio(Some(own / seconds[0])));
            let mut row = vec![count.to_string(), format!("{:.2}", seconds[0])];
            row.extend(seconds[1..].iter().map(beside_hashify));
            row
        };
        cold.push(row(subjects
            .iter_mut()
            .map(|subject| subject.cold_build(Build::Release))
            .collect::<Result<_>>()?));
        release.push(row(fastest_rebuilds(
            &mut subjects,
            Build::Release,
            options,
        )?));
        check.push(row(fastest_rebuilds(&mut subjects, Build::Check, options)?));
    }
    let table = |rows| markdown(&["keys", "hashify", "obst", "obst, Zipf weights"], rows);
    Ok(format!(
        "## Release rebuild, in seconds\n\nThe target is at most 2x hashify's time.\n\n{}\
         ## `cargo check` after an edit, in seconds\n\n{}\
         ## One cold release build with dependencies, in seconds\n\n{}",
        table(&release),
        table(&check),
        table(&cold),
    ))
}

fn growth(options: &Options) -> Result<String> {
    let tables = [
        ("literal strings", Table::Unweighted("")),
        ("variants", Table::Variants),
        ("named integers", Table::NamedIntegers),
        ("named strings", Table::NamedStrings),
        ("the derive", Table::Derive),
    ];
    let mut rows = Vec::new();
    for (name, table) in tables {
        eprintln!("building {name}");
        let mut subjects = [
            Subject::new("obst", table, 1_000)?,
            Subject::new("obst-zipf", table, 10_000)?,
        ];
        let seconds = fastest_rebuilds(&mut subjects, Build::Release, options)?;
        rows.push([vec![name.to_owned()], with_ratio(&seconds)].concat());
    }
    Ok(format!(
        "## Release rebuild as the keys grow, in seconds\n\nThe target is a ratio of at most 15.\n\n{}",
        markdown(&["keys", "1,000", "10,000", "ratio"], &rows)
    ))
}

fn many(options: &Options) -> Result<String> {
    const TABLES: usize = 300;
    eprintln!("checking {TABLES} small tables");
    let forms = [
        ("hashify", "hashify", Form::Hashify),
        (
            "`methods(get)`",
            "obst",
            Form::Table("#[tree(methods(get))]"),
        ),
        ("every method", "obst-zipf", Form::Table("")),
        ("`search_match!`", "obst-match", Form::Match),
    ];
    let subjects = forms.map(|(_, slot, form)| Subject::new(slot, Table::Many(form), TABLES));
    let mut subjects = subjects.into_iter().collect::<Result<Vec<_>>>()?;
    let edited = fastest_rebuilds(&mut subjects, Build::Check, options)?;
    let whole = fastest_rebuilds(&mut subjects, Build::WholeCheck, options)?;
    let mut rows = Vec::new();
    for (index, subject) in subjects.iter_mut().enumerate() {
        let beside_hashify = |seconds: &[f64]| {
            format!(
                "{:.2} ({})",
                seconds[index],
                ratio(Some(seconds[index] / seconds[0]))
            )
        };
        let peak = cargo::is_installed(GNU_TIME)
            .then(|| subject.peak_memory(Build::WholeCheck))
            .transpose()?;
        let megabytes = cell(peak.map(|(megabytes, _)| megabytes as usize));
        rows.push(vec![
            forms[index].0.to_owned(),
            beside_hashify(&whole),
            beside_hashify(&edited),
            megabytes,
        ]);
    }
    Ok(format!(
        "## `cargo check` of {TABLES} tables of 8 strings, in seconds\n\n\
         The targets over hashify: 1.5 with `methods(get)`, and 2 with every method.\n\n{}",
        markdown(&["", "whole crate", "after an edit", "peak MB"], &rows)
    ))
}

fn exact(options: &Options) -> Result<String> {
    let mut rows = Vec::new();
    for layout in ["layout = unrolled", "layout = array"] {
        for count in [2_000, 4_000] {
            eprintln!("checking {count} keys with {layout}");
            let mut subjects = [
                Subject::new("obst", Table::Zipf(layout), 0)?,
                Subject::new("obst-zipf", Table::Zipf(layout), count)?,
            ];
            let seconds = fastest_rebuilds(&mut subjects, Build::Check, options)?;
            rows.push(vec![
                format!("`{layout}`"),
                count.to_string(),
                format!("{:.2}", seconds[1] - seconds[0]),
                subjects[1].is_optimal()?.to_string(),
            ]);
        }
    }
    Ok(format!(
        "## What an exact tree adds to `cargo check`\n\n\
         Zipf weights, over an empty table. The targets: at most 1 s for 2,000 keys, and optimal at 4,000.\n\n{}",
        markdown(&["", "keys", "seconds added", "`stats().optimal`"], &rows)
    ))
}

fn memory(_: &Options) -> Result<String> {
    let title = "## Peak memory of `cargo check` on 20,000 keys";
    if !cargo::is_installed(GNU_TIME) {
        return Ok(format!(
            "{title}\n\nNot measured: it needs GNU time as {GNU_TIME}.\n\n"
        ));
    }
    // Builds the dependencies, whose compilation must not count.
    Subject::new("obst", Table::Zipf(""), 1)?.rebuild(Build::Check)?;
    let mut rows = Vec::new();
    for tree in ["layout = array", "layout = array, exact"] {
        eprintln!("checking 20000 keys with {tree}");
        let mut subject = Subject::new("obst", Table::Zipf(tree), 20_000)?;
        let (megabytes, seconds) = subject.peak_memory(Build::Check)?;
        rows.push(vec![
            format!("`{tree}`"),
            format!("{megabytes:.0}"),
            format!("{seconds:.1}"),
        ]);
    }
    Ok(format!(
        "{title}\n\nThe whole compiler, with Zipf weights. The target: the exact solver needs under 256 MB.\n\n{}",
        markdown(&["", "MB", "seconds"], &rows)
    ))
}

fn relocations(_: &Options) -> Result<String> {
    let mut rows = Vec::new();
    for count in [100, 10_000] {
        eprintln!("linking {count} keys");
        let relocations =
            Subject::new("obst", Table::Unweighted(""), count)?.dynamic_relocations()?;
        rows.push(vec![count.to_string(), cell(relocations)]);
    }
    Ok(format!(
        "## Dynamic relocations\n\nA whole binary that calls `get` and `iter`. The target: no growth.\n\n{}",
        markdown(&["keys", "relocations"], &rows)
    ))
}

/// Each subject's best time, in turns, after a build that fills the caches.
fn fastest_rebuilds(subjects: &mut [Subject], build: Build, options: &Options) -> Result<Vec<f64>> {
    for subject in &mut *subjects {
        subject.rebuild(build)?;
    }
    let mut fastest = vec![f64::INFINITY; subjects.len()];
    for _ in 0..rounds(options) {
        for (subject, best) in subjects.iter_mut().zip(&mut fastest) {
            *best = best.min(subject.rebuild(build)?);
        }
    }
    Ok(fastest)
}

fn rounds(options: &Options) -> usize {
    options.rounds.unwrap_or(DEFAULT_ROUNDS)
}
