/// A node of a multiway tree. A query goes to the place after the last bound that is
/// below it.
#[repr(C, align(16))]
pub struct Fork<B, C> {
    /// Ascending, and padded with the greatest value, which also fills the last place.
    pub bounds: [B; 16],
    /// For each place a count, or one more than the number of keys plus the index of a
    /// node.
    pub next: [C; 16],
}
