//! Prints Markdown tables of the solver's time, memory and distance from the optimum.
//!
//! `cargo run --release -- [WORKLOADS]`, where `WORKLOADS` is a folder of real key sets and queries.
//! Without `--release` it shows what a procedural macro pays, and leaves out the largest cases.

mod inputs;

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use inputs::Shape;
use obst_solver::HeightLimit::{Slack, Unbounded};
use obst_solver::{Effort, Tree, Weights, by_name, solve, solve_multiway};

const IS_OPTIMISED: bool = !cfg!(debug_assertions);

fn main() -> ExitCode {
    let folder = std::env::args_os().nth(1);
    let workloads = match folder
        .as_ref()
        .map(|folder| inputs::workloads(folder.as_ref()))
    {
        None => Vec::new(),
        Some(Ok(workloads)) => workloads,
        Some(Err(error)) => {
            eprintln!(
                "cannot read the workloads in {}: {error}",
                folder.unwrap_or_default().display()
            );
            return ExitCode::FAILURE;
        }
    };
    println!(
        "# The solver, {}",
        if IS_OPTIMISED {
            "optimised"
        } else {
            "unoptimised"
        }
    );
    // First, while the peak of the process is still its own.
    if IS_OPTIMISED {
        exact_memory();
    }
    by_size();
    by_slack();
    within_budget();
    if !workloads.is_empty() {
        distance(&workloads);
    }
    ExitCode::SUCCESS
}

fn exact_memory() {
    table(
        "20,000 keys with `Effort::Exact` at slack 2",
        &["sums", "ms", "peak memory of the process"],
    );
    let narrow = Shape::Zipf.weights(20_000);
    let scale = |weights: &[u64]| weights.iter().map(|weight| weight << 36).collect();
    let broad = Weights::new(scale(narrow.keys()), scale(narrow.gaps())).unwrap();
    for (sums, weights) in [("64 bits", narrow), ("128 bits", broad)] {
        let (_, ms) = time(|| solve(&weights, Slack(2), Effort::Exact).unwrap());
        let peak = peak_kib().map_or("unknown".to_owned(), |kib| format!("{} MiB", kib / 1024));
        println!("| {sums} | {ms:.0} | {peak} |");
    }
}

/// The most memory that this process has had resident, where Linux tells.
fn peak_kib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse().ok()
}

fn by_size() {
    table(
        "By size: Zipf weights, slack 2, ms",
        &[
            "keys",
            "Becker",
            "growth",
            "Itai/Wessner",
            "Knuth (no limit)",
        ],
    );
    let mut before = None;
    for keys in [250, 500, 1000, 2000, 4000] {
        let weights = Shape::Zipf.weights(keys);
        let (becker, layered) = time_bounded(&weights, 2);
        let (_, knuth) = time(|| by_name::knuth(&weights));
        let growth = before
            .replace(becker)
            .map_or(String::new(), |ms| format!("{:.1}x", becker / ms));
        println!("| {keys} | {becker:.2} | {growth} | {layered:.2} | {knuth:.2} |");
    }
}

fn by_slack() {
    table(
        "By slack: 1,500 keys, Zipf weights, ms",
        &[
            "slack",
            "Becker",
            "Itai/Wessner",
            "Becker's advantage",
            "`solve`",
        ],
    );
    let weights = Shape::Zipf.weights(1500);
    for slack in 0..=6 {
        let (becker, layered) = time_bounded(&weights, slack);
        let (_, chosen) = time(|| solve(&weights, Slack(slack), Effort::Exact).unwrap());
        println!(
            "| {slack} | {becker:.2} | {layered:.2} | {:.1}x | {chosen:.2} |",
            layered / becker
        );
    }
}

/// Times Becker's and Itai and Wessner's algorithms, which must agree.
fn time_bounded(weights: &Weights, slack: u32) -> (f64, f64) {
    let becker = time(|| by_name::becker(weights, 1, Slack(slack)).unwrap());
    let layered = time(|| by_name::itai_wessner(weights, 1, Slack(slack)).unwrap());
    assert_eq!(
        (becker.0.cost, becker.0.height),
        (layered.0.cost, layered.0.height)
    );
    (becker.1, layered.1)
}

fn within_budget() {
    table(
        "`Effort::Default`, ms (~ marks a near-optimal tree)",
        &[
            "keys",
            "keys a node",
            "limit",
            "flat",
            "Zipf",
            "mostly zero",
        ],
    );
    for (bits, limit) in [(1, Slack(2)), (1, Unbounded), (4, Slack(2))] {
        for keys in [2000, 4000, 10_000, 100_000, 1_000_000] {
            print!("| {keys} | {} | {limit:?} |", (1 << bits) - 1);
            for shape in Shape::ALL {
                let weights = shape.weights(keys);
                let (tree, ms) =
                    time(|| solve_multiway(&weights, bits, limit, Effort::Default).unwrap());
                print!(" {}{ms:.1} |", if tree.optimal { "" } else { "~" });
            }
            println!();
        }
    }
}

fn distance(workloads: &[(String, Weights)]) {
    table(
        "Cost of the `Effort::Steps(0)` tree above the optimum",
        &[
            "workload",
            "keys",
            "slack 0",
            "slack 1",
            "slack 2",
            "15 keys a node, slack 0",
            "15 keys a node, slack 2",
        ],
    );
    for (name, weights) in workloads {
        print!("| {name} | {} |", weights.keys().len());
        for (bits, slack) in [(1, 0), (1, 1), (1, 2), (4, 0), (4, 2)] {
            let cost =
                |effort| solve_multiway(weights, bits, Slack(slack), effort).map(|tree| tree.cost);
            match (cost(Effort::Steps(0)), cost(Effort::Exact)) {
                (Ok(near), Ok(best)) => print!(
                    " {:.2}% |",
                    (near - best) as f64 * 100.0 / best.max(1) as f64
                ),
                _ => print!(" optimum out of reach |"),
            }
        }
        println!();
    }
}

fn table(title: &str, columns: &[&str]) {
    println!(
        "\n## {title}\n\n| {} |\n|{}",
        columns.join(" | "),
        " ---: |".repeat(columns.len())
    );
}

/// The tree, and the milliseconds of the quickest of the runs that start within 200 ms.
fn time(solve: impl Fn() -> Tree) -> (Tree, f64) {
    let (began, mut quickest) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        let tree = black_box(solve());
        quickest = quickest.min(start.elapsed());
        if began.elapsed() > Duration::from_millis(200) {
            return (tree, quickest.as_secs_f64() * 1e3);
        }
    }
}
