//! `floor` and `ceiling` as one problem: how many keys has the query passed?
//!
//! Neither needs a test for equality. Each key's weight joins that of the gap which shares its
//! answer, and what is left is a search tree whose weight is all in its leaves.

use crate::hashing::head;
use obst_solver::Weights;

use crate::cost::{self, Cost};
use crate::table::Column;
use crate::traffic::Traffic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// A key is passed from its start on.
    Floor,
    /// A key is passed after its end.
    Ceiling,
}

pub struct Bounds<'a> {
    pub traffic: &'a Traffic<'a>,
    /// For each count from none to all keys, the share of lookups that end with a lower one. Then 1.
    below: Vec<f64>,
    /// Where queries can be compared as 64-bit words: scalars by their ordinals, strings by their
    /// heads.
    pub words: Option<Words>,
}

pub struct Words {
    /// The least word that passes each key. It may be one past `greatest`.
    pub least_passing: Vec<u128>,
    pub least: u128,
    pub greatest: u128,
}

impl<'a> Bounds<'a> {
    pub fn new(traffic: &'a Traffic<'a>, side: Side) -> Self {
        let (table, mut below) = (traffic.table, vec![0.0]);
        for (count, gap) in traffic.gaps.iter().enumerate() {
            let key = count.wrapping_sub(usize::from(side == Side::Floor));
            below.push(below[count] + gap + traffic.keys.get(key).unwrap_or(&0.0));
        }
        let words = |ends: &dyn Fn(usize) -> (u128, u128), (least, greatest): (u128, u128)| {
            let least_passing =
                |(first, last): (u128, u128)| if side == Side::Floor { first } else { last + 1 };
            Words {
                least_passing: (0..table.len()).map(ends).map(least_passing).collect(),
                least,
                greatest,
            }
        };
        let words = if traffic.has_heads() {
            let head = |rank: usize| head(table.text(rank)).into();
            Some(words(
                &|rank| <(_, _)>::from([head(rank); 2]),
                (0, u64::MAX.into()),
            ))
        } else {
            let column = &table.key_type.columns[0];
            // A NaN may lie below the least float, and must pass no key.
            let below = u128::from(matches!(column, Column::Float(_)));
            let domain = || (column.domain().0 - below, column.domain().1);
            table
                .has_known_words()
                .then(|| words(&|rank| table.ends(rank), domain()))
        };
        Self {
            traffic,
            below,
            words,
        }
    }

    pub fn keys(&self) -> usize {
        self.traffic.keys.len()
    }

    /// The share of lookups whose count is in `least..=greatest`.
    pub fn share(&self, least: usize, greatest: usize) -> f64 {
        self.below[greatest + 1] - self.below[least]
    }

    /// The least count that this share of lookups do not exceed.
    pub fn quantile(&self, share: f64) -> usize {
        self.below[1..]
            .partition_point(|&below| below < share)
            .min(self.keys())
    }

    /// What reading a key adds to a comparison.
    pub fn key_cost(&self) -> Cost {
        if self.words.is_none() && self.traffic.table.key_type.has_text() {
            cost::POOL_KEY
        } else {
            Cost::ZERO
        }
    }

    /// The solver's problem of telling apart runs of counts. Run `n` ends with the count `ends[n]`,
    /// and the first starts with `least`.
    pub fn weights(&self, mut least: usize, ends: &[usize]) -> Weights {
        let weigh = |&end: &usize| {
            let share = self.share(std::mem::replace(&mut least, end + 1), end);
            (share * f64::from(u32::MAX)) as u64
        };
        Weights::new(vec![0; ends.len() - 1], ends.iter().map(weigh).collect())
            .expect("a key stands between two runs")
    }
}
