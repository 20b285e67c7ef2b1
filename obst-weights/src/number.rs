//! Reads a column of weights as people and spreadsheets write them.
//!
//! Each cell is read twice: with a decimal point, and with a decimal comma. The other mark then
//! groups digits. The file's reading is the one that every cell allows.

use crate::cells::Separator;
use crate::error::shown;
use crate::{Error, Row, Weight};

/// The decimal marks. Arrays with an element for each are in this order.
const MARKS: [char; 2] = ['.', ','];
const POINT: usize = 0;
const COMMA: usize = 1;

/// Marks that group digits and never start a fraction.
const GROUP_MARKS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

/// Whether `cell` is a number in either reading, even a negative one.
pub(crate) fn is_number(cell: &str) -> bool {
    let unsigned = cell.strip_prefix(['-', '−']).unwrap_or(cell);
    matches!(unsigned.as_bytes(), [b'0'..=b'9' | b'.' | b'+', ..]) && value(unsigned).is_some()
}

/// Whether `cell` is a number with a mark or a percent sign, as a share is.
pub(crate) fn is_fraction(cell: &str) -> bool {
    cell.contains(['.', ',', '%']) && is_number(cell)
}

/// A cell's value in the first reading that it has, which is enough to compare columns.
pub(crate) fn value(cell: &str) -> Option<Weight> {
    let count = small_integer(cell.as_bytes()).map(Weight::from);
    count.or_else(|| MARKS.into_iter().find_map(|mark| read(cell, mark)))
}

fn read(cell: &str, decimal_mark: char) -> Option<Weight> {
    if let Some(percentage) = cell.strip_suffix('%') {
        let percentage = read_number(percentage.trim_end(), decimal_mark)?;
        return format!("{}e-2", percentage.value()).parse().ok();
    }
    read_number(cell, decimal_mark)
}

fn read_number(number: &str, decimal_mark: char) -> Option<Weight> {
    let number = number.strip_prefix('+').unwrap_or(number);
    let as_in_rust = match number.split_once(decimal_mark) {
        Some((_, "")) => return None,
        Some(("", fraction)) if decimal_mark == '.' => format!("0.{fraction}"),
        Some((whole, fraction)) => format!("{}.{fraction}", ungroup(whole)?),
        None => ungroup(number)?,
    };
    as_in_rust.parse().ok()
}

/// Removes the marks from `1,234,567`, `1 234` or the Indian `12,34,567`.
fn ungroup(whole: &str) -> Option<String> {
    let is_mark = |c: &char| MARKS.contains(c) || GROUP_MARKS.contains(c);
    let Some(mark) = whole.chars().find(is_mark) else {
        return Some(whole.to_owned());
    };
    let (first, rest) = whole.split_once(mark)?;
    let mut groups = rest.rsplit(mark);
    let is_grouped = whole.chars().all(|c| c == mark || c.is_ascii_digit())
        && matches!(first.as_bytes(), [b'1'..=b'9', more @ ..] if more.len() <= 2)
        && groups.next()?.len() == 3
        && groups.all(|group| group.len() == 3 || (group.len() == 2 && mark == ','));
    is_grouped.then(|| whole.replace(mark, ""))
}

/// The value of 1 to 19 plain digits, which nearly every weight is.
fn small_integer(bytes: &[u8]) -> Option<u64> {
    let length = bytes.len();
    if length == 0 || length > 19 {
        return None;
    }
    let mut value = 0;
    let mut at = 0;
    while at < length {
        let digit @ b'0'..=b'9' = bytes[at] else {
            return None;
        };
        value = value * 10 + (digit - b'0') as u64;
        at += 1;
    }
    Some(value)
}

/// A cell kept as evidence, and for messages.
#[derive(Clone, Copy)]
struct Example<'a> {
    line: usize,
    text: &'a str,
}

/// What the weights of one file show of how they are written.
#[derive(Default)]
pub(crate) struct WeightColumn<'a> {
    /// The rows whose weight is another one with a decimal comma, and that weight.
    with_comma: Vec<(usize, Weight)>,
    /// For each decimal mark, a cell that has no other reading.
    needs: [Option<Example<'a>>; 2],
    /// For each mark, a cell such as `1.234` in which it has both readings.
    ambiguous: [Option<Example<'a>>; 2],
    /// Some ambiguous cell ends in a zero, which a fraction beside whole numbers would not need.
    has_trailing_zero: bool,
    /// The largest weight that is plain digits.
    largest_count: u64,
    /// Some cell such as `2 000` or `2e3` has no mark, and yet is not plain digits.
    has_other_thousands: bool,
    /// Some cell is no Rust number, so the column is not the clean form's.
    has_local_style: bool,
    percentage: Option<Example<'a>>,
    not_percentage: Option<Example<'a>>,
}

impl<'a> WeightColumn<'a> {
    /// Reads the weight of row number `row`. [`Self::finish`] may still correct it.
    pub(crate) fn read(&mut self, text: &'a str, line: usize, row: usize) -> Result<Weight, Error> {
        let cell = Example { line, text };
        if let Some(count) = small_integer(text.as_bytes()) {
            if count > self.largest_count {
                self.largest_count = count;
                self.not_percentage = Some(cell);
            }
            return Ok(Weight::from(count));
        }
        let as_in_rust = text.parse::<Weight>();
        self.has_local_style |= as_in_rust.is_err();
        // Once a cell needs the point, a Rust number has no other reading to try.
        let readings = match (&as_in_rust, self.needs[POINT]) {
            (Ok(weight), Some(_)) => [Some(*weight), None],
            _ => MARKS.map(|mark| read(text, mark)),
        };
        let weight = match (readings, as_in_rust) {
            ([Some(with_point), Some(with_comma)], _) if with_point != with_comma => {
                let mark = if text.contains('.') { POINT } else { COMMA };
                self.ambiguous[mark].get_or_insert(cell);
                self.has_trailing_zero |= text.ends_with('0');
                self.with_comma.push((row, with_comma));
                with_point
            }
            ([Some(weight), Some(_)], _) => {
                self.has_other_thousands |= !weight.is_zero();
                weight
            }
            ([Some(weight), None], _) | ([None, None], Ok(weight)) => {
                self.needs[POINT].get_or_insert(cell);
                weight
            }
            ([None, Some(weight)], _) => {
                self.needs[COMMA].get_or_insert(cell);
                weight
            }
            ([None, None], Err(error)) => return Err(Error::at(line, error.to_string())),
        };
        if text.ends_with('%') {
            self.percentage.get_or_insert(cell);
        } else if !weight.is_zero() {
            self.not_percentage.get_or_insert(cell);
        }
        Ok(weight)
    }

    /// Settles the ambiguous weights of `rows`, and returns [`crate::Reading::unknown_scale`].
    pub(crate) fn finish(
        self,
        rows: &mut [Row],
        separator: Separator,
        is_literal: bool,
    ) -> Result<Option<Error>, Error> {
        if let (Some(percentage), Some(other)) = (self.percentage, self.not_percentage) {
            return Err(clash(percentage, other, "write all or none as percentages"));
        }
        // Spreadsheets separate with semicolons just where the comma is the decimal mark.
        let usual = match separator {
            Separator::Semicolon => COMMA,
            _ => POINT,
        };
        let mut unknown_scale = None;
        let decimal_mark = match (self.needs, self.ambiguous) {
            ([Some(point), Some(comma)], _) => {
                return Err(clash(point, comma, "use one decimal mark throughout"));
            }
            ([None, Some(_)], _) => COMMA,
            ([Some(_), None], _) | (_, [None, None]) => POINT,
            _ if is_literal && !self.has_local_style => POINT,
            (_, [Some(cell), Some(_)]) => return Err(ambiguity(cell)),
            (_, [Some(cell), None] | [None, Some(cell)]) => {
                let mark = usize::from(self.ambiguous[COMMA].is_some());
                if self.percentage.is_some() {
                    mark
                } else if self.has_other_thousands {
                    return Err(ambiguity(cell));
                } else if self.largest_count == 0 {
                    unknown_scale = Some(ambiguity(cell));
                    usual
                } else if self.confirms_usual_reading(mark == usual, separator) {
                    usual
                } else {
                    return Err(ambiguity(cell));
                }
            }
        };
        if decimal_mark == COMMA {
            for (row, weight) in self.with_comma {
                rows[row].weight = weight;
            }
        }
        Ok(unknown_scale)
    }

    /// Whether the whole numbers beside the ambiguous cells bear out how those are usually read.
    fn confirms_usual_reading(&self, is_fraction: bool, separator: Separator) -> bool {
        let is_csv = separator == Separator::Comma;
        if is_fraction {
            self.largest_count >= 1000 || (is_csv && !self.has_trailing_zero)
        } else {
            is_csv || self.has_trailing_zero
        }
    }
}

fn ambiguity(Example { line, text }: Example<'_>) -> Error {
    let number = text.trim_end_matches('%').trim_end();
    let whole = number.replace(MARKS, "");
    let message = format!(
        "the weight {} could have a thousands separator or a decimal mark; \
         write `{whole}` or `{number}0`",
        shown(text)
    );
    Error::at(line, message)
}

fn clash(a: Example<'_>, b: Example<'_>, fix: &str) -> Error {
    let (earlier, later) = if a.line < b.line { (a, b) } else { (b, a) };
    let message = format!(
        "the weight {} is not written like {} on line {}; {fix}",
        shown(later.text),
        shown(earlier.text),
        earlier.line
    );
    Error::at(later.line, message)
}
