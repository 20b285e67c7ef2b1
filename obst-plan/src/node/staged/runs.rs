//! A table as runs of integers whose cells are equal, and the share of lookups in each window of them.

use std::rc::Rc;

use crate::cost;
use crate::table::{Column, IntType};
use crate::table::{Piece, Sharing, Table};
use crate::traffic::Traffic;

/// A table's keys, as offsets from the integer at which the first window starts.
pub struct Offsets {
    /// That integer's ordinal.
    pub base: u128,
    /// Inclusive.
    pub ends: Vec<(u128, u128)>,
    /// How many values of the type lie below the base.
    pub below: u128,
    /// The offset of the type's greatest value.
    pub greatest: u128,
    /// Whether a query may lie outside the offsets from zero to `greatest`.
    has_strays: bool,
    /// Whether the keys look like code points, so that the queries are taken for text.
    pub is_text: bool,
}

/// What the cells of the last stage hold.
pub struct Cells {
    /// `None` for ranks.
    pub sharing: Option<Sharing>,
    /// The cell of a miss. A key's is less, but in a set, where it is one.
    pub miss: u32,
}

pub struct Runs {
    pub offsets: Rc<Offsets>,
    pub cells: Rc<Cells>,
    /// The offset at which each run starts, and its cell. The last run has no end.
    pub runs: Vec<(u32, u32)>,
    /// Whether they have every key. Otherwise they are right only below [`cost::MOST_STAGED`].
    pub are_whole: bool,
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
        let ((least, greatest), zero) = (column.domain(), column.zero());
        let (first, last) = (ends(0).0, ends(table.len() - 1).1);
        let is_text = match column {
            Column::Char => true,
            Column::Int(int) if int.bits >= 32 && pieces.is_none() && first >= zero => {
                table.len() >= cost::CODE_POINT_KEYS
                    && cost::LAST_CODE_POINTS.contains(&(last - zero))
            }
            _ => false,
        };
        // A window from zero saves a subtraction, and takes the ASCII that most text is.
        let is_near_zero = (zero..zero + u128::from(cost::FIRST_WINDOW)).contains(&first);
        let base = if is_near_zero || is_text { zero } else { first };
        let ends = (0..table.len())
            .map(ends)
            .map(|(first, last)| (first - base, last - base));
        Self {
            ends: ends.collect(),
            base,
            below: base - least,
            greatest: greatest - base,
            // A NaN lies beyond an infinity.
            has_strays: base > least || matches!(column, Column::Float(_)),
            is_text,
        }
    }

    /// The offsets of a gap that lie at or above the base, end excluded.
    pub fn gap(&self, gap: usize) -> (u128, u128) {
        let start = gap.checked_sub(1).map_or(0, |rank| self.ends[rank].1 + 1);
        (
            start,
            self.ends
                .get(gap)
                .map_or(self.greatest + 1, |&(first, _)| first),
        )
    }

    /// The share of lookups below each of these offsets, which ascend. Lookups are taken to spread evenly over
    /// a key's range and over a gap.
    pub fn shares_below(&self, ends: &[u32], traffic: &Traffic<'_>) -> Vec<f64> {
        if self.is_text && !traffic.has_weights() {
            return ends.iter().map(|&end| cost::text_below(end)).collect();
        }
        let (mut shares, mut next, mut passed) = (vec![1.0; ends.len()], 0, 0.0);
        let mut add = |start: u128, end: u128, strays: u128, share: f64| {
            let each = share / (end - start + strays).max(1) as f64;
            while next < ends.len() && u128::from(ends[next]) < end {
                shares[next] = passed + each * (u128::from(ends[next]) - start) as f64;
                next += 1;
            }
            passed += share - each * strays as f64;
        };
        for gap in 0..=self.ends.len() {
            let (start, end) = self.gap(gap);
            add(
                start,
                end,
                if gap == 0 { self.below } else { 0 },
                traffic.gaps[gap],
            );
            if let Some(&(first, last)) = self.ends.get(gap) {
                add(first, last + 1, 0, traffic.keys[gap]);
            }
        }
        shares
    }
}

impl Cells {
    pub fn ranks(keys: usize) -> Self {
        Self {
            sharing: None,
            miss: keys as u32,
        }
    }

    pub fn shared(sharing: Sharing) -> Self {
        let miss = match &sharing {
            Sharing::Members => 0,
            Sharing::Numbers(numbers) => numbers.iter().max().map_or(0, |most| most + 1),
            Sharing::Classes { examples, .. } => examples.len() as u32,
        };
        Self {
            sharing: Some(sharing),
            miss,
        }
    }

    fn of_key(&self, rank: usize) -> u32 {
        match &self.sharing {
            None => rank as u32,
            Some(Sharing::Members) => 1,
            Some(Sharing::Numbers(cells) | Sharing::Classes { classes: cells, .. }) => cells[rank],
        }
    }

    /// The fewest bits that hold a cell.
    pub fn bits(&self) -> u32 {
        (self.miss.max(1).ilog2() + 1).next_power_of_two()
    }

    /// Whether a cell is the index of a value, which takes one more load.
    pub fn name_values(&self) -> bool {
        matches!(self.sharing, None | Some(Sharing::Classes { .. }))
    }

    /// Whether the node serves only if the compiler finds that the values are `Copy`.
    pub fn awaits_copy(&self) -> bool {
        matches!(
            self.sharing,
            Some(Sharing::Classes {
                awaits_copy: true,
                ..
            })
        )
    }

    /// Of the array of values that the cells name.
    pub fn value_bytes(&self) -> usize {
        usize::from(self.name_values()) * cost::VALUE_BYTES * self.miss as usize
    }
}

impl Runs {
    pub fn new(offsets: &Rc<Offsets>, cells: Cells) -> Self {
        let (mut runs, mut are_whole) = (vec![(0, cells.miss)], true);
        let mut start = |offset: u128, cell: u32| {
            if offset >= cost::MOST_STAGED.into() {
                // Only an offset at which the cell changes can be missed.
                are_whole &= runs[runs.len() - 1].1 == cell;
                return;
            }
            if runs[runs.len() - 1].0 == offset as u32 {
                runs.pop();
            }
            if runs.last().is_none_or(|last| last.1 != cell) {
                runs.push((offset as u32, cell));
            }
        };
        for (rank, &(first, last)) in offsets.ends.iter().enumerate() {
            start(first, cells.of_key(rank));
            let is_followed = offsets
                .ends
                .get(rank + 1)
                .is_some_and(|next| next.0 == last + 1);
            if !is_followed && (last < offsets.greatest || offsets.has_strays) {
                start(last + 1, cells.miss);
            }
        }
        Self {
            offsets: Rc::clone(offsets),
            cells: Rc::new(cells),
            runs,
            are_whole,
        }
    }

    /// The runs of the offsets in `start..end`. The first and the last also take the offsets beyond them.
    pub fn within(&self, start: u32, end: u32) -> Vec<(u32, u32)> {
        let after = |offset: u32| self.runs.partition_point(|run| run.0 <= offset);
        let mut runs = self.runs[after(start) - 1..after(end - 1)].to_vec();
        runs[0].0 = 0;
        runs
    }
}
