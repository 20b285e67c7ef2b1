//! `obst count`: makes a weights file from sample text.

mod input;
mod scan;
mod tally;
mod text;

use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::value_parser;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use regex::Regex;

use crate::output::{self, Output};
use input::Input;
use scan::{Rule, Scanner, Unit};
use tally::{MAX_KEY_BYTES, Tally};

/// Count the keys in sample text, and write a weights file
///
/// The rows come most frequent first. Input is UTF-8, or UTF-16 with its byte-order mark,
/// and of any size.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders to read; `-` or none for standard input
    ///
    /// A folder is searched recursively. Within it, hidden files and folders, symbolic links, binary
    /// files, and what `.gitignore` or `.ignore` lists are left out.
    #[arg(value_name = "PATH", default_value = "-", hide_default_value = true)]
    paths: Vec<PathBuf>,

    /// What to count
    #[arg(long, value_enum, value_name = "UNIT", default_value_t = Unit::Identifier)]
    by: Unit,

    /// Count the matches of RE within each line, or if RE has groups, the one that matched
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
    let inputs = input::collect(&args.paths, &args.ext, &args.output)?;
    let rule = args.regex.map_or_else(|| Rule::from(args.by), Rule::from);
    let mut tally = Tally::new(args.max_keys as usize);
    let mut binaries = Vec::new();

    let progress = progress_bar(&inputs);
    for input in &inputs {
        let unreadable = || format!("cannot read {input}");
        let source = progress.wrap_read(input.open().with_context(unreadable)?);
        let mut source = BufReader::with_capacity(1 << 16, source);
        let is_found = matches!(input, Input::Found(_));
        if is_found && text::is_binary(source.fill_buf().with_context(unreadable)?) {
            binaries.push(input);
            continue;
        }
        let mut scanner = Scanner::new(&rule, &mut tally);
        text::read(source, &mut scanner).with_context(|| format!("{input}:{}", scanner.line()))?;
    }
    drop(progress);

    warn_of_losses(&tally, &binaries);
    ensure!(
        inputs.len() > binaries.len(),
        "found no files of text to count; check the folder, its `.gitignore` and any `--ext`"
    );
    let rows = tally.into_rows();
    // A pipe whose source failed must not empty a good file.
    ensure!(!rows.is_empty(), "found nothing to count in the input");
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

fn warn_of_losses(tally: &Tally, binaries: &[&Input]) {
    for binary in binaries {
        output::warning(format_args!("left out {binary}, which is not UTF-8 text"));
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
