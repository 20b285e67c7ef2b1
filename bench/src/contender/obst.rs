//! obst, in each layout and with each source of weights.

use obst_codegen::__tools::Standalone;
use obst_weights::Row;

use super::{
    AUTO, AUTO_BORROWED, AUTO_ENUM, AUTO_LATENCY, AUTO_LATENCY_UNWEIGHTED, AUTO_SIZE,
    AUTO_SIZE_UNWEIGHTED, AUTO_UNWEIGHTED, BuildTime, Contender, Role, STANDALONE,
    STANDALONE_UNSAFE, rows,
};
use crate::workload::{Ask, Family, Kind, Workload, tally};

const LATENCY: &str = "optimize = latency";
const DEFAULT: &str = "layout = auto";

pub fn contenders(workload: &Workload, all: &[Workload]) -> Vec<Contender> {
    let family = workload.kind.family();
    let own = Some(workload).filter(|_| family != Family::Random);
    let mut field = vec![table(workload, AUTO, DEFAULT, own)];
    field.push(table(workload, AUTO_LATENCY, LATENCY, own));
    field.push(table(workload, AUTO_SIZE, "optimize = size", own));
    for layout in ["unrolled", "array", "multiway"] {
        let mut contender = table(workload, layout, &format!("layout = {layout}"), own);
        if layout == "unrolled" && workload.entries.len() > 5_000 {
            contender.build_time = BuildTime::Long;
        }
        field.push(contender);
    }
    field.extend(standalone(workload, own));
    field.extend(own.map(|_| table(workload, AUTO_UNWEIGHTED, DEFAULT, None)));
    if workload.kind.ask() == Ask::Get {
        field.push(behind_a_pointer(
            workload,
            table(workload, "auto-as-map", DEFAULT, own),
        ));
    }
    if workload.kind == Kind::U32Ranges {
        field.push(table(
            workload,
            AUTO_SIZE_UNWEIGHTED,
            "optimize = size",
            None,
        ));
        field.extend(
            (!workload.is_set())
                .then(|| with_variants(workload, table(workload, AUTO_ENUM, DEFAULT, own))),
        );
    }
    if workload.kind == Kind::StrIgnoreCase {
        let mut folding = table(workload, "auto-unicode-case", DEFAULT, own);
        folding.items = folding
            .items
            .replace(", ignore_ascii_case)]", ", ignore_case)]");
        folding.dependencies = vec!["obst/unicode-case"];
        field.push(folding);
    }
    if family == Family::Ordered {
        field.push(table(workload, AUTO_LATENCY_UNWEIGHTED, LATENCY, None));
    } else if let Some(lender) = own.and_then(|_| workload.lender(all)) {
        let contender = table(workload, AUTO_BORROWED, DEFAULT, Some(lender));
        field.push(contender.remark(format!("weights of {}", lender.name)));
    }
    field
}

pub fn standalone(workload: &Workload, weights: Option<&Workload>) -> [Contender; 2] {
    let method = if workload.is_set() {
        "contains"
    } else {
        workload.kind.ask().method()
    };
    let forms = [
        (STANDALONE, Standalone::Portable),
        (STANDALONE_UNSAFE, Standalone::Unsafe),
    ];
    forms.map(|(name, form)| Contender {
        dependencies: Vec::new(),
        standalone: Some(form),
        ..table(workload, name, &format!("methods({method})"), weights)
    })
}

/// With an enum for its values, as most crates have for a property of characters.
fn with_variants(workload: &Workload, mut numbers: Contender) -> Contender {
    let variants =
        String::from_iter((0..workload.value_names.len()).map(|value| format!("V{value}, ")));
    let table = numbers
        .items
        .replace(", u32>", ", Value>")
        .replace("=> ", "=> Value::V");
    numbers.items = format!("#[derive(Clone, Copy)]\npub enum Value {{ {variants} }}\n{table}");
    numbers.body = numbers
        .body
        .replace(".copied()", ".map(|&value| value as u32)");
    numbers
}

/// Through an `obst::Map` or `obst::Set` that the compiler cannot see through, as in a struct's field.
fn behind_a_pointer(workload: &Workload, mut direct: Contender) -> Contender {
    let key_type = workload.kind.domain().rust_type();
    direct.items += &match workload.is_set() {
        true => format!("\nstatic ANY: obst::Set<{key_type}> = TABLE.as_set();"),
        false => format!("\nstatic ANY: obst::Map<{key_type}, u32> = TABLE.as_map();"),
    };
    direct.body = direct
        .body
        .replace("TABLE", "unsafe { (&raw const ANY).read_volatile() }");
    direct
}

pub fn table(
    workload: &Workload,
    name: &'static str,
    option: &str,
    weights: Option<&Workload>,
) -> Contender {
    let mut options = option.to_owned();
    if weights.is_some() {
        options += ", weights = \"weights.tsv\"";
    }
    if workload.kind == Kind::StrIgnoreCase {
        options += ", ignore_ascii_case";
    }
    let key_type = workload.kind.domain().rust_type().replace("'static ", "");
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
    let body = match workload.kind.ask() {
        Ask::Get if workload.is_set() => "TABLE.contains(query)".to_owned(),
        Ask::Get => "TABLE.get(query).copied()".to_owned(),
        ask => format!("TABLE.{}(query).map(|(_, &value)| value)", ask.method()),
    };
    Contender {
        name,
        role: Role::Obst,
        build_time: BuildTime::Short,
        dependencies: vec!["obst"],
        build_dependencies: Vec::new(),
        items: format!(
            "obst::static_search_tree! {{\n#[allow(deprecated)]\n#[tree({options})]\n\
             pub static TABLE: {table_type} = {{\n{entries}}};\n}}"
        ),
        body,
        files: Vec::from_iter(weights.map(|lender| ("weights.tsv", weights_file(&lender.train)))),
        remark: None,
        standalone: None,
    }
}

pub fn weights_file(train: &[String]) -> String {
    let counts = tally(train).into_iter();
    let rows: Vec<_> = counts
        .map(|(query, count)| Row::new(query.as_str(), count as u64))
        .collect();
    let mut file = Vec::new();
    obst_weights::write(&mut file, &rows).expect("a vector accepts any write");
    String::from_utf8_lossy(&file).into_owned()
}
