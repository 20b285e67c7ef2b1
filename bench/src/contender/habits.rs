//! A table, and what a crate would write in its place.

use std::collections::BTreeSet;

use fastrand::Rng;
use obst_codegen::__tools::Standalone;

use super::obst::{standalone, table, weights_file};
use super::ordered::nested_match;
use super::{AUTO, AUTO_UNWEIGHTED, Contender, Role, STANDALONE, code_points, texts, two_stage};
use crate::workload::habits::Habit;
use crate::workload::oracle::Oracle;
use crate::workload::{Key, Workload};

pub fn contenders(workload: &Workload, habit: Habit) -> Vec<Contender> {
    match habit {
        Habit::Joined(cut) => joined(workload, cut),
        Habit::References => text_values(workload),
        Habit::Slice => by_value(workload),
        Habit::NestedMatch => {
            let mut field = vec![
                nested_match(workload),
                table(workload, AUTO, "layout = auto", Some(workload)),
                recorded(workload),
            ];
            field.extend(standalone(workload, Some(workload)));
            field
        }
        Habit::TwoStage => {
            let peer =
                code_points::cells(workload).and_then(|it| two_stage::contender(workload, it));
            let own = table(workload, AUTO_UNWEIGHTED, "layout = auto", None);
            peer.into_iter().chain([own]).collect()
        }
    }
}

/// With the weights that the recorder writes, which counts a query as the key that it found.
fn recorded(workload: &Workload) -> Contender {
    let (oracle, keys) = (Oracle::new(workload), Vec::from_iter(texts(workload)));
    let found = workload.train.iter().map(|query| {
        let key = oracle.answer(query).map(|rank| keys[rank as usize].0);
        key.unwrap_or(query).to_owned()
    });
    Contender {
        files: vec![("weights.tsv", weights_file(&Vec::from_iter(found)))],
        ..table(workload, "auto-recorded", "layout = auto", Some(workload))
    }
}

fn map(
    name: &'static str,
    option: &str,
    (key_type, value_type): (&str, &str),
    entries: &str,
    body: &str,
) -> Contender {
    let items = format!(
        "obst::static_search_tree! {{\n#[tree({option})]\nstatic TABLE: Map<{key_type}, {value_type}> = {{\n{entries}}};\n}}\n"
    );
    Contender {
        role: Role::Obst,
        ..Contender::peer(name, &["obst"], items, body.into())
    }
}

fn joined(workload: &Workload, cut: usize) -> Vec<Contender> {
    let map = |name, key_type, key: &dyn Fn(&str, u32) -> String, query: &str| {
        let entry = |(text, rank)| format!("{} => {rank},\n", key(text, rank));
        let entries = String::from_iter(texts(workload).map(entry));
        let body = format!("TABLE.get({query}).copied()");
        map(
            name,
            "ignore_ascii_case",
            (key_type, "u32"),
            &entries,
            &body,
        )
    };
    let whole = map("joined", "&str", &|text, _| format!("{text:?}"), "query");
    let pairs = map(
        AUTO_UNWEIGHTED,
        "(&str, &str)",
        &|text, _| format!("{:?}", text.split_at(cut)),
        &format!("query.split_at_checked({cut})?"),
    );
    let mut named = map(
        "auto-named",
        "&str",
        &|_, rank| format!("KEY_{rank}"),
        "query",
    );
    let constant = |(text, rank)| format!("const KEY_{rank}: &str = {text:?};\n");
    named.items.extend(texts(workload).map(constant));
    let role = Role::Peer;
    vec![Contender { role, ..whole }, pairs, named]
}

/// A value is its key, after two bytes that have the rank. The caller reads those.
fn text_values(workload: &Workload) -> Vec<Contender> {
    let entry = |(text, rank): (&str, u32)| {
        let [high, low] = [rank / 128, rank % 128].map(|digit| char::from(digit as u8));
        format!("{text:?} => {:?},\n", format!("{high}{low}{text}"))
    };
    let entries = String::from_iter(texts(workload).map(entry));
    let body = "TABLE.get(query)?.as_bytes().first_chunk().map(|&[high, low]| 128 * high as u32 + low as u32)";
    let map = |name, value_type| map(name, "methods(get)", ("&str", value_type), &entries, body);
    let role = Role::Peer;
    vec![
        Contender {
            role,
            ..map("references", "&str")
        },
        map("auto-pooled", "str"),
    ]
}

fn by_value(workload: &Workload) -> Vec<Contender> {
    let mut rng = Rng::with_seed(7);
    let pairs = workload.entries.iter().filter_map(|(key, length)| {
        let word = String::from_iter((0..*length).map(|_| rng.lowercase()));
        match *key {
            Key::Number(value) => Some((word, value as u32)),
            _ => None,
        }
    });
    let pairs = Vec::from_iter(BTreeSet::<(String, u32)>::from_iter(pairs));
    let entry = |(key, value): &(String, u32)| format!("{key:?} => {value},\n");
    let entries = String::from_iter(pairs.iter().map(entry));
    // The caller gets the whole key, and not only its length.
    let answer = "map(|(key, _)| std::hint::black_box::<&str>(key).len() as u32)";
    let find = |table| format!("{table}.iter().find(|(_, value)| **value == query).{answer}");
    let map = |name, option, body: &str| map(name, option, ("&str", "u32"), &entries, body);
    let mut behind_a_pointer = map(
        "auto-as-map",
        "",
        &find("unsafe { (&raw const ANY).read_volatile() }"),
    );
    behind_a_pointer.items += "static ANY: obst::Map<&str, u32> = TABLE.as_map();";
    vec![
        Contender::peer(
            "slice",
            &[],
            format!("static PAIRS: &[(&str, u32)] = &{pairs:?};"),
            find("PAIRS").replace("**", "*"),
        ),
        map(AUTO_UNWEIGHTED, "", &find("TABLE")),
        map(
            "auto-for-loop",
            "",
            &format!(
                "(|| {{ for entry in TABLE {{ if *entry.1 == query {{ return Some(entry); }} }} None }})().{answer}"
            ),
        ),
        behind_a_pointer,
        map(
            "auto-key-of",
            "methods(key_of)",
            &format!("TABLE.key_of(query).{}", answer.replace("(key, _)", "key")),
        ),
        Contender {
            dependencies: Vec::new(),
            standalone: Some(Standalone::Portable),
            ..map(STANDALONE, "methods(iter)", &find("TABLE"))
        },
    ]
}
