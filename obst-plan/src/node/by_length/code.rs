//! A branch for each length, with its constants in place. Its keys are immediates, or rows where those would
//! take too much flash or too many steps.

use std::ops::Add;

use super::groups;
use super::narrow::{self, Places};
use super::pick::{self, Demand, Manner, Pick, Picker, Priced};
use super::rows::Rows;
use crate::cost::{self, Cost};
use crate::node::Node;
use crate::shape::Shape;
use crate::table::Table;
use crate::traffic::{Flow, Traffic, Visits};
use crate::{Optimize, small_core};

/// More immediates in one function would slow the compiler.
pub const MOST_KEYS: usize = 600;
const MOST_LENGTHS: usize = 200;
/// A longer key is no immediate, and is compared by a loop.
pub const MOST_BYTES: usize = 48;

#[derive(Clone)]
pub struct Branch {
    pub length: usize,
    pub pick: Pick,
    /// For the keys that the pick does not find.
    pub row: Option<RowSearch>,
}

#[derive(Clone)]
pub struct RowSearch {
    pub places: Vec<usize>,
    /// Whether a row is compared without a loop.
    pub is_unrolled: bool,
}

/// A branch with its price.
#[derive(Clone)]
struct Offer {
    branch: Branch,
    instructions: f64,
    bytes: usize,
    branches: Cost,
    immediates: usize,
}

pub struct Outline {
    offers: Vec<Offer>,
    /// The keys that it holds, the heaviest first.
    ranks: Vec<usize>,
    is_final: bool,
}

pub struct Code {
    pub branches: Vec<Branch>,
    /// `None` if no branch has them.
    pub rows: Option<Rows>,
    /// The keys that are immediates.
    pub immediates: Vec<usize>,
    pub is_final: bool,
}

impl Outline {
    /// For a large core: these keys as immediates. It passes other queries on unless it `is_final`.
    pub fn of_immediates(traffic: &Traffic<'_>, ranks: &[usize], is_final: bool) -> Self {
        let picker = Picker {
            table: traffic.table,
            word_bytes: 8,
            manner: if ranks.len() <= cost::KEYS_IN_TURN {
                Manner::InTurn
            } else {
                Manner::Quick
            },
        };
        let offer = |(length, keys): (usize, Vec<Demand>)| {
            Offer::of(length, picker.pick(&keys, &[]), keys.len())
        };
        let offers = demands(traffic, ranks).into_iter().map(offer).collect();
        Self {
            offers,
            ranks: ranks.to_vec(),
            is_final,
        }
    }

    /// For a small core: all keys, in the quickest form that fits the flash and the height limit.
    pub fn of_all(traffic: &Traffic<'_>, ranks: &[usize], height_limit: u32) -> Option<Self> {
        let by_length = demands(traffic, ranks);
        if by_length.len() > MOST_LENGTHS {
            return None;
        }
        let fitting = |(length, keys): (usize, Vec<Demand>)| {
            let mut offers = offers(traffic.table, length, &keys);
            offers.retain(|offer| offer.branch.height() <= height_limit);
            (!offers.is_empty()).then_some(offers)
        };
        let all: Vec<Vec<Offer>> = by_length.into_iter().map(fitting).collect::<Option<_>>()?;
        let choice = |byte_price: f64| {
            let price = |offer: &Offer| offer.instructions + byte_price * offer.bytes as f64;
            let cheaper = |left: &&Offer, right: &&Offer| price(left).total_cmp(&price(right));
            Vec::from_iter(
                all.iter()
                    .filter_map(|offers| offers.iter().min_by(cheaper)),
            )
        };
        // A byte gets dearer until the whole fits.
        let mut byte_price = small_core::LEAST_BYTE_PRICE;
        let room = traffic.spare_bytes + traffic.table.key_bytes() as f64;
        let fits = |offers: &[&Offer]| {
            offers.iter().map(|offer| offer.bytes).sum::<usize>() as f64 <= room
                && offers.iter().map(|offer| offer.immediates).sum::<usize>() <= MOST_KEYS
        };
        while !fits(&choice(byte_price)) && byte_price < 1.0 {
            byte_price *= 1.2;
        }
        let offers = choice(byte_price).into_iter().cloned().collect();
        Some(Self {
            offers,
            ranks: ranks.to_vec(),
            is_final: true,
        })
    }
}

impl Offer {
    fn of(length: usize, priced: Priced, immediates: usize) -> Self {
        let Priced {
            pick,
            instructions,
            bytes,
            branches,
        } = priced;
        Self {
            branch: Branch {
                length,
                pick,
                row: None,
            },
            instructions,
            bytes,
            branches,
            immediates,
        }
    }
}

/// The forms that one length can have.
fn offers(table: &Table, length: usize, keys: &[Demand]) -> Vec<Offer> {
    let picker = |manner: Manner| Picker {
        table,
        word_bytes: 4,
        manner,
    };
    let (mut offers, is_short) = (Vec::new(), length <= MOST_BYTES);
    if is_short && keys.len() <= MOST_KEYS {
        offers.extend(
            [Manner::Quick, Manner::Low]
                .map(|manner| Offer::of(length, picker(manner).pick(keys, &[]), keys.len())),
        );
    }
    let ranks = Vec::from_iter(keys.iter().map(|key| key.rank));
    let Some(places) = narrow::telling_places(table, &ranks) else {
        return offers;
    };
    let fold = table.kind.ignores_case();
    let may_unroll =
        is_short && (!fold || ranks.iter().all(|&rank| has_plain_case(table.text(rank))));
    let may_test_first = is_short && keys.len() > 1 && picker(Manner::Quick).dominates(keys);
    for tested in 0..=usize::from(may_test_first) {
        let (first, rest) = keys.split_at(tested);
        let none = picker(Manner::Quick).pick(&[], &[]);
        let head = first.iter().fold(none, |later, key| {
            picker(Manner::Quick).key(key, pick::total(keys), &[], later)
        });
        for is_unrolled in [false, true].into_iter().filter(|&own| may_unroll || !own) {
            let (search, comparison, code_bytes) =
                small_core::row(length, places.len(), is_unrolled, fold);
            let mut offer = Offer::of(length, head.clone(), tested);
            offer.instructions += search * pick::total(rest)
                + comparison * rest.iter().map(|key| key.hits).sum::<f64>();
            offer.bytes += code_bytes + (length + 1) * rest.len();
            offer.branch.row = Some(RowSearch {
                places: places.clone(),
                is_unrolled,
            });
            offers.push(offer);
        }
    }
    offers
}

/// Whether two bits tell each letter of a folded key from its other bytes. A comparison can then ignore
/// case without folding the query.
pub fn has_plain_case(text: &[u8]) -> bool {
    text.iter()
        .all(|byte| byte.is_ascii_lowercase() == (byte & 0x60 == 0x60))
}

/// These keys by length. Misses of unknown length are taken to be as long as any key.
fn demands(traffic: &Traffic<'_>, ranks: &[usize]) -> Vec<(usize, Vec<Demand>)> {
    let (table, mut known) = (traffic.table, 0.0);
    let mut by_length = vec![0.0; table.longest_key() + 1];
    for (shape, share) in &table.misses.shapes {
        known += share;
        if let Some(own) = by_length.get_mut(shape.length) {
            *own += share;
        }
    }
    for rank in 0..table.len() {
        by_length[table.text(rank).len()] += (1.0_f64 - known).max(0.0) / table.len() as f64;
    }
    let demands = |(length, ranks): (usize, Vec<usize>)| {
        let misses = traffic.misses * by_length[length] / ranks.len() as f64;
        let demand = |rank: usize| Demand {
            rank,
            hits: traffic.keys[rank],
            misses,
        };
        (length, ranks.into_iter().map(demand).collect())
    };
    groups(table, ranks).into_iter().map(demands).collect()
}

impl crate::node::Outline for Outline {
    fn shape(&self) -> Shape {
        let immediates = self.offers.iter().map(|offer| offer.immediates).sum();
        Shape::Lengths {
            immediates,
            rows: self.ranks.len() - immediates,
            is_final: self.is_final,
        }
    }

    fn price(&self, traffic: &Traffic<'_>, flow: &mut Flow) -> Cost {
        let (arriving, hits) = (flow.total(), traffic.share(&self.ranks));
        (flow.hits, flow.keys) = (flow.hits - hits, flow.keys - self.ranks.len());
        if self.is_final {
            *flow = Flow::NONE;
        }
        let bytes = cost::memory(self.offers.iter().map(|offer| offer.bytes).sum());
        let instructions = small_core::LENGTH_INDEX * arriving
            + self
                .offers
                .iter()
                .map(|offer| offer.instructions)
                .sum::<f64>();
        if traffic.goal.is_for_a_small_core() {
            return cost::instructions(instructions) + bytes + traffic.saving_of_keys();
        }
        let by_length = demands(traffic, &self.ranks);
        let mut shares = Vec::from_iter(by_length.iter().map(|(_, keys)| pick::total(keys)));
        shares.push((arriving - shares.iter().sum::<f64>()).max(0.0));
        let picks = self.offers.iter().map(|offer| offer.branches);
        let branches = picks.fold(cost::branch(&shares), Add::add);
        // Lookups that overlap lose the work of their neighbours too.
        let lateness = if traffic.goal == Optimize::Latency {
            1.0
        } else {
            cost::LATE_BRANCH
        };
        cost::code(instructions) + branches * lateness + bytes
    }

    fn build(&self, traffic: &Traffic<'_>, wanted: &mut Vec<usize>) -> Option<(Node, usize)> {
        let (table, mut immediates, mut in_rows) = (traffic.table, Vec::new(), Vec::new());
        let branches = Vec::from_iter(self.offers.iter().map(|offer| offer.branch.clone()));
        for &rank in &self.ranks {
            match branch_of(&branches, table, rank)?
                .pick
                .follow(table, rank)
                .1
            {
                Some(_) => immediates.push(rank),
                None => in_rows.push(rank),
            }
        }
        wanted.drain(..self.ranks.len());
        let mut places = Places::new();
        for Branch { length, row, .. } in &branches {
            places.resize(*length, Vec::new());
            places.push(row.as_ref().map_or(Vec::new(), |row| row.places.clone()));
        }
        let rows = match in_rows.is_empty() {
            true => None,
            false => Some(narrow::place(table, &in_rows, &places)?),
        };
        let bytes = rows.as_ref().map_or(0, Rows::bytes);
        Some((
            Node::Code(Code {
                branches,
                rows,
                immediates,
                is_final: self.is_final,
            }),
            bytes,
        ))
    }
}

fn branch_of<'b>(branches: &'b [Branch], table: &Table, rank: usize) -> Option<&'b Branch> {
    let found = branches.binary_search_by_key(&table.text(rank).len(), |branch| branch.length);
    found.ok().map(|index| &branches[index])
}

impl Branch {
    /// With the test of the length.
    fn height(&self) -> u32 {
        1 + self.pick.height() + u32::from(self.row.is_some())
    }
}

impl Code {
    pub fn put_before(&self, table: &Table, visits: &mut Visits) {
        if self.is_final {
            *visits = Visits::constant(table.len(), 0);
        }
        let height = self.branches.iter().map(Branch::height).max().unwrap_or(1) as u8;
        visits.add_step(height);
        for rank in 0..table.len() {
            let branch = branch_of(&self.branches, table, rank);
            let (nodes, found) = branch.map_or((0, None), |branch| branch.pick.follow(table, rank));
            let is_in_a_row = found.is_none() && branch.is_some_and(|branch| branch.row.is_some());
            let own = 1 + nodes as u8 + u8::from(is_in_a_row);
            match found.is_some() || is_in_a_row {
                true => visits.find(rank, own),
                false => visits.keys[rank] -= height - own,
            }
        }
    }
}
