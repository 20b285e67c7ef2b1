//! One core's scores, and obst's over its peers'.

use super::Score;
use crate::contender::{AUTO_SIZE, BINARY_SEARCH, MATCH, PARTITION_POINT};
use crate::report::{cell, markdown, ratio};
use crate::workload::Workload;

const SLICE: &[&str] = &[BINARY_SEARCH, PARTITION_POINT];
const PLAIN: &[&str] = &[MATCH, BINARY_SEARCH, PARTITION_POINT];

pub fn render(outcomes: &[(&Workload, Vec<Score>)]) -> String {
    let mut names = Vec::new();
    for score in outcomes.iter().flat_map(|(_, scores)| scores) {
        names.extend((!names.contains(&score.name)).then_some(score.name));
    }
    let figures = |score: &Score| {
        let mark = if score.can_panic { " !" } else { "" };
        format!("{}; {:.0} / {}{mark}", score.flash, score.mean, score.worst)
    };
    let row = |name: &&str| {
        let cells = outcomes
            .iter()
            .map(|(_, scores)| cell(scores.iter().find(|it| it.name == *name).map(figures)));
        [name.to_string()].into_iter().chain(cells).collect()
    };
    let header = Vec::from_iter(
        [""].into_iter()
            .chain(outcomes.iter().map(|(workload, _)| &*workload.name)),
    );

    // Each ratio is over the best of its rivals, and a higher one is better for speed only.
    let ratios = |label: &str, name: &str, rivals: &[&str], is_speed: bool| {
        let figure = |score: &Score| {
            if is_speed {
                score.mean
            } else {
                score.flash as f64
            }
        };
        let least = |scores: &[Score], names: &[&str]| {
            scores
                .iter()
                .filter(|it| names.contains(&it.name))
                .map(figure)
                .min_by(f64::total_cmp)
        };
        let over = |scores: &[Score]| {
            let (own, rival) = (least(scores, &[name])?, least(scores, rivals)?);
            Some(if is_speed { rival / own } else { own / rival })
        };
        let all = Vec::from_iter(outcomes.iter().map(|(_, scores)| over(scores)));
        let logs = Vec::from_iter(all.iter().flatten().map(|ratio| ratio.ln()));
        let mean = (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
        [label.to_owned()]
            .into_iter()
            .chain(all.into_iter().chain([mean]).map(ratio))
            .collect()
    };
    let summary = [
        ratios(
            "`unrolled`: speed over `match` or the slice",
            "unrolled",
            PLAIN,
            true,
        ),
        ratios(
            "`unrolled`: flash over `match`",
            "unrolled",
            &[MATCH],
            false,
        ),
        ratios("`array`: speed over the slice", "array", SLICE, true),
        ratios(
            "`size`: flash over `match` or the slice",
            AUTO_SIZE,
            PLAIN,
            false,
        ),
        ratios("`size`: speed over the slice", AUTO_SIZE, SLICE, true),
    ];
    markdown(&header, &Vec::from_iter(names.iter().map(row)))
        + &markdown(&[&header[..], &["geometric mean"]].concat(), &summary)
}
