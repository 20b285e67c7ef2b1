//! How much work a solution may take. Work is counted in steps and never by the clock, so that
//! every host builds the same tree.

/// Enough for Becker's algorithm on up to 4,095 keys at slack 2.
const DEFAULT_STEPS: u128 = 100_000_000;
/// Enough for Becker's algorithm on up to 32,767 keys at slack 2.
const EXACT_STEPS: u128 = 10_000_000_000;
/// What `Exact` risks on attempts that can fail, so that a refusal stays quick.
const EXACT_TRY_STEPS: u128 = 400_000_000;
/// The most memory that the tables of one algorithm may take.
pub(crate) const MAX_BYTES: u128 = 200 << 20;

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
    /// The optimum, or [`TooMuchWork`](crate::Error::TooMuchWork) past 10¹⁰ steps or 200 MiB.
    Exact,
    /// The optimum if it takes at most this many steps, and otherwise a near-optimal tree that the
    /// steps go to improve. `Steps(0)` takes about O(n log n) time.
    ///
    /// Steps are estimates, and tries that fail can take about as many again.
    Steps(u64),
}

impl Effort {
    pub(crate) fn budget(self) -> Budget {
        match self {
            Self::Default => Budget::new(DEFAULT_STEPS),
            Self::Exact => Budget {
                left: EXACT_STEPS,
                for_tries: EXACT_TRY_STEPS,
            },
            Self::Steps(steps) => Budget::new(u128::from(steps)),
        }
    }
}

/// The steps that remain.
pub(crate) struct Budget {
    left: u128,
    for_tries: u128,
}

impl Budget {
    pub(crate) fn new(steps: u128) -> Self {
        Self {
            left: steps,
            for_tries: steps,
        }
    }

    pub(crate) fn left(&self) -> u128 {
        self.left
    }

    /// The steps that may go to an attempt that can fail.
    pub(crate) fn for_tries(&self) -> u128 {
        self.for_tries.min(self.left)
    }

    pub(crate) fn covers(&self, work: Work) -> bool {
        work.steps <= self.left && work.fits_in_memory()
    }

    /// Pays for `work` if it is covered.
    pub(crate) fn take(&mut self, work: Work) -> bool {
        let is_covered = self.covers(work);
        if is_covered {
            self.spend(work.steps);
        }
        is_covered
    }

    pub(crate) fn spend(&mut self, steps: u128) {
        self.left = self.left.saturating_sub(steps);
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
}
