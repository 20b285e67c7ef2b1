//! The summary: `auto` against its rivals on each workload, and against the project's targets.

use harness::Mode;

use super::{Outcome, cell, markdown, ratio};
use crate::contender::{
    AUTO, AUTO_BORROWED, AUTO_UNWEIGHTED, HASHIFY, MATCH, PARTITION_POINT, UNICODE_IDENT,
};
use crate::workload::Family::{self, Floor, Integers, Strings};

/// A ratio on each workload that has one.
type Ratios<'a> = Vec<(&'a str, f64)>;

#[derive(Clone, Copy)]
enum Target {
    MeanAtLeast(f64),
    EachAtLeast(f64),
    MeanAtMost(f64),
}

pub fn render(outcomes: &[Outcome]) -> String {
    if outcomes.iter().all(|outcome| outcome.score(AUTO).is_none()) {
        return String::new();
    }
    let over_peer = by_workload(outcomes, |outcome, mode| {
        let (peer, _) = outcome.best_peer(mode)?;
        Some(format!(
            "{peer} {}",
            ratio(outcome.speed_over(AUTO, peer, mode))
        ))
    });
    let over_match = by_workload(outcomes, |outcome, mode| {
        outcome
            .speed_over(AUTO, MATCH, mode)
            .map(|speed| ratio(Some(speed)))
    });
    format!(
        "## Speed of `auto` over the fastest general-purpose peer\n\n{over_peer}\
         ## Speed of `auto` over plain `match`\n\n{over_match}\
         ## Targets\n\n\
         Speed of `auto` over the fastest general-purpose peer of each workload and mode, with \
         independent lookups, unless a row says otherwise.\n\n{}",
        targets(outcomes)
    )
}

fn by_workload(outcomes: &[Outcome], figure: impl Fn(&Outcome, Mode) -> Option<String>) -> String {
    let row = |outcome: &Outcome| {
        let figures = Mode::ALL.map(|mode| figure(outcome, mode));
        figures[0].as_ref()?;
        Some(
            [outcome.workload.name.clone()]
                .into_iter()
                .chain(figures.map(cell))
                .collect(),
        )
    };
    let header = [&["workload"][..], &Mode::ALL.map(Mode::name)].concat();
    markdown(
        &header,
        &outcomes.iter().filter_map(row).collect::<Vec<_>>(),
    )
}

fn targets(outcomes: &[Outcome]) -> String {
    use Mode::{Branching, Dependent, Independent};
    use Target::{EachAtLeast, MeanAtLeast, MeanAtMost};

    let over_peer = |families: &[Family], name, mode| {
        ratios(outcomes, families, |outcome| {
            outcome.speed_over_best_peer(name, mode)
        })
    };
    let over = |family, rival| {
        ratios(outcomes, &[family], |outcome| {
            outcome.speed_over(AUTO, rival, Independent)
        })
    };
    let bytes = ratios(outcomes, &[Strings], |outcome| {
        Some(outcome.score(AUTO)?.bytes? as f64 / outcome.score(HASHIFY)?.bytes? as f64)
    });

    let mut rows = Vec::new();
    let mut add = |label: &str, ratios: Ratios, target| rows.push(row(label, &ratios, target));
    let groups = [
        (Strings, "strings", 1.5),
        (Integers, "integers and ranges", 3.0),
    ];
    for (family, group, independent) in groups {
        for (mode, least) in [
            (Independent, independent),
            (Dependent, 1.1),
            (Branching, 1.1),
        ] {
            let label = format!("{group}, {}", mode.name());
            add(&label, over_peer(&[family], AUTO, mode), MeanAtLeast(least));
        }
    }
    let every = over_peer(&[Strings, Integers], AUTO, Independent);
    add("the worst single workload", every, EachAtLeast(1.0));
    add(
        "`floor`, over `partition_point`",
        over(Floor, PARTITION_POINT),
        MeanAtLeast(2.0),
    );
    add(
        "XID_Continue, over unicode-ident",
        over(Integers, UNICODE_IDENT),
        MeanAtLeast(0.9),
    );
    for (name, weights) in [
        (AUTO_UNWEIGHTED, "no weights"),
        (AUTO_BORROWED, "another workload's weights"),
    ] {
        for (family, group, _) in groups {
            add(
                &format!("{group}, {weights}"),
                over_peer(&[family], name, Independent),
                MeanAtLeast(0.9),
            );
        }
    }
    add("bytes, strings, over hashify's", bytes, MeanAtMost(2.0));
    markdown(&["", "geometric mean", "worst", "target", "met"], &rows)
}

fn ratios<'a>(
    outcomes: &'a [Outcome],
    families: &[Family],
    ratio: impl Fn(&Outcome) -> Option<f64>,
) -> Ratios<'a> {
    let chosen = outcomes
        .iter()
        .filter(|it| families.contains(&it.workload.kind.family()));
    chosen
        .filter_map(|it| Some((it.workload.name.as_str(), ratio(it)?)))
        .collect()
}

fn row(label: &str, ratios: &Ratios, target: Target) -> Vec<String> {
    let logarithms = ratios.iter().map(|(_, ratio)| ratio.ln());
    let mean = (!ratios.is_empty()).then(|| (logarithms.sum::<f64>() / ratios.len() as f64).exp());
    let lowest = ratios.iter().min_by(|a, b| a.1.total_cmp(&b.1));
    let highest = ratios.iter().max_by(|a, b| a.1.total_cmp(&b.1));
    let (worst, bound, met) = match target {
        Target::MeanAtLeast(least) => {
            (lowest, format!("≥ {least:.1}x"), mean.map(|it| it >= least))
        }
        Target::EachAtLeast(least) => (
            lowest,
            format!("each ≥ {least:.1}x"),
            lowest.map(|it| it.1 >= least),
        ),
        Target::MeanAtMost(most) => (highest, format!("≤ {most:.1}x"), mean.map(|it| it <= most)),
    };
    vec![
        label.into(),
        ratio(mean),
        cell(worst.map(|&(name, worst)| format!("{name} {}", ratio(Some(worst))))),
        bound,
        cell(met.map(|met| if met { "yes" } else { "**no**" })),
    ]
}
