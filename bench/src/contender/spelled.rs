//! The same arms as a `match`, in `search_match!` and as a table.

use super::{
    AUTO, AUTO_LATENCY, AUTO_UNWEIGHTED, Contender, MATCH, Role, SEARCH_MATCH,
    SEARCH_MATCH_UNWEIGHTED,
};
use crate::workload::oracle::Oracle;
use crate::workload::spelled::{Spelling, VARIANTS};
use crate::workload::{Key, Workload, tally};

pub fn contenders(workload: &Workload, spelling: Spelling) -> Vec<Contender> {
    let (key_type, conversion) = match spelling {
        Spelling::Strings | Spelling::NamedStrings => ("&str", String::new()),
        Spelling::ByteRanges => ("u8", "let query = u8::try_from(query).ok()?;".into()),
        Spelling::NamedIntegers => ("u32", String::new()),
        Spelling::Variants => (
            "Variant",
            format!(
                "if query >= {VARIANTS} {{ return None; }}\nlet query: Variant = unsafe {{ std::mem::transmute(query as u8) }};"
            ),
        ),
        Spelling::Pairs => (
            "(u8, u8)",
            "let query = ((u16::try_from(query).ok()? >> 8) as u8, query as u8);".into(),
        ),
        Spelling::Wide => ("u128", String::new()),
    };
    let mut items = String::new();
    if spelling == Spelling::Variants {
        let variants: String = (0..VARIANTS).map(|index| format!("V{index}, ")).collect();
        items = format!("#[derive(Clone, Copy)]\n#[repr(u8)]\nenum Variant {{ {variants} }}\n");
    }
    // In the order of their values, which is none for the keys.
    let mut arms = Vec::new();
    for (key, value) in &workload.entries {
        let literal = match (key, spelling) {
            (Key::Text(text), _) => format!("{text:?}"),
            (Key::Range(first, last), _) => format!("{first}..={last}"),
            (Key::Number(number), Spelling::Variants) => format!("Variant::V{number}"),
            (Key::Number(number), Spelling::Pairs) => {
                format!("({}, {})", number >> 8, number & 255)
            }
            (Key::Number(number), _) => number.to_string(),
        };
        if matches!(spelling, Spelling::NamedStrings | Spelling::NamedIntegers) {
            items += &format!("const KEY_{value}: {key_type} = {literal};\n");
            arms.push((*value, format!("KEY_{value}")));
        } else {
            arms.push((*value, literal));
        }
    }
    arms.sort();

    let oracle = Oracle::new(workload);
    let counts = tally(workload.train.iter().map(|query| oracle.answer(query)));
    let lines = |is_weighted: bool, wrapper: &str| -> String {
        let count = |answer| counts.get(&answer).unwrap_or(&0);
        let weight = |value| {
            if is_weighted {
                format!(" @ {}", count(Some(value)))
            } else {
                String::new()
            }
        };
        let line = |(value, key): &(u32, String)| {
            format!("{key}{} => {wrapper}({value}),\n", weight(*value))
        };
        let misses = is_weighted.then(|| format!("miss @ {},\n", count(None)));
        arms.iter().map(line).chain(misses).collect()
    };
    let plain = |is_weighted| {
        format!(
            "match query {{\n{}_ => None,\n}}",
            lines(is_weighted, "Some")
        )
    };
    let ours = |name, more: String, body: String| Contender {
        role: Role::Obst,
        ..Contender::peer(
            name,
            &["obst"],
            format!("{items}{more}"),
            format!("{conversion}\n{body}"),
        )
    };
    let table = |name, option: &str, is_weighted| {
        let entries = lines(is_weighted, "");
        let table = format!(
            "obst::static_search_tree! {{\n#[allow(unused_parens)]\n#[tree({option})]\nstatic TABLE: Map<{key_type}, u32> = {{\n{entries}}};\n}}"
        );
        ours(name, table, "TABLE.get(query).copied()".into())
    };
    let wrapped = |name, is_weighted| {
        ours(
            name,
            String::new(),
            format!("obst::search_match! {{ {} }}", plain(is_weighted)),
        )
    };
    vec![
        Contender::peer(
            MATCH,
            &[],
            items.clone(),
            format!("{conversion}\n{}", plain(false)),
        ),
        table(AUTO, "", true),
        table(AUTO_UNWEIGHTED, "", false),
        table(AUTO_LATENCY, "optimize = latency", true),
        wrapped(SEARCH_MATCH, true),
        wrapped(SEARCH_MATCH_UNWEIGHTED, false),
    ]
}
