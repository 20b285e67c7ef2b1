//! A trie of short keys, for `longest_prefix`.

use crate::cells::{cell_bytes, cells_bytes};
use crate::cost::{self, Cost};
use crate::sorting::{self, Numbering};
use crate::traffic::Traffic;

/// The longest key that a trie takes.
const TRIE_DEPTH: usize = 8;

/// A state for each prefix of a key. A key's state is its rank among them, the next number is for text that no
/// key starts with, and the other prefixes follow.
pub struct Trie {
    /// Those of its keys: the operators, if the table has such, or else all.
    pub ranks: Vec<u32>,
    /// For each byte, a bit for the columns that may follow it at the start of a key, and one for its own
    /// column. They tell a load sooner than `next` that a key ends after one byte. Empty where few do.
    pub marks: Vec<[u16; 2]>,
    /// The state after each first byte.
    pub first: Vec<u32>,
    /// The column of each later byte. Column 0 leads nowhere.
    pub columns: Vec<u8>,
    pub width: usize,
    /// A row of `width` for each state.
    pub next: Vec<u32>,
    /// The length of the longest key, and at least 1.
    pub depth: usize,
    /// For each state that is no key, the state of the longest key that it starts with, or else the
    /// number of keys. Empty if none has one.
    pub shorter: Vec<u32>,
}

impl Trie {
    /// `None` if a key is too long, or the trie too large.
    pub fn new(traffic: &Traffic<'_>) -> Option<Self> {
        let table = traffic.table;
        let is_own = |&rank: &u32| !table.has_operators || table.is_operator(rank as usize);
        let ranks = Vec::from_iter((0..table.len() as u32).filter(is_own));
        let (keys, texts) = (ranks.len(), || {
            ranks.iter().map(|&rank| table.text(rank as usize))
        });
        let depth = texts().map(<[u8]>::len).max()?.max(1);
        if depth > TRIE_DEPTH || keys > cost::TRIE_BYTES {
            return None;
        }
        let mut states = Numbering::new();
        texts().for_each(|text| _ = sorting::number(&mut states, text.to_vec()));
        let (mut columns, mut width, mut others) = (vec![0; 256], 1, vec![&[][..]]);
        for text in texts() {
            for length in 1..text.len() {
                let prefix = &text[..length];
                if !states.contains_key(prefix) {
                    states.insert(prefix.to_vec(), keys + others.len());
                    others.push(prefix);
                }
                let column = &mut columns[usize::from(text[length])];
                if *column == 0 {
                    (*column, width) = (u8::try_from(width).ok()?, width + 1);
                }
            }
        }
        let count = keys + others.len();
        if count * width * cell_bytes(count - 1) > cost::TRIE_BYTES {
            return None;
        }

        let mut marks: Vec<_> = columns
            .iter()
            .map(|column| [0, 1 << (column % 16)])
            .collect();
        let (mut first, mut next) = (vec![keys as u32; 256], vec![keys as u32; count * width]);
        for (text, &state) in &states {
            let text = &text[..];
            if let &[start, second] = text {
                marks[usize::from(start)][0] |= marks[usize::from(second)][1];
            }
            match text {
                [] => {}
                [byte] => first[usize::from(*byte)] = state as u32,
                [parent @ .., byte] => {
                    next[states[parent] * width + usize::from(columns[usize::from(*byte)])] =
                        state as u32
                }
            }
        }
        if table.kind.ignores_case() {
            for upper in usize::from(b'A')..=usize::from(b'Z') {
                (first[upper], columns[upper]) = (first[upper | 0x20], columns[upper | 0x20]);
                marks[upper] = marks[upper | 0x20];
            }
        }
        let longest_key = |text: &&[u8]| {
            let ranks = (0..=text.len())
                .rev()
                .filter_map(|length| states.get(&text[..length]));
            ranks.copied().find(|&state| state < keys).unwrap_or(keys) as u32
        };
        let mut shorter: Vec<u32> = others.iter().map(longest_key).collect();
        if shorter.iter().all(|&rank| rank as usize == keys) {
            shorter.clear();
        }
        if depth == 1 || endings(traffic, &ranks, depth)[1] < cost::LONE_BYTES {
            marks.clear();
        }
        Some(Self {
            ranks,
            marks,
            first,
            columns,
            width,
            next,
            depth,
            shorter,
        })
    }

    pub fn states(&self) -> usize {
        self.next.len() / self.width
    }

    pub fn bytes(&self) -> usize {
        (self.first.len() + self.next.len()) * cell_bytes(self.states() - 1)
            + self.columns.len()
            + 4 * self.marks.len()
            + cells_bytes(&self.shorter)
    }

    /// A branch for each length, which the weights of the longer keys say how to predict.
    pub fn price(&self, traffic: &Traffic<'_>) -> Cost {
        let ending = endings(traffic, &self.ranks, self.depth);
        let step = |length: usize| {
            let longer: f64 = ending[length + 1..].iter().sum();
            cost::TRIE_STEP * (ending[length] + longer) + cost::branch(&[ending[length], longer])
        };
        (1..=self.depth)
            .map(step)
            .fold(cost::memory(self.bytes()), |sum, step| sum + step)
    }
}

/// The share of queries that end at each length. A miss is taken to show at its first byte.
fn endings(traffic: &Traffic<'_>, ranks: &[u32], depth: usize) -> Vec<f64> {
    let mut shares = vec![0.0; depth + 1];
    for &rank in ranks {
        shares[traffic.table.text(rank as usize).len().max(1)] += traffic.keys[rank as usize];
    }
    if !traffic.table.has_operators {
        shares[1] += traffic.misses;
        return shares;
    }
    // The other keys and the misses are taken for words, which go to `scan`.
    let total: f64 = shares.iter().sum();
    shares.iter().map(|share| share / total).collect()
}
