//! The right answers, from a `BTreeMap`.

use std::collections::BTreeMap;

use super::{Family, Key, Kind, Workload, tally};

pub struct Oracle<'a> {
    workload: &'a Workload,
    texts: BTreeMap<&'a str, u32>,
    /// From a range's first member to its last and its value. A single key is a range of one.
    ranges: BTreeMap<u64, (u64, u32)>,
}

impl<'a> Oracle<'a> {
    pub fn new(workload: &'a Workload) -> Self {
        let (mut texts, mut ranges) = (BTreeMap::new(), BTreeMap::new());
        for &(ref key, value) in &workload.entries {
            match *key {
                Key::Text(ref text) => _ = texts.insert(text.as_str(), value),
                Key::Number(number) => _ = ranges.insert(number, (number, value)),
                Key::Range(first, last) => _ = ranges.insert(first, (last, value)),
            }
        }
        Self {
            workload,
            texts,
            ranges,
        }
    }

    pub fn answer(&self, query: &str) -> Option<u32> {
        let text = |text: &str| self.texts.get(text).copied();
        match self.workload.kind {
            Kind::Str => text(query),
            Kind::StrIgnoreCase => text(&query.to_ascii_lowercase()),
            Kind::Lexer => Some(harness::lexer::digest(query, text)),
            kind => {
                let number: u64 = query.parse().ok()?;
                let (_, &(last, value)) = self.ranges.range(..=number).next_back()?;
                (number <= last || kind.family() == Family::Floor).then_some(value)
            }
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
        let mut queries = Vec::new();
        for &text in self.texts.keys() {
            let mut shorter = text.to_owned();
            shorter.pop();
            let changed = format!("{shorter}~");
            queries.extend([
                text.to_owned(),
                text.to_ascii_uppercase(),
                format!("{text}s"),
            ]);
            queries.extend([shorter, changed]);
        }
        let largest = match self.workload.kind {
            Kind::FloorU64 => u64::MAX,
            _ => u32::MAX.into(),
        };
        for (&first, &(last, _)) in &self.ranges {
            let around = [
                first.saturating_sub(1),
                first,
                last,
                last.saturating_add(1).min(largest),
            ];
            queries.extend(around.map(|number| number.to_string()));
        }
        if self.ranges.is_empty() {
            queries.push(String::new());
        } else {
            queries.extend([0, largest].map(|number| number.to_string()));
        }
        queries
    }
}
