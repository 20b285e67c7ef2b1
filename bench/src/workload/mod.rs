//! A workload is a set of keys and two streams of queries: one for weights, one for times.

pub mod derived;
pub mod folder;
pub mod oracle;
mod pinned;
pub mod synthetic;

use std::collections::BTreeMap;

use harness::Mode;

pub use pinned::Pinned;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Str,
    StrIgnoreCase,
    U32,
    U32Ranges,
    FloorU32,
    FloorU64,
    /// The keys are keywords, and each test query is a whole source file.
    Lexer,
}

/// The groups that targets are set for. Weights can be borrowed within one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Strings,
    Integers,
    Floor,
    Lexer,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// In lower case, where case is ignored.
    Text(String),
    Number(u64),
    /// The first and the last member.
    Range(u64, u64),
}

pub struct Workload {
    pub name: String,
    /// Where the keys and the queries come from.
    pub source: String,
    pub kind: Kind,
    /// Distinct keys in ascending order, each with its value.
    pub entries: Vec<(Key, u32)>,
    /// What each value of a range table stands for. Empty for other kinds.
    pub value_names: Vec<String>,
    /// Queries as text; integers are in decimal.
    pub train: Vec<String>,
    pub test: Vec<String>,
}

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Self::Strings => "strings",
            Self::Integers => "integers",
            Self::Floor => "floor",
            Self::Lexer => "lexer",
        }
    }
}

impl Kind {
    pub fn family(self) -> Family {
        match self {
            Self::Str | Self::StrIgnoreCase => Family::Strings,
            Self::U32 | Self::U32Ranges => Family::Integers,
            Self::FloorU32 | Self::FloorU64 => Family::Floor,
            Self::Lexer => Family::Lexer,
        }
    }

    pub fn query_type(self) -> &'static str {
        match self {
            Self::Str | Self::StrIgnoreCase | Self::Lexer => "&'static str",
            Self::U32 | Self::U32Ranges | Self::FloorU32 => "u32",
            Self::FloorU64 => "u64",
        }
    }

    pub fn modes(self) -> &'static [Mode] {
        match self.family() {
            Family::Strings | Family::Integers => &Mode::ALL,
            // Nearly every query has a floor, so a branch on it would show nothing.
            Family::Floor => &[Mode::Independent, Mode::Dependent],
            Family::Lexer => &[Mode::Independent],
        }
    }
}

impl Workload {
    /// A workload whose values are the ranks of its keys. Repeated keys count once.
    pub fn of_keys(
        name: &str,
        source: &str,
        kind: Kind,
        keys: impl IntoIterator<Item = Key>,
        [train, test]: [Vec<String>; 2],
    ) -> Self {
        let fold = |key| match key {
            Key::Text(text) if kind == Kind::StrIgnoreCase => Key::Text(text.to_ascii_lowercase()),
            other => other,
        };
        let mut keys: Vec<Key> = keys.into_iter().map(fold).collect();
        keys.sort();
        keys.dedup();
        Self {
            name: name.into(),
            source: source.into(),
            kind,
            entries: keys.into_iter().zip(0..).collect(),
            value_names: Vec::new(),
            train,
            test,
        }
    }

    /// A table of disjoint `(first, last, value)` ranges; equal values share an index.
    pub fn of_ranges(
        name: &str,
        source: &str,
        mut ranges: Vec<(u32, u32, String)>,
        streams: [Vec<String>; 2],
    ) -> Self {
        let mut workload = Self::of_keys(name, source, Kind::U32Ranges, [], streams);
        let mut indices = BTreeMap::new();
        ranges.sort();
        for (first, last, value) in ranges {
            let index = *indices.entry(value).or_insert_with_key(|value| {
                workload.value_names.push(value.clone());
                workload.value_names.len() as u32 - 1
            });
            workload
                .entries
                .push((Key::Range(first.into(), last.into()), index));
        }
        workload
    }

    /// Whether every contender answers with a `bool`.
    pub fn is_set(&self) -> bool {
        self.value_names.len() == 1
    }

    /// What a pass's time is divided by: lookups, or tokens for the lexer.
    pub fn operations(&self) -> usize {
        if self.kind != Kind::Lexer {
            return self.test.len();
        }
        let mut tokens = 0;
        for source in &self.test {
            harness::lexer::tokenize(source, |_| None, |_, _| tokens += 1);
        }
        tokens
    }

    /// The next workload of the same family that has other training text, to borrow weights from.
    pub fn lender<'a>(&self, all: &'a [Self]) -> Option<&'a Self> {
        let position = all.iter().position(|other| other.name == self.name)?;
        let mut others = all[position + 1..].iter().chain(&all[..position]);
        others.find(|other| other.kind.family() == self.kind.family() && other.train != self.train)
    }
}

/// How often each item occurs.
pub fn tally<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeMap<T, usize> {
    let mut counts = BTreeMap::new();
    for item in items {
        *counts.entry(item).or_default() += 1;
    }
    counts
}
