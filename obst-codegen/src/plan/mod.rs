//! Decisions: a [`Table`] becomes a [`Plan`], plain data that says which nodes there are.

mod auto;
mod candidates;
mod cells;
pub mod chain;
mod cost;
pub mod node;
pub mod search;
pub mod shape;
mod traffic;

use obst_solver::{Effort, HeightLimit};
use proc_macro2::Span;

pub use cells::cell_bytes;

use crate::limits;
use crate::parse::{Layout, Options};
use crate::table::Table;
use chain::{Chain, Outcome};
use search::Search;
use search::binary::{BinaryTree, Unrolled};
use search::multiway::{self, WideTree};
use shape::Shape;
use traffic::Traffic;

pub struct Plan {
    pub get: Chain,
    /// The search that knows the keys' order.
    pub search: Search,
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

impl Plan {
    pub fn new(table: &Table<'_>, options: &Options) -> syn::Result<Self> {
        Self::check_limit(table, options)?;
        let effort = options.exact.map(|_| Effort::Exact);
        Self::solve(table, options.layout(), options.limit(), effort).map_err(|error| {
            let message = format!("{error}; for the first, remove `exact`");
            syn::Error::new(options.exact.unwrap_or_else(Span::call_site), message)
        })
    }

    /// Whether the layout and the height limit can hold the keys.
    pub fn check_limit(table: &Table<'_>, options: &Options) -> syn::Result<()> {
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
    pub fn empty(table: &Table<'_>, options: &Options) -> Self {
        Self::solve(table, options.layout(), HeightLimit::Slack(0), None)
            .expect("no keys fit any limit")
    }

    fn solve(
        table: &Table<'_>,
        layout: Layout,
        limit: HeightLimit,
        effort: Option<Effort>,
    ) -> Result<Self, obst_solver::Error> {
        let (traffic, weights) = (Traffic::new(table), &table.weights);
        let (tree, search) = match layout {
            Layout::Auto => {
                let height_limit = limit.resolve(table.len())?;
                let choice = auto::choose(&traffic, height_limit, effort)?;
                return Ok(Self {
                    search: choice.search.search.clone(),
                    height_limit,
                    expected_visits: choice.chain.visits.expected(weights),
                    is_optimal: choice.chain.nodes.is_empty() && choice.search.is_optimal,
                    considered: choice.considered,
                    get: choice.chain,
                });
            }
            Layout::Multiway => {
                let tree = multiway::solve(table, limit, effort.unwrap_or_default())?;
                let search = Search::Multiway(WideTree::new(&traffic, &tree));
                (tree, search)
            }
            Layout::Unrolled | Layout::Array => {
                let tree = obst_solver::solve(weights, limit, effort.unwrap_or_default())?;
                let binary = BinaryTree::new(tree.levels.clone());
                match layout {
                    Layout::Array => (tree, Search::Array(binary)),
                    _ => (tree, Search::Unrolled(Unrolled::new(binary))),
                }
            }
        };
        let mut get = Chain::new(&traffic, Vec::new(), &search);
        if layout != Layout::Multiway {
            get.outcome = Outcome::Branch;
        }
        Ok(Self {
            get,
            search,
            height_limit: tree.height_limit,
            expected_visits: tree.expected_comparisons(weights),
            is_optimal: tree.optimal,
            considered: Vec::new(),
        })
    }
}
