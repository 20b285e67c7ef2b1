//! One core's scores, and obst's over its peers'.

use super::Score;
use crate::contender::{
    AUTO, AUTO_SIZE, AUTO_UNWEIGHTED, BINARY_SEARCH, GPERF, HASHIFY, MATCH, PARTITION_POINT,
};
use crate::report::{cell, markdown, ratio};
use crate::workload::{Family, Workload};

const SLICE: &[&str] = &[BINARY_SEARCH, PARTITION_POINT];
const PLAIN: &[&str] = &[MATCH, BINARY_SEARCH, PARTITION_POINT];
const RIVALS: &[&str] = &[MATCH, BINARY_SEARCH, HASHIFY];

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

    let ratios = |label: &str, name: &str, rivals: &[&str], is_speed: bool| {
        let all = outcomes
            .iter()
            .map(|(_, scores)| over(scores, name, rivals, is_speed));
        let all = Vec::from_iter(all);
        let mean = geometric_mean(all.iter().flatten());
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
        + &strings(outcomes)
}

/// The summary of `get` on strings.
fn strings(outcomes: &[(&Workload, Vec<Score>)]) -> String {
    let rows = [
        (
            "`auto`: speed over `match`, the slice or hashify",
            AUTO,
            RIVALS,
            true,
        ),
        ("`auto`: flash over `match`", AUTO, &[MATCH], false),
        ("`auto`: speed over gperf", AUTO, &[GPERF], true),
        ("`auto`: flash over gperf", AUTO, &[GPERF], false),
        (
            "no weights: speed over `match`, the slice or hashify",
            AUTO_UNWEIGHTED,
            RIVALS,
            true,
        ),
        (
            "no weights: flash over `match`",
            AUTO_UNWEIGHTED,
            &[MATCH],
            false,
        ),
        ("`size`: speed over the slice", AUTO_SIZE, SLICE, true),
        ("`size`: flash over the slice", AUTO_SIZE, SLICE, false),
    ];
    let row = |(label, name, rivals, is_speed): (&str, &str, &[&str], bool)| {
        let own = outcomes
            .iter()
            .filter(|(it, _)| it.kind.family() == Family::Strings);
        let mut all = Vec::from_iter(own.filter_map(|(workload, scores)| {
            Some((over(scores, name, rivals, is_speed)?, &workload.name))
        }));
        all.sort_by(|left, right| left.0.total_cmp(&right.0));
        let (worst, workload) = if is_speed { all.first() } else { all.last() }?;
        Some(vec![
            label.to_owned(),
            ratio(geometric_mean(all.iter().map(|(ratio, _)| ratio))),
            format!("{workload} {}", ratio(Some(*worst))),
        ])
    };
    let rows = Vec::from_iter(rows.into_iter().filter_map(row));
    if rows.is_empty() {
        return String::new();
    }
    markdown(&["`get` on strings", "geometric mean", "worst"], &rows)
}

/// A ratio over the best of the rivals. A higher one is better for speed only.
fn over(scores: &[Score], name: &str, rivals: &[&str], is_speed: bool) -> Option<f64> {
    let least = |names: &[&str]| {
        let named = scores.iter().filter(|it| names.contains(&it.name));
        let figures = named.map(|it| if is_speed { it.mean } else { it.flash as f64 });
        figures.min_by(f64::total_cmp)
    };
    let (own, rival) = (least(&[name])?, least(rivals)?);
    Some(if is_speed { rival / own } else { own / rival })
}

fn geometric_mean<'a>(ratios: impl Iterator<Item = &'a f64>) -> Option<f64> {
    let logs = Vec::from_iter(ratios.map(|ratio| ratio.ln()));
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}
