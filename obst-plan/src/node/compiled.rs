//! Keys that no other node can hold, mostly because only the compiler knows them, and a handful of
//! strings. As many as the height limit allows are compared in turn, and const code builds a perfect hash
//! of more. Where scalars turn out to be dense, it builds an index instead.

use super::Node;
use crate::Optimize;
use crate::cost::{self, Cost};
use crate::rustc::{Census, is_quicker};
use crate::shape::Shape;
use crate::table::{LISTED_KEYS, Table};
use crate::traffic::{Flow, Traffic, Visits};

/// It is its own outline.
#[derive(Clone)]
pub struct Compiled {
    /// The most slots that an index may have. `None` for keys that none suits.
    pub dense_slots: Option<usize>,
    /// The rows and the slots of the hash. `None` if the keys are compared in turn.
    pub hashed: Option<(usize, usize)>,
    /// Whether a miss filter comes before the hash, as a `match` turns most misses away by their length.
    pub is_filtered: bool,
}

impl Compiled {
    /// `None` where another node or a search is better.
    pub fn new(traffic: &Traffic<'_>, height_limit: u32) -> Option<Self> {
        let table = traffic.table;
        let keys = table.len();
        let has_ranges = table.kind.has_ranges();
        let has_a_node = table.has_known_words() || table.packing().is_some();
        if has_a_node || keys == 0 || traffic.goal == Optimize::Size {
            return None;
        }
        let are_weighed = traffic.has_weights() || table.misses.are_weighed;
        let is_in_turn = keys <= cost::KEYS_IN_TURN.min(height_limit as usize);
        let suits = match table.has_known_strings() {
            true => {
                is_in_turn
                    && table.word.is_none()
                    && !table.kind.ignores_case()
                    && is_quicker(Census::Strings { keys, are_weighed })
            }
            false => is_in_turn || !has_ranges && keys <= LISTED_KEYS,
        };
        let column = table.key_type.plain();
        let is_word = column.is_some_and(|column| column.is_opaque() || column.fits_a_word());
        let (rows, slots) = match keys {
            ..=cost::KEYS_IN_ONE_ROW => (1, cost::SLOTS_A_KEY_IN_ONE_ROW * keys),
            _ => (keys.next_power_of_two(), 2 * keys),
        };
        suits.then(|| Self {
            is_filtered: !is_in_turn
                && keys <= cost::KEYS_IN_ONE_ROW
                && table.key_type.is_plain_text(),
            dense_slots: (is_word && !has_ranges)
                .then(|| cost::DENSE_SLOTS + cost::DENSE_SLOTS_A_KEY * keys),
            hashed: (!is_in_turn).then(|| (rows, slots.next_power_of_two())),
        })
    }

    /// At worst: only the compiler knows whether keys are dense, and the order of listed ones.
    pub fn visits(&self, table: &Table) -> Visits {
        let most = if self.hashed.is_some() {
            1 + u8::from(self.is_filtered)
        } else {
            table.len() as u8
        };
        let mut visits = Visits::constant(table.len(), most);
        if self.hashed.is_none() && !table.kind.is_listed() {
            visits.keys = (1..=most).collect();
        }
        visits
    }
}

impl super::Outline for Compiled {
    fn shape(&self) -> Shape {
        Shape::Compiled {
            may_be_dense: self.dense_slots.is_some(),
            is_hashed: self.hashed.is_some(),
            is_filtered: self.is_filtered,
        }
    }

    /// It is offered only where it beats the searches.
    fn price(&self, _: &Traffic<'_>, flow: &mut Flow) -> Cost {
        *flow = Flow::NONE;
        Cost::ZERO
    }

    fn build(&self, _: &Traffic<'_>, _: &mut Vec<usize>) -> Option<(Node, usize)> {
        Some((
            Node::Compiled(self.clone()),
            self.hashed.map_or(0, |(rows, slots)| 2 * (rows + slots)),
        ))
    }
}
