//! Answers that others have published.

mod common;

use common::check;
use obst_solver::HeightLimit::{Max, Slack, Unbounded};
use obst_solver::{Effort, Tree, Weights, by_name, solve};

fn unbounded(weights: &Weights) -> Tree {
    solve(weights, Unbounded, Effort::Default).unwrap()
}

/// CLRS also counts a visit to the leaf where a miss ends.
fn clrs_cost(weights: &Weights, tree: &Tree) -> u128 {
    tree.cost + sum(weights.gaps())
}

fn sum(weights: &[u64]) -> u128 {
    weights.iter().copied().map(u128::from).sum()
}

/// Peter Becker, "Optimal Binary Search Trees with Near Minimal Height", Example 1, in sixteenths.
#[test]
fn becker() {
    let weights = Weights::new(vec![3, 1, 8, 4], vec![0; 5]).unwrap();
    let tree = solve(&weights, Slack(0), Effort::Default).unwrap();
    assert_eq!((tree.levels, tree.cost), (vec![1, 2, 0, 1], 25));
}

/// Cormen, Leiserson, Rivest and Stein, "Introduction to Algorithms", section 15.5 and its second
/// exercise, in hundredths.
#[test]
fn clrs() {
    let text = Weights::new(vec![15, 10, 5, 10, 20], vec![5, 10, 5, 5, 5, 10]).unwrap();
    assert_eq!(clrs_cost(&text, &unbounded(&text)), 275);
    let exercise =
        Weights::new(vec![4, 6, 8, 2, 10, 12, 14], vec![6, 6, 6, 6, 5, 5, 5, 5]).unwrap();
    assert_eq!(clrs_cost(&exercise, &unbounded(&exercise)), 312);
}

/// Knuth's 31 commonest English words ("The Art of Computer Programming", volume 3, section 6.2.2).
#[test]
fn knuth() {
    let counts = vec![
        5074, 7638, 1222, 1853, 1053, 1535, 1379, 1392, 1869, 1039, 1062, 1344, 1727, 1093, 1732,
        2292, 4312, 2509, 2255, 1469, 9767, 1155, 1101, 3017, 15568, 1021, 5739, 1761, 1291, 1849,
        1336,
    ];
    let weights = Weights::new(counts, vec![0; 32]).unwrap();
    assert_eq!(
        format!("{:.3}", unbounded(&weights).expected_comparisons(&weights)),
        "3.437"
    );
}

const HEADER: &str =
    "name\tkey_weights\tgap_weights\tpublished\tconvention\twpl\twpl_by_max_height";

/// Checks a file of cases with the columns of [`HEADER`]. Lists are separated by commas, and the
/// last column holds `height:cost` pairs.
#[test]
#[ignore = "needs a file of cases, named by OBST_KNOWN_ANSWERS"]
fn known_answers() {
    let path = std::env::var_os("OBST_KNOWN_ANSWERS").expect("OBST_KNOWN_ANSWERS is not set");
    let text = std::fs::read_to_string(path).unwrap();
    let (header, rows) = text.split_once('\n').unwrap();
    assert_eq!(header.trim_end(), HEADER);
    assert!(!rows.is_empty());
    rows.lines().for_each(check_row);
}

fn check_row(row: &str) {
    let columns: Vec<_> = row.split('\t').collect();
    let [name, keys, gaps, published, convention, wpl, by_height] = columns[..] else {
        panic!("expected seven columns: {row}");
    };
    let list = |text: &str| {
        text.split(',')
            .map(|weight| weight.parse().unwrap())
            .collect()
    };
    let weights = Weights::new(list(keys), list(gaps)).unwrap();

    let tree = unbounded(&weights);
    for tree in [&tree, &by_name::knuth(&weights)] {
        assert_eq!(check(&weights, 1, tree).0.to_string(), wpl, "{name}");
    }
    let figure = match convention {
        "wpl" => tree.cost.to_string(),
        "clrs" => clrs_cost(&weights, &tree).to_string(),
        "edges" => (tree.cost - sum(weights.keys())).to_string(),
        "wpl/total" => {
            let decimals = published
                .split_once('.')
                .map_or(0, |(_, fraction)| fraction.len());
            format!("{:.decimals$}", tree.expected_comparisons(&weights))
        }
        "-" => "-".to_owned(),
        _ => panic!("{name}: unknown convention {convention}"),
    };
    assert_eq!(figure, published, "{name}");

    for pair in by_height.split(',') {
        let (height, cost) = pair.split_once(':').unwrap();
        let limit = Max(height.parse().unwrap());
        for tree in [
            solve(&weights, limit, Effort::Default),
            by_name::becker(&weights, 1, limit),
            by_name::itai_wessner(&weights, 1, limit),
        ] {
            assert_eq!(
                check(&weights, 1, &tree.unwrap()).0.to_string(),
                cost,
                "{name} at {height}"
            );
        }
    }
}
