//! Works out how a file is laid out: its separator, its columns, and where its rows start.

use crate::cells::{Cursor, Record, Separator};
use crate::guess::{doubt_columns, guess_columns, guess_separator};
use crate::header::{Columns, Header};
use crate::number::looks_numeric;
use crate::sample::{Line, sample};
use crate::{Doubt, Error};

/// How many lines that are not blank may come before a header.
const TITLE_LINES: usize = 30;

/// Longer lines are not worth examining as headers.
const MAX_HEADER_BYTES: usize = 1 << 14;

/// How to read the rows of one file.
pub(crate) struct Layout<'a> {
    pub(crate) separator: Separator,
    pub(crate) columns: Columns,
    pub(crate) header: Option<Record<'a>>,
    /// Quotes around a cell are syntax, and not part of it.
    pub(crate) quoting: bool,
    /// Spaces around an unquoted key are padding, and not part of it.
    pub(crate) padded: bool,
    pub(crate) doubt: Option<Doubt>,
}

impl Layout<'_> {
    /// Whether the file starts with the clean form's header.
    fn is_clean(&self) -> bool {
        self.header.as_ref().is_some_and(|header| {
            header.text == "key\tweight" || header.text.starts_with("key\tweight\t")
        })
    }
}

/// The layout of `text`, and the place where its rows start.
pub(crate) fn detect(text: &str) -> Result<(Layout<'_>, Cursor<'_>), Error> {
    let mut body = Cursor::new(text);
    let declared = declared_separator(&mut body);
    let lines = sample(body)?;

    let mut doubt = None;
    let (separator, columns, header) = match find_header(&lines, declared) {
        Some((index, separator, header)) => {
            let columns = header.columns()?;
            check_titles(&lines[..=index], separator)?;
            body = lines[index].start;
            body.next_record(separator, true, &mut Record::default());
            (separator, columns, Some(header.record))
        }
        None => {
            let mut rows = &lines[..];
            if matches!(rows, [title, first, ..] if first.follows_blank && is_prose(title)) {
                body = rows[1].start;
                rows = &rows[1..];
            }
            let separator = declared.map_or_else(|| guess_separator(rows), Ok)?;
            let columns = guess_columns(rows, separator)?;
            doubt = doubt_columns(rows, separator, columns);
            (separator, columns, None)
        }
    };

    let has_padded_header = header.as_ref().is_some_and(|header| {
        (0..header.width()).any(|column| header.raw(column) != header.raw(column).trim())
    });
    let mut layout = Layout {
        separator,
        columns,
        header,
        doubt,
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

/// The error for a file that could not be read, if that is because it has next to no numbers, like
/// a list of keys or a text.
pub(crate) fn lack_of_counts(text: &str) -> Option<Error> {
    /// A list may have a few keys that are numbers: at most one in this many lines.
    const RARE: usize = 5;
    const MARKS: [char; 8] = ['\t', ',', ';', '|', ' ', '"', ':', '='];
    let lines = sample(Cursor::new(text)).ok()?;
    let has_number = |line: &&Line<'_>| line.text.split(MARKS).any(looks_numeric);
    // One number to a line is a list of keys too.
    let is_one_cell = |line: &Line<'_>| !line.text.trim().contains(MARKS);
    let is_list = lines.iter().all(is_one_cell)
        || RARE * lines.iter().filter(has_number).count() < lines.len();
    let names_weights = find_header(&lines, None).is_some_and(|(.., header)| header.is_certain());
    let message = "the file has no counts; a weights file gives each key a number, and \
                   `obst count` makes one from sample input";
    (is_list && !names_weights).then_some(Error::at(lines.first()?.start.line, message))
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

/// The header, its index and its separator. A title can look like a header, so the last
/// candidate above the rows wins.
fn find_header<'a>(
    lines: &[Line<'a>],
    declared: Option<Separator>,
) -> Option<(usize, Separator, Header<'a>)> {
    let mut found: Option<(usize, Separator, Header<'a>)> = None;
    let mut is_below_a_row = false;
    for (index, line) in lines.iter().enumerate().take(TITLE_LINES) {
        if found.as_ref().is_some_and(|found| line.is_row(found.1)) {
            break;
        }
        is_below_a_row &= !line.follows_blank;
        if line.text.len() > MAX_HEADER_BYTES || line.is_marked_row() {
            is_below_a_row = true;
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
        } else if !is_below_a_row {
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

/// Refuses to drop, as titles, what may be rows. `lines` ends with the header.
fn check_titles(lines: &[Line<'_>], separator: Separator) -> Result<(), Error> {
    let is_row = |line: &&Line<'_>| line.is_row(separator) && !line.text.starts_with("# ");
    // One, such as `Report,2024`, is a title if a blank line sets the header apart.
    let allowed = usize::from(lines.last().is_some_and(|header| header.follows_blank));
    let is_row_of_any_form = |line: &&Line<'_>| {
        let mut words = line.text.split_whitespace();
        let ends = [words.next(), words.next_back()];
        !line.text.starts_with('#')
            && (line.is_marked_row() || ends.into_iter().flatten().any(looks_numeric))
    };
    let row = lines.iter().filter(is_row).nth(allowed);
    match row.or_else(|| lines.iter().filter(is_row_of_any_form).nth(2)) {
        Some(row) => Err(row.error(
            "looks like a row, but is above the header",
            "move it below the header or remove it",
        )),
        None => Ok(()),
    }
}

/// Whether `line` is several words that cannot be a row, not even a bad one.
fn is_prose(line: &Line<'_>) -> bool {
    let text = line.text.trim_end_matches([' ', '\t', ',', ';']);
    let is_word = |word: &str| word.chars().all(char::is_alphabetic);
    text.split(' ').count() > 2 && text.split(' ').all(is_word)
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
