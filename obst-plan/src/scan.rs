//! How `scan` finds where a word ends, and then its key.

use super::cost::{self, Cost};
use super::node::slots::{self, Placed};
use super::shape::Shape;
use super::traffic::Traffic;
use crate::Layout;
use crate::hashing::{Hashing, word};
use crate::table::{Table, Word};

/// The bytes of one vector. A word that ends within them is short.
const SCAN_BYTES: usize = 16;

pub struct Scan {
    pub measure: Measure,
    /// For the short keys, as the vector holds them. Other words go to `get`.
    pub node: Option<ShortKeys>,
    pub cost: Cost,
}

pub struct ShortKeys {
    pub placed: Placed,
    /// By slot, the first `words` of which count.
    pub keys: Vec<[u64; 2]>,
    pub words: usize,
    /// The length of the longest word among the keys.
    pub longest: usize,
    /// Whether the values are repeated by slot.
    pub has_values: bool,
}

/// How a word's end is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    /// 16 bytes at once where the target can, and otherwise by a table.
    Vectors,
    /// A byte at a time, by a table of 256.
    Table,
    /// A byte at a time, with no data.
    Comparisons,
}

impl Scan {
    /// `get` is the cost of the table's own lookup.
    pub fn choose(traffic: &Traffic<'_>, word: &Word, layout: Layout, get: Cost) -> Self {
        let (_, ranges) = word.class();
        let measure = match ranges.len() {
            count if count > cost::VECTOR_RANGES => Measure::Table,
            _ if traffic.goal.is_for_a_small_core() => Measure::Comparisons,
            _ => Measure::Vectors,
        };
        let table = traffic.table;
        // The node tells a word's length from the zeros after it.
        let is_fused = layout == Layout::Auto
            && measure == Measure::Vectors
            && table.has_known_strings()
            && !word.has[0];
        let node = is_fused.then(|| ShortKeys::new(table)).flatten();
        let lookup = node.as_ref().map_or(get.time(), |node| {
            let held = node.placed.ranks.iter().flatten().count();
            let is_long =
                |&rank: &usize| table.text(rank).len() >= SCAN_BYTES && !table.is_operator(rank);
            let long = traffic.share(&Vec::from_iter((0..table.len()).filter(is_long)));
            cost::SCANNED_SLOT
                + slots::price(held)
                + cost::branch(&[long, 1.0 - long])
                + (cost::COLD_CALL + get.time()) * long
        });
        let cost = lookup + cost::word_end(measure == Measure::Vectors, ranges.len());
        Self {
            measure,
            node,
            cost,
        }
    }

    /// Its steps, and the bytes of its own data.
    pub fn summary(&self) -> (Vec<Shape>, usize) {
        let lookup = self.node.as_ref().map_or(Shape::WholeQuery, |node| {
            Shape::Scanned(node.placed.shape())
        });
        let table = if self.measure == Measure::Comparisons {
            0
        } else {
            256
        };
        (
            vec![Shape::WordEnd(self.measure), lookup],
            table
                + self.node.as_ref().map_or(0, |node| {
                    node.placed.bytes() + 8 * node.words * node.keys.len()
                }),
        )
    }
}

impl ShortKeys {
    /// `None` if there are none, or no seed separates them.
    fn new(table: &Table) -> Option<Self> {
        let length = |rank: usize| table.text(rank).len();
        let all = (0..table.len()).filter(|&rank| !table.is_operator(rank));
        let ranks = Vec::from_iter(all.clone().filter(|&rank| length(rank) < SCAN_BYTES));
        let words = ranks.iter().copied().map(length).max()?.div_ceil(8);
        let mut by_rank = vec![[0; 2]; table.len()];
        for &rank in &ranks {
            let text = table.text(rank);
            by_rank[rank] = [word(text), word(text.get(8..).unwrap_or_default())];
        }
        let placed = slots::place(&ranks, &|rank, seed| {
            Hashing::Words.hash(&by_rank[rank], 0, false, seed)
        })?;
        let keys: Vec<_> = placed
            .ranks
            .iter()
            .map(|rank| by_rank[rank.unwrap_or(ranks[0])])
            .collect();
        Some(Self {
            has_values: keys.len() <= cost::SLOTS_WITH_VALUES,
            placed,
            keys,
            words,
            longest: all.map(length).max()?,
        })
    }
}
