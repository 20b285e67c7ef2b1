//! What large tables of data cost: pooled values, and the rows of a file.

use anyhow::Result;

use super::fastest_rebuilds;
use super::files::command;
use super::subject::{Build, GNU_TIME, Subject, Table, pairs};
use crate::cargo;
use crate::options::Options;
use crate::report::{cell, markdown, ratio};

const PAIRS: usize = 50_000;

pub fn pooled(options: &Options) -> Result<String> {
    let forms = [
        ("obst", "u32"),
        ("obst-zipf", "str"),
        ("obst-match", "&str"),
    ];
    let subjects = forms.map(|(slot, values)| Subject::new(slot, Table::Pairs(values), PAIRS));
    let mut subjects = subjects.into_iter().collect::<Result<Vec<_>>>()?;
    eprintln!("building {PAIRS} pairs");
    let seconds = fastest_rebuilds(&mut subjects, Build::Release, options)?;
    let mut rows = Vec::new();
    for (index, (slot, values)) in forms.into_iter().enumerate() {
        let whole = subjects[index].footprint()?;
        let empty = Subject::new(slot, Table::Pairs(values), 1)?.footprint()?;
        let value_bytes = |value: &str| if values == "u32" { 0 } else { value.len() };
        let text = pairs(PAIRS).map(|(key, value)| key.len() + value_bytes(&value));
        let text = text.sum::<usize>() as f64;
        let both = whole.zip(empty);
        let beside_text = both
            .as_ref()
            .map(|(whole, empty)| ((whole.bytes - empty.bytes) as f64 - text) / PAIRS as f64);
        rows.push(vec![
            format!("`{values}`"),
            format!(
                "{:.2} ({})",
                seconds[index],
                ratio(Some(seconds[index] / seconds[0]))
            ),
            cell(beside_text.map(|bytes| format!("{bytes:.1}"))),
            cell(both.map(|(whole, empty)| {
                whole
                    .dynamic_relocations
                    .saturating_sub(empty.dynamic_relocations)
            })),
        ]);
    }
    Ok(format!(
        "## {PAIRS} string keys with `methods(get)`, by the type of their values\n\n\
         The targets for `str`: at most twice the time of `u32`, and 8 bytes.\n\n{}",
        markdown(
            &[
                "values",
                "release rebuild, seconds",
                "bytes a key beside the text",
                "relocations"
            ],
            &rows
        )
    ))
}

pub fn rows(_: &Options) -> Result<String> {
    let title = "## A table from a CSV file, in seconds; peak MB";
    if !cargo::is_installed(GNU_TIME) {
        return Ok(format!(
            "{title}\n\nNot measured: it needs GNU time as {GNU_TIME}.\n\n"
        ));
    }
    let command = command()?;
    // Builds the dependencies, whose compilation must not count.
    Subject::new("obst-data", Table::Rows, 1)?.rebuild(Build::Check)?;
    let mut rows = Vec::new();
    for count in [10_000, 100_000] {
        eprintln!("reading {count} rows");
        let mut subject = Subject::new("obst-data", Table::Rows, count)?;
        let costs = [
            subject.peak_memory(Build::WholeCheck)?,
            subject.peak_memory_of_generate(&command)?,
        ];
        let costs = costs.map(|(megabytes, seconds)| format!("{seconds:.2}; {megabytes:.0}"));
        rows.push([vec![count.to_string()], costs.into()].concat());
    }
    Ok(format!(
        "{title}\n\nThe target is linear growth.\n\n{}",
        markdown(
            &["rows", "`cargo check`", "`obst generate --standalone`"],
            &rows
        )
    ))
}
