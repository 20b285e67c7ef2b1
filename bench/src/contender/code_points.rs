//! The rivals that generate a table of code points: packTab, and ICU4X's `CodePointTrie`. A build script runs
//! each generator, so that only a contender which runs is made.

use super::{Contender, ICU_FAST, ICU_SMALL, PACKTAB, two_stage};
use crate::workload::{Family, Key, Workload};

const CODE_POINTS: i128 = 0x11_0000;

const PACKTAB_SCRIPT: &str = r#"
use std::{env, process::Command};

fn main() {
    let out = env::var("OUT_DIR").unwrap();
    let python = |arguments: &str, path: &str| {
        let status = Command::new("python3").args(arguments.split(' ')).arg(path).env("PYTHONPATH", &out).status();
        assert!(status.unwrap().success(), "python3 {arguments} failed");
    };
    python("-m pip install --quiet --upgrade packtab==1.9.0 --target", &out);
    python("-m packTab --rust --unsafe --compression 5 -i cells.txt -o", &format!("{out}/table.rs"));
    println!("cargo::rerun-if-changed=cells.txt");
}
"#;

const ICU_SCRIPT: &str = r#"
use databake::Bake;

fn main() {
    let mut builder = icu_codepointtrie_builder::CodePointTrieBuilder::<Cell>::new(0, 0, icu_collections::codepointtrie::TrieType::KIND);
    let cells = Vec::from_iter(include_str!("cells.txt").split(' ').map(|cell| cell.parse::<Cell>().unwrap()));
    let mut start = 0;
    for run in cells.chunk_by(Cell::eq) {
        builder.set_range_value(start..=start + run.len() as u32 - 1, run[0]);
        start += run.len() as u32;
    }
    let trie = builder.build().bake(&Default::default()).to_string();
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/table.rs", trie).unwrap();
    println!("cargo::rerun-if-changed=cells.txt");
}
"#;

const INCLUDE: &str = r#"include!(concat!(env!("OUT_DIR"), "/table.rs"))"#;

pub fn contenders(workload: &Workload) -> Vec<Contender> {
    let applies = workload.kind.family() == Family::Integers;
    let Some(cells) = applies.then(|| cells(workload)).flatten() else {
        return Vec::new();
    };
    let answer = if workload.is_set() {
        "cell != 0"
    } else {
        "(cell as u32).checked_sub(1)"
    };
    let text = Vec::from_iter(cells.iter().map(u32::to_string)).join(" ");
    let generated = |script: String, peer: Contender| Contender {
        files: vec![("build.rs", script), ("cells.txt", text.clone())],
        ..peer
    };
    let body = format!("let cell = data_get(query as usize);\n{answer}");
    let packtab = Contender::peer(PACKTAB, &[], format!("{INCLUDE};"), body);
    let cell = format!("u{}", 8 * two_stage::width(&cells));
    let trie = |name: &'static str, kind: &str| {
        let items = format!(
            "use icu_collections::codepointtrie::*;\nconst TRIE: CodePointTrie<'static, {cell}> = {INCLUDE};\n\
             static ANY: &CodePointTrie<'static, {cell}> = &TRIE;"
        );
        // The type of trie is a constant, so this conversion costs nothing.
        let body = format!(
            "let trie: &{kind}CodePointTrie<{cell}> = ANY.try_into().unwrap();\nlet cell = trie.get32(query);\n{answer}"
        );
        let script = format!("type Cell = {cell};{}", ICU_SCRIPT.replace("KIND", kind));
        Contender {
            build_dependencies: vec!["databake", "icu_codepointtrie_builder", "icu_collections"],
            ..generated(
                script,
                Contender::peer(name, &["icu_collections", "zerovec"], items, body),
            )
        }
    };
    let mut field = Vec::from_iter(two_stage::contender(workload, cells.clone()));
    field.extend([
        generated(PACKTAB_SCRIPT.into(), packtab),
        trie(ICU_FAST, "Fast"),
        trie(ICU_SMALL, "Small"),
    ]);
    field
}

/// For each code point up to the last key, one more than its value, or zero. `None` for other keys.
pub fn cells(workload: &Workload) -> Option<Vec<u32>> {
    let mut cells = Vec::new();
    for (key, value) in &workload.entries {
        let (&Key::Range(first, last) | &Key::Number(first @ last)) = key else {
            return None;
        };
        if last >= CODE_POINTS {
            return None;
        }
        cells.resize(first as usize, 0);
        cells.resize(last as usize + 1, value + 1);
    }
    Some(cells)
}
