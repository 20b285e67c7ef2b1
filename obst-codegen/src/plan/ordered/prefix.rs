//! How `longest_prefix` is answered.

use crate::plan::cells::cells_bytes;
use crate::plan::cost::{self, Cost};
use crate::plan::shape::Shape;
use crate::plan::traffic::Traffic;

pub enum Prefix {
    /// `get` for each length up to this, the longest first.
    EachLength(usize),
    /// Searches again for what the query shares with its floor, which needs no data.
    Shortening,
    /// Finds the floor, and goes up from it through the keys that it starts with.
    Ancestors {
        /// For each key the longest key that it starts with, or else the number of keys. Empty if
        /// no key starts with another.
        parents: Vec<u32>,
        /// A query of up to this length is first tried whole, by `get`.
        whole_first: Option<usize>,
    },
}

impl Prefix {
    /// The plan and its cost, from those of a `get`, of its search and of a `floor`.
    pub fn choose(traffic: &Traffic<'_>, [get, search, floor]: [Cost; 3]) -> (Self, Cost) {
        let table = traffic.table;
        let shortening = (search.time() + cost::ANCESTORS) * (1.0 + traffic.misses);
        if !table.has_known_strings() {
            return (Self::Shortening, shortening);
        }
        let longest = (0..table.len())
            .map(|rank| table.text(rank).len())
            .max()
            .unwrap_or(0);
        if longest <= cost::FEW_LENGTHS {
            // A hit is taken to be a whole query, and a miss to try every length.
            let lookups = traffic.hits + traffic.misses * longest as f64;
            return (Self::EachLength(longest), get.time() * lookups);
        }
        if !traffic.has_heads() {
            return (Self::Shortening, shortening);
        }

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
        let by_floor = floor.time() + cost::ANCESTORS;
        let by_get =
            get.time() + cost::branch(&[traffic.hits, traffic.misses]) + by_floor * traffic.misses;
        // Only weights can say that queries are whole keys, and not the rest of a text.
        let is_whole_first =
            table.misses.are_weighed && traffic.cycles(by_get) < traffic.cycles(by_floor);
        let whole_first = is_whole_first.then_some(longest);
        (
            Self::Ancestors {
                parents,
                whole_first,
            },
            if is_whole_first { by_get } else { by_floor },
        )
    }

    /// Its steps, given those of `floor` and the search of `get`, and the bytes of its own data.
    #[cfg_attr(
        not(feature = "source"),
        allow(dead_code, reason = "only `explain` asks")
    )]
    pub fn summary(&self, floor: &[Shape], search: Shape) -> (Vec<Shape>, usize) {
        match self {
            Self::EachLength(_) => (vec![Shape::EachLength], 0),
            Self::Shortening => (vec![search, Shape::Shortening], 0),
            Self::Ancestors {
                parents,
                whole_first,
            } => {
                let whole = whole_first.map(|_| Shape::WholeQuery);
                (
                    [whole.as_slice(), floor, &[Shape::Ancestors]].concat(),
                    cells_bytes(parents),
                )
            }
        }
    }
}
