//! The miss filter of a table of strings, and how much it would catch.

use std::rc::Rc;

use super::Node;
use crate::cost::{self, Cost};
use crate::shape::Shape;
use crate::table::Table;
use crate::traffic::{Flow, Traffic, Visits};

/// The number of classes that a filter sorts bytes into.
pub const FILTER_CLASSES: usize = 64;

/// For each class of first byte and of last byte, the lengths that keys have, modulo 32, as bits.
pub struct Lengths {
    pub first: [u32; FILTER_CLASSES],
    pub last: [u32; FILTER_CLASSES],
}

/// It must be built to be priced, so it is its own outline.
#[derive(Clone)]
pub struct Filter {
    pub lengths: Rc<Lengths>,
    /// The share of misses that get past it.
    admitted: f64,
}

impl Filter {
    pub fn new(table: &Table) -> Self {
        let lengths = Rc::new(lengths(table));
        Self {
            admitted: admitted_misses(table, &lengths),
            lengths,
        }
    }

    pub fn put_before(&self, traffic: &Traffic<'_>, visits: &mut Visits) {
        visits.turn_away(1.0 - self.admitted, &traffic.table.weights);
        visits.add_step(1);
    }
}

impl super::Outline for Filter {
    fn shape(&self) -> Shape {
        Shape::Filter
    }

    fn price(&self, _: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let rejected = flow.misses * (1.0 - self.admitted);
        flow.misses -= rejected;
        cost::FILTER + cost::branch(&[rejected, flow.total()]) + cost::memory(size_of::<Lengths>())
    }

    fn build(&self, _: &Traffic<'_>, _: &mut Vec<usize>) -> Option<(Node, usize)> {
        Some((Node::Filter(self.clone()), size_of::<Lengths>()))
    }
}

fn lengths(table: &Table) -> Lengths {
    let mut filter = Lengths {
        first: [0; FILTER_CLASSES],
        last: [0; FILTER_CLASSES],
    };
    for text in (0..table.len())
        .map(|rank| table.text(rank))
        .filter(|text| !text.is_empty())
    {
        for (lengths, byte) in [
            (&mut filter.first, text[0]),
            (&mut filter.last, text[text.len() - 1]),
        ] {
            let other_case = if table.kind.ignores_case() {
                byte.to_ascii_uppercase()
            } else {
                byte
            };
            for byte in [byte, other_case] {
                lengths[byte as usize % FILTER_CLASSES] |= 1 << (text.len() % 32);
            }
        }
    }
    filter
}

fn admitted_misses(table: &Table, filter: &Lengths) -> f64 {
    let common_bytes = cost::COMMON_BYTES * if table.kind.ignores_case() { 2.0 } else { 1.0 };
    let of_length = |length: usize| {
        let admitted = |lengths: &[u32; FILTER_CLASSES]| {
            let classes = lengths
                .iter()
                .filter(|lengths| *lengths >> length & 1 != 0)
                .count();
            (classes as f64 / common_bytes).min(1.0)
        };
        admitted(&filter.first) * admitted(&filter.last)
    };
    let by_length: Vec<f64> = (0..32).map(of_length).collect();
    let (mut admitted, mut described) = (0.0, 0.0);
    for &(shape, share) in &table.misses.shapes {
        described += share;
        admitted += share
            * match shape.ends {
                Some((first, last)) => {
                    let [first, last] =
                        [first, last].map(|byte| usize::from(byte) % FILTER_CLASSES);
                    f64::from((filter.first[first] & filter.last[last]) >> (shape.length % 32) & 1)
                }
                None => by_length[shape.length % 32],
            };
    }
    let bytes: usize = (0..table.len()).map(|rank| table.text(rank).len()).sum();
    let mean_length = bytes / table.len().max(1);
    let shortest = mean_length
        .saturating_sub(cost::COMMON_LENGTHS / 2)
        .clamp(1, 32 - cost::COMMON_LENGTHS);
    let common = &by_length[shortest..][..cost::COMMON_LENGTHS];
    admitted + (1.0_f64 - described).max(0.0) * common.iter().sum::<f64>() / common.len() as f64
}
