//! Edge cases, errors and the stated budgets.

mod common;

use common::{check, weights, zipf};
use obst_solver::HeightLimit::{Max, Slack, Unbounded};
use obst_solver::{Effort, Error, Weights, balanced, min_height, solve, solve_multiway};

#[test]
fn no_keys() {
    let weights = Weights::new(vec![], vec![7]).unwrap();
    for limit in [Slack(0), Slack(2), Max(0), Unbounded] {
        for (bits, effort) in [
            (1, Effort::Exact),
            (1, Effort::Steps(0)),
            (4, Effort::Default),
        ] {
            let tree = solve_multiway(&weights, bits, limit, effort).unwrap();
            assert_eq!((check(&weights, bits, &tree), tree.optimal), ((0, 0), true));
            assert_eq!(tree.expected_comparisons(&weights), 0.0);
        }
    }
}

#[test]
fn zero_weights_give_a_balanced_tree() {
    for n in [1, 2, 3, 100, 100_000] {
        let weights = weights(n, |_| 0, |_| 0);
        let tree = solve(&weights, Unbounded, Effort::Default).unwrap();
        assert_eq!(
            (tree.levels, tree.optimal),
            (balanced(&weights).levels, true)
        );
        let wide = solve_multiway(&weights, 4, Unbounded, Effort::Default).unwrap();
        assert_eq!(check(&weights, 4, &wide).1, min_height(n).div_ceil(4));
    }
    let weights = weights(3, |_| 0, |_| 0);
    assert_eq!(balanced(&weights).expected_comparisons(&weights), 5.0 / 3.0);
}

#[test]
fn a_stretch_of_zero_weights_is_balanced() {
    // The chain on the right makes the tree high enough for the stretch to be one too.
    let weights = weights(20, |i| if i < 7 { 0 } else { 1 << (40 - 2 * i) }, |_| 0);
    for limit in [Slack(4), Unbounded] {
        let tree = solve(&weights, limit, Effort::Default).unwrap();
        assert_eq!(tree.levels[..8], [3, 2, 3, 1, 3, 2, 3, 0]);
    }
}

#[test]
fn sums_pass_u64_max() {
    let weights = weights(7, |_| u64::MAX, |_| u64::MAX);
    assert_eq!(weights.total(), 15 * u128::from(u64::MAX));
    let tree = solve(&weights, Slack(2), Effort::Default).unwrap();
    assert_eq!(tree.cost, (17 + 24) * u128::from(u64::MAX));

    // One part in 2⁶⁴ decides the root.
    for (keys, levels) in [
        ([u64::MAX, u64::MAX - 1], [0, 1]),
        ([u64::MAX - 1, u64::MAX], [1, 0]),
    ] {
        let weights = Weights::new(keys.to_vec(), vec![0; 3]).unwrap();
        assert_eq!(
            solve(&weights, Slack(0), Effort::Default).unwrap().levels,
            levels
        );
    }
}

#[test]
fn steep_weights_are_exact_without_a_limit() {
    let weights = weights(150, |i| u64::MAX.checked_shr(i as u32).unwrap_or(0), |_| 0);
    for bits in 1..=4 {
        let tree = solve_multiway(&weights, bits, Unbounded, Effort::Default).unwrap();
        check(&weights, bits, &tree);
        assert_eq!(
            (tree.levels[0], tree.optimal, tree.height_limit),
            (0, true, 150)
        );
    }
}

#[test]
fn limits_resolve() {
    assert_eq!(Slack(u32::MAX).resolve(9), Ok(u32::MAX));
    assert_eq!(
        Max(3).resolve(8),
        Err(Error::HeightTooLow {
            limit: 3,
            lowest: 4
        })
    );

    let weights = weights(256, zipf, |_| 1);
    let wide =
        |limit| solve_multiway(&weights, 4, limit, Effort::Default).map(|tree| tree.height_limit);
    assert_eq!(
        [0, 3, 4].map(|slack| wide(Slack(slack))),
        [Ok(3), Ok(3), Ok(4)]
    );
    assert_eq!(
        wide(Max(2)),
        Err(Error::HeightTooLow {
            limit: 2,
            lowest: 3
        })
    );
    assert_eq!(wide(Max(u32::MAX)), Ok(u32::MAX));
    assert!(
        solve(&weights, Slack(u32::MAX), Effort::Default)
            .unwrap()
            .optimal
    );
}

#[test]
fn the_default_budget_is_exact_to_4095_keys() {
    // The ends of the last stretch of sizes that share a height.
    for n in [2048, 4095] {
        assert!(
            solve(&weights(n, zipf, zipf), Slack(2), Effort::Default)
                .unwrap()
                .optimal
        );
    }
    assert!(
        !solve(&weights(10_000, zipf, zipf), Slack(2), Effort::Default)
            .unwrap()
            .optimal
    );
}

#[test]
fn exact_refuses_what_is_out_of_reach() {
    for (n, bits, limit, cause) in [
        (100_000, 1, Slack(2), "steps"),
        (100_000, 4, Slack(2), "steps"),
        (100_000, 1, Unbounded, "steps"),
        ((1 << 18) - 1, 1, Slack(0), "memory"),
    ] {
        let error =
            solve_multiway(&weights(n, zipf, |_| 0), bits, limit, Effort::Exact).unwrap_err();
        assert!(matches!(
            error,
            Error::TooMuchWork {
                limit: 10_000_000_000,
                ..
            }
        ));
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
#[should_panic(expected = "fanout_bits must be between 1 and 8")]
fn a_node_needs_room_for_a_key() {
    let _ = solve_multiway(&weights(1, zipf, zipf), 0, Unbounded, Effort::Default);
}
