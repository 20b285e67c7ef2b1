//! An index by a word's top bits into the keys, and then a few halvings.
//!
//! The buckets may cover only the words that most lookups have. The first and the last take all
//! words beyond them, and any bucket with more keys than the halvings can search is left to a
//! bisection of the whole table.

use obst_solver::min_height;

use super::bounds::{Bounds, Words};
use crate::cells::{cell_bytes, cells_bytes};
use crate::cost::{self, Cost};
use crate::table::Table;
use crate::traffic::Visits;

#[derive(Clone, Copy)]
pub struct Outline {
    /// Words are clamped to `base..=top`, and buckets count from `base`.
    pub base: u128,
    pub top: u128,
    pub shift: u32,
    pub steps: u32,
    pub cost: Cost,
}

#[derive(Clone)]
pub struct Buckets {
    pub outline: Outline,
    /// The count at which each bucket's halvings start, or one past all counts if it is too full.
    pub cells: Vec<u32>,
}

impl Outline {
    /// The cheapest, if buckets can index these keys.
    pub fn best(bounds: &Bounds<'_>) -> Option<Self> {
        let (words, keys) = (bounds.words.as_ref()?, bounds.keys());
        let trims = &cost::TRIMMED_SHARES[..if bounds.traffic.has_weights() {
            cost::TRIMMED_SHARES.len()
        } else {
            1
        }];
        let covered = |&trim: &f64| {
            (
                bounds.quantile(trim).saturating_sub(1),
                bounds.quantile(1.0 - trim).min(keys - 1),
            )
        };
        let mut windows: Vec<_> = trims.iter().map(covered).collect();
        windows[0] = (0, keys - 1);
        windows.dedup();

        let most =
            ((cost::FREE_BYTES + cost::BUCKET_BYTES_A_KEY * keys) / cell_bytes(keys + 1)) as u128;
        let mut outlines = Vec::new();
        for (first, last) in windows {
            let [low, top] =
                [first, last].map(|rank| words.least_passing[rank].min(words.greatest));
            let fewest = ((last - first) / cost::MOST_KEYS_A_BUCKET)
                .min(cost::MOST_BUCKETS as usize / 8) as u128;
            let is_worthwhile = |shift: &u32| {
                (fewest..most.min(cost::MOST_BUCKETS)).contains(&((top - low) >> shift))
            };
            for shift in (0..64)
                .take_while(|&shift| shift == 0 || (top - low) >> shift > 0)
                .filter(is_worthwhile)
            {
                // One bucket lies below the first key, which then starts the second.
                let base = low.saturating_sub(1 << shift).max(words.least);
                Self {
                    base,
                    top,
                    shift,
                    steps: 0,
                    cost: Cost::ZERO,
                }
                .price_each(bounds, words, &mut outlines);
            }
        }
        let cycles = |outline: &Self| bounds.traffic.cycles(outline.cost);
        outlines
            .into_iter()
            .min_by(|left, right| cycles(left).total_cmp(&cycles(right)))
    }

    fn bucket(&self, word: u128) -> usize {
        ((word.clamp(self.base, self.top) - self.base) >> self.shift) as usize
    }

    /// The bucket within which a key is passed, unless all of a bucket's words pass it or none.
    fn divided_bucket(&self, least_passing: u128) -> Option<usize> {
        let bucket = self.bucket(least_passing);
        (bucket == 0 || self.base + ((bucket as u128) << self.shift) != least_passing)
            .then_some(bucket)
    }

    /// Adds itself with each number of steps.
    fn price_each(self, bounds: &Bounds<'_>, words: &Words, outlines: &mut Vec<Self>) {
        let (traffic, keys, words) = (bounds.traffic, bounds.keys(), &words.least_passing);
        let width = (1_u128 << self.shift) as f64;
        // The share of lookups that fall in a bucket which needs this many steps.
        let mut needing = [0.0; 34];
        let mut first = 0;
        while first < keys {
            let bucket = self.divided_bucket(words[first]);
            let mut end = first + 1;
            while end < keys && bucket.is_some() && self.divided_bucket(words[end]) == bucket {
                end += 1;
            }
            if bucket.is_some() {
                let part_of_gap = |gap: usize| match gap {
                    1.. if gap < keys => (width / 2.0 / (words[gap] - words[gap - 1]) as f64)
                        .clamp(cost::NEAR_KEYS, 1.0),
                    _ => 1.0,
                };
                let beside = |gap: usize| traffic.gaps[gap] * part_of_gap(gap);
                let within = traffic.keys[first]
                    + if end > first + 1 {
                        bounds.share(first + 1, end - 1)
                    } else {
                        0.0
                    };
                needing[min_height(end - first) as usize] += beside(first) + within + beside(end);
            }
            first = end;
        }

        let bytes = (self.bucket(self.top) + 1) * cell_bytes(keys + 1) + cost::INDEX_CODE_BYTES;
        let bisection = cost::COLD_CALL + cost::HALVING * f64::from(min_height(keys));
        for steps in 0..=cost::MOST_BUCKET_STEPS.min((keys + 1).ilog2()) {
            let overflow = needing[steps as usize + 1..].iter().sum::<f64>().min(1.0);
            let cost = cost::WAIT
                + cost::BUCKET
                + cost::HALF_QUARTERING * f64::from(steps)
                + bisection * overflow
                + cost::branch(&[overflow, 1.0 - overflow])
                + cost::memory(bytes);
            outlines.push(Self {
                steps,
                cost,
                ..self
            });
        }
    }

    pub fn build(self, bounds: &Bounds<'_>) -> Buckets {
        let (keys, buckets) = (bounds.keys(), self.bucket(self.top) + 1);
        // How many keys all words of a bucket pass, and how many only some do.
        let (mut passed, mut divided) = (vec![0; buckets + 1], vec![0; buckets]);
        for &word in bounds.words.iter().flat_map(|words| &words.least_passing) {
            match self.divided_bucket(word) {
                Some(bucket) => {
                    divided[bucket] += 1;
                    passed[bucket + 1] += 1;
                }
                None => passed[self.bucket(word)] += 1,
            }
        }
        let (width, mut start) = ((1 << self.steps) - 1, 0);
        let cell = |(passed, divided): (usize, usize)| {
            start += passed;
            (if divided > width {
                keys + 1
            } else {
                start.min(keys - width)
            }) as u32
        };
        Buckets {
            outline: self,
            cells: passed.into_iter().zip(divided).map(cell).collect(),
        }
    }
}

impl Buckets {
    pub fn bytes(&self) -> usize {
        cells_bytes(&self.cells)
    }

    /// For a `get`, by buckets that were planned for `floor`.
    pub fn visits(&self, table: &Table) -> Visits {
        let (outline, keys) = (&self.outline, table.len());
        let mut full_before = vec![0];
        for (bucket, &cell) in self.cells.iter().enumerate() {
            full_before.push(full_before[bucket] + usize::from(cell as usize > keys));
        }
        let visits = |first: u128, last: u128| {
            let is_full =
                full_before[outline.bucket(last) + 1] > full_before[outline.bucket(first)];
            1 + if is_full {
                min_height(keys)
            } else {
                outline.steps
            } as u8
        };
        let ends = |rank: usize| table.ends(rank);
        let gap = |gap: usize| {
            let first = gap.checked_sub(1).map_or(0, |rank| ends(rank).1);
            visits(first, if gap < keys { ends(gap).0 } else { u128::MAX })
        };
        Visits {
            keys: (0..keys)
                .map(ends)
                .map(|(first, last)| visits(first, last))
                .collect(),
            gaps: (0..=keys).map(gap).collect(),
            ..Visits::constant(keys, 0)
        }
    }
}
