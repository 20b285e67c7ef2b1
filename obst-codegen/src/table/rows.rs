//! Places the rows of a weights file among a table's keys.

use std::collections::BTreeMap;
use std::path::Path;

use obst_weights::{Kind, Row};

use super::key::integer_ordinal;
use super::tally::{MissShape, Tally};
use super::{Atom, Table};
use crate::parse::tokens::spelled;
use crate::parse::{Column, IntType};

pub fn add_file(path: &Path, table: &Table<'_>, tally: &mut Tally<'_, '_>) -> Result<(), String> {
    let rows = obst_weights::read(path).map_err(|error| error.to_string())?;
    let reading = Reading::choose(table, &rows);
    let fail = |row: &Row, cause: &str| {
        let key: String = String::from_utf8_lossy(&row.key).chars().take(40).collect();
        format!(
            "{}:{}: `{}` {cause}",
            path.display(),
            row.line,
            key.escape_debug()
        )
    };

    let mut has_hit = false;
    for row in &rows {
        match row.kind {
            Kind::FirstGap => tally.add(Err(0), row.weight),
            Kind::MissLength => {
                let length = str::from_utf8(&row.key)
                    .ok()
                    .and_then(|length| length.parse().ok());
                let length = length.ok_or_else(|| fail(row, "is not a length"))?;
                tally.add_shape(MissShape { length, ends: None }, row.weight);
            }
            kind => {
                let position = reading
                    .position(table, &row.key)
                    .map_err(|cause| fail(row, &cause))?;
                has_hit |= matches!(position, Some(Ok(_)));
                match position {
                    None => tally.add_somewhere(row.weight),
                    Some(Ok(rank)) if kind == Kind::GapAfter => {
                        tally.add(Err(rank + 1), row.weight)
                    }
                    Some(position) => tally.add(position, row.weight),
                }
                if let (Reading::Text, Kind::Query, Some(Err(_))) = (&reading, kind, position) {
                    tally.add_missed_text(&row.key, row.weight);
                }
            }
        }
    }

    // Such a file most likely holds values, which would all be misread as misses.
    match rows.iter().find(|row| row.kind == Kind::Query) {
        Some(row) if table.is_spelled() && !has_hit && table.len() > 0 => {
            let example = table.label(0);
            Err(fail(
                row,
                &format!("and all later rows name no key: spell keys as in `{example}`"),
            ))
        }
        _ => Ok(()),
    }
}

/// How a row's text names a query.
enum Reading {
    Text,
    /// By value. Where `bare_characters` holds, `5` is the character and not the number.
    Scalar {
        bare_characters: bool,
    },
    /// By the key's spelling in the source, since its value is unknown or no plain text.
    Spelled(BTreeMap<Vec<u8>, usize>),
}

impl Reading {
    fn choose(table: &Table<'_>, rows: &[Row]) -> Self {
        if table.is_spelled() {
            return Self::Spelled(spellings(table));
        }
        let keys = || {
            rows.iter()
                .filter(|row| matches!(row.kind, Kind::Query | Kind::GapAfter))
                .map(|row| &row.key)
        };
        let is_number =
            |key: &Vec<u8>| str::from_utf8(key).is_ok_and(|key| number(key.trim()).is_some());
        let is_byte_literal =
            |entry: &super::Entry<'_>| spelled(&entry.written.tokens).starts_with("b'");
        let bare_characters = match table.key_type.columns[0] {
            Column::Str | Column::Bytes => return Self::Text,
            Column::Char => {
                !keys().any(|key| key.len() > 1 && key.iter().all(u8::is_ascii_digit))
                    || !keys().all(is_number)
            }
            Column::Int(IntType::U8) => {
                table.entries.iter().any(is_byte_literal) && !keys().all(is_number)
            }
            _ => false,
        };
        Self::Scalar { bare_characters }
    }

    /// `None` for a miss whose gap is unknown.
    fn position(
        &self,
        table: &Table<'_>,
        key: &[u8],
    ) -> Result<Option<Result<usize, usize>>, String> {
        Ok(match self {
            Self::Text if table.fold => Some(table.text_position(&key.to_ascii_lowercase())),
            Self::Text => Some(table.text_position(key)),
            Self::Scalar { bare_characters } => {
                let ordinal = scalar(key, &table.key_type.columns[0], *bare_characters)?;
                Some(table.scalar_position(ordinal))
            }
            Self::Spelled(ranks) => {
                let rank = ranks
                    .get(key)
                    .or_else(|| ranks.get(&loosely(key, table.fold)));
                rank.map(|&rank| Ok(rank))
            }
        })
    }
}

/// Each key's own spelling, and where that takes none of them, looser ones: without spaces, and
/// `EINTR` for `libc::EINTR`.
fn spellings(table: &Table<'_>) -> BTreeMap<Vec<u8>, usize> {
    let mut ranks: BTreeMap<_, _> = (0..table.len())
        .map(|rank| (table.spelling(rank), rank))
        .collect();
    for (rank, entry) in table.entries.iter().enumerate() {
        let loose = loosely(&table.spelling(rank), table.fold);
        if let [Atom::Opaque(_)] = entry.key.atoms[..] {
            let name = loose
                .rsplit(|&byte| byte == b':')
                .next()
                .unwrap_or_default();
            ranks.entry(name.to_vec()).or_insert(rank);
        }
        ranks.entry(loose).or_insert(rank);
    }
    ranks
}

fn loosely(spelling: &[u8], fold: bool) -> Vec<u8> {
    let kept = spelling.iter().filter(|&&byte| byte != b' ');
    kept.map(|byte| {
        if fold {
            byte.to_ascii_lowercase()
        } else {
            *byte
        }
    })
    .collect()
}

fn scalar(key: &[u8], column: &Column, bare_characters: bool) -> Result<u128, String> {
    let text = String::from_utf8_lossy(key);
    if let Column::Bool = column {
        return match text.trim().to_ascii_lowercase().as_str() {
            "false" | "0" => Ok(0),
            "true" | "1" => Ok(1),
            _ => Err("is not `true` or `false`".to_owned()),
        };
    }
    let is_char = matches!(column, Column::Char);
    let mut characters = text.chars();
    let (negative, magnitude) = match (characters.next(), characters.next(), key) {
        (_, _, [byte]) if bare_characters && !is_char => (false, (*byte).into()),
        (Some(only), None, _) if bare_characters && is_char => (false, only as u128),
        _ if bare_characters && !key.is_empty() && key.iter().all(u8::is_ascii_digit) => {
            return Err("is a number among characters: write it as `U+0041` or `0x41`".to_owned());
        }
        _ => number(text.trim()).ok_or_else(|| match column {
            Column::Char => "is not one character, or a code point such as `U+0041`".to_owned(),
            _ => format!("is not an integer, as keys of type `{column}` are"),
        })?,
    };
    let is_valid = |&ordinal: &u128| !is_char || char::from_u32(ordinal as u32).is_some();
    let ordinal = integer_ordinal(negative, magnitude, column).filter(is_valid);
    ordinal.ok_or_else(|| format!("is outside `{column}`: remove the row, or widen the key type"))
}

/// A sign and a magnitude, from decimal, `0x`, `0o`, `0b`, `U+` or a character in single quotes.
fn number(text: &str) -> Option<(bool, u128)> {
    if let Some(quoted) = text.strip_prefix('b').unwrap_or(text).strip_prefix('\'') {
        let character: char = quoted.strip_suffix('\'')?.parse().ok()?;
        return Some((false, character as u128));
    }
    let unsigned = text.strip_prefix(['-', '\u{2212}']);
    let digits = unsigned.unwrap_or(text);
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x" | "0X" | "U+" | "u+", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, digits),
    };
    let magnitude = u128::from_str_radix(digits, radix)
        .or_else(|_| u128::from_str_radix(&digits.replace('_', ""), radix));
    Some((unsigned.is_some(), magnitude.ok()?))
}
