//! The error of reading a weights file.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::MAX_BYTES;

/// Why a weights file was refused. It displays as one line: where, the cause, and the fix.
///
/// ```
/// let error = obst_weights::parse(b"if\t10\nelse\t-3\n").unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "line 2: the weight `-3` is negative; use zero or more",
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    path: Option<PathBuf>,
    line: Option<usize>,
    message: String,
}

impl Error {
    /// The line at fault, from 1, unless the file as a whole is.
    ///
    /// ```
    /// let error = obst_weights::parse(b"if\t10\nelse\tmany\n").unwrap_err();
    /// assert_eq!(error.line(), Some(2));
    /// ```
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error {
            path: None,
            line: None,
            message: message.into(),
        }
    }

    pub(crate) fn at(line: usize, message: impl Into<String>) -> Error {
        Error {
            line: Some(line),
            ..Error::new(message)
        }
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Error {
        self.path = Some(path.to_owned());
        self
    }

    /// Adds a second way to fix it.
    pub(crate) fn or_else(mut self, fix: &str) -> Error {
        self.message = format!("{}, or {fix}", self.message);
        self
    }

    pub(crate) fn unreadable(error: io::Error) -> Error {
        Error::new(match error.kind() {
            io::ErrorKind::NotFound => "no such file; check the path".to_owned(),
            _ => format!("cannot read the file: {error}").to_lowercase(),
        })
    }

    pub(crate) fn too_large(size: Option<u64>) -> Error {
        let size = size.map_or(String::new(), |size| format!(", at {size} bytes,"));
        Error::new(format!(
            "the file{size} is larger than the limit of {MAX_BYTES} bytes; \
             merge repeated rows or drop the rarest"
        ))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.line) {
            (Some(path), Some(line)) => write!(f, "{}:{line}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Quotes a file's text for a message, which must stay one short line.
pub(crate) fn shown(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    let mut quoted = String::from("`");
    let mut chars = text.chars();
    for c in chars.by_ref().take(MAX_CHARS) {
        match c {
            '"' | '\'' | '\\' => quoted.push(c),
            _ => quoted.extend(c.escape_debug()),
        }
    }
    if chars.next().is_some() {
        quoted.push_str("...");
    }
    quoted + "`"
}
