//! The code that finds a key among those of one length: tests of single bytes, and then of what is left.

use std::cmp::Ordering;

use obst_solver::{HeightLimit, Weights};

use crate::cost::{self, Cost};
use crate::search::binary::BinaryTree;
use crate::table::Table;
use crate::{small_core, sorting};

/// A key that has more than this share of the queries that are left is tested first.
const DOMINANT: f64 = 0.6;

#[derive(Clone)]
pub enum Pick {
    Miss,
    /// Compares the bytes that no earlier step has fixed, and on a miss goes on.
    Key {
        rank: usize,
        pieces: Vec<Piece>,
        otherwise: Box<Pick>,
    },
    /// Jumps by one byte.
    Index {
        byte: Byte,
        arms: Vec<(u8, Pick)>,
    },
    /// A node of the solver's tree over one byte, with what follows below `bound`, at it and above it. If one
    /// side has no keys, it tests only for equality.
    Compare {
        byte: Byte,
        bound: u8,
        sides: Box<[Pick; 3]>,
    },
}

/// One byte of the query, and how it is read where case is ignored.
#[derive(Clone, Copy)]
pub struct Byte {
    pub place: usize,
    pub has_letters: bool,
    pub has_others: bool,
}

/// Bytes that one load reads.
#[derive(Clone, Copy)]
pub struct Piece {
    pub place: usize,
    pub size: usize,
}

/// The share of all lookups that is for a key, and that of the misses which are taken to be like it.
#[derive(Clone, Copy)]
pub struct Demand {
    pub rank: usize,
    pub hits: f64,
    pub misses: f64,
}

/// A pick with its price.
#[derive(Clone)]
pub struct Priced {
    pub pick: Pick,
    /// A small core's, for the mean lookup of whatever length.
    pub instructions: f64,
    pub bytes: usize,
    /// What its branches cost a large core.
    pub branches: Cost,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// It spends levels on making the commoner keys quicker.
    Quick,
    Low,
    /// Each key has one branch of its own, which a predictor learns best.
    InTurn,
}

pub struct Picker<'a> {
    pub table: &'a Table,
    /// The most bytes of a piece.
    pub word_bytes: usize,
    pub manner: Manner,
}

impl Picker<'_> {
    /// `keys` have the heaviest first. `fixed` are the places at which the query is known to be like them.
    pub fn pick(&self, keys: &[Demand], fixed: &[usize]) -> Priced {
        match keys {
            [] => Priced {
                pick: Pick::Miss,
                instructions: 0.0,
                bytes: 0,
                branches: Cost::ZERO,
            },
            [first, others @ ..] if others.is_empty() || self.dominates(keys) => {
                self.key(first, total(keys), fixed, self.pick(others, fixed))
            }
            _ => self.split(keys, fixed),
        }
    }

    pub fn dominates(&self, keys: &[Demand]) -> bool {
        self.manner == Manner::InTurn
            || self.manner == Manner::Quick && keys[0].hits > DOMINANT * total(keys)
    }

    /// The test of one key, which this `share` of lookups reach.
    pub fn key(&self, key: &Demand, share: f64, fixed: &[usize], otherwise: Priced) -> Priced {
        let pieces = pieces(self.table.text(key.rank).len(), fixed, self.word_bytes);
        let prices = pieces
            .iter()
            .map(|piece| small_core::piece(piece.size, self.table.kind.ignores_case()));
        let (instructions, bytes) = prices
            .clone()
            .fold((0.0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        // Another query is taken to differ in the first piece.
        let first = prices.clone().next().map_or(0.0, |price| price.0);
        Priced {
            instructions: key.hits * instructions
                + (share - key.hits) * first
                + otherwise.instructions,
            branches: cost::branch(&[key.hits, share - key.hits]) + otherwise.branches,
            bytes: small_core::LEAF_BYTES + bytes + otherwise.bytes,
            pick: Pick::Key {
                rank: key.rank,
                pieces,
                otherwise: Box::new(otherwise.pick),
            },
        }
    }

    fn split(&self, keys: &[Demand], fixed: &[usize]) -> Priced {
        let place = self.telling_place(keys);
        let at = |index: usize| self.table.text(keys[index].rank)[place].into();
        let (mut values, mut by_byte) = (Vec::new(), Vec::new());
        for (value, class) in sorting::classes(&Vec::from_iter(0..keys.len()), &at) {
            values.push(value as u8);
            by_byte.push(Vec::from_iter(class.iter().map(|&index| keys[index])));
        }
        let is_letter = |byte: &u8| self.table.kind.ignores_case() && byte.is_ascii_lowercase();
        let byte = Byte {
            place,
            has_letters: values.iter().any(is_letter),
            has_others: !values.iter().all(is_letter),
        };
        let (fixed, mut instructions, mut bytes) = ([fixed, &[place]].concat(), 0.0, 0);
        let shares = Vec::from_iter(by_byte.iter().map(|keys| total(keys)));
        let (mut arms, mut branches) = (Vec::new(), cost::branch(&shares));
        for (&own, keys) in values.iter().zip(&by_byte) {
            let arm = self.pick(keys, &fixed);
            (instructions, bytes) = (instructions + arm.instructions, bytes + arm.bytes);
            branches = branches + arm.branches;
            arms.push((own, arm.pick));
        }

        let span = usize::from(arms[arms.len() - 1].0 - arms[0].0) + 1;
        let index = small_core::index(arms.len(), span);
        let tree = self
            .tree(&by_byte)
            .map(|(tree, nodes)| (tree, small_core::byte_tree(arms.len(), nodes)));
        let (pick, price) = match tree {
            Some((tree, price)) if price.0 < index.0 => {
                {
                    // Either case of a letter must take the same side.
                    let byte = Byte {
                        has_letters: self.table.kind.ignores_case(),
                        ..byte
                    };
                    (compared(&tree, tree.root, byte, &arms), price)
                }
            }
            _ => (Pick::Index { byte, arms }, index),
        };
        Priced {
            pick,
            instructions: instructions + price.0 * total(keys),
            bytes: bytes + price.1,
            branches,
        }
    }

    /// The place after which the mean query has the fewest keys left.
    fn telling_place(&self, keys: &[Demand]) -> usize {
        let left = |place: usize| {
            // For each byte, the share and the number of the keys that have it.
            let (mut classes, mut left, mut count) = ([(0.0, 0.0); 256], 0.0, 0);
            for key in keys {
                let class = &mut classes[usize::from(self.table.text(key.rank)[place])];
                (left, count) = (
                    left - class.0 * class.1,
                    count + usize::from(class.1 == 0.0),
                );
                *class = (class.0 + key.hits + key.misses, class.1 + 1.0);
                left += class.0 * class.1;
            }
            (count > 1).then_some((left, place))
        };
        let places = (0..self.table.text(keys[0].rank).len()).filter_map(left);
        let best = places.min_by(|left: &(f64, usize), right| left.0.total_cmp(&right.0));
        best.expect("two keys differ somewhere").1
    }

    /// The optimal tree over these bytes, and the nodes that it has the mean query visit.
    fn tree(&self, by_byte: &[Vec<Demand>]) -> Option<(BinaryTree, f64)> {
        if self.manner == Manner::Low {
            return None;
        }
        let whole: f64 = by_byte.iter().map(|keys| total(keys)).sum();
        let scaled = |share: f64| (share / whole * f64::from(u32::MAX)) as u64;
        let misses: f64 = by_byte.iter().flatten().map(|key| key.misses).sum();
        let hits = by_byte
            .iter()
            .map(|keys| scaled(keys.iter().map(|key| key.hits).sum()));
        let gaps = vec![scaled(misses / (by_byte.len() + 1) as f64); by_byte.len() + 1];
        let weights = Weights::new(hits.collect(), gaps).ok()?;
        let tree = obst_solver::solve(&weights, HeightLimit::Slack(1), cost::TREE_EFFORT).ok()?;
        let nodes = tree.expected_comparisons(&weights);
        Some((BinaryTree::new(tree.levels), nodes))
    }
}

fn compared(tree: &BinaryTree, node: Option<usize>, byte: Byte, arms: &[(u8, Pick)]) -> Pick {
    node.map_or(Pick::Miss, |node| {
        let [below, above] = tree.children[node].map(|child| compared(tree, child, byte, arms));
        let (bound, own) = arms[node].clone();
        Pick::Compare {
            byte,
            bound,
            sides: Box::new([below, own, above]),
        }
    })
}

pub fn total(keys: &[Demand]) -> f64 {
    keys.iter().map(|key| key.hits + key.misses).sum()
}

/// Few loads that read every place of a string but the `fixed` ones.
pub fn pieces(length: usize, fixed: &[usize], word_bytes: usize) -> Vec<Piece> {
    let (mut pieces, mut place) = (Vec::new(), 0);
    while place < length {
        if fixed.contains(&place) {
            place += 1;
            continue;
        }
        let window = place..length.min(place + word_bytes);
        let last = window
            .rev()
            .find(|own| !fixed.contains(own))
            .unwrap_or(place);
        let size = (last + 1 - place)
            .next_power_of_two()
            .min(1 << length.ilog2());
        pieces.push(Piece {
            place: place.min(length - size),
            size,
        });
        place += size;
    }
    pieces
}

impl Pick {
    /// The most nodes that a query visits.
    pub fn height(&self) -> u32 {
        let later = match self {
            Self::Miss => return 0,
            Self::Key { otherwise, .. } => Some(otherwise.height()),
            Self::Index { arms, .. } => arms.iter().map(|(_, arm)| arm.height()).max(),
            Self::Compare { sides, .. } => sides.iter().map(Self::height).max(),
        };
        1 + later.unwrap_or(0)
    }

    /// The nodes that a key of this length visits, and the rank that they find.
    pub fn follow(&self, table: &Table, key: usize) -> (u32, Option<usize>) {
        let at = |byte: &Byte| table.text(key)[byte.place] | if byte.has_others { 0 } else { 0x20 };
        let next = match self {
            Self::Miss => return (0, None),
            Self::Key { rank, .. } if *rank == key => return (1, Some(key)),
            Self::Key { otherwise, .. } => otherwise,
            Self::Index { byte, arms } => {
                let arm = arms.iter().find(|(own, _)| *own == at(byte));
                arm.map_or(&Self::Miss, |(_, arm)| arm)
            }
            Self::Compare { byte, bound, sides } => match (&**sides, at(byte).cmp(bound)) {
                ([_, own, _], Ordering::Equal) => own,
                ([side, _, Self::Miss] | [Self::Miss, _, side], _)
                | ([side, ..], Ordering::Less) => side,
                ([.., above], Ordering::Greater) => above,
            },
        };
        let (visits, found) = next.follow(table, key);
        (visits + 1, found)
    }
}
