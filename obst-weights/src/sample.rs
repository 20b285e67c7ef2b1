//! The first lines of a file, from which its layout is worked out.
//!
//! Most of them decide, so that a bad row gets its own error and cannot change the layout.

use crate::cells::{Cursor, Record, Separator};
use crate::error::shown;
use crate::number::{is_number, value};
use crate::{Error, Weight};

/// How many lines that are not blank decide the layout.
const SAMPLE_LINES: usize = 1000;

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) start: Cursor<'a>,
    pub(crate) text: &'a str,
    pub(crate) follows_blank: bool,
}

impl<'a> Line<'a> {
    pub(crate) fn split(&self, separator: Separator) -> Record<'a> {
        let mut record = Record::default();
        let mut cursor = self.start;
        cursor.take_record(separator, true, &mut record);
        record
    }

    /// Whether `separator` splits this into a number and something else.
    pub(crate) fn is_row(&self, separator: Separator) -> bool {
        let record = self.split(separator);
        // A line such as `, 500` has the key `,`, and no comma between its cells.
        let has_key =
            record.filled().count() > 1 || (separator == Separator::Tab && record.cells.len() > 1);
        has_key && record.filled().any(is_number)
    }

    pub(crate) fn is_table_row(&self) -> bool {
        let mut separators = Separator::OF_TABLES.into_iter();
        separators.any(|separator| self.is_row(separator))
    }

    /// An error that shows this line, and goes on with `rest`.
    pub(crate) fn error(&self, rest: &str) -> Error {
        Error::at(self.start.line, format!("{} {rest}", shown(self.text)))
    }
}

pub(crate) fn sample(mut cursor: Cursor<'_>) -> Result<Vec<Line<'_>>, Error> {
    let mut lines = Vec::new();
    let mut follows_blank = false;
    while lines.len() < SAMPLE_LINES && cursor.has_line()? {
        let start = cursor;
        let text = cursor.take_line();
        if text.trim_start_matches([' ', '\t', ',', ';']).is_empty() {
            follows_blank = true;
        } else if !is_frame(text) {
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

/// Whether `line` is a rule of a drawn table, psql's `(6 rows)`, or a Markdown code fence.
pub(crate) fn is_frame(line: &str) -> bool {
    let row_count = line.trim().strip_prefix('(').and_then(|rest| {
        rest.strip_suffix(" rows)")
            .or_else(|| rest.strip_suffix(" row)"))
    });
    let language = line.strip_prefix("```");
    row_count.is_some_and(is_number)
        || (line.bytes().all(|byte| b"-+|: ".contains(&byte)) && line.contains("--"))
        || language.is_some_and(|name| name.bytes().all(|byte| byte.is_ascii_alphabetic()))
}

/// Whether more than half of `items` pass `test`.
pub(crate) fn most<T>(items: &[T], test: impl Fn(&T) -> bool) -> bool {
    2 * items.iter().filter(|item| test(item)).count() > items.len()
}

/// The sample's rows, split into columns.
pub(crate) struct Grid<'a>(pub(crate) Vec<Record<'a>>);

impl<'a> Grid<'a> {
    /// Fewer rows than this fit the patterns below by chance.
    const MIN_ROWS: usize = 3;

    pub(crate) fn new(lines: &[Line<'a>], separator: Separator) -> Grid<'a> {
        Grid(lines.iter().map(|line| line.split(separator)).collect())
    }

    pub(crate) fn numbers_in(&self, column: usize) -> usize {
        self.0.iter().filter(|row| row.is_number(column)).count()
    }

    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        2 * self.numbers_in(column) >= self.0.len()
    }

    pub(crate) fn is_whole(&self, column: usize) -> bool {
        self.weights(column).all(Weight::is_count)
    }

    fn weights(&self, column: usize) -> impl Iterator<Item = Weight> {
        let cells = self.0.iter().map(move |row| row.raw(column).trim());
        cells.map(|cell| value(cell).unwrap_or_default())
    }

    pub(crate) fn is_blank(&self, column: usize) -> bool {
        self.0.iter().all(|row| row.raw(column).trim().is_empty())
    }

    /// Whether `column` only numbers the rows, from 0 or 1.
    pub(crate) fn is_numbering(&self, column: usize) -> bool {
        let counts_from = |first| {
            let mut rows = self.0.iter().zip(first..);
            rows.all(|(row, number)| row.raw(column).trim().parse() == Ok::<usize, _>(number))
        };
        self.0.len() >= Self::MIN_ROWS && (counts_from(0) || counts_from(1))
    }

    /// The one of `columns` that holds the counts, if each other is their share or running total.
    pub(crate) fn counts_among(&self, columns: &[usize]) -> Option<usize> {
        if let [only] = columns {
            return Some(*only);
        }
        let is_whole = |&&column: &&usize| self.is_whole(column);
        let chosen = *columns.iter().find(is_whole).or(columns.first())?;
        let counts: Vec<f64> = self.weights(chosen).map(Weight::value).collect();
        let follows = |&column: &usize| {
            let values: Vec<f64> = self.weights(column).map(Weight::value).collect();
            let previous = [0.0].iter().chain(&values);
            let steps: Vec<f64> = values.iter().zip(previous).map(|(b, a)| b - a).collect();
            are_proportional(&counts, &values) || are_proportional(&counts, &steps)
        };
        (self.0.len() >= Self::MIN_ROWS && columns.iter().all(follows)).then_some(chosen)
    }
}

fn are_proportional(a: &[f64], b: &[f64]) -> bool {
    /// The sum of all differences in share that rounding may cause.
    const TOLERANCE: f64 = 0.1;
    let a_total: f64 = a.iter().sum();
    let b_total: f64 = b.iter().sum();
    let difference = |(a, b): (&f64, &f64)| (a / a_total - b / b_total).abs();
    a.iter().zip(b).map(difference).sum::<f64>() <= TOLERANCE
}
