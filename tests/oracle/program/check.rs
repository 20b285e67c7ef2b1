//! Compares tables with a `BTreeMap` of the same keys. A key's value is its index as listed.
//!
//! This program keeps to Rust 1.63, on which standalone tables must run.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use crate::texts::{self, Scanner};
use crate::value::{Key, Query, Value};

/// A key's inclusive ends, and its value.
pub type Entry = (Value, Value, u32);
pub type Bounds<'q> = (Bound<&'q Value>, Bound<&'q Value>);

#[derive(Debug, PartialEq)]
pub struct Answers {
    pub get: Option<u32>,
    pub get_const: Option<u32>,
    pub contains_key: bool,
    pub index_of: Option<usize>,
    pub position: Result<usize, usize>,
    pub get_key_value: Option<Entry>,
    pub floor: Option<u32>,
    pub ceiling: Option<u32>,
    pub longest_prefix: Option<Entry>,
}

/// One compiled table. Its functions give `None` for a query that is not of its type.
pub struct Subject {
    pub name: &'static str,
    pub height: u32,
    pub entries: Vec<Entry>,
    /// The values in the order of the source, from the table and through `obst::Map`.
    pub as_written: [Vec<u32>; 2],
    /// The nodes that the planner says each key's lookup visits, by rank.
    pub planned_visits: &'static [u32],
    /// The nodes that a lookup does visit.
    pub visits: fn(&Value) -> Option<u32>,
    pub answer: fn(&Value) -> Option<Answers>,
    pub get_bytes: fn(&Value) -> Option<Option<u32>>,
    pub prefix_bytes: Option<fn(&[u8]) -> Option<Entry>>,
    pub scanner: Option<Scanner>,
    pub range: fn(Bounds<'_>) -> Option<Vec<u32>>,
}

/// The first for tables that have the runtime's types, and the second for standalone ones.
#[cfg(not(standalone))]
macro_rules! with_runtime {
    ($with:expr, $without:expr) => { $with };
}
#[cfg(standalone)]
macro_rules! with_runtime {
    ($with:expr, $without:expr) => { $without };
}

macro_rules! subject {
    (@prefix $table:ident $query:ident) => { None };
    (@prefix $table:ident $query:ident $text:ident) => {
        check::entry($table.longest_prefix($query))
    };
    (@prefix_bytes $table:ident) => { None };
    (@prefix_bytes $table:ident $text:ident) => {
        Some(|rest| check::entry($table.longest_prefix_bytes(rest)))
    };
    (@bytes $table:ident str) => {
        |query| Some($table.get_bytes(value::Query::of(query)?).map(|value| **value))
    };
    (@bytes $($other:ident)*) => { |_| None };
    ($table:ident $planned:tt $($text:ident)? $(, $word:pat $(, $operators:ident)?)?) => {
        check::Subject {
            name: stringify!($table),
            height: with_runtime!(check::height($table.stats()), 0),
            entries: {
                let (mut rest, middle) = ($table.iter(), $table.len() / 2);
                let wanted = rest.clone().nth(middle).map(|entry| entry.1);
                let found = check::entry(rest.find(|entry| Some(entry.1) == wanted));
                let entries = check::entries(&mut $table.iter(), $table.len());
                assert_eq!(found.as_ref(), entries.get(middle));
                assert_eq!(rest.len(), entries.len().saturating_sub(middle + 1));
                entries
            },
            as_written: [
                check::values(&mut $table.iter_as_written()),
                check::values(&mut with_runtime!($table.as_map(), $table).iter_as_written()),
            ],
            planned_visits: &$planned,
            visits: |query| {
                let query = value::Query::of(query)?;
                check::visits(&|| _ = $table.contains_key(query))
            },
            answer: |query| {
                let query = value::Query::of(query)?;
                let answers = check::Answers {
                    get: check::identical($table.get(query), $table.get_key_value(query)),
                    get_const: check::identical($table.get_const(query), $table.get_key_value(query)),
                    contains_key: $table.contains_key(query),
                    index_of: $table.index_of(query),
                    position: $table.position(query),
                    get_key_value: check::entry($table.get_key_value(query)),
                    floor: check::value_of($table.floor(query)),
                    ceiling: check::value_of($table.ceiling(query)),
                    longest_prefix: subject!(@prefix $table query $($text)?),
                };
                let map = with_runtime!($table.as_map(), $table);
                with_runtime!(check::same_through(map, query, &answers), ());
                assert_eq!(subject!(@prefix map query $($text)?), answers.longest_prefix);
                Some(answers)
            },
            get_bytes: subject!(@bytes $table $($text)?),
            prefix_bytes: subject!(@prefix_bytes $table $($text)?),
            scanner: None $(.or(Some(texts::Scanner {
                is_word: |byte| matches!(byte, $word),
                scan: |query| Some($table.scan(value::Query::of(query)?)),
                scan_bytes: |rest| $table.scan_bytes(rest),
                prefixes: None $(.or({
                    let $operators: texts::Prefixes = |rest| $table.prefixes_bytes(rest).filter_map(|entry| check::entry(Some(entry))).collect();
                    Some($operators)
                }))?,
            })))?,
            range: |bounds| {
                let bounds = check::bounds(bounds, |query| $table.contains_key(query))?;
                let values = check::values(&mut $table.range(bounds));
                with_runtime!(assert_eq!(check::values(&mut $table.as_map().range(bounds)), values), ());
                Some(values)
            },
        }
    };
}

#[cfg(not(standalone))]
pub fn height(stats: obst::Stats) -> u32 {
    assert!(stats.height <= stats.height_limit, "{stats:?}");
    assert!(stats.expected_comparisons <= f64::from(stats.height) + 1e-9, "{stats:?}");
    stats.height
}

#[cfg(not(standalone))]
pub fn same_through<K, Q: Copy>(map: obst::Map<K, &'static u32, Q>, query: Q, answers: &Answers) {
    assert_eq!(identical(map.get(query), map.get_key_value(query)), answers.get);
    assert_eq!((map.index_of(query), map.position(query)), (answers.index_of, answers.position));
    assert_eq!((value_of(map.floor(query)), value_of(map.ceiling(query))), (answers.floor, answers.ceiling));
}

/// `None` in a build that does not count them.
pub fn visits(lookup: &dyn Fn()) -> Option<u32> {
    #[cfg(obst_count_visits)]
    {
        use std::sync::atomic::Ordering::Relaxed;
        obst::__private::VISITS.store(0, Relaxed);
        lookup();
        return Some(obst::__private::VISITS.load(Relaxed));
    }
    #[cfg(not(obst_count_visits))]
    (lookup, None).1
}

/// The value, which must be the very one that its entry has.
pub fn identical<K>(value: Option<&&u32>, entry: Option<(K, &&u32)>) -> Option<u32> {
    let address = |value: &&u32| *value as *const u32;
    assert_eq!(value.map(address), entry.map(|(_, value)| address(value)));
    value.map(|value| **value)
}

pub fn value_of<K>(found: Option<(K, &&u32)>) -> Option<u32> {
    Some(**found?.1)
}

pub fn entry<K: Key>(found: Option<(K, &&u32)>) -> Option<Entry> {
    found.map(|(key, &&value)| (key.first(), key.last(), value))
}

pub fn entries<K: Key>(
    all: &mut dyn ExactSizeIterator<Item = (K, &&u32)>,
    len: usize,
) -> Vec<Entry> {
    assert_eq!(all.len(), len);
    std::iter::from_fn(|| entry(all.next())).collect()
}

pub fn values<K>(range: &mut dyn Iterator<Item = (K, &&u32)>) -> Vec<u32> {
    range.map(|(_, &&value)| value).collect()
}

/// `_takes` only tells the type.
pub fn bounds<'q, Q: Query<'q>>(
    (start, end): Bounds<'q>,
    _takes: fn(Q) -> bool,
) -> Option<(Bound<Q>, Bound<Q>)> {
    let typed = |bound| match bound {
        Included(value) => Q::of(value).map(Included),
        Excluded(value) => Q::of(value).map(Excluded),
        Unbounded => Some(Unbounded),
    };
    typed(start).zip(typed(end))
}

pub struct Model {
    pub fold: bool,
    /// By folded lower end: the folded upper end, the rank and the entry.
    keys: BTreeMap<Value, (Value, usize, Entry)>,
    lengths: BTreeSet<usize>,
    /// Under `operators`, the bytes of the keys that are no prefixes.
    is_word: Option<fn(u8) -> bool>,
}

impl Model {
    pub fn new(ends: Vec<(Value, Value)>, fold: bool) -> Self {
        let (mut keys, mut lengths) = (BTreeMap::new(), BTreeSet::new());
        for ((first, last), value) in ends.into_iter().zip(0..) {
            if let Value::Text(text) = &first {
                lengths.insert(text.len());
            }
            keys.insert(
                first.folded(fold),
                (last.folded(fold), 0, (first, last, value)),
            );
        }
        keys.values_mut()
            .zip(0..)
            .for_each(|(key, rank)| key.1 = rank);
        Self {
            fold,
            keys,
            lengths,
            is_word: None,
        }
    }

    /// The entries whose keys `text` starts with, the longest first.
    pub fn prefixes(&self, text: &[u8]) -> Vec<Entry> {
        let starts = self.lengths.range(..=text.len()).rev().map(|&length| &text[..length]);
        let is_word = |start: &[u8]| self.is_word.map_or(false, |is_word| start.iter().all(|&byte| is_word(byte)));
        let keys = starts.filter(|start| !is_word(start)).filter_map(|start| self.keys.get(&Value::Text(start.into()).folded(self.fold)));
        keys.map(|key| key.2.clone()).collect()
    }

    pub fn answer(&self, query: &Value) -> Answers {
        let query = query.folded(self.fold);
        let floor = self.keys.range(..=&query).next_back().map(|(_, key)| key);
        let hit = floor.filter(|(last, ..)| query <= *last);
        let above = self.keys.range(&query..).next().map(|(_, key)| key);
        let prefix = match &query {
            Value::Text(text) => self.prefixes(text).into_iter().next(),
            _ => None,
        };
        let value = |key: Option<&(Value, usize, Entry)>| key.map(|(.., entry)| entry.2);
        Answers {
            get: value(hit),
            get_const: value(hit),
            contains_key: hit.is_some(),
            index_of: hit.map(|key| key.1),
            position: hit.map(|key| key.1).ok_or(floor.map_or(0, |key| key.1 + 1)),
            get_key_value: hit.map(|key| key.2.clone()),
            floor: value(floor),
            ceiling: value(hit.or(above)),
            longest_prefix: prefix,
        }
    }

    fn range(&self, (start, end): Bounds<'_>) -> Vec<u32> {
        let folded = |bound: Bound<&Value>| match bound {
            Included(at) => Included(at.folded(self.fold)),
            Excluded(at) => Excluded(at.folded(self.fold)),
            Unbounded => Unbounded,
        };
        let bounds = (folded(start), folded(end));
        // If the bounds take any value of a key, they take its first or their own first.
        let least = match &bounds.0 {
            Excluded(Value::Scalar(value)) => value.checked_add(1).map(Value::Scalar),
            Included(value) => Some(value.clone()),
            _ => None,
        };
        let least = least.filter(|least| bounds.contains(least));
        let is_within = |first: &Value, last: &Value| {
            bounds.contains(first)
                || least
                    .as_ref()
                    .map_or(false, |least| (first..=last).contains(&least))
        };
        let within = self
            .keys
            .iter()
            .filter(|(first, (last, ..))| is_within(first, last));
        within.map(|(_, (.., entry))| entry.2).collect()
    }
}

pub fn all(case: &str, ends: Vec<(Value, Value)>, fold: bool, subjects: &[Subject]) {
    let mut queries = Value::landmarks();
    for (index, (first, last)) in ends.iter().enumerate() {
        // Of many keys, only some have their neighbours tried.
        if index % (ends.len() / 200 + 1) > 0 {
            queries.extend([first.clone(), last.clone()]);
            continue;
        }
        queries.extend(first.neighbours());
        if first != last {
            queries.extend(last.neighbours());
        }
    }
    let scanner = subjects[0].scanner.as_ref().filter(|scanner| scanner.prefixes.is_some());
    let model = Model { is_word: scanner.map(|scanner| scanner.is_word), ..Model::new(ends, fold) };

    for Subject {
        name,
        entries,
        as_written,
        ..
    } in subjects
    {
        let expected = model.keys.values().map(|(.., entry)| entry);
        assert!(entries.iter().eq(expected), "{case} {name}: {entries:?}");
        let is_in_order = |values: &Vec<u32>| values.iter().copied().eq(0..entries.len() as u32);
        assert!(as_written.iter().all(is_in_order), "{case} {name}: {as_written:?}");
    }

    let (mut answered, mut visited) = (Vec::new(), 0);
    for query in &queries {
        let expected = model.answer(query);
        for subject in subjects {
            let name = subject.name;
            if let Some(found) = (subject.answer)(query) {
                assert_eq!(found, expected, "{case} {name}: {query:?}");
                answered.push(query);
            }
            if let Some(visits) = (subject.visits)(query) {
                // Some values of a range may be found sooner than its worst. So may a key that is compared
                // in turn, whose place only the compiler knows.
                let is_in_turn = subject.planned_visits.iter().all(|&planned| planned as usize == subject.planned_visits.len());
                let allowed = match (expected.index_of, &expected.get_key_value) {
                    (Some(rank), Some((first, last, _))) => {
                        let planned = subject.planned_visits[rank];
                        (if first == last && !is_in_turn { planned } else { 1 })..=planned
                    }
                    _ => 0..=subject.height,
                };
                assert!(allowed.contains(&visits), "{case} {name}: {query:?} visits {visits}, not {allowed:?}");
                visited += visits;
            }
            if let Some(found) = (subject.get_bytes)(query) {
                assert_eq!(found, expected.get, "{case} {name}: get_bytes of {query:?}");
            }
        }
    }
    texts::check(case, &model, &queries, subjects);
    answered.dedup();
    assert!(answered.len() >= model.keys.len().max(1), "{case}");

    for index in (0..answered.len()).step_by(answered.len() / 24 + 1) {
        // Equal, close, far and reversed bounds.
        let distance = [0, 1, 2, 7, answered.len() / 3][index % 5];
        let (low, high) = (
            answered[index],
            answered[(index + distance) % answered.len()],
        );
        for start in [Included(low), Excluded(low), Unbounded] {
            for end in [Included(high), Excluded(high), Unbounded] {
                let expected = Some(model.range((start, end)));
                for Subject { name, range, .. } in subjects {
                    assert_eq!(
                        range((start, end)),
                        expected,
                        "{case} {name}: {start:?} to {end:?}"
                    );
                }
            }
        }
    }
    println!(
        "{case}: {} keys, {} queries, {} layouts, {visited} visits",
        model.keys.len(),
        answered.len(),
        subjects.len()
    );
}
