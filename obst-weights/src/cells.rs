//! Splits text into lines and cells.

use crate::error::shown;
use crate::number::is_number;
use crate::{Error, MAX_LINES};

/// What stands between the cells of a row.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Separator {
    Tab,
    Semicolon,
    Pipe,
    Comma,
    SpacedEquals,
    SpacedColon,
    /// Any run of spaces.
    Spaces,
    Equals,
    Colon,
}

impl Separator {
    /// In order of precedence: the least likely to be part of a cell first.
    pub(crate) const ALL: [Separator; 9] = [
        Self::Tab,
        Self::Semicolon,
        Self::Pipe,
        Self::Comma,
        Self::SpacedEquals,
        Self::SpacedColon,
        Self::Spaces,
        Self::Equals,
        Self::Colon,
    ];

    /// Those that spreadsheets and databases write, and that prose seldom has before a number.
    pub(crate) const OF_TABLES: [Separator; 4] =
        [Self::Tab, Self::Semicolon, Self::Pipe, Self::Comma];

    pub(crate) fn is_of_tables(self) -> bool {
        Self::OF_TABLES.contains(&self)
    }

    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::Tab => "\t",
            Self::Semicolon => ";",
            Self::Pipe => "|",
            Self::Comma => ",",
            Self::SpacedEquals => " = ",
            Self::SpacedColon => ": ",
            Self::Spaces => " ",
            Self::Equals => "=",
            Self::Colon => ":",
        }
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Tab => "a tab".to_owned(),
            Self::Spaces => "a space".to_owned(),
            _ => shown(self.text().trim()),
        }
    }
}

/// A cell, as a range of its record's text.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The range lies between quotes, and quotes within it are doubled.
    pub(crate) is_quoted: bool,
}

/// One row's cells. Reused from row to row, to save allocations.
#[derive(Default)]
pub(crate) struct Record<'a> {
    pub(crate) line: usize,
    /// The whole row, without its line end.
    pub(crate) text: &'a str,
    pub(crate) cells: Vec<Cell>,
}

impl<'a> Record<'a> {
    /// A cell as it is written, less its outer quotes. Missing cells are empty.
    pub(crate) fn raw(&self, column: usize) -> &'a str {
        if column >= self.cells.len() {
            return "";
        }
        let cell = self.cells[column];
        &self.text[cell.start..cell.end]
    }

    pub(crate) fn is_quoted(&self, column: usize) -> bool {
        column < self.cells.len() && self.cells[column].is_quoted
    }

    pub(crate) fn is_number(&self, column: usize) -> bool {
        is_number(self.raw(column).trim())
    }

    /// The cells that are not blank, trimmed.
    pub(crate) fn filled(&self) -> impl Iterator<Item = &'a str> {
        let cells = (0..self.cells.len()).map(|column| self.raw(column).trim());
        cells.filter(|cell| !cell.is_empty())
    }

    pub(crate) fn numbers(&self) -> usize {
        self.filled().filter(|cell| is_number(cell)).count()
    }

    /// The number of cells up to the last one that is not blank.
    pub(crate) fn width(&self) -> usize {
        let mut width = self.cells.len();
        while width > 0 && self.raw(width - 1).trim_start().is_empty() {
            width -= 1;
        }
        width
    }

    /// An error that shows this row, and goes on with `rest`.
    pub(crate) fn error(&self, rest: &str) -> Error {
        Error::at(self.line, format!("{} {rest}", shown(self.text)))
    }
}

/// Cells past this many stay joined to the last, so that one endless row takes little memory.
const MAX_CELLS: usize = 1 << 10;

/// The text that is still to be read, from the start of a line.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub(crate) rest: &'a str,
    pub(crate) line: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str) -> Cursor<'a> {
        Cursor {
            // DOS tools end a file with Ctrl-Z.
            rest: text.strip_suffix('\u{1A}').unwrap_or(text),
            line: 1,
        }
    }

    /// Whether a line is left, or the error that it is one too many.
    pub(crate) fn has_line(&self) -> Result<bool, Error> {
        if self.line <= MAX_LINES || self.rest.is_empty() {
            return Ok(!self.rest.is_empty());
        }
        let message = format!(
            "the file passes the limit of {MAX_LINES} lines; merge repeated rows or drop the rarest"
        );
        Err(Error::at(self.line, message))
    }

    /// Takes the next line, unsplit.
    pub(crate) fn take_line(&mut self) -> &'a str {
        self.take_up_to(find(self.rest.as_bytes(), 0, b"\n"))
    }

    /// Takes the next row into `record`. With `quoting`, it may have several lines.
    pub(crate) fn take_record(
        &mut self,
        separator: Separator,
        quoting: bool,
        record: &mut Record<'a>,
    ) {
        let mark = separator.text().as_bytes();
        // Joining files leaves byte-order marks inside. A mark that is all of its cell is a key.
        while matches!(*self.rest.as_bytes(), [0xEF, 0xBB, 0xBF, next, ..] if next != mark[0]) {
            self.rest = &self.rest[3..];
        }
        record.line = self.line;
        record.cells.clear();
        let bytes = self.rest.as_bytes();
        let mut start = 0;
        let end = loop {
            let opening = skip_padding(bytes, start, separator);
            if matches!(separator, Separator::Spaces) {
                start = opening;
            }
            let is_open = quoting && opening < bytes.len() && bytes[opening] == b'"';
            let quoted = is_open.then(|| quoted_cell(bytes, opening, separator));
            let end = if let Some(Some(quoted)) = quoted {
                record.cells.push(quoted.cell);
                self.line += quoted.line_ends;
                quoted.next
            } else {
                let is_last = record.cells.len() == MAX_CELLS;
                let end = find(bytes, start, if is_last { b"\n" } else { mark });
                record.cells.push(Cell {
                    start,
                    end,
                    is_quoted: false,
                });
                end
            };
            if end == bytes.len() || bytes[end] != mark[0] {
                break end;
            }
            start = end + mark.len();
        };
        record.text = self.take_up_to(end);
    }

    fn take_up_to(&mut self, end: usize) -> &'a str {
        let (text, rest) = self.rest.split_at(end);
        self.rest = &rest[line_end_length(rest.as_bytes())..];
        self.line += 1;
        text
    }
}

/// Skips the spaces that may stand before an opening quote. Between tabs, none may.
fn skip_padding(bytes: &[u8], mut at: usize, separator: Separator) -> usize {
    while !matches!(separator, Separator::Tab) && at < bytes.len() && bytes[at] == b' ' {
        at += 1;
    }
    at
}

/// The position of the next `mark` or line end.
fn find(bytes: &[u8], mut at: usize, mark: &[u8]) -> usize {
    let length = bytes.len();
    let first = mark[0];
    while at < length {
        let byte = bytes[at];
        if byte == b'\n' || byte == b'\r' || (byte == first && bytes[at..].starts_with(mark)) {
            break;
        }
        at += 1;
    }
    at
}

fn line_end_length(bytes: &[u8]) -> usize {
    match bytes {
        // What CRLF becomes when Windows translates it a second time.
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

struct QuotedCell {
    cell: Cell,
    /// The position of the separator or line end after the cell.
    next: usize,
    line_ends: usize,
}

/// The cell whose opening quote is at `opening`, if it is properly closed.
///
/// A line such as `",40` is a row of its own, and must not swallow the rows below.
///
/// A failed scan stops at the next quote that could open a long one, so the work stays linear.
fn quoted_cell(bytes: &[u8], opening: usize, separator: Separator) -> Option<QuotedCell> {
    let mark = separator.text().as_bytes();
    let has_weight = |line: &[u8]| {
        let mut windows = line.windows(mark.len() + 1);
        windows.any(|window| window.starts_with(mark) && window[mark.len()].is_ascii_digit())
    };
    let mut line_ends = 0;
    let mut at = opening + 1;
    loop {
        match bytes[at..] {
            [] => return None,
            [b'"', b'"', ..] => at += 2,
            [b'"', ..] => break,
            [b'\n' | b'\r', ..] if line_ends == 0 && has_weight(&bytes[opening..at]) => {
                return None;
            }
            [b'\n' | b'\r', ..] => {
                line_ends += 1;
                at += line_end_length(&bytes[at..]);
            }
            _ => at += 1,
        }
    }
    let next = find(bytes, at + 1, mark);
    let cell = Cell {
        start: opening + 1,
        end: at,
        is_quoted: true,
    };
    (skip_padding(bytes, at + 1, separator) >= next).then_some(QuotedCell {
        cell,
        next,
        line_ends,
    })
}
