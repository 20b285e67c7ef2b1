//! The rivals for `floor`, `ceiling` and `longest_prefix`.

use super::peers::{fx_hash_map_items, sorted_arrays};
use super::{Contender, FX_HASH_MAP, PARTITION_POINT, texts};
use crate::workload::{Ask, Workload};

/// Past this, a linear scan only makes a run long.
const MOST_SCANNED_KEYS: usize = 1_000;

pub fn contenders(workload: &Workload) -> Vec<Contender> {
    let sorted =
        |name, body: &str| Contender::peer(name, &[], sorted_arrays(workload), body.into());
    let (search, scan) = match workload.kind.ask() {
        Ask::Get => return Vec::new(),
        Ask::LongestPrefix => {
            return vec![
                sorted(PARTITION_POINT, PREFIX_BY_SEARCH),
                automaton(workload),
                longest_first(workload),
            ];
        }
        Ask::Floor => (
            "Some(VALUES[KEYS.partition_point(|&key| key <= query).checked_sub(1)?])",
            // From the top, since such tables are mostly asked about their end.
            "Some(VALUES[KEYS.iter().rposition(|&key| key <= query)?])",
        ),
        Ask::Ceiling => (
            "VALUES.get(KEYS.partition_point(|&key| key < query)).copied()",
            "Some(VALUES[KEYS.iter().position(|&key| key >= query)?])",
        ),
    };
    let scan = (workload.entries.len() <= MOST_SCANNED_KEYS).then(|| sorted("linear-scan", scan));
    [sorted(PARTITION_POINT, search)]
        .into_iter()
        .chain(scan)
        .collect()
}

/// Every key that the query starts with is also a prefix of the query's floor.
pub(super) const PREFIX_BY_SEARCH: &str = "let mut query = query.as_bytes();
loop {
    let index = KEYS.partition_point(|key| key.as_bytes() <= query).checked_sub(1)?;
    let shared = query.iter().zip(KEYS[index].bytes()).take_while(|(a, b)| *a == b).count();
    if shared == KEYS[index].len() {
        return Some(VALUES[index]);
    }
    query = &query[..shared];
}";

fn automaton(workload: &Workload) -> Contender {
    let items = format!(
        "use aho_corasick::{{Anchored, Input, MatchKind, StartKind, automaton::Automaton, dfa::DFA}};\n{}\
         static AUTOMATON: std::sync::LazyLock<DFA> = std::sync::LazyLock::new(|| {{\n\
         DFA::builder().match_kind(MatchKind::LeftmostLongest).start_kind(StartKind::Anchored)\n\
         .prefilter(false).build(&KEYS).unwrap()\n}});",
        sorted_arrays(workload)
    );
    // A pattern's number is its key's rank, which is also its value.
    let body = "let found = AUTOMATON.try_find(&Input::new(query).anchored(Anchored::Yes)).ok()??;\n\
                Some(found.pattern().as_u32())";
    Contender::peer("aho-corasick", &["aho-corasick"], items, body.into())
}

fn longest_first(workload: &Workload) -> Contender {
    let lengths = || texts(workload).map(|(key, _)| key.len());
    let (shortest, longest) = (lengths().min().unwrap_or(0), lengths().max().unwrap_or(0));
    let body = format!(
        "({shortest}..query.len().min({longest}) + 1).rev().find_map(|length| MAP.get(query.get(..length)?).copied())"
    );
    Contender::peer(
        FX_HASH_MAP,
        &["rustc-hash"],
        fx_hash_map_items(workload),
        body,
    )
    .remark("longest first")
}
