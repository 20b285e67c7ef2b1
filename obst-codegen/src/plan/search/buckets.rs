//! Ordered searches that start from an integer's top bits.

use obst_solver::min_height;

use crate::plan::cells::cell_bytes;
use crate::plan::cost::{self, BUCKETS_A_KEY, Cost};
use crate::plan::traffic::{Traffic, Visits};

#[derive(Clone)]
pub struct Buckets {
    /// The first key's ordinal.
    pub base: u128,
    pub shift: u32,
    pub steps: u32,
    pub starts: Vec<u32>,
    pub visits: Visits,
    pub cost: Cost,
}

impl Buckets {
    pub fn bytes(&self) -> usize {
        self.starts.len() * cell_bytes(self.visits.keys.len())
    }

    /// One search for each number of steps that is worth a try.
    pub fn all(traffic: &Traffic<'_>) -> Vec<Self> {
        let table = traffic.table;
        let keys = table.len();
        let firsts: Vec<u128> = (0..keys).map(|rank| table.ends(rank).0).collect();
        let (base, span) = (firsts[0], firsts[keys - 1] - firsts[0]);
        let shift = (0..64)
            .find(|shift| span >> shift < BUCKETS_A_KEY * keys as u128)
            .unwrap_or(63);
        let last_bucket = (span >> shift) as usize;
        let bucket =
            |ordinal: u128| ((ordinal.saturating_sub(base) >> shift) as usize).min(last_bucket);

        let mut starts = vec![0_u32; last_bucket + 2];
        for &first in &firsts {
            starts[bucket(first) + 1] += 1;
        }
        let fullest = starts.iter().copied().max().unwrap_or(0) as usize;
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }

        let most_steps = min_height(fullest + 1).min((keys + 1).ilog2());
        let search = |steps: u32| {
            let width = (1 << steps) - 1;
            // The nodes visited for a query with `started` keys at or below it, if it passes the window.
            let overflow = |ordinal: u128, started: usize| {
                let bucket = bucket(ordinal);
                let window_end = (starts[bucket] as usize).min(keys - width) + width;
                let rest = (starts[bucket + 1] as usize).saturating_sub(window_end);
                (started >= window_end).then(|| min_height(rest) as u8)
            };
            let usual = 1 + steps as u8;
            let mut visits = Visits::constant(keys, usual);
            let (mut overflowing, mut further_steps) = (0.0, 0.0);
            // A key and the gap after it start in the key's bucket, which is their worst.
            for (rank, &first) in firsts.iter().enumerate() {
                if let Some(further) = overflow(first, rank + 1) {
                    (visits.keys[rank], visits.gaps[rank + 1]) = (usual + further, usual + further);
                    let share = traffic.keys[rank] + traffic.gaps[rank + 1];
                    overflowing += share;
                    further_steps += share * f64::from(further);
                }
            }
            let cost = cost::BUCKET
                + cost::HALVING * (f64::from(steps) + further_steps)
                + (cost::COLD_CALL + cost::branch(&[1.0, 1.0])) * overflowing
                + cost::outcome(traffic.hits, traffic.misses);
            Self {
                base,
                shift,
                steps,
                starts: starts.clone(),
                visits,
                cost,
            }
        };
        (1..=most_steps).map(search).collect()
    }
}
