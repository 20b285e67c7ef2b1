//! The cost model of `auto`, with every price, and every limit on what is worth pricing.
//!
//! A lookup has the cycles that its instructions occupy the core, the cycles until its answer is
//! ready, the branches that the weights say will be mispredicted, its instructions on a small core, and
//! its bytes. The option `optimize` says what each of those is worth. The constants were read off the training streams of
//! the lookup benchmark on AMD Zen 3 and Zen 5 cores. They only rank plans, and every plan gives the same answers.

use std::ops::{Add, Mul};

use obst_solver::Effort;

use crate::Optimize;

/// Lookups that overlap are charged this much of their latency, as only so many fit in the core.
const LATENCY_SHARE: f64 = 0.15;
/// Lookups that wait for each other leave the core mostly idle, and pay this much for using it.
const BUSY_SHARE: f64 = 0.5;

const MISPREDICTION: f64 = 26.0;
/// `latency` takes input to be regular, so that a predictor learns some of its order and leaves this
/// share of the mispredictions that the weights alone suggest.
const UNLEARNT: f64 = 0.4;
/// Input that has a lookup mispredict more often than this has too many cases to learn, and each further
/// misprediction counts this many times over.
const MOST_LEARNT: f64 = 1.2;
const UNLEARNABLE: f64 = 2.0;

/// `size` may spend this share of the bytes of a table's keys and values on being quicker.
pub const SPARE_BYTES: f64 = 0.04;
pub const VALUE_BYTES: usize = 4;
/// A small core's instructions for each busy cycle of a large one, unless a step says otherwise.
const INSTRUCTIONS_A_CYCLE: f64 = 8.0;

/// How often the caller is taken to branch on hit or miss anyway.
const CALLER_BRANCHES: f64 = 0.3;

/// The cache that data takes from the rest of the program.
const BYTES_A_CYCLE: f64 = 48_000.0;

/// The share of lookups taken to go to all keys alike, whatever the weights say.
pub const DISTRUST: f64 = 0.04;

/// The share of misses in a table that does not weigh them.
pub const ASSUMED_MISSES: f64 = 0.3;

/// Weights that are mostly misses say little about the keys. This share of lookups is then
/// taken to go to all keys alike, which counts against leaving keys to a slower node.
pub fn doubt(misses: f64) -> f64 {
    0.4 * misses * misses
}

/// Below these shares, `get` branches on hit or miss. Hits may be commoner, because a predicted
/// miss does not wait for a value either.
pub const RARE_HITS: f64 = 0.15;
pub const RARE_MISSES: f64 = 0.08;

/// Of a miss whose text is unknown, each end is taken to be one of this many bytes, and the length
/// to be one of this many, around that of the mean key.
pub const COMMON_BYTES: f64 = 20.0;
pub const COMMON_LENGTHS: usize = 12;

/// Of the misses whose length is unknown, at least this share is taken to be longer than `reach` bytes.
pub fn longer_misses(reach: usize) -> f64 {
    match reach {
        ..8 => 0.8,
        8..16 => 0.3,
        16..32 => 0.05,
        _ => 0.01,
    }
}

/// If this share of a multiway tree's misses ends on its last two levels, all misses take as many
/// rounds as it is high, which spares them a mispredicted exit.
pub const DEEP_MISSES: f64 = 0.9;

/// Past this many bytes compared in a lookup, an unrolled tree repays the packing of a string's head.
pub const BYTES_FOR_A_HEAD: f64 = 8.0;

// Sizes that are not known before a node is built, in bytes.

/// A packed slot's length, and a value of four bytes.
pub const SLOT_BYTES: usize = 5;
pub const HASHED_BYTES_A_SLOT: usize = 8;
/// A row's share of a pilot, and its value.
pub const ROW_BYTES: usize = 5;
pub const ROWS_CODE_BYTES: usize = 1500;
/// One unrolled comparison.
pub const CODE_BYTES_A_KEY: usize = 24;
/// One unrolled halving, or one two-way branch with its answer.
pub const CODE_BYTES_A_STEP: usize = 18;
/// What an index adds to a search that it cannot wholly replace.
pub const INDEX_CODE_BYTES: usize = 100;
/// One load of a staged node, with its shift and its test.
pub const CODE_BYTES_A_STAGE: usize = 28;

/// The cells that are likely to be left of these distinct pages of `2^shift` cells, once they overlap.
pub fn overlapped_cells(pages: usize, shift: usize, has_narrow_starts: bool) -> f64 {
    let cells = pages << shift;
    let kept = match shift {
        // A byte can then name only whole pages, or their halves.
        _ if has_narrow_starts && pages > 150 => 1.0,
        _ if has_narrow_starts && cells > 320 => 0.9,
        1 => 0.62,
        2 => 0.68,
        3 => 0.75,
        _ => 0.8,
    };
    kept * cells as f64
}

// What is worth pricing.

/// Without weights, so few keys share one search among all queries but `get`.
pub const CASUAL_KEYS: usize = 16;
/// The most keys for which a tree can compete with an indexed node.
pub const TREE_BESIDE_INDEX: usize = 32;
pub const UNROLLED_KEYS: usize = 256;
/// Enough to solve small trees exactly, and little beside the rest of a build.
pub const TREE_EFFORT: Effort = Effort::Steps(1_000_000);

/// With more keys, a filter admits everything.
pub const FILTERED_KEYS: usize = 1024;
/// With more keys, two are bound to agree in their length and three bytes.
pub const SAMPLED_KEYS: usize = 256;
/// With more keys, a flat table with a slot for each would be mostly air, or take too long to find.
pub const FLAT_KEYS: usize = 60;
/// With more keys, a byte for each such slot would outweigh the keys.
pub const NUMBERED_KEYS: usize = 123;
/// If more than this share of lookups is for keys that the widest slots cannot hold, those slots do not
/// repay their bytes.
pub const BEYOND_THE_WIDEST: f64 = 0.07;
/// If more keys than these have the length and the ends of another, finding the few words that tell them
/// apart would slow a build.
pub const ALIKE_KEYS: usize = 4096;
/// The most keys that flat nodes of 16, 64 and 128 slots take.
pub const HOT_KEYS: [usize; 3] = [11, 31, 43];
/// A flat node that keys compete for takes at most this many bytes for each key of the table, with
/// the code of the rows behind it, and has at most this many slots.
pub const CONTESTED_BYTES_A_KEY: usize = 40;
pub const CONTESTED_SLOTS: usize = 1 << 14;
/// Values are repeated by slot or cell only for nodes up to this size.
pub const SLOTS_WITH_VALUES: usize = 1 << 13;

/// A staged node's windows end at powers of two, from this one to the last.
pub const FIRST_WINDOW: u32 = 128;
pub const MOST_STAGED: u32 = 1 << 22;
pub const MOST_DIRECT_CELLS: u32 = 1 << 20;
/// Past this many runs of equal cells, finding equal pages would slow a build.
pub const RUNS_IN_PAGES: usize = 1 << 16;
/// A window that others follow takes at least this share of lookups.
pub const LEAST_WINDOW_SHARE: f64 = 0.3;
pub const NEGLIGIBLE_SHARE: f64 = 0.002;
/// A last tier with less than this share is out of line.
pub const COLD_TIER: f64 = 0.04;
/// Values are repeated beside a tier's cells in up to this many bytes, or stand in place of this many cells.
pub const BYTES_OF_COPIES: usize = 1 << 12;
pub const CELLS_WITH_OPTIONS: usize = 1 << 15;
/// Integers are taken for code points if there are so many keys, and the last is among these.
pub const CODE_POINT_KEYS: usize = 16;
pub const LAST_CODE_POINTS: std::ops::RangeInclusive<u128> = 0x2000..=0x10_ffff;

/// The share of code points that are below `end` in ordinary text: mostly ASCII, and then the scripts of living
/// languages. It is rounded from translations of one text into some 500 languages.
pub fn text_below(end: u32) -> f64 {
    match end {
        ..0x80 => 0.0,
        0x80..0x800 => 0.75 + 0.02 * f64::from(end.ilog2() - 7),
        0x800..0x1000 => 0.88,
        0x1000..0x1_0000 => 0.92 + 0.015 * f64::from(end.ilog2() - 12),
        0x1_0000..0x2_0000 => 0.995,
        _ => 0.9995,
    }
}

/// Without weights, a program's text may be in any script below this, among spaces from ASCII. A branch on a
/// narrower window would then be mispredicted in this share of lookups.
pub const END_OF_SCRIPTS: u32 = 0x2_0000;
pub const SPACES: f64 = 0.25;
/// A byte that makes all those scripts quicker has only this share of its price.
pub const BYTES_FOR_ANY_SCRIPT: f64 = 0.4;

/// Text stays in one script for a while, so a branch on a window is mispredicted only this share as often as
/// its outcomes suggest.
pub const SCRIPT_CHANGES: f64 = 0.2;

/// The cycles, or under `size` the instructions, that a staged node pays for a byte. It can trade bytes for loads
/// at will, so the price follows from the `least` bytes that it could have: speed may about double those, and under
/// `size` add a few percent.
pub fn staged_byte(goal: Optimize, least: usize) -> f64 {
    match goal {
        Optimize::Size => 120.0 / least.max(120) as f64,
        Optimize::Instructions => 4.0 / least.max(120) as f64,
        _ => (1.2 / least.max(FREE_BYTES) as f64).max(1.0 / BYTES_A_CYCLE),
    }
}

/// An index may take this much however few its keys are.
pub const FREE_BYTES: usize = 2048;

/// However quick they would be, the nodes for this many integers take no more bytes.
pub fn most_bytes(keys: usize) -> usize {
    FREE_BYTES + 96 * keys
}

/// However high the limit, no more keys are compared in turn.
pub const KEYS_IN_TURN: usize = 6;
/// Const code soon finds one factor that gives each of so many keys its own slot, if it has so many slots for each.
pub const KEYS_IN_ONE_ROW: usize = 64;
pub const SLOTS_A_KEY_IN_ONE_ROW: usize = 6;
/// An index that const code builds may have this many slots, and so many more for each key.
pub const DENSE_SLOTS: usize = 256;
pub const DENSE_SLOTS_A_KEY: usize = 16;

/// On a large core, a few keys are worth having as code if they take this share of all lookups. Up to so many are,
/// if they take this share of the hits.
pub const SHARE_OF_A_FEW: f64 = 0.3;
pub const LEARNT_KEYS: usize = 40;
pub const SHARE_OF_MANY: f64 = 0.95;

/// An ordered search's tree tells apart this many runs of keys.
pub const TREE_RUNS: usize = 128;
/// A branch on a string waits for its head, and so shows a misprediction this many times as late.
pub const LATE_BRANCH: f64 = 1.7;
/// Solving takes twice as long for each level of slack, and more gains next to nothing.
pub const MOST_ORDERED_SLACK: u32 = 3;
/// Buckets may leave this share of lookups at each end to a bisection.
pub const TRIMMED_SHARES: [f64; 4] = [0.0, 0.005, 0.02, 0.05];
pub const MOST_BUCKETS: u128 = 1 << 17;
pub const BUCKET_BYTES_A_KEY: usize = 16;
pub const MOST_KEYS_A_BUCKET: usize = 64;
pub const MOST_BUCKET_STEPS: u32 = 12;
/// Queries gather near keys: at least this share of a gap's is taken to be in each end's bucket.
pub const NEAR_KEYS: f64 = 0.25;

/// A trie for `longest_prefix` takes no more bytes than this.
pub const TRIE_BYTES: usize = 32_000;
/// If this share of its queries end after one byte, it tests for that first.
pub const LONE_BYTES: f64 = 0.4;
/// `longest_prefix` first tests for up to this many keys, if they are at least this share of its answers.
pub const HEAVY_PREFIXES: usize = 8;
pub const HEAVY_PREFIX_SHARE: f64 = 0.7;
pub const HEAVY_KEY_BYTES: usize = 16;
/// A key with less than this share does not repay its test.
pub const LEAST_HEAVY_KEY: f64 = 0.01;
/// A word of more ranges of bytes is measured by a table, and not by vectors.
pub const VECTOR_RANGES: usize = 12;

/// What the mean lookup takes.
#[derive(Clone, Copy)]
pub struct Cost {
    busy: f64,
    latency: f64,
    mispredictions: f64,
    instructions: f64,
    bytes: f64,
}

impl Cost {
    pub const ZERO: Self = step(0.0, 0.0);

    /// One figure to rank plans by. On a small core, each byte past `spare_bytes` counts as an instruction.
    pub fn cycles(self, goal: Optimize, spare_bytes: f64) -> f64 {
        let surprise = MISPREDICTION * self.mispredictions;
        let overlapped = self.busy + LATENCY_SHARE * self.latency + surprise;
        self.bytes / BYTES_A_CYCLE
            + match goal {
                Optimize::Throughput => overlapped,
                Optimize::Latency => {
                    let excess = MISPREDICTION * (self.mispredictions - MOST_LEARNT).max(0.0);
                    BUSY_SHARE * self.busy
                        + self.latency
                        + UNLEARNT * surprise
                        + UNLEARNABLE * excess
                }
                Optimize::Size | Optimize::Instructions => {
                    self.instructions + (self.bytes - spare_bytes).max(0.0)
                }
            }
    }

    /// Under `size`, a plan is measured against the `smallest`, if that is smaller than a sorted slice.
    pub fn beside(self, smallest: Self) -> Self {
        Self {
            bytes: self.bytes - (1.0 - SPARE_BYTES) * smallest.bytes.min(0.0),
            ..self
        }
    }

    pub fn bytes(self) -> f64 {
        self.bytes
    }

    pub fn unawaited(self) -> Self {
        Self {
            latency: 0.0,
            ..self
        }
    }

    pub fn time(self) -> Self {
        Self { bytes: 0.0, ..self }
    }

    pub fn space(self) -> Self {
        self * 0.0
    }

    /// A node without branches, for these shares of lookups, with the step from its hit or miss to
    /// a result.
    pub fn answering(self, hits: f64, misses: f64, goal: Optimize) -> Self {
        let outcome = branch(&[hits, misses]);
        match goal {
            // `get` branches, and a predicted miss waits for nothing.
            Optimize::Latency => {
                step(
                    self.busy * (hits + misses),
                    (self.latency + WAIT.latency) * hits,
                ) + outcome
            }
            _ => self * (hits + misses) + outcome * CALLER_BRANCHES,
        }
    }
}

const fn step(busy: f64, latency: f64) -> Cost {
    Cost {
        busy,
        latency,
        mispredictions: 0.0,
        instructions: INSTRUCTIONS_A_CYCLE * busy,
        bytes: 0.0,
    }
}

/// A step that only a small core takes.
pub fn instructions(instructions: f64) -> Cost {
    Cost {
        instructions,
        ..Cost::ZERO
    }
}

/// An answer that comes from data, and not from a branch, waits for the query and then for a value.
pub const WAIT: Cost = step(0.0, 12.0);
/// A compare and branch on an immediate. Speculation hides its latency.
pub const COMPARE: Cost = Cost {
    instructions: 3.0,
    ..step(0.8, 0.0)
};
/// The same on a whole string: its length, and then a word or two.
pub const EQUALS: Cost = step(1.6, 0.5);
/// The same on a key in an array, with the load of the next node.
pub const ARRAY_COMPARE: Cost = step(2.5, 5.0);
/// One halving without a branch.
pub const HALVING: Cost = step(0.9, 7.0);
/// A halving within a bucket, where two are done at once by three comparisons.
pub const HALF_QUARTERING: Cost = step(1.3, 5.5);
pub const VECTOR_NODE: Cost = step(4.5, 20.0);
pub const BUCKET: Cost = step(1.5, 10.0);
/// From a string's floor to the longest key that it starts with.
pub const ANCESTORS: Cost = Cost {
    mispredictions: 0.7,
    ..step(6.0, 20.0)
};

/// Packing a string's head, and loading a key's from the pool.
pub const TEXT_HEAD: Cost = step(5.0, 12.0);
pub const POOL_KEY: Cost = step(3.0, 10.0);

pub const FIRST_STAGE: Cost = step(1.2, 8.0);
/// Taking a cell out of its byte.
pub const UNPACKING: Cost = step(0.8, 3.0);
/// Loading the value that a cell names.
pub const VALUE_LOAD: Cost = step(0.3, 5.0);
/// Where cells hold no ranks, other methods and values that are not `Copy` are left to a search.
pub const WITHOUT_RANKS: Cost = step(0.3, 0.0);
pub const HASHED: Cost = step(2.0, 12.0);
pub const FURTHER_WORD: Cost = step(1.0, 1.0);
/// The extra load of a numbered slot, and the same with the arithmetic of a displaced one.
pub const NUMBERING: Cost = step(0.6, 5.0);
pub const DISPLACEMENT: Cost = step(3.0, 7.0);

pub const FILTER: Cost = step(2.0, 0.0);
pub const SPILL_TEST: Cost = step(1.4, 0.0);
pub const LENGTH_TEST: Cost = step(0.2, 0.0);
/// Comparing 16 more bytes of a row, and comparing all of them in a loop.
pub const WINDOW: Cost = step(1.4, 1.0);
pub const WHOLE_COMPARISON: Cost = step(10.0, 0.0);
/// The call of a function out of line.
pub const COLD_CALL: Cost = step(4.0, 0.0);

/// One byte of a trie: its column, and then the next state.
pub const TRIE_STEP: Cost = step(1.5, 2.0);
/// Masking a vector's words by their length, and comparing them with one slot.
pub const SCANNED_SLOT: Cost = step(5.0, 20.0);

/// Finding the end of a word that has this many ranges of bytes besides the letters.
pub fn word_end(by_vectors: bool, ranges: usize) -> Cost {
    if by_vectors {
        step(2.0 + 0.6 * ranges as f64, 15.0)
    } else {
        Cost {
            mispredictions: 0.7,
            ..step(8.0, 0.0)
        }
    }
}

/// One more stage. Where a byte says where its page starts, that must be scaled.
pub fn stage(is_narrow: bool) -> Cost {
    if is_narrow {
        step(1.45, 8.0)
    } else {
        step(1.2, 7.0)
    }
}

/// Branching code, by the instructions that a small core would take for it.
pub fn code(instructions: f64) -> Cost {
    step(0.25 * instructions, 0.0)
}

pub fn rows(fold: bool) -> Cost {
    step(if fold { 19.0 } else { 16.0 }, 44.0)
}

pub fn packed(reach: usize, hashes_words: bool, fold: bool) -> Cost {
    let words = reach.div_ceil(8) as f64;
    let load = match reach {
        ..8 => step(3.5, 16.0),
        8..=16 => step(3.5 + 1.8 * words, 17.0),
        _ => step(9.3, 20.0),
    };
    let hash = if hashes_words {
        step(0.3 * words, 3.0)
    } else {
        Cost::ZERO
    };
    load + hash + step(if fold { 1.0 + 0.5 * words } else { 0.0 }, 0.0)
}

/// A node of a multiway tree, searched with vector instructions or without.
pub fn fork(is_vector: bool) -> Cost {
    if is_vector {
        step(3.0, 22.0)
    } else {
        step(3.3, 24.0)
    }
}

/// A branch whose outcomes have these shares of all lookups. The commonest one is predicted.
pub fn branch(shares: &[f64]) -> Cost {
    let commonest = shares.iter().copied().fold(0.0, f64::max);
    Cost {
        mispredictions: shares.iter().sum::<f64>() - commonest,
        ..Cost::ZERO
    }
}

pub fn memory(bytes: usize) -> Cost {
    Cost {
        bytes: bytes as f64,
        ..Cost::ZERO
    }
}

/// For a plan that links this many bytes fewer than a sorted slice of the keys and values has.
pub fn saving(bytes: usize) -> Cost {
    Cost {
        bytes: -(bytes as f64),
        ..Cost::ZERO
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            busy: self.busy + other.busy,
            latency: self.latency + other.latency,
            mispredictions: self.mispredictions + other.mispredictions,
            instructions: self.instructions + other.instructions,
            bytes: self.bytes + other.bytes,
        }
    }
}

/// For this share of lookups. The bytes are there however few use them.
impl Mul<f64> for Cost {
    type Output = Self;

    fn mul(self, times: f64) -> Self {
        Self {
            busy: self.busy * times,
            latency: self.latency * times,
            mispredictions: self.mispredictions * times,
            instructions: self.instructions * times,
            ..self
        }
    }
}
