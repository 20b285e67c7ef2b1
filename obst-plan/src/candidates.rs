//! The chains of nodes that are worth pricing for a table.

use std::rc::Rc;

use super::chain::Candidate;
use super::cost;
use super::node::by_length::{code, narrow, wide};
use super::node::filter::Filter;
use super::node::{Outline, hashed, packed, staged};
use super::search::Priced;
use super::traffic::{Flow, Traffic};
use crate::Optimize;

type Link = Rc<dyn Outline>;

fn link(outline: impl Outline + 'static) -> Link {
    Rc::new(outline)
}

/// A packed node for the keys that the weights call for and rows for the rest, or either alone. Code may
/// come first where a few keys dominate, or a filter where misses do.
pub fn for_strings(traffic: &Traffic<'_>, wanted: &[usize]) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for first in first_nodes(traffic, wanted) {
        let mut flow = Flow::all(traffic, wanted.len());
        if let Some(first) = &first {
            first.price(traffic, &mut flow);
        }
        let mut add = |rest: Vec<Link>| {
            let outlines = first.iter().cloned().chain(rest).collect();
            candidates.push(Candidate {
                outlines,
                search: None,
            });
        };
        let wanted = &wanted[wanted.len() - flow.keys..];
        if wanted.is_empty() {
            add(Vec::new());
            continue;
        }
        for outline in packed::Outline::all(traffic, wanted, flow) {
            // So large a node has padding, free slots and a rank in each, which outweigh what pooling saves.
            if traffic.table.has_pooled_values && outline.held > cost::SLOTS_WITH_VALUES {
                continue;
            }
            let rest = (outline.held < wanted.len()).then(|| link(wide::Outline));
            add([link(outline)].into_iter().chain(rest).collect());
        }
        add(vec![link(wide::Outline)]);
    }
    candidates
}

/// A node by length, as code or as data.
pub fn for_strings_on_a_small_core(
    traffic: &Traffic<'_>,
    wanted: &[usize],
    height_limit: u32,
) -> Vec<Candidate> {
    let code = code::Outline::of_all(traffic, wanted, height_limit).map(link);
    let rows = narrow::Outline::new(traffic.table, wanted).map(link);
    let alone = |outline: Link| Candidate {
        outlines: vec![outline],
        search: None,
    };
    code.into_iter().chain(rows).map(alone).collect()
}

fn first_nodes(traffic: &Traffic<'_>, wanted: &[usize]) -> Vec<Option<Link>> {
    let mut nodes = vec![None];
    if wanted.len() <= cost::FILTERED_KEYS {
        nodes.push(Some(link(Filter::new(traffic.table))));
    }
    let is_short = |&&rank: &&usize| traffic.table.text(rank).len() <= code::MOST_BYTES;
    let short = if traffic.is_skewed {
        wanted
            .iter()
            .take(cost::LEARNT_KEYS)
            .take_while(is_short)
            .count()
    } else {
        0
    };
    let share = |count: usize| traffic.share(&wanted[..count]);
    let few = (1..=short.min(cost::KEYS_IN_TURN)).filter(|&count| {
        share(count) >= cost::SHARE_OF_A_FEW
            && traffic.keys[wanted[count - 1]] >= cost::LEAST_HEAVY_KEY
    });
    // A predictor can learn the order of more keys only if hardly any others come between them.
    let most = (1..=short).find(|&count| share(count) >= cost::SHARE_OF_MANY * traffic.hits);
    let most =
        most.filter(|&count| count > cost::KEYS_IN_TURN && traffic.goal == Optimize::Latency);
    for count in few.chain(most) {
        let outline =
            code::Outline::of_immediates(traffic, &wanted[..count], count == wanted.len());
        nodes.push(Some(link(outline)));
    }
    nodes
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
    // A hash takes a 64-bit multiplication, which the smallest cores do in a library call.
    let hashed = (!table.kind.has_ranges() && traffic.goal != Optimize::Size).then(|| link(hashed));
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
