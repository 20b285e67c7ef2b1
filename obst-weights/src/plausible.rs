//! Catches files whose rows all parse, but hardly mean what they say.
//!
//! A file with the kind column is exempt, so the writer adds that column to any such rows.

use crate::cells::Separator;
use crate::error::shown;
use crate::{Error, Row, Weight};

/// Fewer rows than this fit the patterns below by chance.
const MIN_ROWS: usize = 3;

const TOTAL_NAMES: [&str; 7] = [
    "",
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
];

pub(crate) fn check_plausible(rows: &[Row], separator: Separator) -> Result<(), Error> {
    if rows.len() < MIN_ROWS {
        return Ok(());
    }
    let (first, last) = (&rows[0], &rows[rows.len() - 1]);
    if rows.iter().all(|row| row.key.is_empty()) {
        return Err(Error::at(
            first.line,
            "every key is empty; fill in the key column",
        ));
    }
    if separator == Separator::AfterCount && rows.iter().all(|row| row.key.ends_with(b" ")) {
        return Err(Error::at(
            first.line,
            "every key ends in a space; remove the spaces, or keep them in a tab-separated file",
        ));
    }
    // `uniq -c` adds no totals.
    if separator != Separator::AfterCount && is_total(last, &rows[..rows.len() - 1]) {
        let message = format!(
            "the last row, {}, looks like the total of the others; remove it, or move it up if \
             it is a key",
            shown(&String::from_utf8_lossy(&last.key))
        );
        return Err(Error::at(last.line, message));
    }
    Ok(())
}

fn is_total(row: &Row, others: &[Row]) -> bool {
    let name = row.key.strip_suffix(b":").unwrap_or(&row.key);
    let is_name = |known: &&str| name.eq_ignore_ascii_case(known.as_bytes());
    row.key != b":"
        && !row.weight.is_zero()
        && TOTAL_NAMES.iter().any(is_name)
        && others
            .iter()
            .fold(Weight::ZERO, |sum, row| sum + row.weight)
            == row.weight
}
