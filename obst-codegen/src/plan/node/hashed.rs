//! Hashed integers.

use super::slots::{self, Placed};
use crate::plan::cost::{self, Cost};
use crate::plan::shape::Shape;
use crate::plan::traffic::{Flow, Traffic, Visits};

#[derive(Clone)]
pub struct Outline {
    pub keys: usize,
}

pub struct Hashed {
    pub placed: Placed,
    /// By slot.
    pub keys: Vec<u64>,
    /// 4 or 8.
    pub key_bytes: usize,
}

impl Outline {
    pub fn shape(&self) -> Shape {
        Shape::Hashed(slots::expected_shape(self.keys))
    }

    pub fn bytes(&self) -> usize {
        cost::HASHED_BYTES_A_SLOT * slots::slot_count(self.keys)
    }

    pub fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let lookup = cost::HASHED + slots::price(self.keys);
        flow.answer(1.0, lookup, traffic) + cost::memory(self.bytes())
    }

    /// It holds every key, also those that an earlier node finds.
    pub fn build(&self, traffic: &Traffic<'_>, _: &mut Vec<usize>) -> Option<Hashed> {
        let ranks: Vec<usize> = (0..self.keys).collect();
        let words: Vec<u64> = ranks
            .iter()
            .map(|&rank| traffic.table.ends(rank).0 as u64)
            .collect();
        let placed = slots::place(&ranks, &|rank, seed| words[rank].wrapping_mul(seed))?;
        let keys = placed
            .ranks
            .iter()
            .map(|rank| words[rank.unwrap_or(0)])
            .collect();
        let are_narrow = words.iter().all(|&word| word <= u32::MAX.into());
        Some(Hashed {
            placed,
            keys,
            key_bytes: if are_narrow { 4 } else { 8 },
        })
    }
}

impl Hashed {
    pub fn shape(&self) -> Shape {
        Shape::Hashed(self.placed.shape())
    }

    pub fn bytes(&self) -> usize {
        self.placed.bytes() + self.keys.len() * self.key_bytes
    }

    pub fn is_final(&self) -> bool {
        true
    }

    pub fn put_before(&self, traffic: &Traffic<'_>, visits: &mut Visits) {
        *visits = Visits::constant(traffic.table.len(), 1);
    }
}
