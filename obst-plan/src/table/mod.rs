//! All that the planner knows of a table.

mod column;
mod float;
mod kind;
mod ordinal;
mod packing;
mod word;

use obst_solver::Weights;

pub use column::{Column, IntType, KeyType};
pub use float::FloatType;
pub use kind::{Case, Extent, Kind};
pub use ordinal::{SIGN, character, signed};
pub use packing::Piece;
pub use word::Word;

/// The most keys that const code sorts and hashes. The compiler interprets it, and gives up on a long run.
pub const LISTED_KEYS: usize = 10_000;

#[derive(Clone)]
pub struct Table {
    pub key_type: KeyType,
    pub kind: Kind,
    pub keys: Keys,
    pub weights: Weights,
    pub misses: Misses,
    /// What `scan` takes, if the table has one.
    pub word: Option<Word>,
    /// Whether it may have keys that are no words. Only those then count as prefixes.
    pub has_operators: bool,
    /// Whether the values lie end to end, which asks for a small table.
    pub has_pooled_values: bool,
    /// What keys could have in place of their ranks. `None` if that would save nothing.
    pub sharing: Option<Sharing>,
}

/// In ascending order, unless they are listed. What only the compiler knows is zero or empty.
#[derive(Clone, Default)]
pub struct Keys {
    /// Each key's string, or that of its first field, end to end. It is folded if case is ignored.
    text: Vec<u8>,
    text_ends: Vec<usize>,
    /// For each key, the ordinals of its fields, and then that of the end of its range or of its first field.
    ordinals: Vec<u128>,
    /// The bytes of the strings in all fields.
    pub text_bytes: usize,
}

/// What is known of the queries that miss, besides their gaps.
#[derive(Clone, Default)]
pub struct Misses {
    /// Whether the table says anything about misses. If not, their weight of zero means nothing.
    pub are_weighed: bool,
    /// The string misses, each with its share of all misses.
    pub shapes: Vec<(MissShape, f64)>,
}

/// What a miss filter sees of a string.
#[derive(Clone, Copy)]
pub struct MissShape {
    pub length: usize,
    /// The first and the last byte. A recording does not keep them.
    pub ends: Option<(u8, u8)>,
}

/// What a node may keep in place of a key's rank. Each kind has a number for every key, by rank.
#[derive(Clone)]
pub enum Sharing {
    /// A set has no values.
    Members,
    /// The values themselves, which are integer literals below 255.
    Numbers(Vec<u32>),
    /// The number of each value among the distinct ones.
    Classes {
        classes: Vec<u32>,
        /// For each class, the rank of a key that has it.
        examples: Vec<u32>,
        /// Whether the values may be shared only if the compiler finds them to be `Copy`.
        awaits_copy: bool,
    },
}

impl Keys {
    /// A plain string has no `ordinals`.
    pub fn push(&mut self, text: &[u8], ordinals: impl IntoIterator<Item = u128>) {
        self.text.extend_from_slice(text);
        self.text_ends.push(self.text.len());
        self.ordinals.extend(ordinals);
    }
}

impl Table {
    pub fn len(&self) -> usize {
        self.keys.text_ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes of a string key or of its first field, folded if the table ignores case.
    pub fn text(&self, rank: usize) -> &[u8] {
        let start = if rank == 0 {
            0
        } else {
            self.keys.text_ends[rank - 1]
        };
        &self.keys.text[start..self.keys.text_ends[rank]]
    }

    /// The ordinal of a scalar field. After the last field comes the end of a range.
    pub fn ordinal(&self, rank: usize, field: usize) -> u128 {
        let place = rank * (self.key_type.columns.len() + 1) + field;
        self.keys.ordinals.get(place).copied().unwrap_or(0)
    }

    /// The inclusive ends of a scalar key or of a tuple's first field, as ordinals.
    pub fn ends(&self, rank: usize) -> (u128, u128) {
        (
            self.ordinal(rank, 0),
            self.ordinal(rank, self.key_type.columns.len()),
        )
    }

    /// Whether a known string is one that `scan` cannot find.
    pub fn is_operator(&self, rank: usize) -> bool {
        let lacks = |word: &Word| self.text(rank).iter().any(|&byte| !word.contains(byte));
        self.has_operators && self.word.as_ref().is_some_and(lacks)
    }

    /// The most bytes of any plain string key.
    pub fn longest_key(&self) -> usize {
        (0..self.len())
            .map(|rank| self.text(rank).len())
            .max()
            .unwrap_or(0)
    }

    /// The bytes of the keys, as searches and iterators read them.
    pub fn key_bytes(&self) -> usize {
        let cells: usize = self.key_type.columns.iter().map(Column::bytes).sum();
        self.keys.text_bytes + cells * self.len() * if self.kind.has_ranges() { 2 } else { 1 }
    }

    /// Whether it has keys, and they have no values.
    pub fn is_set(&self) -> bool {
        matches!(self.sharing, Some(Sharing::Members))
    }

    pub fn has_known_strings(&self) -> bool {
        !self.is_empty() && matches!(self.kind, Kind::Strings(_))
    }

    /// Whether the keys are scalars that a node can be indexed by.
    pub fn has_known_words(&self) -> bool {
        !self.is_empty()
            && matches!(self.kind, Kind::Scalars(_))
            && self.key_type.columns[0].fits_a_word()
    }

    pub fn has_empty_key(&self) -> bool {
        self.has_known_strings() && self.text(0).is_empty()
    }

    /// The same table, as it would be if no weight were written. `None` if none is.
    pub fn without_weights(&self) -> Option<Self> {
        let are_even = self
            .weights
            .keys()
            .windows(2)
            .all(|pair| pair[0] == pair[1]);
        if are_even && !self.misses.are_weighed {
            return None;
        }
        let weights = Weights::new(vec![1; self.len()], vec![0; self.len() + 1]);
        Some(Self {
            weights: weights.expect("there is one more gap than keys"),
            misses: Misses::default(),
            ..self.clone()
        })
    }
}
