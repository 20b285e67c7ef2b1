//! `obst explain`: shows the plan that a table gets, and what it is worth.
//!
//! The generator supplies the plan. `report` adds shares of the weight, `baselines` the trees to
//! compare with, and `diagram` a tree small enough to draw. The four formats only print these.

mod baselines;
mod diagram;
mod dot;
mod json;
mod placement;
mod report;
mod shapes;
mod svg;
mod text;
mod words;

use anyhow::{Result, ensure};
use obst_codegen::__tools::{Explanation, Overrides, explain_builder, explain_source};
use obst_codegen::Layout;

use crate::output::Output;
use crate::tables::{Options, Source};
use report::Report;

/// Show the plan that each table gets, what it costs, and why
///
/// For a Rust file these are the plans that the macros build, and a table option overrides the
/// source's. For a weights file it is the optimal binary tree, with each row as a key.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: Source,

    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// Explain only the table of this name, or on this line
    #[arg(long, value_name = "NAME")]
    table: Option<String>,

    /// Set a `cfg` option for the entries, such as `unix` or `feature="serde"`; none is by default
    #[arg(long, value_name = "SPEC")]
    cfg: Vec<String>,

    /// Explain the tables as `obst generate --standalone` writes them
    #[arg(long)]
    standalone: bool,

    /// Draw about N keys, those that most lookups pass [default: all of a small table]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    draw: Option<u32>,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Svg,
}

const EXAMPLES: &str = "\
Examples:
  obst explain src/lexer.rs
  obst explain src/lexer.rs --table KEYWORDS --layout unrolled --slack 0
  obst explain keywords.tsv --format svg -o tree.svg
  obst explain keywords.tsv --format dot | dot -Tpdf -o tree.pdf
  obst count src --ext rs | obst explain - --format json";

pub fn run(args: &Args) -> Result<()> {
    args.output.check()?;
    args.output.check_against(&args.source.file)?;
    let (source, mut tuning) = (&args.source, args.options.tuning());
    let overrides = Overrides {
        table: args.table.clone(),
        tuning,
        cfg: args.cfg.clone(),
        is_standalone: args.standalone,
    };
    let reports = if source.is_rust() {
        let (text, manifest_dir) = source.read_rust(&args.output)?;
        let tables = explain_source(&text, &manifest_dir, &overrides);
        select(
            tables.map_err(|faults| source.locate(faults))?,
            &overrides,
            args,
        )?
    } else {
        ensure!(
            args.table.is_none(),
            "`--table` is for a Rust file: a weights file is one table"
        );
        if tuning.optimize.is_none() {
            tuning.layout.get_or_insert(Layout::Array);
        }
        let table = explain_builder(source.read_set("KEYS", tuning)?, args.standalone);
        let mut table = table.map_err(|faults| source.locate(faults))?;
        let name = source.name();
        table.name = name.rsplit(['/', '\\']).next().unwrap_or(&name).to_owned();
        vec![Report::new(table, None)]
    };

    for report in &reports {
        source.warn(&report.table.warnings);
    }

    let room = if args.format == Format::Dot { 120 } else { 40 };
    let keys = |report: &Report| match args.draw {
        Some(keys) => keys as usize,
        None if report.table.keys.len() <= room => room,
        // The subtrees that are folded take the other half.
        None => room / 2,
    };
    let drawings = reports
        .iter()
        .map(|report| (report, diagram::draw(report, keys(report))));
    let drawings: Vec<_> = drawings.collect();
    args.output.write(|out| match args.format {
        Format::Text => text::write(out, &drawings),
        Format::Json => json::write(out, &reports, source.is_rust()),
        Format::Dot => dot::write(out, &drawings),
        Format::Svg => svg::write(out, &drawings),
    })
}

/// The tables that `--table` asks for, in the order of the file.
fn select(tables: Vec<Explanation>, overrides: &Overrides, args: &Args) -> Result<Vec<Report>> {
    let file = args.source.name();
    ensure!(
        !tables.is_empty(),
        "{file} has no table outside a `macro_rules!`"
    );
    let report = |table: Explanation| {
        let line = table.span.start().line;
        Report::new(table, Some(line))
    };
    let mut reports: Vec<_> = tables.into_iter().map(report).collect();
    reports.sort_by_key(|report| report.line);
    if let Some(wanted) = &args.table {
        let titles: Vec<_> = reports.iter().map(Report::title).collect();
        reports.retain(|report| overrides.apply_to(&report.table.name, report.table.span));
        ensure!(
            !reports.is_empty(),
            "{file} has no table `{wanted}`; it has {}",
            titles.join(", ")
        );
    }
    Ok(reports)
}
