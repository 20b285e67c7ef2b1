//! `layout = auto`: prices every plan that fits the height limit, and builds the cheapest.

use std::rc::Rc;

use obst_solver::{Effort, HeightLimit, Tree};

use super::cost::{self, Cost};
use super::traffic::{Traffic, Visits, expected_visits};
use super::tree::{BinaryTree, WideTree, solve_wide};
use super::{Node, Plan, Search, buckets, integers, strings};
use crate::parse::Column;
use crate::table::Table;

/// The most keys for which a tree is worth pricing beside an indexed node.
const TREE_BESIDE_INDEX: usize = 32;
/// The most keys that `auto` unrolls.
const UNROLLED_KEYS: usize = 256;
const MULTIWAY_KEYS: usize = 4096;
/// Enough to solve small trees exactly, and little beside the rest of a build.
const TREE_EFFORT: Effort = Effort::Steps(1_000_000);
/// Values are repeated by slot only for nodes up to this size.
const SLOTS_WITH_VALUES: usize = 1 << 13;
/// A rough size of one unrolled comparison.
const CODE_BYTES_A_KEY: usize = 24;

/// An ordered search, priced.
pub struct Ordered {
    pub search: Search,
    pub cost: Cost,
    pub bytes: usize,
    pub visits: Visits,
    pub is_optimal: bool,
}

impl Ordered {
    /// `get` by this search, with no node before it.
    pub fn alone(&self) -> Built {
        Built {
            nodes: Vec::new(),
            visits: self.visits.clone(),
            saved: 0.0,
        }
    }
}

/// A way to answer `get`, priced. Its nodes are built only if it wins.
pub struct Candidate<'a> {
    pub name: String,
    pub cost: Cost,
    pub ordered: Rc<Ordered>,
    /// Returns `None` if no seed separates the keys.
    pub build: Box<dyn Fn() -> Option<Built> + 'a>,
}

pub struct Built {
    pub nodes: Vec<Node>,
    pub visits: Visits,
    /// The nodes that the mean miss skips, because a filter or a spill mark turns it away.
    pub saved: f64,
}

pub fn plan(
    table: &Table<'_>,
    traffic: &Traffic,
    height_limit: u32,
    effort: Option<Effort>,
) -> Result<Plan, obst_solver::Error> {
    let indexable = table
        .key_type
        .plain()
        .filter(|_| table.is_known && table.len() > 0);
    let is_text = indexable.is_some_and(Column::is_text);
    let is_word = indexable.is_some_and(|column| match column {
        Column::Int(int) => int.bits <= 64,
        other => matches!(other, Column::Char),
    });

    let mut searches = vec![bisection(table, traffic)];
    let tree_effort = effort.unwrap_or(TREE_EFFORT);
    if table.len() <= TREE_BESIDE_INDEX || !(is_text || is_word) {
        let tree = obst_solver::solve(&table.weights, HeightLimit::Max(height_limit), tree_effort)?;
        searches.push(binary_tree(table, traffic, &tree));
    }
    if is_word {
        searches.extend(buckets::searches(table, traffic));
    }
    let has_buckets = searches.iter().any(|ordered| {
        matches!(ordered.search, Search::Buckets(_)) && ordered.visits.height() <= height_limit
    });
    if !table.key_type.has_text()
        && (1..=MULTIWAY_KEYS).contains(&table.len())
        && (!has_buckets || table.len() < 16)
    {
        let limit = HeightLimit::Slack(
            height_limit
                .saturating_sub(obst_solver::min_height(table.len()))
                .min(2),
        );
        searches.push(multiway(
            table,
            traffic,
            &solve_wide(table, limit, tree_effort)?,
        ));
    }
    searches.retain(|ordered| ordered.visits.height() <= height_limit);
    let searches: Vec<_> = searches.into_iter().map(Rc::new).collect();

    let mut candidates: Vec<_> = searches.iter().map(alone).collect();
    let total = |ordered: &Rc<Ordered>| ordered.cost + cost::memory(ordered.bytes);
    let best = searches.iter().reduce(|best, other| {
        if total(other) < total(best) {
            other
        } else {
            best
        }
    });
    let best = best.expect("the bisection fits any limit");
    if is_text {
        candidates.extend(strings::candidates(table, traffic, best));
    } else if is_word {
        candidates.extend(integers::candidates(table, traffic, best, &searches[0]));
    }
    candidates.sort_by(|left, right| left.cost.0.total_cmp(&right.cost.0));

    let fitting = candidates
        .iter()
        .enumerate()
        .find_map(|(index, candidate)| {
            Some((
                index,
                (candidate.build)().filter(|built| built.visits.height() <= height_limit)?,
            ))
        });
    let (index, built) = fitting.expect("the bisection fits any limit");
    let ordered = &candidates[index].ordered;
    Ok(Plan {
        is_optimal: built.nodes.is_empty() && ordered.is_optimal,
        is_mixed: traffic.is_mixed
            && !matches!(built.nodes.first(), Some(Node::Filter(_) | Node::Heavy(_))),
        values_by_slot: values_by_slot(&built.nodes),
        expected_visits: expected_visits(&built.visits, &table.weights, built.saved),
        nodes: built.nodes,
        search: ordered.search.clone(),
        visits: built.visits,
        height_limit,
        considered: candidates[index..]
            .iter()
            .map(|other| (other.name.clone(), other.cost.0))
            .collect(),
    })
}

/// The first packed or hashed node, unless it is large.
fn values_by_slot(nodes: &[Node]) -> Option<usize> {
    let index = nodes
        .iter()
        .position(|node| matches!(node, Node::Packed(_) | Node::Hashed { .. }))?;
    (nodes[index].placed()?.ranks.len() <= SLOTS_WITH_VALUES).then_some(index)
}

fn alone<'a>(ordered: &Rc<Ordered>) -> Candidate<'a> {
    let shared = Rc::clone(ordered);
    Candidate {
        name: ordered.search.name().to_owned(),
        cost: ordered.cost * (1.0 + cost::ORDERED_SHARE) + cost::memory(ordered.bytes),
        ordered: Rc::clone(ordered),
        build: Box::new(move || Some(shared.alone())),
    }
}

/// What strings add to a search: once for the query, and at each key that comes from the pool.
fn text_costs(table: &Table<'_>) -> (Cost, Cost) {
    if table.key_type.has_text() {
        (cost::TEXT_HEAD, cost::POOL_KEY)
    } else {
        Default::default()
    }
}

fn bisection(table: &Table<'_>, traffic: &Traffic) -> Ordered {
    let (head, key) = text_costs(table);
    let visits = Search::Bisect.visits(table.len());
    // It compares once more, to tell a hit from a miss.
    let steps = (cost::HALVING + key) * f64::from(visits.height() + 1);
    let cost = head + steps + cost::outcome(traffic.hits, traffic.misses);
    Ordered {
        search: Search::Bisect,
        cost,
        bytes: Search::Bisect.bytes(table),
        visits,
        is_optimal: false,
    }
}

fn binary_tree(table: &Table<'_>, traffic: &Traffic, solved: &Tree) -> Ordered {
    let (head, key) = text_costs(table);
    let tree = BinaryTree::new(solved);
    let mispredictions = tree.mispredictions(traffic);
    let (search, node, code_bytes) = if table.len() <= UNROLLED_KEYS {
        (
            Search::Unrolled(tree),
            cost::COMPARE,
            CODE_BYTES_A_KEY * table.len(),
        )
    } else {
        (Search::Array(tree), cost::ARRAY_COMPARE + key, 0)
    };
    let visits = search.visits(table.len());
    let cost = head + node * visits.mean(traffic) + mispredictions;
    Ordered {
        bytes: code_bytes + search.bytes(table),
        search,
        cost,
        visits,
        is_optimal: solved.optimal,
    }
}

fn multiway(table: &Table<'_>, traffic: &Traffic, solved: &Tree) -> Ordered {
    let search = Search::Multiway(WideTree::new(table, traffic, solved));
    let visits = search.visits(table.len());
    // The loop's exit is one branch, whose outcomes are a hit or a miss on each level.
    let mut exits = vec![0.0; 2 * visits.height() as usize + 2];
    for (&level, share) in visits.keys.iter().zip(&traffic.keys) {
        exits[2 * level as usize] += share;
    }
    for (&level, share) in visits.gaps.iter().zip(&traffic.gaps) {
        exits[2 * level as usize + 1] += share;
    }
    let cost = cost::VECTOR_NODE * visits.mean(traffic) + cost::branch(&exits);
    Ordered {
        bytes: search.bytes(table),
        search,
        cost,
        visits,
        is_optimal: solved.optimal,
    }
}
