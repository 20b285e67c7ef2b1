//! Trees past the work budget.

mod common;

use common::{any_weights, check, config, weights, zipf};
use obst_solver::HeightLimit::{Slack, Unbounded};
use obst_solver::{Effort, solve, solve_multiway};
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn keeps_the_limit(
        weights in any_weights(0..=700),
        bits in prop_oneof![Just(1), 1..=8u32],
        limit in prop_oneof![3 => (0..3u32).prop_map(Slack), 1 => Just(Unbounded)],
    ) {
        check(&weights, bits, &solve_multiway(&weights, bits, limit, Effort::Steps(0)).unwrap());
    }
}

#[test]
fn comes_close_to_the_optimum() {
    let cases = [
        ("flat", weights(1000, |_| 1, |_| 1)),
        ("scrambled", weights(1000, zipf, |i| zipf(i + 500))),
        ("falling", weights(1000, |i| 1_000_000 / (i + 1), |_| 0)),
        (
            "mostly zero",
            weights(1000, |i| if i % 23 == 5 { zipf(i) } else { 0 }, |_| 0),
        ),
        ("misses only", weights(1000, |_| 0, zipf)),
    ];
    for (name, weights) in &cases {
        for (bits, slack) in [(1, 0), (1, 2), (4, 0)] {
            let solve = |effort| solve_multiway(weights, bits, Slack(slack), effort).unwrap();
            let (near, best) = (solve(Effort::Steps(0)), solve(Effort::Exact));
            assert!(best.optimal && !near.optimal);
            assert!(near.cost >= best.cost);
            assert!(
                near.cost * 100 <= best.cost * 101,
                "{name}, {bits} bits, slack {slack}"
            );
        }
    }
}

#[test]
fn fills_a_perfect_tree() {
    let weights = weights((1 << 16) - 1, zipf, |_| 0);
    for bits in [1, 2, 4] {
        let tree = solve_multiway(&weights, bits, Slack(0), Effort::Steps(0)).unwrap();
        assert_eq!(check(&weights, bits, &tree).1, 16 / bits);
    }
}

#[test]
fn steep_weights_over_many_keys_stay_low() {
    let weights = weights(30_000, |i| u64::MAX >> i.min(63), |_| 0);
    let tree = solve(&weights, Unbounded, Effort::Steps(0)).unwrap();
    assert!(check(&weights, 1, &tree).1 < 100);
}
