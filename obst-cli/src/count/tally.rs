//! Counts keys in bounded memory.
//!
//! Counts are exact until the table is full. Then the rarer half is forgotten, as in Manku and
//! Motwani's lossy counting: a key that comes later is credited with the most that it can have
//! lost, so that a key which turns frequent late in the input still displaces the others.

use std::cmp::Reverse;
use std::collections::HashMap;

use obst_weights::Row;

/// Longer keys are skipped.
pub const MAX_KEY_BYTES: usize = 4096;

/// The limit on all keys' text together.
const MAX_TOTAL_BYTES: usize = 32 << 20;

pub struct Tally {
    entries: HashMap<Box<str>, Entry>,
    max_keys: usize,
    total_bytes: usize,
    max_error: u64,
    overlong: u64,
}

struct Entry {
    count: u64,
    /// How often the key may have been seen before it was last forgotten.
    credit: u64,
}

impl Entry {
    fn upper_bound(&self) -> u64 {
        self.count + self.credit
    }
}

impl Tally {
    pub fn new(max_keys: usize) -> Tally {
        Tally {
            entries: HashMap::new(),
            max_keys,
            total_bytes: 0,
            max_error: 0,
            overlong: 0,
        }
    }

    pub fn add(&mut self, key: &str) {
        if key.len() > MAX_KEY_BYTES {
            return self.add_overlong();
        }
        if let Some(entry) = self.entries.get_mut(key) {
            entry.count += 1;
            return;
        }
        while self.entries.len() >= self.max_keys || self.total_bytes + key.len() > MAX_TOTAL_BYTES
        {
            self.forget_rarer_half();
        }
        let entry = Entry {
            count: 1,
            credit: self.max_error,
        };
        self.entries.insert(key.into(), entry);
        self.total_bytes += key.len();
    }

    pub fn add_overlong(&mut self) {
        self.overlong += 1;
    }

    /// How many keys were skipped for their length.
    pub fn overlong(&self) -> u64 {
        self.overlong
    }

    /// The most by which any count is too low.
    pub fn max_error(&self) -> u64 {
        self.max_error
    }

    pub fn limits(&self) -> String {
        format!(
            "{} keys (`--max-keys`) or {} MiB",
            self.max_keys,
            MAX_TOTAL_BYTES >> 20
        )
    }

    /// The most frequent first, and ties in key order.
    pub fn into_rows(self) -> Vec<Row> {
        let entries = self.entries.into_iter();
        let mut counts: Vec<_> = entries
            .map(|(key, entry)| (Reverse(entry.count), key))
            .collect();
        counts.sort_unstable();
        let rows = counts.into_iter();
        rows.map(|(Reverse(count), key)| Row::new(key.into_string(), count))
            .collect()
    }

    /// Ties go together, so the outcome does not depend on the order of the hash table.
    fn forget_rarer_half(&mut self) {
        let mut bounds: Vec<_> = self.entries.values().map(Entry::upper_bound).collect();
        let middle = (bounds.len() - 1) / 2;
        let median = *bounds.select_nth_unstable(middle).1;
        self.entries.retain(|_, entry| entry.upper_bound() > median);
        self.total_bytes = self.entries.keys().map(|key| key.len()).sum();
        self.max_error = median;
    }
}
