//! JSON: an array of objects or of scalars, or one object.
//!
//! Values stay the file's own text until their type is known. So a number keeps every digit, and
//! each cell knows where it stands.

use std::fmt;

use serde_core::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::cells::{Cell, Fault, Rows, columns_named, offset_in, too_many_rows};
use crate::limits;

pub fn rows<'a>(text: &'a str, names: &[&str]) -> Result<Rows<'a>, Fault> {
    let mut rows = Rows::new(names.len());
    let Members { fields, values } = parse(text, text)?;
    if text.trim_start().starts_with('{') {
        let titles = ["key", "value"].map(|title| Cell::new(title, 0));
        let columns = columns_named(names, &titles, 0)?;
        for pair in fields.into_iter().zip(values) {
            for &column in &columns {
                rows.push(cell(text, <[&str; 2]>::from(pair)[column])?)?;
            }
        }
        return Ok(rows);
    }
    let are_objects = names.len() > 1 || values.first().is_some_and(|first| first.starts_with('{'));
    // Most files repeat their fields in each object, and matching names is slow unoptimised.
    let (mut known_fields, mut columns) = (None, Vec::new());
    for element in values {
        let offset = offset_in(text, element);
        if !are_objects {
            rows.push(cell(text, element)?)?;
            continue;
        } else if !element.starts_with('{') {
            let cause = format!("expected an object with the field `{}`", names[0]);
            return Err(Fault::new(offset, cause));
        }
        let Members { fields, values } = parse(text, element)?;
        if known_fields.as_ref() != Some(&fields) {
            let titles = fields.iter().map(|field| cell(text, field));
            columns = columns_named(names, &titles.collect::<Result<Vec<_>, _>>()?, offset)?;
            known_fields = Some(fields);
        }
        for &column in &columns {
            rows.push(cell(text, values[column])?)?;
        }
    }
    Ok(rows)
}

fn cell<'a>(text: &'a str, written: &'a str) -> Result<Cell<'a>, Fault> {
    let offset = offset_in(text, written);
    let refuse = |found: &str| {
        let cause = format!("a cell is a string, a number, `true` or `false`, and this is {found}");
        Err(Fault::new(offset, cause))
    };
    match written.as_bytes()[0] {
        b'"' => Ok(Cell::new(parse::<String>(text, written)?, offset)),
        b'n' => refuse("`null`"),
        b'[' => refuse("an array"),
        b'{' => refuse("an object"),
        _ => Ok(Cell {
            may_be_text: false,
            ..Cell::new(written, offset)
        }),
    }
}

/// Parses `part`, which is a slice of `text`.
fn parse<'a, T: Deserialize<'a>>(text: &str, part: &'a str) -> Result<T, Fault> {
    serde_json::from_str(part).map_err(|error| {
        let lines_before = part
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1));
        let within = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = message
            .rsplit_once(" at line ")
            .map_or(&*message, |(cause, _)| cause);
        let start = String::from_iter(cause.chars().take(100));
        Fault::new(
            offset_in(text, part) + within,
            format!("cannot read this JSON: {start}"),
        )
    })
}

/// An object's or an array's members as they are written. A map would lose repeated fields.
#[derive(Default)]
struct Members<'a> {
    /// Empty for an array.
    fields: Vec<&'a str>,
    values: Vec<&'a str>,
}

impl<'a> Members<'a> {
    fn push<E: Error>(&mut self, value: &'a RawValue) -> Result<(), E> {
        if self.values.len() == limits::KEYS {
            return Err(E::custom(too_many_rows()));
        }
        self.values.push(value.get());
        Ok(())
    }
}

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut array: A) -> Result<Self, A::Error> {
        while let Some(value) = array.next_element()? {
            self.push(value)?;
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some((field, value)) = object.next_entry::<&RawValue, _>()? {
            self.fields.push(field.get());
            self.push(value)?;
        }
        Ok(self)
    }
}
