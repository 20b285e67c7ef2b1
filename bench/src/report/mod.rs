//! A run's results, and the ratios that the tables and the chart are made of.

pub mod beside_match;
pub mod beside_slice;
pub mod chart;
pub mod habits;
pub mod large;
pub mod tables;
pub mod targets;

use std::collections::BTreeMap;
use std::process::Command;
use std::{env, fs};

use harness::Mode;

use crate::cargo;
use crate::contender::{Contender, Role};
use crate::workload::Workload;

pub struct Outcome<'a> {
    pub workload: &'a Workload,
    pub scores: Vec<Score<'a>>,
    /// Contenders that would have taken too long to compile.
    pub left_out: &'a [&'static str],
}

pub struct Score<'a> {
    pub contender: &'a Contender,
    /// For one lookup.
    pub nanoseconds: BTreeMap<Mode, f64>,
    pub bytes: Option<u64>,
}

impl Score<'_> {
    fn time(&self, mode: Mode) -> Option<f64> {
        self.nanoseconds.get(&mode).copied()
    }
}

impl Outcome<'_> {
    fn score(&self, name: &str) -> Option<&Score<'_>> {
        self.scores
            .iter()
            .find(|score| score.contender.name == name)
    }

    fn time(&self, name: &str, mode: Mode) -> Option<f64> {
        self.score(name)?.time(mode)
    }

    /// The name and time of the fastest general-purpose peer.
    fn best_peer(&self, mode: Mode) -> Option<(&'static str, f64)> {
        let peers = self
            .scores
            .iter()
            .filter(|score| score.contender.role == Role::Peer);
        let times = peers.filter_map(|score| Some((score.contender.name, score.time(mode)?)));
        times.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// How many times as fast `name` is as `rival`.
    fn speed_over(&self, name: &str, rival: &str, mode: Mode) -> Option<f64> {
        Some(self.time(rival, mode)? / self.time(name, mode)?)
    }

    fn speed_over_best_peer(&self, name: &str, mode: Mode) -> Option<f64> {
        self.speed_over(name, self.best_peer(mode)?.0, mode)
    }
}

/// The CPU, the compiler, and any flags that override the defaults.
pub fn machine() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |label: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields
            .find(|(name, _)| name.trim() == label)
            .map(|(_, value)| value.trim())
    };
    let mut machine = field("model name").unwrap_or(env::consts::ARCH).to_owned();
    // A virtual machine often hides the product's name, but not these.
    if let Some((family, model)) = field("cpu family").zip(field("model")) {
        machine += &format!(" (family {family}, model {model})");
    }
    let rustc =
        cargo::output(Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg("-V"));
    machine += &format!(", {}", rustc.as_deref().unwrap_or("unknown rustc").trim());
    if let Ok(flags) = env::var("RUSTFLAGS") {
        machine += &format!(", RUSTFLAGS={flags}");
    }
    machine
}

/// What follows [`machine`].
pub fn runtime(is_wasm: bool) -> &'static str {
    if is_wasm {
        ", but as WebAssembly from Debian's rustc-web, under node"
    } else {
        ""
    }
}

/// A Markdown table whose first column is text and whose others are figures.
pub fn markdown(header: &[&str], rows: &[Vec<String>]) -> String {
    let header: Vec<String> = header.iter().map(|&cell| cell.into()).collect();
    let width = |column: usize| {
        let cells = rows
            .iter()
            .chain([&header])
            .map(|row| row[column].chars().count());
        cells.fold(4, usize::max)
    };
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter()
                .zip(&widths)
                .enumerate()
                .map(|(column, (cell, &width))| match column {
                    0 => format!("| {cell:<width$} "),
                    _ => format!("| {cell:>width$} "),
                });
        cells.collect::<String>() + "|\n"
    };
    let mut rule = vec!["---:".to_owned(); header.len()];
    rule[0] = "---".into();
    [&header, &rule]
        .into_iter()
        .chain(rows)
        .map(line)
        .collect::<String>()
        + "\n"
}

/// A figure's text, or a dash where it was not measured.
pub fn cell(figure: Option<impl ToString>) -> String {
    figure.map_or("-".into(), |figure| figure.to_string())
}

pub fn ratio(ratio: Option<f64>) -> String {
    cell(ratio.map(|ratio| format!("{ratio:.2}x")))
}
