//! Places the rows of a weights file among a table's keys.

use std::path::Path;

use obst_weights::{Kind, Reading, Row};
use proc_macro2::Span;

use super::tally::Tally;
use super::{Entry, Table, case};
use crate::errors::Errors;
use crate::key_type::Atom;
use crate::key_type::row::{ScalarReader, are_digits, names_a_query, shown};
use crate::tokens::spelled;
use obst_plan::sorting::Numbering;
use obst_plan::table::MissShape;

/// The option `weights`.
pub struct WeightsFile<'a> {
    /// The folder that a relative `path` starts in.
    pub base: &'a Path,
    pub path: &'a Path,
    pub span: Span,
}

impl WeightsFile<'_> {
    /// Adds the file's weights to the written ones, which `tally` has already.
    pub fn add_to(&self, tally: &mut Tally<'_>, table: &Table, errors: &mut Errors) {
        if let Err(message) = self.try_add_to(tally, table, errors) {
            errors.at(self.span, message);
        }
    }

    fn try_add_to(
        &self,
        tally: &mut Tally<'_>,
        table: &Table,
        errors: &mut Errors,
    ) -> Result<(), String> {
        let path = self.base.join(self.path);
        let reading = Reading::of_file(&path).map_err(|error| error.to_string())?;
        if let Some(error) = reading.unknown_scale.filter(|_| tally.has_weights()) {
            return Err(format!("{error}, as the table has written weights too"));
        }
        let rows = reading.rows;
        let fail = |line: usize, cause: &str| format!("{}:{line}: {cause}", path.display());
        let naming = Naming::choose(table, &rows);
        let is_named = add_rows(&rows, &naming, table, tally)
            .map_err(|(row, cause)| fail(row.line, &format!("{} {cause}", shown(&row.key))))?;

        // Warnings end up in the crate's metadata, so they hold no path of this machine.
        let file = self.path.display();
        let names_none = !table.is_empty() && !is_named.contains(&true);
        if let Some((line, rank)) = padded_row(&rows, &naming, table, &is_named) {
            let key = table.label(rank);
            let cause =
                format!("no row names `{key}`, and this one does but for its spaces: remove them");
            // `obst count` writes such rows for real queries, under the clean form's header.
            if !reading.is_literal {
                let or_keep = "or keep them under the header `key<TAB>weight`";
                return Err(fail(line, &format!("{cause}, {or_keep}")));
            }
            errors.warn(self.span, format!("{file}:{line}: {cause}"));
        } else if names_none && (rows.is_empty() || rows.iter().any(names_a_query)) {
            // This is no error, since the queries of `floor` or `longest_prefix` need not be keys.
            let example = table.label(0);
            let message = format!(
                "{file}: no row names a key of this table, such as `{example}`: check the file and its columns"
            );
            errors.warn(self.span, message);
        }
        Ok(())
    }
}

/// Tells for each key whether a row names it. A bad row comes back with the cause.
fn add_rows<'r>(
    rows: &'r [Row],
    naming: &Naming<'_>,
    table: &Table,
    tally: &mut Tally<'_>,
) -> Result<Vec<bool>, (&'r Row, String)> {
    let mut is_named = vec![false; table.len()];
    for row in rows {
        match row.kind {
            Kind::FirstGap => tally.add(Err(0), row.weight),
            Kind::MissLength => {
                let length = std::str::from_utf8(&row.key)
                    .ok()
                    .and_then(|length| length.parse().ok());
                let length = length.ok_or_else(|| (row, "is not a length".to_owned()))?;
                tally.add_shape(MissShape { length, ends: None }, row.weight);
            }
            kind => {
                let position = naming
                    .position(table, &row.key)
                    .map_err(|cause| (row, cause))?;
                if let Some(Ok(rank)) = position {
                    is_named[rank] = true;
                }
                match position {
                    None => tally.add_somewhere(row.weight),
                    Some(Ok(rank)) if kind == Kind::GapAfter => {
                        tally.add(Err(rank + 1), row.weight)
                    }
                    Some(position) => tally.add(position, row.weight),
                }
                if let (Naming::Text, Kind::Query, Some(Err(_))) = (naming, kind, position) {
                    tally.add_missed_text(&row.key, row.weight);
                }
            }
        }
    }
    Ok(is_named)
}

/// The line of the first row that misses only by the spaces around it, and the rank of that key,
/// which no other row names.
fn padded_row(
    rows: &[Row],
    naming: &Naming<'_>,
    table: &Table,
    is_named: &[bool],
) -> Option<(usize, usize)> {
    if !table.key_type.is_plain_text() || !is_named.contains(&false) {
        return None;
    }
    let rank = |key: &[u8]| naming.position(table, key).ok()??.ok();
    rows.iter().find_map(|row| {
        let trimmed = std::str::from_utf8(&row.key).ok()?.trim().as_bytes();
        let is_padded = trimmed.len() < row.key.len() && rank(&row.key).is_none();
        let meant = is_padded.then(|| rank(trimmed))??;
        (!is_named[meant]).then_some((row.line, meant))
    })
}

/// How a row's text names a query.
enum Naming<'a> {
    Text,
    Scalar(ScalarReader<'a>),
    /// By the key's spelling in the source, since its value is unknown or no plain text.
    Spelled {
        exactly: Numbering,
        loosely: Numbering,
        /// The last segment of each path, with the rank [`SEVERAL`] if several paths end in it.
        briefly: Numbering,
    },
}

const SEVERAL: usize = usize::MAX;

impl<'a> Naming<'a> {
    fn choose(table: &'a Table, rows: &[Row]) -> Self {
        let is_byte_literal = |entry: &Entry| spelled(&entry.written.tokens).starts_with("b'");
        // A recording writes `b'\t'` as `9`, and `obst count` writes `b'9'` so.
        let is_key_by_number = |row: &Row| {
            names_a_query(row) && table.scalar_position((row.key[0] - b'0').into()).is_ok()
        };
        let has_characters = || {
            table.entries.iter().any(is_byte_literal)
                && !(are_digits(rows) && rows.iter().any(is_key_by_number))
        };
        match &table.key_type.columns[0] {
            _ if table.is_spelled() => Self::spelled(table),
            column if column.is_text() => Self::Text,
            column => Self::Scalar(ScalarReader::new(column, rows, has_characters)),
        }
    }

    /// Source may be spaced in any way, and `EINTR` stands for `libc::EINTR`. A string's own spaces
    /// count.
    fn spelled(table: &Table) -> Self {
        let mut exactly = Numbering::new();
        let mut loosely = Numbering::new();
        let mut briefly = Numbering::new();
        for (rank, entry) in table.entries.iter().enumerate() {
            let spelling = table.spelling(rank);
            let loose = without_spaces(&folded(&spelling, table.kind.ignores_case()));
            match entry.key.atoms[..] {
                [Atom::Text(_)] if !table.key_type.is_tuple => {
                    exactly
                        .entry(folded(&spelling, table.kind.ignores_case()))
                        .or_insert(rank);
                }
                [Atom::Opaque(_)] => {
                    let name = loose.rsplit(|&byte| byte == b':').next();
                    briefly
                        .entry(name.unwrap_or_default().to_vec())
                        .and_modify(|shared| *shared = SEVERAL)
                        .or_insert(rank);
                    loosely.insert(loose, rank);
                }
                _ => _ = loosely.entry(loose).or_insert(rank),
            }
            exactly.insert(spelling, rank);
        }
        // A key may also stand as it is written, which is not always how it prints: `0.10`, `A..B`.
        for (rank, entry) in table.entries.iter().enumerate() {
            if table.key_type.is_tuple || !matches!(entry.key.atoms[0], Atom::Text(_)) {
                let written = spelled(&entry.written.tokens);
                let written = folded(written.as_bytes(), table.kind.ignores_case());
                loosely.entry(without_spaces(&written)).or_insert(rank);
            }
        }
        Self::Spelled {
            exactly,
            loosely,
            briefly,
        }
    }

    /// `None` for a miss whose gap is unknown.
    fn position(&self, table: &Table, key: &[u8]) -> Result<Option<Result<usize, usize>>, String> {
        Ok(match self {
            Self::Text if table.kind.ignores_case() => {
                let folded = table.folds_unicode.then(|| case::folded(key)).flatten();
                Some(table.text_position(&folded.as_deref().unwrap_or(key).to_ascii_lowercase()))
            }
            Self::Text => Some(table.text_position(key)),
            Self::Scalar(reader) => Some(table.scalar_position(reader.ordinal(key)?)),
            Self::Spelled {
                exactly,
                loosely,
                briefly,
            } => {
                let folded = folded(key, table.kind.ignores_case());
                let rank = exactly.get(key).or_else(|| exactly.get(&folded));
                let loose = without_spaces(&folded);
                match (rank.or_else(|| loosely.get(&loose)), briefly.get(&loose)) {
                    (None, Some(&SEVERAL)) => {
                        return Err("ends several keys: write its path".to_owned());
                    }
                    (Some(&rank), _) | (None, Some(&rank)) => Some(Ok(rank)),
                    (None, None) => None,
                }
            }
        })
    }
}

fn folded(text: &[u8], fold: bool) -> Vec<u8> {
    if fold {
        text.to_ascii_lowercase()
    } else {
        text.to_vec()
    }
}

/// Drops the spaces that are not in a string or a character, as in `(1, "a b")`.
fn without_spaces(text: &[u8]) -> Vec<u8> {
    let mut open_quote = None;
    let mut is_escaped = false;
    let is_kept = |&byte: &u8| {
        match open_quote {
            None if matches!(byte, b'"' | b'\'') => open_quote = Some(byte),
            Some(quote) if byte == quote && !is_escaped => open_quote = None,
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
        byte != b' ' || open_quote.is_some()
    };
    text.iter().copied().filter(is_kept).collect()
}
