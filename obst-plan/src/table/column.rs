//! The key types, and the facts about each that other phases ask for.

use std::fmt;

use super::float::FloatType;
use super::ordinal::SIGN;

/// One column for a plain key, and one for each field of a tuple.
#[derive(Clone)]
pub struct KeyType {
    pub columns: Vec<Column>,
    pub is_tuple: bool,
    /// For `[u8; N]`, whose one column is [`Column::Bytes`]: `N` as it is written.
    pub array_length: Option<String>,
}

#[derive(Clone)]
pub enum Column {
    Str,
    Bytes,
    Char,
    Bool,
    Int(IntType),
    Float(FloatType),
    /// A fieldless enum or an alias of an integer type, ordered by `as i128`.
    Named(String),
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
    pub const U64: Self = Self {
        name: "u64",
        bits: 64,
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
            array_length: None,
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

    /// Whether the key is one string of any length.
    pub fn has_prefixes(&self) -> bool {
        self.is_plain_text() && self.array_length.is_none()
    }

    pub fn has_text(&self) -> bool {
        self.columns.iter().any(Column::is_text)
    }
}

impl Column {
    pub fn is_text(&self) -> bool {
        matches!(self, Self::Str | Self::Bytes)
    }

    pub fn is_str(&self) -> bool {
        matches!(self, Self::Str)
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    pub fn is_signed(&self) -> bool {
        match self {
            Self::Int(int) => int.is_signed(),
            Self::Float(_) | Self::Named(_) | Self::Cast => true,
            Self::Str | Self::Bytes | Self::Char | Self::Bool => false,
        }
    }

    /// Whether a bare number can be a key.
    pub fn takes_numbers(&self) -> bool {
        match self {
            Self::Int(_) | Self::Float(_) | Self::Named(_) | Self::Cast => true,
            Self::Str | Self::Bytes | Self::Char | Self::Bool => false,
        }
    }

    pub fn takes_ranges(&self) -> bool {
        self.takes_numbers() || matches!(self, Self::Char)
    }

    /// Whether only the compiler knows what the type is.
    pub fn is_opaque(&self) -> bool {
        matches!(self, Self::Named(_) | Self::Cast)
    }

    /// Whether the width of the type may be less than the macro takes it for.
    pub fn may_be_narrower(&self) -> bool {
        match self {
            Self::Int(int) => int.is_pointer_sized(),
            Self::Named(_) => true,
            Self::Str | Self::Bytes | Self::Char | Self::Bool | Self::Float(_) | Self::Cast => {
                false
            }
        }
    }

    /// Whether `as u64` tells all probes apart, so that a node can be indexed by their bits.
    pub fn fits_a_word(&self) -> bool {
        match self {
            Self::Int(int) => int.bits <= 64,
            Self::Char | Self::Float(_) => true,
            Self::Str | Self::Bytes | Self::Bool | Self::Named(_) | Self::Cast => false,
        }
    }

    /// What one key takes in an array: for a string, its offset. It is a guess for an opaque type.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Bool => 1,
            Self::Char | Self::Str | Self::Bytes => 4,
            Self::Int(int) => int.bits as usize / 8,
            Self::Float(float) => float.bits() / 8,
            Self::Named(_) | Self::Cast => 8,
        }
    }

    /// The least and the greatest ordinal of a scalar.
    pub fn domain(&self) -> (u128, u128) {
        match self {
            Self::Bool => (0, 1),
            Self::Float(float) => float.domain(),
            Self::Char => (0, char::MAX as u128),
            Self::Int(int) if int.is_signed() => {
                let half = 1 << (int.bits - 1);
                (SIGN - half, SIGN + (half - 1))
            }
            Self::Int(int) => (0, u128::MAX >> (128 - int.bits)),
            Self::Str | Self::Bytes | Self::Named(_) | Self::Cast => (0, u128::MAX),
        }
    }

    /// The ordinal of zero.
    pub fn zero(&self) -> u128 {
        if self.is_signed() { SIGN } else { 0 }
    }

    /// The ordinal of an integer, if the type holds it.
    pub fn ordinal_of(&self, negative: bool, magnitude: u128) -> Option<u128> {
        let zero = self.zero();
        let ordinal = if negative {
            zero.checked_sub(magnitude)
        } else {
            zero.checked_add(magnitude)
        }?;
        let (least, greatest) = self.domain();
        (least..=greatest).contains(&ordinal).then_some(ordinal)
    }

    /// The ordinal of the value before that of `ordinal`.
    pub fn before(&self, ordinal: u128) -> Option<u128> {
        match self {
            Self::Char if ordinal == 0xe000 => Some(0xd7ff),
            _ => (ordinal > self.domain().0).then(|| ordinal - 1),
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Str => formatter.write_str("&str"),
            Self::Bytes => formatter.write_str("&[u8]"),
            Self::Char => formatter.write_str("char"),
            Self::Bool => formatter.write_str("bool"),
            Self::Int(int) => formatter.write_str(int.name),
            Self::Float(float) => formatter.write_str(float.name()),
            Self::Named(name) => formatter.write_str(name),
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
        if let Some(length) = &self.array_length {
            write!(formatter, "[u8; {length}]")
        } else if self.is_tuple {
            write!(formatter, "({columns})")
        } else {
            formatter.write_str(&columns)
        }
    }
}
