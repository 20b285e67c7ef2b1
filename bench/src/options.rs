//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, bail};
use lexopt::prelude::*;

pub const USAGE: &str = "\
usage: obst-bench lookups [WORKLOADS_DIR] [--only NAMES] [--contenders NAMES] [--rounds N] [--tune] [--wasm] [--chart FILE.svg]
       obst-bench check [WORKLOADS_DIR] [--only NAMES] [--contenders NAMES]
       obst-bench lexers [--only NAMES] [--contenders NAMES] [--rounds N] [--tune] [--wasm]
       obst-bench firmware [WORKLOADS_DIR] [--only NAMES] [--contenders NAMES] [--tune]
       obst-bench builds [WORKLOADS_DIR] [--only NAMES] [--keys COUNTS] [--rounds N]

lookups   times and sizes every contender; with no folder, on workloads derived from pinned crates
check     builds the same contenders and checks their answers, timing nothing
lexers    times whole lexers on Rust, C and SQL; with --rounds 0, only checks their tokens
firmware  counts flash and instructions on an emulated Cortex-M4 and M0; needs Debian 12 and pip
builds    measures build time, memory, relocations, and the lines of standalone files

--only         workloads, or the groups strings, integers, ordered, random, match, hard, habits and large;
               for lexers, the languages rust, c and sql;
               for builds, the parts clean, scaling, growth, many, named, exact, memory, relocations,
               pooled, rows, generate and lines
--contenders   contenders, or the groups obst and peers
--keys         the table sizes of the scaling part (default 100,1000,10000,100000)
--rounds       how often each measurement is repeated (default 31; for builds, 3)
--tune         times the training streams, so that tuning never sees a test stream
--wasm         builds WebAssembly with simd128, and runs it under node; needs Debian 12
--chart        also draws the results

Lists are separated by commas.
";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Subcommand {
    Lookups,
    Check,
    Lexers,
    Firmware,
    Builds,
    #[default]
    Help,
}

/// An empty list selects everything.
#[derive(Default)]
pub struct Options {
    pub subcommand: Subcommand,
    pub workloads: Option<PathBuf>,
    pub only: Vec<String>,
    pub contenders: Vec<String>,
    pub key_counts: Vec<usize>,
    pub rounds: Option<usize>,
    pub is_tuning: bool,
    pub is_wasm: bool,
    pub chart: Option<PathBuf>,
}

impl Options {
    pub fn from_env() -> Result<Self> {
        use Subcommand::{Builds, Check, Firmware, Help, Lexers, Lookups};

        let mut parser = lexopt::Parser::from_env();
        let subcommand = match parser.next()? {
            Some(Value(name)) if name == "lookups" => Lookups,
            Some(Value(name)) if name == "check" => Check,
            Some(Value(name)) if name == "lexers" => Lexers,
            Some(Value(name)) if name == "firmware" => Firmware,
            Some(Value(name)) if name == "builds" => Builds,
            Some(Short('h') | Long("help")) => Help,
            _ => bail!("expected a subcommand\n\n{USAGE}"),
        };
        let mut options = Self {
            subcommand,
            ..Self::default()
        };
        while let Some(argument) = parser.next()? {
            match (argument, subcommand) {
                (Short('h') | Long("help"), _) => return Ok(Self::default()),
                (Long("only"), _) => options.only.extend(list(&mut parser)?),
                (Long("contenders"), Lookups | Check | Lexers | Firmware) => {
                    options.contenders.extend(list(&mut parser)?)
                }
                (Long("tune"), Lookups | Lexers | Firmware) => options.is_tuning = true,
                (Long("wasm"), Lookups | Lexers) => options.is_wasm = true,
                (Long("chart"), Lookups) => options.chart = Some(parser.value()?.into()),
                (Long("rounds"), Lookups | Builds) => {
                    options.rounds = Some(positive(&parser.value()?.string()?)?);
                }
                (Long("rounds"), Lexers) => options.rounds = Some(parser.value()?.parse()?),
                (Long("keys"), Builds) => {
                    for count in list(&mut parser)? {
                        options.key_counts.push(positive(&count)?);
                    }
                }
                (Value(path), Lookups | Check | Firmware | Builds)
                    if options.workloads.is_none() =>
                {
                    options.workloads = Some(path.into());
                }
                (other, _) => bail!("{}; try --help", other.unexpected()),
            }
        }
        Ok(options)
    }
}

fn list(parser: &mut lexopt::Parser) -> Result<Vec<String>> {
    Ok(parser
        .value()?
        .string()?
        .split(',')
        .map(str::to_owned)
        .collect())
}

fn positive(text: &str) -> Result<usize> {
    match text.parse::<NonZeroUsize>() {
        Ok(number) => Ok(number.get()),
        Err(_) => bail!("expected a positive number, found `{text}`"),
    }
}
