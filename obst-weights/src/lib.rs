//! Reads and writes the weights files of obst.
//!
//! A weights file says how often each key was looked up. Its clean form is UTF-8 with one
//! `key<TAB>weight` a row, and [`write()`] can put any byte string in it. [`read`] and [`parse`]
//! also take what shells, databases and spreadsheets produce. Where a file can be read in two
//! ways, they return an error that says how to settle it, or take the likelier way, which a
//! [`Reading`] reports.
//!
//! ```
//! let rows = obst_weights::parse(b"   2950 if\n    410 else\n")?;
//!
//! let mut clean = Vec::new();
//! obst_weights::write(&mut clean, &rows)?;
//! assert_eq!(clean, b"key\tweight\nif\t2950\nelse\t410\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

// Reading goes: `decode` (bytes to text), `layout` (which separator, which columns), `cells`
// (text to cells), `rows` (cells to rows). This crate runs unoptimised inside a procedural
// macro, so whatever touches every byte is a plain `while` loop.
mod cells;
mod decode;
mod doubt;
mod error;
mod guess;
mod header;
mod layout;
mod number;
mod plausible;
mod row;
mod rows;
mod sample;
mod weight;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use doubt::{Doubt, Guess, Reading};
pub use error::Error;
pub use row::{Kind, Row};
pub use weight::{ParseWeightError, Weight};
pub use write::write;

/// The size of the largest file that is read: 256 MiB.
///
/// ```
/// assert_eq!(obst_weights::MAX_BYTES, 256 * 1024 * 1024);
/// ```
pub const MAX_BYTES: usize = 256 << 20;

/// The most lines that a file may have, blank ones included.
///
/// ```
/// assert_eq!(obst_weights::MAX_LINES, 10_000_000);
/// ```
pub const MAX_LINES: usize = 10_000_000;

/// Reads the weights file at `path`, as [`parse`] does.
///
/// # Errors
///
/// Those of [`parse`], and a file that cannot be read. The error names `path`.
///
/// ```
/// let error = obst_weights::read("no/such.tsv".as_ref()).unwrap_err();
/// assert!(error.to_string().starts_with("no/such.tsv: "));
/// ```
pub fn read(path: &Path) -> Result<Vec<Row>, Error> {
    Ok(Reading::of_file(path)?.rows)
}

/// Parses a weights file into its rows, in file order. Repeated keys are not merged.
///
/// # Errors
///
/// The first bad or ambiguous row, or input past [`MAX_BYTES`] or [`MAX_LINES`].
///
/// ```
/// let rows = obst_weights::parse(b"Count;Word\r\n12,5;if\r\n")?;
/// assert_eq!(rows[0].key, b"if");
/// assert_eq!(rows[0].weight.to_string(), "12.5");
/// # Ok::<(), obst_weights::Error>(())
/// ```
pub fn parse(bytes: &[u8]) -> Result<Vec<Row>, Error> {
    Ok(Reading::of_bytes(bytes)?.rows)
}

impl Reading {
    /// As [`read`], with the doubts.
    ///
    /// # Errors
    ///
    /// Those of [`read`].
    ///
    /// ```
    /// assert!(obst_weights::Reading::of_file("no/such.tsv".as_ref()).is_err());
    /// ```
    pub fn of_file(path: &Path) -> Result<Reading, Error> {
        load(path)
            .and_then(|bytes| Reading::of_bytes(&bytes))
            .map_err(|error| error.in_file(path))
    }

    /// As [`parse`], with the doubts.
    ///
    /// # Errors
    ///
    /// Those of [`parse`].
    ///
    /// ```
    /// assert!(obst_weights::Reading::of_bytes(b"if\t10\n")?.doubts.is_empty());
    /// # Ok::<(), obst_weights::Error>(())
    /// ```
    pub fn of_bytes(bytes: &[u8]) -> Result<Reading, Error> {
        if bytes.len() > MAX_BYTES {
            return Err(Error::too_large(Some(bytes.len() as u64)));
        }
        let text = decode::decode(bytes)?;
        let reading = layout::detect(&text).and_then(|(layout, body)| rows::read(&layout, body));
        reading.map_err(|error| layout::lack_of_counts(&text).unwrap_or(error))
    }
}

fn load(path: &Path) -> Result<Vec<u8>, Error> {
    let file = File::open(path).map_err(Error::unreadable)?;
    let size = file.metadata().map_err(Error::unreadable)?.len();
    if size > MAX_BYTES as u64 {
        return Err(Error::too_large(Some(size)));
    }
    // Pipes and devices report no size, and may never end.
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(MAX_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(Error::unreadable)?;
    if bytes.len() > MAX_BYTES {
        return Err(Error::too_large(None));
    }
    Ok(bytes)
}
