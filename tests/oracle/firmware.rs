//! Writes a bare-metal program that links only if none of its lookups can panic. `.ci/no-panic` builds it.

use std::collections::BTreeSet;
use std::path::Path;

use obst_codegen::__tools::{Kernels, Standalone, generate};

use crate::coverage::{self, Feature};
use crate::scratch::Scratch;
use crate::standalone::methods;
use crate::table::Spelling;
use crate::values::TYPES;
use crate::{CASES, HIDDEN, folder};

/// The oracle's keys seldom share so much.
const SHARED_STARTS: &str = r#"pub fn shared_starts(query: &str) -> bool {
    obst::static_search_tree! {
        #[tree(layout = array)]
        static TABLE: Set<&str> = { "content-length", "content-language" };
    }
    TABLE.contains(query)
}
"#;

#[test]
fn the_program_reaches_many_kinds_of_code() {
    let (mut reached, mut tables, mut calls) = (BTreeSet::new(), String::new(), String::new());
    let mut count = 0;
    let mut standalone = format!("use core::hint::black_box;\n{HIDDEN}{TYPES}{SHARED_STARTS}");
    // Large tables take long to compile, so a small one stands for each kind of code.
    let mut cases = Vec::from_iter(CASES.iter());
    cases.sort_by_key(|(table, _)| (table.keys.len() < 9, table.keys.len()));
    for (table, forms) in cases {
        for (name, option) in forms {
            let kind = match table.key_type.as_bytes() {
                [b'(', ..] => table.key_type.contains('&').to_string(),
                [b'&' | b'f', ..] => table.key_type[..1].to_owned(),
                _ => String::new(),
            };
            let traits = format!("{name} {kind} {} {}", table.is_listed, table.has_ranges());
            let steps = coverage::plan_features(table, option).into_iter();
            let steps =
                steps.filter(|step| !matches!(step, Feature::Chain(..) | Feature::Query(..)));
            let before = reached.len();
            reached.extend(steps.map(|step| format!("{step:?} {}", table.fold)));
            reached.insert(if table.keys.is_empty() {
                format!("{name} empty")
            } else {
                traits
            });
            if reached.len() > before {
                let (key_type, text) = (&table.key_type, table.text_kind());
                let word = if table.word.is_some() { "word" } else { "" };
                let function = |option: &str, checks: &str| {
                    let checks = if table.is_set() { "@set" } else { checks };
                    format!(
                        "#[inline(never)]\npub fn table_{count}(query: {key_type}, other: {key_type}) {{\n{}\
                         look_up!({checks} TABLE, query, other, {text} {word});\n}}\n",
                        table.source("TABLE", option, Spelling::Plain, false)
                    )
                };
                // A quick build has only some of the tables.
                let cfg = if count % 5 == 0 {
                    ""
                } else {
                    "#[cfg(not(quick))] "
                };
                tables += &format!("{cfg}{}", function(option, ""));
                calls += &format!("{cfg}(table_{count} as *const ()), ");
                // Standalone code differs only in a few primitives.
                if count % 3 == 0 {
                    let option = format!("{option}, methods({})", methods(table));
                    standalone += &format!("{cfg}{}", function(&option, "@any"));
                    calls += &format!("{cfg}(standalone::table_{count} as *const ()), ");
                }
                count += 1;
            }
        }
    }
    assert!(reached.len() > 100, "{reached:#?}");
    let tables = format!(
        "{HIDDEN}{TYPES}{tables}pub const TABLES: &[*const ()] = &[{calls} standalone::shared_starts as *const ()];\n"
    );
    let (standalone, _) = generate(
        &standalone,
        Path::new(""),
        Kernels::Copied(Standalone::Portable),
    )
    .unwrap();
    Scratch::at(
        folder().join("firmware"),
        "firmware",
        2024,
        "obst = { OBST, features = ['unicode-case'] }",
    )
    .write("src/main.rs", include_str!("program/firmware.rs"))
    .write("src/tables.rs", &format!("use crate::*;\n{tables}"))
    .write("src/standalone.rs", &standalone);
}
