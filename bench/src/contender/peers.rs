//! The rivals written in Rust, each in the form that its documentation recommends.

use std::collections::BTreeMap;

use super::{
    BINARY_SEARCH, BuildTime, Contender, FX_HASH_MAP, HASHIFY, MATCH, PARTITION_POINT, Role,
    UNICODE_IDENT, literal, rows, texts,
};
use crate::workload::oracle::Oracle;
use crate::workload::{Key, Kind, Workload};

/// Past this, hashify's match-style macro only costs build time: its arms become a jump table.
const MOST_HASHIFY_ARMS: usize = 500;

pub fn contenders(workload: &Workload) -> Vec<Contender> {
    let mut field = match workload.kind {
        Kind::Str | Kind::StrIgnoreCase => strings(workload),
        Kind::U32 => vec![
            plain_match(workload),
            binary_search(workload),
            hashify(workload),
            phf(workload),
            frozen(workload),
            fx_hash_map(workload),
        ],
        Kind::U32Ranges => vec![plain_match(workload), range_search(workload)],
        Kind::Ordered(..)
        | Kind::RandomFloor(_)
        | Kind::Spelled(_)
        | Kind::Hard(_)
        | Kind::Habit(_)
        | Kind::Large => Vec::new(),
    };
    field.extend(hashify_arms(workload));
    field.extend(unicode_ident(workload));
    field
}

fn strings(workload: &Workload) -> Vec<Contender> {
    // These three become code, and the compiler's time grows much faster than their keys.
    let mut field = vec![
        plain_match(workload),
        byte_match(workload),
        trie_match(workload),
    ];
    for peer in &mut field {
        peer.build_time = match workload.entries.len() {
            ..=500 => BuildTime::Short,
            2_500.. if peer.name != MATCH => BuildTime::Extreme,
            _ => BuildTime::Long,
        };
    }
    field.extend([
        binary_search(workload),
        phf(workload),
        frozen(workload),
        fx_hash_map(workload),
    ]);
    if workload.kind == Kind::StrIgnoreCase {
        let longest = texts(workload).map(|(key, _)| key.len()).max().unwrap_or(0);
        for peer in &mut field {
            peer.body = format!(
                "let mut buffer = [0; {longest}];\n\
                 let query = harness::lower_case(query, &mut buffer)?;\n{}",
                peer.body
            );
        }
        field.push(phf_uncased(workload));
    }
    field.push(hashify(workload));
    field
}

/// Keys with the same value share an arm.
fn plain_match(workload: &Workload) -> Contender {
    let mut patterns = BTreeMap::<u32, Vec<String>>::new();
    for (key, value) in &workload.entries {
        patterns
            .entry(*value)
            .or_default()
            .push(literal(key, workload.kind));
    }
    let arm = |(value, keys): (&u32, &Vec<String>)| {
        let hit = if workload.is_set() {
            "true".into()
        } else {
            format!("Some({value})")
        };
        format!("{} => {hit},\n", keys.join(" | "))
    };
    let arms: String = patterns.iter().map(arm).collect();
    let miss = if workload.is_set() { "false" } else { "None" };
    Contender::peer(
        MATCH,
        &[],
        String::new(),
        format!("match query {{\n{arms}_ => {miss},\n}}"),
    )
}

fn byte_match(workload: &Workload) -> Contender {
    let arm = |(key, value): (&str, u32)| {
        format!("b\"{}\" => Some({value}),\n", key.as_bytes().escape_ascii())
    };
    let arms: String = texts(workload).map(arm).collect();
    let body = format!("match query.as_bytes() {{\n{arms}_ => None,\n}}");
    Contender::peer("match-bytes", &[], String::new(), body)
}

fn trie_match(workload: &Workload) -> Contender {
    let body = format!(
        "trie_match::trie_match! {{ match query {{\n{}_ => None,\n}} }}",
        arms(workload)
    );
    Contender::peer("trie-match", &["trie-match"], String::new(), body)
}

fn binary_search(workload: &Workload) -> Contender {
    let body = "KEYS.binary_search(&query).ok().map(|index| VALUES[index])";
    Contender::peer(BINARY_SEARCH, &[], sorted_arrays(workload), body.into())
}

/// Built by its first lookup.
pub fn fx_hash_map_items(workload: &Workload) -> String {
    format!(
        "{}static MAP: std::sync::LazyLock<rustc_hash::FxHashMap<{}, u32>> = \
         std::sync::LazyLock::new(|| KEYS.iter().copied().zip(VALUES.iter().copied()).collect());",
        sorted_arrays(workload),
        workload.kind.domain().rust_type(),
    )
}

pub fn fx_hash_map(workload: &Workload) -> Contender {
    let borrow = if workload.kind == Kind::U32 { "&" } else { "" };
    let body = format!("MAP.get({borrow}query).copied()");
    Contender::peer(
        FX_HASH_MAP,
        &["rustc-hash"],
        fx_hash_map_items(workload),
        body,
    )
}

fn range_search(workload: &Workload) -> Contender {
    let ends = workload.entries.iter().filter_map(|(key, _)| match *key {
        Key::Range(first, last) => Some((first, last)),
        _ => None,
    });
    let (firsts, lasts): (Vec<_>, Vec<_>) = ends.unzip();
    let count = firsts.len();
    let items = format!(
        "static FIRSTS: [u32; {count}] = {firsts:?};\nstatic LASTS: [u32; {count}] = {lasts:?};\n{}",
        values_array(workload)
    );
    let search = "let index = LASTS.partition_point(|&last| last < query);\n\
                  let hit = FIRSTS.get(index).is_some_and(|&first| first <= query);";
    let answer = if workload.is_set() {
        "hit"
    } else {
        "hit.then(|| VALUES[index])"
    };
    Contender::peer(PARTITION_POINT, &[], items, format!("{search}\n{answer}"))
}

pub fn hashify(workload: &Workload) -> Contender {
    let (suffix, query) = hashify_form(workload);
    let body = format!(
        "hashify::map{suffix}! {{ {query}, u32,\n{}}}.copied()",
        pairs(workload)
    );
    Contender::peer(HASHIFY, &["hashify"], String::new(), body)
}

fn hashify_arms(workload: &Workload) -> Option<Contender> {
    let applies = matches!(workload.kind, Kind::Str | Kind::StrIgnoreCase | Kind::U32);
    (applies && workload.entries.len() <= MOST_HASHIFY_ARMS).then(|| {
        let (suffix, query) = hashify_form(workload);
        let body = format!(
            "hashify::fnc_map{suffix}! {{ {query},\n{}_ => None }}",
            arms(workload)
        );
        Contender::peer("hashify-fnc", &["hashify"], String::new(), body)
    })
}

/// The end of the macro's name, and the query as bytes.
fn hashify_form(workload: &Workload) -> (&'static str, &'static str) {
    match workload.kind {
        Kind::U32 => ("", "query.to_be_bytes()"),
        Kind::StrIgnoreCase => ("_ignore_case", "query.as_bytes()"),
        _ => ("", "query.as_bytes()"),
    }
}

pub fn phf(workload: &Workload) -> Contender {
    let key_type = workload.kind.domain().rust_type();
    let items = format!(
        "static MAP: phf::Map<{key_type}, u32> = phf::phf_map! {{\n{}}};",
        pairs(workload)
    );
    let borrow = if workload.kind == Kind::U32 { "&" } else { "" };
    Contender::peer(
        "phf",
        &["phf"],
        items,
        format!("MAP.get({borrow}query).copied()"),
    )
}

fn phf_uncased(workload: &Workload) -> Contender {
    let items = format!(
        "use uncased::UncasedStr;\nstatic MAP: phf::Map<&UncasedStr, u32> = phf::phf_map! {{\n{}}};",
        rows(workload, |key, value| format!(
            "UncasedStr::new({key}) => {value},"
        ))
    );
    let body = "MAP.get(UncasedStr::new(query)).copied()";
    Contender::peer("phf-uncased", &["phf", "uncased"], items, body.into())
}

fn frozen(workload: &Workload) -> Contender {
    let (maker, borrow) = match workload.kind {
        Kind::U32 => ("fz_scalar_map", "&"),
        _ => ("fz_string_map", ""),
    };
    let items = format!(
        "use frozen_collections::*;\n{maker}!(static MAP: Frozen<{}, u32>, {{\n{}}});",
        workload.kind.domain().rust_type(),
        rows(workload, |key, value| format!("{key}: {value},"))
    );
    let body = format!("MAP.get({borrow}query).copied()");
    Contender::peer("frozen-collections", &["frozen-collections"], items, body)
}

/// Enters only where its version of Unicode agrees with the table on the whole test stream.
fn unicode_ident(workload: &Workload) -> Option<Contender> {
    let (function, test): (&str, fn(char) -> bool) = match &workload.value_names[..] {
        [name] if name == "XID_Continue" => ("is_xid_continue", unicode_ident::is_xid_continue),
        [name] if name == "XID_Start" => ("is_xid_start", unicode_ident::is_xid_start),
        _ => return None,
    };
    let oracle = Oracle::new(workload);
    let character = |query: &str| query.parse().ok().and_then(char::from_u32);
    let disagrees =
        |query: &&String| character(query).map(test) != Some(oracle.answer(query).is_some());
    // Training queries only warm the caches, so any answer will do, but each must be a `char`.
    let invalid = workload
        .train
        .iter()
        .find(|query| character(query).is_none());
    if let Some(query) = invalid.or_else(|| workload.test.iter().find(disagrees)) {
        eprintln!(
            "note: {}: unicode-ident is left out, as it disagrees on {query}",
            workload.name
        );
        return None;
    }
    let body = format!(
        "// SAFETY: only the streams are looked up, and the driver found them all `char`s.\n\
         unicode_ident::{function}(unsafe {{ char::from_u32_unchecked(query) }})"
    );
    let peer = Contender::peer(UNICODE_IDENT, &["unicode-ident"], String::new(), body);
    Some(Contender {
        role: Role::Specialist,
        ..peer.remark("not general-purpose")
    })
}

fn pairs(workload: &Workload) -> String {
    rows(workload, |key, value| format!("{key} => {value},"))
}

fn arms(workload: &Workload) -> String {
    rows(workload, |key, value| format!("{key} => Some({value}),"))
}

/// Keys apart from values, so that a search touches as few cache lines as it can.
pub fn sorted_arrays(workload: &Workload) -> String {
    let (key_type, count) = (workload.kind.domain().rust_type(), workload.entries.len());
    let keys = rows(workload, |key, _| format!("{key},"));
    format!(
        "static KEYS: [{key_type}; {count}] = [\n{keys}];\n{}",
        values_array(workload)
    )
}

pub fn values_array(workload: &Workload) -> String {
    let values: Vec<u32> = workload.entries.iter().map(|&(_, value)| value).collect();
    format!("static VALUES: [u32; {}] = {values:?};\n", values.len())
}
