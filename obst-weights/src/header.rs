//! Finds the header, and which column is which.
//!
//! A row is a header only if it names a weight column. Taking any first row without a number
//! for one would make a mistyped row vanish.

use crate::Error;
use crate::cells::{Record, Separator};
use crate::error::shown;
use crate::layout::Columns;
use crate::names::{KeyName, WeightName};
use crate::number::{is_fraction, is_number};
use crate::row::KIND_COLUMN;
use crate::sample::{Grid, Line, most};

/// How many lines that are not blank may come before a header.
const TITLE_LINES: usize = 30;

/// Longer lines are not worth examining as headers.
const MAX_HEADER_BYTES: usize = 1 << 14;

/// A row that names a weight column.
pub(crate) struct Header<'a> {
    pub(crate) record: Record<'a>,
    pub(crate) separator: Separator,
    /// In lower case.
    names: Vec<String>,
}

impl<'a> Header<'a> {
    /// The header and its index. A title can look like one, so the last above the rows wins.
    pub(crate) fn find(
        lines: &[Line<'a>],
        separators: &[Separator],
    ) -> Result<Option<(usize, Header<'a>)>, Error> {
        let mut found: Option<(usize, Header<'a>)> = None;
        let mut is_below_a_row = false;
        for (index, line) in lines.iter().enumerate().take(TITLE_LINES) {
            if matches!(&found, Some((_, header)) if line.is_row(header.separator)) {
                break;
            }
            is_below_a_row = line.is_table_row() || (is_below_a_row && !line.follows_blank);
            let Some(header) = Header::recognize(line, separators) else {
                continue;
            };
            if header.is_certain() && (header.separator.is_of_tables() || lines.len() == 1) {
                found = Some((index, header));
                break;
            }
            if !is_below_a_row && header.heads(&lines[index + 1..]) {
                found = Some((index, header));
            }
        }
        if let Some((index, header)) = &found {
            check_titles(&lines[..=*index], header.separator)?;
        }
        Ok(found)
    }

    fn recognize(line: &Line<'a>, separators: &[Separator]) -> Option<Header<'a>> {
        let mut separators = separators.iter().copied();
        let separator = separators.find(|separator| line.text.contains(separator.text()))?;
        let record = line.split(separator);
        if record.text.len() > MAX_HEADER_BYTES || record.filled().any(is_number) {
            return None;
        }
        let names = (0..record.width()).map(|column| record.raw(column).trim().to_lowercase());
        let header = Header {
            names: names.collect(),
            record,
            separator,
        };
        (header.names.len() > 1 && header.best_weight_name() > WeightName::Unrelated)
            .then_some(header)
    }

    pub(crate) fn best_weight_name(&self) -> WeightName {
        let names = self.names.iter().map(|name| WeightName::of(name));
        names.max().unwrap_or(WeightName::Unrelated)
    }

    /// Whether both names are known ones, which a title's words hardly are.
    fn is_certain(&self) -> bool {
        let is_key = |name: &String| KeyName::of(name, || false) >= KeyName::Known;
        let is_exact = !matches!(
            self.best_weight_name(),
            WeightName::NoCount | WeightName::MentionsCount
        );
        is_exact && self.names.iter().any(is_key)
    }

    /// Tells the header `word count` from the titles `Word counts for May` and `Source: hit log`.
    fn heads(&self, below: &[Line<'_>]) -> bool {
        if self.separator.is_of_tables() {
            let mut next = below.iter().take(TITLE_LINES);
            return next.any(|line| line.is_row(self.separator));
        }
        below.first().is_some_and(|first| {
            first.is_row(self.separator)
                && first.split(self.separator).width() >= self.names.len()
                && (self.is_certain() || !first.follows_blank)
        })
    }

    pub(crate) fn columns(&self, below: &[Line<'_>]) -> Result<Columns, Error> {
        let grid = Grid::new(below, self.separator);
        let count = self.names.len();
        // Between spaces, a key may be several words. A row name is a number, or the key again.
        let is_wide = |row: &Record<'_>| {
            row.filled().count() > count
                && (self.separator != Separator::Spaces
                    || row.numbers() > 1
                    || row.raw(0) == row.raw(1))
        };
        if below.len() > 1 && most(&grid.0, is_wide) {
            return Err(self.record.error(&format!(
                "names {count} columns, but the rows have more, such as row names; \
                 name every column, or quote keys that contain {}",
                self.separator.name()
            )));
        }
        let kind = self.names.iter().position(|name| name == KIND_COLUMN);
        let weight = self.weight_column(&grid)?;
        let others = (0..count).filter(|&column| column != weight && Some(column) != kind);
        Ok(Columns {
            key: self.key_column(others.collect(), weight, &grid)?,
            weight,
            kind,
            count,
        })
    }

    fn weight_column(&self, grid: &Grid<'_>) -> Result<usize, Error> {
        let name = |column: usize| WeightName::of(&self.names[column]);
        let mut best = best_by((0..self.names.len()).collect(), name);
        // `hit_rate` and `char_count` are no surer than whole numbers under `requests` or `n`.
        if self.best_weight_name() == WeightName::MentionsCount {
            let is_rival = |&it: &usize| name(it) == WeightName::Vague && grid.is_whole(it);
            best.extend((0..self.names.len()).filter(is_rival));
        }
        let best = best_by(best, |column| grid.is_numeric(column));
        if self.best_weight_name() == WeightName::NoCount {
            return Err(self.error(format!(
                "the column {} may hold ranks, codes, cumulative totals or logarithms, which are \
                 no weights; if it holds counts name it `weight`, or else make them with `obst count`",
                self.shown(best[0])
            )));
        }
        grid.counts_among(&best)
            .ok_or_else(|| self.tie(&best, "weight"))
    }

    fn key_column(
        &self,
        columns: Vec<usize>,
        weight: usize,
        grid: &Grid<'_>,
    ) -> Result<usize, Error> {
        let name = |column: usize| KeyName::of(&self.names[column], || grid.is_numeric(column));
        let is_key_like = |column| name(column) >= KeyName::Known || !grid.is_numbering(column);
        let best = best_by(best_by(columns, is_key_like), name);
        let is_share = |column: usize| {
            let is_fraction = |row: &Record<'_>| is_fraction(row.raw(column).trim());
            name(column) == KeyName::Aside && most(&grid.0, is_fraction)
        };
        if best.iter().all(|&column| is_share(column)) {
            return Err(self.error("the header has no key column; name one `key`".to_owned()));
        }
        // Text that comes last, as in `status,count,reason`, may be a note on a numeric key.
        match best_by(best.clone(), |column| !grid.is_numeric(column))[..] {
            [text] if text == best[0] || text < weight => Ok(text),
            _ => Err(self.tie(&best, "key")),
        }
    }

    fn tie(&self, columns: &[usize], role: &str) -> Error {
        self.error(format!(
            "both {} and {} could be the {role} column; name only the right one `{role}`",
            self.shown(columns[0]),
            self.shown(columns[1]),
        ))
    }

    fn shown(&self, column: usize) -> String {
        shown(self.record.raw(column).trim())
    }

    fn error(&self, message: String) -> Error {
        Error::at(self.record.line, message)
    }
}

/// Those of `columns` that rank highest.
fn best_by<Rank: Ord>(mut columns: Vec<usize>, rank: impl Fn(usize) -> Rank) -> Vec<usize> {
    if columns.len() > 1 {
        let top = columns.iter().map(|&column| rank(column)).max();
        columns.retain(|&column| Some(rank(column)) == top);
    }
    columns
}

/// Refuses to drop, as titles, what may be rows. `lines` ends with the header.
fn check_titles(lines: &[Line<'_>], separator: Separator) -> Result<(), Error> {
    let titles = lines.iter().filter(|line| !line.text.starts_with("# "));
    // One, such as `Report,2024`, is a title if a blank line sets the header apart.
    let allowed = usize::from(lines.last().is_some_and(|header| header.follows_blank));
    let row = titles
        .clone()
        .filter(|line| line.is_row(separator))
        .nth(allowed);
    let is_row_of_any_form = |line: &&Line<'_>| {
        let mut words = line.text.split_whitespace();
        let ends = [words.next(), words.next_back()];
        !line.text.starts_with('#')
            && (line.is_table_row() || ends.into_iter().flatten().any(is_number))
    };
    match row.or_else(|| titles.filter(is_row_of_any_form).nth(2)) {
        Some(row) => Err(row.error(
            "looks like a row, but is above the header; move it below the header or remove it",
        )),
        None => Ok(()),
    }
}
