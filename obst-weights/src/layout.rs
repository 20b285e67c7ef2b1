//! Works out how a file is laid out: its separator, its columns, and where its rows start.

use crate::Error;
use crate::cells::{Cursor, Record, Separator};
use crate::error::shown;
use crate::header::{Columns, Header};
use crate::number::looks_numeric;

/// How many lines that are not blank decide the layout of a file without a header.
const SAMPLE_LINES: usize = 1000;

/// How many of those may come before a header.
const TITLE_LINES: usize = 30;

/// Longer lines are not worth examining as headers.
const MAX_HEADER_BYTES: usize = 1 << 14;

const ADD_HEADER: &str = "add a header that names the columns `key` and `weight`";

/// How to read the rows of one file.
pub(crate) struct Layout<'a> {
    pub(crate) separator: Separator,
    pub(crate) columns: Columns,
    pub(crate) header: Option<Record<'a>>,
    /// Quotes around a cell are syntax, and not part of it.
    pub(crate) quoting: bool,
    /// Spaces around an unquoted key are padding, and not part of it.
    pub(crate) padded: bool,
}

impl Layout<'_> {
    /// Whether the file starts with the clean form's header.
    pub(crate) fn is_clean(&self) -> bool {
        self.header.as_ref().is_some_and(|header| {
            header.text == "key\tweight" || header.text.starts_with("key\tweight\t")
        })
    }
}

/// A line that is not blank.
#[derive(Clone, Copy)]
struct Line<'a> {
    start: Cursor<'a>,
    text: &'a str,
    follows_blank: bool,
}

impl<'a> Line<'a> {
    fn split(&self, separator: Separator) -> Record<'a> {
        self.start.peek(separator)
    }

    /// Whether `separator` splits this into a number and something else.
    fn is_row(&self, separator: Separator) -> bool {
        let record = self.split(separator);
        let filled = record.trimmed().filter(|cell| !cell.is_empty()).count();
        let has_key = filled > 1 || (separator == Separator::Tab && record.cells.len() > 1);
        has_key && record.trimmed().any(looks_numeric)
    }

    fn has(&self, separator: Separator) -> bool {
        self.text.as_bytes().contains(&separator.byte())
    }

    fn error(&self, cause: &str, fix: &str) -> Error {
        let message = format!("{} {cause}; {fix}", shown(self.text));
        Error::at(self.start.line, message)
    }
}

/// The layout of `text`, and the place where its rows start.
pub(crate) fn detect(text: &str) -> Result<(Layout<'_>, Cursor<'_>), Error> {
    let mut body = Cursor::new(text);
    let declared = declared_separator(&mut body);
    let lines = sample(body)?;

    let (separator, columns, header) = match find_header(&lines, declared) {
        Some((index, separator, header)) => {
            let columns = header.columns()?;
            check_titles(&lines[..=index], separator, columns)?;
            body = lines[index].start;
            body.next_record(separator, true, &mut Record::default());
            (separator, columns, Some(header.record))
        }
        None => {
            let mut rows = &lines[..];
            if let [title, first, ..] = rows
                && first.follows_blank
                && is_prose(title)
            {
                body = first.start;
                rows = &rows[1..];
            }
            let separator = declared.map_or_else(|| guess_separator(rows), Ok)?;
            (separator, guess_columns(rows, separator)?, None)
        }
    };

    let has_padded_header = header.as_ref().is_some_and(|header| {
        (0..header.width()).any(|column| header.raw(column) != header.raw(column).trim())
    });
    let mut layout = Layout {
        separator,
        columns,
        header,
        quoting: false,
        padded: match separator {
            Separator::Tab => has_padded_header,
            Separator::AfterCount => false,
            _ => true,
        },
    };
    layout.quoting = match separator {
        Separator::Comma | Separator::Semicolon => true,
        Separator::AfterCount => false,
        _ => body.rest.contains('"') && was_quoted_by_a_program(&layout, body),
    };
    Ok((layout, body))
}

/// Takes the `sep=;` line that Excel understands.
fn declared_separator(cursor: &mut Cursor<'_>) -> Option<Separator> {
    let mut after = *cursor;
    let mark = after.next_line()?.trim_matches('"').strip_prefix("sep=")?;
    let separator = Separator::MARKS
        .into_iter()
        .find(|separator| mark.as_bytes() == [separator.byte()])?;
    *cursor = after;
    Some(separator)
}

fn sample(mut cursor: Cursor<'_>) -> Result<Vec<Line<'_>>, Error> {
    let mut lines = Vec::new();
    let mut follows_blank = false;
    while lines.len() < SAMPLE_LINES {
        let start = cursor;
        let Some(text) = cursor.next_line() else {
            break;
        };
        crate::rows::check_line_limit(start.line)?;
        if text.trim_start_matches([' ', '\t', ',', ';']).is_empty() {
            follows_blank = true;
        } else if !is_decoration(text) {
            lines.push(Line {
                start,
                text,
                follows_blank,
            });
            follows_blank = false;
        }
    }
    Ok(lines)
}

/// Whether `line` is a rule of a drawn table, or the `(6 rows)` that psql prints below one.
pub(crate) fn is_decoration(line: &str) -> bool {
    let row_count = line.trim().strip_prefix('(').and_then(|rest| {
        rest.strip_suffix(" rows)")
            .or_else(|| rest.strip_suffix(" row)"))
    });
    row_count.is_some_and(looks_numeric)
        || (line.bytes().all(|byte| b"-+|: ".contains(&byte)) && line.contains("--"))
}

/// The header, its index and its separator. A title can look like a header, so the last
/// candidate above the rows wins.
fn find_header<'a>(
    lines: &[Line<'a>],
    declared: Option<Separator>,
) -> Option<(usize, Separator, Header<'a>)> {
    let mut found: Option<(usize, Separator, Header<'a>)> = None;
    for (index, line) in lines.iter().enumerate().take(TITLE_LINES) {
        if found.as_ref().is_some_and(|found| line.is_row(found.1)) {
            break;
        }
        if line.text.len() > MAX_HEADER_BYTES
            || Separator::MARKS.iter().any(|&mark| line.is_row(mark))
        {
            continue;
        }
        let separator = declared
            .or_else(|| Separator::MARKS.into_iter().find(|&mark| line.has(mark)))
            .unwrap_or(Separator::Spaces);
        let Some(header) = Header::recognize(line.split(separator)) else {
            continue;
        };
        if separator == Separator::Spaces {
            if heads_spaced_rows(&header, &lines[index + 1..]) {
                found = Some((index, separator, header));
            }
        } else if header.is_certain() {
            return Some((index, separator, header));
        } else {
            found = Some((index, separator, header));
        }
    }
    found
}

/// Tells the header `word count` from the title `Word counts for March`.
fn heads_spaced_rows(header: &Header<'_>, below: &[Line<'_>]) -> bool {
    let Some(first) = below.first() else {
        return header.is_certain();
    };
    !first.follows_blank
        && first.split(Separator::Spaces).width() >= header.record.width()
        && !matches!(guess_separator(below), Ok(mark) if Separator::MARKS.contains(&mark))
}

/// Refuses to drop, as a title, what may be a row. `lines` ends with the header.
fn check_titles(lines: &[Line<'_>], separator: Separator, columns: Columns) -> Result<(), Error> {
    let is_row = |line: &&Line<'_>| {
        line.is_row(separator) && looks_numeric(line.split(separator).raw(columns.weight).trim())
    };
    let is_set_apart = lines.last().is_some_and(|header| header.follows_blank);
    let mut rows = lines.iter().filter(is_row);
    match rows.next() {
        Some(row) if !is_set_apart || rows.next().is_some() => Err(row.error(
            "looks like a row, but is above the header",
            "move it below the header or remove it",
        )),
        _ => Ok(()),
    }
}

/// Whether `line` is several words that cannot be a row, not even a bad one.
fn is_prose(line: &Line<'_>) -> bool {
    let text = line.text.trim_end_matches([' ', '\t', ',', ';']);
    let is_word = |word: &str| word.chars().all(char::is_alphabetic);
    text.split(' ').count() > 2 && text.split(' ').all(is_word)
}

fn guess_separator(lines: &[Line<'_>]) -> Result<Separator, Error> {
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

fn guess_columns(lines: &[Line<'_>], separator: Separator) -> Result<Columns, Error> {
    match separator {
        _ if lines.is_empty() => Ok(Columns::KEY_FIRST),
        Separator::AfterCount => Ok(Columns::WEIGHT_FIRST),
        Separator::Spaces => guess_spaced_columns(lines),
        _ => guess_marked_columns(lines, separator),
    }
}

fn guess_marked_columns(lines: &[Line<'_>], separator: Separator) -> Result<Columns, Error> {
    let (mut widths, mut numbers) = (Vec::new(), [0; 3]);
    let mut has_late_number = false;
    for line in lines {
        let record = line.split(separator);
        widths.push(record.width().max(2));
        for (column, cell) in record.trimmed().enumerate() {
            numbers[column.min(2)] += usize::from(looks_numeric(cell));
            has_late_number |= column >= 2 && looks_numeric(cell);
        }
    }
    let is_numeric = |column: usize| 2 * numbers[column] >= lines.len();
    let order = if is_numeric(0) && !is_numeric(1) {
        Columns::WEIGHT_FIRST
    } else {
        Columns::KEY_FIRST
    };
    if is_numeric(1) && !has_late_number {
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

/// Decides what quotes mean where they are literal by default. A program that quotes leaves no
/// stray quote, and quotes either all text or just the cells that need it.
fn was_quoted_by_a_program(layout: &Layout<'_>, mut body: Cursor<'_>) -> bool {
    let key = layout.columns.key;
    if matches!(&layout.header, Some(header) if header.is_quoted(key)) {
        return true;
    }
    let mut quotes_every_key = !layout.is_clean();
    let mut quotes_only_at_need = true;
    let mut record = Record::default();
    while body.line <= crate::MAX_LINES && body.next_record(layout.separator, true, &mut record) {
        let text = record.raw(key);
        if record.is_quoted(key) {
            quotes_only_at_need &= text.contains(['"', '\t', '\n', '\r', ',', ';', '|'])
                || text != text.trim()
                || (layout.separator == Separator::Spaces && text.contains(' '));
        } else if text.contains('"') {
            return false;
        } else {
            quotes_every_key &= text.is_empty() || looks_numeric(text);
        }
    }
    quotes_every_key || quotes_only_at_need
}
