//! Readings that a file allows, but does not settle.

use std::fmt;

use crate::Row;

/// A file's rows, and what was guessed to get them.
///
/// ```
/// use obst_weights::{Guess, Reading};
///
/// let reading = Reading::of_bytes(b"if\t12.000\nelse\t3.400\n")?;
/// assert_eq!(reading.rows[0].weight.to_string(), "12");
/// assert_eq!((reading.doubts[0].line, reading.doubts[0].guess), (1, Guess::Scale));
/// # Ok::<(), obst_weights::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// In file order.
    pub rows: Vec<Row>,
    /// At most one for each [`Guess`].
    pub doubts: Vec<Doubt>,
}

/// A place where the rows may not be what the file's author meant. It displays as the guess that
/// was made, and how to settle it.
///
/// ```
/// let reading = obst_weights::Reading::of_bytes(b"1\t900\tif\n2\t500\telse\n")?;
/// assert!(reading.doubts[0].to_string().contains("add a header"));
/// # Ok::<(), obst_weights::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// The first line that it concerns, from 1.
    pub line: usize,
    /// What was guessed.
    pub guess: Guess,
    pub(crate) message: String,
}

/// What is wrong with the rows if a [`Doubt`] is justified.
///
/// ```
/// let reading = obst_weights::Reading::of_bytes(b"if\t1.500\nelse\t2 000\n")?;
/// assert_eq!(reading.doubts[0].guess, obst_weights::Guess::Proportions);
/// # Ok::<(), obst_weights::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Guess {
    /// The keys come from the wrong column.
    KeyColumn,
    /// Some weights are off by a factor of 1,000.
    Proportions,
    /// All weights are off by that factor, which matters only beside weights from elsewhere.
    Scale,
    /// The weights are no counts, but ranks, codes or the like.
    WeightColumn,
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
