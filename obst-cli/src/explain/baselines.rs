//! The binary trees that a plan is compared with.

use obst_solver::{Effort, HeightLimit, Tree, balanced, min_height, solve};
use serde::Serialize;

use super::report::Report;

/// Slacks are listed up to this one, until more of it gains nothing.
const LAST_SLACK: u32 = 6;
/// Past this many keys no budget reaches the optimum, so each tree gets the quickest method.
const MANY_KEYS: usize = 20_000;

pub struct Baselines {
    pub balanced: Cost,
    /// From slack 0 up. The table's own slack is among them.
    pub slacks: Vec<(u32, Cost)>,
    pub unrestricted: Cost,
}

#[derive(Clone, Copy, Serialize)]
pub struct Cost {
    pub expected_comparisons: f64,
    pub height: u32,
    /// If not, the optimum may cost a little less.
    pub exact: bool,
}

impl Baselines {
    pub fn new(report: &Report) -> Self {
        let (table, keys) = (&report.table, report.table.keys.len());
        let cost = |tree: Tree| Cost {
            expected_comparisons: tree.expected_comparisons(&table.weights),
            height: tree.height,
            exact: tree.optimal,
        };
        let own = report.is_binary().then_some(Cost {
            expected_comparisons: table.stats.expected_comparisons,
            height: table.stats.height,
            exact: table.stats.optimal,
        });
        let (effort, last_slack) = match keys {
            ..=MANY_KEYS => (Effort::Default, LAST_SLACK),
            _ => (Effort::Steps(0), 3),
        };
        let solved = |slack: Option<u32>| {
            own.filter(|_| slack == report.slack()).unwrap_or_else(|| {
                let limit = slack.map_or(HeightLimit::Unbounded, HeightLimit::Slack);
                cost(solve(&table.weights, limit, effort).expect("the keys fit any slack"))
            })
        };

        let mut unrestricted = solved(None);
        let needed = unrestricted.height.saturating_sub(min_height(keys));
        let mut listed: Vec<u32> = (0..=needed.min(last_slack)).collect();
        listed.extend(report.slack().filter(|own| !listed.contains(own)));
        let mut slacks: Vec<(u32, Cost)> = Vec::new();
        for slack in listed {
            let mut best = solved(Some(slack));
            // The table's own row stays what the table gets.
            if own.is_none() || Some(slack) != report.slack() {
                best = slacks.last().map_or(best, |&(_, lower)| best.or(lower));
            }
            unrestricted = unrestricted.or(best);
            slacks.push((slack, best));
        }
        let balanced = cost(balanced(&table.weights));
        Self {
            balanced: Cost {
                exact: true,
                ..balanced
            },
            slacks,
            unrestricted,
        }
    }
}

impl Cost {
    /// A near-optimal tree can lose to one built under a tighter limit, which then stands in.
    fn or(self, tighter: Self) -> Self {
        match !self.exact && tighter.expected_comparisons < self.expected_comparisons {
            true => Self {
                exact: false,
                ..tighter
            },
            false => self,
        }
    }
}
