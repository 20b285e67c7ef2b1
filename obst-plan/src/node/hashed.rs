//! Hashed integers, and tuples of them.

use super::Node;
use super::slots::{self, Placed};
use crate::cost::{self, Cost};
use crate::hashing::Hashing;
use crate::shape::Shape;
use crate::traffic::{Flow, Traffic};

#[derive(Clone)]
pub struct Outline {
    pub keys: usize,
    /// Of a key.
    pub words: usize,
}

pub struct Hashed {
    pub placed: Placed,
    /// `words` for each slot.
    pub keys: Vec<u64>,
    pub words: usize,
    /// 4 or 8.
    pub key_bytes: usize,
}

impl Outline {
    pub fn bytes(&self) -> usize {
        cost::HASHED_BYTES_A_SLOT * self.words * slots::slot_count(self.keys)
    }
}

impl super::Outline for Outline {
    fn shape(&self) -> Shape {
        Shape::Hashed(slots::expected_shape(self.keys))
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let lookup =
            cost::HASHED + cost::FURTHER_WORD * (self.words - 1) as f64 + slots::price(self.keys);
        flow.answer(1.0, lookup, traffic) + cost::memory(self.bytes())
    }

    fn build(&self, traffic: &Traffic<'_>, _: &mut Vec<usize>) -> Option<(Node, usize)> {
        let ranks: Vec<usize> = (0..self.keys).collect();
        let (table, packing) = (traffic.table, traffic.table.packing());
        let mut words = Vec::new();
        for &rank in &ranks {
            match &packing {
                Some(packing) => {
                    words.extend(packing.iter().map(|pieces| table.packed(rank, pieces)))
                }
                None => words.push(table.ends(rank).0 as u64),
            }
        }
        let of_rank = |rank: usize| &words[rank * self.words..(rank + 1) * self.words];
        let placed = slots::place(&ranks, &|rank, seed| {
            Hashing::Words.hash(of_rank(rank), 0, false, seed)
        })?;
        let keys: Vec<u64> = placed
            .ranks
            .iter()
            .flat_map(|rank| of_rank(rank.unwrap_or(0)))
            .copied()
            .collect();
        let are_narrow = self.words == 1 && words.iter().all(|&word| word <= u32::MAX.into());
        let key_bytes = if are_narrow { 4 } else { 8 };
        let bytes = placed.bytes() + keys.len() * key_bytes;
        Some((
            Node::Hashed(Hashed {
                placed,
                keys,
                words: self.words,
                key_bytes,
            }),
            bytes,
        ))
    }
}
