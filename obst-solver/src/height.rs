use crate::Error;

/// The least height of a binary search tree with this many keys: ⌈log₂(keys + 1)⌉.
///
/// ```
/// assert_eq!([0, 1, 7, 8].map(obst_solver::min_height), [0, 1, 3, 4]);
/// ```
pub const fn min_height(keys: usize) -> u32 {
    usize::BITS - keys.leading_zeros()
}

/// The most nodes that one search may visit.
///
/// ```
/// use obst_solver::HeightLimit;
///
/// assert_eq!(HeightLimit::Slack(2).resolve(100), Ok(9));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HeightLimit {
    /// The paper's Δ: this many levels above [`min_height`].
    Slack(u32),
    /// The height itself.
    Max(u32),
    /// Any height.
    Unbounded,
}

impl HeightLimit {
    /// The limit as a height, for a binary tree with this many keys.
    ///
    /// Slack saturates, and `Unbounded` gives the number of keys.
    ///
    /// # Errors
    ///
    /// [`Error::HeightTooLow`] if the keys do not fit.
    ///
    /// ```
    /// use obst_solver::HeightLimit;
    ///
    /// assert_eq!(HeightLimit::Unbounded.resolve(100), Ok(100));
    /// assert!(HeightLimit::Max(6).resolve(100).is_err());
    /// ```
    pub fn resolve(self, keys: usize) -> Result<u32, Error> {
        self.resolve_multiway(keys, 1)
    }

    /// The limit in nodes that have up to `2^bits` children.
    pub(crate) fn resolve_multiway(self, keys: usize, bits: u32) -> Result<u32, Error> {
        let lowest = min_height(keys).div_ceil(bits);
        match self {
            Self::Slack(slack) => Ok(min_height(keys).saturating_add(slack).div_ceil(bits)),
            Self::Max(limit) if limit < lowest => Err(Error::HeightTooLow { limit, lowest }),
            Self::Max(limit) => Ok(limit),
            Self::Unbounded => Ok(u32::try_from(keys).unwrap_or(u32::MAX)),
        }
    }
}

/// The part of a limit that the lowest optimal tree can use, which fits a `u8`.
///
/// A node that has room can take a key from a child at no cost, so all but the last node of a path
/// are full. And subtree weights fall along a path at least as Fibonacci's numbers do, or a
/// rotation would pay: with 2³² keys of 64-bit weights, they reach zero in about 140 levels, and
/// what is left is balanced in 32 more.
pub(crate) fn useful_height(keys: usize, bits: u32, limit: u32) -> u32 {
    let full_nodes = keys.div_ceil((1 << bits) - 1);
    limit.min(full_nodes.min(usize::from(u8::MAX)) as u32)
}
