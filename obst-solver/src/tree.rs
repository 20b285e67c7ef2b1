use crate::Weights;

/// A search tree, given by the level of each key.
///
/// The levels define the shape: within the keys of any subtree, those of the least level form its
/// root node, and each run of keys between them is a child.
///
/// ```
/// use obst_solver::{Weights, balanced};
///
/// let tree = balanced(&Weights::new(vec![1, 1, 1], vec![0; 4])?);
/// assert_eq!(tree.levels, [1, 0, 1]);
/// assert_eq!((tree.cost, tree.height), (5, 2));
/// # Ok::<(), obst_solver::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tree {
    /// Each key's level, in key order. The root is on level 0.
    pub levels: Vec<u8>,
    /// The weighted path length: each weight times the nodes that its search visits.
    pub cost: u128,
    /// The most nodes that any search visits.
    pub height: u32,
    /// The limit that the tree was built under.
    pub height_limit: u32,
    /// Whether an exact algorithm showed that no tree within the limit costs less.
    pub optimal: bool,
}

impl Tree {
    pub(crate) fn new(
        weights: &Weights,
        levels: Vec<u8>,
        height_limit: u32,
        optimal: bool,
    ) -> Self {
        let (cost, height) = cost_and_height(weights, &levels);
        Self {
            levels,
            cost,
            height,
            height_limit,
            optimal,
        }
    }

    /// The mean number of nodes that a search visits, given the weights the tree was built for.
    ///
    /// When all weights are zero the keys count as equally likely. Without keys it is 0.
    ///
    /// ```
    /// use obst_solver::{Weights, balanced};
    ///
    /// let weights = Weights::new(vec![1, 2, 1], vec![0; 4])?;
    /// assert_eq!(balanced(&weights).expected_comparisons(&weights), 1.5);
    /// # Ok::<(), obst_solver::Error>(())
    /// ```
    pub fn expected_comparisons(&self, weights: &Weights) -> f64 {
        if weights.total() > 0 {
            return self.cost as f64 / weights.total() as f64;
        }
        let visits: u64 = self.levels.iter().map(|&level| u64::from(level) + 1).sum();
        visits as f64 / self.levels.len().max(1) as f64
    }
}

/// The paper's Lemma 1: a gap hangs below the deeper of the two keys beside it.
pub(crate) fn cost_and_height(weights: &Weights, levels: &[u8]) -> (u128, u32) {
    let (keys, gaps, n) = (weights.keys(), weights.gaps(), levels.len());
    let (mut cost, mut height, mut before) = (0, 0, 0);
    let mut i = 0;
    while i < n {
        let visits = levels[i] as u128 + 1;
        let gap_visits = if visits > before { visits } else { before };
        cost += keys[i] as u128 * visits + gaps[i] as u128 * gap_visits;
        if visits > height {
            height = visits;
        }
        before = visits;
        i += 1;
    }
    (cost + gaps[n] as u128 * before, height as u32)
}
