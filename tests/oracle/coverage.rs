//! Which of the plans of `auto` a table gets.

use std::collections::BTreeSet;
use std::path::Path;

use obst_codegen::__tools::{Explanation, Holds, Overrides, Shape, Slots, explain_source};

use crate::tables::{Spelling, Table};

/// A path through the kernels that some table must take.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    /// A step, with its sizes left out.
    Step(Shape),
    /// A packed node by its reach.
    Packed(usize, Holds),
    PackedSlots(Slots),
    OverflowingBuckets,
    /// All the steps of `get`, and whether they ignore case.
    Chain(Vec<Shape>, bool),
}
use Feature::*;

/// What the tables must reach between them.
pub fn required() -> BTreeSet<Feature> {
    let slots = [Slots::Flat(0), Slots::Displaced(0)];
    let mut steps = vec![
        Shape::Heavy(0),
        Shape::Filter,
        Shape::Pooled(Slots::Displaced(0)),
        Shape::Unrolled,
        Shape::Array,
        Shape::Multiway,
        Shape::Bisect,
        Shape::Buckets(0),
    ];
    steps.extend(slots.map(Shape::Hashed));
    steps.extend([None, Some(0)].map(Shape::Direct));
    steps.extend([None, Some(0)].map(|values| Shape::Paged { page: 0, values }));
    let mut features: BTreeSet<_> = steps.into_iter().map(Step).collect();
    for reach in [3, 8, 16, 32] {
        features.extend(
            [Holds::All, Holds::Short, Holds::Heaviest(0)].map(|holds| Packed(reach, holds)),
        );
    }
    features.extend(slots.map(PackedSlots));
    features.extend([Packed(8, Holds::Winners), OverflowingBuckets]);
    features
}

pub fn plan(table: &Table, layout: &str) -> Explanation {
    let source = table.source("TABLE", layout, Spelling::Plain);
    let explained = explain_source(&source, Path::new(""), &Overrides::default());
    explained
        .unwrap_or_else(|faults| panic!("{faults:?} in {source}"))
        .remove(0)
}

pub fn plan_features(table: &Table) -> BTreeSet<Feature> {
    let plan = plan(table, "auto");
    let chain: Vec<_> = plan
        .steps
        .iter()
        .map(|step| without_sizes(step.shape))
        .collect();
    let mut features = BTreeSet::from([Step(without_sizes(plan.ordered_search.shape))]);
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
        features
            .extend((shape == Shape::Buckets(0) && visits.len() > 1).then_some(OverflowingBuckets));
    }
    features.insert(Chain(chain, table.fold));
    features
}

fn without_sizes(shape: Shape) -> Shape {
    let kind = |slots| match slots {
        Slots::Flat(_) => Slots::Flat(0),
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
        Shape::Pooled(slots) => Shape::Pooled(kind(slots)),
        Shape::Hashed(slots) => Shape::Hashed(kind(slots)),
        Shape::Direct(values) => Shape::Direct(values.and(Some(0))),
        Shape::Paged { values, .. } => Shape::Paged {
            page: 0,
            values: values.and(Some(0)),
        },
        Shape::Buckets(_) => Shape::Buckets(0),
        other => other,
    }
}
