//! The chains of nodes and the searches that are worth pricing for a table.

use std::rc::Rc;

use obst_runtime::__v1::EQUALS_BYTES;
use obst_solver::{Effort, HeightLimit, min_height};

use super::binary::{Array, BinaryTree, Unrolled};
use super::chain::Candidate;
use super::cost;
use super::node::filter::Filter;
use super::node::heavy::Heavy;
use super::node::window::Offsets;
use super::node::{Outline, direct, hashed, packed, paged, pooled};
use super::ordered::bounds::{Bounds, Side};
use super::ordered::buckets;
use super::search::multiway::{self, WideTree};
use super::search::{Priced, Search};
use super::traffic::{Flow, Traffic};
use crate::parse::Optimize;

/// Those within the height limit. The first is the bisection, which fits any.
pub fn searches(
    traffic: &Traffic<'_>,
    height_limit: u32,
    effort: Option<Effort>,
) -> Result<Vec<Rc<Priced>>, obst_solver::Error> {
    let (table, effort) = (traffic.table, effort.unwrap_or(cost::TREE_EFFORT));
    let keys = table.len();
    let mut searches = vec![Search::Bisect.priced(false, traffic)];
    // Const code sorts listed keys, after which a tree would give each the weight of another.
    if table.kind.is_listed() {
        return Ok(searches.into_iter().map(Rc::new).collect());
    }
    let is_latency = traffic.goal == Optimize::Latency;
    if keys
        <= if is_latency {
            cost::UNROLLED_KEYS
        } else {
            cost::TREE_BESIDE_INDEX
        }
        || !(table.has_known_strings() || table.has_known_words())
    {
        let solved = obst_solver::solve(&table.weights, HeightLimit::Max(height_limit), effort)?;
        let tree = BinaryTree::new(solved.levels);
        let search = if keys <= cost::UNROLLED_KEYS {
            Search::Unrolled(Unrolled::new(tree))
        } else {
            Search::Array(Array::new(tree, traffic))
        };
        searches.push(search.priced(solved.optimal, traffic));
    }
    let mut has_buckets = false;
    if table.has_known_words() {
        let bounds = Bounds::new(traffic, Side::Floor);
        if let Some(buckets) = buckets::Outline::best(&bounds).map(|outline| outline.build(&bounds))
        {
            let visits = buckets.visits(&bounds);
            has_buckets = visits.height() <= height_limit;
            searches.push(Search::Buckets(buckets, visits).priced(false, traffic));
        }
    }
    if !table.key_type.has_text()
        && (1..=cost::MULTIWAY_KEYS).contains(&keys)
        && (!has_buckets || keys < cost::MULTIWAY_BESIDE_BUCKETS)
    {
        let slack = height_limit
            .saturating_sub(min_height(keys))
            .min(cost::MOST_MULTIWAY_SLACK);
        let solved = multiway::solve(table, HeightLimit::Slack(slack), effort)?;
        searches.push(
            Search::Multiway(WideTree::new(traffic, &solved)).priced(solved.optimal, traffic),
        );
    }
    searches.retain(|search| search.height <= height_limit);
    Ok(searches.into_iter().map(Rc::new).collect())
}

/// A packed node for the keys that the weights call for and a pooled node for the rest, or either
/// alone. Comparisons may come first where a few keys dominate, or a filter where misses do.
pub fn for_strings(traffic: &Traffic<'_>, wanted: &[usize], search: &Rc<Priced>) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for first in first_nodes(traffic, wanted) {
        let mut flow = Flow::all(traffic, wanted.len());
        if let Some(first) = &first {
            first.price(traffic, &mut flow);
        }
        let mut add = |rest: Vec<Outline>| {
            let search = rest.is_empty().then(|| Rc::clone(search));
            let outlines = first.iter().cloned().chain(rest).collect();
            candidates.push(Candidate { outlines, search });
        };
        let wanted = &wanted[wanted.len() - flow.keys..];
        let packed = may_hash(traffic).then(|| packed::Outline::all(traffic, wanted, flow));
        for outline in packed.into_iter().flatten() {
            if let Some(second) = outline.for_longer(traffic, wanted) {
                add(then_pooled(vec![outline.clone(), second], wanted.len()));
            }
            add(then_pooled(vec![outline], wanted.len()));
        }
        if may_hash(traffic) {
            add(vec![Outline::Pooled(pooled::Outline {
                keys: wanted.len(),
            })]);
        }
        if first.is_some() {
            add(Vec::new());
        }
    }
    candidates
}

/// Comparisons with the heaviest keys, which hold in any order of the keys, and then the search.
pub fn for_listed(traffic: &Traffic<'_>, wanted: &[usize], search: &Rc<Priced>) -> Vec<Candidate> {
    let candidate = |heavy| Candidate {
        outlines: vec![heavy],
        search: Some(Rc::clone(search)),
    };
    heavy_nodes(traffic, wanted)
        .into_iter()
        .map(candidate)
        .collect()
}

/// These nodes, and a pooled node for any of the `keys` that they leave.
fn then_pooled(nodes: Vec<packed::Outline>, keys: usize) -> Vec<Outline> {
    let keys = keys - nodes.iter().map(|node| node.held).sum::<usize>();
    let rest = (keys > 0).then_some(Outline::Pooled(pooled::Outline { keys }));
    nodes.into_iter().map(Outline::Packed).chain(rest).collect()
}

fn first_nodes(traffic: &Traffic<'_>, wanted: &[usize]) -> Vec<Option<Outline>> {
    let mut nodes = vec![None];
    if wanted.len() <= cost::FILTERED_KEYS {
        nodes.push(Some(Outline::Filter(Filter::new(traffic.table))));
    }
    let is_short = |&&rank: &&usize| traffic.table.text(rank).len() <= EQUALS_BYTES;
    let short = wanted
        .iter()
        .take(cost::HEAVY_KEYS)
        .take_while(is_short)
        .count();
    nodes.extend(
        heavy_nodes(traffic, wanted)
            .into_iter()
            .take(short)
            .map(Some),
    );
    nodes
}

/// For the heaviest key, the two heaviest, and so on.
fn heavy_nodes(traffic: &Traffic<'_>, wanted: &[usize]) -> Vec<Outline> {
    let most = if traffic.is_skewed {
        cost::HEAVY_KEYS.min(wanted.len() - 1)
    } else {
        0
    };
    let heavy = |count: usize| {
        Outline::Heavy(Heavy {
            ranks: wanted[..count].to_vec(),
        })
    };
    (1..=most).map(heavy).collect()
}

/// Indexed nodes over the values that the weights call for, and a hash or a search for the rest.
/// Behind other nodes the `best` search may be too high, so the `lowest` is offered too.
pub fn for_words(traffic: &Traffic<'_>, best: &Rc<Priced>, lowest: &Rc<Priced>) -> Vec<Candidate> {
    /// An outline, the size of its window unless that covers all keys, and its bytes.
    type Link = (Outline, Option<u64>, usize);
    let (table, packing) = (traffic.table, traffic.table.packing());
    let hashed = hashed::Outline {
        keys: table.len(),
        words: packing.as_ref().map_or(1, Vec::len),
    };
    if hashed.words > 1 {
        let alone = Candidate {
            outlines: vec![Outline::Hashed(hashed)],
            search: None,
        };
        return Vec::from_iter(may_hash(traffic).then_some(alone));
    }
    let offsets = Rc::new(Offsets::new(
        table,
        packing.as_ref().map(|words| &words[0][..]),
    ));
    let direct = direct::Outline::all(&offsets, traffic).into_iter();
    let direct: Vec<Link> = direct
        .map(|own| (Outline::Direct(own.clone()), own.window.size, own.bytes()))
        .collect();
    let paged = paged::Outline::all(&offsets, traffic).into_iter();
    let mut wider: Vec<Link> = paged
        .map(|own| (Outline::Paged(own.clone()), own.window.size, own.bytes()))
        .collect();
    if !table.kind.has_ranges() && may_hash(traffic) {
        wider.push((Outline::Hashed(hashed.clone()), None, hashed.bytes()));
    }

    let mut chains: Vec<Vec<&Link>> = direct.iter().chain(&wider).map(|link| vec![link]).collect();
    for first in direct.iter().filter(|(_, size, _)| size.is_some()) {
        let seconds = wider
            .iter()
            .filter(|(_, size, _)| size.is_none() || *size > first.1);
        chains.extend(seconds.map(|second| vec![first, second]));
    }
    let most_bytes = cost::most_bytes(table.len());
    chains.retain(|chain| chain.iter().map(|(.., bytes)| bytes).sum::<usize>() <= most_bytes);

    let mut candidates = Vec::new();
    for chain in chains {
        let falls_back = chain.last().is_some_and(|(_, size, _)| size.is_some());
        let second_choice = Some(lowest).filter(|lowest| falls_back && !Rc::ptr_eq(lowest, best));
        candidates.extend(
            [best]
                .into_iter()
                .chain(second_choice)
                .map(|search| Candidate {
                    outlines: chain.iter().map(|(outline, ..)| outline.clone()).collect(),
                    search: falls_back.then(|| Rc::clone(search)),
                }),
        );
    }
    candidates
}

/// A hash takes a 64-bit multiplication, which a small processor does in a library call.
fn may_hash(traffic: &Traffic<'_>) -> bool {
    traffic.goal != Optimize::Size
}
