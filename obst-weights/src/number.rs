//! Reads a column of weights as people and spreadsheets write them.
//!
//! `1,200` and `1.200` each have two readings. Such cells wait until the whole column has been
//! seen, because any `0.5` or `12,00` in it says which mark is the decimal one.

use crate::cells::Separator;
use crate::error::shown;
use crate::{Doubt, Error, Guess, Row, Weight};

/// Marks that group digits and never start a fraction.
const GROUP_MARKS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

/// Whether `cell` is meant as a number, be it a valid weight or not.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    let unsigned = cell.strip_prefix(['-', '+', '−']).unwrap_or(cell);
    let is_part =
        |c: char| c.is_ascii_digit() || ".,_%eE+-".contains(c) || GROUP_MARKS.contains(&c);
    matches!(
        unsigned.as_bytes(),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]
    ) && unsigned.chars().all(is_part)
}

/// Whether the one mark in `number` could either group thousands or start a fraction.
pub(crate) fn is_ambiguous(number: &str) -> bool {
    match number.as_bytes() {
        [b'1'..=b'9', lead @ .., b'.' | b',', a, b, c] if lead.len() <= 2 => {
            lead.iter().chain([a, b, c]).all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// A cell kept as evidence, and for messages.
#[derive(Clone, Copy)]
struct Example<'a> {
    line: usize,
    text: &'a str,
}

/// What the cells say about one of `.` and `,`.
#[derive(Default)]
struct Mark<'a> {
    /// A cell that shows this to be the decimal mark.
    is_decimal: Option<Example<'a>>,
    first_ambiguous: Option<Example<'a>>,
    /// Rows whose weight was read as if this mark grouped thousands.
    ambiguous_rows: Vec<usize>,
    /// Some ambiguous cell ends in a zero, which a fraction would not need.
    has_trailing_zero: bool,
}

/// The weights of one file.
#[derive(Default)]
pub(crate) struct WeightColumn<'a> {
    point: Mark<'a>,
    comma: Mark<'a>,
    has_whole_number: bool,
    has_ungrouped_thousands: bool,
    percentage: Option<Example<'a>>,
    plain: Option<Example<'a>>,
}

impl<'a> WeightColumn<'a> {
    /// Reads the weight of row number `row`. [`Self::finish`] may still correct it.
    pub(crate) fn read(&mut self, text: &'a str, line: usize, row: usize) -> Result<Weight, Error> {
        let cell = Example { line, text };
        if let Some(count) = small_integer(text.as_bytes()) {
            if count > 0 {
                self.has_whole_number = true;
                self.has_ungrouped_thousands |= count >= 1000;
                self.plain = Some(cell);
            }
            return Ok(Weight::from(count));
        }
        let (number, is_percentage) = match text.strip_suffix('%') {
            Some(number) => (number.trim_end(), true),
            None => (text, false),
        };
        let number = number.strip_prefix('+').unwrap_or(number);
        let tidied = self.tidy(number, cell, row);
        let weight: Weight = match tidied.as_deref().unwrap_or(number).parse() {
            Ok(weight) => weight,
            Err(error) => {
                let error = crate::ParseWeightError::about(error, text);
                return Err(Error::at(line, error.to_string()));
            }
        };
        if is_percentage {
            self.percentage.get_or_insert(cell);
            return Ok(weight.times_ten_to(-2));
        }
        if !weight.is_zero() {
            self.plain = Some(cell);
        }
        Ok(weight)
    }

    /// Respells `number` as Rust would, or returns `None` if its marks make no sense.
    fn tidy(&mut self, number: &str, cell: Example<'a>, row: usize) -> Option<String> {
        let bytes = number.as_bytes();
        if is_ambiguous(number) {
            let at = bytes.len() - 4;
            let mark = self.mark(bytes[at]);
            mark.first_ambiguous.get_or_insert(cell);
            mark.ambiguous_rows.push(row);
            mark.has_trailing_zero |= bytes[at + 3] == b'0';
            return Some([&number[..at], &number[at + 1..]].concat());
        }
        let (mut whole, mut fraction) = (number, None);
        let mut at = bytes.len();
        while at > 0 && bytes[at - 1] != b'.' && bytes[at - 1] != b',' {
            at -= 1;
        }
        if at > 0 {
            let last = bytes[at - 1];
            // A mark that repeats groups digits, which leaves the other one for fractions.
            let decimal = match (bytes[..at - 1].contains(&last), last) {
                (true, b'.') => b',',
                (true, _) => b'.',
                (false, _) => {
                    (whole, fraction) = (&number[..at - 1], Some(&number[at..]));
                    last
                }
            };
            self.mark(decimal).is_decimal.get_or_insert(cell);
        }
        let mut tidied = match whole {
            "" if fraction.is_some_and(|digits| !digits.is_empty()) => "0".to_owned(),
            _ if small_integer(whole.as_bytes()).is_some() => whole.to_owned(),
            _ => ungroup(whole)?,
        };
        if let Some(fraction) = fraction {
            tidied.push('.');
            tidied.push_str(fraction);
        }
        Some(tidied)
    }

    fn mark(&mut self, mark: u8) -> &mut Mark<'a> {
        match mark {
            b'.' => &mut self.point,
            _ => &mut self.comma,
        }
    }

    /// Settles the ambiguous weights of `rows`, or says why that cannot be done. If nothing in the
    /// file speaks for either reading, it takes the usual one and returns the doubt.
    pub(crate) fn finish(
        self,
        rows: &mut [Row],
        separator: Separator,
    ) -> Result<Option<Doubt>, Error> {
        if let (Some(percentage), Some(plain)) = (self.percentage, self.plain) {
            return Err(clash(percentage, plain, "write all or none as percentages"));
        }
        if let (Some(point), Some(comma)) = (self.point.is_decimal, self.comma.is_decimal) {
            return Err(clash(point, comma, "use one decimal mark throughout"));
        }
        let mut doubt = None;
        for (byte, mark, other) in [
            (b'.', &self.point, &self.comma),
            (b',', &self.comma, &self.point),
        ] {
            let Some(Example { line, text }) = mark.first_ambiguous else {
                continue;
            };
            let is_decimal = match (mark.is_decimal, other.is_decimal) {
                (Some(_), _) => Some(true),
                (_, Some(_)) => Some(false),
                _ if other.first_ambiguous.is_some() => None,
                _ => self.infer_is_decimal(byte, mark, separator),
            };
            let number = text.trim_end_matches('%').trim_end();
            let whole = number.replace(['.', ','], "");
            let fix = format!("write `{whole}` or `{number}0`");
            let Some(is_decimal) = is_decimal else {
                let cause = "could have a thousands separator or a decimal mark";
                return Err(Error::at(
                    line,
                    format!("the weight `{text}` {cause}; {fix}"),
                ));
            };
            let is_guessed = mark
                .is_decimal
                .or(other.is_decimal)
                .or(self.percentage)
                .is_none()
                && !self.has_whole_number;
            if is_guessed {
                let weighed = rows.iter().filter(|row| !row.weight.is_zero()).count();
                let is_uniform = weighed == mark.ambiguous_rows.len();
                let role = if is_decimal {
                    "a decimal mark"
                } else {
                    "a thousands separator"
                };
                doubt = Some(Doubt {
                    line,
                    guess: if is_uniform {
                        Guess::Scale
                    } else {
                        Guess::Proportions
                    },
                    message: format!("the weight `{text}` is taken to have {role}; {fix}"),
                });
            }
            if is_decimal {
                for &row in &mark.ambiguous_rows {
                    rows[row].weight = rows[row].weight.times_ten_to(-3);
                }
            }
        }
        Ok(doubt)
    }

    /// Whether `mark` is the decimal one, in a column where no single cell says so.
    fn infer_is_decimal(&self, byte: u8, mark: &Mark<'_>, separator: Separator) -> Option<bool> {
        // Spreadsheets separate with semicolons just where the comma is the decimal mark.
        let is_usually_decimal = (byte == b',') == (separator == Separator::Semicolon);
        if self.percentage.is_some() {
            Some(true)
        } else if !self.has_whole_number || separator == Separator::Comma {
            Some(is_usually_decimal)
        } else if is_usually_decimal {
            self.has_ungrouped_thousands.then_some(true)
        } else {
            mark.has_trailing_zero.then_some(false)
        }
    }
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

/// The value of 1 to 19 plain digits, which nearly every weight is.
fn small_integer(bytes: &[u8]) -> Option<u64> {
    let length = bytes.len();
    if length == 0 || length > 19 {
        return None;
    }
    let (mut value, mut at) = (0, 0);
    while at < length {
        let digit @ b'0'..=b'9' = bytes[at] else {
            return None;
        };
        value = value * 10 + (digit - b'0') as u64;
        at += 1;
    }
    Some(value)
}

/// Removes the marks from `1,234,567`, `1 234` or the Indian `12,34,567`.
fn ungroup(whole: &str) -> Option<String> {
    let is_mark = |c: char| c == '.' || c == ',' || GROUP_MARKS.contains(&c);
    let Some(mark) = whole.chars().find(|&c| is_mark(c)) else {
        return Some(whole.to_owned());
    };
    let groups: Vec<_> = whole.split(mark).collect();
    let [first, middle @ .., last] = &groups[..] else {
        return None;
    };
    let is_grouped = matches!(first.trim_start_matches('-').len(), 1..=3)
        && middle
            .iter()
            .all(|group| group.len() == 3 || (group.len() == 2 && mark == ','))
        && last.len() == 3;
    is_grouped.then(|| groups.concat())
}
