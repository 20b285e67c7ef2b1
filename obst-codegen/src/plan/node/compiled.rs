//! Keys that no other node can hold, mostly because only the compiler knows them, and a handful of
//! strings. The compiler gets a `match` on a few, and const code builds a hash table of more. Where
//! scalars turn out to be dense, it builds an index instead.

use super::Node;
use crate::limits;
use crate::parse::Optimize;
use crate::plan::cost::{self, Cost};
use crate::plan::rustc::is_quicker;
use crate::plan::shape::Shape;
use crate::plan::traffic::{Flow, Traffic};
use crate::table::Census;

/// It is its own outline.
#[derive(Clone)]
pub struct Compiled {
    /// The most slots that an index may have. `None` for keys that none suits.
    pub dense_slots: Option<usize>,
    /// The slots of the hash table. `None` for a `match`.
    pub hashed_slots: Option<usize>,
}

impl Compiled {
    /// `None` where another node or a search is better.
    pub fn new(traffic: &Traffic<'_>) -> Option<Self> {
        let table = traffic.table;
        let (keys, has_ranges) = (table.len(), table.kind.has_ranges());
        if table.has_known_words() || table.packing().is_some() {
            return None;
        }
        let (is_matched, may_hash) = if table.has_known_strings() {
            let are_weighed = traffic.has_weights() || table.misses.are_weighed;
            (
                table.word.is_none() && is_quicker(Census::Strings { keys, are_weighed }),
                false,
            )
        } else {
            let has_text = table.key_type.has_text();
            let census = Census::Others {
                keys,
                has_text,
                has_ranges,
            };
            (
                is_quicker(census),
                !has_ranges && keys <= limits::LISTED_KEYS,
            )
        };
        let is_word = table
            .key_type
            .plain()
            .is_some_and(|column| column.is_opaque() || column.fits_a_word());
        let suits = traffic.goal != Optimize::Size
            && !table.kind.ignores_case()
            && keys > 0
            && (is_matched || may_hash);
        suits.then(|| Self {
            dense_slots: (is_word && !has_ranges)
                .then(|| cost::DENSE_SLOTS + cost::DENSE_SLOTS_A_KEY * keys),
            hashed_slots: (!is_matched)
                .then(|| (cost::PROBED_SLOTS_A_KEY * keys).next_power_of_two()),
        })
    }
}

impl super::Outline for Compiled {
    fn shape(&self) -> Shape {
        Shape::Compiled
    }

    /// Nothing is known of its speed, but it is what the program would have had without obst.
    fn price(&self, _: &Traffic<'_>, flow: &mut Flow) -> Cost {
        *flow = Flow::NONE;
        Cost::ZERO
    }

    fn build(&self, _: &Traffic<'_>, _: &mut Vec<usize>) -> Option<(Node, usize)> {
        Some((
            Node::Compiled(self.clone()),
            4 * self.hashed_slots.unwrap_or(0),
        ))
    }
}
