//! How `longest_prefix` is answered.

use super::trie::Trie;
use crate::Layout;
use crate::cells::cells_bytes;
use crate::cost::{self, Cost};
use crate::shape::Shape;
use crate::table::Table;
use crate::traffic::Traffic;

pub struct Prefix {
    /// A query of up to this length is first tried whole, by `get`.
    pub whole_first: Option<usize>,
    pub walk: Walk,
    /// Whether the walk may end at a word, which then counts as a miss. A word starts with no operator.
    pub finds_words: bool,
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
        let whole_first = is_whole_first.then(|| table.longest_key());
        let finds_words = table.has_operators && !matches!(walk, Walk::Trie(_));
        (
            Self {
                whole_first,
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
        ([whole.as_slice(), &steps, words.as_slice()].concat(), bytes)
    }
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
