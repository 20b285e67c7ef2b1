//! Reads and writes the weights files of obst.
//!
//! A weights file says how often each key was looked up. Its clean form is UTF-8 with one
//! `key<TAB>weight` a row, and [`write()`] can put any byte string in it. [`read`] and [`parse`]
//! also take a closed list of forms that shells, databases and spreadsheets produce. A file that
//! fits none, or can be read in two ways, is an error that says how to settle it.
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

// Reading goes: `decode` (bytes to text), `layout` (the separator and the columns, from a `sample`
// and by `header` or `headerless`), `rows` (`cells` to rows), `check` (whether those are counts of
// keys). This crate runs unoptimised inside a procedural macro, so whatever touches every byte is
// a plain `while` loop.
mod cells;
mod check;
mod decode;
mod error;
mod header;
mod headerless;
mod layout;
mod names;
mod number;
mod row;
mod rows;
mod sample;
mod weight;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::Error;
pub use row::{Kind, Row};
pub use weight::{ParseWeightError, Weight};
pub use write::write;

/// The size of the largest file that is read: 256 MiB.
///
/// ```
/// let error = obst_weights::parse(&vec![0; obst_weights::MAX_BYTES + 1]).unwrap_err();
/// assert!(error.to_string().contains("larger than the limit"));
/// ```
pub const MAX_BYTES: usize = 256 << 20;

/// The most lines that a file may have, blank ones included.
///
/// ```
/// let lines = obst_weights::MAX_LINES + 1;
/// let error = obst_weights::parse(&vec![b'\n'; lines]).unwrap_err();
/// assert_eq!(error.line(), Some(lines));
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

/// Reads any text file, in the encodings and within the limits of a weights file.
///
/// # Errors
///
/// A file that cannot be read, is no such text, or passes [`MAX_BYTES`] or [`MAX_LINES`]. The
/// error names `path`.
///
/// ```
/// assert!(obst_weights::read_text("Cargo.toml".as_ref())?.starts_with(['[', '#']));
/// # Ok::<(), obst_weights::Error>(())
/// ```
pub fn read_text(path: &Path) -> Result<String, Error> {
    let text = load(path).and_then(|bytes| {
        let text = decode::decode(&bytes)?;
        let mut lines = cells::Cursor::new(&text);
        while text.len() > MAX_LINES && lines.has_line()? {
            lines.take_line();
        }
        Ok(text.into_owned())
    });
    text.map_err(|error| error.in_file(path))
}

/// A file's rows, with what a table must know to use them.
///
/// ```
/// let reading = obst_weights::Reading::of_bytes(b"if\t12.000\nelse\t3.400\n")?;
/// assert!(!reading.is_literal);
/// assert_eq!(reading.unknown_scale.unwrap().line(), Some(1));
/// # Ok::<(), obst_weights::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// In file order.
    pub rows: Vec<Row>,
    /// Whether the file has the clean form's header, which says that each row means what it says.
    pub is_literal: bool,
    /// Whether the file says that its numbers are counts, by a header or by the form of `uniq -c`.
    pub declares_counts: bool,
    /// If every weight is like `12.000`, the proportions are certain but the scale is not. This is
    /// then the error to give if other weights are to be added.
    pub unknown_scale: Option<Error>,
}

impl Reading {
    /// Reads the weights file at `path`.
    ///
    /// # Errors
    ///
    /// Those of [`read`].
    ///
    /// ```
    /// assert!(obst_weights::Reading::of_file("no/such.tsv".as_ref()).is_err());
    /// ```
    pub fn of_file(path: &Path) -> Result<Reading, Error> {
        let reading = load(path).and_then(|bytes| Reading::of_bytes(&bytes));
        let mut reading = reading.map_err(|error| error.in_file(path))?;
        reading.unknown_scale = reading.unknown_scale.map(|error| error.in_file(path));
        Ok(reading)
    }

    /// Parses a weights file.
    ///
    /// # Errors
    ///
    /// Those of [`parse`].
    ///
    /// ```
    /// assert!(obst_weights::Reading::of_bytes(b"key\tweight\nif\t10\n")?.is_literal);
    /// # Ok::<(), obst_weights::Error>(())
    /// ```
    pub fn of_bytes(bytes: &[u8]) -> Result<Reading, Error> {
        if bytes.len() > MAX_BYTES {
            return Err(Error::too_large(Some(bytes.len() as u64)));
        }
        let text = decode::decode(bytes)?;
        let layout = layout::detect(&text)?;
        let reading = rows::read(&layout)?;
        if !layout.is_literal {
            check::check(&reading.rows, &layout)?;
        }
        Ok(reading)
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
