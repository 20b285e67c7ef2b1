//! A key type as it is written.

use quote::ToTokens;
use syn::{Error, Type};

use super::column::{Column, IntType, KeyType};
use super::float::FloatType;
use crate::grouping::expression;
use crate::limits;
use crate::tokens::{list, stream};

impl KeyType {
    pub fn parse(written: &Type) -> syn::Result<Self> {
        let tuple = match bare(written) {
            Type::Tuple(tuple) => tuple,
            Type::Array(array) if last_name(&array.elem) == "u8" => {
                return Ok(Self {
                    array_length: Some(stream(&expression(&list(array.len.to_token_stream())))),
                    ..Self::single(Column::Bytes)
                });
            }
            _ => return Column::parse(written).map(Self::single),
        };
        if !(1..=limits::TUPLE_FIELDS).contains(&tuple.elems.len()) {
            let (found, most) = (tuple.elems.len(), limits::TUPLE_FIELDS);
            let message = format!("a tuple key has 1 to {most} fields, but this one has {found}");
            return Err(Error::new_spanned(written, message));
        }
        let columns = tuple
            .elems
            .iter()
            .map(Column::parse)
            .collect::<syn::Result<_>>()?;
        Ok(Self {
            columns,
            is_tuple: true,
            array_length: None,
        })
    }
}

impl Column {
    #[cfg(feature = "source")]
    pub fn named(name: &str) -> Option<Self> {
        Self::parse(&syn::parse_str(name).ok()?).ok()
    }

    fn parse(written: &Type) -> syn::Result<Self> {
        let refuse = |message: &str| Err(Error::new_spanned(written, message));
        match bare(written) {
            Type::Reference(reference) if reference.mutability.is_none() => {
                match bare(&reference.elem) {
                    Type::Slice(slice) if last_name(&slice.elem) == "u8" => Ok(Self::Bytes),
                    Type::Array(_) => {
                        refuse("write `[u8; N]`, or `&[u8]` for byte strings of any length")
                    }
                    target if last_name(target) == "str" => Ok(Self::Str),
                    _ => refuse(SUPPORTED),
                }
            }
            Type::Array(array) if last_name(&array.elem) == "u8" => {
                refuse("in a tuple, write `&[u8]` for an array of bytes")
            }
            Type::Slice(_) => refuse("write `&[u8]` for byte strings"),
            Type::Tuple(_) => refuse("tuple keys do not nest: flatten this one"),
            path @ Type::Path(_) => match last_name(path).as_str() {
                "char" => Ok(Self::Char),
                "bool" => Ok(Self::Bool),
                "str" | "String" => refuse("write `&str` for string keys"),
                "Vec" => refuse("write `&[u8]` for byte strings"),
                "UniCase" => refuse("write `&str`, and `#[tree(ignore_case)]` on the table"),
                "Option" | "Box" | "Cow" | "NonZero" | "Wrapping" if has_arguments(path) => {
                    refuse(SUPPORTED)
                }
                "NonZeroU8" | "NonZeroU16" | "NonZeroU32" | "NonZeroU64" | "NonZeroUsize" => {
                    refuse(SUPPORTED)
                }
                "f32" => Ok(Self::Float(FloatType::F32)),
                "f64" => Ok(Self::Float(FloatType::F64)),
                name => Ok(IntType::named(name)
                    .map_or_else(|| Self::Named(written.to_token_stream()), Self::Int)),
            },
            _ => refuse(SUPPORTED),
        }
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
