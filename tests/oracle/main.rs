//! Generates tables, compiles them through the macro, and compares every query with `BTreeMap`.
//!
//! `OBST_ORACLE_SEED` picks other tables. `OBST_ORACLE_DIR` names the folder for the generated
//! crate, whose program can then be run for another target, profile or checker. It exits with an
//! error at the first mismatch.

mod coverage;
#[path = "../scratch/mod.rs"]
mod scratch;
mod tables;

use std::collections::BTreeSet;
use std::env;

use scratch::Scratch;
use tables::{Generator, SPELLINGS, Table};

const LAYOUTS: [&str; 4] = ["auto", "unrolled", "array", "multiway"];

#[test]
fn every_layout_agrees_with_btree_map() {
    let seed = env::var("OBST_ORACLE_SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let mut generator = Generator::new(seed);
    let mut cases: Vec<(Table, &[&str])> = Vec::new();
    let mut reached = BTreeSet::new();
    for table in generator.for_every_layout() {
        reached.extend(coverage::plan_features(&table));
        cases.push((table, &LAYOUTS));
    }
    // Planning is cheap beside compiling, so many tables apply and those with a new plan get in.
    for table in generator.for_auto() {
        let features = coverage::plan_features(&table);
        if !features.is_subset(&reached) {
            reached.extend(features);
            cases.push((table, &LAYOUTS[..1]));
        }
    }

    let manifest = "obst = { OBST }";
    let oracle = match env::var_os("OBST_ORACLE_DIR") {
        Some(folder) => Scratch::at(folder.into(), "oracle", 2024, manifest),
        None => Scratch::new("oracle", 2024, manifest),
    };
    let report = oracle
        .write("src/check.rs", include_str!("program/check.rs"))
        .write("src/value.rs", include_str!("program/value.rs"))
        .write("src/main.rs", &program(&cases))
        .cargo("run");
    assert_eq!(report.lines().count(), cases.len(), "{report}");

    let missing: Vec<_> = coverage::required().difference(&reached).cloned().collect();
    assert!(
        missing.is_empty(),
        "no table has {missing:?}, only {reached:#?}"
    );
}

fn program(cases: &[(Table, &[&str])]) -> String {
    let mut text = "#![allow(unused_parens)]\n#[macro_use]\nmod check;\nmod value;\n\n".to_owned();
    text += "const fn hidden<T>(key: T) -> T { key }\n\n";
    let mut calls = String::new();
    for (index, (table, layouts)) in cases.iter().enumerate() {
        calls += &format!("    case_{index}();\n");
        text += &format!("fn case_{index}() {{\n");
        let mut subjects = String::new();
        for (nth, layout) in layouts.iter().enumerate() {
            let name = layout.to_uppercase();
            text += &table.source(&name, layout, SPELLINGS[(index + nth) % SPELLINGS.len()]);
            subjects += &format!("subject!({name} {}), ", table.text_kind());
        }
        let (key_type, fold) = (&table.key_type, table.fold);
        let ends: Vec<_> = table.ends().collect();
        text += &format!(
            "static ENDS: &[({key_type}, {key_type})] = &[{}];\n\
             check::all(\"case_{index}\", value::pairs(ENDS), {fold}, &[{subjects}]);\n}}\n\n",
            ends.join(", ")
        );
    }
    text + &format!("fn main() {{\n{calls}}}\n")
}
