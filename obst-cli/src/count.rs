//! `obst count`: makes a weights file from sample text.

mod input;
mod scan;
mod tally;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::value_parser;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use regex::bytes::Regex;

use crate::output::{self, Output};
use input::Input;
use scan::{Scanner, Unit};
use tally::{MAX_KEY_BYTES, Tally};

/// Count the keys in sample text, and write a weights file
///
/// The rows come most frequent first. Input is UTF-8 or UTF-16, with LF or CRLF line ends, and
/// of any size.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders to read; `-` or none for standard input
    ///
    /// A folder is searched recursively. Within it, hidden folders, `target` folders, symbolic
    /// links and binary files are skipped.
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// What to count
    #[arg(long, value_enum, value_name = "UNIT", default_value_t = Unit::Identifier)]
    by: Unit,

    /// Count the matches of RE within each line, or their first capture group if RE has one
    #[arg(
        long,
        value_name = "RE",
        conflicts_with = "by",
        allow_hyphen_values = true
    )]
    regex: Option<Regex>,

    /// In folders, read only the files with these extensions, such as `c,h`
    #[arg(long, value_delimiter = ',')]
    ext: Vec<String>,

    /// Hold at most N distinct keys in memory; past that, forget the rarest and warn
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    #[arg(value_parser = value_parser!(u32).range(2..=4_000_000))]
    max_keys: u32,

    #[command(flatten)]
    output: Output,
}

const EXAMPLES: &str = r"Examples:
  obst count src --ext rs -o keywords.tsv         identifiers in Rust sources
  obst count --by char book.txt -o letters.tsv    characters
  obst count --regex '&(\w+);' site --ext html    the names of HTML entities
  cut -d' ' -f1 requests.log | obst count --by line

Then point a table at the file, with #[tree(weights = ...)].";

pub fn run(args: Args) -> Result<()> {
    args.output.check()?;
    let inputs = input::collect(&args.paths, &args.ext, args.output.path())?;
    let mut scanner = args
        .regex
        .map_or_else(|| Scanner::by(args.by), Scanner::by_regex);
    let mut tally = Tally::new(args.max_keys as usize);
    let mut not_utf8 = Vec::new();

    let progress = progress_bar(&inputs);
    for input in &inputs {
        let context = || format!("cannot read {input}");
        if let Some(text) = input.open(&progress).with_context(context)? {
            let is_utf8 = scanner.scan(text, &mut tally).with_context(context)?;
            not_utf8.extend((!is_utf8).then_some(input));
        }
    }
    drop(progress);

    warn_of_losses(&tally, &not_utf8);
    let rows = tally.into_rows();
    if rows.is_empty() {
        output::warning("found nothing to count");
    }
    args.output.write(|out| obst_weights::write(out, &rows))
}

/// A bar on standard error, which hides itself unless that is a terminal.
fn progress_bar(inputs: &[Input]) -> ProgressBar {
    if inputs.iter().any(Input::is_keyboard) {
        output::warning("reading the keyboard; name a file or folder to read that instead");
        return ProgressBar::hidden();
    }
    let (bar, template) = match inputs.iter().map(Input::size).sum() {
        Some(total) => (
            ProgressBar::new(total),
            "{wide_bar} {bytes}/{total_bytes}, {eta} left",
        ),
        None => (
            ProgressBar::no_length(),
            "{spinner} {bytes}, {bytes_per_sec}",
        ),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear)
}

fn warn_of_losses(tally: &Tally, not_utf8: &[&Input]) {
    if let [first, others @ ..] = not_utf8 {
        let others = match others.len() {
            0 => String::new(),
            count => format!(" (and {count} more)"),
        };
        output::warning(format_args!(
            "{first}{others} is neither utf-8 nor utf-16, so keys outside ascii may be \
             miscounted; convert it to utf-8"
        ));
    }
    if tally.overlong() > 0 {
        output::warning(format_args!(
            "keys longer than {MAX_KEY_BYTES} bytes were skipped ({} in all)",
            tally.overlong()
        ));
    }
    if tally.max_error() > 0 {
        output::warning(format_args!(
            "too many distinct keys for the limit of {}, so the rarest were forgotten; a count \
             may be too low by up to {}, and every key seen more often than that is kept",
            tally.limits(),
            tally.max_error()
        ));
    }
}
