//! Comparisons with the heaviest keys, one after another.

use super::Node;
use crate::cost::{self, Cost};
use crate::shape::Shape;
use crate::traffic::{Flow, Traffic, Visits};

/// It needs no search to build, so it is its own outline.
#[derive(Clone)]
pub struct Heavy {
    /// The heaviest first.
    pub ranks: Vec<usize>,
}

impl Heavy {
    pub fn put_before(&self, visits: &mut Visits) {
        visits.add_step(self.ranks.len() as u8);
        for (&rank, comparisons) in self.ranks.iter().zip(1..) {
            visits.find(rank, comparisons);
        }
    }
}

impl super::Outline for Heavy {
    fn shape(&self) -> Shape {
        Shape::Heavy(self.ranks.len())
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let (mut comparisons, mut outcomes) = (0.0, Vec::new());
        for &rank in &self.ranks {
            comparisons += flow.total();
            flow.hits -= traffic.keys[rank];
            outcomes.push(traffic.keys[rank]);
        }
        outcomes.push(flow.total());
        flow.keys -= self.ranks.len();
        cost::EQUALS * comparisons
            + cost::branch(&outcomes) * cost::LATE_BRANCH
            + cost::memory(cost::CODE_BYTES_A_KEY * self.ranks.len())
    }

    fn build(&self, _: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<(Node, usize)> {
        wanted.retain(|rank| !self.ranks.contains(rank));
        Some((Node::Heavy(self.clone()), 0))
    }
}
