//! obst, in each layout and with each source of weights.

use obst_weights::Row;

use super::{AUTO, AUTO_BORROWED, AUTO_UNWEIGHTED, BuildTime, Contender, Role, rows};
use crate::workload::{Family, Kind, Workload, tally};

pub fn contenders(workload: &Workload, all: &[Workload]) -> Vec<Contender> {
    let weighted = |layout| table(workload, layout, layout, Some(workload));
    match workload.kind.family() {
        Family::Lexer => vec![weighted(AUTO)],
        Family::Floor => [AUTO, "multiway"]
            .map(|layout| table(workload, layout, layout, None))
            .into(),
        Family::Strings | Family::Integers => {
            let mut field = Vec::from([AUTO, "unrolled", "array", "multiway"].map(weighted));
            field.push(table(workload, AUTO_UNWEIGHTED, AUTO, None));
            field.extend(workload.lender(all).map(|lender| {
                table(workload, AUTO_BORROWED, AUTO, Some(lender))
                    .remark(format!("weights of {}", lender.name))
            }));
            field
        }
    }
}

fn table(
    workload: &Workload,
    name: &'static str,
    layout: &str,
    weights: Option<&Workload>,
) -> Contender {
    let mut options = format!("layout = {layout}");
    if weights.is_some() {
        options += ", weights = \"weights.tsv\"";
    }
    if workload.kind == Kind::StrIgnoreCase {
        options += ", ignore_ascii_case";
    }
    let key_type = workload.kind.query_type().replace("'static ", "");
    let (table_type, entries) = if workload.is_set() {
        (
            format!("Set<{key_type}>"),
            rows(workload, |key, _| format!("{key},")),
        )
    } else {
        (
            format!("Map<{key_type}, u32>"),
            rows(workload, |key, value| format!("{key} => {value},")),
        )
    };
    let body = match workload.kind.family() {
        Family::Floor => "TABLE.floor(query).map(|(_, &value)| value)",
        _ if workload.is_set() => "TABLE.contains(query)",
        _ => "TABLE.get(query).copied()",
    };
    Contender {
        name,
        role: Role::Obst,
        build_time: BuildTime::Short,
        dependencies: vec!["obst"],
        items: format!(
            "obst::static_search_tree! {{\n#[tree({options})]\n\
             pub static TABLE: {table_type} = {{\n{entries}}};\n}}"
        ),
        body: body.into(),
        files: Vec::from_iter(weights.map(|lender| ("weights.tsv", weights_file(&lender.train)))),
        remark: None,
    }
}

fn weights_file(train: &[String]) -> String {
    let counts = tally(train).into_iter();
    let rows: Vec<_> = counts
        .map(|(query, count)| Row::new(query.as_str(), count as u64))
        .collect();
    let mut file = Vec::new();
    obst_weights::write(&mut file, &rows).expect("a vector accepts any write");
    String::from_utf8_lossy(&file).into_owned()
}
