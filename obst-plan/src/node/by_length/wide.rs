//! Rows by length for a large core, which compares one of them without a branch on its length.

use super::rows::{Rows, Width};
use crate::cells::cell_bytes;
use crate::cost::{self, Cost};
use crate::hashing::{self, Hashing, MOST_WINDOWS, window_reach};
use crate::node::{Node, slots};
use crate::shape::Shape;
use crate::sorting;
use crate::table::Table;
use crate::traffic::{Flow, Traffic};

pub struct Outline;

pub struct Wide {
    /// The least and the greatest length of a key.
    pub lengths: (usize, usize),
    /// A bit for each half of a window that is hashed with the length and the ends. `None` if every byte is.
    pub hashed: Option<u16>,
    /// How many times 16 bytes are compared without a branch, besides the ends.
    pub windows: usize,
    pub rows: Rows,
}

impl crate::node::Outline for Outline {
    fn shape(&self) -> Shape {
        Shape::Rows
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let lookup = cost::rows(traffic.table.kind.ignores_case());
        // A call out of line is priced as a misprediction already, so its outcome adds none.
        let time = if flow.is_cold {
            lookup * flow.total()
        } else {
            lookup.answering(flow.hits, flow.misses, traffic.goal)
        };
        // The keys that an earlier node leaves are mostly the long ones.
        let mean = traffic.table.keys.text_bytes / traffic.table.len();
        let row = cost::ROW_BYTES + mean.max(if flow.is_cold { 12 } else { 8 });
        let own = time + cost::memory(row * flow.keys);
        *flow = Flow::NONE;
        own
    }

    fn build(&self, traffic: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<(Node, usize)> {
        let table = traffic.table;
        let ranks = std::mem::take(wanted);
        let lengths = ranks.iter().map(|&rank| table.text(rank).len());
        let lengths = (lengths.clone().min()?, lengths.max()?);
        let hash = |halves: Option<u16>, rank: usize, seed: u64| {
            let text = table.text(rank);
            let Some(halves) = halves else {
                return hashing::hash_text(text, seed);
            };
            let count = hashed_windows(halves);
            let words = hashing::windows(text, count);
            hashing_of(halves).hash(
                &words[..2 + 2 * count],
                text.len(),
                table.kind.ignores_case(),
                seed,
            )
        };
        let place = |hashed| {
            let rows = Rows::place(table, &ranks, Width::Wide, &|rank, seed| {
                hash(hashed, rank, seed)
            })?;
            Some((rows, hashed))
        };
        let by_halves = |halves, rank| hash(Some(halves), rank, slots::seed(0));
        let (rows, hashed) = telling_halves(table, &ranks, by_halves)
            .and_then(|halves| place(Some(halves)))
            .or_else(|| place(None))?;
        let bytes = rows.bytes() + 4 * (lengths.1 - lengths.0 + 2) * cell_bytes(rows.text.len());
        let windows = windows(traffic, &ranks);
        Some((
            Node::Wide(Wide {
                lengths,
                hashed,
                windows,
                rows,
            }),
            bytes,
        ))
    }
}

/// The hash of the length, the ends and these halves of windows.
pub fn hashing_of(halves: u16) -> Hashing {
    Hashing::Mix(halves << 2 | 0b11)
}

/// How many windows it takes to reach these halves.
pub fn hashed_windows(halves: u16) -> usize {
    (u16::BITS - halves.leading_zeros()).div_ceil(2) as usize
}

/// Few halves of windows that tell these keys apart, or `None` if all of them do not.
fn telling_halves(table: &Table, ranks: &[usize], hash: impl Fn(u16, usize) -> u64) -> Option<u16> {
    let is_long = |rank: &usize| table.text(*rank).len() > window_reach(0);
    let (long, mut alike) = (
        Vec::from_iter(ranks.iter().copied().filter(is_long)),
        Vec::new(),
    );
    for (_, class) in sorting::classes(&long, &|rank| hash(0, rank)) {
        alike.extend_from_slice(if class.len() > 1 { &class } else { &[] });
    }
    let longest = alike
        .iter()
        .map(|&rank| table.text(rank).len())
        .max()
        .unwrap_or(0);
    let windows = (0..MOST_WINDOWS).take_while(|&windows| window_reach(windows) < longest);
    let count = 2 * windows.count();
    let separates = |&halves: &u16| slots::all_differ(alike.iter().map(|&rank| hash(halves, rank)));
    let mut halves = Some((1 << count) - 1).filter(separates)?;
    if alike.len() <= cost::ALIKE_KEYS {
        // The furthest are dropped first, since their windows may not be compared.
        for half in (0..count).rev() {
            halves = Some(halves & !(1 << half))
                .filter(separates)
                .unwrap_or(halves);
        }
    }
    Some(halves)
}

/// Each window costs every lookup, and spares the keys that it reaches a branch and a loop.
fn windows(traffic: &Traffic<'_>, ranks: &[usize]) -> usize {
    let total = traffic.share(ranks).max(f64::MIN_POSITIVE);
    let cycles = |windows: usize| {
        let is_beyond = |&&rank: &&usize| traffic.table.text(rank).len() > window_reach(windows);
        let beyond =
            traffic.share(&Vec::from_iter(ranks.iter().filter(is_beyond).copied())) / total;
        let price = cost::WINDOW * windows as f64
            + cost::branch(&[beyond, 1.0 - beyond])
            + cost::WHOLE_COMPARISON * beyond;
        (traffic.cycles(price), windows)
    };
    let cheapest = (0..=MOST_WINDOWS)
        .map(cycles)
        .min_by(|left, right| left.0.total_cmp(&right.0));
    cheapest.map_or(0, |(_, windows)| windows)
}
