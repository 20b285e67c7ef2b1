//! The lookups that the planner expects, and the nodes that they visit.

use obst_solver::Weights;

use super::cost::{ASSUMED_MISSES, DISTRUST, RARE_HITS, RARE_MISSES};
use crate::table::Table;

/// The share of lookups for each key and gap. It follows the weights, but allows for their being
/// stale or silent about misses, so that no plan is very slow on other input.
pub struct Traffic {
    pub keys: Vec<f64>,
    pub gaps: Vec<f64>,
    pub hits: f64,
    pub misses: f64,
    /// Whether a branch on hit or miss would often be mispredicted.
    pub is_mixed: bool,
    /// Whether keys differ in weight.
    pub is_skewed: bool,
}

impl Traffic {
    pub fn new(table: &Table<'_>) -> Self {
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
        let (keys, gaps) = (
            shares(table.weights.keys(), per_key),
            shares(table.weights.gaps(), per_gap),
        );
        let misses: f64 = gaps.iter().sum();
        let weighed_misses = if assumed > 0.0 {
            assumed
        } else {
            misses / trust
        };
        Self {
            hits: keys.iter().sum(),
            misses,
            is_mixed: (RARE_MISSES..1.0 - RARE_HITS).contains(&weighed_misses),
            is_skewed: table
                .weights
                .keys()
                .windows(2)
                .any(|pair| pair[0] != pair[1]),
            keys,
            gaps,
        }
    }
}

/// The most nodes that a lookup of each key, and in each gap, visits.
#[derive(Clone)]
pub struct Visits {
    pub keys: Vec<u8>,
    pub gaps: Vec<u8>,
}

impl Visits {
    pub fn constant(keys: usize, visits: u8) -> Self {
        Self {
            keys: vec![visits; keys],
            gaps: vec![visits; keys + 1],
        }
    }

    /// A gap hangs below the deeper of its two keys.
    pub fn of_levels(levels: &[u8]) -> Self {
        let keys: Vec<u8> = levels.iter().map(|level| level + 1).collect();
        let visits = |rank: usize| keys.get(rank).copied().unwrap_or(0);
        let gaps = (0..=keys.len())
            .map(|gap| visits(gap.wrapping_sub(1)).max(visits(gap)))
            .collect();
        Self { keys, gaps }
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
    pub fn mean(&self, traffic: &Traffic) -> f64 {
        let sum = |visits: &[u8], shares: &[f64]| -> f64 {
            visits
                .iter()
                .zip(shares)
                .map(|(&visits, share)| f64::from(visits) * share)
                .sum()
        };
        sum(&self.keys, &traffic.keys) + sum(&self.gaps, &traffic.gaps)
    }
}

/// The mean visits by the weights alone, or over the keys if all weights are zero. Misses count
/// `saved` nodes fewer than their worst case.
pub fn expected_visits(visits: &Visits, weights: &Weights, saved: f64) -> f64 {
    if weights.total() == 0 {
        let sum: f64 = visits.keys.iter().map(|&visits| f64::from(visits)).sum();
        return sum / visits.keys.len().max(1) as f64;
    }
    let missed = total(weights.gaps());
    let visited = weighted(&visits.keys, weights.keys()) + weighted(&visits.gaps, weights.gaps());
    (visited - saved * missed) / weights.total() as f64
}

/// The mean visits of a miss, at worst.
pub fn mean_miss(visits: &Visits, weights: &Weights) -> f64 {
    weighted(&visits.gaps, weights.gaps()) / total(weights.gaps()).max(1.0)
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
