//! The plan of a whole table.

use std::rc::Rc;

use obst_solver::{Effort, HeightLimit};

use crate::auto::{self, Choice};
use crate::chain::{Chain, Outcome};
use crate::cost::{self, Cost};
use crate::prefix::Prefix;
use crate::scan::Scan;
use crate::search::binary::{Array, BinaryTree, Unrolled};
use crate::search::bounds::Side;
use crate::search::counting::Counting;
use crate::search::multiway::{self, WideTree};
use crate::search::{self, Search};
use crate::shape::{QueryPlan, Shape};
use crate::traffic::Traffic;
use crate::{Layout, Method, Methods, Optimize, Table};

/// What a table's options ask for.
#[derive(Clone, Copy)]
pub struct Request {
    pub layout: Layout,
    pub optimize: Optimize,
    /// It must be high enough for the keys.
    pub limit: HeightLimit,
    pub is_exact: bool,
    pub methods: Methods,
    /// Whether `methods(...)` names them, so that each is sure to be called.
    pub are_methods_named: bool,
}

/// What a table's `stats()` returns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stats {
    pub height: u32,
    pub height_limit: u32,
    pub expected_comparisons: f64,
    pub optimal: bool,
}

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
    /// Whether const code sorts the keys. The plan then names each by its place in the table.
    pub sorts_keys: bool,
    pub stats: Stats,
    /// Those of the search alone, if it must serve values that turn out not to be `Copy`.
    pub stats_unless_copy: Option<Stats>,
    /// The model's cycles for a `get`.
    pub cycles: f64,
    /// What `auto` compared, the chosen plan first, with the model's cycles a lookup.
    pub considered: Vec<(Vec<Shape>, f64)>,
    /// The summaries of `scan`, `floor`, `ceiling` and `longest_prefix`.
    pub queries: Vec<QueryPlan>,
}

impl Plan {
    /// It fails only if an exact tree would take too long.
    pub fn new(table: &Table, request: &Request) -> Result<Self, obst_solver::Error> {
        let Request {
            layout,
            limit,
            methods,
            ..
        } = *request;
        let traffic = &Traffic::new(table, request);
        let effort = request.is_exact.then_some(Effort::Exact);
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
                    Stats {
                        height,
                        height_limit,
                        expected_comparisons: expected,
                        optimal: is_optimal,
                    },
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
            Stats {
                height: visits.height(),
                expected_comparisons: visits.expected(&table.weights),
                optimal: choice.search.is_optimal,
                ..stats
            }
        });
        let sorts_keys = layout == Layout::Auto && table.kind.is_listed();
        Ok(Self {
            methods,
            has_heads: traffic.has_heads()
                && (floor.is_some() || ceiling.is_some() || search.reads_heads()),
            cycles: traffic.cycles(choice.cost.time()),
            get: choice.chain,
            search,
            floor,
            ceiling,
            prefix: prefix.map(|(prefix, _)| prefix),
            scan,
            sorts_keys,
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
    let stats = Stats {
        height,
        height_limit: tree.height_limit,
        expected_comparisons: expected,
        optimal: tree.optimal,
    };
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
