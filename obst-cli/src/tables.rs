//! What `explain` and `generate` share: the file of tables, their options, and their faults.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io, io::Read};

use anyhow::{Context, Result, anyhow, ensure};
use obst_codegen::__tools::{Fault, Folding, Tuning, input_files, set_of_rows};
use obst_codegen::{Layout, Optimize, TableBuilder};
use obst_solver::HeightLimit;
use obst_weights::{Reading, Row};

use crate::identifiers::composed;
use crate::output::{Output, folder_of, warning};

/// The input, to flatten into a subcommand's arguments.
#[derive(clap::Args)]
pub struct Source {
    /// A Rust file if it ends in `.rs`, and otherwise a weights file; `-` for standard input
    pub file: PathBuf,

    /// Where the paths in a Rust file's tables start [default: the nearest folder above FILE
    /// with a Cargo.toml]
    #[arg(long, value_name = "DIR")]
    pub manifest_dir: Option<PathBuf>,

    /// The type of a weights file's keys [default: integers if all keys are, else strings]
    #[arg(long, value_name = "TYPE", value_parser = KEY_TYPES, hide_possible_values = true)]
    #[arg(long_help = KEY_TYPE_HELP)]
    pub key_type: Option<String>,
}

const KEY_TYPES: [&str; 17] = [
    "str", "bytes", "char", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64",
    "i128", "isize", "f32", "f64",
];

const KEY_TYPE_HELP: &str = "The type of a weights file's keys: str, bytes, char, or a number \
    type such as u16 or f64 [default: integers if all keys are, else strings]";

const FROM_DATA: &str = r#"help: for a table of data, give the command a Rust file that names the data file:
    obst::static_search_tree! {
        pub static WORDS: Set<&str> = { for word in "words.txt" { #word } };
        pub static PORTS: Map<&str, u16> = { for (name, port: u16) in "ports.csv" { #name => #port } };
    }"#;

/// The options of `#[tree(...)]`, as flags.
#[derive(clap::Args)]
#[command(next_help_heading = "Table options")]
pub struct Options {
    /// Allow N levels above the least height, or any number [default: 2]
    #[arg(long, value_name = "N|unbounded", value_parser = slack)]
    slack: Option<HeightLimit>,

    /// The height limit itself
    #[arg(long, value_name = "N", conflicts_with = "slack")]
    max_height: Option<u32>,

    /// How `get` searches
    #[arg(long, value_enum)]
    layout: Option<LayoutName>,

    /// What the layout `auto` aims for
    #[arg(long, value_enum)]
    optimize: Option<GoalName>,

    /// Solve exactly, even past the default work budget
    #[arg(long)]
    exact: bool,

    /// Compare strings as if they were in lower case
    #[arg(long)]
    ignore_ascii_case: bool,

    /// Compare strings by Unicode's case folding
    #[arg(long, conflicts_with = "ignore_ascii_case")]
    ignore_case: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum LayoutName {
    Auto,
    Unrolled,
    Array,
    Multiway,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum GoalName {
    Throughput,
    Latency,
    Size,
    Instructions,
}

/// Lines of `file:line:column: cause`.
#[derive(Debug)]
pub struct Faults(String);

impl fmt::Display for Faults {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Faults {}

impl Source {
    pub fn is_rust(&self) -> bool {
        self.file.extension().is_some_and(|end| end == "rs")
    }

    /// The file, as messages call it.
    pub fn name(&self) -> String {
        match self.file == Path::new("-") {
            true => "standard input".to_owned(),
            false => self.file.display().to_string(),
        }
    }

    /// A Rust file's text, and the folder that its tables' paths start from. None of those
    /// may name the `output`.
    pub fn read_rust(&self, output: &Output) -> Result<(String, PathBuf)> {
        ensure!(
            self.key_type.is_none(),
            "`--key-type` is for a weights file: a table in Rust declares its own"
        );
        let unreadable = || format!("cannot read {}", self.name());
        let text = composed(fs::read_to_string(&self.file).with_context(unreadable)?);
        let folder = fs::canonicalize(folder_of(&self.file)).with_context(unreadable)?;
        let is_package = |folder: &&Path| folder.join("Cargo.toml").is_file();
        let package = folder.ancestors().find(is_package).unwrap_or(&folder);
        let manifest_dir = self.manifest_dir.as_deref().unwrap_or(package);
        for file in input_files(&text, manifest_dir) {
            output.check_against(&file)?;
        }
        Ok((text, manifest_dir.to_owned()))
    }

    /// A weights file, as the set `name`. It is read once, so it may be a pipe.
    pub fn read_set(&self, name: &str, tuning: Tuning) -> Result<TableBuilder> {
        let reading = self.read_weights()?.map_err(|error| self.refusal(&error))?;
        self.set_of(name, reading.rows, tuning)
    }

    /// [`Self::read_set`] for a file that may be meant as data.
    pub fn read_counted_set(&self, name: &str, tuning: Tuning) -> Result<TableBuilder> {
        let reading = self.read_weights()?.map_err(|error| match error.line() {
            Some(_) => Faults(format!("{}\n{FROM_DATA}", self.refusal(&error))),
            None => self.refusal(&error),
        })?;
        if !reading.declares_counts && !reading.rows.is_empty() {
            warning(format_args!(
                "{} has no header, so its numbers are taken for counts, and the table is a set\n{FROM_DATA}",
                self.name()
            ));
        }
        self.set_of(name, reading.rows, tuning)
    }

    fn read_weights(&self) -> Result<Result<Reading, obst_weights::Error>> {
        if self.file != Path::new("-") {
            return Ok(Reading::of_file(&self.file));
        }
        let mut bytes = Vec::new();
        let mut input = io::stdin().take(obst_weights::MAX_BYTES as u64 + 1);
        let read = input.read_to_end(&mut bytes);
        read.context("cannot read standard input")?;
        Ok(Reading::of_bytes(&bytes))
    }

    fn refusal(&self, error: &obst_weights::Error) -> Faults {
        Faults(match self.file == Path::new("-") {
            true => format!("standard input: {error}"),
            false => error.to_string(),
        })
    }

    fn set_of(&self, name: &str, rows: Vec<Row>, tuning: Tuning) -> Result<TableBuilder> {
        let key_type = self.key_type.as_deref().map(|name| match name {
            "str" => "&str",
            "bytes" => "&[u8]",
            other => other,
        });
        let fault = |(line, cause)| Faults(format!("{}:{line}: {cause}", self.name()));
        if rows.is_empty() {
            warning(format_args!("{} has no rows", self.name()));
        }
        Ok(set_of_rows(name, rows, key_type, tuning).map_err(fault)?)
    }

    /// Puts the place before each fault.
    pub fn locate(&self, faults: Vec<Fault>) -> anyhow::Error {
        let lines: Vec<_> = faults.iter().map(|fault| self.line(fault)).collect();
        anyhow!(Faults(lines.join("\n")))
    }

    /// Prints each warning once, though a table is built once for each combination of its `cfg`s.
    pub fn warn(&self, warnings: &[Fault]) {
        let mut seen = BTreeSet::new();
        let lines = warnings.iter().map(|fault| self.line(fault));
        lines
            .filter(|line| seen.insert(line.clone()))
            .for_each(warning);
    }

    fn line(&self, (span, cause): &Fault) -> String {
        // Tokens that were made up, and not read, have no text.
        if self.is_rust() && span.source_text().is_some() {
            let start = span.start();
            format!(
                "{}:{}:{}: {cause}",
                self.name(),
                start.line,
                start.column + 1
            )
        } else {
            format!("{}: {cause}", self.name())
        }
    }
}

impl Options {
    pub fn tuning(&self) -> Tuning {
        let ascii = self.ignore_ascii_case.then_some(Folding::Ascii);
        Tuning {
            limit: self.slack.or(self.max_height.map(HeightLimit::Max)),
            layout: self.layout.map(|name| match name {
                LayoutName::Auto => Layout::Auto,
                LayoutName::Unrolled => Layout::Unrolled,
                LayoutName::Array => Layout::Array,
                LayoutName::Multiway => Layout::Multiway,
            }),
            optimize: self.optimize.map(|name| match name {
                GoalName::Throughput => Optimize::Throughput,
                GoalName::Latency => Optimize::Latency,
                GoalName::Size => Optimize::Size,
                GoalName::Instructions => Optimize::Instructions,
            }),
            folding: ascii.or(self.ignore_case.then_some(Folding::Unicode)),
            exact: self.exact,
        }
    }

    /// The flags that were given.
    pub fn flags(&self) -> Vec<String> {
        let limit = self.tuning().limit.map(|limit| match limit {
            HeightLimit::Slack(levels) => format!("--slack {levels}"),
            HeightLimit::Max(levels) => format!("--max-height {levels}"),
            _ => "--slack unbounded".to_owned(),
        });
        let layout = self.layout.map(|name| format!("--layout {name:?}"));
        let flags = [
            limit,
            layout.map(|flag| flag.to_lowercase()),
            self.optimize
                .map(|name| format!("--optimize {name:?}").to_lowercase()),
            self.exact.then(|| "--exact".to_owned()),
            (self.ignore_ascii_case).then(|| "--ignore-ascii-case".to_owned()),
            self.ignore_case.then(|| "--ignore-case".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

fn slack(text: &str) -> Result<HeightLimit, &'static str> {
    match text {
        "unbounded" => Ok(HeightLimit::Unbounded),
        _ => (text.parse().map(HeightLimit::Slack))
            .map_err(|_| "expected a number of levels, or `unbounded`"),
    }
}
