/// Lookup by a query of type `Q`, for code that takes any table.
///
/// Tables have these methods without the trait. A set's `Value` is `()`.
///
/// ```
/// use obst::Lookup;
///
/// obst::static_search_tree! {
///     static METRIC: Map<&str, u32> = { "m" => 1_000, "km" => 1_000_000 };
///     static IMPERIAL: Map<&str, u32> = { "ft" => 305 };
/// }
///
/// fn millimetres<'q>(units: &dyn Lookup<&'q str, Value = u32>, name: &'q str) -> u32 {
///     units.get(name).copied().unwrap_or(0)
/// }
/// assert_eq!(millimetres(&METRIC, "m") + millimetres(&IMPERIAL, "ft"), 1_305);
/// ```
#[diagnostic::on_unimplemented(
    note = "a table with `methods(...)` needs `get` and `contains_key` there"
)]
pub trait Lookup<Q> {
    /// What the table stores for each key.
    type Value: ?Sized + 'static;

    /// The value of the key that matches `query`.
    fn get(&self, query: Q) -> Option<&'static Self::Value>;

    /// Whether a key matches `query`.
    fn contains_key(&self, query: Q) -> bool {
        self.get(query).is_some()
    }
}

/// The queries that need the keys' order.
///
/// ```
/// use obst::OrderedLookup;
///
/// obst::static_search_tree! {
///     static GRADES: Map<u8, char> = { 0 => 'F', 60 => 'C', 75 => 'B', 90 => 'A' };
/// }
///
/// fn step<T: OrderedLookup<u8>>(table: &T, score: u8) -> Option<&'static T::Value> {
///     table.floor(score).map(|(_, value)| value)
/// }
/// assert_eq!(step(&GRADES, 82), Some(&'B'));
/// ```
#[diagnostic::on_unimplemented(
    note = "a table with `methods(...)` needs `get`, `contains_key`, `floor`, `ceiling` and `index_of` there"
)]
pub trait OrderedLookup<Q>: Lookup<Q> {
    /// A key as the table gives it back: an inclusive range if the table has range keys.
    type Key;

    /// The entry that matches `query`, or else the nearest one below it.
    fn floor(&self, query: Q) -> Option<(Self::Key, &'static Self::Value)>;

    /// The entry that matches `query`, or else the nearest one above it.
    fn ceiling(&self, query: Q) -> Option<(Self::Key, &'static Self::Value)>;

    /// The rank of the key that matches `query`: how many keys are smaller.
    fn index_of(&self, query: Q) -> Option<usize>;
}
