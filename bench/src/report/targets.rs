//! The summary: obst against its rivals on each workload, and against the project's targets.

use harness::Mode::{self, Branching, Dependent, Independent};

use super::{Outcome, cell, markdown, ratio};
use crate::contender::{
    AUTO, AUTO_BORROWED, AUTO_ENUM, AUTO_LATENCY, AUTO_LATENCY_UNWEIGHTED, AUTO_SIZE,
    AUTO_SIZE_UNWEIGHTED, AUTO_UNWEIGHTED, BINARY_SEARCH, FX_HASH_MAP, HASHIFY, ICU_FAST,
    ICU_SMALL, MATCH, PACKTAB, PARTITION_POINT, STANDALONE, STANDALONE_UNSAFE, TWO_STAGE,
    UNICODE_IDENT,
};
use crate::workload::Family::{self, Integers, Ordered, Random, Strings};
use crate::workload::{Domain, Kind};

const GETS: &[Family] = &[Strings, Integers];
const ALL: &[Family] = &[Strings, Integers, Ordered, Random];

#[derive(Clone, Copy)]
enum Target {
    MeanAtLeast(f64),
    EachAtLeast(f64),
    MeanAtMost(f64),
    EachAtMost(f64),
    /// A speed that is only reported.
    None,
}
use Target::{EachAtLeast, EachAtMost, MeanAtLeast, MeanAtMost};

pub fn render(outcomes: &[Outcome]) -> String {
    if outcomes.iter().all(|it| {
        it.score(AUTO).is_none() || matches!(it.workload.kind, Kind::Habit(_) | Kind::Large)
    }) {
        return String::new();
    }
    let mut summary = Summary {
        outcomes,
        rows: Vec::new(),
    };
    summary.add_gets();
    summary.add_code_points();
    summary.add_ordered();
    summary.add_sizes_and_layouts();
    summary.add_standalone();
    format!(
        "## Speed over the fastest general-purpose peer\n\n{}## Targets\n\n\
         Speed of `auto` over the fastest general-purpose peer of each workload and mode, with \
         independent lookups, unless a row says otherwise.\n\n{}",
        by_workload(outcomes),
        markdown(
            &["", "geometric mean", "worst", "target", "met"],
            &summary.rows
        )
    )
}

fn by_workload(outcomes: &[Outcome]) -> String {
    let row = |outcome: &Outcome| {
        let figure = |(name, mode)| {
            let (peer, _) = outcome.best_peer(mode)?;
            Some(format!(
                "{} {peer}",
                ratio(Some(outcome.speed_over(name, peer, mode)?))
            ))
        };
        let columns = [
            (AUTO, Independent),
            (AUTO, Dependent),
            (AUTO_LATENCY, Dependent),
            (AUTO, Branching),
        ];
        let mut row = vec![outcome.workload.name.clone()];
        row.extend(columns.map(figure).map(cell));
        row.extend(
            [MATCH, AUTO_UNWEIGHTED]
                .map(|rival| ratio(outcome.speed_over(AUTO, rival, Independent))),
        );
        row
    };
    let header = [
        "workload",
        "independent",
        "dependent",
        "dependent, `latency`",
        "branching",
        "over `match`",
        "over no weights",
    ];
    markdown(&header, &outcomes.iter().map(row).collect::<Vec<_>>())
}

struct Summary<'a> {
    outcomes: &'a [Outcome<'a>],
    rows: Vec<Vec<String>>,
}

/// The speed of `name` over the fastest peer.
fn over_peer(name: &'static str, mode: Mode) -> impl Fn(&Outcome) -> Option<f64> {
    move |outcome| outcome.speed_over_best_peer(name, mode)
}

fn over(name: &'static str, rival: &'static str, mode: Mode) -> impl Fn(&Outcome) -> Option<f64> {
    move |outcome| outcome.speed_over(name, rival, mode)
}

/// The geometric mean of a speed in the modes that a workload has.
fn over_in_all_modes(name: &'static str, rival: &'static str) -> impl Fn(&Outcome) -> Option<f64> {
    move |outcome| {
        let speeds = Vec::from_iter(
            Mode::ALL
                .into_iter()
                .filter_map(|mode| outcome.speed_over(name, rival, mode)),
        );
        (!speeds.is_empty()).then(|| {
            speeds
                .iter()
                .product::<f64>()
                .powf(1.0 / speeds.len() as f64)
        })
    }
}

fn bytes_over(name: &'static str, rival: &'static str) -> impl Fn(&Outcome) -> Option<f64> {
    move |outcome| Some(outcome.score(name)?.bytes? as f64 / outcome.score(rival)?.bytes? as f64)
}

/// Whichever of the two searches of a sorted slice a workload has.
fn sorted_slice(outcome: &Outcome) -> &'static str {
    if outcome.score(BINARY_SEARCH).is_some() {
        BINARY_SEARCH
    } else {
        PARTITION_POINT
    }
}

impl Summary<'_> {
    fn add_gets(&mut self) {
        for (family, group, is_synthetic) in [
            (Strings, "strings", false),
            (Integers, "real integers and ranges", false),
            (Integers, "synthetic integers", true),
        ] {
            let over_peer = |name: &'static str, mode: Mode| {
                move |outcome: &Outcome| {
                    over_peer(name, mode)(outcome)
                        .filter(|_| outcome.workload.is_synthetic() == is_synthetic)
                }
            };
            for mode in Mode::ALL {
                let label = format!("{group}, {}", mode.name());
                let target = match (family, mode) {
                    (Strings, Independent) => MeanAtLeast(2.0),
                    (Strings, Dependent) => MeanAtLeast(1.15),
                    (Strings, _) => MeanAtLeast(1.1),
                    _ => MeanAtLeast(1.0),
                };
                self.add(&label, &[family], over_peer(AUTO, mode), target);
            }
            for (name, weights) in [
                (AUTO_UNWEIGHTED, "no weights"),
                (AUTO_BORROWED, "another workload's weights"),
            ] {
                self.add(
                    &format!("{group}, {weights}"),
                    &[family],
                    over_peer(name, Independent),
                    MeanAtLeast(0.9),
                );
            }
        }
        for (label, name, least) in [
            ("each table of strings", AUTO, 1.3),
            ("the same without weights", AUTO_UNWEIGHTED, 1.0),
        ] {
            self.add(
                label,
                &[Strings],
                over_peer(name, Independent),
                EachAtLeast(least),
            );
        }
        self.add(
            "`get`, independent",
            GETS,
            over_peer(AUTO, Independent),
            EachAtLeast(1.0),
        );
        self.add(
            "`get`, dependent, with `latency`",
            GETS,
            over_peer(AUTO_LATENCY, Dependent),
            EachAtLeast(1.0),
        );
        for rival in [MATCH, FX_HASH_MAP] {
            self.add(
                &format!("`get` over {rival}"),
                GETS,
                over(AUTO, rival, Independent),
                MeanAtLeast(1.0),
            );
        }
        self.add(
            "`get`, with weights over without",
            GETS,
            over(AUTO, AUTO_UNWEIGHTED, Independent),
            Target::None,
        );
    }

    fn add_code_points(&mut self) {
        for (name, rival, speed, bytes) in [
            (AUTO, TWO_STAGE, 1.0, 0.5),
            (AUTO_ENUM, TWO_STAGE, 1.0, 0.5),
            (AUTO_UNWEIGHTED, TWO_STAGE, 0.9, 0.75),
            (AUTO_SIZE, PACKTAB, 1.0, 1.0),
            (AUTO_SIZE_UNWEIGHTED, PACKTAB, 1.0, 1.0),
            (AUTO, UNICODE_IDENT, 1.0, 1.0),
            (AUTO_UNWEIGHTED, UNICODE_IDENT, 1.0, 1.0),
            (AUTO, ICU_FAST, 1.0, 1.0),
            (AUTO_SIZE, ICU_SMALL, 1.0, 1.0),
        ] {
            let label = |what: &str| format!("ranges, `{name}` over {rival}: {what}");
            let has_ranges = |outcome: &Outcome| outcome.workload.kind == Kind::U32Ranges;
            let own_speed = |outcome: &Outcome| {
                over_in_all_modes(name, rival)(outcome).filter(|_| has_ranges(outcome))
            };
            let own_bytes = |outcome: &Outcome| {
                bytes_over(name, rival)(outcome).filter(|_| has_ranges(outcome))
            };
            self.add(
                &label("speed in all modes"),
                GETS,
                own_speed,
                MeanAtLeast(speed),
            );
            self.add(&label("bytes"), GETS, own_bytes, EachAtMost(bytes));
        }
    }

    fn add_ordered(&mut self) {
        self.add(
            "ordered, independent",
            &[Ordered],
            over_peer(AUTO, Independent),
            MeanAtLeast(2.0),
        );
        self.add(
            "ordered, dependent, with `latency`",
            &[Ordered],
            over_peer(AUTO_LATENCY, Dependent),
            MeanAtLeast(1.7),
        );
        self.add(
            "ordered, dependent",
            &[Ordered],
            over_peer(AUTO, Dependent),
            Target::None,
        );
        let both = |outcome: &Outcome| {
            Some(
                over_peer(AUTO, Independent)(outcome)?
                    .min(over_peer(AUTO_LATENCY, Dependent)(outcome)?),
            )
        };
        self.add(
            "ordered, the worse mode, each with its `optimize`",
            &[Ordered],
            both,
            EachAtLeast(0.8),
        );
        let label = "ordered, with weights over without";
        self.add(
            label,
            &[Ordered],
            over(AUTO, AUTO_UNWEIGHTED, Independent),
            MeanAtLeast(1.3),
        );
        let dependent = over(AUTO_LATENCY, AUTO_LATENCY_UNWEIGHTED, Dependent);
        self.add(
            "the same, dependent, with `latency`",
            &[Ordered],
            dependent,
            MeanAtLeast(1.3),
        );
        self.add(
            "`floor` on random keys",
            &[Random],
            over_peer(AUTO, Independent),
            MeanAtLeast(2.0),
        );
    }

    fn add_sizes_and_layouts(&mut self) {
        self.add(
            "bytes, strings, over hashify's",
            &[Strings],
            bytes_over(AUTO, HASHIFY),
            MeanAtMost(2.0),
        );
        let bytes = |outcome: &Outcome| bytes_over(AUTO_SIZE, sorted_slice(outcome))(outcome);
        self.add(
            "bytes under `size`, over a sorted slice's",
            ALL,
            bytes,
            EachAtMost(1.1),
        );
        let speed =
            |outcome: &Outcome| outcome.speed_over(AUTO_SIZE, sorted_slice(outcome), Independent);
        self.add(
            "speed under `size`, over a sorted slice's",
            ALL,
            speed,
            EachAtLeast(1.0),
        );
        for mode in [Independent, Dependent] {
            let label = format!("time of `array` over `unrolled`, {}", mode.name());
            self.add(
                &label,
                ALL,
                over("unrolled", "array", mode),
                EachAtMost(1.5),
            );
        }
        let numeric = |outcome: &Outcome| {
            over("multiway", PARTITION_POINT, Independent)(outcome)
                .filter(|_| outcome.workload.kind.domain() != Domain::Str)
        };
        self.add(
            "`multiway` over `partition_point`, numbers",
            ALL,
            numeric,
            EachAtLeast(1.0),
        );
    }

    fn add_standalone(&mut self) {
        for name in [STANDALONE, STANDALONE_UNSAFE] {
            for (families, group, rival, least) in [
                (&[Strings][..], "strings", AUTO, 0.85),
                (&[Integers], "integers and ranges", AUTO, 0.85),
                (&[Ordered, Random], "ordered", AUTO, 0.85),
                (&[Strings], "strings", HASHIFY, 1.15),
            ] {
                let label = format!("`{name}` over `{rival}`, {group}, all modes");
                self.add(
                    &label,
                    families,
                    over_in_all_modes(name, rival),
                    MeanAtLeast(least),
                );
            }
        }
    }

    /// Adds a row, if any workload of these families has the figure.
    fn add(
        &mut self,
        label: &str,
        families: &[Family],
        figure: impl Fn(&Outcome) -> Option<f64>,
        target: Target,
    ) {
        let chosen = self
            .outcomes
            .iter()
            .filter(|it| families.contains(&it.workload.kind.family()));
        let mut ratios: Vec<_> = chosen
            .filter_map(|it| Some((figure(it)?, &it.workload.name)))
            .collect();
        ratios.sort_by(|left, right| left.0.total_cmp(&right.0));
        let (Some(lowest), Some(highest)) = (ratios.first(), ratios.last()) else {
            return;
        };
        let mean =
            (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let (worst, bound) = match target {
            MeanAtLeast(least) => (lowest, Some((format!("≥ {least}x"), mean >= least))),
            EachAtLeast(least) => (
                lowest,
                Some((format!("each ≥ {least}x"), lowest.0 >= least)),
            ),
            MeanAtMost(most) => (highest, Some((format!("≤ {most}x"), mean <= most))),
            EachAtMost(most) => (
                highest,
                Some((format!("each ≤ {most}x"), highest.0 <= most)),
            ),
            Target::None => (lowest, None),
        };
        let (bound, is_met) = bound.unzip();
        self.rows.push(vec![
            label.into(),
            ratio(Some(mean)),
            format!("{} {}", worst.1, ratio(Some(worst.0))),
            cell(bound),
            cell(is_met.map(|is_met| if is_met { "yes" } else { "**no**" })),
        ]);
    }
}
