//! Oracles that share no code with the solver.

#![allow(dead_code, reason = "each test file uses a part")]

use std::ops::RangeInclusive;

use obst_solver::{Tree, Weights};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1971),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Weights that tie, vanish, fall steeply or overflow a `u64` sum.
pub fn any_weights(keys: RangeInclusive<usize>) -> impl Strategy<Value = Weights> {
    (keys, 0..7, 0..7).prop_flat_map(|(n, keys, gaps)| {
        (vec(weight(keys), n), vec(weight(gaps), n + 1))
            .prop_map(|(keys, gaps)| Weights::new(keys, gaps).unwrap())
    })
}

fn weight(kind: i32) -> BoxedStrategy<u64> {
    match kind {
        0 => Just(0).boxed(),
        1 => (0..2u64).boxed(),
        2 => (0..5u64).boxed(),
        3 => (0..1000u64).boxed(),
        4 => prop_oneof![4 => Just(0), 1 => 1..9u64].boxed(),
        5 => (0..20u32).prop_map(|shift| 1 << shift).boxed(),
        _ => prop_oneof![0..2u64, u64::MAX - 1.., any::<u64>()].boxed(),
    }
}

/// The cost and height of every tree with up to `fanout` children a node.
pub fn every_tree(keys: &[u64], gaps: &[u64], fanout: usize) -> Vec<(u128, u32)> {
    if keys.is_empty() {
        return vec![(0, 0)];
    }
    let total: u128 = keys.iter().chain(gaps).map(|&w| u128::from(w)).sum();
    let mut trees = Vec::new();
    for root in (1..1u32 << keys.len()).filter(|root| (root.count_ones() as usize) < fanout) {
        let mut partial = vec![(total, 1)];
        let mut start = 0;
        for end in (0..=keys.len()).filter(|&end| end == keys.len() || root >> end & 1 == 1) {
            let children = every_tree(&keys[start..end], &gaps[start..=end], fanout);
            partial = partial
                .iter()
                .flat_map(|a| children.iter().map(move |b| (a.0 + b.0, a.1.max(b.1 + 1))))
                .collect();
            start = end + 1;
        }
        trees.extend(partial);
    }
    trees
}

/// Checks that the levels form a tree with the stated cost and height, and returns the two.
#[track_caller]
pub fn check(weights: &Weights, bits: u32, tree: &Tree) -> (u128, u32) {
    assert_eq!(tree.levels.len(), weights.keys().len());
    let measured = measure(weights.keys(), weights.gaps(), &tree.levels, 1 << bits, 0);
    assert_eq!((tree.cost, tree.height), measured);
    assert!(tree.height <= tree.height_limit);
    measured
}

fn measure(keys: &[u64], gaps: &[u64], levels: &[u8], fanout: usize, level: u32) -> (u128, u32) {
    if keys.is_empty() {
        return (u128::from(gaps[0]) * u128::from(level), level);
    }
    let root: Vec<_> = (0..keys.len())
        .filter(|&i| u32::from(levels[i]) == level)
        .collect();
    assert!(
        (1..fanout).contains(&root.len()),
        "no node on level {level} of {levels:?}"
    );
    let mut cost: u128 = root
        .iter()
        .map(|&i| u128::from(keys[i]) * u128::from(level + 1))
        .sum();
    let (mut start, mut height) = (0, 0);
    for end in root.into_iter().chain([keys.len()]) {
        let (keys, gaps, levels) = (&keys[start..end], &gaps[start..=end], &levels[start..end]);
        let child = measure(keys, gaps, levels, fanout, level + 1);
        (cost, height, start) = (cost + child.0, height.max(child.1), end + 1);
    }
    (cost, height)
}

/// Weights for `n` keys, from functions of the index.
pub fn weights(n: usize, key: impl Fn(u64) -> u64, gap: impl Fn(u64) -> u64) -> Weights {
    Weights::new(
        (0..n as u64).map(key).collect(),
        (0..=n as u64).map(gap).collect(),
    )
    .unwrap()
}

/// Zipf's law, in scrambled order.
pub fn zipf(i: u64) -> u64 {
    1_000_000 / (1 + (i + 7).pow(2) % 1009 * 7919 % 1009)
}
