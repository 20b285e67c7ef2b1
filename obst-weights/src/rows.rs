//! Turns the cells below the header into rows.

use obst_runtime::__escape::unescape;

use crate::cells::{Cursor, Record, Separator};
use crate::error::shown;
use crate::layout::Layout;
use crate::number::{WeightColumn, looks_numeric};
use crate::plausible::{check_plausible, doubt_weights};
use crate::row::{ESCAPED, KIND_COLUMN};
use crate::sample::{check_line_limit, is_code_fence, is_decoration};
use crate::{Error, Kind, Reading, Row};

pub(crate) fn read(layout: &Layout<'_>, mut body: Cursor<'_>) -> Result<Reading, Error> {
    let mut rows = Vec::new();
    let mut weights = WeightColumn::default();
    let mut record = Record::default();
    while body.next_record(layout.separator, layout.quoting, &mut record) {
        let line = record.line;
        check_line_limit(line)?;
        if !starts_with_digit(record.raw(layout.columns.weight)) && is_filler(layout, &record) {
            continue;
        }
        rejoin_key(layout, &mut record)?;
        let weight = match record.raw(layout.columns.weight).trim() {
            "" => Err(missing_weight(layout, &record)),
            text => weights.read(text, line, rows.len()),
        };
        let weight = match weight {
            Ok(weight) => weight,
            Err(error) if rows.is_empty() && may_be_heading(layout, &record) => {
                return Err(error.or_else(
                    "if this is a title or a header, put a header with `key` and `weight` \
                     right above the rows. Ranks and codes are no weights: `obst count` makes counts",
                ));
            }
            Err(error) => return Err(error),
        };
        let mut row = Row {
            line,
            key: key(layout, &record)?,
            weight,
            kind: Kind::Query,
        };
        if let Some(column) = layout
            .columns
            .kind
            .filter(|&column| column < record.cells.len())
        {
            apply_kind(&mut row, record.raw(column))?;
        }
        rows.push(row);
    }
    let weight_doubt = weights.finish(&mut rows, layout.separator)?;
    if layout.columns.kind.is_none() {
        check_plausible(&rows, layout.separator)?;
    }
    let name = layout
        .header
        .as_ref()
        .map(|header| header.raw(layout.columns.weight));
    let doubts = [
        layout.doubt.clone(),
        weight_doubt,
        doubt_weights(&rows, name),
    ];
    let doubts = doubts.into_iter().flatten().collect();
    Ok(Reading { rows, doubts })
}

fn starts_with_digit(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..])
}

/// Whether the row is blank, part of a table's frame, or the header again, as in joined files.
fn is_filler(layout: &Layout<'_>, record: &Record<'_>) -> bool {
    let is_drawn = matches!(layout.separator, Separator::Pipe | Separator::Spaces);
    let repeats = |header: &Record<'_>| record.trimmed().eq(header.trimmed());
    let is_empty = |column| record.raw(column).is_empty();
    let has_only_notes = layout.columns.count > 2
        && layout.columns.kind.is_none()
        && is_empty(layout.columns.key)
        && is_empty(layout.columns.weight)
        && !record.trimmed().any(looks_numeric);
    record.width() == 0
        || has_only_notes
        || is_code_fence(record.text)
        || (is_drawn && is_decoration(record.text))
        || layout.header.as_ref().is_some_and(repeats)
}

fn may_be_heading(layout: &Layout<'_>, record: &Record<'_>) -> bool {
    layout.header.is_none() && !record.trimmed().any(looks_numeric)
}

/// Makes one cell again of a key that holds the separator, as in `,,900`.
fn rejoin_key(layout: &Layout<'_>, record: &mut Record<'_>) -> Result<(), Error> {
    let columns = layout.columns;
    // The kind column is optional, so a row that ends in a number has none.
    let expected = match columns.kind {
        Some(2) if columns.count == 3 && record.cells.len() > 2 => {
            let last = record.raw(record.width().saturating_sub(1));
            if starts_with_digit(last) { 2 } else { 3 }
        }
        _ => columns.count,
    };
    if record.cells.len() <= expected || record.width() <= expected {
        return Ok(());
    }
    let (first, last) = (columns.key, columns.key + record.width() - expected);
    // In `if,1,200` and `if 1 200`, the cell next to the weight may be half of it.
    let beside_weight = if columns.key < columns.weight {
        last
    } else {
        first
    };
    let is_unclear = looks_numeric(record.raw(beside_weight).trim())
        && (layout.separator != Separator::Spaces || {
            let later = if first == 0 { last + 1 } else { first };
            record.raw(later).len() == 3
        });
    if expected > 2 || is_unclear || (first..=last).any(|column| record.is_quoted(column)) {
        let message = format!(
            "{} has {} cells where {expected} are expected; quote a cell that contains {}, \
             or name every column in a header",
            shown(record.text),
            record.width(),
            layout.separator.name(),
        );
        return Err(Error::at(record.line, message));
    }
    record.cells[first].end = record.cells[last].end;
    record.cells.drain(first + 1..=last);
    Ok(())
}

fn missing_weight(layout: &Layout<'_>, record: &Record<'_>) -> Error {
    let fix = if record.text.starts_with('#') && record.cells.len() == 1 {
        "remove it, as comments can only stand above a header".to_owned()
    } else {
        format!(
            "give a key and a number with {} between them",
            layout.separator.name()
        )
    };
    let message = format!("{} has no weight; {fix}", shown(record.text));
    Error::at(record.line, message)
}

fn key(layout: &Layout<'_>, record: &Record<'_>) -> Result<Vec<u8>, Error> {
    let column = layout.columns.key;
    let error = |cause: &str| Error::at(record.line, format!("{} {cause}", shown(record.text)));
    if column >= record.cells.len() {
        return Err(error("has no key; give both a key and a weight"));
    }
    if record.is_quoted(column) {
        return Ok(record.value(column).into_owned().into_bytes());
    }
    let mut key = record.raw(column);
    if layout.padded {
        key = match key.trim() {
            "" if layout.separator == Separator::Pipe && key.len() > 1 => {
                return Err(error(
                    "has a key that the padding hides; use tabs for this file",
                ));
            }
            "" => key,
            trimmed => trimmed,
        };
    }
    if layout.quoting && matches!(key.as_bytes(), [b'"', _, ..]) {
        return Err(error(
            "has a quote that is not closed; close it, and double any quote inside the key",
        ));
    }
    if layout.separator == Separator::Pipe && record.text.starts_with('|') {
        // Markdown tables set keys as code.
        let code = key.strip_prefix('`').and_then(|key| key.strip_suffix('`'));
        key = code.filter(|code| !code.is_empty()).unwrap_or(key);
    }
    Ok(key.as_bytes().to_vec())
}

/// Applies the words of the kind column.
fn apply_kind(row: &mut Row, words: &str) -> Result<(), Error> {
    let line = row.line;
    let error = |message: String| Err(Error::at(line, message));
    let shown_key = |row: &Row| shown(&String::from_utf8_lossy(&row.key));
    let mut is_escaped = false;
    for word in words.split_whitespace() {
        match Kind::from_word(word) {
            Some(kind) if row.kind == Kind::Query => row.kind = kind,
            Some(_) => return error(format!("{} names two kinds; keep one", shown(words))),
            None if word.eq_ignore_ascii_case(ESCAPED) => is_escaped = true,
            None => {
                return error(format!(
                    "unknown {KIND_COLUMN} {}; use `gap-after`, `first-gap`, `miss-length` or \
                     `escaped`, or update obst if a later release wrote this file",
                    shown(word)
                ));
            }
        }
    }
    if is_escaped {
        let Some(key) = unescape(&row.key) else {
            let key = shown_key(row);
            return error(format!(
                r"the key {key} has an unknown escape; use `\\`, `\t`, `\n`, `\r` or `\x41`"
            ));
        };
        row.key = key;
    }
    let is_length = |key| std::str::from_utf8(key).is_ok_and(|key| key.parse::<u32>().is_ok());
    match row.kind {
        Kind::FirstGap if !row.key.is_empty() => error(format!(
            "a `first-gap` row has the key {}; leave it empty",
            shown_key(row)
        )),
        Kind::MissLength if !is_length(&row.key) => error(format!(
            "a `miss-length` row has the key {}; give a length in bytes",
            shown_key(row)
        )),
        _ => Ok(()),
    }
}
