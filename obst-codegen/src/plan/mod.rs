//! Decisions: a [`Table`] becomes a [`Plan`], plain data that says which nodes there are.

mod auto;
mod candidates;
mod cells;
pub mod chain;
pub mod checks;
mod cost;
pub mod node;
pub mod prefix;
pub mod rustc;
pub mod scan;
pub mod search;
pub mod shape;
mod small_core;
#[cfg(test)]
mod tests;
mod traffic;
pub mod trie;

use std::rc::Rc;

use obst_runtime::Stats;
use obst_solver::{Effort, HeightLimit};
use proc_macro2::Span;

pub use cells::cell_bytes;

use crate::limits;
use crate::parse::{Layout, Method, Options};
use crate::table::{Methods, Table};
use auto::Choice;
use chain::{Chain, Outcome};
use checks::Checks;
use cost::Cost;
use prefix::Prefix;
use scan::Scan;
use search::Search;
use search::binary::{Array, BinaryTree, Unrolled};
use search::bounds::Side;
use search::counting::Counting;
use search::multiway::{self, WideTree};
use shape::{QueryPlan, Shape};
use traffic::Traffic;

/// It has only the parts that its methods reach.
pub struct Plan {
    pub methods: Methods,
    /// It has no nodes if no method needs them.
    pub get: Chain,
    /// What `get` falls back on, and what `position`, `range` and the recorder use.
    pub search: Search,
    pub floor: Option<Counting>,
    pub ceiling: Option<Counting>,
    pub prefix: Option<Prefix>,
    pub scan: Option<Scan>,
    /// Whether searches compare with an array of the strings' heads.
    pub has_heads: bool,
    /// Whether const code sorts the keys. The plan then names each by its place in the source.
    pub sorts_keys: bool,
    pub checks: Checks,
    pub stats: Stats,
    /// Those of the search alone, if it must serve values that turn out not to be `Copy`.
    pub stats_unless_copy: Option<Stats>,
    /// What `auto` compared, the chosen plan first, with the model's cycles a lookup.
    pub considered: Vec<(Vec<Shape>, f64)>,
    /// The summaries of `scan`, `floor`, `ceiling` and `longest_prefix`.
    pub queries: Vec<QueryPlan>,
}

impl Plan {
    pub fn new(table: &Table, options: &Options, methods: Methods) -> syn::Result<Self> {
        Self::check_limit(table, options)?;
        let effort = options.exact.map(|_| Effort::Exact);
        Self::solve(table, options, options.limit(), effort, methods).map_err(|error| {
            let message = format!("{error}; for the first, remove `exact`");
            syn::Error::new(options.exact.unwrap_or_else(Span::call_site), message)
        })
    }

    /// Whether the options agree, and can hold the keys.
    pub fn check_limit(table: &Table, options: &Options) -> syn::Result<()> {
        if let Some((_, span)) = options
            .optimize
            .filter(|_| options.layout() != Layout::Auto)
        {
            let message = format!(
                "`optimize` is for `layout = auto`, and `{}` has one shape: remove one of them",
                options.layout().name()
            );
            return Err(syn::Error::new(span, message));
        }
        let count = table.len();
        if let Some((Layout::Unrolled, span)) =
            options.layout.filter(|_| count > limits::UNROLLED_KEYS)
        {
            let most = limits::UNROLLED_KEYS;
            let message = format!(
                "`unrolled` holds {most} keys, and this table has {count}: use `array` or `auto`"
            );
            return Err(syn::Error::new(span, message));
        }
        let bits_a_node = if options.layout() == Layout::Multiway {
            multiway::WIDE_BITS
        } else {
            1
        };
        let lowest = obst_solver::min_height(count).div_ceil(bits_a_node);
        match options.limit {
            Some((HeightLimit::Max(limit), span)) if limit < lowest => {
                let message = format!(
                    "{count} keys do not fit in height {limit}: the lowest `max_height` that fits is {lowest}"
                );
                Err(syn::Error::new(span, message))
            }
            _ => Ok(()),
        }
    }

    /// The plan of a table with no keys, which any options allow.
    pub fn empty(table: &Table, options: &Options, methods: Methods) -> Self {
        Self::solve(table, options, HeightLimit::Slack(0), None, methods)
            .expect("no keys fit any limit")
    }

    fn solve(
        table: &Table,
        options: &Options,
        limit: HeightLimit,
        effort: Option<Effort>,
        methods: Methods,
    ) -> Result<Self, obst_solver::Error> {
        let (traffic, layout) = (&Traffic::new(table, options, methods), options.layout());
        let (choice, stats) = match layout {
            Layout::Auto => {
                let height_limit = limit.resolve(table.len())?;
                let choice = auto::choose(traffic, height_limit, effort)?;
                let Choice { chain, search, .. } = &choice;
                let (height, expected) =
                    (chain.visits.height(), chain.visits.expected(&table.weights));
                let is_optimal = chain.nodes.is_empty() && search.is_optimal;
                (
                    choice,
                    obst_runtime::__private::stats(height, height_limit, expected, is_optimal),
                )
            }
            named => tree(traffic, named, limit, effort.unwrap_or_default())?,
        };

        let slack = match limit {
            HeightLimit::Slack(slack) => slack.min(cost::MOST_ORDERED_SLACK),
            _ => search::slack(table, stats.height_limit),
        };
        let has_prefix = methods.has_any(Method::ON_PREFIXES);
        let counting = |side: Side| Counting::choose(traffic, layout, side, slack, &choice.search);
        let floor = (methods.has(Method::Floor) || has_prefix).then(|| counting(Side::Floor));
        let ceiling = methods
            .has(Method::Ceiling)
            .then(|| counting(Side::Ceiling));
        let prefix = floor.as_ref().filter(|_| has_prefix).map(|floor| {
            Prefix::choose(
                traffic,
                layout,
                [choice.cost, choice.search.cost, floor.cost],
            )
        });
        let scans = [
            Method::Scan,
            Method::ScanBytes,
            Method::AsMap,
            Method::AsSet,
        ];
        let word = table.word.as_ref().filter(|_| methods.has_any(&scans));
        let scan = word.map(|word| Scan::choose(traffic, word, layout, choice.cost));

        let (search, mut queries) = (choice.search.search.clone(), Vec::new());
        let mut summarize = |method: Method, (steps, bytes): (Vec<Shape>, usize), cost: Cost| {
            let cycles = traffic.cycles(cost.time());
            queries.push(QueryPlan {
                method: method.name(),
                steps,
                bytes,
                cycles,
            });
        };
        if let Some(scan) = &scan {
            summarize(Method::Scan, scan.summary(), scan.cost);
        }
        for (method, counting) in [(Method::Floor, &floor), (Method::Ceiling, &ceiling)] {
            if let Some(counting) = counting.as_ref().filter(|_| methods.has(method)) {
                summarize(method, counting.summary(&search), counting.cost);
            }
        }
        if let Some(((prefix, cost), floor)) = prefix.as_ref().zip(floor.as_ref()) {
            let summary = prefix.summary(&floor.summary(&search).0, search.shape());
            let has_longest = methods.has_any(&[Method::LongestPrefix, Method::LongestPrefixBytes]);
            summarize(
                if has_longest {
                    Method::LongestPrefix
                } else {
                    Method::Prefixes
                },
                summary,
                *cost,
            );
        }

        let awaits_copy = choice
            .chain
            .without_ranks()
            .filter(|node| node.cells.awaits_copy());
        let stats_unless_copy = awaits_copy.map(|_| {
            let visits = search.visits(table);
            obst_runtime::__private::stats(
                visits.height(),
                stats.height_limit,
                visits.expected(&table.weights),
                choice.search.is_optimal,
            )
        });
        let sorts_keys = layout == Layout::Auto && table.kind.is_listed();
        Ok(Self {
            methods,
            has_heads: traffic.has_heads()
                && (floor.is_some() || ceiling.is_some() || search.reads_heads()),
            get: choice.chain,
            search,
            floor,
            ceiling,
            prefix: prefix.map(|(prefix, _)| prefix),
            scan,
            sorts_keys,
            checks: Checks::new(table, sorts_keys),
            stats,
            stats_unless_copy,
            considered: choice.considered,
            queries,
        })
    }
}

/// The plan of `get` in a layout that is one of the solver's trees.
fn tree(
    traffic: &Traffic<'_>,
    layout: Layout,
    limit: HeightLimit,
    effort: Effort,
) -> Result<(Choice, Stats), obst_solver::Error> {
    let table = traffic.table;
    let tree = match layout {
        Layout::Multiway => multiway::solve(table, limit, effort)?,
        _ => obst_solver::solve(&table.weights, limit, effort)?,
    };
    let binary = || BinaryTree::new(tree.levels.clone());
    let search = match layout {
        Layout::Multiway => Search::Multiway(WideTree::new(traffic, &tree)),
        Layout::Array => Search::Array(Array::new(binary(), traffic)),
        _ => Search::Unrolled(Unrolled::new(binary(), traffic)),
    };
    let search = Rc::new(search.priced(tree.optimal, traffic));
    let mut chain = Chain::new(traffic, Vec::new(), &search.search);
    if layout != Layout::Multiway {
        chain.outcome = Outcome::Branch;
    }
    let height = chain.visits.height();
    let expected = tree.expected_comparisons(&table.weights);
    let stats = obst_runtime::__private::stats(height, tree.height_limit, expected, tree.optimal);
    Ok((
        Choice {
            chain,
            cost: search.cost,
            search,
            considered: Vec::new(),
        },
        stats,
    ))
}
