//! The plans of `auto` for integers and characters: indexed nodes over the values that the weights
//! call for, and a hash or the ordered search for the rest.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::auto::{Built, Candidate, Ordered};
use super::cost::{self, Cost};
use super::traffic::{Traffic, Visits};
use super::{Node, Window, cell_bytes, perfect};
use crate::table::{SIGN, Table, domain};

const DIRECT_SIZES: [u64; 4] = [128, 256, 1024, 4096];
const PAGED_SIZES: [u64; 4] = [1 << 12, 1 << 14, 1 << 16, 1 << 18];
/// Seven bits leave a cell room for its rank.
const PAGE_SHIFTS: [u32; 2] = [5, 7];
const MOST_DIRECT_CELLS: u128 = 1 << 20;
const MOST_PAGES: u128 = 1 << 14;
/// Pages address their cells and their ranks in 16 bits.
const PAGED_LIMIT: usize = 1 << 16;
/// However quick they would be, nodes take no more than this.
const FREE_BYTES: usize = 2048;
const BYTES_A_KEY: usize = 96;
/// About half of the pages that keys divide turn out to repeat another.
const DISTINCT_PAGES: usize = 2;

/// A node's outline: enough to price it.
#[derive(Clone, Copy)]
struct Stage {
    kind: Kind,
    /// `None` if it covers all keys.
    size: Option<u64>,
    /// The share of all lookups that fall in its window.
    share: f64,
    bytes: usize,
}

#[derive(Clone, Copy)]
enum Kind {
    Direct,
    Paged { shift: u32 },
    Hashed,
}

struct Keys {
    /// Inclusive, as offsets from `base`.
    ends: Vec<(u128, u128)>,
    base: u128,
    /// One past the last key.
    span: u128,
    /// The offsets of the type's least and greatest value, the first negated.
    below: u128,
    above: u128,
}

pub fn candidates<'a>(
    table: &'a Table<'_>,
    traffic: &Traffic,
    best: &Rc<Ordered>,
    lowest: &Rc<Ordered>,
) -> Vec<Candidate<'a>> {
    let keys = Rc::new(Keys::new(table));
    let direct = DIRECT_SIZES
        .iter()
        .filter(|&&size| u128::from(size) < keys.span)
        .map(|&size| Some(size));
    let direct = direct.chain((keys.span < MOST_DIRECT_CELLS).then_some(None));
    let direct: Vec<_> = direct
        .map(|size| keys.stage(Kind::Direct, size, traffic))
        .collect();

    let mut rest = Vec::new();
    for shift in PAGE_SHIFTS
        .into_iter()
        .filter(|_| table.len() < PAGED_LIMIT)
    {
        let sizes = PAGED_SIZES
            .iter()
            .filter(|&&size| u128::from(size) < keys.span)
            .map(|&size| Some(size));
        let sizes = sizes.chain((keys.span >> shift < MOST_PAGES).then_some(None));
        rest.extend(sizes.map(|size| keys.stage(Kind::Paged { shift }, size, traffic)));
    }
    if !table.has_ranges {
        rest.push(keys.stage(Kind::Hashed, None, traffic));
    }

    let mut chains: Vec<Vec<Stage>> = direct
        .iter()
        .chain(&rest)
        .map(|&stage| vec![stage])
        .collect();
    for &first in direct.iter().filter(|stage| stage.size.is_some()) {
        let wider = rest
            .iter()
            .filter(|second| second.size.is_none() || second.size > first.size);
        chains.extend(wider.map(|&second| vec![first, second]));
    }

    let most_bytes = FREE_BYTES + BYTES_A_KEY * table.len();
    chains.retain(|chain| chain.iter().map(|stage| stage.bytes).sum::<usize>() <= most_bytes);

    let mut candidates = Vec::new();
    for chain in chains {
        let falls_back = chain.last().is_some_and(|stage| stage.size.is_some());
        // Behind other nodes, the best search may be too high.
        let second_choice = Some(lowest).filter(|lowest| falls_back && !Rc::ptr_eq(lowest, best));
        for ordered in [best].into_iter().chain(second_choice) {
            let (keys, chain, shared) = (Rc::clone(&keys), chain.clone(), Rc::clone(ordered));
            let names = chain
                .iter()
                .map(Stage::name)
                .chain(falls_back.then(|| ordered.search.name().to_owned()));
            candidates.push(Candidate {
                name: names.collect::<Vec<_>>().join(", then "),
                cost: price(&chain, ordered, table.len(), traffic),
                ordered: Rc::clone(ordered),
                build: Box::new(move || keys.build(&chain, &shared)),
            });
        }
    }
    candidates
}

fn price(chain: &[Stage], ordered: &Ordered, keys: usize, traffic: &Traffic) -> Cost {
    let mut total = ordered.cost * cost::ORDERED_SHARE;
    let mut answered = 0.0;
    for stage in chain {
        let (own, beyond) = (
            (stage.share - answered).max(0.0),
            (1.0 - stage.share).max(0.0),
        );
        let lookup = match stage.kind {
            Kind::Direct => cost::DIRECT,
            Kind::Paged { .. } => cost::PAGED,
            Kind::Hashed if keys > perfect::FLAT_KEYS => cost::HASHED + cost::DISPLACEMENT,
            Kind::Hashed => cost::HASHED,
        };
        total = total + lookup * own + cost::branch(&[own, beyond]) + cost::memory(stage.bytes);
        answered = stage.share;
    }
    total = total + cost::outcome(traffic.hits, traffic.misses) * answered;
    if chain.last().is_some_and(|stage| stage.size.is_some()) {
        total = total
            + (cost::COLD_CALL + ordered.cost) * (1.0 - answered)
            + cost::memory(ordered.bytes);
    }
    total
}

impl Stage {
    fn name(&self) -> String {
        let extent = self
            .size
            .map_or("all keys".to_owned(), |size| format!("{size} values"));
        match self.kind {
            Kind::Direct => format!("direct node for {extent}"),
            Kind::Paged { shift } => format!("pages of {} for {extent}", 1 << shift),
            Kind::Hashed => "hashed node".to_owned(),
        }
    }
}

impl Keys {
    fn new(table: &Table<'_>) -> Self {
        let column = &table.key_type.columns[0];
        let (least, greatest) = domain(column);
        let (zero, first) = (if column.is_signed() { SIGN } else { 0 }, table.ends(0).0);
        // A window from zero saves a subtraction.
        let base = if (zero..zero + u128::from(DIRECT_SIZES[0])).contains(&first) {
            zero
        } else {
            first
        };
        let ends: Vec<_> = (0..table.len())
            .map(|rank| table.ends(rank))
            .map(|(first, last)| (first - base, last - base))
            .collect();
        Self {
            span: ends[ends.len() - 1].1 + 1,
            ends,
            base,
            below: base - least,
            above: greatest - base,
        }
    }

    /// The offsets of a gap that lie at or above the base, end excluded.
    fn gap(&self, gap: usize) -> (u128, u128) {
        let start = if gap == 0 {
            0
        } else {
            self.ends[gap - 1].1 + 1
        };
        (
            start,
            self.ends
                .get(gap)
                .map_or(self.above + 1, |&(first, _)| first),
        )
    }

    fn stage(&self, kind: Kind, size: Option<u64>, traffic: &Traffic) -> Stage {
        let extent = size.map_or(self.span, u128::from);
        let inside = self.ends.partition_point(|&(first, _)| first < extent);
        let bytes = match kind {
            Kind::Direct => extent as usize * cell_bytes(2 * inside),
            Kind::Paged { shift } => {
                let mut divided: Vec<_> = self.ends[..inside]
                    .iter()
                    .flat_map(|&(first, last)| [first >> shift, last >> shift])
                    .collect();
                divided.dedup();
                4 * (extent >> shift) as usize + (divided.len() << shift) / DISTINCT_PAGES
            }
            Kind::Hashed => 8 * perfect::slot_count(inside),
        };
        if size.is_none() {
            return Stage {
                kind,
                size,
                share: 1.0,
                bytes,
            };
        }
        // Lookups are taken to spread evenly over a key's range and over a gap.
        let part = |start: u128, end: u128, below: u128| {
            (end.min(extent).saturating_sub(start)) as f64 / (end - start + below).max(1) as f64
        };
        let keys = (0..inside)
            .map(|rank| traffic.keys[rank] * part(self.ends[rank].0, self.ends[rank].1 + 1, 0));
        let gaps = (0..=inside).map(|gap| match self.gap(gap) {
            (start, end) if start == end && gap > 0 && end < extent => traffic.gaps[gap],
            (start, end) => {
                traffic.gaps[gap] * part(start, end, if gap == 0 { self.below } else { 0 })
            }
        });
        Stage {
            kind,
            size,
            share: keys.chain(gaps).sum(),
            bytes,
        }
    }

    fn build(&self, chain: &[Stage], ordered: &Ordered) -> Option<Built> {
        let nodes = chain.iter().map(|stage| {
            let window = Window {
                base: self.base,
                size: stage.size,
            };
            match stage.kind {
                Kind::Direct => Some(self.direct(window)),
                Kind::Paged { shift } => self.paged(window, shift),
                Kind::Hashed => self.hashed(),
            }
        });
        // Passing a node by is one visit. `end` is one past the lookup's greatest offset.
        let visits = |end: u128, searched: u8| {
            let answers = chain
                .iter()
                .position(|stage| stage.size.is_none_or(|size| end <= size.into()));
            let own = |index: usize| {
                if matches!(chain[index].kind, Kind::Paged { .. }) {
                    2
                } else {
                    1
                }
            };
            answers.map_or(chain.len() as u8 + searched, |index| {
                index as u8 + own(index)
            })
        };
        let gap_end = |gap: usize| {
            if gap == 0 && self.below > 0 {
                u128::MAX
            } else {
                self.gap(gap).1
            }
        };
        let visits = Visits {
            keys: self
                .ends
                .iter()
                .zip(&ordered.visits.keys)
                .map(|(&(_, last), &searched)| visits(last + 1, searched))
                .collect(),
            gaps: ordered
                .visits
                .gaps
                .iter()
                .enumerate()
                .map(|(gap, &searched)| visits(gap_end(gap), searched))
                .collect(),
        };
        Some(Built {
            nodes: nodes.collect::<Option<_>>()?,
            visits,
            saved: 0.0,
        })
    }

    /// The cells of `count` values from `start`, with ranks counted from `first_rank`.
    fn cells(&self, start: u128, count: u128, first_rank: usize) -> Vec<u32> {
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

    fn direct(&self, window: Window) -> Node {
        // A cell for each value of a byte saves the clamp.
        let all = if self.above < 256 && self.below == 0 {
            self.above + 1
        } else {
            self.span + 1
        };
        Node::Direct {
            window,
            cells: self.cells(0, window.size.map_or(all, u128::from), 0),
        }
    }

    fn paged(&self, window: Window, shift: u32) -> Option<Node> {
        let page_size = 1 << shift;
        let count = window
            .size
            .map_or(self.span.div_ceil(page_size) + 1, |size| {
                u128::from(size) >> shift
            });
        let (mut pages, mut cells, mut starts) = (Vec::new(), Vec::new(), BTreeMap::new());
        let mut first_rank = 0;
        for start in (0..count).map(|page| page << shift) {
            while first_rank + 1 < self.ends.len() && self.ends[first_rank].1 < start {
                first_rank += 1;
            }
            // Most pages lie within one key or one gap, and need no second look.
            let (first, last) = self.ends[first_rank];
            let page = match first <= start && start + page_size <= last + 1 {
                is_covered if is_covered || last < start || start + page_size <= first => {
                    vec![u8::from(is_covered); page_size as usize]
                }
                _ => self
                    .cells(start, page_size, first_rank)
                    .into_iter()
                    .map(|cell| cell as u8)
                    .collect(),
            };
            let cell_start = *starts.entry(page).or_insert_with_key(|page| {
                cells.extend_from_slice(page);
                cells.len() - page.len()
            });
            pages.push([cell_start as u32, first_rank as u32]);
        }
        (cells.len() <= PAGED_LIMIT).then_some(Node::Paged {
            window,
            shift,
            pages,
            cells,
        })
    }

    fn hashed(&self) -> Option<Node> {
        let words: Vec<u64> = self
            .ends
            .iter()
            .map(|&(first, _)| (self.base + first) as u64)
            .collect();
        let ranks: Vec<usize> = (0..words.len()).collect();
        let placed = perfect::place(&ranks, &|rank, seed| words[rank].wrapping_mul(seed))?;
        let keys = placed
            .ranks
            .iter()
            .map(|rank| words[rank.unwrap_or(0)])
            .collect();
        Some(Node::Hashed { placed, keys })
    }
}
