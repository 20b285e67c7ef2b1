//! A way to answer `get`: nodes that are tried in turn, and a search for whatever passes them all.

use std::rc::Rc;

use super::cost::{self, Cost};
use super::node::staged::Staged;
use super::node::{Node, Outline};
use super::search::{Priced, Search};
use super::shape::{Shape, Step};
use super::traffic::{Flow, Traffic, Visits};
use crate::Optimize;
use crate::table::Sharing;

pub struct Candidate {
    pub outlines: Vec<Rc<dyn Outline>>,
    /// `None` if the last node answers every query.
    pub search: Option<Rc<Priced>>,
}

/// How `get` is answered.
pub struct Chain {
    /// Whether the empty string is a key. Nodes cannot hold it, so it is answered before them.
    pub has_empty_key: bool,
    pub nodes: Vec<(Call, Node)>,
    /// The nodes, and then the search if any query gets that far.
    pub steps: Vec<Step>,
    /// How the search is reached, if any query gets that far.
    pub fallback: Option<Call>,
    pub outcome: Outcome,
    /// The index of the node beside whose slots the values are repeated.
    pub values_by_slot: Option<usize>,
    pub visits: Visits,
}

/// How a step is reached from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Inline,
    /// Through a cold function, so that the few lookups that get there cost the others no registers.
    Cold,
}

/// How a lookup turns a hit or a miss into its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Branch,
    /// Hits and misses mix, so a branch would often be mispredicted.
    Select,
    /// The same, unless the values stand in a staged node's cells.
    SelectUnlessOption,
    /// The same, where several steps give answers. Their paths must merge before the selection.
    MergeAndSelect,
}

impl Candidate {
    pub fn shapes(&self) -> Vec<Shape> {
        let search = self.search.as_ref().map(|priced| priced.search.shape());
        self.outlines
            .iter()
            .map(|outline| outline.shape())
            .chain(search)
            .collect()
    }

    pub fn price(&self, traffic: &Traffic<'_>, keys: usize) -> Cost {
        let mut flow = Flow::all(traffic, keys);
        let mut total = Cost::ZERO;
        for (index, call) in calls(&self.shapes()).into_iter().enumerate() {
            if call == Call::Cold {
                flow.is_cold = true;
                total = total + cost::COLD_CALL * flow.total();
            }
            if let Some(outline) = self.outlines.get(index) {
                total = total + outline.price(traffic, &mut flow);
            } else if let Some(search) = &self.search {
                total = total + search.cost * flow.total() + cost::memory(search.bytes);
            }
        }
        total
    }

    /// `wanted` has the keys that the nodes should hold, the heaviest first.
    pub fn build(&self, traffic: &Traffic<'_>, wanted: &[usize]) -> Option<Chain> {
        let (mut wanted, mut nodes) = (wanted.to_vec(), Vec::<(Node, Step)>::new());
        for outline in &self.outlines {
            // A node may turn out to hold all the keys that a later one was meant for.
            if !nodes.last().is_some_and(|(_, step)| step.shape.is_final()) {
                let (node, bytes) = outline.build(traffic, &mut wanted)?;
                let shape = node.settle(outline.shape());
                nodes.push((
                    node,
                    Step {
                        shape,
                        bytes,
                        levels: None,
                    },
                ));
            }
        }
        let search = self
            .search
            .as_ref()
            .map_or(&Search::Bisect, |priced| &priced.search);
        Some(Chain::new(traffic, nodes, search))
    }
}

impl Chain {
    /// Its first node, if that has values in place of ranks. The methods that need a rank then search for it.
    pub fn without_ranks(&self) -> Option<&Staged> {
        let node = self.nodes.first()?.1.as_staged();
        node.filter(|node| node.cells.sharing.is_some())
    }

    /// Whether it is sure to do what `other` does for the same keys.
    pub fn is_like(&self, other: &Self) -> bool {
        let outline = |chain: &Self| {
            let windows = chain.nodes.iter().map(|(_, node)| match node {
                Node::Wide(node) => node.windows,
                _ => 0,
            });
            let steps = chain
                .steps
                .iter()
                .map(|step| (step.shape, step.levels.clone()));
            (
                Vec::from_iter(steps),
                Vec::from_iter(windows),
                chain.outcome,
            )
        };
        // Weights also shape these in ways that an outline lacks.
        let is_tuned = |step: &Step| {
            matches!(
                step.shape,
                Shape::Array | Shape::Multiway | Shape::Lengths { .. } | Shape::Buckets { .. }
            )
        };
        outline(self) == outline(other) && !self.steps.iter().any(is_tuned)
    }

    pub fn new(traffic: &Traffic<'_>, nodes: Vec<(Node, Step)>, search: &Search) -> Self {
        let (table, (nodes, mut steps)) = (
            traffic.table,
            nodes.into_iter().unzip::<_, _, Vec<_>, Vec<_>>(),
        );
        let falls_back = !steps.last().is_some_and(|step| step.shape.is_final());
        steps.extend(falls_back.then(|| Step {
            shape: search.shape(),
            bytes: search.bytes(),
            levels: search.levels().map(<[u8]>::to_vec),
        }));
        let shapes = Vec::from_iter(steps.iter().map(|step| step.shape));
        let calls = calls(&shapes);

        let mut visits = search.visits(table);
        nodes
            .iter()
            .rev()
            .for_each(|node| node.put_before(traffic, &mut visits));
        let is_compiled = matches!(shapes[0], Shape::Compiled { .. });
        let has_empty_key = !nodes.is_empty() && !is_compiled && table.has_empty_key();
        if has_empty_key {
            visits.find(0, 1);
        }

        let values_by_slot = nodes
            .iter()
            .position(|node| node.slots_for_values().is_some());
        let is_small = |&index: &usize| {
            (nodes[index].slots_for_values())
                .is_some_and(|slots| slots.ranks.len() <= cost::SLOTS_WITH_VALUES)
        };
        let staged = nodes.first().and_then(Node::as_staged);
        Self {
            has_empty_key,
            fallback: falls_back.then(|| calls[nodes.len()]),
            outcome: match shapes[0] {
                // These have branched already.
                Shape::Lengths { .. }
                | Shape::Filter
                | Shape::Compiled {
                    is_hashed: false, ..
                } => Outcome::Branch,
                Shape::Compiled {
                    may_be_dense: true, ..
                }
                | Shape::Compiled {
                    is_filtered: true, ..
                } => Outcome::Branch,
                _ if !traffic.is_mixed => Outcome::Branch,
                // A caller that waits runs ahead of a branch, which gains little on an integer's short hash.
                first
                    if traffic.goal == Optimize::Latency && !matches!(first, Shape::Hashed(_)) =>
                {
                    Outcome::Branch
                }
                // The compiler selects by itself where no load is left.
                _ if staged.is_some_and(|node| {
                    node.is_final && matches!(node.cells.sharing, Some(Sharing::Numbers(_)))
                }) =>
                {
                    Outcome::Branch
                }
                _ if staged.is_some_and(|node| {
                    node.is_final && node.tiers.iter().any(|tier| tier.has_options)
                }) =>
                {
                    Outcome::SelectUnlessOption
                }
                _ if shapes[0].is_final() => Outcome::Select,
                _ => Outcome::MergeAndSelect,
            },
            values_by_slot: values_by_slot.filter(is_small),
            visits,
            steps,
            nodes: calls.into_iter().zip(nodes).collect(),
        }
    }
}

/// How each step is reached.
fn calls(shapes: &[Shape]) -> Vec<Call> {
    let after = |pair: &[Shape]| match pair {
        [Shape::Lengths { .. } | Shape::Filter, _] => Call::Inline,
        _ => Call::Cold,
    };
    [Call::Inline]
        .into_iter()
        .chain(shapes.windows(2).map(after))
        .collect()
}
