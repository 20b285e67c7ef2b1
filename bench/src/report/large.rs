//! Large maps: speed over quickphf, and what a key takes beside its text and value.

use super::{Outcome, Score, cell, markdown, ratio};
use crate::contender::{QUICKPHF, texts};
use crate::workload::Kind;

pub fn render(outcomes: &[Outcome]) -> String {
    let large = outcomes.iter().filter(|it| it.workload.kind == Kind::Large);
    let rows = large.flat_map(|outcome| outcome.scores.iter().map(|score| row(outcome, score)));
    let rows = Vec::from_iter(rows);
    if rows.is_empty() {
        return String::new();
    }
    let header = ["", "independent", "dependent", "bytes a key"];
    format!(
        "## Large maps\n\nSpeed over quickphf, and bytes beside the keys' text and the values.\n\n{}",
        markdown(&header, &rows)
    )
}

fn row(outcome: &Outcome, score: &Score) -> Vec<String> {
    let (workload, name) = (outcome.workload, score.contender.name);
    let payload = texts(workload).map(|(key, value)| key.len() + size_of_val(&value));
    let (payload, keys) = (payload.sum::<usize>() as f64, workload.entries.len() as f64);
    let beside = |bytes| format!("{:.1}", (bytes as f64 - payload) / keys);
    let modes = workload.kind.modes().iter();
    let mut row = vec![format!("{}, {name}", workload.name)];
    row.extend(modes.map(|&mode| ratio(outcome.speed_over(name, QUICKPHF, mode))));
    row.push(cell(score.bytes.map(beside)));
    row
}
