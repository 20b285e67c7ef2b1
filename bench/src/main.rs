//! Measures obst beside its peers. The README describes the method.
//!
//! A `workload` gives keys and queries, `contender` writes each rival's lookup for it, `arena`
//! builds and runs them, and `report` prints what they scored.

mod arena;
mod builds;
mod cargo;
mod contender;
mod elf;
mod firmware;
mod lexers;
mod lookups;
mod options;
mod report;
mod workload;

use std::process::ExitCode;

use anyhow::Result;
use options::{Options, Subcommand};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let options = Options::from_env()?;
    match options.subcommand {
        Subcommand::Lookups => lookups::measure(&options),
        Subcommand::Lexers => lexers::measure(&options),
        Subcommand::Firmware => firmware::measure(&options),
        Subcommand::Check => lookups::check(&options),
        Subcommand::Builds => builds::measure(&options),
        Subcommand::Help => {
            print!("{}", options::USAGE);
            Ok(())
        }
    }
}
