//! A table and a sorted slice, for keys that no quick node takes.

use super::ordered::PREFIX_BY_SEARCH;
use super::{AUTO_UNWEIGHTED, BINARY_SEARCH, Contender, Role, texts};
use crate::workload::Workload;
use crate::workload::hard::Hardship;

pub fn contenders(workload: &Workload, hardship: Hardship) -> Vec<Contender> {
    let (mut key_type, mut conversion) = ("&str", String::new());
    if let Hardship::Pairs(cut) = hardship {
        (key_type, conversion) = (
            "(&str, &str)",
            format!("let query = query.split_at_checked({cut})?;\n"),
        );
    }
    let (mut constants, mut entries, mut keys) = (String::new(), String::new(), String::new());
    for (text, rank) in texts(workload) {
        let key = match hardship {
            Hardship::Pairs(cut) => format!("{:?}", text.split_at(cut)),
            Hardship::Named => format!("KEY_{rank}"),
            _ => format!("{text:?}"),
        };
        if hardship == Hardship::Named {
            constants += &format!("const {key}: &str = {text:?};\n");
        }
        entries += &format!("{key} => {rank},\n");
        keys += &format!("{key},\n");
    }

    let (option, lookup, search) = match hardship {
        Hardship::Named | Hardship::Pairs(_) => (
            "",
            "get(query).copied()",
            "Some(VALUES[KEYS.binary_search(&query).ok()?])".to_owned(),
        ),
        Hardship::Floor => (
            "",
            "floor(query).map(|(_, &value)| value)",
            "Some(VALUES[KEYS.partition_point(|&key| key <= query).checked_sub(1)?])".to_owned(),
        ),
        Hardship::FoldedPrefix => (
            "ignore_case,",
            "longest_prefix(query).map(|(_, &value)| value)",
            format!("let query = query.to_lowercase();\n{PREFIX_BY_SEARCH}"),
        ),
    };
    let table = |name| {
        let items = format!(
            "{constants}obst::static_search_tree! {{\n#[tree({option})]\nstatic TABLE: Map<{key_type}, u32> = {{\n{entries}}};\n}}"
        );
        Contender {
            role: Role::Obst,
            ..Contender::peer(
                name,
                &["obst/unicode-case"],
                items,
                format!("{conversion}TABLE.{lookup}"),
            )
        }
    };
    let (count, values) = (
        workload.entries.len(),
        Vec::from_iter(texts(workload).map(|(_, rank)| rank)),
    );
    let slice = format!(
        "{constants}static KEYS: [{key_type}; {count}] = [\n{keys}];\nstatic VALUES: [u32; {count}] = {values:?};\n"
    );
    vec![
        Contender::peer(BINARY_SEARCH, &[], slice, conversion.clone() + &search),
        table(AUTO_UNWEIGHTED),
    ]
}
