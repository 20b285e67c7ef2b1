//! Catches files whose rows all parse, but hardly mean what they say.
//!
//! A file with the kind column is exempt, so the writer adds that column to any such rows.

use crate::cells::Separator;
use crate::error::shown;
use crate::header::{Naming, naming};
use crate::{Doubt, Error, Guess, Row, Weight};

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

/// Whether the weights may be ranks or codes, by the `name` of their column or by how they run.
pub(crate) fn doubt_weights(rows: &[Row], name: Option<&str>) -> Option<Doubt> {
    /// Counts of fewer rows rise by chance.
    const MIN_NUMBERED_ROWS: usize = 5;
    let first = rows.first()?;
    let column = name.map_or("the numbers".to_owned(), |name| {
        format!("the numbers of the column {}", shown(name.trim()))
    });
    // Without a header, counts in ascending order are what `sort -n` leaves.
    let rises = |pair: &[Row]| match name {
        Some(_) => Weight::to_integers(&[pair[0].weight, pair[1].weight])
            .is_sorted_by(|low, high| low < high),
        None => pair[0].weight + Weight::ONE == pair[1].weight,
    };
    let cause = match name.map_or(Naming::Vague, naming) {
        Naming::Counts => return None,
        Naming::Other => "its name suggests ranks or codes",
        Naming::Vague if rows.len() >= MIN_NUMBERED_ROWS && rows.windows(2).all(rises) => {
            "they rise from row to row, as ranks and codes do"
        }
        Naming::Vague => return None,
    };
    Some(Doubt {
        line: first.line,
        guess: Guess::WeightColumn,
        message: format!(
            "{column} are taken for weights, but {cause}; if they are counts, name their column \
             `weight`, and otherwise make a file of counts with `obst count`"
        ),
    })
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
