//! Splits text into lines and cells.

use std::borrow::Cow;

/// What stands between the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Separator {
    Tab,
    Semicolon,
    Pipe,
    Comma,
    /// Any run of spaces.
    Spaces,
    /// The one space after the count of `uniq -c`. All that follows is the key.
    AfterCount,
}

impl Separator {
    /// The separators that are one byte, the least likely to be part of a cell first.
    pub(crate) const MARKS: [Separator; 4] = [Self::Tab, Self::Semicolon, Self::Pipe, Self::Comma];

    pub(crate) fn byte(self) -> u8 {
        match self {
            Self::Tab => b'\t',
            Self::Semicolon => b';',
            Self::Pipe => b'|',
            Self::Comma => b',',
            Self::Spaces | Self::AfterCount => b' ',
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Tab => "a tab",
            Self::Semicolon => "a semicolon",
            Self::Pipe => "`|`",
            Self::Comma => "a comma",
            Self::Spaces | Self::AfterCount => "a space",
        }
    }
}

/// A cell, as a range of its record's text.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The range lies between quotes, and quotes within it are doubled.
    pub(crate) quoted: bool,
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

    pub(crate) fn value(&self, column: usize) -> Cow<'a, str> {
        let raw = self.raw(column);
        if self.is_quoted(column) && raw.contains('"') {
            raw.replace("\"\"", "\"").into()
        } else {
            raw.into()
        }
    }

    pub(crate) fn is_quoted(&self, column: usize) -> bool {
        column < self.cells.len() && self.cells[column].quoted
    }

    pub(crate) fn trimmed(&self) -> impl Iterator<Item = &'a str> {
        (0..self.cells.len()).map(|column| self.raw(column).trim())
    }

    /// The number of cells up to the last one that is not blank.
    pub(crate) fn width(&self) -> usize {
        let mut width = self.cells.len();
        while width > 0 && self.raw(width - 1).trim_start().is_empty() {
            width -= 1;
        }
        width
    }
}

/// Cells past this many stay joined to the last, so that one endless row takes little memory.
const MAX_CELLS: usize = 1 << 16;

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

    /// The next line, unsplit.
    pub(crate) fn next_line(&mut self) -> Option<&'a str> {
        let mut record = Record::default();
        self.next_record(Separator::AfterCount, false, &mut record)
            .then_some(record.text)
    }

    /// The row that starts here, without moving on.
    pub(crate) fn peek(mut self, separator: Separator) -> Record<'a> {
        let mut record = Record::default();
        self.next_record(separator, true, &mut record);
        record
    }

    /// Reads the next row into `record`, or returns `false` at the end of the text.
    pub(crate) fn next_record(
        &mut self,
        separator: Separator,
        quoting: bool,
        record: &mut Record<'a>,
    ) -> bool {
        // Joining files leaves byte-order marks inside. A mark that is all of its cell is a key.
        while matches!(*self.rest.as_bytes(), [0xEF, 0xBB, 0xBF, next, ..] if next != separator.byte())
        {
            self.rest = &self.rest[3..];
        }
        let bytes = self.rest.as_bytes();
        if bytes.is_empty() {
            return false;
        }
        record.line = self.line;
        record.cells.clear();
        let end = match separator {
            Separator::AfterCount => split_after_count(bytes, &mut record.cells),
            _ => self.split(separator, quoting, &mut record.cells),
        };
        record.text = &self.rest[..end];
        self.rest = &self.rest[end + line_end_length(&bytes[end..])..];
        self.line += 1;
        true
    }

    /// Splits one row, and returns where it ends.
    fn split(&mut self, separator: Separator, quoting: bool, cells: &mut Vec<Cell>) -> usize {
        let bytes = self.rest.as_bytes();
        let (length, mark) = (bytes.len(), separator.byte());
        let mut at = 0;
        loop {
            let mut start = at;
            while at < length && bytes[at] == b' ' {
                at += 1;
            }
            if mark == b' ' {
                start = at;
            }
            let is_quoted =
                quoting && at < length && bytes[at] == b'"' && (mark != b'\t' || at == start);
            let quoted = if is_quoted {
                quoted_cell(bytes, at, mark)
            } else {
                None
            };
            if let Some(quoted) = quoted {
                cells.push(quoted.cell);
                self.line += quoted.line_ends;
                at = quoted.next;
            } else {
                let stop = if cells.len() < MAX_CELLS { mark } else { b'\n' };
                at = find(bytes, at, stop);
                cells.push(Cell::bare(start, at));
            }
            if at == length || bytes[at] != mark {
                return at;
            }
            at += 1;
        }
    }
}

impl Cell {
    fn bare(start: usize, end: usize) -> Cell {
        Cell {
            start,
            end,
            quoted: false,
        }
    }
}

fn split_after_count(bytes: &[u8], cells: &mut Vec<Cell>) -> usize {
    let mut start = 0;
    while start < bytes.len() && bytes[start] == b' ' {
        start += 1;
    }
    let count_end = find(bytes, start, b' ');
    let end = find(bytes, count_end, b'\n');
    cells.push(Cell::bare(start, count_end));
    cells.push(Cell::bare(end.min(count_end + 1), end));
    end
}

/// The position of the next `stop` or line end.
fn find(bytes: &[u8], mut at: usize, stop: u8) -> usize {
    let length = bytes.len();
    while at < length {
        let byte = bytes[at];
        if byte == stop || byte == b'\n' || byte == b'\r' {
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

/// The cell whose opening quote is at `open`, if it is properly closed.
///
/// A line such as `",40` is a row of its own, and must not swallow the rows below.
///
/// A failed scan stops at the next quote that could open a long one, so the work stays linear.
fn quoted_cell(bytes: &[u8], open: usize, mark: u8) -> Option<QuotedCell> {
    let mut line_ends = 0;
    let mut at = open + 1;
    loop {
        match bytes[at..] {
            [] => return None,
            [b'"', b'"', ..] => at += 2,
            [b'"', ..] => break,
            [b'\n' | b'\r', ..] if line_ends == 0 && has_weight(&bytes[open..at], mark) => {
                return None;
            }
            [b'\n' | b'\r', ..] => {
                line_ends += 1;
                at += line_end_length(&bytes[at..]);
            }
            _ => at += 1,
        }
    }
    let cell = Cell {
        start: open + 1,
        end: at,
        quoted: true,
    };
    let mut next = at + 1;
    while mark != b' ' && mark != b'\t' && next < bytes.len() && bytes[next] == b' ' {
        next += 1;
    }
    let is_closed = next == bytes.len() || [mark, b'\n', b'\r'].contains(&bytes[next]);
    is_closed.then_some(QuotedCell {
        cell,
        next,
        line_ends,
    })
}

fn has_weight(line: &[u8], mark: u8) -> bool {
    line.windows(2)
        .any(|pair| pair[0] == mark && pair[1].is_ascii_digit())
}
