//! CSV and TSV: finds the header, and holds each row to it.

use std::cmp::Reverse;

use super::cells::{Cell, Fault, Rows, columns_named, is_same_name, shown};

/// How far down the header may be.
const HEADER_ROWS: usize = 1000;

/// Where the header does not settle the separator, the earlier of `separators` wins.
pub fn rows<'a>(text: &'a str, names: &[&str], separators: [u8; 3]) -> Result<Rows<'a>, Fault> {
    let (separator, header) = likeliest_header(text, names, separators).ok_or_else(|| {
        Fault::new(
            0,
            format!(
                "the file is empty: give it a header with the column `{}`",
                names[0]
            ),
        )
    })?;
    let columns = columns_named(names, &header.cells, header.start)?;
    let is_padded = header
        .cells
        .iter()
        .any(|cell| !is_blank(cell) && is_padded(cell, text));

    let mut rows = Rows::new(names.len());
    for record in records(text, separator).filter(|record| record.start >= header.start) {
        if let Some((offset, cause)) = record.bad_quote {
            return Err(Fault::new(offset, cause));
        } else if record.start == header.start || record.is_blank(text) {
            continue;
        }
        if record.repeats(&header, names, text) {
            return Err(Fault::new(record.start, SECOND_HEADER));
        }
        check_shape(&record, &header)?;
        for &column in &columns {
            let cell = &record.cells[column];
            rows.push(match is_padded && !is_quoted(cell, text) {
                true => without_padding(cell)?,
                false => cell.clone(),
            })?;
        }
    }
    Ok(rows)
}

const BAD_QUOTE: &str = "this quote does not end with its cell: put the whole cell in quotes, and \
    double each quote within it";

const QUOTED_ROWS: &str = "these quotes hold a tab and a line end, so they may be two stray ones with \
    rows between them: put each quote in quotes and double it, or save the file with commas";

const SECOND_HEADER: &str = "this row repeats the header, or a title that names the columns: remove \
    one of the two, or if it is data, quote the header differently";

struct Record<'a> {
    cells: Vec<Cell<'a>>,
    start: usize,
    end: usize,
    /// Where the first cell starts whose quotes are not those of CSV, and why.
    bad_quote: Option<(usize, &'static str)>,
}

impl Record<'_> {
    /// A lone `""` is how a sheet of one column writes the empty string.
    fn is_blank(&self, text: &str) -> bool {
        let is_meant =
            |cell| is_quoted(cell, text) && (self.cells.len() == 1 || !cell.text.is_empty());
        self.cells
            .iter()
            .all(|cell| is_blank(cell) && !is_meant(cell))
    }

    fn has_column(&self, name: &str) -> bool {
        self.cells.iter().any(|cell| is_same_name(name, &cell.text))
    }

    /// Whether it could be the header too.
    fn repeats(&self, header: &Self, names: &[&str], text: &str) -> bool {
        if !names.iter().all(|name| self.has_column(name)) {
            return false;
        } else if text[header.start..].starts_with('#') {
            // That may be a comment, whose columns and quotes say nothing of the header's.
            return true;
        }
        let pairs = || self.cells.iter().zip(&header.cells);
        // One name may well be a cell, and in a list of one column a whole row.
        let is_telling = names.len() > 1
            || header.filled() > 1
                && pairs().all(|(own, named)| is_same_name(&own.text, &named.text));
        is_telling && pairs().all(|(own, named)| is_quoted(own, text) == is_quoted(named, text))
    }

    /// The number of cells, without blank ones at the end.
    fn filled(&self) -> usize {
        let last = self.cells.iter().rposition(|cell| !is_blank(cell));
        last.map_or(0, |last| last + 1)
    }
}

/// The first row with all the names, or for the error that with the most. Names ignore punctuation,
/// so a row may fit under several separators, and then the one that divides it most is meant.
fn likeliest_header<'a>(
    text: &'a str,
    names: &[&str],
    separators: [u8; 3],
) -> Option<(u8, Record<'a>)> {
    let first_best = |separator: u8| {
        let mut best: Option<(_, Record<'a>)> = None;
        for record in records(text, separator).take(HEADER_ROWS) {
            let found = names.iter().filter(|name| record.has_column(name)).count();
            let rank = match found == names.len() {
                true => (found, 0, Reverse(record.start), record.cells.len()),
                false => (
                    found,
                    record.filled().min(2),
                    Reverse(record.start),
                    record.cells.len(),
                ),
            };
            if best.as_ref().is_none_or(|(best, _)| rank > *best) {
                best = Some((rank, record));
            }
            if found == names.len() {
                break;
            }
        }
        best.map(|(rank, record)| (rank, separator, record))
    };
    let candidates = separators.into_iter().filter_map(first_best);
    let best = candidates.min_by_key(|(rank, ..)| Reverse(*rank));
    best.map(|(_, separator, header)| (separator, header))
}

/// `csv` takes any quotes, so that an open one would swallow rows. Each cell is therefore compared
/// with the text at its place.
fn records(text: &str, separator: u8) -> impl Iterator<Item = Record<'_>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut fields = csv::StringRecord::new();
    std::iter::from_fn(move || {
        let rest = &text[reader.position().byte() as usize..];
        let has_record = reader.read_record(&mut fields);
        has_record
            .expect("text is UTF-8, and rows may have any length")
            .then_some(())?;
        let start = text.len() - rest.trim_start_matches(['\r', '\n']).len();
        let (mut cells, mut bad_quote) = (Vec::with_capacity(fields.len()), None);
        let mut offset = start;
        for field in &fields {
            let rest = text.get(offset..).unwrap_or_default();
            let quoted = rest
                .starts_with('"')
                .then(|| format!("\"{}\"", field.replace('"', "\"\"")));
            let written = quoted.as_deref().unwrap_or(field);
            // A TSV file may have keys that are quotes, two of which would enclose the rows between them.
            let holds_rows = quoted.is_some()
                && separator == b'\t'
                && field.contains('\t')
                && field.contains(['\r', '\n']);
            if holds_rows || !rest.starts_with(written) {
                let cause = if holds_rows { QUOTED_ROWS } else { BAD_QUOTE };
                bad_quote.get_or_insert((offset.min(text.len()), cause));
            }
            cells.push(match rest.get(..field.len()) {
                Some(same) if quoted.is_none() && bad_quote.is_none() => Cell::new(same, offset),
                _ => Cell::new(field.to_owned(), offset.min(text.len())),
            });
            offset += written.len() + 1;
        }
        Some(Record {
            cells,
            start,
            end: offset - 1,
            bad_quote,
        })
    })
}

/// A row of another length may have its cells under the wrong names.
fn check_shape(record: &Record<'_>, header: &Record<'_>) -> Result<(), Fault> {
    let (length, named) = (record.cells.len(), header.filled());
    if length < named {
        let missing = shown(&header.cells[length].text);
        let cause = format!(
            "this row is short: it has {length} of the header's {named} cells, and ends before {missing}"
        );
        Err(Fault::new(record.end, cause))
    } else if length > header.cells.len() || record.filled() > named {
        let cause = format!(
            "this row has {length} cells, and the header names {named}: quote a cell that holds \
             the separator, or name every column"
        );
        Err(Fault::new(record.cells[named].offset, cause))
    } else {
        Ok(())
    }
}

fn without_padding<'a>(cell: &Cell<'a>) -> Result<Cell<'a>, Fault> {
    match cell.text.trim() {
        quoted if quoted.starts_with('"') => Err(Fault::new(
            cell.offset,
            "a quote after a space would be part of the cell: remove the space",
        )),
        text => Ok(Cell::new(text.to_owned(), cell.offset)),
    }
}

fn is_blank(cell: &Cell<'_>) -> bool {
    cell.text.trim().is_empty()
}

fn is_padded(cell: &Cell<'_>, text: &str) -> bool {
    !is_quoted(cell, text) && cell.text.trim().len() < cell.text.len()
}

fn is_quoted(cell: &Cell<'_>, text: &str) -> bool {
    text.as_bytes().get(cell.offset) == Some(&b'"')
}
