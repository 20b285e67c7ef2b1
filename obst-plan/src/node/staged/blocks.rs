//! Numbers the distinct blocks of each size, in time that follows the runs and not the integers.
//!
//! A block of level `s` is the 2^s cells from a multiple of 2^s. How many distinct ones there are does not depend
//! on the stages, so one count serves every layout. The loops are plain, since a macro is not optimised.

/// Gives each distinct key the next number.
pub struct Numbering {
    /// One more than the number of a key, or zero.
    slots: Vec<u32>,
    pub keys: Vec<u64>,
}

impl Numbering {
    pub fn with_room(keys: usize) -> Self {
        Self {
            slots: vec![0; (2 * keys + 2).next_power_of_two()],
            keys: Vec::new(),
        }
    }

    pub fn number(&mut self, key: u64) -> usize {
        let (mask, slots) = (self.slots.len() - 1, &mut *self.slots);
        let mut slot =
            ((key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
        while slots[slot] != 0 {
            let number = slots[slot] as usize - 1;
            if self.keys[number] == key {
                return number;
            }
            slot = (slot + 1) & mask;
        }
        self.keys.push(key);
        slots[slot] = self.keys.len() as u32;
        self.keys.len() - 1
    }
}

pub struct Level {
    /// The index of the first block of each run, and its number. On level 0, that is the cell.
    pub runs: Vec<(u32, u32)>,
    /// By number: those of the block's two halves, the first in the high bits.
    halves: Vec<u64>,
}

/// The levels from 0 to `top`.
pub fn levels(runs: Vec<(u32, u32)>, top: u32) -> Vec<Level> {
    let mut levels = vec![Level {
        runs,
        halves: Vec::new(),
    }];
    for level in 0..top as usize {
        levels.push(levels[level].doubled());
    }
    levels
}

impl Level {
    fn doubled(&self) -> Self {
        let (halves, last) = (&*self.runs, self.runs.len() - 1);
        let (mut numbering, mut runs) = (Numbering::with_room(2 * halves.len()), Vec::new());
        let (mut block, mut run, mut previous) = (0, 0, u32::MAX);
        loop {
            if run < last && halves[run + 1].0 <= 2 * block {
                run += 1;
            }
            let first_run = run;
            if run < last && halves[run + 1].0 == 2 * block + 1 {
                run += 1;
            }
            let number =
                numbering.number((halves[first_run].1 as u64) << 32 | halves[run].1 as u64) as u32;
            if number != previous {
                runs.push((block, number));
                previous = number;
            }
            if first_run == last {
                return Self {
                    runs,
                    halves: numbering.keys,
                };
            }
            block = if first_run == run {
                halves[run + 1].0 / 2
            } else {
                block + 1
            };
        }
    }

    /// The distinct sets of windows that some block lies in, as bits, each with its number of blocks. The windows
    /// have these `ends`, and the last also has all that is beyond.
    pub fn census(&self, level: u32, ends: &[u32]) -> Vec<(u64, usize)> {
        let (runs, mut masks) = (&*self.runs, vec![0_u64; self.halves.len()]);
        let (mut index, mut first) = (0, 0);
        while index < runs.len() {
            let end = if index + 1 < runs.len() {
                (runs[index + 1].0 as u64) << level
            } else {
                u64::MAX
            };
            while first + 1 < ends.len() && ends[first] as u64 <= (runs[index].0 as u64) << level {
                first += 1;
            }
            let mut last = first;
            while last + 1 < ends.len() && (ends[last] as u64) < end {
                last += 1;
            }
            masks[runs[index].1 as usize] |= (2 << last) - (1 << first);
            index += 1;
        }
        let (mut numbering, mut counts) = (Numbering::with_room(masks.len()), vec![0; masks.len()]);
        for mask in masks {
            counts[numbering.number(mask)] += 1;
        }
        numbering.keys.into_iter().zip(counts).collect()
    }

    /// The numbers of the first `count` blocks.
    pub fn first_blocks(&self, count: u32) -> Vec<u32> {
        let mut blocks = Vec::with_capacity(count as usize);
        for (index, &(_, number)) in self.runs.iter().enumerate() {
            let end = self
                .runs
                .get(index + 1)
                .map_or(count, |next| next.0.min(count));
            blocks.resize(end as usize, number);
        }
        blocks
    }

    /// The numbers of the halves of these blocks, in order.
    pub fn halved(&self, blocks: &[u32]) -> Vec<u32> {
        let (mut halves, mut index) = (vec![0; 2 * blocks.len()], 0);
        while index < blocks.len() {
            let pair = self.halves[blocks[index] as usize];
            (halves[2 * index], halves[2 * index + 1]) = ((pair >> 32) as u32, pair as u32);
            index += 1;
        }
        halves
    }
}
