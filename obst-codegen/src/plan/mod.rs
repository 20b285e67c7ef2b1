//! Decisions: a [`Table`] becomes a [`Plan`], plain data that says which nodes there are.

mod arms;
mod auto;
pub mod binary;
mod candidates;
mod cells;
pub mod chain;
mod cost;
pub mod node;
pub mod ordered;
pub mod scan;
pub mod search;
pub mod shape;
#[cfg(test)]
mod tests;
mod traffic;

use obst_solver::{Effort, HeightLimit};
use proc_macro2::Span;

pub use arms::cold_arms;
pub use cells::cell_bytes;

use crate::limits;
use crate::parse::{Layout, Options};
use crate::table::Table;
use binary::{Array, BinaryTree, Unrolled};
use chain::{Chain, Outcome};
use cost::Cost;
use ordered::Counting;
use ordered::bounds::Side;
use ordered::prefix::Prefix;
use scan::Scan;
use search::multiway::{self, WideTree};
use search::{Priced, Search};
use shape::Shape;
use traffic::Traffic;

pub struct Plan {
    pub get: Chain,
    /// What `get` falls back on, and what `range` and the recorder use.
    pub search: Search,
    /// `None` for a table that only answers `get`.
    pub ordered: Option<Ordered>,
    /// For a table with the option `word`.
    pub scan: Option<Scan>,
    /// Whether there is an array of the strings' heads.
    pub has_heads: bool,
    /// Whether const code sorts the keys. The plan then names each by its place in the source.
    pub sorts_keys: bool,
    pub height_limit: u32,
    pub expected_visits: f64,
    pub is_optimal: bool,
    /// What `auto` compared, the chosen plan first, with the model's cycles a lookup.
    #[cfg_attr(
        not(feature = "source"),
        expect(dead_code, reason = "only `explain` reads it")
    )]
    pub considered: Vec<(Vec<Shape>, f64)>,
}

pub struct Ordered {
    pub floor: Counting,
    pub ceiling: Counting,
    /// For strings.
    pub prefix: Option<Prefix>,
    /// The model's cycles for each of the three.
    #[cfg_attr(
        not(feature = "source"),
        expect(dead_code, reason = "only `explain` reads it")
    )]
    pub cycles: [f64; 3],
}

/// What a table's users can ask.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Queries {
    Get,
    All,
}

impl Plan {
    pub fn new(table: &Table<'_>, options: &Options, queries: Queries) -> syn::Result<Self> {
        Self::check_limit(table, options)?;
        let effort = options.exact.map(|_| Effort::Exact);
        Self::solve(table, options, options.limit(), effort, queries).map_err(|error| {
            let message = format!("{error}; for the first, remove `exact`");
            syn::Error::new(options.exact.unwrap_or_else(Span::call_site), message)
        })
    }

    /// Whether the options agree, and can hold the keys.
    pub fn check_limit(table: &Table<'_>, options: &Options) -> syn::Result<()> {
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
    pub fn empty(table: &Table<'_>, options: &Options, queries: Queries) -> Self {
        Self::solve(table, options, HeightLimit::Slack(0), None, queries)
            .expect("no keys fit any limit")
    }

    fn solve(
        table: &Table<'_>,
        options: &Options,
        limit: HeightLimit,
        effort: Option<Effort>,
        queries: Queries,
    ) -> Result<Self, obst_solver::Error> {
        let (traffic, layout) = (Traffic::new(table, options.optimize()), options.layout());
        let (mut plan, get_cost, search_cost) = match layout {
            Layout::Auto => Self::by_model(&traffic, options, limit, effort)?,
            named => Self::by_name(&traffic, named, limit, effort.unwrap_or_default())?,
        };
        if queries == Queries::All {
            let slack = match limit {
                HeightLimit::Slack(slack) => slack.min(cost::MOST_ORDERED_SLACK),
                _ => plan
                    .height_limit
                    .saturating_sub(obst_solver::min_height(table.len()))
                    .min(cost::MOST_ORDERED_SLACK),
            };
            let [floor, ceiling] = [Side::Floor, Side::Ceiling].map(|side| {
                match layout {
                    Layout::Auto => Some(Counting::choose(&traffic, side, slack, search_cost)),
                    Layout::Multiway => {
                        Counting::by_forks(&traffic, side, slack, cost::TREE_EFFORT)
                    }
                    Layout::Unrolled | Layout::Array => None,
                }
                .unwrap_or(Counting::by_search(side, search_cost))
            });
            let prefix = table
                .key_type
                .has_prefixes()
                .then(|| Prefix::choose(&traffic, layout, [get_cost, search_cost, floor.cost]));
            let (prefix, prefix_cost) = prefix.unzip();
            let costs = [floor.cost, ceiling.cost, prefix_cost.unwrap_or(Cost::ZERO)];
            plan.ordered = Some(Ordered {
                prefix,
                cycles: costs.map(|cost| traffic.cycles(cost.time())),
                floor,
                ceiling,
            });
        }
        plan.scan = table
            .word
            .as_ref()
            .map(|word| Scan::choose(&traffic, word, layout, get_cost));
        plan.sorts_keys = layout == Layout::Auto && table.kind.is_listed();
        plan.has_heads =
            traffic.has_heads() && (plan.ordered.is_some() || plan.search.reads_heads());
        Ok(plan)
    }

    /// The plan of `get`, with its cost and that of its search.
    fn by_model(
        traffic: &Traffic<'_>,
        options: &Options,
        limit: HeightLimit,
        effort: Option<Effort>,
    ) -> Result<(Self, Cost, Cost), obst_solver::Error> {
        let height_limit = limit.resolve(traffic.table.len())?;
        let choice = auto::choose(
            traffic,
            height_limit,
            effort,
            options.limit.is_none() && effort.is_none(),
        )?;
        let plan = Self {
            search: choice.search.search.clone(),
            ordered: None,
            scan: None,
            has_heads: false,
            sorts_keys: false,
            height_limit,
            expected_visits: choice.chain.visits.expected(&traffic.table.weights),
            is_optimal: choice.chain.nodes.is_empty() && choice.search.is_optimal,
            considered: choice.considered,
            get: choice.chain,
        };
        Ok((plan, choice.cost, choice.search.cost))
    }

    /// The same for a layout that is one of the solver's trees.
    fn by_name(
        traffic: &Traffic<'_>,
        layout: Layout,
        limit: HeightLimit,
        effort: Effort,
    ) -> Result<(Self, Cost, Cost), obst_solver::Error> {
        let table = traffic.table;
        let tree = match layout {
            Layout::Multiway => multiway::solve(table, limit, effort)?,
            _ => obst_solver::solve(&table.weights, limit, effort)?,
        };
        let binary = || BinaryTree::new(tree.levels.clone());
        let search = match layout {
            Layout::Multiway => Search::Multiway(WideTree::new(traffic, &tree)),
            Layout::Array => Search::Array(Array::new(binary(), traffic)),
            _ => Search::Unrolled(Unrolled::new(binary())),
        };
        let Priced { search, cost, .. } = search.priced(tree.optimal, traffic);
        let mut get = Chain::new(traffic, Vec::new(), &search);
        if layout != Layout::Multiway {
            get.outcome = Outcome::Branch;
        }
        let plan = Self {
            get,
            search,
            ordered: None,
            scan: None,
            has_heads: false,
            sorts_keys: false,
            height_limit: tree.height_limit,
            expected_visits: tree.expected_comparisons(&table.weights),
            is_optimal: tree.optimal,
            considered: Vec::new(),
        };
        Ok((plan, cost, cost))
    }
}
