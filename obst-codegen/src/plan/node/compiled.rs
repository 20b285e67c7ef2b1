//! Keys that no other node can hold, mostly because only the compiler knows them, and a handful of
//! strings. The compiler gets a `match` on a few, and const code builds a hash table of more. Where
//! scalars turn out to be dense, it builds an index instead.

use crate::limits;
use crate::parse::Optimize;
use crate::plan::cost::{self, Cost};
use crate::plan::shape::Shape;
use crate::plan::traffic::{Flow, Traffic, Visits};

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
        let (matched, most) = match table.kind {
            _ if table.has_known_words() || table.packing().is_some() => return None,
            _ if table.has_known_strings() => {
                let is_plain = !(traffic.has_weights() || table.misses.are_weighed);
                (
                    cost::HANDFUL,
                    if is_plain && table.word.is_none() {
                        cost::HANDFUL
                    } else {
                        0
                    },
                )
            }
            kind if kind.has_ranges() => (cost::MATCHED_RANGES, cost::MATCHED_RANGES),
            _ if table.key_type.has_text() => (cost::MATCHED_STRINGS, limits::LISTED_KEYS),
            _ => (cost::MATCHED_KEYS, limits::LISTED_KEYS),
        };
        let is_word = table
            .key_type
            .plain()
            .is_some_and(|column| column.is_opaque() || column.fits_a_word());
        let suits = traffic.goal != Optimize::Size
            && !table.kind.ignores_case()
            && (1..=most).contains(&table.len());
        suits.then(|| Self {
            dense_slots: (is_word && !table.kind.has_ranges())
                .then(|| cost::DIRECT_SIZES[1] as usize + cost::DENSE_SLOTS_A_KEY * table.len()),
            hashed_slots: (table.len() > matched)
                .then(|| (cost::PROBED_SLOTS_A_KEY * table.len()).next_power_of_two()),
        })
    }

    pub fn shape(&self) -> Shape {
        Shape::Compiled
    }

    /// Nothing is known of its speed, but it is what the program would have had without obst.
    pub fn price(&self, _: &Traffic<'_>, flow: &mut Flow) -> Cost {
        *flow = Flow::NONE;
        Cost::ZERO
    }

    pub fn build(&self, _: &Traffic<'_>, _: &mut Vec<usize>) -> Option<Self> {
        Some(self.clone())
    }

    pub fn bytes(&self) -> usize {
        4 * self.hashed_slots.unwrap_or(0)
    }

    pub fn is_final(&self) -> bool {
        true
    }

    pub fn put_before(&self, traffic: &Traffic<'_>, visits: &mut Visits) {
        *visits = Visits::constant(traffic.table.len(), 1);
    }
}
