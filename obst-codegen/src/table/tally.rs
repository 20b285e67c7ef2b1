//! Adds up the weights of keys and gaps, from the source and from a file.

use obst_plan::table::{MissShape, Misses};
use obst_solver::Weights;
use obst_weights::Weight;

use super::{Entry, Key, Table};
use crate::errors::Errors;
use crate::key_type::Column;
use crate::parse::{Holding, Options, Role, TableSource};
use crate::tokens::spelled;

pub struct Tally<'t> {
    table: &'t Table,
    unwritten: Weight,
    keys: Vec<Weight>,
    gaps: Vec<Weight>,
    /// Misses that fall in no known gap.
    unplaced: Weight,
    shapes: Vec<(MissShape, Weight)>,
    are_misses_weighed: bool,
}

impl<'t> Tally<'t> {
    pub fn new(table: &'t Table, options: &Options) -> Self {
        let unwritten = if options.weights.is_some() {
            Weight::ZERO
        } else {
            Weight::ONE
        };
        Self {
            table,
            unwritten,
            keys: table
                .entries
                .iter()
                .map(|entry| entry.written.weight.unwrap_or(unwritten))
                .collect(),
            gaps: vec![Weight::ZERO; table.len() + 1],
            unplaced: Weight::ZERO,
            shapes: Vec::new(),
            are_misses_weighed: options.weights.is_some() || options.gaps.is_some(),
        }
    }

    pub fn add(&mut self, position: Result<usize, usize>, weight: Weight) {
        match position {
            Ok(rank) => self.keys[rank] += weight,
            Err(gap) => self.gaps[gap] += weight,
        }
    }

    pub fn has_weights(&self) -> bool {
        let mut all = self.keys.iter().chain(&self.gaps).chain([&self.unplaced]);
        all.any(|weight| !weight.is_zero())
    }

    pub fn add_somewhere(&mut self, weight: Weight) {
        self.unplaced += weight;
    }

    pub fn add_shape(&mut self, shape: MissShape, weight: Weight) {
        self.shapes.push((shape, weight));
    }

    pub fn add_missed_text(&mut self, text: &[u8], weight: Weight) {
        let ends = text.first().copied().zip(text.last().copied());
        self.add_shape(
            MissShape {
                length: text.len(),
                ends,
            },
            weight,
        );
    }

    /// Adds named misses, each with the number of keys listed before it, and repeated keys.
    pub fn add_written(&mut self, others: &[(Entry, usize)], errors: &mut Errors) {
        let table = self.table;
        // A listed table is not sorted by these bytes, so it cannot be bisected.
        let listed_ranks =
            (table.kind.is_listed() && !others.is_empty()).then(|| table.ranks_by_bytes());
        for (other, keys_before) in others {
            let weight = other.written.weight.unwrap_or(self.unwritten);
            let mut position = if let Some(ranks) = &listed_ranks {
                let rank = ranks.get(&other.sort_bytes).copied();
                rank.ok_or(table.len().min(*keys_before))
            } else if other.key.is_opaque() {
                self.add_somewhere(weight);
                continue;
            } else {
                table.position(&other.key, &other.sort_bytes)
            };
            let held = (other.role == Role::Miss).then(|| key_within(table, other));
            if let Some(rank) = held.flatten() {
                let (miss, key) = (spelled(&other.written.tokens), table.label(rank));
                errors.warn(
                    other.written.tokens[0].span(),
                    other.written.placed(format!("the miss `{miss}` holds the key `{key}`, which still matches: split the range")),
                );
                position = Err(position.map_or_else(|gap| gap, |rank| rank + 1));
            }
            match position {
                Ok(rank) if other.role == Role::Miss => {
                    let (miss, key) = (spelled(&other.written.tokens), table.label(rank));
                    let message =
                        format!("`{miss}` is no miss, it matches `{key}`: weigh that key");
                    other.written.report(other.written.error(message), errors);
                }
                Err(_) if table.key_type.is_plain_text() => {
                    self.add_missed_text(&other.sort_bytes, weight);
                }
                _ => {}
            }
            self.add(position, weight);
        }
    }

    /// Adds each `miss @ weight`.
    pub fn add_unplaced(&mut self, source: &TableSource, holding: Holding<'_>) {
        for entry in &source.entries {
            if entry.role == Role::Miss && holding.enables(entry.condition) {
                self.are_misses_weighed = true;
                for miss in entry.keys.iter().filter(|miss| miss.tokens.is_empty()) {
                    self.add_somewhere(miss.weight.unwrap_or_default());
                }
            }
        }
    }

    pub fn add_gaps(&mut self, gaps: &[Weight]) -> Result<(), String> {
        let (keys, expected, found) = (self.keys.len(), self.gaps.len(), gaps.len());
        if found != expected {
            return Err(format!(
                "`gaps` has {found} weights, but {keys} keys need {expected}: one before each key, \
                 and one after the last"
            ));
        }
        gaps.iter()
            .enumerate()
            .for_each(|(gap, &weight)| self.add(Err(gap), weight));
        Ok(())
    }

    pub fn finish(self) -> (Weights, Misses) {
        let count = self.keys.len();
        let mut all = Weight::to_integers(&[&self.keys[..], &self.gaps, &[self.unplaced]].concat());
        let unplaced = all.pop().unwrap_or(0);
        if unplaced > 0 {
            spread(&mut all, count, unplaced, &open_gaps(self.table));
        }
        let gaps = all.split_off(count);

        let missed = self.gaps.iter().fold(self.unplaced, |sum, &gap| sum + gap);
        let shaped: Vec<_> = self
            .shapes
            .iter()
            .map(|(_, weight)| *weight)
            .chain([missed])
            .collect();
        let shaped = Weight::to_integers(&shaped);
        let missed = shaped[self.shapes.len()].max(1) as f64;
        let shapes = self
            .shapes
            .iter()
            .zip(shaped)
            .map(|((shape, _), weight)| (*shape, weight as f64 / missed));
        (
            weights(all, gaps),
            Misses {
                are_weighed: self.are_misses_weighed,
                shapes: shapes.collect(),
            },
        )
    }
}

/// The first key that a range of misses shares a value with, unless the key holds all of the range.
fn key_within(table: &Table, miss: &Entry) -> Option<usize> {
    let ends = |key: &Key| key.atoms[0].ordinal().zip(key.last_atom().ordinal());
    let (low, high) = ends(&miss.key).filter(|_| miss.key.last.is_some())?;
    let mut ranks = match table.scalar_position(low) {
        _ if table.kind.is_listed() => 0..table.len(),
        Ok(rank) | Err(rank) => rank..table.len().min(rank + 1),
    };
    ranks.find(|&rank| {
        ends(&table.entries[rank].key).is_some_and(|(first, last)| {
            first <= high && low <= last && (table.kind.is_listed() || low < first || last < high)
        })
    })
}

pub fn weights(keys: Vec<u64>, gaps: Vec<u64>) -> Weights {
    Weights::new(keys, gaps).expect("a tally has one more gap than keys")
}

/// The gaps that a query can fall in: there is none between the integers 4 and 5.
fn open_gaps(table: &Table) -> Vec<usize> {
    let scalar = table
        .key_type
        .plain()
        .filter(|column| !column.is_text() && !table.kind.is_listed());
    let Some((least, greatest)) = scalar.map(Column::domain) else {
        return (0..=table.len()).collect();
    };
    let is_open = |&gap: &usize| {
        let low = if gap == 0 {
            Some(least)
        } else {
            table.ends(gap - 1).1.checked_add(1)
        };
        let high = if gap == table.len() {
            Some(greatest)
        } else {
            table.ends(gap).0.checked_sub(1)
        };
        low.is_some() && low <= high
    };
    (0..=table.len()).filter(is_open).collect()
}

/// Shares `unplaced` equally among `gaps`. To stay in integers, it scales the rest up instead.
fn spread(keys_then_gaps: &mut [u64], keys: usize, unplaced: u64, gaps: &[usize]) {
    let scale = gaps.len().max(1) as u128;
    let mut scaled: Vec<u128> = keys_then_gaps
        .iter()
        .map(|&weight| u128::from(weight) * scale)
        .collect();
    for gap in gaps {
        scaled[keys + gap] += u128::from(unplaced);
    }
    let excess_bits =
        64_u32.saturating_sub(scaled.iter().max().map_or(128, |most| most.leading_zeros()));
    for (weight, scaled) in keys_then_gaps.iter_mut().zip(scaled) {
        *weight = ((scaled >> excess_bits) as u64).max(u64::from(scaled > 0));
    }
}
