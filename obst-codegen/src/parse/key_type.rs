//! The type of a table's keys.

use std::fmt;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Error, Type};

use crate::limits;

/// One column for a plain key, and one for each field of a tuple.
#[derive(Clone)]
pub struct KeyType {
    pub columns: Vec<Column>,
    pub is_tuple: bool,
}

#[derive(Clone)]
pub enum Column {
    Str,
    Bytes,
    Char,
    Bool,
    Int(IntType),
    /// A fieldless enum or an alias of an integer type, ordered by `as i128`.
    Named(TokenStream),
    /// Like `Named`, in a `search_match!` that cannot name the type. Keys are kept as `i128`.
    Cast,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct IntType {
    pub name: &'static str,
    /// 64 for `usize` and `isize`: the widest target.
    pub bits: u32,
}

impl IntType {
    pub const U8: Self = Self {
        name: "u8",
        bits: 8,
    };
    pub const I64: Self = Self {
        name: "i64",
        bits: 64,
    };
    pub const I128: Self = Self {
        name: "i128",
        bits: 128,
    };
    pub const U128: Self = Self {
        name: "u128",
        bits: 128,
    };

    pub fn named(name: &str) -> Option<Self> {
        const NAMES: [&str; 12] = [
            "u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128", "usize", "isize",
        ];
        let name = *NAMES.iter().find(|known| **known == name)?;
        Some(Self {
            name,
            bits: name[1..].parse().unwrap_or(64),
        })
    }

    pub fn is_signed(self) -> bool {
        self.name.starts_with('i')
    }

    pub fn is_pointer_sized(self) -> bool {
        self.name.ends_with("size")
    }
}

impl KeyType {
    pub fn single(column: Column) -> Self {
        Self {
            columns: vec![column],
            is_tuple: false,
        }
    }

    /// The column of a key that is not a tuple.
    pub fn plain(&self) -> Option<&Column> {
        self.columns.first().filter(|_| !self.is_tuple)
    }

    /// Whether the key is one string.
    pub fn is_plain_text(&self) -> bool {
        self.plain().is_some_and(Column::is_text)
    }

    pub fn has_text(&self) -> bool {
        self.columns.iter().any(Column::is_text)
    }

    pub fn parse(written: &Type) -> syn::Result<Self> {
        let Type::Tuple(tuple) = bare(written) else {
            return Column::parse(written).map(Self::single);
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
        })
    }
}

impl Column {
    pub fn is_text(&self) -> bool {
        matches!(self, Self::Str | Self::Bytes)
    }

    pub fn is_signed(&self) -> bool {
        match self {
            Self::Int(int) => int.is_signed(),
            Self::Named(_) | Self::Cast => true,
            _ => false,
        }
    }

    fn parse(written: &Type) -> syn::Result<Self> {
        let refuse = |message: &str| Err(Error::new_spanned(written, message));
        match bare(written) {
            Type::Reference(reference) if reference.mutability.is_none() => {
                match bare(&reference.elem) {
                    Type::Slice(slice) if last_name(&slice.elem) == "u8" => Ok(Self::Bytes),
                    Type::Array(_) => refuse("write `&[u8]` for byte strings of any length"),
                    target if last_name(target) == "str" => Ok(Self::Str),
                    _ => refuse(SUPPORTED),
                }
            }
            Type::Array(_) | Type::Slice(_) => refuse("write `&[u8]` for byte strings"),
            Type::Tuple(_) => refuse("tuple keys do not nest: flatten this one"),
            path @ Type::Path(_) => match last_name(path).as_str() {
                "char" => Ok(Self::Char),
                "bool" => Ok(Self::Bool),
                "str" | "String" => refuse("write `&str` for string keys"),
                "Vec" => refuse("write `&[u8]` for byte strings"),
                "f32" | "f64" => refuse("floats have no total order: scale them to integers"),
                name => Ok(IntType::named(name)
                    .map_or_else(|| Self::Named(written.to_token_stream()), Self::Int)),
            },
            _ => refuse(SUPPORTED),
        }
    }
}

const SUPPORTED: &str =
    "keys are `&str`, `&[u8]`, `char`, `bool`, integers, fieldless enums, or tuples of those";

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

impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Str => formatter.write_str("&str"),
            Self::Bytes => formatter.write_str("&[u8]"),
            Self::Char => formatter.write_str("char"),
            Self::Bool => formatter.write_str("bool"),
            Self::Int(int) => formatter.write_str(int.name),
            Self::Named(path) => {
                formatter.write_str(&super::tokens::spelled(&super::tokens::list(path.clone())))
            }
            Self::Cast => formatter.write_str("i128"),
        }
    }
}

impl fmt::Display for KeyType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = self
            .columns
            .iter()
            .map(Column::to_string)
            .collect::<Vec<_>>()
            .join(", ");
        if self.is_tuple {
            write!(formatter, "({columns})")
        } else {
            formatter.write_str(&columns)
        }
    }
}
