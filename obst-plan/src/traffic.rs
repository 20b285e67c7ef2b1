//! The lookups that the planner expects, and the nodes that they visit.

use std::ops::Range;

use obst_solver::Weights;

use super::cost::{self, ASSUMED_MISSES, Cost, DISTRUST, RARE_HITS, RARE_MISSES};
use crate::{Methods, Optimize, Request, Table, small_core, sorting};

/// The share of lookups for each key and gap. It follows the weights, but allows for their being
/// stale or silent about misses, so that no plan is very slow on other input.
pub struct Traffic<'a> {
    pub table: &'a Table,
    pub goal: Optimize,
    pub methods: Methods,
    /// Whether the user has named a method that links the keys, whatever `get` does.
    pub needs_keys: bool,
    /// Whether the methods are those that any table gets, and the table is too small and even to repay
    /// plans for queries that nobody may call.
    pub is_casual: bool,
    /// What a small core may add to the keys and values.
    pub spare_bytes: f64,
    pub keys: Vec<f64>,
    pub gaps: Vec<f64>,
    pub hits: f64,
    pub misses: f64,
    /// Whether a branch on hit or miss would often be mispredicted.
    pub is_mixed: bool,
    /// Whether keys differ in weight.
    pub is_skewed: bool,
}

impl<'a> Traffic<'a> {
    pub fn new(table: &'a Table, request: &Request) -> Self {
        let (goal, methods) = (request.optimize, request.methods);
        let total = table.weights.total() as f64;
        let assumed = if table.misses.are_weighed && total > 0.0 {
            0.0
        } else {
            ASSUMED_MISSES
        };
        let trust = if total > 0.0 { 1.0 - DISTRUST } else { 0.0 };
        let per_weight = (1.0 - assumed) * trust / total.max(1.0);
        let per_key = (1.0 - assumed) * (1.0 - trust) / table.len().max(1) as f64;
        let per_gap = assumed / (table.len() + 1) as f64;
        let shares = |weights: &[u64], even: f64| -> Vec<f64> {
            weights
                .iter()
                .map(|&weight| weight as f64 * per_weight + even)
                .collect()
        };
        let keys = shares(table.weights.keys(), per_key);
        let gaps = shares(table.weights.gaps(), per_gap);
        let misses: f64 = gaps.iter().sum();
        let weighed_misses = if assumed > 0.0 {
            assumed
        } else {
            misses / trust
        };
        let mut traffic = Self {
            is_casual: false,
            hits: keys.iter().sum(),
            misses,
            is_mixed: !goal.is_for_a_small_core()
                && (RARE_MISSES..1.0 - RARE_HITS).contains(&weighed_misses),
            is_skewed: table
                .weights
                .keys()
                .windows(2)
                .any(|pair| pair[0] != pair[1]),
            keys,
            gaps,
            table,
            goal,
            methods,
            needs_keys: request.are_methods_named && !methods.are_only_for_values(table),
            spare_bytes: small_core::spare_bytes(table, goal),
        };
        traffic.is_casual = !request.are_methods_named
            && table.len() <= cost::CASUAL_KEYS
            && !traffic.has_weights()
            && !table.misses.are_weighed;
        traffic
    }

    pub fn cycles(&self, cost: Cost) -> f64 {
        cost.cycles(self.goal, self.spare_bytes)
    }

    pub fn prefers(&self, new: Cost, old: Cost) -> bool {
        self.cycles(new) < self.cycles(old)
    }

    /// For a node that holds all keys in a form of its own.
    pub fn saving_of_keys(&self) -> Cost {
        cost::saving(if self.needs_keys {
            0
        } else {
            self.table.key_bytes()
        })
    }

    /// Whether searches keep each string's head in an array, to spare most comparisons the pool.
    pub fn has_heads(&self) -> bool {
        self.table.has_known_strings() && !self.goal.is_for_a_small_core() && !self.is_casual
    }

    /// [`Cost::answering`] for every lookup.
    pub fn answering(&self, lookup: Cost) -> Cost {
        lookup.answering(self.hits, self.misses, self.goal)
    }

    /// Whether the weights tell some keys or gaps from others.
    pub fn has_weights(&self) -> bool {
        let weights = &self.table.weights;
        let mut open_gaps = weights.gaps().iter().filter(|&&gap| gap != 0);
        let first = open_gaps.next();
        self.is_skewed || weights.keys().contains(&0) || open_gaps.any(|gap| Some(gap) != first)
    }

    pub fn share(&self, ranks: &[usize]) -> f64 {
        ranks.iter().map(|&rank| self.keys[rank]).sum()
    }

    pub fn heaviest_first(&self, ranks: Range<usize>) -> Vec<usize> {
        let mut ranks: Vec<usize> = ranks.collect();
        if self.is_skewed {
            sorting::sort(&mut ranks, &|left, right| {
                self.keys[right].total_cmp(&self.keys[left])
            });
        }
        ranks
    }
}

/// The shares of all lookups that get as far as some step.
#[derive(Clone, Copy)]
pub struct Flow {
    pub hits: f64,
    pub misses: f64,
    /// The strings that no earlier node holds.
    pub keys: usize,
    /// Whether the step is out of line.
    pub is_cold: bool,
}

impl Flow {
    pub const NONE: Self = Self {
        hits: 0.0,
        misses: 0.0,
        keys: 0,
        is_cold: false,
    };

    pub fn all(traffic: &Traffic<'_>, keys: usize) -> Self {
        Self {
            hits: traffic.hits,
            misses: traffic.misses,
            keys,
            is_cold: false,
        }
    }

    pub fn total(self) -> f64 {
        self.hits + self.misses
    }

    /// Prices a node without branches that answers, with those before it, `share` of all lookups.
    pub fn answer(&mut self, share: f64, lookup: Cost, traffic: &Traffic<'_>) -> Cost {
        let beyond = (1.0 - share).max(0.0);
        let own = (self.total() - beyond).max(0.0);
        (self.hits, self.misses) = (traffic.hits * beyond, traffic.misses * beyond);
        traffic.answering(lookup) * own + cost::branch(&[own, beyond])
    }
}

/// The most nodes that a lookup of each key, and in each gap, visits.
#[derive(Clone)]
pub struct Visits {
    pub keys: Vec<u8>,
    pub gaps: Vec<u8>,
    /// The index of the step that finds each key.
    pub finders: Vec<u8>,
    /// The nodes that the mean miss skips, because a filter or a packed node's marks turn it away.
    pub skipped: f64,
}

impl Visits {
    pub fn constant(keys: usize, visits: u8) -> Self {
        Self {
            keys: vec![visits; keys],
            gaps: vec![visits; keys + 1],
            finders: vec![0; keys],
            skipped: 0.0,
        }
    }

    /// A gap hangs below the deeper of its two keys.
    pub fn of_levels(levels: &[u8]) -> Self {
        let keys: Vec<u8> = levels.iter().map(|level| level + 1).collect();
        let visits = |rank: usize| keys.get(rank).copied().unwrap_or(0);
        let gaps = (0..=keys.len())
            .map(|gap| visits(gap.wrapping_sub(1)).max(visits(gap)))
            .collect();
        Self {
            keys,
            gaps,
            ..Self::constant(levels.len(), 0)
        }
    }

    /// Puts a step first that every lookup passes, at this many visits.
    pub fn add_step(&mut self, visits: u8) {
        for later in self.keys.iter_mut().chain(&mut self.gaps) {
            *later += visits;
        }
        self.finders.iter_mut().for_each(|finder| *finder += 1);
    }

    /// Has the first step find a key.
    pub fn find(&mut self, rank: usize, visits: u8) {
        (self.keys[rank], self.finders[rank]) = (visits, 0);
    }

    pub fn height(&self) -> u32 {
        self.keys
            .iter()
            .chain(&self.gaps)
            .copied()
            .max()
            .unwrap_or(0)
            .into()
    }

    /// The mean by `traffic`.
    pub fn mean(&self, traffic: &Traffic<'_>) -> f64 {
        let sum = |visits: &[u8], shares: &[f64]| -> f64 {
            visits
                .iter()
                .zip(shares)
                .map(|(&visits, share)| f64::from(visits) * share)
                .sum()
        };
        sum(&self.keys, &traffic.keys) + sum(&self.gaps, &traffic.gaps)
    }

    /// The mean by the weights alone, or over the keys if all weights are zero.
    pub fn expected(&self, weights: &Weights) -> f64 {
        if weights.total() == 0 {
            let sum: usize = self.keys.iter().copied().map(usize::from).sum();
            return sum as f64 / self.keys.len().max(1) as f64;
        }
        let visited = weighted(&self.keys, weights.keys()) + weighted(&self.gaps, weights.gaps());
        (visited - self.skipped * total(weights.gaps())) / weights.total() as f64
    }

    /// Has a first step, which is not yet added, turn away this share of the misses.
    pub fn turn_away(&mut self, share: f64, weights: &Weights) {
        let at_worst = weighted(&self.gaps, weights.gaps()) / total(weights.gaps()).max(1.0);
        self.skipped += (at_worst - self.skipped) * share;
    }
}

fn total(weights: &[u64]) -> f64 {
    weights
        .iter()
        .map(|&weight| u128::from(weight))
        .sum::<u128>() as f64
}

fn weighted(visits: &[u8], weights: &[u64]) -> f64 {
    let products = visits
        .iter()
        .zip(weights)
        .map(|(&visits, &weight)| u128::from(visits) * u128::from(weight));
    products.sum::<u128>() as f64
}
