//! Reads a cell as its column's type.

use proc_macro2::{Ident, Span};

use super::cells::{Cell, shown};
use super::syntax::{CellType, DataColumn};
use crate::key_type::row::number;
use crate::key_type::{Column, FloatType, IntType};
use crate::parse::Place;

pub enum Value<'a> {
    Text(&'a str),
    Number {
        is_negative: bool,
        magnitude: Magnitude,
    },
    Char(char),
    /// Also `true` and `false`.
    Ident(Ident),
    /// The first, and the last of a range.
    CodePoints(u32, Option<u32>),
}

#[derive(Clone, Copy)]
pub enum Magnitude {
    Int(u128, IntType),
    F32(f32),
    F64(f64),
}

pub struct ValueReader<'a> {
    column: &'a DataColumn,
    /// The decimal mark of the cells so far.
    mark: Option<char>,
}

impl<'a> ValueReader<'a> {
    pub fn new(column: &'a DataColumn) -> Self {
        Self { column, mark: None }
    }

    /// The error is the cause, for [`Self::error`].
    pub fn value<'c>(&mut self, cell: &'c Cell<'_>) -> Result<Value<'c>, String> {
        let text = &*cell.text;
        let value = match self.column.cell_type {
            CellType::Text | CellType::Char | CellType::Ident | CellType::CodePoints
                if !cell.may_be_text =>
            {
                Err("is no string: put it in quotes, or give the column its type".to_owned())
            }
            CellType::Text => Ok(Value::Text(text)),
            CellType::Int(int) => integer(text.trim(), int),
            CellType::Float(float) => self.float(text.trim(), float),
            CellType::Bool => truth(text.trim()),
            CellType::Char => (text.parse().or_else(|_| text.trim().parse()))
                .map(Value::Char)
                .map_err(|_| "is not one character".to_owned()),
            CellType::Ident => identifier(text.trim()),
            CellType::CodePoints => code_points(text.trim()),
        };
        value.map_err(|cause| match text {
            "" => format!("the empty cell {cause}"),
            _ => format!("{} {cause}", shown(text)),
        })
    }

    pub fn error(&self, place: &Place, cause: &str) -> syn::Error {
        let DataColumn { name, span, .. } = self.column;
        syn::Error::new(*span, format!("{place}: in the column `{name}`, {cause}"))
    }

    /// A decimal comma is taken where it cannot be grouping thousands.
    fn float(&mut self, text: &str, float: FloatType) -> Result<Value<'static>, String> {
        let unsigned = text.strip_prefix(['-', '\u{2212}']);
        let digits = unsigned.unwrap_or(text);
        let decimal = digits.replace(',', ".");
        let (magnitude, size) = match float {
            FloatType::F32 => decimal
                .parse()
                .map(|size| (Magnitude::F32(size), size.into())),
            FloatType::F64 => decimal.parse().map(|size| (Magnitude::F64(size), size)),
        }
        .ok()
        .filter(|(_, size): &(_, f64)| size.is_finite() && size.is_sign_positive())
        .ok_or_else(|| {
            format!(
                "is no finite `{}`: write a number such as `-1234.5`",
                float.name()
            )
        })?;
        let is_lost =
            |mantissa: &str| size == 0.0 && mantissa.contains(|digit| matches!(digit, '1'..='9'));
        if digits.split(['e', 'E']).next().is_some_and(is_lost) {
            return Err(format!("is too small for `{}`: write 0", float.name()));
        }
        let is_group = |(whole, rest): (&str, &str)| {
            rest.len() == 3 && (1.0..1000.0).contains(&size) && !whole.starts_with('0')
        };
        if digits.split_once(',').is_some_and(is_group) {
            return Err(
                "may be thousands or a fraction: write it without the comma, or with a point"
                    .to_owned(),
            );
        }
        if let Some(mark) = digits.chars().find(|mark| matches!(mark, '.' | ',')) {
            if *self.mark.get_or_insert(mark) != mark {
                return Err("has another decimal mark than the cells above: use one, and group no thousands".to_owned());
            }
        }
        Ok(Value::Number {
            is_negative: unsigned.is_some(),
            magnitude,
        })
    }
}

fn integer(text: &str, int: IntType) -> Result<Value<'static>, String> {
    let name = int.name;
    // pandas writes the integers of some columns so.
    let whole = text.strip_suffix(".0").unwrap_or(text);
    let (is_negative, magnitude) = number(whole).ok_or_else(|| {
        format!("is no `{name}`: write a whole number, with no mark between its digits")
    })?;
    Column::Int(int)
        .ordinal_of(is_negative, magnitude)
        .ok_or_else(|| format!("does not fit `{name}`: give the column another type"))?;
    Ok(Value::Number {
        is_negative: is_negative && magnitude > 0,
        magnitude: Magnitude::Int(magnitude, int),
    })
}

fn truth(text: &str) -> Result<Value<'static>, String> {
    let word = match &*text.to_ascii_lowercase() {
        "true" | "1" => "true",
        "false" | "0" => "false",
        _ => return Err("is no `bool`: write `true`, `false`, `1` or `0`".to_owned()),
    };
    Ok(Value::Ident(Ident::new(word, Span::call_site())))
}

/// A keyword becomes a raw identifier, so that it is only ever a name.
fn identifier(text: &str) -> Result<Value<'static>, String> {
    let name = text.strip_prefix("r#").unwrap_or(text);
    let starts_well = name.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first));
    if !starts_well || !name.chars().all(unicode_ident::is_xid_continue) {
        return Err("is not one identifier".to_owned());
    } else if matches!(name, "_" | "crate" | "self" | "Self" | "super")
        || name.starts_with("__obst")
    {
        return Err("is reserved, and cannot be an identifier".to_owned());
    }
    let plain = Ident::new(name, Span::call_site());
    // syn does not know `gen`, and `obst generate` would take a `::core` for one of its own paths.
    let is_keyword = name.starts_with(char::is_lowercase)
        && (matches!(name, "core" | "gen")
            || syn::parse2::<Ident>(proc_macro2::TokenTree::from(plain.clone()).into()).is_err());
    Ok(Value::Ident(match is_keyword {
        true => Ident::new_raw(name, Span::call_site()),
        false => plain,
    }))
}

fn code_points(text: &str) -> Result<Value<'static>, String> {
    let code_point = |text: &str| {
        let digits = text.strip_prefix("U+").unwrap_or(text);
        let code = u32::from_str_radix(digits, 16).ok();
        code.filter(|&code| code <= char::MAX.into() && !digits.starts_with('+'))
    };
    let value = match text.split_once("..") {
        Some((first, last)) => code_point(first).zip(code_point(last).map(Some)),
        None => code_point(text).zip(Some(None)),
    };
    let (first, last) = value
        .ok_or("is no code point or range of them: write `0041` or `0041..005A`, up to `10FFFF`")?;
    Ok(Value::CodePoints(first, last))
}
