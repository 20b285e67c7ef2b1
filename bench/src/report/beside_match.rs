//! The speed of a table and of `search_match!` over the plain `match` that they replace.

use harness::Mode;

use super::{Outcome, cell, markdown};
use crate::contender::{
    AUTO, AUTO_LATENCY, AUTO_UNWEIGHTED, MATCH, SEARCH_MATCH, SEARCH_MATCH_UNWEIGHTED,
};
use crate::workload::Family;

const CONTENDERS: [&str; 5] = [
    AUTO,
    AUTO_UNWEIGHTED,
    AUTO_LATENCY,
    SEARCH_MATCH,
    SEARCH_MATCH_UNWEIGHTED,
];

pub fn render(outcomes: &[Outcome]) -> String {
    let row = |outcome: &Outcome| {
        let speeds = |name: &str| {
            let speeds = Mode::ALL.map(|mode| {
                outcome
                    .speed_over(name, MATCH, mode)
                    .map(|speed| format!("{speed:.2}"))
            });
            speeds.map(cell).join(" / ")
        };
        [outcome.workload.name.clone()]
            .into_iter()
            .chain(CONTENDERS.map(speeds))
            .collect()
    };
    let own = outcomes
        .iter()
        .filter(|outcome| outcome.workload.kind.family() == Family::Match);
    let rows: Vec<Vec<String>> = own.map(row).collect();
    if rows.is_empty() {
        return String::new();
    }
    let table = markdown(&[&["workload"], &CONTENDERS[..]].concat(), &rows);
    format!("## Speed over `match`\n\nIndependent / dependent / branching.\n\n{table}")
}
