//! How much work a solution may take. Work is counted in steps and never by the clock, so that
//! every host builds the same tree.

/// Enough for Becker's algorithm on up to 4,095 keys at slack 2.
const DEFAULT_STEPS: u128 = 100_000_000;
/// Enough for Becker's algorithm on up to 32,767 keys at slack 2.
const EXACT_STEPS: u128 = 10_000_000_000;
/// The most memory that the tables of one algorithm may take.
const MAX_BYTES: u128 = 200 << 20;

/// How hard to try for the optimum.
///
/// A step is about one term of a recurrence.
///
/// ```
/// use obst_solver::{Effort, HeightLimit, Weights, solve};
///
/// let weights = Weights::new((1..=500).collect(), vec![0; 501])?;
/// let quick = solve(&weights, HeightLimit::Slack(2), Effort::Steps(0))?;
/// let best = solve(&weights, HeightLimit::Slack(2), Effort::Default)?;
/// assert!(best.optimal && !quick.optimal);
/// assert!(quick.cost * 100 <= best.cost * 101);
/// # Ok::<(), obst_solver::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// A budget of 10⁸ steps, which is exact for up to 4,095 keys at slack 2.
    #[default]
    Default,
    /// The optimum, or [`Error::TooMuchWork`](crate::Error::TooMuchWork) past 10¹⁰ steps or 200 MiB.
    Exact,
    /// The optimum if it takes at most this many steps, and otherwise a near-optimal tree that the
    /// steps go to improve. `Steps(0)` takes about O(n log n) time.
    Steps(u64),
}

impl Effort {
    pub(crate) fn steps(self) -> u128 {
        match self {
            Self::Default => DEFAULT_STEPS,
            Self::Exact => EXACT_STEPS,
            Self::Steps(steps) => u128::from(steps),
        }
    }
}

/// What an algorithm is estimated to take, before it runs.
#[derive(Clone, Copy)]
pub(crate) struct Work {
    pub(crate) steps: u128,
    pub(crate) bytes: u128,
}

impl Work {
    /// More than any budget.
    pub(crate) const ENDLESS: Self = Self {
        steps: 1 << 100,
        bytes: 0,
    };

    pub(crate) fn fits_in_memory(self) -> bool {
        self.bytes <= MAX_BYTES
    }

    pub(crate) fn is_within(self, budget: u128) -> bool {
        self.steps <= budget && self.fits_in_memory()
    }
}
