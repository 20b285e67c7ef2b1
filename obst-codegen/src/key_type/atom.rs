//! One field of a key: from its tokens to its value, and back to text.

use proc_macro2::{Literal, TokenStream, TokenTree};

use super::constant::Constant;
use crate::errors::error_on;
use crate::grouping::expression;
use crate::limits;
use crate::tokens::{list, spelled, stream};
use obst_plan::table::{Column, IntType};
use obst_plan::table::{character, signed};

/// One column's part of a key.
#[derive(Clone)]
pub enum Atom {
    /// An ordinal.
    Scalar(u128),
    /// `MIN` or `MAX` of a type whose width the macro cannot know. It sorts as this ordinal.
    Limit(u128),
    Text(Vec<u8>),
    Opaque(TokenStream),
    /// The value before an opaque one: the end of `A..B`.
    Before(TokenStream),
}

impl Atom {
    pub fn ordinal(&self) -> Option<u128> {
        match *self {
            Self::Scalar(ordinal) | Self::Limit(ordinal) => Some(ordinal),
            _ => None,
        }
    }

    pub fn is_opaque(&self) -> bool {
        matches!(self, Self::Opaque(_) | Self::Before(_))
    }

    /// As Rust would write it.
    pub fn label(&self, column: &Column) -> String {
        match (self, column) {
            (Self::Text(text), Column::Str) => format!("{:?}", String::from_utf8_lossy(text)),
            (Self::Text(bytes), _) => Literal::byte_string(bytes).to_string(),
            (Self::Opaque(tokens) | Self::Before(tokens), _) => spelled(&list(tokens.clone())),
            (Self::Limit(ordinal), _) if *ordinal == column.domain().1 => format!("{column}::MAX"),
            (Self::Limit(_), _) => format!("{column}::MIN"),
            (Self::Scalar(code), Column::Char) => format!("{:?}", character(*code)),
            (Self::Scalar(ordinal), Column::Float(float)) => float.label(*ordinal),
            (Self::Scalar(truth), Column::Bool) => (*truth != 0).to_string(),
            (Self::Scalar(ordinal), _) if column.is_signed() => signed(*ordinal).to_string(),
            (Self::Scalar(value), _) => value.to_string(),
        }
    }
}

pub fn limit(column: &Column, is_max: bool) -> Atom {
    let (least, greatest) = column.domain();
    let ordinal = if is_max { greatest } else { least };
    match column {
        Column::Named(_) => Atom::Limit(ordinal),
        Column::Int(int) if int.is_pointer_sized() && ordinal != 0 => Atom::Limit(ordinal),
        _ => Atom::Scalar(ordinal),
    }
}

pub fn atom(written: &[TokenTree], column: &Column) -> syn::Result<Atom> {
    let mismatch = |found: &str, fix: &str| {
        Err(error_on(
            written,
            format!("expected a key of type `{column}`, found {found}{fix}"),
        ))
    };
    let text = |bytes: Vec<u8>| match bytes.len() {
        ..=limits::KEY_BYTES => Ok(Atom::Text(bytes)),
        length => {
            let most = limits::KEY_BYTES;
            let message = format!(
                "this key has {length} bytes, the limit is {most}: shorten it, or use a digest"
            );
            Err(error_on(written, message))
        }
    };
    let takes = |int: Option<IntType>| match column {
        Column::Int(own) => int.is_none_or(|int| int == *own),
        Column::Named(_) | Column::Cast => true,
        _ => false,
    };
    match (Constant::of(written)?, column) {
        (Constant::Str(string), Column::Str) => text(string.into_bytes()),
        (Constant::Bytes(bytes), Column::Bytes) => text(bytes),
        (Constant::Char(character), Column::Char) => Ok(Atom::Scalar(character as u128)),
        (Constant::Bool(truth), Column::Bool) => Ok(Atom::Scalar(truth.into())),
        (
            Constant::Int {
                negative,
                magnitude,
                suffix,
            },
            _,
        ) if takes(suffix) => column
            .ordinal_of(negative, magnitude)
            .map(Atom::Scalar)
            .ok_or_else(|| {
                let (least, greatest) = column.domain();
                let [least, greatest] =
                    [least, greatest].map(|end| Atom::Scalar(end).label(column));
                let message =
                    format!("this key is outside `{column}`, which holds {least} to {greatest}");
                error_on(written, format!("{message}: declare a wider type"))
            }),
        (Constant::Float { text, suffix }, Column::Float(own))
            if suffix.is_none_or(|float| float == *own) =>
        {
            let (least, greatest) = column.domain();
            match own.ordinal(&text) {
                None => Err(error_on(written, "NaN is no key: nothing equals it")),
                Some(ordinal) if [least, greatest].contains(&ordinal) && !text.ends_with("inf") => {
                    Err(error_on(
                        written,
                        format!(
                            "this key is outside `{column}`: write `{column}::INFINITY`, or a smaller one"
                        ),
                    ))
                }
                Some(ordinal) => Ok(Atom::Scalar(ordinal)),
            }
        }
        (
            Constant::Float {
                suffix: Some(float),
                ..
            },
            Column::Float(_),
        ) => mismatch(
            &format!("an `{}`", float.name()),
            &format!(": write `{column}` in its place"),
        ),
        (Constant::Int { .. }, Column::Float(_)) => mismatch("an integer", ": add `.0`"),
        (Constant::Limit { int, is_max }, Column::Int(own)) if int == *own => {
            Ok(limit(column, is_max))
        }
        (Constant::Limit { .. }, Column::Named(_) | Column::Cast) | (Constant::Opaque, _) => {
            Ok(Atom::Opaque(stream(&expression(written))))
        }
        (
            Constant::Int {
                suffix: Some(int), ..
            }
            | Constant::Limit { int, .. },
            Column::Int(_),
        ) => mismatch(&format!("a `{}`", int.name), ": write a plain number"),
        (Constant::Str(_) | Constant::Bytes(_) | Constant::Char(_), Column::Named(_)) => mismatch(
            "text",
            ": the macro cannot see through an alias, so write the type itself",
        ),
        (Constant::Float { .. }, Column::Named(_)) => mismatch(
            "a float",
            ": the macro cannot see through an alias, so write `f32` or `f64`",
        ),
        (Constant::Str(_), Column::Bytes) => mismatch("a string", ": write `b\"...\"`"),
        (Constant::Bytes(_), Column::Str) => mismatch("bytes", ": write a string"),
        (Constant::Char(_), Column::Str) => mismatch("a `char`", ": use double quotes"),
        (Constant::Str(_), Column::Char) => mismatch("a string", ": use single quotes"),
        (Constant::Char(_), Column::Int(IntType::U8)) => mismatch("a `char`", ": write `b'...'`"),
        (other, _) => {
            let found = match other {
                Constant::Str(_) => "a string",
                Constant::Bytes(_) => "bytes",
                Constant::Char(_) => "a `char`",
                Constant::Bool(_) => "a `bool`",
                Constant::Float { .. } => "a float",
                Constant::Unfit(what) => what,
                _ => "an integer",
            };
            match column {
                Column::Str => mismatch(found, ": write a string, in double quotes"),
                _ => mismatch(found, ": change the key or the table's type"),
            }
        }
    }
}
