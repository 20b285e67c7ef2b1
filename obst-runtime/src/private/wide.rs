//! The multiway tree.
//!
//! A node does not hold its keys, but a 32-bit *lane* of each: a summary that never decreases as
//! keys grow. One vector comparison places the query among the lanes, and whole keys are compared
//! only where a lane ties. So one kernel serves every key type.

use core::cmp::Ordering;

use super::compat::select_unpredictable;
use super::lanes::lanes_below;
use super::{Cell, Position, count_leading, nth, visit, visit_times};

/// A node has a place for each of up to 15 keys, and at least one place after them.
pub const WIDE_PLACES: usize = 16;

#[repr(C, align(64))]
pub struct WideNode<C> {
    /// The lane of each key's upper end, then `i32::MAX`.
    pub lanes: [i32; WIDE_PLACES],
    /// The rank of each key, then the rank that follows the node's subtree.
    pub ranks: [C; WIDE_PLACES],
    /// The node to the left of each place, or zero for none: the root is nobody's child.
    pub children: [C; WIDE_PLACES],
}

/// With `RANGES`, a query may match a key whose lane is not its own.
pub struct WideTree<C: 'static, const RANGES: bool> {
    pub keys: usize,
    /// A miss repeats its last node until it has taken this many rounds. That costs less than
    /// mispredicting on which level it ends.
    pub rounds: u32,
    pub nodes: &'static [WideNode<C>],
}

impl<C: Cell, const RANGES: bool> WideTree<C, RANGES> {
    #[inline(always)]
    pub fn search(self, lane: i32, compare: impl Fn(usize) -> Ordering) -> Position {
        if self.nodes.is_empty() {
            return Err(0);
        }
        let (mut node, mut round) = (&self.nodes[0], 1);
        visit();
        loop {
            let order = |place: usize| match nth(&node.ranks, place).get() {
                rank if rank < self.keys => compare(rank),
                _ => Ordering::Less,
            };
            let mut place = lanes_below(&node.lanes, lane) % WIDE_PLACES;
            if RANGES || node.lanes[place] == lane {
                let mut found = order(place);
                if found.is_gt() {
                    let next = place + 1;
                    let tied = lanes_below(&node.lanes, lane.saturating_add(1));
                    // At the greatest lane, all remaining places tie.
                    let end = if lane == i32::MAX {
                        WIDE_PLACES - 1
                    } else {
                        tied
                    };
                    place = next + count_leading(end - next, |later| order(next + later).is_gt());
                    found = order(place);
                }
                if found.is_eq() {
                    return Ok(nth(&node.ranks, place).get());
                }
            }
            let child = nth(&node.children, place).get();
            visit_times(u32::from(child != 0));
            if round < self.rounds {
                node = select_unpredictable(child == 0, node, nth(self.nodes, child));
                round += 1;
            } else if child == 0 {
                return Err(nth(&node.ranks, place).get());
            } else {
                node = nth(self.nodes, child);
            }
        }
    }
}

/// An integer's lane: its distance from `origin`, scaled down and clamped.
#[inline(always)]
pub const fn integer_lane(value: i128, origin: i128, shift: u32) -> i32 {
    let scaled = value.saturating_sub(origin) >> shift;
    if scaled < i32::MIN as i128 {
        i32::MIN
    } else if scaled > i32::MAX as i128 {
        i32::MAX
    } else {
        scaled as i32
    }
}
