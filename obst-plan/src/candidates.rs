//! The chains of nodes that are worth pricing for a table.

use std::rc::Rc;

use super::chain::Candidate;
use super::cost;
use super::node::filter::Filter;
use super::node::heavy::Heavy;
use super::node::{Outline, hashed, packed, pooled, staged};
use super::search::Priced;
use super::traffic::{Flow, Traffic};
use crate::Optimize;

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
            let keys = wanted.len() - outline.held;
            let rest = (keys > 0).then(|| link(pooled::Outline { keys }));
            add([link(outline)].into_iter().chain(rest).collect());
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

fn first_nodes(traffic: &Traffic<'_>, wanted: &[usize]) -> Vec<Option<Link>> {
    let mut nodes = vec![None];
    if wanted.len() <= cost::FILTERED_KEYS {
        nodes.push(Some(link(Filter::new(traffic.table))));
    }
    let is_short = |&&rank: &&usize| traffic.table.text(rank).len() <= cost::HEAVY_KEY_BYTES;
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

/// A staged node for all keys, or for the window that the weights call for and then a search; or a hash.
/// Behind a node the `best` search may be too high, so the `lowest` is offered too.
pub fn for_words(
    traffic: &Traffic<'_>,
    height_limit: u32,
    best: &Rc<Priced>,
    lowest: &Rc<Priced>,
) -> Vec<Candidate> {
    let (table, packing) = (traffic.table, traffic.table.packing());
    let hashed = hashed::Outline {
        keys: table.len(),
        words: packing.as_ref().map_or(1, Vec::len),
    };
    let is_one_word = hashed.words == 1;
    let hashed = (!table.kind.has_ranges() && may_hash(traffic)).then(|| link(hashed));
    let mut candidates = Vec::new();
    let mut add = |outlines: &[&Link], search: Option<&Rc<Priced>>| {
        let outlines = outlines.iter().copied().cloned().collect();
        candidates.push(Candidate {
            outlines,
            search: search.cloned(),
        });
    };
    let pieces = packing.as_ref().map(|words| &words[0][..]);
    let staged = is_one_word.then(|| staged::Outline::all(traffic, pieces, height_limit));
    let staged = staged.unwrap_or_default();
    // A search is priced for all lookups, and so seems quicker than it is for the rare ones that a window leaves.
    // It can take the place of a last tier only by being smaller.
    let whole = staged.iter().filter(|outline| {
        outline.layout.is_final && outline.layout.bytes <= cost::most_bytes(table.len())
    });
    let whole_bytes = whole
        .map(|outline| outline.memory(traffic).bytes())
        .fold(f64::INFINITY, f64::min);
    for outline in staged {
        let may_search = outline.memory(traffic).bytes() < whole_bytes;
        if outline.layout.bytes > cost::most_bytes(table.len()) {
            continue;
        }
        let (is_final, staged) = (outline.layout.is_final, &link(outline));
        if is_final {
            add(&[staged], None);
            continue;
        }
        if may_search {
            add(&[staged], Some(best));
        }
        if may_search && !Rc::ptr_eq(lowest, best) {
            add(&[staged], Some(lowest));
        }
    }
    hashed.iter().for_each(|hashed| add(&[hashed], None));
    candidates
}

/// A hash takes a 64-bit multiplication, which a small processor does in a library call.
pub fn may_hash(traffic: &Traffic<'_>) -> bool {
    traffic.goal != Optimize::Size
}
