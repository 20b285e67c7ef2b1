//! The solver against a list of every tree.

mod common;

use common::{any_weights, check, config, every_tree};
use obst_solver::{Effort, HeightLimit, solve_multiway};
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn finds_the_lowest_of_the_cheapest_trees(weights in any_weights(8), bits in 1..=4u32) {
        let trees = every_tree(weights.keys(), weights.gaps(), 1 << bits);
        for limit in 0..=8 {
            let best = trees.iter().copied().filter(|tree| tree.1 <= limit).min();
            let tree = solve_multiway(&weights, bits, HeightLimit::Max(limit), Effort::Default).ok();
            prop_assert_eq!(tree.as_ref().map(|tree| check(&weights, bits, tree)), best);
            prop_assert!(tree.is_none_or(|tree| tree.optimal));
        }
    }
}
