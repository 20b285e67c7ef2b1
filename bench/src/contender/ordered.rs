//! The rivals for `floor`, `ceiling` and `longest_prefix`.

use super::peers::{fx_hash_map_items, sorted_arrays, values_array};
use super::{BuildTime, Contender, FX_HASH_MAP, MATCH, PARTITION_POINT, literal, texts};
use crate::workload::{Ask, Domain, Key, Kind, Workload};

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
                Contender {
                    build_time: BuildTime::Extreme,
                    ..nested_match(workload)
                },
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
        .chain([eytzinger(workload)])
        .chain(scan)
        .chain(range_match(workload))
        .collect()
}

/// A balanced tree in the order of its levels, searched without a branch. Copies of the greatest key fill
/// its last level, so the search has a fixed number of steps, and its path is the count of keys passed.
fn eytzinger(workload: &Workload) -> Contender {
    let (kind, count) = (workload.kind, workload.entries.len());
    let height = (count + 1).next_power_of_two().ilog2();
    let places = 1_usize << height;
    let key_at = |place: usize| {
        let level = place.max(1).ilog2();
        let rank = ((2 * place.max(1) + 1) << (height - level - 1)) - places - 1;
        literal(&workload.entries[rank.min(count - 1)].0, kind) + ",\n"
    };
    let items = format!(
        "#[repr(align(64))]\nstruct Tree([{}; {places}]);\nstatic TREE: Tree = Tree([\n{}]);\n{}",
        kind.domain().rust_type(),
        String::from_iter((0..places).map(key_at)),
        values_array(workload)
    );
    let (passes, answer) = match kind.ask() {
        Ask::Floor => (
            "<=",
            format!("Some(VALUES[passed.min({count}).checked_sub(1)?])"),
        ),
        _ => ("<", "VALUES.get(passed).copied()".into()),
    };
    let step = format!(
        "let place = 2 * place + usize::from(*unsafe {{ TREE.0.get_unchecked(place) }} {passes} query);\n"
    );
    let steps = step.repeat(height as usize);
    let body = format!("let place = 1;\n{steps}let passed = place - {places};\n{answer}");
    Contender::peer("eytzinger", &[], items, body)
}

/// An arm for the integers that have each answer.
fn range_match(workload: &Workload) -> Option<Contender> {
    let Kind::Ordered(Domain::U32 | Domain::U64 | Domain::I64, ask) = workload.kind else {
        return None;
    };
    let numbers = workload
        .entries
        .iter()
        .filter_map(|(key, value)| match key {
            Key::Number(number) => Some((*number, *value)),
            _ => None,
        });
    let (numbers, mut arms) = (Vec::from_iter(numbers), String::new());
    for (rank, (key, value)) in numbers.iter().enumerate() {
        let pattern = match (
            ask,
            numbers.get(rank.wrapping_sub(1)),
            numbers.get(rank + 1),
        ) {
            (Ask::Floor, _, Some((next, _))) => format!("{key}..{next}"),
            (Ask::Floor, _, None) => format!("{key}.."),
            (_, Some((previous, _)), _) => format!("{}..={key}", previous + 1),
            (_, None, _) => format!("..={key}"),
        };
        arms += &format!("{pattern} => Some({value}),\n");
    }
    Some(Contender::peer(
        MATCH,
        &[],
        String::new(),
        format!("match query {{\n{arms}_ => None,\n}}"),
    ))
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

/// A `match` on each byte in turn.
pub fn nested_match(workload: &Workload) -> Contender {
    /// `keys` ascend and share `depth` bytes, of which `found` is the longest key.
    fn level(mut keys: &[(&[u8], u32)], depth: usize, mut found: Option<u32>) -> String {
        if let Some((own, longer)) = keys.split_first().filter(|(own, _)| own.0.len() == depth) {
            (found, keys) = (Some(own.1), longer);
        }
        if keys.is_empty() {
            return format!("{found:?}");
        }
        let arms = keys.chunk_by(|left, right| left.0[depth] == right.0[depth]);
        let arms = String::from_iter(arms.map(|keys| {
            format!(
                "Some({}) => {},\n",
                keys[0].0[depth],
                level(keys, depth + 1, found)
            )
        }));
        format!("match query.get({depth}) {{\n{arms}_ => {found:?},\n}}")
    }
    let keys = Vec::from_iter(texts(workload).map(|(key, value)| (key.as_bytes(), value)));
    let body = format!("let query = query.as_bytes();\n{}", level(&keys, 0, None));
    Contender::peer("nested-match", &[], String::new(), body)
}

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
