//! How `longest_prefix` is answered.

use super::trie::Trie;
use crate::Layout;
use crate::cells::cells_bytes;
use crate::cost::{self, Cost};
use crate::shape::Shape;
use crate::sorting;
use crate::table::Table;
use crate::traffic::Traffic;

pub struct Prefix {
    /// A query of up to this length is first tried whole, by `get`.
    pub whole_first: Option<usize>,
    /// The keys that are then tested for as code, the heaviest first.
    pub heavy: Vec<Heavy>,
    pub walk: Walk,
    /// Whether the walk may end at a word, which then counts as a miss. A word starts with no operator.
    pub finds_words: bool,
}

pub struct Heavy {
    pub rank: usize,
    /// The bytes that follow it in longer keys. Before one of those, it is left to the walk.
    pub followers: Vec<u8>,
}

pub enum Walk {
    Trie(Trie),
    /// Searches again for what the query shares with its floor, which needs no data.
    Shortening,
    /// Finds the floor, and goes up from it through the keys that it starts with. For each key this
    /// has the longest such, or else the number of keys. Empty if no key starts with another.
    Ancestors(Vec<u32>),
}

impl Prefix {
    /// The plan and its cost, from those of a `get`, of its search and of a `floor`.
    pub fn choose(
        traffic: &Traffic<'_>,
        layout: Layout,
        [get, search, floor]: [Cost; 3],
    ) -> (Self, Cost) {
        let table = traffic.table;
        let (mut walk, mut cost) = if traffic.has_heads() {
            (
                Walk::Ancestors(parents(table)),
                floor.time() + cost::ANCESTORS,
            )
        } else {
            (
                Walk::Shortening,
                (search.time() + cost::ANCESTORS) * (1.0 + traffic.misses),
            )
        };
        // Keys without letters are operators, and a lexer is sure to ask for their prefixes.
        let has_symbols =
            || (0..table.len()).any(|rank| !table.text(rank).iter().any(u8::is_ascii_alphanumeric));
        let may_index = layout == Layout::Auto
            && table.has_known_strings()
            && (!traffic.is_casual || has_symbols());
        let trie = may_index.then(|| Trie::new(traffic)).flatten();
        if let Some(trie) = trie.filter(|trie| traffic.prefers(trie.price(traffic), cost)) {
            (cost, walk) = (trie.price(traffic), Walk::Trie(trie));
        }

        let by_get =
            get.time() + cost::branch(&[traffic.hits, traffic.misses]) + cost * traffic.misses;
        // Only weights can say that queries are whole keys, and not the rest of a text.
        let is_whole_first = traffic.has_heads()
            && table.misses.are_weighed
            && !table.has_operators
            && traffic.prefers(by_get, cost);
        let may_test = layout == Layout::Auto && traffic.has_heads() && !table.has_operators;
        let (heavy, cost) = may_test
            .then(|| heaviest(traffic, cost))
            .flatten()
            .unwrap_or((Vec::new(), cost));
        let whole_first = is_whole_first.then(|| table.longest_key());
        let finds_words = table.has_operators && !matches!(walk, Walk::Trie(_));
        (
            Self {
                whole_first,
                heavy,
                walk,
                finds_words,
            },
            if is_whole_first { by_get } else { cost },
        )
    }

    /// Its steps, given those of `floor` and the search of `get`, and the bytes of its own data.
    pub fn summary(&self, floor: &[Shape], search: Shape) -> (Vec<Shape>, usize) {
        let (steps, bytes) = match &self.walk {
            Walk::Trie(trie) => (vec![Shape::Trie(trie.states())], trie.bytes()),
            Walk::Shortening => (vec![search, Shape::Shortening], 0),
            Walk::Ancestors(parents) => {
                ([floor, &[Shape::Ancestors]].concat(), cells_bytes(parents))
            }
        };
        let whole = self.whole_first.map(|_| Shape::WholeQuery);
        let words = self.finds_words.then_some(Shape::NoWord);
        let heavy = (!self.heavy.is_empty()).then_some(Shape::Heavy(self.heavy.len()));
        (
            [whole.as_slice(), heavy.as_slice(), &steps, words.as_slice()].concat(),
            bytes,
        )
    }
}

/// The keys that are worth a test before a `walk`, if any are, and the cost of both.
fn heaviest(traffic: &Traffic<'_>, walk: Cost) -> Option<(Vec<Heavy>, Cost)> {
    let (table, shares) = (traffic.table, answers(traffic));
    let is_short = |&rank: &usize| (1..=cost::HEAVY_KEY_BYTES).contains(&table.text(rank).len());
    let is_heavy = |&rank: &usize| shares[rank] >= cost::LEAST_HEAVY_KEY;
    let mut ranks = Vec::from_iter((0..table.len()).filter(is_heavy).filter(is_short));
    sorting::sort(&mut ranks, &|left, right| {
        shares[right].total_cmp(&shares[left])
    });

    let (mut best, mut outcomes, mut tests, mut rest) = ((0, walk), Vec::new(), 0.0, 1.0);
    for &rank in ranks.iter().take(cost::HEAVY_PREFIXES) {
        (tests, rest) = (tests + rest, rest - shares[rank]);
        outcomes.push(shares[rank]);
        let cost = cost::EQUALS * tests
            + cost::branch(&[&outcomes[..], &[rest]].concat())
            + cost::memory(cost::CODE_BYTES_A_KEY * outcomes.len())
            + walk * rest;
        if 1.0 - rest >= cost::HEAVY_PREFIX_SHARE && traffic.prefers(cost, best.1) {
            best = (outcomes.len(), cost);
        }
    }
    let heavy = |&rank: &usize| {
        let longer = (rank + 1..table.len()).map(|other| table.text(other));
        let rests = longer.map_while(|text| text.strip_prefix(table.text(rank)));
        let mut followers = Vec::from_iter(rests.filter_map(|rest| rest.first().copied()));
        followers.dedup();
        Heavy { rank, followers }
    };
    (best.0 > 0).then(|| (ranks[..best.0].iter().map(heavy).collect(), best.1))
}

/// The share of queries that each key is likely to answer. Weights that name whole queries put them in the gap
/// after their key. They are taken to start with it, as far as so many misses have its first byte.
fn answers(traffic: &Traffic<'_>) -> Vec<f64> {
    let (table, mut by_first) = (traffic.table, [0.0; 256]);
    for (shape, share) in &table.misses.shapes {
        if let Some((first, _)) = shape.ends {
            by_first[usize::from(first)] += share * traffic.misses;
        }
    }
    let share = |rank: usize| {
        let first = table.text(rank).first();
        let alike = first.map_or(0.0, |&first| by_first[usize::from(first)]);
        traffic.keys[rank] + traffic.gaps[rank + 1].min(alike)
    };
    // Misses that are only assumed would hide how much the heaviest keys take.
    let total = if table.misses.are_weighed {
        1.0
    } else {
        traffic.hits
    };
    (0..table.len()).map(|rank| share(rank) / total).collect()
}

fn parents(table: &Table) -> Vec<u32> {
    // In ascending order, a key's ancestors are among those of the key before it, or that key.
    let (mut parents, mut ancestors) = (Vec::new(), Vec::<usize>::new());
    for rank in 0..table.len() {
        let is_ancestor = |other: &usize| table.text(rank).starts_with(table.text(*other));
        ancestors.truncate(
            ancestors
                .iter()
                .rposition(is_ancestor)
                .map_or(0, |last| last + 1),
        );
        parents.push(*ancestors.last().unwrap_or(&table.len()) as u32);
        ancestors.push(rank);
    }
    if parents.iter().all(|&parent| parent as usize == table.len()) {
        parents.clear();
    }
    parents
}
