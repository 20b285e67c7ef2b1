//! The stretch of integers that a direct or a paged node has cells for.

use std::rc::Rc;

use crate::key_type::{Column, IntType};
use crate::plan::cost;
use crate::plan::traffic::{Traffic, Visits};
use crate::table::{Piece, Table};

/// A table's keys, as offsets from the value at which its windows start.
pub struct Offsets {
    /// That value's ordinal.
    pub base: u128,
    /// Inclusive.
    pub ends: Vec<(u128, u128)>,
    /// One past the last key.
    pub span: u128,
    /// How many values of the type lie below the base.
    pub below: u128,
    /// The offset of the type's greatest value.
    pub greatest: u128,
}

#[derive(Clone)]
pub struct Window {
    pub offsets: Rc<Offsets>,
    /// `None` if it covers all keys, and so answers for every integer.
    pub size: Option<u64>,
    /// The share of all lookups that it answers.
    pub share: f64,
}

impl Offsets {
    /// `pieces` are those of a tuple that fits a word.
    pub fn new(table: &Table, pieces: Option<&[Piece]>) -> Self {
        let column = pieces.map_or(table.key_type.columns[0].clone(), |_| {
            Column::Int(IntType::U64)
        });
        let ends = |rank: usize| match pieces.map(|pieces| table.packed(rank, pieces).into()) {
            Some(word) => (word, word),
            None => table.ends(rank),
        };
        let ((least, greatest), zero, first) = (column.domain(), column.zero(), ends(0).0);
        // A window from zero saves a subtraction.
        let is_near_zero = (zero..zero + u128::from(cost::DIRECT_SIZES[0])).contains(&first);
        let base = if is_near_zero { zero } else { first };
        let ends: Vec<_> = (0..table.len())
            .map(ends)
            .map(|(first, last)| (first - base, last - base))
            .collect();
        Self {
            span: ends[ends.len() - 1].1 + 1,
            ends,
            base,
            below: base - least,
            greatest: greatest - base,
        }
    }

    /// The offsets of a gap that lie at or above the base, end excluded.
    fn gap(&self, gap: usize) -> (u128, u128) {
        let start = gap.checked_sub(1).map_or(0, |rank| self.ends[rank].1 + 1);
        (
            start,
            self.ends
                .get(gap)
                .map_or(self.greatest + 1, |&(first, _)| first),
        )
    }

    /// The cells of `count` values from `start`, with ranks counted from `first_rank`.
    pub fn cells(&self, start: u128, count: u128, first_rank: usize) -> Vec<u32> {
        let mut cells = vec![0; count as usize];
        let keys = self.ends[first_rank..]
            .iter()
            .take_while(|(first, _)| *first < start + count);
        for (rank, &(first, last)) in keys.enumerate().filter(|(_, (_, last))| *last >= start) {
            let (from, to) = (first.saturating_sub(start), (last - start).min(count - 1));
            cells[from as usize..=to as usize].fill(2 * rank as u32 + 1);
        }
        cells
    }
}

impl Window {
    /// One for each of `sizes` that leaves some key out, and with `may_cover_all` one for all keys.
    pub fn all(
        offsets: &Rc<Offsets>,
        sizes: &[u64],
        may_cover_all: bool,
        traffic: &Traffic<'_>,
    ) -> Vec<Self> {
        let partial = sizes
            .iter()
            .filter(|&&size| u128::from(size) < offsets.span);
        let sizes = partial
            .map(|&size| Some(size))
            .chain(may_cover_all.then_some(None));
        let window = |size: Option<u64>| {
            let mut window = Self {
                offsets: Rc::clone(offsets),
                size,
                share: 1.0,
            };
            if size.is_some() {
                window.share = window.share_of(traffic);
            }
            window
        };
        sizes.map(window).collect()
    }

    pub fn extent(&self) -> u128 {
        self.size.map_or(self.offsets.span, u128::from)
    }

    /// The keys that start in it.
    pub fn keys(&self) -> &[(u128, u128)] {
        let (ends, extent) = (&self.offsets.ends, self.extent());
        &ends[..ends.partition_point(|&(first, _)| first < extent)]
    }

    /// Lookups are taken to spread evenly over a key's range and over a gap.
    fn share_of(&self, traffic: &Traffic<'_>) -> f64 {
        let (offsets, extent, inside) = (&self.offsets, self.extent(), self.keys());
        let part = |start: u128, end: u128, below: u128| {
            (end.min(extent).saturating_sub(start)) as f64 / (end - start + below).max(1) as f64
        };
        let keys = inside.iter().zip(&traffic.keys);
        let keys = keys.map(|(&(first, last), share)| share * part(first, last + 1, 0));
        let gaps = (0..=inside.len()).map(|gap| match offsets.gap(gap) {
            (start, end) if start == end && gap > 0 && end < extent => traffic.gaps[gap],
            (start, end) => {
                traffic.gaps[gap] * part(start, end, if gap == 0 { offsets.below } else { 0 })
            }
        });
        keys.chain(gaps).sum()
    }

    /// A lookup inside takes `own` visits. Passing the window by is one.
    pub fn put_before(&self, own: u8, visits: &mut Visits) {
        let (offsets, Some(size)) = (&self.offsets, self.size.map(u128::from)) else {
            *visits = Visits::constant(self.offsets.ends.len(), own);
            return;
        };
        visits.add_step(1);
        for (rank, &(_, last)) in self.keys().iter().enumerate() {
            if last < size {
                visits.find(rank, own);
            }
        }
        let first_gap = usize::from(offsets.below > 0);
        for gap in (first_gap..=self.keys().len()).filter(|&gap| offsets.gap(gap).1 <= size) {
            visits.gaps[gap] = own;
        }
    }
}
