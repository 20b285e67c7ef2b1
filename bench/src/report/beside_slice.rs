//! The time of a table over that of a sorted slice, where no quick node applies.

use super::{Outcome, cell, markdown};
use crate::contender::{AUTO_UNWEIGHTED, BINARY_SEARCH};
use crate::workload::Family;

const CONTENDERS: [&str; 1] = [AUTO_UNWEIGHTED];

pub fn render(outcomes: &[Outcome]) -> String {
    let row = |outcome: &Outcome| {
        let times = |name: &str| {
            let speeds = outcome
                .workload
                .kind
                .modes()
                .iter()
                .map(|&mode| outcome.speed_over(name, BINARY_SEARCH, mode));
            Vec::from_iter(
                speeds.map(|speed| cell(speed.map(|speed| format!("{:.2}", 1.0 / speed)))),
            )
            .join(" / ")
        };
        [outcome.workload.name.clone()]
            .into_iter()
            .chain(CONTENDERS.map(times))
            .collect()
    };
    let own = outcomes
        .iter()
        .filter(|outcome| outcome.workload.kind.family() == Family::Hard);
    let rows: Vec<Vec<String>> = own.map(row).collect();
    if rows.is_empty() {
        return String::new();
    }
    let table = markdown(&[&["workload"], &CONTENDERS[..]].concat(), &rows);
    format!(
        "## Time over a sorted slice's\n\nIndependent / dependent. The target is at most 1.5.\n\n{table}"
    )
}
