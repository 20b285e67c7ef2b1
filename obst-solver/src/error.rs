use std::fmt;

use crate::effort::MAX_BYTES;

/// Why no tree was built.
///
/// ```
/// use obst_solver::{Error, HeightLimit};
///
/// let error = HeightLimit::Max(2).resolve(4).unwrap_err();
/// assert_eq!(error, Error::HeightTooLow { limit: 2, lowest: 3 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// There is not exactly one gap weight more than there are key weights.
    GapCount {
        /// The number of keys plus one.
        expected: usize,
        /// The number of gap weights given.
        found: usize,
    },
    /// No tree within the height limit holds all the keys.
    HeightTooLow {
        /// The limit asked for.
        limit: u32,
        /// The lowest limit that fits.
        lowest: u32,
    },
    /// [`Effort::Exact`](crate::Effort::Exact) would take too many steps or too much memory.
    TooMuchWork {
        /// The estimated steps of the quickest exact algorithm. If they are within `limit`, it is
        /// the memory that does not suffice.
        steps: u128,
        /// The most steps that are attempted.
        limit: u128,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::GapCount { expected, found } => write!(
                f,
                "expected {expected} gap weights, one more than there are keys, but found {found}"
            ),
            Self::HeightTooLow { limit, lowest } => write!(
                f,
                "a height limit of {limit} is too low: the lowest that fits is {lowest}"
            ),
            Self::TooMuchWork { steps, limit } => {
                if steps > limit {
                    write!(
                        f,
                        "an exact solution takes about {steps} steps and the limit is {limit}"
                    )?;
                } else {
                    write!(
                        f,
                        "an exact solution takes more than {} MiB of memory",
                        MAX_BYTES >> 20
                    )?;
                }
                f.write_str(": accept a near-optimal tree, or use fewer keys or less slack")
            }
        }
    }
}

impl std::error::Error for Error {}
