//! Hashed strings of any length, end to end.

use obst_runtime::__v1::hash_text;

use super::Node;
use super::slots::{self, Placed};
use crate::plan::cells::cells_bytes;
use crate::plan::cost::{self, Cost};
use crate::plan::shape::{Shape, Slots};
use crate::plan::traffic::{Flow, Traffic};

#[derive(Clone)]
pub struct Outline {
    /// About as many as come to it.
    pub keys: usize,
}

pub struct Pooled {
    pub placed: Placed,
    pub offsets: Vec<u32>,
    pub pool: Vec<u8>,
}

impl super::Outline for Outline {
    fn shape(&self) -> Shape {
        Shape::Pooled(Slots::Displaced(slots::tight_slot_count(self.keys)))
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        // A call out of line is priced as a misprediction already, so its outcome adds none.
        let outcome = if flow.is_cold {
            Cost::ZERO
        } else {
            cost::branch(&[flow.hits, flow.misses])
        };
        let own = cost::pooled(traffic.table.kind.ignores_case()) * flow.total()
            + outcome
            + cost::memory(cost::POOLED_BYTES_A_KEY * flow.keys);
        *flow = Flow::NONE;
        own
    }

    fn build(&self, traffic: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<(Node, usize)> {
        let table = traffic.table;
        // The keys are folded already, so this is the folding hash too.
        let hash = |rank: usize, seed: u64| hash_text::<false>(table.text(rank), seed);
        let placed = slots::place_tightly(&std::mem::take(wanted), &hash)?;
        let (mut offsets, mut pool) = (vec![0], Vec::new());
        for rank in &placed.ranks {
            pool.extend_from_slice(rank.map_or(&[], |rank| table.text(rank)));
            offsets.push(pool.len() as u32);
        }
        let bytes = placed.bytes() + cells_bytes(&offsets) + pool.len();
        Some((
            Node::Pooled(Pooled {
                placed,
                offsets,
                pool,
            }),
            bytes,
        ))
    }
}
