//! What a step of a plan is, without its data. `explain` words these, and tests match on them.

pub use super::scan::Measure;

/// A node or a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// For `longest_prefix`, one comparison with each of this many keys.
    Heavy(usize),
    /// Turns away strings by their ends and length.
    Filter,
    /// Hashed strings of up to `reach` bytes, held as words.
    #[allow(missing_docs)]
    Packed {
        reach: usize,
        holds: Holds,
        slots: Slots,
    },
    /// Strings in rows by length, among which a hash picks.
    Rows,
    /// A branch for each length, with so many keys in its code and so many in rows.
    #[allow(missing_docs)]
    Lengths {
        immediates: usize,
        rows: usize,
        is_final: bool,
    },
    /// Arrays that the query's own bits index.
    Staged(Windows),
    /// Hashed integers.
    Hashed(Slots),
    /// An index, if the keys may be dense and turn out to be. Otherwise a perfect hash that const code
    /// builds, or a comparison with each key.
    #[allow(missing_docs)]
    Compiled {
        may_be_dense: bool,
        is_hashed: bool,
        is_filtered: bool,
    },
    /// A binary tree, as code.
    Unrolled,
    /// A binary tree, as data.
    Array,
    /// A tree of vector nodes.
    Multiway,
    /// The balanced tree, without branches.
    Bisect,
    /// An index by a word's top bits, and then `steps` halvings.
    #[allow(missing_docs)]
    Buckets { buckets: usize, steps: u32 },
    /// A two-way tree of this many branches, whose leaves may be bisections.
    Branches(usize),
    /// A multiway tree with no test for equality, of this many nodes.
    Forks(usize),
    /// Finds where a word ends.
    WordEnd(Measure),
    /// Hashed words of under 16 bytes, from the vector that found their end.
    Scanned(Slots),
    /// A byte at a time, through this many states.
    Trie(usize),
    /// A search, repeated for what the query shares with its floor.
    Shortening,
    /// `get` for the whole query.
    WholeQuery,
    /// From the floor up through the keys that it starts with.
    Ancestors,
    /// Takes a key that is a word for a miss.
    NoWord,
}

impl Shape {
    /// Whether a node of this shape has an answer for every query.
    pub(super) fn is_final(self) -> bool {
        match self {
            Self::Packed { holds, .. } => holds == Holds::All,
            Self::Staged(windows) => windows.is_final,
            Self::Lengths { is_final, .. } => is_final,
            _ => matches!(self, Self::Rows | Self::Hashed(_) | Self::Compiled { .. }),
        }
    }
}

/// The tiers of a staged node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Windows {
    /// How many integers each tier and those before it take, and its loads. Zeros follow the last.
    pub tiers: [(u32, u8); 3],
    /// Whether the last tier takes all other integers too.
    pub is_final: bool,
    /// False if its cells hold values, which keys may share.
    pub has_ranks: bool,
}

/// One step of `get`.
#[derive(Clone)]
pub struct Step {
    /// What it is.
    pub shape: Shape,
    /// The size of its data.
    pub bytes: usize,
    /// If it is a tree, every key's level in it. Of any subtree's keys, those on the least level
    /// are its root node.
    pub levels: Option<Vec<u8>>,
}

/// How `floor`, `ceiling`, `longest_prefix`, `scan` or `key_of` is answered.
pub struct QueryPlan {
    /// The method's name.
    pub method: &'static str,
    /// What it does, in order.
    pub steps: Vec<Shape>,
    /// The size of its own data.
    pub bytes: usize,
    /// The model's cycles a query.
    pub cycles: f64,
}

/// The keys that a packed node holds. It leaves the others to the next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holds {
    /// All that come to it.
    All,
    /// Those within its reach. It passes on every longer query.
    Within,
    /// The same, but it marks the hashes of the other keys, and passes on only those.
    Short,
    /// The same, but of keys that hash to one slot only the heaviest.
    Winners,
    /// This many of the heaviest. It passes on whatever it does not find.
    Heaviest(usize),
}

/// How a hash picks a slot, and of how many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slots {
    /// By its top bits.
    Flat(usize),
    /// By the number that its top bits pick from an array.
    Numbered(usize),
    /// Through one more load, which lets nearly all slots be full.
    Displaced(usize),
}
