//! The same tables as standalone files, in a crate without dependencies.

use std::path::Path;

use obst_codegen::__tools::{Kernels, Standalone, generate};

use crate::scratch::Scratch;
use crate::table::{Spelling, Table};
use crate::values::{TYPES, Values};
use crate::{CASES, HIDDEN, case, folder, is_thorough, program, two_ways};

const TABLES_IN_A_FILE: usize = 12;

#[test]
fn standalone_tables_agree_with_btree_map() {
    let scratch = Scratch::at(folder().join("standalone"), "standalone_oracle", 2021, "");
    let (mut modules, mut calls, mut old_tables) = (String::new(), String::new(), 0);
    let mut small_cores = 0;
    let step = if is_thorough() { 1 } else { 3 };
    let mut indexes = Vec::from_iter((0..CASES.len()).step_by(step));
    indexes.sort_by_key(|&index| kind(index));
    let alike = indexes.chunk_by(|&one, &other| kind(one) == kind(other));
    for (number, indexes) in alike
        .flat_map(|indexes| indexes.chunks(TABLES_IN_A_FILE))
        .enumerate()
    {
        let (allows_unsafe, ..) = kind(indexes[0]);
        let cases = String::from_iter(indexes.iter().map(|&index| source(index)));
        let text = format!("use crate::{{check, sharing, texts, value}};\n{HIDDEN}{TYPES}{cases}");
        let form = if allows_unsafe {
            Standalone::Unsafe
        } else {
            Standalone::Portable
        };
        let (file, _) = generate(&text, Path::new(""), Kernels::Copied(form))
            .unwrap_or_else(|faults| panic!("{faults:?} in {text}"));
        // Every other file runs the code that a microcontroller gets.
        let core = format!("IS_SMALL_CORE: bool = {} ||", number % 2 == 0);
        let file = file.replace("IS_SMALL_CORE: bool =", &core);
        small_cores += file.matches("IS_SMALL_CORE: bool = true").count();
        scratch.write(&format!("src/file_{number}.rs"), &file);

        let is_old = file.contains("and Rust 1.63, and has no unsafe code");
        old_tables += usize::from(is_old) * indexes.len();
        let condition = if is_old { "" } else { "#[cfg(not(old_rust))] " };
        let forbid = if allows_unsafe {
            ""
        } else {
            "#[forbid(unsafe_code)] "
        };
        modules += &format!("{condition}{forbid}#[allow(unused)] mod file_{number};\n");
        calls.extend(
            indexes
                .iter()
                .map(|index| format!("    {condition}file_{number}::case_{index}();\n")),
        );
    }
    assert!(
        old_tables > indexes.len() / 2,
        "only {old_tables} tables are for Rust 1.63"
    );
    assert!(small_cores > 2);
    let portable = Kernels::Copied(Standalone::Portable);
    let (file, _) = generate(&two_ways::module(true), Path::new(""), portable).unwrap();
    assert!(file.contains("and Rust 1.63, and has no unsafe code"));
    scratch.write("src/two_way_maps.rs", &file);
    modules += &format!("{HIDDEN}#[forbid(unsafe_code)] mod two_way_maps;\n");
    calls += "    two_way_maps::check();\n";
    scratch.write(
        "build.rs",
        "fn main() { println!(\"cargo:rustc-cfg=standalone\"); }\n",
    );
    let report = program(&scratch, &modules, &calls).cargo("run");
    assert_eq!(report.lines().count(), indexes.len(), "{report}");
}

/// Whether a case allows unsafe code, has statics for values, and has floats. Any of these can keep its
/// whole file from Rust 1.63.
fn kind(index: usize) -> (bool, bool, bool) {
    (
        index % 11 == 3,
        match CASES[index].0.shared {
            Some((values, _)) => matches!(values, Values::Statics | Values::Atomics),
            None => index % 13 == 0,
        },
        CASES[index].0.key_type.contains('f'),
    )
}

/// A case in one of its forms, to save time.
fn source(index: usize) -> String {
    let (table, forms) = &CASES[index];
    // Rust 1.63 puts spaces around an `@` in `stringify!`.
    let is_plain = index % 4 < 2 || table.keys.iter().any(|(key, _)| key.contains('@'));
    let spelling = if is_plain {
        Spelling::Plain
    } else {
        Spelling::Indirect
    };
    case(
        index,
        table,
        &[forms[index / 3 % forms.len()]],
        &|_, name, option| {
            let option = format!("{option}, methods({})", methods(table));
            table.source(name, &option, spelling, kind(index).1)
        },
    )
}

/// All that the checks call.
pub fn methods(table: &Table) -> String {
    if table.is_set() {
        return "get, contains, index_of, floor".into();
    }
    let mut methods =
        "get, get_const, get_key_value, contains_key, index_of, position, floor, ceiling, \
        range, iter, iter_as_written"
            .to_owned();
    if !table.text_kind().is_empty() {
        methods += ", longest_prefix";
    }
    if table.word.is_some() {
        methods += ", scan";
    }
    if table.has_operators {
        methods += ", prefixes";
    }
    methods
}
