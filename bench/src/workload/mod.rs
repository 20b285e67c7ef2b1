//! A workload is a set of keys and two streams of queries: one for weights, one for times.

pub mod derived;
pub mod folder;
pub mod habits;
pub mod hard;
pub mod large;
mod long_keys;
pub mod oracle;
pub mod ordered;
mod pinned;
mod rust_tokens;
pub mod spelled;
pub mod synthetic;
pub mod text;

use std::collections::BTreeMap;

use harness::Mode;

use habits::Habit;
use hard::Hardship;
pub use pinned::Pinned;
use spelled::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Str,
    StrIgnoreCase,
    U32,
    U32Ranges,
    Ordered(Domain, Ask),
    /// `floor` on random keys and queries, which weights say nothing about.
    RandomFloor(Domain),
    /// Keys for which people write a `match`.
    Spelled(Spelling),
    Hard(Hardship),
    Habit(Habit),
    /// Too many strings for most contenders.
    Large,
}

/// The type of keys and queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Str,
    U32,
    U64,
    I64,
    /// Below 2^127.
    U128,
    /// Not negative, so that its bits sort as it does.
    F64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    Get,
    Floor,
    Ceiling,
    LongestPrefix,
}

/// The groups that targets are set for. Weights can be borrowed within one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Strings,
    Integers,
    Ordered,
    Random,
    Match,
    Hard,
    Habits,
    Large,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// In lower case, where case is ignored.
    Text(String),
    /// An integer, or the bits of a float.
    Number(i128),
    /// The first and the last member.
    Range(i128, i128),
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
    /// Queries as text; numbers are in decimal.
    pub train: Vec<String>,
    pub test: Vec<String>,
}

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Self::Strings => "strings",
            Self::Integers => "integers",
            Self::Ordered => "ordered",
            Self::Random => "random",
            Self::Match => "match",
            Self::Hard => "hard",
            Self::Habits => "habits",
            Self::Large => "large",
        }
    }
}

impl Domain {
    pub fn rust_type(self) -> &'static str {
        match self {
            Self::Str => "&'static str",
            Self::U32 => "u32",
            Self::U64 => "u64",
            Self::I64 => "i64",
            Self::U128 => "u128",
            Self::F64 => "f64",
        }
    }

    pub fn key(self, text: &str) -> Option<Key> {
        Some(Key::Number(match self {
            Self::Str => return Some(Key::Text(text.to_owned())),
            Self::U32 => text.parse::<u32>().ok()?.into(),
            Self::U64 => text.parse::<u64>().ok()?.into(),
            Self::I64 => text.parse::<i64>().ok()?.into(),
            Self::U128 => text.parse::<u128>().ok()?.try_into().ok()?,
            Self::F64 => {
                let is_fit = |number: &f64| number.is_finite() && number.is_sign_positive();
                text.parse().ok().filter(is_fit)?.to_bits().into()
            }
        }))
    }

    /// The text of a [`Key::Number`], which [`Self::key`] refuses if it is outside the type.
    pub fn text(self, number: i128) -> String {
        match self {
            Self::F64 => format!("{:?}", f64::from_bits(number as u64)),
            _ => number.to_string(),
        }
    }
}

impl Ask {
    pub fn method(self) -> &'static str {
        match self {
            Self::Get => "get",
            Self::Floor => "floor",
            Self::Ceiling => "ceiling",
            Self::LongestPrefix => "longest_prefix",
        }
    }
}

impl Kind {
    pub fn family(self) -> Family {
        match self {
            Self::Str | Self::StrIgnoreCase => Family::Strings,
            Self::U32 | Self::U32Ranges => Family::Integers,
            Self::Ordered(..) => Family::Ordered,
            Self::RandomFloor(_) => Family::Random,
            Self::Spelled(_) => Family::Match,
            Self::Hard(_) => Family::Hard,
            Self::Habit(_) => Family::Habits,
            Self::Large => Family::Large,
        }
    }

    pub fn domain(self) -> Domain {
        match self {
            Self::Str | Self::StrIgnoreCase | Self::Hard(_) | Self::Large => Domain::Str,
            Self::U32 | Self::U32Ranges => Domain::U32,
            Self::Ordered(domain, _) | Self::RandomFloor(domain) => domain,
            Self::Spelled(spelling) => spelling.domain(),
            Self::Habit(habit) => habit.domain(),
        }
    }

    pub fn ask(self) -> Ask {
        match self {
            Self::Ordered(_, ask) => ask,
            Self::RandomFloor(_) => Ask::Floor,
            Self::Hard(hardship) => hardship.ask(),
            Self::Habit(habit) => habit.ask(),
            _ => Ask::Get,
        }
    }

    pub fn ignores_ascii_case(self) -> bool {
        matches!(self, Self::StrIgnoreCase | Self::Habit(Habit::Joined(_)))
    }

    pub fn modes(self) -> &'static [Mode] {
        match self.family() {
            Family::Strings | Family::Integers | Family::Match => &Mode::ALL,
            Family::Habits | Family::Large => &[Mode::Independent, Mode::Dependent],
            // Nearly every query has an answer, so a branch on it would show nothing.
            Family::Ordered | Family::Random | Family::Hard => {
                &[Mode::Independent, Mode::Dependent]
            }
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
            Key::Text(text) if kind.ignores_ascii_case() => Key::Text(text.to_ascii_lowercase()),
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

    pub fn is_synthetic(&self) -> bool {
        self.source.starts_with("synthetic")
    }

    /// Whether every contender answers with a `bool`.
    pub fn is_set(&self) -> bool {
        self.value_names.len() == 1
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
