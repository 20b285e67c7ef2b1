//! Which of the plans of `auto` a table gets.

use std::collections::BTreeSet;
use std::path::Path;

use obst_codegen::__tools::{
    Explanation, Holds, Measure, Overrides, Shape, Slots, Windows, explain_source,
};

use crate::table::{Spelling, Table};
use crate::values::Values;

/// A path through the nodes that some table must take.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    /// A step, with its sizes left out.
    Step(Shape),
    /// A packed node by its reach.
    Packed(usize, Holds),
    PackedSlots(Slots),
    OverflowingBuckets,
    /// A staged node by its tiers, and one of those by its stages.
    Tiers(usize),
    Stages(u8),
    /// A form of values, and whether a node shares them.
    Shared(Values, bool),
    /// The same with the node's tiers, and whether it answers for all keys.
    SharedIn(Values, usize, bool),
    /// A step of an ordered query.
    Ordered(Shape),
    /// A step of `scan`.
    Scan(Shape),
    /// A trie, by whether it has wide cells, has keys of one byte, and ignores case.
    Trie(bool, bool, bool),
    /// A trie that has only some of the keys, and whether it ignores case.
    OperatorTrie(bool),
    /// A test for a heaviest key that a longer one starts with, and whether it ignores case.
    ExtendedHeavyPrefix(bool),
    /// All the steps of another query, with its method and two traits of the table that change its code.
    Query(&'static str, Vec<Shape>, bool, bool),
    /// A node by length on a small core, by whether it ignores case and the longest key's bytes in bits.
    SmallCore(Shape, bool, u32),
    /// All the steps of `get`, and whether they ignore case.
    Chain(Vec<Shape>, bool),
}
use Feature::*;

const BUCKETS: Shape = Shape::Buckets {
    buckets: 0,
    steps: 0,
};

/// What the tables must reach between them.
pub fn required() -> BTreeSet<Feature> {
    let slots = [Slots::Flat(0), Slots::Displaced(0)];
    let mut steps = vec![
        lengths(1, 0, false),
        lengths(1, 0, true),
        lengths(0, 1, true),
        lengths(1, 1, true),
        Shape::Filter,
        Shape::Compiled {
            may_be_dense: false,
            is_hashed: true,
            is_filtered: true,
        },
        Shape::Compiled {
            may_be_dense: false,
            is_hashed: false,
            is_filtered: false,
        },
        Shape::Compiled {
            may_be_dense: false,
            is_hashed: true,
            is_filtered: false,
        },
        Shape::Compiled {
            may_be_dense: true,
            is_hashed: false,
            is_filtered: false,
        },
        Shape::Compiled {
            may_be_dense: true,
            is_hashed: true,
            is_filtered: false,
        },
        Shape::Rows,
        Shape::Unrolled,
        Shape::Array,
        Shape::Bisect,
        BUCKETS,
    ];
    steps.extend(slots.map(Shape::Hashed));
    let mut features: BTreeSet<_> = steps.into_iter().map(Step).collect();
    for (is_hashed, is_filtered) in [(false, false), (true, false), (true, true)] {
        let compiled = Shape::Compiled {
            may_be_dense: false,
            is_hashed,
            is_filtered,
        };
        features.insert(Chain(vec![compiled], true));
    }
    features.extend([false, true].map(ExtendedHeavyPrefix));
    for reach in [3, 8, 16, 32] {
        features.extend(
            [Holds::All, Holds::Within, Holds::Short, Holds::Heaviest(0)]
                .map(|holds| Packed(reach, holds)),
        );
    }
    features.extend(slots.map(PackedSlots));
    features.extend([
        Packed(8, Holds::Winners),
        PackedSlots(Slots::Numbered(0)),
        OverflowingBuckets,
        OperatorTrie(false),
        OperatorTrie(true),
    ]);
    features.extend((1..=3).map(Tiers).chain((1..=4).map(Stages)));
    features.extend(Values::ALL.map(|values| {
        Shared(
            values,
            values != Values::Statics && values != Values::Atomics,
        )
    }));
    let counting = [BUCKETS, Shape::Bisect, Shape::Branches(0)];
    let prefixes = [
        Shape::Trie(0),
        Shape::Shortening,
        Shape::WholeQuery,
        Shape::Ancestors,
        Shape::NoWord,
        Shape::Heavy(0),
    ];
    features.extend(counting.into_iter().chain(prefixes).map(Ordered));
    let ends = [Measure::Vectors, Measure::Table, Measure::Comparisons].map(Shape::WordEnd);
    features.extend(ends.into_iter().chain(slots.map(Shape::Scanned)).map(Scan));
    features
}

pub fn plan(table: &Table, option: &str) -> Explanation {
    let source = table.source("TABLE", option, Spelling::Plain, false);
    let explained = explain_source(&source, Path::new(""), &Overrides::default());
    explained
        .unwrap_or_else(|faults| panic!("{faults:?} in {source}"))
        .remove(0)
}

pub fn plan_features(table: &Table, option: &str) -> BTreeSet<Feature> {
    let plan = plan(table, option);
    let chain: Vec<_> = plan
        .steps
        .iter()
        .map(|step| without_sizes(step.shape))
        .collect();
    let mut features = BTreeSet::new();
    let (scans, ordered): (Vec<_>, Vec<_>) = plan
        .queries
        .iter()
        .partition(|query| query.method == "scan");
    for scan in scans {
        let steps: Vec<_> = scan.steps.iter().copied().map(without_sizes).collect();
        features.extend(steps.iter().copied().map(Scan));
        features.insert(Query(
            "scan",
            steps,
            table.fold,
            plan.keys.iter().any(|key| key.text.len() > 8),
        ));
    }
    for query in ordered {
        if let [Shape::Trie(states)] = query.steps[..] {
            let has_lone_bytes = plan.keys.iter().any(|key| key.text.len() == 1);
            features.extend(table.has_operators.then_some(OperatorTrie(table.fold)));
            features.insert(Trie(states > 256, has_lone_bytes, table.fold));
        }
        let steps: Vec<_> = query.steps.iter().copied().map(without_sizes).collect();
        features.extend(steps.iter().copied().map(Ordered));
        if steps.contains(&Shape::Heavy(0)) && is_heaviest_extended(table) {
            features.insert(ExtendedHeavyPrefix(table.fold));
        }
        features.insert(Query(
            query.method,
            steps,
            !table.text_kind().is_empty(),
            table.has_ranges(),
        ));
    }
    let values = table.shared.as_ref().map(|(values, _)| *values);
    for step in &plan.steps {
        let Shape::Staged(windows) = step.shape else {
            continue;
        };
        let stages = windows
            .tiers
            .iter()
            .map(|tier| tier.1)
            .filter(|&stages| stages > 0);
        let tiers = stages.clone().count();
        features.extend(stages.map(Stages).chain([Tiers(tiers)]));
        features.extend(values.map(|values| Shared(values, !windows.has_ranks)));
        features.extend(
            values
                .filter(|_| !windows.has_ranks)
                .map(|values| SharedIn(values, tiers, windows.is_final)),
        );
    }
    for (index, &shape) in chain.iter().enumerate() {
        features.insert(Step(shape));
        if let Shape::Packed {
            reach,
            holds,
            slots,
        } = shape
        {
            features.extend([Packed(reach, holds), PackedSlots(slots)]);
        }
        let own_keys = plan.keys.iter().filter(|key| key.step == index);
        let visits: BTreeSet<_> = own_keys.map(|key| key.visits).collect();
        features.extend((shape == BUCKETS && visits.len() > 1).then_some(OverflowingBuckets));
    }
    if let ([own @ (Shape::Rows | Shape::Lengths { .. })], "size" | "instructions") =
        (&chain[..], plan.optimize)
    {
        let longest = plan.keys.iter().map(|key| key.text.len()).max();
        features.insert(SmallCore(
            *own,
            table.fold,
            longest.unwrap_or(0).max(1).ilog2(),
        ));
    }
    features.insert(Chain(chain, table.fold));
    features
}

fn lengths(immediates: usize, rows: usize, is_final: bool) -> Shape {
    Shape::Lengths {
        immediates,
        rows,
        is_final,
    }
}

fn is_heaviest_extended(table: &Table) -> bool {
    let literals = table.keys.iter().map(|(literal, _)| literal);
    let heaviest = literals
        .clone()
        .zip(&table.weights)
        .max_by_key(|(_, weight)| **weight);
    heaviest.is_some_and(|(own, _)| {
        let start = own.strip_suffix('"').unwrap_or(own);
        literals.filter(|other| other.starts_with(start)).count() > 1
    })
}

fn without_sizes(shape: Shape) -> Shape {
    let kind = |slots| match slots {
        Slots::Flat(_) => Slots::Flat(0),
        Slots::Numbered(_) => Slots::Numbered(0),
        Slots::Displaced(_) => Slots::Displaced(0),
    };
    match shape {
        Shape::Heavy(_) => Shape::Heavy(0),
        Shape::Packed {
            reach,
            holds,
            slots,
        } => {
            let holds = if let Holds::Heaviest(_) = holds {
                Holds::Heaviest(0)
            } else {
                holds
            };
            Shape::Packed {
                reach,
                holds,
                slots: kind(slots),
            }
        }
        Shape::Lengths {
            immediates,
            rows,
            is_final,
        } => lengths(immediates.min(1), rows.min(1), is_final),
        Shape::Hashed(slots) => Shape::Hashed(kind(slots)),
        Shape::Staged(windows) => Shape::Staged(Windows {
            tiers: windows.tiers.map(|(_, stages)| (0, stages.min(2))),
            ..windows
        }),
        Shape::Scanned(slots) => Shape::Scanned(kind(slots)),
        Shape::Trie(_) => Shape::Trie(0),
        Shape::Buckets { .. } => BUCKETS,
        Shape::Branches(_) => Shape::Branches(0),
        Shape::Forks(_) => Shape::Forks(0),
        other => other,
    }
}
