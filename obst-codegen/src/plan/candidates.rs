//! The chains of nodes that are worth pricing for a table.

use std::rc::Rc;

use obst_runtime::__v1::EQUALS_BYTES;

use super::chain::Candidate;
use super::cost;
use super::node::filter::Filter;
use super::node::heavy::Heavy;
use super::node::window::Offsets;
use super::node::{Outline, direct, hashed, packed, paged, pooled};
use super::search::Priced;
use super::traffic::{Flow, Traffic};
use crate::parse::Optimize;

type Link = Rc<dyn Outline>;

fn link(outline: impl Outline + 'static) -> Link {
    Rc::new(outline)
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
        let mut add = |rest: Vec<Link>| {
            let search = rest.is_empty().then(|| Rc::clone(search));
            let outlines = first.iter().cloned().chain(rest).collect();
            candidates.push(Candidate { outlines, search });
        };
        let wanted = &wanted[wanted.len() - flow.keys..];
        for outline in packed::Outline::all(traffic, wanted, flow) {
            if let Some(second) = outline.for_longer(traffic, wanted) {
                add(then_pooled(vec![outline.clone(), second], wanted.len()));
            }
            add(then_pooled(vec![outline], wanted.len()));
        }
        add(vec![link(pooled::Outline { keys: wanted.len() })]);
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
fn then_pooled(nodes: Vec<packed::Outline>, keys: usize) -> Vec<Link> {
    let keys = keys - nodes.iter().map(|node| node.held).sum::<usize>();
    let rest = (keys > 0).then_some(link(pooled::Outline { keys }));
    nodes.into_iter().map(link).chain(rest).collect()
}

fn first_nodes(traffic: &Traffic<'_>, wanted: &[usize]) -> Vec<Option<Link>> {
    let mut nodes = vec![None];
    if wanted.len() <= cost::FILTERED_KEYS {
        nodes.push(Some(link(Filter::new(traffic.table))));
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
fn heavy_nodes(traffic: &Traffic<'_>, wanted: &[usize]) -> Vec<Link> {
    let most = if traffic.is_skewed {
        cost::HEAVY_KEYS.min(wanted.len() - 1)
    } else {
        0
    };
    let heavy = |count: usize| {
        link(Heavy {
            ranks: wanted[..count].to_vec(),
        })
    };
    (1..=most).map(heavy).collect()
}

/// Indexed nodes over the values that the weights call for, and a hash or a search for the rest.
/// Behind other nodes the `best` search may be too high, so the `lowest` is offered too.
pub fn for_words(traffic: &Traffic<'_>, best: &Rc<Priced>, lowest: &Rc<Priced>) -> Vec<Candidate> {
    /// An outline, the size of its window unless that covers all keys, and its bytes.
    type Index = (Link, Option<u64>, usize);
    let (table, packing) = (traffic.table, traffic.table.packing());
    let hashed = hashed::Outline {
        keys: table.len(),
        words: packing.as_ref().map_or(1, Vec::len),
    };
    if hashed.words > 1 {
        let alone = Candidate {
            outlines: vec![link(hashed)],
            search: None,
        };
        return Vec::from_iter(may_hash(traffic).then_some(alone));
    }
    let offsets = Rc::new(Offsets::new(
        table,
        packing.as_ref().map(|words| &words[0][..]),
    ));
    let direct = direct::Outline::all(&offsets, traffic).into_iter();
    let direct: Vec<Index> = direct
        .map(|own| (link(own.clone()), own.window.size, own.bytes()))
        .collect();
    let paged = paged::Outline::all(&offsets, traffic).into_iter();
    let mut wider: Vec<Index> = paged
        .map(|own| (link(own.clone()), own.window.size, own.bytes))
        .collect();
    if !table.kind.has_ranges() && may_hash(traffic) {
        wider.push((link(hashed.clone()), None, hashed.bytes()));
    }

    let mut chains: Vec<Vec<&Index>> = direct
        .iter()
        .chain(&wider)
        .map(|index| vec![index])
        .collect();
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
pub fn may_hash(traffic: &Traffic<'_>) -> bool {
    traffic.goal != Optimize::Size
}
