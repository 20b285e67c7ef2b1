//! Generates tables, compiles them through the macro and as standalone files, and compares every query
//! with `BTreeMap`.
//!
//! `OBST_ORACLE_SEED` picks other tables, and `OBST_THOROUGH` tries each in more forms.
//! `OBST_ORACLE_DIR` names the folder for the generated
//! crate, whose program can then be run for another target, profile or checker. It exits with an
//! error at the first mismatch. The folder has two more crates, `standalone` and `firmware`.

mod coverage;
mod firmware;
mod generator;
#[path = "../scratch/mod.rs"]
mod scratch;
mod sets;
mod standalone;
mod table;
mod two_ways;
mod values;

use std::collections::BTreeSet;
use std::env;
use std::path::PathBuf;
use std::sync::LazyLock;

use generator::Generator;
use scratch::Scratch;
use table::{SPELLINGS, Table};
use values::{TYPES, Values};

/// A name for the table, and its option. The first four are `auto`.
const FORMS: [(&str, &str); 7] = [
    ("AUTO", "layout = auto"),
    ("LATENCY", "optimize = latency"),
    ("SIZE", "optimize = size"),
    ("INSTRUCTIONS", "optimize = instructions"),
    ("UNROLLED", "layout = unrolled"),
    ("ARRAY", "layout = array"),
    ("MULTIWAY", "layout = multiway"),
];

type Case = (Table, Vec<(&'static str, &'static str)>);

const HIDDEN: &str = "const fn hidden<T>(key: T) -> T { key }\n\n";

static CASES: LazyLock<Vec<Case>> = LazyLock::new(cases);

#[test]
fn every_layout_agrees_with_btree_map() {
    let mut text = HIDDEN.to_owned() + TYPES;
    for (index, (table, forms)) in CASES.iter().enumerate() {
        let spelling = |nth: usize| SPELLINGS[(index + nth) % SPELLINGS.len()];
        text += &case(index, table, forms, &|nth, name, option| {
            table.source(name, option, spelling(nth), true)
        });
    }
    let calls = String::from_iter((0..CASES.len()).map(|index| format!("    case_{index}();\n")));
    let manifest = "obst = { OBST, features = ['unicode-case'] }";
    let report = program(
        &Scratch::at(folder(), "oracle", 2024, manifest),
        &(text + "mod folded;\nmod two_way_maps;\n"),
        &(calls + "    folded::check();\n    two_way_maps::check();\n"),
    )
    .write("src/folded.rs", include_str!("program/folded.rs"))
    .write("src/two_way_maps.rs", &two_ways::module(false))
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

fn seed() -> u64 {
    env::var("OBST_ORACLE_SEED").map_or(1, |seed| seed.parse().expect("a number"))
}

fn is_thorough() -> bool {
    env::var_os("OBST_THOROUGH").is_some()
}

/// Two threads take the items in turn.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let half =
        |first: usize| Vec::from_iter(items.iter().skip(first).step_by(2).map(&work)).into_iter();
    let mut halves = std::thread::scope(|scope| {
        let other = scope.spawn(|| half(1));
        [half(0), other.join().unwrap()]
    });
    Vec::from_iter((0..items.len()).filter_map(|index| halves[index % 2].next()))
}

fn cases() -> Vec<Case> {
    let mut generator = Generator::new(seed());
    let mut cases: Vec<Case> = Vec::new();
    let mut reached = BTreeSet::new();
    let (in_all, compiled) = (generator.for_every_layout(), generator.for_the_compiler());
    let in_auto = generator
        .for_auto()
        .into_iter()
        .chain(generator.with_shared_values());
    let applicants = (in_all.into_iter().map(|table| (table, &FORMS[..])))
        .chain(compiled.into_iter().map(|table| (table, &FORMS[..1])))
        .chain(in_auto.map(|table| (table, &FORMS[..4])));
    let mixed = generator
        .with_operators()
        .into_iter()
        .map(|table| (table, &FORMS[..]));
    let few = generator
        .with_few_names()
        .into_iter()
        .map(|table| (table, &FORMS[..1]));
    // Only `auto` takes the order that their named keys are in.
    let mixed = mixed.map(|(table, forms)| {
        if table.is_listed {
            (table, &forms[..1])
        } else {
            (table, forms)
        }
    });
    let long = [&FORMS[..1], &FORMS[2..4]].map(|forms| {
        let tables = generator.with_long_keys().into_iter();
        tables.map(move |table| (table, forms))
    });
    let applicants = Vec::from_iter(
        applicants
            .chain(mixed)
            .chain(few)
            .chain(long.into_iter().flatten()),
    );
    let features = in_parallel(&applicants, |(table, forms)| {
        Vec::from_iter(
            forms
                .iter()
                .map(|(_, option)| coverage::plan_features(table, option)),
        )
    });
    // Planning is cheap beside compiling, so many tables apply and those with a new plan get in.
    for (index, ((table, forms), features)) in applicants.into_iter().zip(features).enumerate() {
        let mut chosen = Vec::new();
        for (nth, features) in features.into_iter().enumerate() {
            let is_new = !features.is_subset(&reached);
            reached.extend(features);
            let is_layout = forms.len() == FORMS.len() && !(1..4).contains(&nth);
            let has_turn = is_thorough() || [0, 4, 5, 6][index % 4] == nth;
            chosen.extend(
                (is_new || forms.len() == 1 || is_layout && has_turn).then_some(forms[nth]),
            );
        }
        cases.extend((!chosen.is_empty()).then_some((table, chosen)));
    }

    // Only the usual seed is bound to reach every plan.
    let missing: Vec<_> = coverage::required().difference(&reached).cloned().collect();
    assert!(
        missing.is_empty() || seed() != 1,
        "no table has {missing:?}, only {reached:#?}"
    );
    cases
}

/// Writes the checks, and a `main.rs` of `items` that makes `calls`.
fn program<'a>(scratch: &'a Scratch, items: &str, calls: &str) -> &'a Scratch {
    let main = format!(
        "#![allow(deprecated, unused_parens, unreachable_patterns, unknown_lints, unexpected_cfgs)]\n\
         #[macro_use]\nmod check;\n#[macro_use]\nmod sharing;\nmod texts;\n#[macro_use]\nmod two_ways;\nmod value;\n\n{items}fn main() {{\n{calls}}}\n"
    );
    scratch
        .write("src/check.rs", include_str!("program/check.rs"))
        .write("src/sharing.rs", include_str!("program/sharing.rs"))
        .write("src/texts.rs", include_str!("program/texts.rs"))
        .write("src/two_ways.rs", include_str!("program/two_ways.rs"))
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
        if let Some((values, classes)) = &table.shared {
            subjects += &match values {
                Values::Members => format!("sharer!({name}), "),
                Values::SmallNumbers => {
                    tables += &table.as_match(&format!("matched_{nth}"), option, classes);
                    format!(
                        "sharer!({name}, |value| {}, matched_{nth}), ",
                        values.reading()
                    )
                }
                _ => format!("sharer!({name}, |value| {}), ", values.reading()),
            };
            continue;
        }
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
        let operators = if table.has_operators {
            ", operators"
        } else {
            ""
        };
        subjects += &format!(
            "subject!({name} {visits:?} {} {word} {operators}), ",
            table.text_kind()
        );
    }
    let (key_type, fold) = (&table.key_type, table.fold);
    let ends = Vec::from_iter(table.ends()).join(", ");
    let (check, traits) = match &table.shared {
        Some((_, classes)) => ("sharing", format!("&{classes:?}")),
        None => ("check", fold.to_string()),
    };
    format!(
        "pub fn case_{index}() {{\n{tables}static ENDS: &[({key_type}, {key_type})] = &[{ends}];\n\
         {check}::all(\"case_{index}\", value::pairs(ENDS), {traits}, &[{subjects}]);\n}}\n\n"
    )
}
