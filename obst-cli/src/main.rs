//! The `obst` command. Each subcommand is a module with an `Args` and a `run`.

mod count;
mod explain;
mod generate;
mod identifiers;
mod output;
mod tables;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Tools for the weighted lookup tables of obst
#[derive(Parser)]
#[command(name = "obst", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  obst count src --ext rs -o keywords.tsv
  obst explain src/lexer.rs
  obst generate tables.rs -o src/tables.rs

Exit status: 0 on success, 1 on failure, 2 for a wrong command line.";

#[derive(Subcommand)]
enum Command {
    Count(count::Args),
    Explain(explain::Args),
    Generate(generate::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Count(args) => count::run(args),
        Command::Explain(args) => explain::run(&args),
        Command::Generate(args) => generate::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            match error.downcast_ref::<tables::Faults>() {
                Some(faults) => output::faults(faults),
                None => output::error(format_args!("{error:#}")),
            }
            ExitCode::FAILURE
        }
    }
}
