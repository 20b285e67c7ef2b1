//! What a weights file holds.

use obst_runtime::__escape::unescape;

use crate::error::shown;
use crate::{Error, Weight};

/// One row of a weights file.
///
/// ```
/// let rows = obst_weights::parse(b"key\tweight\nif\t10\n")?;
/// assert_eq!((rows[0].line, &rows[0].key[..]), (2, &b"if"[..]));
/// # Ok::<(), obst_weights::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The line on which the row starts, from 1. It is 0 for a row that no file gave.
    pub line: usize,
    /// The key, with quotes and escapes resolved. It is UTF-8 unless an escape made it otherwise.
    pub key: Vec<u8>,
    /// How often it was seen.
    pub weight: Weight,
    /// What was counted.
    pub kind: Kind,
}

impl Row {
    /// Makes a [`Kind::Query`] row, to [`write`](crate::write()).
    ///
    /// ```
    /// use obst_weights::{Kind, Row};
    ///
    /// assert_eq!(Row::new("if", 10).kind, Kind::Query);
    /// ```
    pub fn new(key: impl Into<Vec<u8>>, weight: impl Into<Weight>) -> Row {
        Row {
            line: 0,
            key: key.into(),
            weight: weight.into(),
            kind: Kind::Query,
        }
    }

    /// An error that shows this row's key, and goes on with `rest`.
    pub(crate) fn error(&self, rest: &str) -> Error {
        let key = shown(&String::from_utf8_lossy(&self.key));
        Error::at(self.line, format!("the key {key} {rest}"))
    }

    /// Applies the words of the kind column.
    pub(crate) fn apply_kind(&mut self, words: &str) -> Result<(), Error> {
        let mut is_escaped = false;
        for word in words.split_whitespace() {
            match Kind::from_word(word) {
                Some(kind) if self.kind == Kind::Query => self.kind = kind,
                Some(_) => return Err(self.error("has two kinds; keep one")),
                None if word.eq_ignore_ascii_case(ESCAPED) => is_escaped = true,
                None => {
                    return Err(self.error(&format!(
                        "has the unknown {KIND_COLUMN} {}; use `gap-after`, `first-gap`, \
                         `miss-length` or `escaped`, or update obst if a later release wrote this file",
                        shown(word)
                    )));
                }
            }
        }
        if is_escaped {
            let unknown = r"has an unknown escape; use `\\`, `\t`, `\n`, `\r` or `\x41`";
            self.key = unescape(&self.key).ok_or_else(|| self.error(unknown))?;
        }
        let is_length = |key| std::str::from_utf8(key).is_ok_and(|key| key.parse::<u32>().is_ok());
        match self.kind {
            Kind::FirstGap if !self.key.is_empty() => {
                Err(self.error("is in a `first-gap` row; leave it empty"))
            }
            Kind::MissLength if !is_length(&self.key) => {
                Err(self.error("is in a `miss-length` row; give a length in bytes"))
            }
            _ => Ok(()),
        }
    }
}

/// What a row counts. All but `Query` come from recordings, which never store a missed query.
///
/// ```
/// let rows = obst_weights::parse(b"key\tweight\tobst-kind\nif\t7\tgap-after\n")?;
/// assert_eq!(rows[0].kind, obst_weights::Kind::GapAfter);
/// # Ok::<(), obst_weights::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Queries equal to the row's key.
    Query,
    /// Misses between the row's key and the next key.
    GapAfter,
    /// Misses below every key. The row's key is empty.
    FirstGap,
    /// How many of the gaps' misses had the length that the row's key gives in decimal.
    MissLength,
}

/// The header of the column that holds a row's kind. A plain `kind` could be the user's own.
pub(crate) const KIND_COLUMN: &str = "obst-kind";

/// The word in the kind column that turns on backslash escapes for that row's key.
pub(crate) const ESCAPED: &str = "escaped";

impl Kind {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Kind::Query => "query",
            Kind::GapAfter => "gap-after",
            Kind::FirstGap => "first-gap",
            Kind::MissLength => "miss-length",
        }
    }

    fn from_word(word: &str) -> Option<Kind> {
        [
            Kind::Query,
            Kind::GapAfter,
            Kind::FirstGap,
            Kind::MissLength,
        ]
        .into_iter()
        .find(|kind| kind.word().eq_ignore_ascii_case(word))
    }
}
