//! The right answers, from a `BTreeMap`.

use std::collections::BTreeMap;

use super::hard::Hardship;
use super::{Ask, Domain, Key, Kind, Workload, tally};

pub struct Oracle<'a> {
    workload: &'a Workload,
    /// From a key's first member to its last and its value. A single key is a range of one.
    entries: BTreeMap<Key, (Key, u32)>,
}

impl<'a> Oracle<'a> {
    pub fn new(workload: &'a Workload) -> Self {
        let entry = |(key, value): &(Key, u32)| match *key {
            Key::Range(first, last) => (Key::Number(first), (Key::Number(last), *value)),
            _ => (key.clone(), (key.clone(), *value)),
        };
        Self {
            workload,
            entries: workload.entries.iter().map(entry).collect(),
        }
    }

    pub fn answer(&self, query: &str) -> Option<u32> {
        let kind = self.workload.kind;
        let query = &match kind {
            Kind::Hard(Hardship::FoldedPrefix) => query.to_lowercase(),
            _ => query.to_owned(),
        };
        let text = |text: &str| Some(self.entries.get(&Key::Text(text.to_owned()))?.1);
        let key = match kind {
            _ if kind.ignores_ascii_case() => Key::Text(query.to_ascii_lowercase()),
            _ => kind.domain().key(query)?,
        };
        let floor = || {
            self.entries
                .range(..=&key)
                .next_back()
                .map(|(_, found)| found)
        };
        match kind.ask() {
            Ask::Get => floor()
                .filter(|(last, _)| key <= *last)
                .map(|found| found.1),
            Ask::Floor => floor().map(|found| found.1),
            Ask::Ceiling => self.entries.range(&key..).next().map(|(_, found)| found.1),
            Ask::LongestPrefix => (0..=query.len())
                .rev()
                .find_map(|length| text(query.get(..length)?)),
        }
    }

    /// The training stream's commonest value, for a range table that has several.
    pub fn commonest_value(&self) -> Option<u32> {
        if self.workload.value_names.len() < 2 {
            return None;
        }
        let counts = tally(
            self.workload
                .train
                .iter()
                .filter_map(|query| self.answer(query)),
        );
        counts
            .into_iter()
            .max_by_key(|&(_, count)| count)
            .map(|(value, _)| value)
    }

    /// The share of the test stream that hits.
    pub fn hit_rate(&self) -> f64 {
        let test = &self.workload.test;
        let hits = test.iter().filter_map(|query| self.answer(query)).count();
        hits as f64 / test.len() as f64
    }

    /// Every key, and the queries that most nearly are one.
    pub fn edge_queries(&self) -> Vec<String> {
        let (domain, mut queries) = (self.workload.kind.domain(), Vec::new());
        for ends in &self.entries {
            match ends {
                (Key::Text(text), _) => {
                    let mut shorter = text.clone();
                    shorter.pop();
                    queries.extend([text.clone(), text.to_ascii_uppercase(), format!("{text}s")]);
                    queries.extend([format!("{shorter}~"), shorter]);
                }
                (&Key::Number(first), &(Key::Number(last), _)) => {
                    queries.extend([first - 1, first, last, last + 1].map(|end| domain.text(end)));
                }
                _ => {}
            }
        }
        let extremes = [
            0,
            u32::MAX.into(),
            u64::MAX.into(),
            i64::MIN.into(),
            i64::MAX.into(),
        ];
        match domain {
            Domain::Str => queries.push(String::new()),
            _ => queries.extend(extremes.map(|extreme| domain.text(extreme))),
        }
        queries.retain(|query| domain.key(query).is_some());
        queries
    }
}
