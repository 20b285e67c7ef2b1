//! Every exact algorithm against a list of every tree.

mod common;

use common::{any_weights, check, config, every_tree};
use obst_solver::{Effort, Error, HeightLimit, Tree, by_name, solve_multiway};
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn finds_the_lowest_of_the_cheapest_trees(weights in any_weights(0..=8), bits in 1..=3u32) {
        let trees = every_tree(weights.keys(), weights.gaps(), 1 << bits);
        let found = |tree: Result<Tree, Error>| tree.ok().map(|tree| check(&weights, bits, &tree));
        for height in 0..=8 {
            let best = trees.iter().copied().filter(|tree| tree.1 <= height).min();
            let limit = HeightLimit::Max(height);
            prop_assert_eq!(found(solve_multiway(&weights, bits, limit, Effort::Default)), best);
            prop_assert_eq!(found(by_name::becker(&weights, bits, limit)), best);
            prop_assert_eq!(found(by_name::itai_wessner(&weights, bits, limit)), best);
        }
        if bits == 1 {
            prop_assert_eq!(found(Ok(by_name::knuth(&weights))), trees.into_iter().min());
        }
    }
}

/// The cheapest tree of at most two levels, by trying each set of keys as the root node.
fn best_of_two_levels(keys: &[u64], gaps: &[u64], fanout: u32) -> Option<u128> {
    let n = keys.len();
    let cost = |root: u32| {
        let visits = |key: usize| {
            if key < n && root >> key & 1 == 0 {
                2
            } else {
                1
            }
        };
        let (mut cost, mut run) = (u128::from(gaps[0]) * visits(0), 0);
        for key in 0..n {
            run = if visits(key) == 2 { run + 1 } else { 0 };
            if run == fanout {
                return None;
            }
            cost += u128::from(keys[key]) * visits(key);
            cost += u128::from(gaps[key + 1]) * visits(key).max(visits(key + 1));
        }
        Some(cost)
    };
    (1..1u32 << n)
        .filter(|root| root.count_ones() < fanout)
        .filter_map(cost)
        .min()
}

proptest! {
    #![proptest_config(config(6))]

    /// Nodes of 15 keys need more keys than the list of every tree can take.
    #[test]
    fn finds_the_best_root_of_fifteen_keys(weights in any_weights(16..=17)) {
        let tree = solve_multiway(&weights, 4, HeightLimit::Max(2), Effort::Default).unwrap();
        let best = best_of_two_levels(weights.keys(), weights.gaps(), 16);
        prop_assert_eq!(Some(check(&weights, 4, &tree).0), best);
    }
}
