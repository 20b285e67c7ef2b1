//! The report for a terminal.

use std::io::{Result, Write};

use obst_solver::HeightLimit;

use super::baselines::{Baselines, Cost};
use super::diagram::{Content, Node, Side};
use super::report::Report;
use super::shapes::{describe, describe_all, describe_reason};
use super::words::{count, percent};

/// How many of the plans that `auto` priced are listed.
const PLANS: usize = 6;
const BAR_WIDTH: usize = 10;

pub fn write(out: &mut dyn Write, drawings: &[(&Report, Node)]) -> Result<()> {
    for (index, (report, root)) in drawings.iter().enumerate() {
        if index > 0 {
            writeln!(out, "\n")?;
        }
        if let Some(reason) = report.table.left_to_rustc {
            writeln!(
                out,
                "{}: left to rustc, as {}",
                report.title(),
                describe_reason(reason)
            )?;
            writeln!(
                out,
                "  Only a table is recorded. An option such as `slack = 2` asks for one."
            )?;
            continue;
        }
        summary(out, report)?;
        steps(out, report)?;
        plans(out, report)?;
        other_queries(out, report)?;
        baselines(out, report)?;
        if !report.table.keys.is_empty() {
            writeln!(out, "\nWhere lookups end")?;
            let scale = root.heaviest().max(heaviest_gap(root));
            Drawing { out, scale }.node(root, "", "")?;
        }
    }
    Ok(())
}

fn summary(out: &mut dyn Write, report: &Report) -> Result<()> {
    let (table, stats) = (&report.table, report.table.stats);
    let keys = count(table.keys.len(), "key");
    writeln!(out, "{}: {keys} of type {}", report.title(), table.key_type)?;
    let why = match (table.layout, stats.optimal) {
        ("auto", true) => "the cheapest plan by the cost model, and an optimal tree",
        ("auto", false) => "the cheapest plan within the height limit, by the cost model",
        (_, true) => "the optimal tree within the height limit",
        (_, false) => "a near-optimal tree, as the optimum is past the work budget",
    };
    writeln!(out, "  layout    {}: {why}", table.layout)?;
    if table.layout == "auto" {
        writeln!(out, "  optimize  {}", table.optimize)?;
    }
    let (expected, unit) = (stats.expected_comparisons, report.unit());
    let misses = percent(report.miss_share());
    writeln!(
        out,
        "  expected  {expected:.3} {unit} a lookup; {misses} of lookups miss"
    )?;
    let limit = match table.limit {
        HeightLimit::Slack(slack) => format!("of at most {} (slack {slack})", stats.height_limit),
        HeightLimit::Max(_) => format!("of at most {}", stats.height_limit),
        _ => "with no limit".to_owned(),
    };
    writeln!(out, "  height    {}, {limit}", stats.height)?;
    writeln!(
        out,
        "  data      {}, without the values and any unrolled code",
        count(report.bytes(), "byte"),
    )?;
    if table.ignores_weights {
        writeln!(
            out,
            "  weights   changed nothing: `get` takes the same steps without them"
        )?;
    }
    if table.disabled_entries > 0 {
        let entries = table.disabled_entries;
        writeln!(
            out,
            "  left out  {entries} under a false `cfg`; set options with --cfg"
        )?;
    }
    Ok(())
}

fn steps(out: &mut dyn Write, report: &Report) -> Result<()> {
    let title = if report.table.has_get {
        "Steps of `get`"
    } else {
        "Steps of its search"
    };
    writeln!(
        out,
        "\n{title}\n{:>10}{:>8}{:>10}",
        "keys", "finds", "bytes"
    )?;
    for (index, step) in report.table.steps.iter().enumerate() {
        let (keys, finds) = (
            report.found_by(index).count(),
            percent(report.share_of(report.found_by(index))),
        );
        writeln!(
            out,
            "{keys:10}{finds:>8}{:10}  {}. {}",
            step.bytes,
            index + 1,
            describe(step.shape)
        )?;
    }
    if let Some((search, stats)) = report.table.unless_copy {
        writeln!(
            out,
            "  If the values are not `Copy`, which only the compiler can tell, it will instead {},\n  with a height of {} and {:.3} nodes a lookup.",
            describe(search),
            stats.height,
            stats.expected_comparisons
        )?;
    }
    Ok(())
}

fn plans(out: &mut dyn Write, report: &Report) -> Result<()> {
    let plans = &report.table.considered;
    if plans.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "\nPlans that `auto` compared, by estimated cycles a lookup"
    )?;
    for (index, (shapes, cycles)) in plans.iter().take(PLANS).enumerate() {
        let mark = if index == 0 { "  <- this table" } else { "" };
        writeln!(out, "  {cycles:6.1}  {}{mark}", describe_all(shapes))?;
    }
    if plans.len() > PLANS {
        writeln!(
            out,
            "  {:6}  and {}",
            "",
            count(plans.len() - PLANS, "slower plan")
        )?;
    }
    Ok(())
}

fn other_queries(out: &mut dyn Write, report: &Report) -> Result<()> {
    if !report.table.queries.is_empty() {
        writeln!(
            out,
            "\n{:18}{:>8}{:>10}",
            "Other queries", "cycles", "bytes"
        )?;
    }
    for query in &report.table.queries {
        writeln!(
            out,
            "  {:16}{:8.1}{:10}  {}",
            query.method,
            query.cycles,
            query.bytes,
            describe_all(&query.steps)
        )?;
    }
    Ok(())
}

fn baselines(out: &mut dyn Write, report: &Report) -> Result<()> {
    let baselines = Baselines::new(report);
    writeln!(
        out,
        "\n{:16}{:>13}{:>8}",
        "Binary trees", "comparisons", "height"
    )?;
    let mut all_exact = true;
    let mut row = |name: &str, cost: Cost, is_own: bool| {
        all_exact &= cost.exact;
        let about = if cost.exact { "" } else { "~" };
        let expected = format!("{about}{:.3}", cost.expected_comparisons);
        let mark = if is_own && report.is_binary() {
            "  <- this table"
        } else {
            ""
        };
        writeln!(out, "  {name:14}{expected:>13}{:8}{mark}", cost.height)
    };
    row("balanced", baselines.balanced, false)?;
    for (slack, cost) in baselines.slacks {
        row(
            &format!("slack {slack}"),
            cost,
            report.slack() == Some(slack),
        )?;
    }
    row(
        "unrestricted",
        baselines.unrestricted,
        report.slack().is_none(),
    )?;
    if !all_exact {
        writeln!(
            out,
            "  ~ is near-optimal: the optimum may cost a little less"
        )?;
    }
    Ok(())
}

fn heaviest_gap(node: &Node) -> f64 {
    match node.content {
        Content::Misses => node.reach,
        _ => node.children.iter().map(heaviest_gap).fold(0.0, f64::max),
    }
}

struct Drawing<'a> {
    out: &'a mut dyn Write,
    /// The share that fills a bar.
    scale: f64,
}

impl Drawing<'_> {
    /// `first` goes before the node's first line, and `indent` before all others.
    fn node(&mut self, node: &Node, first: &str, indent: &str) -> Result<()> {
        let side = match node.side {
            Side::Less => "< ",
            Side::Greater => "> ",
            Side::Below if first.is_empty() => "",
            Side::Below => "─ ",
        };
        let first = format!("{first}{side}");
        match &node.content {
            Content::Key(row) => self.line(row.share, "█", &first, &row.label)?,
            Content::Misses => self.line(node.reach, "░", &first, "(misses)")?,
            Content::Folded(keys) => {
                self.line(
                    node.reach,
                    "",
                    &first,
                    &format!("({})", count(*keys, "key")),
                )?;
            }
            Content::List { title, rows, rest } => {
                writeln!(self.out, "{:1$}{first}{title}", "", BAR_WIDTH + 10)?;
                let rail = if node.children.is_empty() { ' ' } else { '│' };
                let indent = format!("{indent}{rail} ");
                for row in rows {
                    self.line(row.share, "█", &indent, &row.label)?;
                }
                if let Some(rest) = rest {
                    self.line(rest.share, "", &indent, &format!("({})", rest.label))?;
                }
            }
        }
        for (index, child) in node.children.iter().enumerate() {
            let is_last = index + 1 == node.children.len();
            let (branch, rail) = if is_last {
                ('└', ' ')
            } else {
                ('├', '│')
            };
            self.node(
                child,
                &format!("{indent}{branch}─"),
                &format!("{indent}{rail}   "),
            )?;
        }
        Ok(())
    }

    /// `cell` makes up the bar. A sum over several keys has none.
    fn line(&mut self, share: f64, cell: &str, before: &str, label: &str) -> Result<()> {
        let cells = (share / self.scale * BAR_WIDTH as f64).round();
        let bar = cell.repeat(cells as usize);
        writeln!(
            self.out,
            "  {:>5} {bar:BAR_WIDTH$}  {before}{label}",
            percent(share)
        )
    }
}
