/// A node of the multiway tree. It does not hold its keys, but a *lane* of each: a
/// summary that never falls as keys grow.
#[repr(C, align(64))]
pub struct WideNode<C> {
    /// The lane of each key's upper end, then `i32::MAX`.
    pub lanes: [i32; 16],
    /// The rank of each key, then the rank that follows the node's subtree.
    pub ranks: [C; 16],
    /// The node to the left of each place, or zero for none: the root is nobody's
    /// child.
    pub children: [C; 16],
}
