//! Reads the key of a weights file's row as a scalar, for the macros and the command alike.

use obst_weights::{Kind, Row};

use obst_plan::table::{Column, IntType};

pub struct ScalarReader<'a> {
    column: &'a Column,
    /// Whether `5` is the character, and not the number.
    bare_characters: bool,
}

impl<'a> ScalarReader<'a> {
    /// `has_characters` tells whether a table of `u8` takes its keys for characters, as in `b'a'`.
    pub fn new(column: &'a Column, rows: &[Row], has_characters: impl FnOnce() -> bool) -> Self {
        let is_number =
            |key: &[u8]| std::str::from_utf8(key).is_ok_and(|key| number(key.trim()).is_some());
        let are_numbers = || queries(rows).all(is_number);
        let bare_characters = match column {
            Column::Char => !queries(rows).any(is_several_digits) || !are_numbers(),
            Column::Int(IntType::U8) => has_characters() && (are_digits(rows) || !are_numbers()),
            _ => false,
        };
        Self {
            column,
            bare_characters,
        }
    }

    /// The key's ordinal, or the rest of a sentence on why it has none.
    pub fn ordinal(&self, key: &[u8]) -> Result<u128, String> {
        let Self {
            column,
            bare_characters,
        } = *self;
        let text = String::from_utf8_lossy(key);
        if let Column::Bool = column {
            return match text.trim().to_ascii_lowercase().as_str() {
                "false" | "0" => Ok(0),
                "true" | "1" => Ok(1),
                _ => Err("is not `true` or `false`".to_owned()),
            };
        }
        if let Column::Float(float) = column {
            let ordinal = float.ordinal(&text.trim().replace('_', "").replace('\u{2212}', "-"));
            return ordinal.ok_or_else(|| "is not a number such as `0.25` or `1e-3`".to_owned());
        }
        let is_char = matches!(column, Column::Char);
        let digits = key.trim_ascii();
        let is_decimal = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
        let mut characters = text.chars();
        let (negative, magnitude) = match (characters.next(), characters.next(), key) {
            (_, _, [byte]) if bare_characters && !is_char => (false, (*byte).into()),
            (Some(only), None, _) if bare_characters && is_char => (false, only as u128),
            // `0041` is how Unicode's files write hexadecimal.
            _ if is_decimal
                && (bare_characters || (is_char && matches!(digits, [b'0', _, ..]))) =>
            {
                return Err(
                    "is an unclear number among characters: write it as `U+0041` or `0x41`"
                        .to_owned(),
                );
            }
            _ => number(text.trim()).ok_or_else(|| match column {
                Column::Char => "is not one character, or a code point such as `U+0041`".to_owned(),
                _ => format!("is not an integer, as keys of type `{column}` are"),
            })?,
        };
        let is_valid = |&ordinal: &u128| !is_char || char::from_u32(ordinal as u32).is_some();
        let ordinal = column.ordinal_of(negative, magnitude).filter(is_valid);
        ordinal
            .ok_or_else(|| format!("is outside `{column}`: remove the row, or widen the key type"))
    }
}

pub fn names_a_query(row: &Row) -> bool {
    matches!(row.kind, Kind::Query | Kind::GapAfter)
}

fn queries(rows: &[Row]) -> impl Iterator<Item = &[u8]> {
    let rows = rows.iter().filter(|row| names_a_query(row));
    rows.map(|row| &row.key[..])
}

/// Whether each key is one digit, which is a character as well as a number.
pub fn are_digits(rows: &[Row]) -> bool {
    queries(rows).all(|key| matches!(key, [b'0'..=b'9']))
}

fn is_several_digits(key: &[u8]) -> bool {
    let key = key.trim_ascii();
    key.len() > 1 && key.iter().all(u8::is_ascii_digit)
}

/// A row's key, short and on one line, for a message.
pub fn shown(key: &[u8]) -> String {
    let key: String = String::from_utf8_lossy(key).chars().take(40).collect();
    format!("`{}`", key.escape_debug())
}

/// A sign and a magnitude, from decimal, `0x`, `0o`, `0b`, `U+` or a character in single quotes.
pub fn number(text: &str) -> Option<(bool, u128)> {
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
