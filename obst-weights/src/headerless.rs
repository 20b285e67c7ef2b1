//! Finds the separator and the columns of a file that has no header.

use crate::Error;
use crate::cells::{Record, Separator};
use crate::layout::Columns;
use crate::names::KeyName;
use crate::number::is_number;
use crate::sample::{Grid, Line, most};

const ADD_HEADER: &str = "add a header that names the columns `key` and `weight`";

/// The lines below the comments and the title, if there are any.
pub(crate) fn without_titles<'l, 'a>(mut lines: &'l [Line<'a>]) -> &'l [Line<'a>] {
    let is_comment = |line: &Line<'_>| {
        let comment = line.text.strip_prefix("# ");
        comment.is_some_and(|text| text.starts_with(char::is_alphabetic)) && !line.is_table_row()
    };
    // Several words cannot be a row, not even a bad one.
    let is_prose = |line: &Line<'_>| {
        let text = line.text.trim_end_matches([' ', '\t', ',', ';']);
        text.split(' ').count() > 2 && text.chars().all(|c| c == ' ' || c.is_alphabetic())
    };
    while let [first, second, ..] = lines {
        let is_title = second.follows_blank && is_prose(first);
        if !is_title && !is_comment(first) {
            break;
        }
        lines = &lines[1..];
    }
    lines
}

/// Whether the lines start with a count that is padded on the left, as `uniq -c` pads it. Counts
/// too long for the padding may be among them.
pub(crate) fn is_uniq_output(lines: &[Line<'_>]) -> bool {
    /// The widths to which BSD and GNU `uniq` pad.
    const LEAST_WIDTH: usize = 4;
    const FULL_WIDTH: usize = 7;
    let count_of = |line: &Line<'_>| {
        let record = line.split(Separator::Spaces);
        let is_count = record.raw(0).bytes().all(|byte| byte.is_ascii_digit());
        (is_count && !record.is_quoted(0)).then_some(record.cells[0])
    };
    let counts: Vec<_> = lines.iter().filter_map(count_of).collect();
    let Some(padded) = counts.iter().find(|count| count.start > 0) else {
        let ends_in_digit = |line: &Line<'_>| line.text.ends_with(|c: char| c.is_ascii_digit());
        return counts.len() == lines.len()
            && counts.iter().all(|count| count.end >= FULL_WIDTH)
            && !lines.iter().any(ends_in_digit);
    };
    let mut ends = counts.iter().map(|count| (count.start, count.end));
    2 * counts.len() >= lines.len()
        && padded.end >= LEAST_WIDTH
        && ends.all(|(start, end)| end == padded.end || (start == 0 && end > padded.end))
        // In a list with the key first, the key ` ` looks padded too.
        && (counts.len() == lines.len() || lines.iter().any(|line| is_keyed_count(line)))
}

fn is_keyed_count(line: &Line<'_>) -> bool {
    line.text.starts_with(' ') && line.is_row(Separator::Spaces)
}

/// The first of `separators` that makes rows of half of the lines.
pub(crate) fn separator(lines: &[Line<'_>], separators: &[Separator]) -> Result<Separator, Error> {
    // A list of operators has rows such as `:: 5`, whose colon is no separator.
    let all_have_colon = lines.iter().all(|line| line.text.contains(": "));
    let is_word = |cell: &str| cell.contains(char::is_alphanumeric);
    let fits = |line: &Line<'_>, separator| {
        line.is_row(separator)
            && (separator != Separator::SpacedColon
                || all_have_colon
                || line.split(separator).filled().all(is_word))
    };
    let rows_with = |separator| lines.iter().filter(|line| fits(line, separator)).count();
    let fits_half = |&separator: &Separator| 2 * rows_with(separator) >= lines.len();
    match separators.iter().copied().find(fits_half) {
        Some(Separator::Comma) if lines.iter().all(has_spaced_number) => {
            if rows_with(Separator::Comma) < lines.len() {
                return separator(lines, &Separator::ALL[Separator::OF_TABLES.len()..]);
            }
            let cause = "could be split at the space or at the comma";
            Err(lines[0].error(&format!("{cause}; {ADD_HEADER}")))
        }
        Some(separator) => Ok(separator),
        None => Err(unknown_form(lines)),
    }
}

/// Whether the line is like `begin 1,200`, whose comma need not be a separator.
fn has_spaced_number(line: &Line<'_>) -> bool {
    let text = line.text.trim();
    text.rsplit_once(' ')
        .is_some_and(|(key, last)| !key.trim_end().ends_with(',') && is_number(last))
        || text
            .split_once(' ')
            .is_some_and(|(first, key)| is_number(first) && !key.contains(','))
}

/// The error for lines of which too few are rows.
fn unknown_form(lines: &[Line<'_>]) -> Error {
    /// A list of keys may have a few that are numbers: at most one in this many lines.
    const RARE: usize = 5;
    let is_row = |line: &&Line<'_>| Separator::ALL.iter().any(|&it| line.is_row(it));
    if RARE * lines.iter().filter(is_row).count() < lines.len() {
        let message = "the file has no counts; a weights file gives each key a number, and \
                       `obst count` makes one from sample input";
        return Error::at(lines[0].start.line, message);
    }
    let odd = lines.iter().find(|line| !is_row(line)).unwrap_or(&lines[0]);
    odd.error("is no row of a known form; give each line a key, a tab and a number")
}

pub(crate) fn columns(lines: &[Line<'_>], separator: Separator) -> Result<Columns, Error> {
    let grid = Grid::new(lines, separator);
    let is_wide = |row: &Record<'_>| {
        // A key may be several words, and a lone row shows no columns.
        let may_be_key = (lines.len() == 1 && separator.is_of_tables())
            || (separator == Separator::Spaces
                && (row.is_number(0) || row.is_number(row.width().saturating_sub(1))));
        row.filled().count() > 2 && (row.numbers() > 1 || !may_be_key)
    };
    let columns = if most(&grid.0, is_wide) {
        wide_columns(&grid, separator).ok_or("has more than two columns")
    } else if separator == Separator::Spaces {
        spaced_columns(&grid).ok_or("could have its weight first or last")
    } else {
        Ok(two_columns(&grid))
    };
    let columns = columns.map_err(|cause| {
        let row = grid.0.iter().find(|row| row.filled().any(is_number));
        let row = row.unwrap_or(&grid.0[0]);
        row.error(&format!("{cause}; {ADD_HEADER}"))
    })?;
    if is_numbered_header(&grid, columns) {
        let fix = "name the columns `key` and `weight`";
        return Err(grid.0[0].error(&format!("could be a header or a row; {fix}")));
    }
    Ok(columns)
}

/// One column of text is the key, and the numbers beside it leave no doubt of the weight.
fn wide_columns(grid: &Grid<'_>, separator: Separator) -> Option<Columns> {
    let widths = grid.0.iter().map(Record::width);
    // Between spaces, a longer row has a key of several words, which would shift its cells.
    let count = match separator {
        Separator::Spaces => widths.min().filter(|&least| least > 2)?,
        _ => widths.max()?,
    };
    let filled = (0..count).filter(|&column| !grid.is_blank(column));
    let (mut numbers, texts): (Vec<_>, Vec<_>) = filled.partition(|&it| grid.is_numeric(it));
    let (&key, notes) = texts.split_first()?;
    let last_number = *numbers.last()?;
    let is_note = |&note: &usize| {
        key < last_number && last_number < note && grid.numbers_in(last_number + 1) == 0
    };
    // `1,900,if` may be a rank, a count and a key, or a key, a count and a note.
    if numbers.get(1).is_some_and(|&second| second < key) || !notes.iter().all(is_note) {
        return None;
    }
    if numbers.len() > 1 {
        numbers.retain(|&column| !grid.is_numbering(column));
    }
    Some(Columns {
        key,
        weight: grid.counts_among(&numbers)?,
        kind: None,
        count,
    })
}

/// The weight is at the end of the line that more often has a number.
fn spaced_columns(grid: &Grid<'_>) -> Option<Columns> {
    let ends_in_number = |row: &&Record<'_>| row.is_number(row.width().saturating_sub(1));
    let first = grid.numbers_in(0);
    let last = grid.0.iter().filter(ends_in_number).count();
    (first != last).then_some(if first > last {
        Columns::WEIGHT_FIRST
    } else {
        Columns::KEY_FIRST
    })
}

/// The key is first, unless only the first column is numeric. Some rows may have a note.
fn two_columns(grid: &Grid<'_>) -> Columns {
    let width = grid.0.iter().map(Record::width).fold(2, usize::max);
    let first = (0..width - 2).take_while(|&it| grid.is_blank(it)).count();
    let second = first + 1;
    let has_notes =
        grid.is_numeric(second) && (second + 1..width).all(|it| grid.numbers_in(it) == 0);
    let is_weight_first = grid.is_numeric(first) && !grid.is_numeric(second);
    Columns {
        key: if is_weight_first { second } else { first },
        weight: if is_weight_first { first } else { second },
        kind: None,
        count: if has_notes { width } else { second + 1 },
    }
}

/// Whether the first row is like `word,2024`, or the `,0` and `0,1` by which pandas names columns.
fn is_numbered_header(grid: &Grid<'_>, columns: Columns) -> bool {
    let key = grid.0[0].raw(columns.key).trim().to_lowercase();
    let is_title = KeyName::of(&key, || false) >= KeyName::Known;
    let is_histogram = || {
        let keys = (grid.0.iter()).map(|row| row.raw(columns.key).trim().parse::<u64>().ok());
        keys.is_sorted()
    };
    match grid.0[0].raw(columns.weight).trim().parse() {
        Ok(0) => is_title || key.is_empty(),
        Ok(2001..2040) => is_title,
        Ok(1) => key == "0" && !is_histogram() && grid.0.len() > 2,
        _ => false,
    }
}
