//! Generates tables, compiles them through the macro and as standalone files, and compares every query
//! with `BTreeMap`.
//!
//! `OBST_ORACLE_SEED` picks other tables. `OBST_ORACLE_DIR` names the folder for the generated
//! crate, whose program can then be run for another target, profile or checker. It exits with an
//! error at the first mismatch. The folder has two more crates, `standalone` and `firmware`.

mod coverage;
mod firmware;
mod generator;
#[path = "../scratch/mod.rs"]
mod scratch;
mod standalone;
mod table;

use std::collections::BTreeSet;
use std::env;
use std::path::PathBuf;
use std::sync::LazyLock;

use generator::Generator;
use scratch::Scratch;
use table::{SPELLINGS, Table};

/// A name for the table, and its option. The first three are `auto`.
const FORMS: [(&str, &str); 6] = [
    ("AUTO", "layout = auto"),
    ("LATENCY", "optimize = latency"),
    ("SIZE", "optimize = size"),
    ("UNROLLED", "layout = unrolled"),
    ("ARRAY", "layout = array"),
    ("MULTIWAY", "layout = multiway"),
];

type Case = (Table, Vec<(&'static str, &'static str)>);

const HIDDEN: &str = "const fn hidden<T>(key: T) -> T { key }\n\n";

static CASES: LazyLock<Vec<Case>> = LazyLock::new(cases);

#[test]
fn every_layout_agrees_with_btree_map() {
    let mut text = HIDDEN.to_owned();
    for (index, (table, forms)) in CASES.iter().enumerate() {
        let spelling = |nth: usize| SPELLINGS[(index + nth) % SPELLINGS.len()];
        text += &case(index, table, forms, &|nth, name, option| {
            table.source(name, option, spelling(nth), true)
        });
    }
    let calls = String::from_iter((0..CASES.len()).map(|index| format!("    case_{index}();\n")));
    let report = program(
        &Scratch::at(folder(), "oracle", 2024, "obst = { OBST }"),
        &text,
        &calls,
    )
    .with_rustflags("--cfg obst_count_visits")
    .cargo("run");
    assert!(
        !report.lines().last().unwrap().ends_with(" 0 visits"),
        "{report}"
    );
    assert_eq!(report.lines().count(), CASES.len(), "{report}");
}

fn folder() -> PathBuf {
    env::var_os("OBST_ORACLE_DIR").map_or(scratch::temporary("oracle"), PathBuf::from)
}

fn cases() -> Vec<Case> {
    let seed = env::var("OBST_ORACLE_SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let mut generator = Generator::new(seed);
    let mut cases: Vec<Case> = Vec::new();
    let mut reached = BTreeSet::new();
    let mut is_new = |table: &Table, option: &str| {
        let before = reached.len();
        reached.extend(coverage::plan_features(table, option));
        reached.len() > before
    };
    // Planning is cheap beside compiling, so many tables apply and those with a new plan get in.
    for table in generator.for_every_layout() {
        let is_wanted = |&(name, option): &(&str, &str)| {
            is_new(&table, option) || !["LATENCY", "SIZE"].contains(&name)
        };
        let forms = FORMS.into_iter().filter(is_wanted).collect();
        cases.push((table, forms));
    }
    for table in generator.for_the_compiler() {
        is_new(&table, FORMS[0].1);
        cases.push((table, FORMS[..1].to_vec()));
    }
    for table in generator.for_auto() {
        let forms: Vec<_> = FORMS[..3]
            .iter()
            .copied()
            .filter(|(_, option)| is_new(&table, option))
            .collect();
        cases.extend((!forms.is_empty()).then_some((table, forms)));
    }

    // Only the usual seed is bound to reach every plan.
    let missing: Vec<_> = coverage::required().difference(&reached).cloned().collect();
    assert!(
        missing.is_empty() || seed != 1,
        "no table has {missing:?}, only {reached:#?}"
    );
    cases
}

/// Writes the checks, and a `main.rs` of `items` that makes `calls`.
fn program<'a>(scratch: &'a Scratch, items: &str, calls: &str) -> &'a Scratch {
    let main = format!(
        "#![allow(deprecated, unused_parens, unreachable_patterns, unknown_lints, unexpected_cfgs)]\n\
         #[macro_use]\nmod check;\nmod texts;\nmod value;\n\n{items}fn main() {{\n{calls}}}\n"
    );
    scratch
        .write("src/check.rs", include_str!("program/check.rs"))
        .write("src/texts.rs", include_str!("program/texts.rs"))
        .write("src/value.rs", include_str!("program/value.rs"))
        .write("src/main.rs", &main)
}

/// The function that checks a table. `source` declares it in a form, given its place, name and option.
fn case(
    index: usize,
    table: &Table,
    forms: &[(&str, &str)],
    source: &dyn Fn(usize, &str, &str) -> String,
) -> String {
    let (mut tables, mut subjects) = (String::new(), String::new());
    for (nth, (name, option)) in forms.iter().enumerate() {
        tables += &source(nth, name, option);
        let mut visits: Vec<_> = coverage::plan(table, option)
            .keys
            .iter()
            .map(|key| key.visits)
            .collect();
        if table.is_listed {
            let as_listed = visits.clone();
            table
                .ranks
                .iter()
                .zip(as_listed)
                .for_each(|(&rank, own)| visits[rank] = own);
        }
        let word = table
            .word
            .as_ref()
            // Rust 1.63 has no exclusive patterns.
            .map_or(String::new(), |word| {
                format!(", {}", word.replace("..b'{'", "..=b'z'"))
            });
        subjects += &format!("subject!({name} {visits:?} {} {word}), ", table.text_kind());
    }
    let (key_type, fold) = (&table.key_type, table.fold);
    let ends = Vec::from_iter(table.ends()).join(", ");
    format!(
        "pub fn case_{index}() {{\n{tables}static ENDS: &[({key_type}, {key_type})] = &[{ends}];\n\
         check::all(\"case_{index}\", value::pairs(ENDS), {fold}, &[{subjects}]);\n}}\n\n"
    )
}
