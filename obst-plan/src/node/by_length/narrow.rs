//! Rows by length for a small core: a hash of a few 32-bit words, and a loop that compares one row.

use super::groups;
use super::rows::{self, Rows, Width};
use crate::cells::cell_bytes;
use crate::cost::{self, Cost};
use crate::node::Node;
use crate::shape::Shape;
use crate::table::Table;
use crate::traffic::{Flow, Traffic};
use crate::{small_core, sorting};

/// With more words to hash, a tree is as quick.
const MOST_PLACES: usize = 4;

/// By length, where the words start that tell its keys apart.
pub type Places = Vec<Vec<usize>>;

pub struct Outline {
    /// How many there are from the least to the greatest.
    lengths: usize,
    words: usize,
    places: Places,
    ranks: Vec<usize>,
}

pub struct Narrow {
    pub rows: Rows,
    /// Every length has as many, up to the greatest.
    pub places: Places,
}

impl Outline {
    /// `None` if a few words cannot tell the keys of some length apart.
    pub fn new(table: &Table, ranks: &[usize]) -> Option<Self> {
        let (groups, mut places) = (groups(table, ranks), Places::new());
        for (length, ranks) in &groups {
            places.resize(*length, Vec::new());
            places.push(telling_places(table, ranks)?);
        }
        let words = places.iter().map(Vec::len).max()?;
        places.iter_mut().for_each(|own| own.resize(words, 0));
        Some(Self {
            lengths: places.len() - groups[0].0,
            words,
            places,
            ranks: ranks.to_vec(),
        })
    }

    /// Those of the groups.
    fn index_bytes(&self, text_bytes: usize) -> usize {
        self.lengths * (3 + self.words) * cell_bytes(text_bytes)
    }
}

impl crate::node::Outline for Outline {
    fn shape(&self) -> Shape {
        Shape::Rows
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let (table, fold) = (traffic.table, traffic.table.kind.ignores_case());
        let (mut instructions, mut text_bytes) =
            (small_core::narrow_hash(self.words) * flow.total(), 0);
        for &rank in &self.ranks {
            instructions +=
                traffic.keys[rank] * small_core::comparison_loop(table.text(rank).len(), fold);
            text_bytes += table.text(rank).len();
        }
        *flow = Flow::NONE;
        let pilots = 2 * rows::bucket_count(self.ranks.len());
        let bytes = small_core::narrow_code_bytes(self.words)
            + self.index_bytes(text_bytes)
            + pilots
            + text_bytes;
        cost::instructions(instructions) + cost::memory(bytes) + traffic.saving_of_keys()
    }

    fn build(&self, traffic: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<(Node, usize)> {
        let rows = place(traffic.table, &std::mem::take(wanted), &self.places)?;
        let places = self.places.clone();
        let bytes = rows.bytes() + self.index_bytes(rows.text.len());
        Some((Node::Narrow(Narrow { rows, places }), bytes))
    }
}

pub fn place(table: &Table, ranks: &[usize], places: &Places) -> Option<Rows> {
    Rows::place(table, ranks, Width::Narrow, &|rank, seed| {
        let length = table.text(rank).len();
        let add = |state: u32, &place: &usize| {
            (state.rotate_left(16) ^ word(table, rank, place)).wrapping_mul(seed as u32)
        };
        u64::from(places[length].iter().fold(0, add)) << 32
    })
}

/// Four bytes of a key, or all of a shorter one, as they are hashed.
fn word(table: &Table, rank: usize, place: usize) -> u32 {
    let text = table.text(rank);
    let word = match text.get(place..place + 4) {
        Some(bytes) => crate::hashing::word(bytes),
        None => crate::hashing::sample(text),
    };
    word as u32
        | if table.kind.ignores_case() {
            0x2020_2020
        } else {
            0
        }
}

/// For keys of one length. Each place leaves the fewest of them alike.
pub fn telling_places(table: &Table, ranks: &[usize]) -> Option<Vec<usize>> {
    let last = table.text(*ranks.first()?).len().saturating_sub(4);
    // The keys that are still alike, each with the number of its class.
    let mut alike = Vec::from_iter(ranks.iter().map(|&rank| (0_u64, rank)));
    let mut places = Vec::new();
    while places.len() < MOST_PLACES {
        let split = |place: usize| {
            let key =
                |index: usize| alike[index].0 << 32 | u64::from(word(table, alike[index].1, place));
            let (mut pairs, mut left) = (0, Vec::new());
            for (_, class) in sorting::classes(&Vec::from_iter(0..alike.len()), &key) {
                pairs += class.len() as u64 * (class.len() as u64 - 1);
                for &index in class.iter().filter(|_| class.len() > 1) {
                    left.push((class[0] as u64, alike[index].1));
                }
            }
            (pairs, place, left)
        };
        let mut best = split(last);
        for place in 0..last {
            if best.0 == 0 {
                break;
            }
            best = std::cmp::min_by_key(best, split(place), |own| own.0);
        }
        places.push(best.1);
        alike = best.2;
        if alike.is_empty() {
            return Some(places);
        }
    }
    None
}
