//! The nodes that `get` tries before the ordered search. The runtime's kernels of the same names
//! say how each works.

use obst_runtime::__v1::{Filter, Hashing};

use super::perfect::Placed;
use crate::table::Table;

pub enum Node {
    /// One comparison for each of these ranks, the heaviest first.
    Heavy(Vec<usize>),
    Filter(Box<Filter>),
    Packed(Packed),
    Pooled {
        placed: Placed,
        offsets: Vec<u32>,
        pool: Vec<u8>,
    },
    Direct {
        window: Window,
        cells: Vec<u32>,
    },
    Paged {
        window: Window,
        shift: u32,
        pages: Vec<[u32; 2]>,
        cells: Vec<u8>,
    },
    Hashed {
        placed: Placed,
        keys: Vec<u64>,
    },
}

pub struct Packed {
    pub reach: usize,
    pub hashing: Hashing,
    pub placed: Placed,
    /// [`packed_words`] for each slot.
    pub words: Vec<u64>,
    pub lengths: Vec<u8>,
    /// Empty unless `leaves` is [`Leaves::Spilled`].
    pub spills: Vec<u16>,
    pub spill_shift: u32,
    pub is_plain: bool,
    pub leaves: Leaves,
}

/// The words in a slot of a packed node of this reach.
pub fn packed_words(reach: usize) -> usize {
    reach.div_ceil(8)
}

/// The queries that a packed node leaves to the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leaves {
    Nothing,
    /// Those that hash like a key which is too long, or lost its slot to a heavier one.
    Spilled,
    /// All that it does not find: it holds only the heaviest keys.
    Misses,
}

/// The integers that an indexed node answers for.
#[derive(Clone, Copy)]
pub struct Window {
    /// The first one's ordinal.
    pub base: u128,
    /// `None` if the node covers all keys, and so answers for every integer.
    pub size: Option<u64>,
}

/// The bytes of the narrowest unsigned integer that holds `greatest`.
pub fn cell_bytes(greatest: usize) -> usize {
    match greatest {
        ..=0xff => 1,
        0x100..=0xffff => 2,
        _ => 4,
    }
}

pub fn cells_bytes(cells: &[u32]) -> usize {
    cells.len() * cell_bytes(cells.iter().max().map_or(0, |&greatest| greatest as usize))
}

/// Whether a hashed node's keys all fit 32 bits.
pub fn are_narrow(keys: &[u64]) -> bool {
    keys.iter().all(|&key| key <= u32::MAX.into())
}

impl Node {
    /// Whether it has an answer for every query.
    pub fn is_final(&self) -> bool {
        match self {
            Self::Heavy(_) | Self::Filter(_) => false,
            Self::Packed(packed) => packed.leaves == Leaves::Nothing,
            Self::Direct { window, .. } | Self::Paged { window, .. } => window.size.is_none(),
            Self::Pooled { .. } | Self::Hashed { .. } => true,
        }
    }

    pub fn placed(&self) -> Option<&Placed> {
        match self {
            Self::Packed(Packed { placed, .. })
            | Self::Pooled { placed, .. }
            | Self::Hashed { placed, .. } => Some(placed),
            _ => None,
        }
    }

    /// The ranks of the keys that it finds, if they get this far.
    pub fn finds(&self, table: &Table<'_>) -> Vec<usize> {
        match self {
            Self::Heavy(ranks) => ranks.clone(),
            Self::Direct { window, .. } | Self::Paged { window, .. } => {
                let is_inside = |&rank: &usize| {
                    window
                        .size
                        .is_none_or(|size| table.ends(rank).1 - window.base < size.into())
                };
                (0..table.len()).take_while(is_inside).collect()
            }
            _ => self
                .placed()
                .into_iter()
                .flat_map(|placed| &placed.ranks)
                .flatten()
                .copied()
                .collect(),
        }
    }

    pub fn description(&self) -> String {
        let extent = |window: &Window| {
            window
                .size
                .map(|size| format!(" for {size} values"))
                .unwrap_or_default()
        };
        let slots = self.placed().map_or(0, |placed| placed.ranks.len());
        match self {
            Self::Heavy(ranks) if ranks.len() == 1 => "comparison with the heaviest key".to_owned(),
            Self::Heavy(ranks) => format!("comparisons with the {} heaviest keys", ranks.len()),
            Self::Filter(_) => "miss filter on first byte, last byte and length".to_owned(),
            Self::Packed(packed) => {
                format!("packed node: {slots} slots of {} key bytes", packed.reach)
            }
            Self::Pooled { .. } => format!("pooled node: {slots} slots"),
            Self::Direct { window, .. } => format!("direct node{}", extent(window)),
            Self::Paged { window, shift, .. } => {
                format!("pages of {}{}", 1 << shift, extent(window))
            }
            Self::Hashed { .. } => format!("hashed node: {slots} slots"),
        }
    }

    /// Its data, without values.
    pub fn bytes(&self) -> usize {
        self.placed().map_or(0, Placed::bytes)
            + match self {
                Self::Heavy(_) => 0,
                Self::Filter(_) => size_of::<Filter>(),
                Self::Packed(packed) => {
                    8 * packed.words.len() + 2 * packed.spills.len() + packed.lengths.len()
                }
                Self::Pooled { offsets, pool, .. } => cells_bytes(offsets) + pool.len(),
                Self::Direct { cells, .. } => cells_bytes(cells),
                Self::Paged { pages, cells, .. } => 4 * pages.len() + cells.len(),
                Self::Hashed { keys, .. } => keys.len() * if are_narrow(keys) { 4 } else { 8 },
            }
    }
}
