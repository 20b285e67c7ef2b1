use super::{WideNode, count_leading, lanes_below, nth, select};

/// Searches the multiway tree, and compares whole keys only where a lane ties. With
/// `RANGES`, a query may match a key whose lane is not its own. A miss repeats its last
/// node until it has taken so many `rounds`, which costs less than mispredicting where
/// it ends.
#[inline(always)]
pub fn wide_search<const RANGES: bool>(
    nodes: &[WideNode<impl Copy + Into<u32>>],
    (keys, rounds): (usize, u32),
    lane: i32,
    compare: impl Fn(usize) -> i32,
) -> (usize, bool) {
    let (mut node, mut round) = (nth(nodes, 0), 1);
    super::visit(1);
    loop {
        let rank = |place: usize| (*nth(&node.ranks, place)).into() as usize;
        let order = |place: usize| {
            if rank(place) < keys { compare(rank(place)) } else { -1 }
        };
        let mut place = lanes_below(&node.lanes, lane) % 16;
        if RANGES || *nth(&node.lanes, place) == lane {
            let mut found = order(place);
            if found > 0 {
                let (next, tied) = (
                    place + 1,
                    lanes_below(&node.lanes, lane.saturating_add(1)),
                );
                // At the greatest lane, all remaining places tie.
                let end = if lane == i32::MAX { 15 } else { tied };
                place = next
                    + count_leading(end - next, |later| order(next + later) > 0);
                found = order(place);
            }
            if found == 0 {
                return (rank(place), true);
            }
        }
        let child = (*nth(&node.children, place)).into() as usize;
        super::visit(u32::from(child != 0));
        if round < rounds {
            node = select(child == 0, node, nth(nodes, child));
            round += 1;
        } else if child == 0 {
            return (rank(place), false);
        } else {
            node = nth(nodes, child);
        }
    }
}
