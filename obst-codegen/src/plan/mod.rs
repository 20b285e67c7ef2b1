//! Decisions: a [`Table`] becomes a [`Plan`], plain data that says which nodes there are.

mod auto;
mod buckets;
mod cost;
mod filter;
mod integers;
mod node;
mod packed;
mod perfect;
mod strings;
mod traffic;
mod tree;

use obst_solver::{Effort, HeightLimit};
use proc_macro2::Span;

pub use buckets::Buckets;
pub use node::{Leaves, Node, Packed, Window, are_narrow, cell_bytes, packed_words};
pub use perfect::Placed;
pub use tree::{BinaryTree, WideTree};

use crate::limits;
use crate::parse::{Column, Layout, Options};
use crate::table::{Atom, Table};
use traffic::{Traffic, Visits};

pub struct Plan {
    /// What `get` tries, in order, before it falls back on `search`.
    pub nodes: Vec<Node>,
    /// The search that knows the keys' order.
    pub search: Search,
    /// Whether hits and misses mix, so that `get` should not branch on which it has.
    pub is_mixed: bool,
    /// The index of the node beside whose slots the values are repeated.
    pub values_by_slot: Option<usize>,
    pub visits: Visits,
    pub height_limit: u32,
    pub expected_visits: f64,
    pub is_optimal: bool,
    /// What `auto` compared, the chosen plan first, with the model's cycles a lookup.
    pub considered: Vec<(String, f64)>,
}

#[derive(Clone)]
pub enum Search {
    Unrolled(BinaryTree),
    Array(BinaryTree),
    Multiway(WideTree),
    /// The balanced tree, without branches.
    Bisect,
    Buckets(Buckets),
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
            tree::WIDE_BITS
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
        let traffic = Traffic::new(table);
        let (tree, search) = match layout {
            Layout::Auto => {
                return auto::plan(table, &traffic, limit.resolve(table.len())?, effort);
            }
            Layout::Multiway => {
                let tree = tree::solve_wide(table, limit, effort.unwrap_or_default())?;
                let search = Search::Multiway(WideTree::new(table, &traffic, &tree));
                (tree, search)
            }
            Layout::Unrolled | Layout::Array => {
                let tree = obst_solver::solve(&table.weights, limit, effort.unwrap_or_default())?;
                let as_search = if layout == Layout::Array {
                    Search::Array
                } else {
                    Search::Unrolled
                };
                let search = as_search(BinaryTree::new(&tree));
                (tree, search)
            }
        };
        Ok(Self {
            nodes: Vec::new(),
            is_mixed: layout == Layout::Multiway && traffic.is_mixed,
            values_by_slot: None,
            visits: search.visits(table.len()),
            search,
            height_limit: tree.height_limit,
            expected_visits: tree.expected_comparisons(&table.weights),
            is_optimal: tree.optimal,
            considered: Vec::new(),
        })
    }

    /// Whether `get` ever reaches the ordered search.
    pub fn falls_back(&self) -> bool {
        !self.nodes.last().is_some_and(Node::is_final)
    }
}

impl Search {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Unrolled(_) => "unrolled tree",
            Self::Array(_) => "array tree",
            Self::Multiway(_) => "multiway tree",
            Self::Bisect => "bisection",
            Self::Buckets(_) => "buckets",
        }
    }

    fn visits(&self, keys: usize) -> Visits {
        match self {
            Self::Unrolled(tree) | Self::Array(tree) => Visits::of_levels(&tree.levels),
            Self::Multiway(tree) => Visits::of_levels(&tree.levels),
            Self::Bisect => Visits::constant(keys, obst_solver::min_height(keys) as u8),
            Self::Buckets(buckets) => buckets.visits.clone(),
        }
    }

    /// Whether it keeps each string's head in an array, to spare most nodes the pool.
    pub fn has_heads(&self, table: &Table<'_>) -> bool {
        let is_text = table.is_known && table.key_type.is_plain_text();
        is_text && matches!(self, Self::Array(_) | Self::Bisect)
    }

    /// The search's own data, without the keys.
    pub fn bytes(&self, table: &Table<'_>) -> usize {
        let keys = table.len();
        let heads = if self.has_heads(table) { 8 * keys } else { 0 };
        heads
            + match self {
                Self::Unrolled(_) | Self::Bisect => 0,
                Self::Array(_) => 2 * keys * cell_bytes(keys),
                Self::Multiway(tree) => {
                    tree.nodes.len() * (64 + 32 * cell_bytes(keys)).next_multiple_of(64)
                }
                Self::Buckets(buckets) => buckets.starts.len() * cell_bytes(keys),
            }
    }
}

/// The bytes of the keys, as searches and iterators read them.
pub fn key_bytes(table: &Table<'_>) -> usize {
    let atom_bytes = |(atom, column): (&Atom, &Column)| match (atom, column) {
        (Atom::Text(text), _) => text.len() + 4,
        (_, Column::Bool) => 1,
        (_, Column::Char) => 4,
        (_, Column::Int(int)) => int.bits as usize / 8,
        // Unknown to the macro.
        _ => 8,
    };
    let firsts = table
        .entries
        .iter()
        .flat_map(|entry| entry.key.atoms.iter().zip(&table.key_type.columns));
    firsts.map(atom_bytes).sum::<usize>() * if table.has_ranges { 2 } else { 1 }
}
