//! The source of each contender's lookup.

mod code_points;
pub mod gperf;
mod habits;
mod hard;
mod large;
pub mod obst;
mod ordered;
mod peers;
mod spelled;
mod two_stage;

use obst_codegen::__tools::Standalone;

use crate::workload::{Key, Kind, Workload};

pub const AUTO: &str = "auto";
pub const AUTO_UNWEIGHTED: &str = "auto-unweighted";
pub const AUTO_LATENCY: &str = "auto-latency";
pub const AUTO_LATENCY_UNWEIGHTED: &str = "auto-latency-unweighted";
pub const AUTO_SIZE: &str = "auto-size";
pub const STANDALONE: &str = "standalone";
pub const STANDALONE_UNSAFE: &str = "standalone-unsafe";
pub const BINARY_SEARCH: &str = "binary-search";
pub const FX_HASH_MAP: &str = "fx-hash-map";
pub const TWO_STAGE: &str = "two-stage";
pub const ICU_FAST: &str = "icu-fast";
pub const ICU_SMALL: &str = "icu-small";
pub const PACKTAB: &str = "packtab";
pub const AUTO_ENUM: &str = "auto-enum";
pub const AUTO_SIZE_UNWEIGHTED: &str = "auto-size-unweighted";
pub const AUTO_BORROWED: &str = "auto-borrowed";
pub const HASHIFY: &str = "hashify";
pub const GPERF: &str = "gperf";
pub const QUICKPHF: &str = "quickphf";
pub const MATCH: &str = "match";
pub const SEARCH_MATCH: &str = "search-match";
pub const SEARCH_MATCH_UNWEIGHTED: &str = "search-match-unweighted";
pub const PARTITION_POINT: &str = "partition-point";
pub const UNICODE_IDENT: &str = "unicode-ident";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Obst,
    /// A general-purpose rival.
    Peer,
    /// A rival written for one table.
    Specialist,
}

/// How long a contender takes to compile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BuildTime {
    Short,
    /// Too long for `check`.
    Long,
    /// Many minutes: built only when asked for by name.
    Extreme,
}

/// One way to answer a workload's queries. It becomes a crate of its own.
pub struct Contender {
    pub name: &'static str,
    pub role: Role,
    pub build_time: BuildTime,
    pub dependencies: Vec<&'static str>,
    pub build_dependencies: Vec<&'static str>,
    /// Items that the body uses.
    pub items: String,
    /// The body of `fn lookup(query)`.
    pub body: String,
    /// Further files of the crate, by relative path.
    pub files: Vec<(&'static str, String)>,
    /// What a reader of its figures should know.
    pub remark: Option<String>,
    /// The form in which its tables are generated, unless the macros expand them.
    pub standalone: Option<Standalone>,
}

/// Every contender that can run `workload`. `all` are the workloads it may borrow weights from.
pub fn field(workload: &Workload, all: &[Workload]) -> Vec<Contender> {
    if let Kind::Spelled(spelling) = workload.kind {
        return spelled::contenders(workload, spelling);
    }
    if let Kind::Hard(hardship) = workload.kind {
        return hard::contenders(workload, hardship);
    }
    if let Kind::Habit(habit) = workload.kind {
        return habits::contenders(workload, habit);
    }
    if workload.kind == Kind::Large {
        return large::contenders(workload);
    }
    let mut field = obst::contenders(workload, all);
    field.extend(peers::contenders(workload));
    field.extend(ordered::contenders(workload));
    field.extend(code_points::contenders(workload));
    field.extend(gperf::contender(workload));
    field
}

impl Contender {
    fn peer(
        name: &'static str,
        dependencies: &[&'static str],
        items: String,
        body: String,
    ) -> Self {
        Self {
            name,
            role: Role::Peer,
            build_time: BuildTime::Short,
            dependencies: dependencies.to_vec(),
            build_dependencies: Vec::new(),
            items,
            body,
            files: Vec::new(),
            remark: None,
            standalone: None,
        }
    }

    fn remark(self, remark: impl Into<String>) -> Self {
        Self {
            remark: Some(remark.into()),
            ..self
        }
    }

    /// Whether `--contenders` names it, or its group.
    pub fn answers_to(&self, name: &str) -> bool {
        name == self.name
            || name
                == if self.role == Role::Obst {
                    "obst"
                } else {
                    "peers"
                }
    }
}

/// A key as a Rust literal or pattern.
fn literal(key: &Key, kind: Kind) -> String {
    match key {
        Key::Text(text) => format!("{text:?}"),
        Key::Number(number) => kind.domain().text(*number) + kind.domain().rust_type(),
        Key::Range(first, last) => format!("{first}..={last}"),
    }
}

/// One line for each entry, from its key's literal and its value.
fn rows(workload: &Workload, row: impl Fn(&str, u32) -> String) -> String {
    let entries = workload.entries.iter();
    entries
        .map(|(key, value)| row(&literal(key, workload.kind), *value) + "\n")
        .collect()
}

/// The keys of a table of strings.
pub fn texts(workload: &Workload) -> impl Iterator<Item = (&str, u32)> {
    workload
        .entries
        .iter()
        .filter_map(|(key, value)| match key {
            Key::Text(text) => Some((text.as_str(), *value)),
            _ => None,
        })
}
