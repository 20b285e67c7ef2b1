//! Tuples of scalars and 128-bit integers as words of 64 bits.

use super::{Column, Extent, Kind, Table};

/// Where a field, or half of a 128-bit one, goes.
#[derive(Clone, Copy)]
pub struct Piece {
    pub field: usize,
    /// The field's bits from this one on, counted from its type's least value.
    pub from_bit: u32,
    /// Its place in the word.
    pub shift: u32,
}

/// The pieces of each word. One word alone sorts as its tuple does.
pub type Packing = Vec<Vec<Piece>>;

impl Table {
    /// `None` for keys that are words already, or have a part that is no known integer.
    pub fn packing(&self) -> Option<Packing> {
        let is_known = matches!(self.kind, Kind::Tuples(_) | Kind::Scalars(Extent::Points));
        if !is_known || self.is_empty() || self.has_known_words() {
            return None;
        }
        let (mut words, mut used) = (vec![Vec::new()], 0);
        for (field, column) in self.key_type.columns.iter().enumerate().rev() {
            if !matches!(column, Column::Bool | Column::Char | Column::Int(_)) {
                return None;
            }
            let (least, greatest) = column.domain();
            let bits = (greatest - least).ilog2() + 1;
            for from_bit in (0..bits).step_by(64) {
                if used + bits.min(64) > 64 {
                    words.push(Vec::new());
                    used = 0;
                }
                words.last_mut()?.push(Piece {
                    field,
                    from_bit,
                    shift: used,
                });
                used += bits.min(64);
            }
        }
        Some(words)
    }

    /// One word of a key.
    pub fn packed(&self, rank: usize, pieces: &[Piece]) -> u64 {
        let bits = |piece: &Piece| {
            let ordinal = self.ordinal(rank, piece.field);
            let offset = ordinal - self.key_type.columns[piece.field].domain().0;
            ((offset >> piece.from_bit) as u64) << piece.shift
        };
        pieces.iter().map(bits).sum()
    }
}
