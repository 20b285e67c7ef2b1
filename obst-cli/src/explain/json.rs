//! The report for programs. `docs/cli.md` describes the fields.

use std::io::{Result, Write};

use obst_codegen::__tools::QueryPlan;
use serde::Serialize;

use super::baselines::{Baselines, Cost};
use super::report::Report;
use super::shapes::{describe, describe_all, describe_reason};

pub fn write(out: &mut dyn Write, reports: &[Report], as_array: bool) -> Result<()> {
    let tables: Vec<_> = reports.iter().map(Table::new).collect();
    match &tables[..] {
        [table] if !as_array => serde_json::to_writer_pretty(&mut *out, table)?,
        tables => serde_json::to_writer_pretty(&mut *out, tables)?,
    }
    writeln!(out)
}

#[derive(Serialize)]
struct Table<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    left_to_rustc: Option<&'a str>,
    key_type: &'a str,
    layout: &'a str,
    optimize: &'a str,
    keys: usize,
    height: u32,
    height_limit: u32,
    expected_comparisons: f64,
    optimal: bool,
    miss_share: f64,
    bytes: usize,
    disabled_entries: usize,
    ignores_weights: bool,
    steps: Vec<Step>,
    unless_copy: Option<Alternative>,
    plans: Vec<Plan>,
    ordered: Vec<Query<'a>>,
    scan: Option<Query<'a>>,
    key_of: Option<Query<'a>>,
    balanced: Cost,
    slacks: Vec<Slack>,
    unrestricted: Cost,
    entries: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Step {
    description: String,
    keys: usize,
    share: f64,
    bytes: usize,
}

#[derive(Serialize)]
struct Plan {
    description: String,
    cycles: f64,
}

#[derive(Serialize)]
struct Query<'a> {
    method: &'a str,
    description: String,
    cycles: f64,
    bytes: usize,
}

#[derive(Serialize)]
struct Slack {
    slack: u32,
    #[serde(flatten)]
    cost: Cost,
}

#[derive(Serialize)]
struct Entry<'a> {
    key: &'a str,
    share: f64,
    step: usize,
    visits: u8,
}

#[derive(Serialize)]
struct Alternative {
    description: String,
    height: u32,
    expected_comparisons: f64,
}

impl<'a> Table<'a> {
    fn new(report: &'a Report) -> Self {
        let (table, baselines) = (&report.table, Baselines::new(report));
        let steps = table.steps.iter().enumerate().map(|(index, step)| Step {
            description: describe(step.shape),
            keys: report.found_by(index).count(),
            share: report.share_of(report.found_by(index)),
            bytes: step.bytes,
        });
        let plans = table.considered.iter().map(|(shapes, cycles)| Plan {
            description: describe_all(shapes),
            cycles: *cycles,
        });
        let query = |query: &QueryPlan| Query {
            method: query.method,
            description: describe_all(&query.steps),
            cycles: query.cycles,
            bytes: query.bytes,
        };
        let entries = table.keys.iter().zip(&report.key_shares);
        let entries = entries.map(|(key, &share)| Entry {
            key: &key.text,
            share,
            step: key.step,
            visits: key.visits,
        });
        let slacks = baselines.slacks.into_iter();
        Self {
            // A weights file's report depends on its rows alone.
            name: report.line.map(|_| &*table.name),
            line: report.line,
            left_to_rustc: table.left_to_rustc.map(describe_reason),
            key_type: &table.key_type,
            layout: table.layout,
            optimize: table.optimize,
            keys: table.keys.len(),
            height: table.stats.height,
            height_limit: table.stats.height_limit,
            expected_comparisons: table.stats.expected_comparisons,
            optimal: table.stats.optimal,
            miss_share: report.miss_share(),
            bytes: report.bytes(),
            disabled_entries: table.disabled_entries,
            steps: steps.collect(),
            ignores_weights: table.ignores_weights,
            unless_copy: table.unless_copy.map(|(search, stats)| Alternative {
                description: describe(search),
                height: stats.height,
                expected_comparisons: stats.expected_comparisons,
            }),
            plans: plans.collect(),
            ordered: report.ordered().map(query).collect(),
            scan: report.query("scan").map(query),
            key_of: report.query("key_of").map(query),
            balanced: baselines.balanced,
            slacks: slacks.map(|(slack, cost)| Slack { slack, cost }).collect(),
            unrestricted: baselines.unrestricted,
            entries: entries.collect(),
        }
    }
}
