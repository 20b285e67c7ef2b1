/// What a table's `get` costs, as planned at compile time.
///
/// A node is one three-way comparison in the `unrolled` and `array` layouts. In the others it may
/// also be a vector node, an indexed node or a miss filter.
///
/// ```
/// obst::static_search_tree! {
///     #[tree(slack = 0, layout = unrolled)]
///     static PAPER: Set<u8> = { 1 @ 3, 2 @ 1, 3 @ 8, 4 @ 4 };
/// }
///
/// const STATS: obst::Stats = PAPER.stats();
/// assert_eq!((STATS.height, STATS.height_limit), (3, 3));
/// assert_eq!(STATS.expected_comparisons, 25.0 / 16.0);
/// assert!(STATS.optimal);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The most nodes that any lookup visits.
    pub height: u32,
    /// The bound that `slack` or `max_height` put on the height.
    pub height_limit: u32,
    /// The mean number of nodes that a lookup visits, by the table's weights.
    pub expected_comparisons: f64,
    /// Whether an exact algorithm chose the whole tree.
    pub optimal: bool,
}
