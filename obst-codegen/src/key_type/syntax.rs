//! A key type as it is written.

use std::fmt;
use std::ops::Deref;

use obst_plan::table::{self as plan, Column, FloatType, IntType};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Error, Type};

use super::Field;
use crate::grouping::expression;
use crate::limits;
use crate::tokens::{list, spelled, stream};

/// The planner's key type, with the user's tokens for what only the compiler can evaluate.
#[derive(Clone)]
pub struct KeyType {
    known: plan::KeyType,
    /// The type of each column, as it is written. It may be empty.
    paths: Vec<TokenStream>,
    /// The `N` of `[u8; N]`.
    pub length: Option<TokenStream>,
}

impl KeyType {
    /// None of the columns is named.
    pub fn new(columns: Vec<Column>, is_tuple: bool) -> Self {
        let known = plan::KeyType {
            columns,
            is_tuple,
            array_length: None,
        };
        Self {
            known,
            paths: Vec::new(),
            length: None,
        }
    }

    pub fn single(column: Column) -> Self {
        Self::new(vec![column], false)
    }

    pub fn parse(written: &Type) -> syn::Result<Self> {
        let (fields, is_tuple) = match bare(written) {
            Type::Tuple(tuple) => (Vec::from_iter(&tuple.elems), true),
            Type::Array(array) if last_name(&array.elem) == "u8" => {
                let (mut own, length) = (
                    Self::single(Column::Bytes),
                    expression(&list(array.len.to_token_stream())),
                );
                (own.known.array_length, own.length) =
                    (Some(spelled(&length)), Some(stream(&length)));
                return Ok(own);
            }
            _ => (vec![written], false),
        };
        if !(1..=limits::TUPLE_FIELDS).contains(&fields.len()) {
            let (found, most) = (fields.len(), limits::TUPLE_FIELDS);
            let message = format!("a tuple key has 1 to {most} fields, but this one has {found}");
            return Err(Error::new_spanned(written, message));
        }
        let columns = fields
            .iter()
            .copied()
            .map(column)
            .collect::<syn::Result<_>>()?;
        Ok(Self {
            paths: fields.iter().map(ToTokens::to_token_stream).collect(),
            ..Self::new(columns, is_tuple)
        })
    }

    /// The type of a named field.
    pub fn path(&self, field: Field<'_>) -> Option<&TokenStream> {
        let path = self.paths.get(field.index.unwrap_or(0));
        path.filter(|_| matches!(field.column, Column::Named(_)))
    }
}

impl Deref for KeyType {
    type Target = plan::KeyType;

    fn deref(&self) -> &plan::KeyType {
        &self.known
    }
}

impl fmt::Display for KeyType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.known.fmt(formatter)
    }
}

fn column(written: &Type) -> syn::Result<Column> {
    let refuse = |message: &str| Err(Error::new_spanned(written, message));
    match bare(written) {
        Type::Reference(reference) if reference.mutability.is_none() => {
            match bare(&reference.elem) {
                Type::Slice(slice) if last_name(&slice.elem) == "u8" => Ok(Column::Bytes),
                Type::Array(_) => {
                    refuse("write `[u8; N]`, or `&[u8]` for byte strings of any length")
                }
                target if last_name(target) == "str" => Ok(Column::Str),
                _ => refuse(SUPPORTED),
            }
        }
        Type::Array(array) if last_name(&array.elem) == "u8" => {
            refuse("in a tuple, write `&[u8]` for an array of bytes")
        }
        Type::Slice(_) => refuse("write `&[u8]` for byte strings"),
        Type::Tuple(_) => refuse("tuple keys do not nest: flatten this one"),
        path @ Type::Path(_) => match last_name(path).as_str() {
            "char" => Ok(Column::Char),
            "bool" => Ok(Column::Bool),
            "str" | "String" => refuse("write `&str` for string keys"),
            "Vec" => refuse("write `&[u8]` for byte strings"),
            "UniCase" => refuse("write `&str`, and `#[tree(ignore_case)]` on the table"),
            "Option" | "Box" | "Cow" | "NonZero" | "Wrapping" if has_arguments(path) => {
                refuse(SUPPORTED)
            }
            "NonZeroU8" | "NonZeroU16" | "NonZeroU32" | "NonZeroU64" | "NonZeroUsize" => {
                refuse(SUPPORTED)
            }
            "f32" => Ok(Column::Float(FloatType::F32)),
            "f64" => Ok(Column::Float(FloatType::F64)),
            name => Ok(IntType::named(name).map_or_else(
                || Column::Named(spelled(&list(written.to_token_stream()))),
                Column::Int,
            )),
        },
        _ => refuse(SUPPORTED),
    }
}

/// For the value types `str` and `[u8]`, the column of a reference to one.
pub fn pooled_column(written: &Type) -> syn::Result<Option<Column>> {
    match bare(written) {
        Type::Slice(slice) if last_name(&slice.elem) == "u8" => Ok(Some(Column::Bytes)),
        Type::Slice(_) => Err(Error::new_spanned(
            written,
            "of slices, only `[u8]` can be a value type: put a `&` before this one",
        )),
        other => Ok((last_name(other) == "str").then_some(Column::Str)),
    }
}

pub const SUPPORTED: &str = "keys are `&str`, `&[u8]`, `[u8; N]`, `char`, `bool`, integers, floats, fieldless enums, or tuples of those";

/// The type without parentheses, visible or not.
pub fn bare(mut written: &Type) -> &Type {
    loop {
        match written {
            Type::Group(group) => written = &group.elem,
            Type::Paren(parenthesised) => written = &parenthesised.elem,
            _ => return written,
        }
    }
}

fn last_name(written: &Type) -> String {
    match bare(written) {
        Type::Path(path) => path.path.segments.last().map(|last| last.ident.to_string()),
        _ => None,
    }
    .unwrap_or_default()
}

fn has_arguments(written: &Type) -> bool {
    let is_generic = |segment: &syn::PathSegment| !segment.arguments.is_none();
    matches!(written, Type::Path(path) if path.path.segments.last().is_some_and(is_generic))
}
