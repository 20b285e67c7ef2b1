//! Lays out a tree of boxes, after Reingold and Tilford: subtrees slide together until they nearly
//! touch on some level.

use super::diagram::{Node, Side};

const SPACING: f64 = 10.0;
/// How far to its side an only child hangs.
const LEAN: f64 = 22.0;

pub struct Placed<'a> {
    pub node: &'a Node,
    /// From the parent's centre to this node's.
    pub offset: f64,
    pub width: f64,
    pub height: f64,
    pub children: Vec<Placed<'a>>,
}

/// What a subtree takes of one level, measured from its root's centre.
#[derive(Clone, Copy)]
pub struct Extent {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

/// The placed tree, and its extent on each level. `size` gives a node's width and height.
pub fn place<'a>(node: &'a Node, size: fn(&Node) -> (f64, f64)) -> (Placed<'a>, Vec<Extent>) {
    let (mut children, mut below) = (Vec::<Placed<'a>>::new(), Vec::<Extent>::new());
    for child in &node.children {
        let (mut placed, extents) = place(child, size);
        let clearances = below.iter().zip(&extents);
        let clearances = clearances.map(|(taken, own)| taken.right + SPACING - own.left);
        placed.offset = clearances.fold(0.0, f64::max);
        for (level, own) in extents.into_iter().enumerate() {
            let own = own.moved(placed.offset);
            match below.get_mut(level) {
                Some(taken) => {
                    (taken.right, taken.height) = (own.right, taken.height.max(own.height))
                }
                None => below.push(own),
            }
        }
        children.push(placed);
    }

    let centre = match &children[..] {
        [only] if only.node.side == Side::Less => LEAN,
        [only] if only.node.side == Side::Greater => -LEAN,
        [_, .., last] => last.offset / 2.0,
        _ => 0.0,
    };
    children.iter_mut().for_each(|child| child.offset -= centre);
    let (width, height) = size(node);
    let own = Extent {
        left: -width / 2.0,
        right: width / 2.0,
        height,
    };
    let extents = [own]
        .into_iter()
        .chain(below.iter().map(|extent| extent.moved(-centre)));
    (
        Placed {
            node,
            offset: 0.0,
            width,
            height,
            children,
        },
        extents.collect(),
    )
}

impl Extent {
    fn moved(self, by: f64) -> Self {
        Self {
            left: self.left + by,
            right: self.right + by,
            ..self
        }
    }
}
