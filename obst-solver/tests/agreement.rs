//! The algorithms against each other, at sizes that no enumeration reaches.

mod common;

use common::{any_weights, check, config, weights, zipf};
use obst_solver::HeightLimit::{Max, Slack, Unbounded};
use obst_solver::{Effort, Weights, by_name, solve, solve_multiway};
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn binary_under_a_limit(weights in any_weights(0..=150), slack in 0..=5u32) {
        let limit = Slack(slack);
        let expected = check(&weights, 1, &by_name::becker(&weights, 1, limit).unwrap());
        let layered = by_name::itai_wessner(&weights, 1, limit).unwrap();
        prop_assert_eq!(check(&weights, 1, &layered), expected);
        let chosen = solve(&weights, limit, Effort::Default).unwrap();
        prop_assert_eq!(check(&weights, 1, &chosen), expected);
        prop_assert!(chosen.optimal);
    }

    #[test]
    fn binary_without_a_limit(weights in any_weights(0..=100)) {
        let expected = check(&weights, 1, &by_name::itai_wessner(&weights, 1, Unbounded).unwrap());
        prop_assert_eq!(check(&weights, 1, &by_name::knuth(&weights)).0, expected.0);
        let chosen = solve(&weights, Unbounded, Effort::Default).unwrap();
        prop_assert_eq!(check(&weights, 1, &chosen), expected);
    }

    #[test]
    fn multiway_under_a_limit(weights in any_weights(0..=70), bits in 2..=5u32, slack in 0..=5u32) {
        let limit = Slack(slack);
        let expected = check(&weights, bits, &by_name::becker(&weights, bits, limit).unwrap());
        let layered = by_name::itai_wessner(&weights, bits, limit).unwrap();
        prop_assert_eq!(check(&weights, bits, &layered), expected);
    }

    /// Whichever proof a budget allows, a tree that is called optimal is so.
    #[test]
    fn multiway_without_a_limit(
        weights in any_weights(0..=70),
        bits in 2..=4u32,
        budget in 16..26u32,
    ) {
        let expected = by_name::itai_wessner(&weights, bits, Unbounded).unwrap();
        let chosen = solve_multiway(&weights, bits, Unbounded, Effort::Steps(1 << budget)).unwrap();
        let found = check(&weights, bits, &chosen);
        prop_assert!(chosen.optimal || budget < 24);
        prop_assert!(!chosen.optimal || found == (expected.cost, expected.height));
    }
}

#[test]
fn checkpoints_lose_nothing() {
    let weights = weights(600, zipf, |i| zipf(i + 300) / 2);
    let expected = by_name::itai_wessner(&weights, 1, Slack(2)).unwrap();
    let tree = by_name::becker(&weights, 1, Slack(2)).unwrap();
    assert_eq!(check(&weights, 1, &tree), check(&weights, 1, &expected));
}

#[test]
fn periodic_weights_still_give_the_lowest_tree() {
    for (n, period) in [(200, 2), (250, 3), (300, 5), (380, 9)] {
        let weights = weights(n, |i| u64::from(i % period == 0), |_| 0);
        let tree = solve(&weights, Unbounded, Effort::Default).unwrap();
        let lower = by_name::becker(&weights, 1, Max(tree.height - 1));
        assert!(
            lower.ok().is_none_or(|lower| lower.cost > tree.cost),
            "{n} keys"
        );
    }
}

#[test]
fn only_proportions_matter() {
    let small = weights(120, zipf, |i| i % 3);
    for shift in [28, 29, 30, 31, 32, 33, 44] {
        let scale = |weights: &[u64]| weights.iter().map(|weight| weight << shift).collect();
        let large = Weights::new(scale(small.keys()), scale(small.gaps())).unwrap();
        for (bits, limit) in [(1, Slack(1)), (1, Unbounded), (4, Slack(2))] {
            let solve = |weights| solve_multiway(weights, bits, limit, Effort::Default).unwrap();
            let (small, large) = (solve(&small), solve(&large));
            assert_eq!(
                (large.cost, large.levels),
                (small.cost << shift, small.levels)
            );
        }
    }
}
