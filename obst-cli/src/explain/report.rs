//! A table's plan, with the figures and phrases that all formats share.

use obst_codegen::__tools::{Explanation, QueryPlan};
use obst_solver::HeightLimit;

use super::shapes::describe_reason;
use super::words::{count, percent, printable};

pub struct Report {
    pub table: Explanation,
    /// Where a Rust file declares it.
    pub line: Option<usize>,
    /// Each key's share of all lookups. Without any weight, keys are equally likely.
    pub key_shares: Vec<f64>,
    /// The same for the misses in each gap.
    pub gap_shares: Vec<f64>,
}

impl Report {
    pub fn new(table: Explanation, line: Option<usize>) -> Self {
        let total = table.weights.total() as f64;
        let shares = |weights: &[u64], even: f64| {
            let share = |&weight: &u64| {
                if total > 0.0 {
                    weight as f64 / total
                } else {
                    even
                }
            };
            weights.iter().map(share).collect()
        };
        Self {
            key_shares: shares(table.weights.keys(), 1.0 / table.keys.len() as f64),
            gap_shares: shares(table.weights.gaps(), 0.0),
            table,
            line,
        }
    }

    pub fn title(&self) -> String {
        let name = printable(&self.table.name);
        match self.line {
            Some(line) => format!("{name} (line {line})"),
            None => name,
        }
    }

    /// One line of figures, for a picture.
    pub fn caption(&self) -> String {
        if let Some(reason) = self.table.left_to_rustc {
            return format!("left to rustc, as {}", describe_reason(reason));
        }
        let stats = self.table.stats;
        let misses = match self.miss_share() {
            0.0 => String::new(),
            share => format!(" · {} misses", percent(share)),
        };
        let weights = &self.table.weights;
        let balanced = match self.is_binary() {
            true => format!(
                " (balanced: {:.2})",
                obst_solver::balanced(weights).expected_comparisons(weights)
            ),
            false => String::new(),
        };
        format!(
            "{} · {:.2} {} a lookup{balanced} · height {} of at most {}{misses}",
            count(self.table.keys.len(), "key"),
            stats.expected_comparisons,
            self.unit(),
            stats.height,
            stats.height_limit,
        )
    }

    /// Whether the plan is the optimal binary tree, or tries to be.
    pub fn is_binary(&self) -> bool {
        matches!(self.table.layout, "unrolled" | "array")
    }

    /// What `expected_comparisons` counts.
    pub fn unit(&self) -> &'static str {
        if self.is_binary() {
            "comparisons"
        } else {
            "nodes"
        }
    }

    /// The levels that the limit allows above the least height of a binary tree.
    pub fn slack(&self) -> Option<u32> {
        let least = obst_solver::min_height(self.table.keys.len());
        match self.table.limit {
            HeightLimit::Slack(slack) => Some(slack),
            HeightLimit::Max(height) if self.table.layout != "multiway" => {
                height.checked_sub(least)
            }
            _ => None,
        }
    }

    pub fn miss_share(&self) -> f64 {
        self.gap_shares.iter().sum()
    }

    /// The ranks of the keys that a step finds.
    pub fn found_by(&self, step: usize) -> impl Iterator<Item = usize> {
        let keys = &self.table.keys;
        (0..keys.len()).filter(move |&rank| keys[rank].step == step)
    }

    /// The share of all lookups that find one of these keys.
    pub fn share_of(&self, ranks: impl Iterator<Item = usize>) -> f64 {
        // An empty `sum` is negative zero.
        ranks.fold(0.0, |sum, rank| sum + self.key_shares[rank])
    }

    /// The plans of `floor`, `ceiling` and `longest_prefix`.
    pub fn ordered(&self) -> impl Iterator<Item = &QueryPlan> {
        self.table
            .queries
            .iter()
            .filter(|query| !["scan", "key_of"].contains(&query.method))
    }

    /// The plan of one method, if it has its own.
    pub fn query(&self, method: &str) -> Option<&QueryPlan> {
        self.table
            .queries
            .iter()
            .find(|query| query.method == method)
    }

    /// The data of the steps, the ordered search and the keys.
    pub fn bytes(&self) -> usize {
        let steps = self.table.steps.iter().map(|step| step.bytes);
        let ordered = self.ordered().map(|query| query.bytes);
        steps.chain(ordered).sum::<usize>() + self.table.key_bytes
    }
}
