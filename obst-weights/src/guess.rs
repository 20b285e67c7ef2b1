//! Finds the separator and the columns of a file that has no header.
//!
//! Half of the lines decide, so that a bad row gets its own error and cannot change the layout.

use crate::cells::Separator;
use crate::header::Columns;
use crate::number::looks_numeric;
use crate::sample::Line;
use crate::{Doubt, Error, Guess};

const ADD_HEADER: &str = "add a header that names the columns `key` and `weight`";

pub(crate) fn guess_separator(lines: &[Line<'_>]) -> Result<Separator, Error> {
    if is_uniq_output(lines) {
        return Ok(Separator::AfterCount);
    }
    let rows_with = |separator| lines.iter().filter(|line| line.is_row(separator)).count();
    let fits_half = |&mark: &Separator| 2 * rows_with(mark) >= lines.len();
    match Separator::MARKS.into_iter().find(fits_half) {
        Some(Separator::Comma) if lines.iter().all(has_spaced_number) => {
            if rows_with(Separator::Comma) < lines.len() {
                return Ok(Separator::Spaces);
            }
            Err(lines[0].error("could be split at the space or at the comma", ADD_HEADER))
        }
        Some(mark) => Ok(mark),
        None if fits_half(&Separator::Spaces) => Ok(Separator::Spaces),
        // Nothing fits, so choose what will give the best error.
        None => Ok(Separator::MARKS
            .into_iter()
            .find(|&mark| lines[0].has(mark))
            .unwrap_or(Separator::Tab)),
    }
}

/// Whether the line is like `begin 1,200`, whose comma need not be a separator.
fn has_spaced_number(line: &Line<'_>) -> bool {
    let text = line.text.trim();
    let is_number = |word: &str| looks_numeric(word) && !word.ends_with(',');
    text.rsplit_once(' ')
        .is_some_and(|(key, last)| !key.trim_end().ends_with(',') && is_number(last))
        || text
            .split_once(' ')
            .is_some_and(|(first, key)| is_number(first) && !key.contains(','))
}

/// Whether most lines start with a count that is padded on the left, as `uniq -c` pads it.
/// Counts too long for the padding may be among them.
fn is_uniq_output(lines: &[Line<'_>]) -> bool {
    /// The width to which GNU `uniq` pads.
    const FULL_WIDTH: usize = 7;
    let count_of = |line: &Line<'_>| {
        let count = line.split(Separator::AfterCount).cells.first().copied()?;
        let digits = &line.text[count.start..count.end];
        (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(count)
    };
    let counts: Vec<_> = lines.iter().filter_map(count_of).collect();
    let Some(padded) = counts.iter().find(|count| count.start > 0) else {
        let is_full = |line: &Line<'_>| {
            count_of(line).is_some_and(|count| count.end >= FULL_WIDTH)
                && !line.text.ends_with(|c: char| c.is_ascii_digit())
        };
        return !lines.is_empty() && lines.iter().all(is_full);
    };
    let is_aligned =
        |start: usize, end: usize| end == padded.end || (start == 0 && end > padded.end);
    2 * counts.len() >= lines.len()
        && padded.end >= 4
        && counts
            .iter()
            .all(|count| is_aligned(count.start, count.end))
}

pub(crate) fn guess_columns(lines: &[Line<'_>], separator: Separator) -> Result<Columns, Error> {
    match separator {
        _ if lines.is_empty() => Ok(Columns::KEY_FIRST),
        Separator::AfterCount => Ok(Columns::WEIGHT_FIRST),
        Separator::Spaces => guess_spaced_columns(lines),
        _ => guess_marked_columns(lines, separator),
    }
}

/// Two numbers and a text are read as a key, a weight and a note, but may be a rank, a count and
/// the key.
pub(crate) fn doubt_columns(
    lines: &[Line<'_>],
    separator: Separator,
    columns: Columns,
) -> Option<Doubt> {
    let may_be_ranked = |line: &&Line<'_>| {
        let record = line.split(separator);
        record.width() > 2 && looks_numeric(record.raw(0).trim())
    };
    let mut ranked = lines.iter().filter(may_be_ranked);
    let first = ranked.next().filter(|_| columns.count > 2)?;
    (2 * (1 + ranked.count()) >= lines.len()).then(|| Doubt {
        line: first.start.line,
        guess: Guess::KeyColumn,
        message: format!(
            "the first number is taken for the key, and the text for a note; {ADD_HEADER}"
        ),
    })
}

fn guess_marked_columns(lines: &[Line<'_>], separator: Separator) -> Result<Columns, Error> {
    let (mut widths, mut numbers) = (Vec::new(), [0; 3]);
    for line in lines {
        let record = line.split(separator);
        widths.push(record.width().max(2));
        for (column, cell) in record.trimmed().enumerate() {
            numbers[column.min(2)] += usize::from(looks_numeric(cell));
        }
    }
    let is_numeric = |column: usize| 2 * numbers[column] >= lines.len();
    let order = if is_numeric(0) && !is_numeric(1) {
        Columns::WEIGHT_FIRST
    } else {
        Columns::KEY_FIRST
    };
    if is_numeric(1) && numbers[2] == 0 {
        // Whatever follows the weight is a note.
        let count = widths.into_iter().fold(2, usize::max);
        return Ok(Columns { count, ..order });
    }
    // A tab can be a key, but text on both sides of one in every row is two columns.
    let is_wide = |line: &Line<'_>| {
        let record = line.split(separator);
        record.trimmed().filter(|cell| !cell.is_empty()).count() > 2
    };
    if lines.len() > 1 && lines.iter().all(is_wide) {
        return Err(lines[0].error("has more than two columns", ADD_HEADER));
    }
    Ok(order)
}

fn guess_spaced_columns(lines: &[Line<'_>]) -> Result<Columns, Error> {
    let (mut first, mut last, mut middle) = (0, 0, 0);
    for line in lines {
        let words: Vec<_> = line.text.split_whitespace().collect();
        if let [head, between @ .., tail] = &words[..] {
            first += usize::from(looks_numeric(head));
            last += usize::from(looks_numeric(tail));
            middle += usize::from(between.iter().any(|word| looks_numeric(word)));
        }
    }
    let is_common = |count: usize| 2 * count >= lines.len();
    match (is_common(first), is_common(last)) {
        _ if middle == lines.len() => Err(lines[0].error("has several columns", ADD_HEADER)),
        (true, true) => {
            let is_unclear = |line: &&Line<'_>| line.text.split_whitespace().all(looks_numeric);
            let line = lines.iter().find(is_unclear).unwrap_or(&lines[0]);
            Err(line.error("could have its weight first or last", ADD_HEADER))
        }
        (true, false) => Ok(Columns::WEIGHT_FIRST),
        (false, _) => Ok(Columns::KEY_FIRST),
    }
}
