//! What `obst generate --standalone` costs: its memory, and the lines that a reviewer reads.

use std::path::PathBuf;

use anyhow::Result;

use super::subject::{GNU_TIME, Subject, Table};
use crate::cargo::{self, Project};
use crate::contender::{self, STANDALONE, STANDALONE_UNSAFE};
use crate::lookups;
use crate::options::Options;
use crate::report::markdown;
use crate::workload::{Ask, Family};

/// The `obst` command, built for release.
pub fn command() -> Result<PathBuf> {
    let project = Project::open("builds-command")?;
    let mut build = cargo::command(&cargo::bench_root().join(".."), "build");
    build.args([
        "--release",
        "--quiet",
        "--package",
        "obst-cli",
        "--target-dir",
    ]);
    cargo::output(build.arg(project.target()))?;
    Ok(project.release_binary("obst"))
}

pub fn generate(_: &Options) -> Result<String> {
    let title = "## Peak memory of `obst generate --standalone`";
    if !cargo::is_installed(GNU_TIME) {
        return Ok(format!(
            "{title}\n\nNot measured: it needs GNU time as {GNU_TIME}.\n\n"
        ));
    }
    let command = command()?;
    let mut rows = Vec::new();
    for count in [10_000, 100_000] {
        eprintln!("generating {count} keys");
        let subject = Subject::new("obst", Table::Unweighted(""), count)?;
        let (megabytes, seconds) = subject.peak_memory_of_generate(&command)?;
        rows.push(vec![
            count.to_string(),
            format!("{megabytes:.0}"),
            format!("{seconds:.1}"),
        ]);
    }
    Ok(format!(
        "{title}\n\nThe target is 250 MB for 100,000 keys.\n\n{}",
        markdown(&["keys", "MB", "seconds"], &rows)
    ))
}

pub fn lines(options: &Options) -> Result<String> {
    let (project, workloads) = (Project::open("builds-lines")?, lookups::workloads(options)?);
    let mut rows = Vec::new();
    for workload in &workloads {
        let is_plain = matches!(workload.kind.family(), Family::Strings | Family::Integers);
        if !is_plain || workload.kind.ask() != Ask::Get {
            continue;
        }
        let mut row = vec![workload.name.clone()];
        for own in contender::obst::contenders(workload, &workloads) {
            if ![STANDALONE, STANDALONE_UNSAFE].contains(&own.name) {
                continue;
            }
            for (path, text) in &own.files {
                project.write(&format!("table/{path}"), text)?;
            }
            project.write_library("table", &own.items, own.standalone, str::to_owned)?;
            let file = std::fs::read_to_string(project.root.join("table/src/lib.rs"))?;
            row.push(lines_of_code(&file).to_string());
        }
        rows.push(row);
    }
    Ok(format!(
        "## Lines of code in a standalone file\n\nWith weights and one method. The target is 100 for safe code.\n\n{}",
        markdown(&["workload", "safe", "`--allow-unsafe`"], &rows)
    ))
}

/// Attributes count. Blank lines and comments do not, and an array of data counts as one line.
fn lines_of_code(file: &str) -> usize {
    let (mut count, mut is_in_data) = (0, false);
    for line in file.lines().map(str::trim) {
        if line.is_empty() || line.starts_with("//") {
            continue;
        }
        count += usize::from(!is_in_data);
        let starts_data = line.starts_with("static ") || line.starts_with("const __");
        is_in_data = (is_in_data || starts_data) && !line.ends_with(';');
    }
    count
}
