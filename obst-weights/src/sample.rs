//! The first lines of a file, from which its layout is worked out.

use crate::cells::{Cursor, Record, Separator};
use crate::error::shown;
use crate::number::looks_numeric;
use crate::{Error, MAX_LINES};

/// How many lines that are not blank decide the layout of a file without a header.
const SAMPLE_LINES: usize = 1000;

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) start: Cursor<'a>,
    pub(crate) text: &'a str,
    pub(crate) follows_blank: bool,
}

impl<'a> Line<'a> {
    pub(crate) fn split(&self, separator: Separator) -> Record<'a> {
        self.start.peek(separator)
    }

    /// Whether `separator` splits this into a number and something else.
    pub(crate) fn is_row(&self, separator: Separator) -> bool {
        let record = self.split(separator);
        let filled = record.trimmed().filter(|cell| !cell.is_empty()).count();
        let has_key = filled > 1 || (separator == Separator::Tab && record.cells.len() > 1);
        has_key && record.trimmed().any(looks_numeric)
    }

    pub(crate) fn is_marked_row(&self) -> bool {
        Separator::MARKS.iter().any(|&mark| self.is_row(mark))
    }

    pub(crate) fn has(&self, separator: Separator) -> bool {
        self.text.as_bytes().contains(&separator.byte())
    }

    pub(crate) fn error(&self, cause: &str, fix: &str) -> Error {
        let message = format!("{} {cause}; {fix}", shown(self.text));
        Error::at(self.start.line, message)
    }
}

pub(crate) fn sample(mut cursor: Cursor<'_>) -> Result<Vec<Line<'_>>, Error> {
    let mut lines = Vec::new();
    let mut follows_blank = false;
    while lines.len() < SAMPLE_LINES {
        let start = cursor;
        let Some(text) = cursor.next_line() else {
            break;
        };
        check_line_limit(start.line)?;
        if text.trim_start_matches([' ', '\t', ',', ';']).is_empty() {
            follows_blank = true;
        } else if !is_decoration(text) && !is_code_fence(text) {
            lines.push(Line {
                start,
                text,
                follows_blank,
            });
            follows_blank = false;
        }
    }
    Ok(lines)
}

/// Whether `line` is a rule of a drawn table, or the `(6 rows)` that psql prints below one.
pub(crate) fn is_decoration(line: &str) -> bool {
    let row_count = line.trim().strip_prefix('(').and_then(|rest| {
        rest.strip_suffix(" rows)")
            .or_else(|| rest.strip_suffix(" row)"))
    });
    row_count.is_some_and(looks_numeric)
        || (line.bytes().all(|byte| b"-+|: ".contains(&byte)) && line.contains("--"))
}

/// Whether `line` opens or closes the Markdown block from which the rows were copied.
pub(crate) fn is_code_fence(line: &str) -> bool {
    line.strip_prefix("```")
        .is_some_and(|language| language.bytes().all(|byte| byte.is_ascii_alphabetic()))
}

pub(crate) fn check_line_limit(line: usize) -> Result<(), Error> {
    if line <= MAX_LINES {
        return Ok(());
    }
    let message = format!(
        "the file passes the limit of {MAX_LINES} lines; merge repeated rows or drop the rarest"
    );
    Err(Error::at(line, message))
}
