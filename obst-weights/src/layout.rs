//! Works out how a file is laid out: its separator, its columns, and where its rows start.

use crate::cells::{Cursor, Record, Separator};
use crate::header::Header;
use crate::number::is_number;
use crate::sample::{Line, most, sample};
use crate::{Error, headerless};

/// Where the cells that matter are in a row.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Columns {
    pub(crate) key: usize,
    pub(crate) weight: usize,
    pub(crate) kind: Option<usize>,
    pub(crate) count: usize,
}

impl Columns {
    pub(crate) const KEY_FIRST: Columns = Columns {
        key: 0,
        weight: 1,
        kind: None,
        count: 2,
    };

    pub(crate) const WEIGHT_FIRST: Columns = Columns {
        key: 1,
        weight: 0,
        ..Columns::KEY_FIRST
    };
}

/// How to read the rows of one file.
pub(crate) struct Layout<'a> {
    pub(crate) body: Cursor<'a>,
    pub(crate) separator: Separator,
    pub(crate) columns: Columns,
    pub(crate) header: Option<Header<'a>>,
    /// The header is the clean form's, or has the kind column, which only obst writes.
    pub(crate) is_literal: bool,
    /// The file is the output of `uniq -c`.
    pub(crate) is_uniq: bool,
    /// Quotes around a cell are syntax, and not part of it.
    pub(crate) quoting: bool,
    /// Spaces around an unquoted key are padding, and not part of it.
    pub(crate) is_padded: bool,
}

pub(crate) fn detect(text: &str) -> Result<Layout<'_>, Error> {
    let mut body = Cursor::new(text);
    let declared = declared_separator(&mut body).map(|separator| [separator]);
    let separators = declared.as_ref().map_or(&Separator::ALL[..], |one| one);
    let lines = sample(body)?;
    let mut layout = Layout {
        body,
        separator: Separator::Tab,
        columns: Columns::KEY_FIRST,
        header: None,
        is_literal: false,
        is_uniq: false,
        quoting: false,
        is_padded: false,
    };
    if is_json(text, &lines) {
        let message = "this looks like JSON or a program's literal, which is no form of weights \
                       file; give each line a key, a tab and a number";
        return Err(Error::at(lines[0].start.line, message));
    }
    if let Some((index, header)) = Header::find(&lines, separators)? {
        let Record { text, .. } = header.record;
        layout.body = lines[index].start;
        let skipped = &mut Record::default();
        layout.body.take_record(header.separator, true, skipped);
        layout.separator = header.separator;
        layout.columns = header.columns(&lines[index + 1..])?;
        layout.is_literal = text.trim_end() == "key\tweight"
            || text.starts_with("key\tweight\t")
            || layout.columns.kind.is_some();
        layout.is_padded = text.trim_end().split('\t').any(|name| name != name.trim());
        layout.header = Some(header);
    } else if let rows @ [first, ..] = headerless::without_titles(&lines) {
        layout.body = first.start;
        if headerless::is_uniq_output(rows) {
            layout.separator = Separator::Spaces;
            layout.columns = Columns::WEIGHT_FIRST;
            layout.is_uniq = true;
            return Ok(layout);
        }
        layout.separator = headerless::separator(rows, separators)?;
        layout.columns = headerless::columns(rows, layout.separator)?;
    }
    layout.is_padded |= layout.separator != Separator::Tab;
    layout.quoting = matches!(layout.separator, Separator::Comma | Separator::Semicolon)
        || (layout.body.rest.contains('"') && was_quoted_by_a_program(&layout)?);
    Ok(layout)
}

/// Takes the `sep=;` line that Excel understands.
fn declared_separator(cursor: &mut Cursor<'_>) -> Option<Separator> {
    let mut after = *cursor;
    let mark = after.take_line().trim_matches('"').strip_prefix("sep=")?;
    let mut separators = Separator::OF_TABLES.into_iter();
    let separator = separators.find(|separator| separator.text() == mark)?;
    *cursor = after;
    Some(separator)
}

/// Whether brackets enclose the file, or most of its lines. A row has a number at one end.
fn is_json(text: &str, lines: &[Line<'_>]) -> bool {
    let is_enclosed = |text: &str| {
        let text = text.trim().trim_end_matches([',', ';']);
        text.starts_with(['[', '{', '(']) && text.ends_with([']', '}', ')'])
    };
    let has_tabs = |first: &Line<'_>| first.text.trim().contains('\t');
    lines.first().is_some_and(|first| !has_tabs(first))
        && (is_enclosed(text) || most(lines, |line| is_enclosed(line.text)))
}

/// Decides what quotes mean where they are literal by default. A program that quotes leaves no
/// stray quote, and quotes either all text or just the cells that need it.
fn was_quoted_by_a_program(layout: &Layout<'_>) -> Result<bool, Error> {
    let key = layout.columns.key;
    if matches!(&layout.header, Some(header) if header.record.is_quoted(key)) {
        return Ok(true);
    }
    let mut quotes_every_key = !layout.is_literal;
    let mut quotes_only_at_need = true;
    // What only quoting explains: a doubled quote, or a tab or line end within a cell.
    let mut has_proof = false;
    let mut first_quoted = None;
    let mut body = layout.body;
    let mut record = Record::default();
    while body.has_line()? {
        body.take_record(layout.separator, true, &mut record);
        let text = record.raw(key);
        if record.is_quoted(key) {
            let is_proof = text.contains(['"', '\t', '\n', '\r']);
            has_proof |= is_proof;
            quotes_only_at_need &= is_proof
                || text.contains([',', ';', '|'])
                || text.contains(layout.separator.text())
                || text != text.trim();
            first_quoted.get_or_insert_with(|| {
                record.error(
                    "has quotes that a spreadsheet may have added; remove them, or if they are \
                     part of the key, write them as `\\x22` in an `escaped` row",
                )
            });
        } else if text.contains('"') {
            return Ok(false);
        } else {
            quotes_every_key &= text.is_empty() || is_number(text);
        }
    }
    match first_quoted {
        Some(error) if layout.is_literal && quotes_only_at_need && !has_proof => Err(error),
        Some(_) => Ok(quotes_every_key || quotes_only_at_need),
        None => Ok(!layout.is_literal),
    }
}
