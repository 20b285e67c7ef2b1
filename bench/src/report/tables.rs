//! One table of times and bytes for each workload.

use harness::Mode;

use super::{Outcome, Score, cell, markdown};
use crate::contender::Role;
use crate::workload::oracle::Oracle;
use crate::workload::{Family, Workload};

pub fn render(outcomes: &[Outcome]) -> String {
    outcomes.iter().map(section).collect()
}

fn section(outcome: &Outcome) -> String {
    let workload = outcome.workload;
    let modes = workload.kind.modes();
    let mut header = vec!["ns a lookup"];
    header.extend(modes.iter().map(|mode| mode.name()).chain(["bytes"]));
    let row = |score: &Score| {
        let mut row = vec![label(score)];
        row.extend(modes.iter().map(|&mode| time(outcome, score, mode)));
        row.push(cell(score.bytes));
        row
    };
    let mut summary = summary(workload);
    if !outcome.left_out.is_empty() {
        summary += &format!(" Left out for build time: {}.", outcome.left_out.join(", "));
    }
    let rows: Vec<_> = outcome.scores.iter().map(row).collect();
    format!(
        "## {}\n\n{}\n\n{}",
        workload.name,
        summary,
        markdown(&header, &rows)
    )
}

fn summary(workload: &Workload) -> String {
    let operations = workload.test.len();
    let stream = match workload.kind.family() {
        Family::Ordered | Family::Random | Family::Hard => format!("{operations} queries"),
        _ => format!(
            "{operations} queries, {:.0}% hits",
            100.0 * Oracle::new(workload).hit_rate()
        ),
    };
    format!(
        "{} keys, {stream}. Source: {}.",
        workload.entries.len(),
        workload.source
    )
}

fn label(score: &Score) -> String {
    let contender = score.contender;
    let prefix = if contender.role == Role::Obst {
        "obst "
    } else {
        ""
    };
    let remark = contender
        .remark
        .as_ref()
        .map(|remark| format!(" ({remark})"));
    format!("{prefix}{}{}", contender.name, remark.unwrap_or_default())
}

/// The fastest of a column is in bold.
fn time(outcome: &Outcome, score: &Score, mode: Mode) -> String {
    cell(score.time(mode).map(|time| {
        let mut others = outcome.scores.iter().filter_map(|other| other.time(mode));
        let mark = if others.all(|other| time <= other) {
            "**"
        } else {
            ""
        };
        format!("{mark}{time:.2}{mark}")
    }))
}
