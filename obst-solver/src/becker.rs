//! Becker's dynamic program: O(n²) steps for a fixed slack.
//!
//! # States are positions
//!
//! The paper places the keys from left to right. Its state is a bit vector of the occupied levels
//! on the rightmost path. Read with level 0 as the top bit, that vector is an integer x: the
//! in-order *position* of the last key in the perfect tree of height h. If x has t trailing zeros,
//! the key is on level h − 1 − t. A gap on level h − k covers 2ᵏ positions, so the key before is at
//! x − 2ᵏ for some k ≤ t. These are the paper's feasible decisions.
//!
//! Count what a tree *saves* over one in which every search visits h nodes: β·t for a key and α·k
//! for a gap. With S\[x\]\[i\] the best saving of the keys 1..=i when key i is at x,
//!
//! ```text
//! S[0][0] = 0
//! S[x][i] = β[i]·t + max over k = 0..=t of ( S[x − 2^k][i − 1] + α[i − 1]·k )
//! ```
//!
//! A last key n + 1 of weight zero closes the tree, which costs h·W − S\[2ʰ\]\[n + 1\] for a total
//! weight W. Savings do not depend on h, so one sweep over x passes the optimum of every lower
//! height, and the lowest of the cheapest trees comes free.
//!
//! # The bottom level needs no states
//!
//! Keys and gaps at the bottom save nothing. So only the positions x = 2y get a *column* of S, and
//! the term k = 0 becomes S\[x − 2\]\[i − 2\]: the *cell* between two columns holds one more key.
//!
//! # Wide nodes
//!
//! For nodes with up to B children, read positions in base B: t counts trailing zero digits, and a
//! gap covers Bᵏ positions. A cell now holds up to B − 1 keys, so the term k = 0 is a maximum over
//! a sliding window. A node need not be full, so a column may also repeat the one before it.
//!
//! # Memory
//!
//! A column reads only the latest column of each t, so the sweep needs h of them. It also keeps
//! about the square root of all columns as checkpoints, and no decisions. The way back recomputes
//! one block between checkpoints at a time, for just the keys that can lie in it.

use crate::Weights;
use crate::effort::Work;
use crate::weights::in_both_widths;

/// The perfect tree into which the keys are placed.
#[derive(Clone, Copy)]
struct Grid {
    bits: u32,
    height: u32,
    /// The most gaps in one cell.
    cell: usize,
}

impl Grid {
    fn new(bits: u32, height: u32) -> Self {
        Self {
            bits,
            height,
            cell: 1 << bits,
        }
    }

    /// The columns under a gap or subtree that spans `k` levels.
    fn span(self, k: u32) -> usize {
        1 << (self.bits * (k - 1))
    }

    /// The t of a column's position. Column 0 lies above all others.
    fn rank(self, column: usize) -> u32 {
        if column == 0 {
            self.height + 1
        } else {
            1 + column.trailing_zeros() / self.bits
        }
    }

    /// The columns from one checkpoint to the next.
    fn block(self) -> usize {
        1 << ((self.bits * (self.height - 1)).div_ceil(2) / self.bits * self.bits)
    }

    /// Whether every tree fills its positions without repeating a column.
    fn is_binary(self) -> bool {
        self.bits == 1 && self.cell == 2
    }

    /// The keys that can be in `column` on a way that ends with key `last` in column `end`.
    fn band(self, column: usize, end: usize, last: usize) -> (usize, usize) {
        let first = last.saturating_sub((end - column).saturating_mul(self.cell));
        (first.max(1), last.min(column.saturating_mul(self.cell)))
    }
}

/// What [`solve`] takes.
pub(crate) fn work(keys: usize, cost_bytes: u128, bits: u32, height: u32) -> Work {
    if bits * height > 60 {
        return Work::ENDLESS;
    }
    let gaps = keys as u128 + 1;
    let positions = 1u128 << (bits * height);
    let columns = positions >> bits;
    let states = (gaps * (positions - gaps + 1)) >> bits;
    let block = Grid::new(bits, height.max(1)).block() as u128;
    let kept = (columns / block + 3 * u128::from(height)) * gaps + block * gaps.min(block << bits);
    Work {
        steps: states * if bits == 1 { 3 } else { 4 } + columns * 150 + gaps * 150,
        bytes: kept * cost_bytes,
    }
}

/// The levels of the lowest optimal tree within `height`, in which the keys must fit.
pub(crate) fn solve(weights: &Weights, bits: u32, height: u32) -> Vec<u8> {
    let grid = Grid::new(bits, height);
    match (weights.keys(), weights.is_narrow()) {
        ([], _) => Vec::new(),
        (_, true) => narrow::Sweep::run(weights, grid).levels(),
        (_, false) => broad::Sweep::run(weights, grid).levels(),
    }
}

/// The steps of [`lower_bound`], in which every column holds every key.
pub(crate) fn lower_bound_steps(keys: usize, bits: u32, height: u32) -> u128 {
    (4 * (keys as u128 + 1)) << (bits * (height - 1)).min(60)
}

/// A cost that no tree of any height beats: the optimum if no search counted more than `height`
/// nodes, so that a cell holds any number of keys.
pub(crate) fn lower_bound(weights: &Weights, bits: u32, height: u32) -> u128 {
    let grid = Grid {
        bits,
        height,
        cell: weights.gaps().len(),
    };
    if weights.is_narrow() {
        narrow::Sweep::run(weights, grid).costs[height as usize]
    } else {
        broad::Sweep::run(weights, grid).costs[height as usize]
    }
}

in_both_widths!(
    pub(super) struct Sweep {
        grid: Grid,
        /// The closing key, n + 1.
        last: usize,
        /// `β[i]·t`, by t and i.
        key_savings: Vec<Vec<Cost>>,
        /// `α[i − 1]·k`, by k and i.
        gap_savings: Vec<Vec<Cost>>,
        checkpoints: Vec<Vec<Cost>>,
        /// The least cost within each height.
        pub(super) costs: Vec<u128>,
    }

    /// The columns from `start` on, for the keys from `base` on.
    struct Block {
        start: usize,
        base: usize,
        columns: Vec<Vec<Cost>>,
    }

    impl Sweep {
        pub(super) fn run(weights: &Weights, grid: Grid) -> Self {
            let last = weights.gaps().len();
            let mut sweep = Self {
                grid,
                last,
                key_savings: multiples(weights.keys(), last, grid.height),
                gap_savings: multiples(weights.gaps(), last, grid.height),
                checkpoints: Vec::new(),
                costs: vec![u128::MAX; grid.height as usize + 1],
            };
            // The start is worth more than any saving, so zero can stand for "unreachable".
            let origin = weights.total() * u128::from(grid.height) + 1;
            let mut next = vec![0; last + 1];
            let mut latest = vec![next.clone(); grid.height as usize + 2];
            latest[grid.rank(0) as usize][0] = origin as Cost;
            sweep
                .checkpoints
                .push(latest[grid.rank(0) as usize].clone());

            let (end, block) = (grid.span(grid.height), grid.block());
            for column in 1..=end {
                let earlier = |column| &latest[grid.rank(column) as usize][..];
                sweep.compute(column, grid.band(column, end, last), 0, earlier, &mut next);
                let t = grid.rank(column);
                if column == grid.span(t) && next[last] as u128 >= origin {
                    let saving = next[last] as u128 - origin;
                    sweep.costs[t as usize] = weights.total() * u128::from(t) - saving;
                }
                if column % block == 0 {
                    sweep.checkpoints.push(next.clone());
                }
                std::mem::swap(&mut latest[t as usize], &mut next);
            }
            sweep
        }

        /// Fills in one column for the keys of `band`. Index 0 of all columns is key `base`.
        fn compute<'a>(
            &self,
            column: usize,
            band: (usize, usize),
            base: usize,
            earlier: impl Fn(usize) -> &'a [Cost],
            out: &mut [Cost],
        ) {
            let t = self.grid.rank(column);
            let band = (band.0 - base, band.1 - base);
            let key = &self.key_savings[t as usize][base..];
            let gap = |k: u32| &self.gap_savings[k as usize][base..];
            if self.grid.is_binary() {
                cross_binary_cell(earlier(column - 1), key, gap(1), band, out);
            } else {
                cross_wide_cell(earlier(column - 1), key, gap(1), band, self.grid.cell, out);
            }
            let mut k = 2;
            while k <= t {
                cross_gap(earlier(column - self.grid.span(k)), key, gap(k), band, out);
                k += 1;
            }
        }

        /// Recomputes the columns from the checkpoint before `end` that can lead to key `last`.
        fn block_before(&self, end: usize, last: usize) -> Block {
            let checkpoint = (end - 1) / self.grid.block();
            let start = checkpoint * self.grid.block();
            let base = last.saturating_sub((end - start) * self.grid.cell);
            let mut columns = vec![self.checkpoints[checkpoint][base..=last].to_vec()];
            for column in start + 1..end {
                let mut next = vec![0; last - base + 1];
                let band = self.grid.band(column, end, last);
                self.compute(column, band, base, |c| &columns[c - start][..], &mut next);
                columns.push(next);
            }
            Block {
                start,
                base,
                columns,
            }
        }

        /// Walks back from the closing key, finding at each state a term that gave its saving.
        pub(super) fn levels(&self) -> Vec<u8> {
            let grid = self.grid;
            let least = self.costs[grid.height as usize];
            let height = self.costs.partition_point(|&cost| cost > least) as u32;
            let mut levels = vec![(height - 1) as u8; self.last - 1];
            let (mut column, mut i) = (grid.span(height), self.last);
            let mut block = self.block_before(column + 1, i);
            let mut saving = block.columns[column - block.start][i - block.base];
            while i > 0 {
                let mut saving_at = |from: usize, key: usize| {
                    if from % grid.block() == 0 {
                        return self.checkpoints[from / grid.block()][key];
                    }
                    if from < block.start {
                        block = self.block_before(column, i);
                    }
                    block.columns[from - block.start][key - block.base]
                };
                let t = grid.rank(column);
                let own = self.key_savings[t as usize][i];
                // Long gaps first: they are in checkpoints, and may spare a block.
                let over_gap = (1..=t).rev().map(|k| {
                    (
                        column - grid.span(k),
                        i - 1,
                        self.gap_savings[k as usize][i],
                    )
                });
                let over_cell =
                    (i.saturating_sub(grid.cell)..i - 1).map(|key| (column - 1, key, 0));
                let placed = over_gap
                    .chain(over_cell)
                    .find(|&(from, key, gap)| saving_at(from, key) + gap + own == saving);
                let Some((from, key, gap)) = placed else {
                    column -= 1;
                    continue;
                };
                if i < self.last {
                    levels[i - 1] = (height - 1 - t) as u8;
                }
                (column, i, saving) = (from, key, saving - gap - own);
            }
            levels
        }
    }

    /// `table[m][i] = weights[i − 1]·m` for m up to `height`, and zero for other i up to `last`.
    fn multiples(weights: &[u64], last: usize, height: u32) -> Vec<Vec<Cost>> {
        let row = |m: u32| {
            let mut row = vec![0; last + 1];
            let (out, n) = (&mut row[..], weights.len());
            let mut i = 0;
            while i < n {
                out[i + 1] = weights[i] as Cost * m as Cost;
                i += 1;
            }
            row
        };
        (0..=height).map(row).collect()
    }

    /// The terms k = 0 and k = 1 of a binary tree.
    fn cross_binary_cell(
        from: &[Cost],
        key: &[Cost],
        gap: &[Cost],
        (mut i, last): (usize, usize),
        out: &mut [Cost],
    ) {
        let mut over_key = if i >= 2 { from[i - 2] } else { 0 };
        let mut before = from[i - 1];
        while i <= last {
            let over_gap = before + gap[i];
            out[i] = key[i]
                + if over_gap > over_key {
                    over_gap
                } else {
                    over_key
                };
            over_key = before;
            before = from[i];
            i += 1;
        }
    }

    /// The terms k = 0 and k = 1 of a tree of wide nodes, and the repeat of the column before.
    ///
    /// The keys go in runs of `cell`, so each window is a tail of one run and a head of the next.
    fn cross_wide_cell(
        from: &[Cost],
        key: &[Cost],
        gap: &[Cost],
        (mut i, last): (usize, usize),
        cell: usize,
        out: &mut [Cost],
    ) {
        out[0] = from[0];
        while i <= last {
            // Until key j is done, `out[j]` holds the best of `from[j - cell..i]`.
            let run_end = i + cell;
            let (mut j, mut tail) = (run_end, 0);
            while j > i {
                j -= 1;
                if j >= cell && from[j - cell] > tail {
                    tail = from[j - cell];
                }
                if j <= last {
                    out[j] = tail;
                }
            }
            let stop = if run_end > last { last + 1 } else { run_end };
            let (mut head, mut before) = (0, from[i - 1]);
            while i < stop {
                let mut best = before + gap[i];
                if head > best {
                    best = head;
                }
                if out[i] > best {
                    best = out[i];
                }
                best += key[i];
                before = from[i];
                out[i] = if before > best { before } else { best };
                if before > head {
                    head = before;
                }
                i += 1;
            }
        }
    }

    /// One term k ≥ 2.
    fn cross_gap(
        from: &[Cost],
        key: &[Cost],
        gap: &[Cost],
        (mut i, last): (usize, usize),
        out: &mut [Cost],
    ) {
        while i <= last {
            let (saving, best) = (from[i - 1] + gap[i] + key[i], out[i]);
            out[i] = if saving > best { saving } else { best };
            i += 1;
        }
    }
);
