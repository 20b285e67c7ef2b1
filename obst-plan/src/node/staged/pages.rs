//! Fills in a tier's stages, and overlaps each page's end with the start of another.

use super::blocks::{self, Numbering};
use super::runs::Runs;
use super::tiers::Sketch;
use crate::cell_bytes;

pub struct Stage {
    /// It takes the bits of an offset from this one up to the last that the stage before it left.
    pub shift: u32,
    /// A cell of the last stage is an answer. Any other says where a page of the next stage starts.
    pub cells: Vec<u32>,
    /// Of a cell: 1, 2, 4, 8, 16 or 32.
    pub bits: u32,
    /// Its pages start at multiples of `2^grain` cells, so the stage before it counts in those.
    pub grain: u32,
}

impl Stage {
    pub fn bytes(&self) -> usize {
        (self.cells.len() * self.bits as usize).div_ceil(8)
    }
}

/// The stages for the offsets from `start` to the end of the sketch.
pub fn stages(runs: &Runs, start: u32, sketch: &Sketch) -> Vec<Stage> {
    let shifts = &sketch.shifts;
    let levels = blocks::levels(runs.within(start, sketch.end), shifts[0]);
    // From the first stage down, each cell is the number of one of the next stage's distinct pages.
    let mut unplaced =
        vec![levels[shifts[0] as usize].first_blocks(((sketch.end - 1) >> shifts[0]) + 1)];
    for (index, pair) in shifts.windows(2).enumerate() {
        let mut numbering = Numbering::with_room(unplaced[index].len());
        for cell in &mut unplaced[index] {
            *cell = numbering.number((*cell).into()) as u32;
        }
        let distinct = Vec::from_iter(numbering.keys.iter().map(|&block| block as u32));
        let between = levels[pair[1] as usize + 1..=pair[0] as usize].iter().rev();
        unplaced.push(between.fold(distinct, |blocks, level| level.halved(&blocks)));
    }

    let (mut stages, mut bits) = (Vec::new(), sketch.bits);
    for index in (0..shifts.len()).rev() {
        let (mut cells, mut grain, own_bits) = (std::mem::take(&mut unplaced[index]), 0, bits);
        if index > 0 {
            let page_shift = shifts[index - 1] - shifts[index];
            let starts;
            (cells, starts, grain) = placed(&cells, page_shift, bits, sketch.are_narrow[index - 1]);
            unplaced[index - 1]
                .iter_mut()
                .for_each(|cell| *cell = starts[*cell as usize]);
            bits = 8 * cell_bytes(starts.iter().max().map_or(0, |&most| most as usize)) as u32;
        }
        stages.insert(
            0,
            Stage {
                shift: shifts[index],
                cells,
                bits: own_bits,
                grain,
            },
        );
    }
    stages
}

/// The overlapped pages, the start of each, and the grain that those count in. It is the finest that keeps pages
/// on whole bytes, and if the starts are to be narrow, each of them within a byte.
fn placed(pages: &[u32], page_shift: u32, bits: u32, is_narrow: bool) -> (Vec<u32>, Vec<u32>, u32) {
    let whole_bytes = (8 / bits.min(8)).ilog2().min(page_shift);
    // Overlapping seldom saves more than half.
    let is_hopeful = |&grain: &u32| !is_narrow || pages.len() >> grain <= 2 * 256;
    for grain in (whole_bytes..=page_shift).filter(is_hopeful) {
        let (cells, starts) = overlapped(pages, 1 << page_shift, 1 << grain);
        if !is_narrow || starts.iter().all(|&start| start < 256) {
            return (cells, starts, grain);
        }
    }
    placed(pages, page_shift, bits, false)
}

/// The greedy superstring: of all pairs of pages that can still be joined, it joins the one that overlaps most.
/// It gives the cells, and where each page starts in multiples of `grain`.
fn overlapped(cells: &[u32], size: usize, grain: usize) -> (Vec<u32>, Vec<u32>) {
    const NONE: usize = usize::MAX;
    const FACTOR: u64 = 0x0100_0000_01b3;
    let count = cells.len() / size;
    // Any stretch has a hash that follows from two of these.
    let (mut sums, mut powers) = (vec![0_u64; cells.len() + 1], vec![1_u64; size + 1]);
    for place in 0..cells.len() {
        sums[place + 1] = sums[place]
            .wrapping_mul(FACTOR)
            .wrapping_add(cells[place] as u64);
    }
    for length in 0..size {
        powers[length + 1] = powers[length].wrapping_mul(FACTOR);
    }
    let hash = |start: usize, length: usize| {
        sums[start + length].wrapping_sub(sums[start].wrapping_mul(powers[length]))
    };

    // The page after each and their overlap; and for the first and the last page of a chain, its other end.
    let (mut next, mut other_end) = (vec![(NONE, 0); count], Vec::from_iter(0..count));
    let (mut firsts, mut lasts) = (Vec::from_iter(0..count), Vec::from_iter(0..count));
    let mut is_first = vec![true; count];
    for overlap in (grain..size).step_by(grain).rev() {
        let mut numbering = Numbering::with_room(2 * firsts.len());
        // The chains that start alike, as linked lists.
        let (mut heads, mut links) = (vec![NONE; 2 * firsts.len()], vec![NONE; count]);
        for &page in &firsts {
            links[page] = std::mem::replace(
                &mut heads[numbering.number(hash(page * size, overlap))],
                page,
            );
        }
        lasts.retain(|&page| {
            let start = (page + 1) * size - overlap;
            let list = numbering.number(hash(start, overlap));
            while heads[list] != NONE && !is_first[heads[list]] {
                heads[list] = links[heads[list]];
            }
            let mut after = heads[list];
            while after != NONE && (after == other_end[page] || !is_first[after]) {
                after = links[after];
            }
            if after == NONE || cells[start..][..overlap] != cells[after * size..][..overlap] {
                return true;
            }
            let (first, last) = (other_end[page], other_end[after]);
            (other_end[first], other_end[last]) = (last, first);
            (next[page], is_first[after]) = ((after, overlap), false);
            false
        });
        firsts.retain(|&page| is_first[page]);
    }

    let (mut joined, mut starts) = (Vec::new(), vec![0; count]);
    for first in firsts {
        let (mut page, mut overlap) = (first, 0);
        while page != NONE {
            starts[page] = ((joined.len() - overlap) / grain) as u32;
            joined.extend_from_slice(&cells[page * size..][overlap..size]);
            (page, overlap) = next[page];
        }
    }
    (joined, starts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_overlap_as_far_as_the_grain_allows() {
        let pages = [1, 1, 2, 2, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 1];
        assert_eq!(
            overlapped(&pages, 4, 1),
            (vec![0, 0, 0, 0, 1, 1, 2, 2], vec![4, 0, 1, 2])
        );
        for grain in [2, 4] {
            let (cells, starts) = overlapped(&pages, 4, grain);
            let read = starts
                .iter()
                .flat_map(|&start| &cells[start as usize * grain..][..4]);
            assert!(read.eq(&pages));
            assert_eq!(cells.len(), 4 + 3 * grain + 2 * (4 - grain) / 2);
        }
    }
}
