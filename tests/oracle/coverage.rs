//! Which of the plans of `auto` a table gets.

use std::collections::BTreeSet;
use std::path::Path;

use obst_codegen::__tools::{Overrides, explain_source};

use crate::tables::{Spelling, Table};

/// What the tables must reach between them.
pub fn required() -> BTreeSet<String> {
    let nodes = [
        "heaviest",
        "win a slot",
        "filter",
        "pooled",
        "direct",
        "pages",
        "hashed",
        "packed flat",
        "packed displaced",
        "hashed flat",
        "hashed displaced",
        "buckets",
        "overflowing buckets",
        "bisection",
        "unrolled tree",
        "array tree",
        "multiway tree",
    ];
    let packed = [3, 8, 16, 32].into_iter().flat_map(|reach| {
        ["nothing", "misses", "long keys"]
            .into_iter()
            .map(move |leaves| format!("packed {reach} leaves {leaves}"))
    });
    nodes.map(String::from).into_iter().chain(packed).collect()
}

/// The names of [`required`] that apply, and the plan's outline as a whole.
pub fn plan_features(table: &Table) -> BTreeSet<String> {
    let source = table.source("TABLE", "auto", Spelling::Plain);
    let explained = explain_source(&source, Path::new(""), &Overrides::default());
    let plan = explained
        .unwrap_or_else(|faults| panic!("{faults:?} in {source}"))
        .remove(0);
    let name = &plan.considered[0].0;

    let kinds = [
        "heaviest",
        "win a slot",
        "filter",
        "pooled",
        "direct",
        "pages",
        "hashed",
    ];
    let mut features: Vec<String> = kinds
        .into_iter()
        .filter(|kind| name.contains(kind))
        .map(String::from)
        .collect();
    features.push(plan.ordered_search.0.to_owned());
    if let Some((_, rest)) = name.split_once("packed node of ") {
        let leaves = match rest {
            _ if rest.contains("heavy") => "misses",
            _ if rest.contains("then") => "long keys",
            _ => "nothing",
        };
        features.push(format!("packed {} leaves {leaves}", first_number(rest)));
    }
    for (index, step) in plan.steps.iter().enumerate() {
        let description = &step.description;
        if let Some(kind) = ["packed", "hashed"]
            .iter()
            .find(|kind| description.starts_with(*kind))
        {
            // Displacements are the bytes that the slots do not account for.
            let is_flat = step.bytes.is_multiple_of(first_number(description));
            features.push(format!(
                "{kind} {}",
                if is_flat { "flat" } else { "displaced" }
            ));
        }
        let own_keys = plan.keys.iter().filter(|key| key.step == index);
        let visits: BTreeSet<_> = own_keys.map(|key| key.visits).collect();
        if description == "buckets" && visits.len() > 1 {
            features.push("overflowing buckets".to_owned());
        }
    }
    // An unsized node is another path through the same kernel, and folding another instance.
    let is_ordered =
        |feature: &&String| *feature == plan.ordered_search.0 && !name.ends_with(*feature);
    let outline: Vec<_> = features
        .iter()
        .filter(|feature| !is_ordered(feature))
        .collect();
    let whole = format!("{outline:?} {} {}", name.contains("all keys"), table.fold);
    features.into_iter().chain([whole]).collect()
}

fn first_number(text: &str) -> usize {
    let mut numbers = text.split(' ').filter_map(|word| word.parse().ok());
    numbers
        .next()
        .unwrap_or_else(|| panic!("no number in `{text}`"))
}
