//! Turns the cells below the header into rows.

use crate::cells::{Cell, Record, Separator};
use crate::layout::Layout;
use crate::number::{WeightColumn, is_number};
use crate::sample::is_frame;
use crate::{Error, Kind, Reading, Row};

const IF_HEADING: &str =
    "if this is a title or a header, put a header with `key` and `weight` right above the rows";

pub(crate) fn read(layout: &Layout<'_>) -> Result<Reading, Error> {
    let columns = layout.columns;
    let mut rows = Vec::new();
    let mut weights = WeightColumn::default();
    let mut padding = Padding::default();
    let mut body = layout.body;
    let mut record = Record::default();
    while body.has_line()? {
        body.take_record(layout.separator, layout.quoting, &mut record);
        if !starts_with_digit(record.raw(columns.weight)) && is_filler(layout, &record) {
            continue;
        }
        fit_to_columns(layout, &mut record)?;
        let weight = match record.raw(columns.weight).trim() {
            "" => Err(missing_weight(layout, &record)),
            text => weights.read(text, record.line, rows.len()),
        };
        let weight = weight.map_err(|error| {
            let is_first = rows.is_empty() && layout.header.is_none();
            match is_first && !record.filled().any(is_number) {
                true => error.or_else(IF_HEADING),
                false => error,
            }
        })?;
        let mut row = Row {
            line: record.line,
            key: key(layout, &record, &mut padding, rows.len())?,
            weight,
            kind: Kind::Query,
        };
        if let Some(column) = columns.kind.filter(|&column| column < record.cells.len()) {
            row.apply_kind(record.raw(column))?;
        }
        rows.push(row);
    }
    padding.settle_blank_keys(&mut rows)?;
    let unknown_scale = weights.finish(&mut rows, layout.separator, layout.is_literal)?;
    Ok(Reading {
        rows,
        is_literal: layout.is_literal,
        declares_counts: layout.header.is_some() || layout.is_uniq,
        unknown_scale,
    })
}

fn starts_with_digit(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..])
}

/// Whether the row is blank, part of a table's frame, or the header again, as in joined files.
fn is_filler(layout: &Layout<'_>, record: &Record<'_>) -> bool {
    let columns = layout.columns;
    let has_only_notes = columns.count > 2
        && columns.kind.is_none()
        && record.raw(columns.key).is_empty()
        && record.raw(columns.weight).is_empty()
        && !record.filled().any(is_number);
    record.width() == 0
        || has_only_notes
        || is_frame(record.text)
        || matches!(&layout.header, Some(header) if record.filled().eq(header.record.filled()))
}

/// Gives the record one cell for each column. Where there are only a key and a weight, the key is
/// all that lies on its side of the weight's separator, as in `,,900` or `900 else if`.
fn fit_to_columns(layout: &Layout<'_>, record: &mut Record<'_>) -> Result<(), Error> {
    let columns = layout.columns;
    let is_spaced = matches!(layout.separator, Separator::Spaces);
    if record.cells.len() <= columns.count.min(2) && !is_spaced {
        return Ok(());
    }
    let width = record.width();
    let last = width.saturating_sub(1);
    // The kind column is optional, so a row that ends in a number has none.
    let lacks_kind = columns.kind == Some(2) && starts_with_digit(record.raw(last));
    let expected = columns.count - usize::from(lacks_kind && columns.count == 3);
    let misfit = |record: &Record<'_>| {
        record.error(&format!(
            "has {width} cells where {expected} are expected; quote a cell that is blank or \
             contains {}, or name every column in a header",
            layout.separator.name(),
        ))
    };
    if expected > 2 {
        // Between spaces, a blank key leaves no cell, and a number takes its place.
        let is_shifted = is_spaced && width < expected && record.is_number(columns.key);
        return match width > expected || is_shifted {
            true => Err(misfit(record)),
            false => Ok(()),
        };
    }
    let is_key_first = columns.key == 0;
    let is_quoted = (0..record.cells.len()).any(|column| record.is_quoted(column));
    if width <= 2 && (!is_spaced || is_quoted) {
        return Ok(());
    }
    // In `if,1,200` and `if 1 200`, the cell next to the weight may be half of it.
    let pair = if is_key_first {
        last.saturating_sub(1)
    } else {
        0
    };
    let may_be_one_number = record.is_number(pair)
        && record.is_number(pair + 1)
        && (!is_spaced || record.raw(pair + 1).len() == 3);
    if width > 2 && !layout.is_uniq && (is_quoted || may_be_one_number) {
        return Err(misfit(record));
    }
    let weight = record.cells[if is_key_first { last } else { 0 }];
    let gap = layout.separator.text().len();
    let (start, end) = match is_key_first {
        true if weight.start < gap => return Err(misfit(record)),
        true => (0, weight.start - gap),
        false if weight.end == record.text.len() && !layout.is_uniq => return Err(misfit(record)),
        false if is_spaced => ((weight.end + gap).min(record.text.len()), record.text.len()),
        false => (weight.end + gap, record.cells[last].end),
    };
    record.cells.clear();
    record.cells.extend([weight; 2]);
    record.cells[columns.key] = Cell {
        start,
        end,
        is_quoted: false,
    };
    Ok(())
}

fn missing_weight(layout: &Layout<'_>, record: &Record<'_>) -> Error {
    if record.text.starts_with('#') && record.cells.len() == 1 {
        return record.error("has no weight; remove it, as comments can only stand above the rows");
    }
    let separator = layout.separator.name();
    record.error(&format!(
        "has no weight; give a key and a number with {separator} between them"
    ))
}

fn key(
    layout: &Layout<'_>,
    record: &Record<'_>,
    padding: &mut Padding,
    row: usize,
) -> Result<Vec<u8>, Error> {
    let column = layout.columns.key;
    if column >= record.cells.len() {
        return Err(record.error("has no key; give both a key and a weight"));
    }
    let mut key = record.raw(column);
    if record.is_quoted(column) {
        return Ok(key.replace("\"\"", "\"").into_bytes());
    }
    if layout.is_padded {
        key = padding.trim(key, row);
    }
    if layout.quoting && matches!(key.as_bytes(), [b'"', _, ..]) {
        return Err(record.error(
            "has a quote that is not closed; close it, and double any quote inside the key",
        ));
    }
    if matches!(layout.separator, Separator::Pipe) && record.text.starts_with('|') {
        // Markdown tables set keys as code.
        let code = key.strip_prefix('`').and_then(|key| key.strip_suffix('`'));
        key = code.filter(|code| !code.is_empty()).unwrap_or(key);
    }
    Ok(key.as_bytes().to_vec())
}

/// The spaces around a file's keys, which tell what is left of a key that is only spaces.
#[derive(Default)]
struct Padding {
    /// The least and the most bytes that were trimmed from a key.
    trimmed: Option<(usize, usize)>,
    blank_rows: Vec<usize>,
}

impl Padding {
    /// Trims the key of row number `row`, unless it is all spaces.
    fn trim<'a>(&mut self, cell: &'a str, row: usize) -> &'a str {
        let key = match cell.trim() {
            // A tab or a no-break space can be a key.
            "" => cell.trim_matches(' '),
            key => key,
        };
        if key.is_empty() {
            self.blank_rows.extend((!cell.is_empty()).then_some(row));
            return cell;
        }
        let length = cell.len() - key.len();
        let (least, most) = self.trimmed.unwrap_or((length, length));
        self.trimmed = Some((least.min(length), most.max(length)));
        key
    }

    fn settle_blank_keys(&self, rows: &mut [Row]) -> Result<(), Error> {
        let is_character = |row: &Row| String::from_utf8_lossy(&row.key).trim().chars().count() < 2;
        let (least, most) = self.trimmed.unwrap_or_default();
        if most == 0 || self.blank_rows.is_empty() {
            return Ok(());
        }
        let has_characters = rows.iter().all(is_character);
        for &index in &self.blank_rows {
            let row = &mut rows[index];
            if has_characters || (least == most && row.key.len() == least + 1) {
                row.key.truncate(1);
            } else {
                return Err(row.error("is hidden by the padding; quote it, or use tabs"));
            }
        }
        Ok(())
    }
}
