//! The nodes of the solver's multiway tree. `multiway` and `forks` are two ways to search them.

use std::ops::Range;

#[derive(Clone, Default)]
pub struct WideNode {
    pub ranks: Vec<usize>,
    /// The rank after the node's subtree.
    pub end: usize,
    /// One more than `ranks`, as indices of nodes. Zero is no child.
    pub children: Vec<usize>,
}

/// The nodes over `keys`, the root first. `levels` has the level of each rank.
pub fn nodes(levels: &[u8], keys: Range<usize>) -> Vec<WideNode> {
    let mut nodes = Vec::new();
    add_subtree(&mut nodes, levels, keys, 0);
    nodes
}

fn add_subtree(nodes: &mut Vec<WideNode>, levels: &[u8], keys: Range<usize>, level: u8) -> usize {
    let index = nodes.len();
    nodes.push(WideNode::default());
    let ranks = Vec::from_iter(keys.clone().filter(|&rank| levels[rank] == level));
    let starts = [keys.start]
        .into_iter()
        .chain(ranks.iter().map(|rank| rank + 1));
    let child = |(start, end): (usize, usize)| match start < end {
        true => add_subtree(nodes, levels, start..end, level + 1),
        false => 0,
    };
    let children = starts
        .zip(ranks.iter().copied().chain([keys.end]))
        .map(child)
        .collect();
    nodes[index] = WideNode {
        ranks,
        end: keys.end,
        children,
    };
    index
}
