use crate::Error;

/// How often each key is searched for (the paper's β), and each gap around the keys (its α).
///
/// Only the proportions matter. Sums are exact, also past `u64::MAX`.
///
/// ```
/// use obst_solver::Weights;
///
/// // Two keys, and misses only above the second.
/// let weights = Weights::new(vec![3, 1], vec![0, 0, 6])?;
/// assert_eq!(weights.total(), 10);
/// # Ok::<(), obst_solver::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights {
    keys: Vec<u64>,
    gaps: Vec<u64>,
    total: u128,
}

impl Weights {
    /// Takes n key weights and n + 1 gap weights in key order. Gap `i` lies just below key `i`.
    ///
    /// # Errors
    ///
    /// [`Error::GapCount`] for any other number of gaps.
    ///
    /// ```
    /// use obst_solver::{Error, Weights};
    ///
    /// let error = Weights::new(vec![3, 1], vec![0, 0]).unwrap_err();
    /// assert_eq!(error, Error::GapCount { expected: 3, found: 2 });
    /// ```
    pub fn new(keys: Vec<u64>, gaps: Vec<u64>) -> Result<Self, Error> {
        let (expected, found) = (keys.len() + 1, gaps.len());
        if found != expected {
            return Err(Error::GapCount { expected, found });
        }
        let total = sum(&keys) + sum(&gaps);
        Ok(Self { keys, gaps, total })
    }

    /// The key weights, in key order.
    ///
    /// ```
    /// let weights = obst_solver::Weights::new(vec![3], vec![1, 2]).unwrap();
    /// assert_eq!(weights.keys(), [3]);
    /// ```
    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    /// The gap weights, in key order.
    ///
    /// ```
    /// let weights = obst_solver::Weights::new(vec![3], vec![1, 2]).unwrap();
    /// assert_eq!(weights.gaps(), [1, 2]);
    /// ```
    pub fn gaps(&self) -> &[u64] {
        &self.gaps
    }

    /// The sum of all key and gap weights.
    ///
    /// ```
    /// let weights = obst_solver::Weights::new(vec![u64::MAX], vec![1, 0]).unwrap();
    /// assert_eq!(weights.total(), 1 << 64);
    /// ```
    pub fn total(&self) -> u128 {
        self.total
    }

    /// The weights of a subtree: the keys `start..end` and the gaps around them.
    pub(crate) fn subtree(&self, start: usize, end: usize) -> Self {
        let keys = self.keys[start..end].to_vec();
        let gaps = self.gaps[start..=end].to_vec();
        let total = sum(&keys) + sum(&gaps);
        Self { keys, gaps, total }
    }

    /// Running sums over gap 0, key 0, gap 1, …, gap n: the subtree of the keys `start..end`
    /// weighs `sums[2 * end + 1] - sums[2 * start]`.
    pub(crate) fn running_sums(&self) -> Vec<u128> {
        let (keys, gaps) = (self.keys(), self.gaps());
        let n = keys.len();
        let mut table = vec![0; 2 * n + 2];
        let sums = &mut table[..];
        let mut i = 0;
        while i < n {
            sums[2 * i + 1] = sums[2 * i] + gaps[i] as u128;
            sums[2 * i + 2] = sums[2 * i + 1] + keys[i] as u128;
            i += 1;
        }
        sums[2 * n + 1] = self.total;
        table
    }

    /// Whether the dynamic programs can count in `u64`. None forms a sum above twice the total
    /// weight times the height, and heights fit a `u8`.
    pub(crate) fn is_narrow(&self) -> bool {
        self.total < 1 << 54
    }

    /// The size of one entry in the tables of the dynamic programs.
    pub(crate) fn cost_bytes(&self) -> u128 {
        if self.is_narrow() { 8 } else { 16 }
    }
}

fn sum(weights: &[u64]) -> u128 {
    let (mut total, mut rest) = (0, weights);
    while let [weight, tail @ ..] = rest {
        total += *weight as u128;
        rest = tail;
    }
    total
}

/// Compiles the items twice, as the modules `narrow` and `broad`, with `Cost` as `u64` and `u128`.
///
/// A type parameter would turn each `+` and `<` into a call when the build is not optimised.
macro_rules! in_both_widths {
    ($($item:item)*) => {
        mod narrow {
            use super::*;
            type Cost = u64;
            $($item)*
        }
        mod broad {
            use super::*;
            type Cost = u128;
            $($item)*
        }
    };
}
pub(crate) use in_both_widths;
