//! An ordered search that starts from an integer's top bits.

use crate::__v1::compat::{cold_path, select_unpredictable};
use crate::__v1::{Cell, Position, position};

/// Equal stretches of the keys' span. `STEPS` branch-free halvings search the `2^STEPS - 1` keys
/// from a bucket's start, and a bisection out of line searches the rest of a fuller bucket.
pub struct Buckets<K: 'static, C: 'static, const STEPS: u32> {
    pub shift: u32,
    /// For each bucket the number of keys that start below it, then the number of all keys.
    pub starts: &'static [C],
    /// The lower end of each key: at least `2^STEPS - 1` of them.
    pub firsts: &'static [K],
    pub lasts: &'static [K],
}

impl<K: Copy + Ord, C: Cell, const STEPS: u32> Buckets<K, C, STEPS> {
    /// `offset` is the query's distance from the first key.
    #[inline(always)]
    pub fn search(self, query: K, offset: u64) -> Position {
        if query < self.firsts[0] {
            return Err(0);
        }
        let width = (1 << STEPS) - 1;
        let bucket = (offset >> self.shift).min(self.starts.len() as u64 - 2) as usize;
        let start = self.starts[bucket].get().min(self.firsts.len() - width);
        let window = &self.firsts[start..start + width];
        let mut passed = 0;
        for step in (0..STEPS).rev() {
            let further = passed + (1 << step);
            passed = select_unpredictable(window[further - 1] <= query, further, passed);
        }
        let mut started = start + passed;
        if passed == width {
            cold_path();
            let end = self.starts[bucket + 1].get().max(started);
            started += count_started(&self.firsts[started..end], query);
        }
        let hit = query <= self.lasts[started - 1];
        position(hit, started - hit as usize)
    }
}

#[inline(never)]
fn count_started<K: Copy + Ord>(firsts: &[K], query: K) -> usize {
    crate::__v1::count_leading(firsts.len(), |rank| firsts[rank] <= query)
}
