//! Speed and bytes over what a crate would write in place of a table.

use harness::Mode::{Dependent, Independent};

use super::{Outcome, markdown, ratio};
use crate::contender::Role;
use crate::workload::Family;

pub fn render(outcomes: &[Outcome]) -> String {
    let own = outcomes
        .iter()
        .filter(|it| it.workload.kind.family() == Family::Habits);
    let rows = Vec::from_iter(own.filter_map(rows).flatten());
    if rows.is_empty() {
        return String::new();
    }
    let table = markdown(&["", "independent", "dependent", "bytes"], &rows);
    format!("## Speed and bytes over what a table replaces\n\n{table}")
}

fn rows(outcome: &Outcome) -> Option<Vec<Vec<String>>> {
    let peer = outcome.score(outcome.best_peer(Independent)?.0)?;
    let own = outcome
        .scores
        .iter()
        .filter(|it| it.contender.role == Role::Obst);
    let rows = own.map(|score| {
        let (name, rival) = (score.contender.name, peer.contender.name);
        let bytes = score.bytes.zip(peer.bytes);
        vec![
            format!("{}, {name} over {rival}", outcome.workload.name),
            ratio(outcome.speed_over(name, rival, Independent)),
            ratio(outcome.speed_over(name, rival, Dependent)),
            ratio(bytes.map(|(own, rival)| own as f64 / rival as f64)),
        ]
    });
    Some(rows.collect())
}
