//! A key's value, checked against the table's key type.

use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};

use super::constant::{Constant, rests_on_a_name};
use crate::errors::error_on;
use crate::limits;
use crate::parse::tokens::{
    expression, find_pair, find_punct, inside, is_punct, list, spelled, split_commas, stream,
    visible,
};
use crate::parse::{Column, IntType, KeyType};

/// One column's part of a key.
///
/// Scalars are *ordinals*: unsigned values as they are, signed ones with the top bit of their
/// `i128` flipped. Ordinals sort as the values do, and their low bits are the value's.
#[derive(Clone)]
pub enum Atom {
    Scalar(u128),
    /// `MIN` or `MAX` of a type whose width the macro cannot know. It sorts as this ordinal.
    Limit(u128),
    Text(Vec<u8>),
    Opaque(TokenStream),
    /// The value before an opaque one: the end of `A..B`.
    Before(TokenStream),
}

pub const SIGN: u128 = 1 << 127;

#[derive(Clone)]
pub struct Key {
    pub atoms: Vec<Atom>,
    /// The inclusive end of a range.
    pub last: Option<Atom>,
    /// Whether it is a tuple that is not written out. Each atom then holds the whole expression.
    pub is_whole: bool,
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
            (Self::Limit(ordinal), _) if *ordinal == domain(column).1 => format!("{column}::MAX"),
            (Self::Limit(_), _) => format!("{column}::MIN"),
            (Self::Scalar(code), Column::Char) => format!("{:?}", character(*code)),
            (Self::Scalar(truth), Column::Bool) => (*truth != 0).to_string(),
            (Self::Scalar(ordinal), _) if column.is_signed() => signed(*ordinal).to_string(),
            (Self::Scalar(value), _) => value.to_string(),
        }
    }
}

pub fn signed(ordinal: u128) -> i128 {
    (ordinal ^ SIGN) as i128
}

pub fn character(ordinal: u128) -> char {
    char::from_u32(ordinal as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The least and the greatest ordinal of a scalar column.
pub fn domain(column: &Column) -> (u128, u128) {
    match column {
        Column::Bool => (0, 1),
        Column::Char => (0, char::MAX as u128),
        Column::Int(int) if int.is_signed() => {
            let half = 1 << (int.bits - 1);
            (SIGN - half, SIGN + (half - 1))
        }
        Column::Int(int) => (0, u128::MAX >> (128 - int.bits)),
        _ => (0, u128::MAX),
    }
}

/// The ordinal of an integer, if the column holds it.
pub fn integer_ordinal(negative: bool, magnitude: u128, column: &Column) -> Option<u128> {
    let zero = if column.is_signed() { SIGN } else { 0 };
    let ordinal = if negative {
        zero.checked_sub(magnitude)
    } else {
        zero.checked_add(magnitude)
    }?;
    let (least, greatest) = domain(column);
    (least..=greatest).contains(&ordinal).then_some(ordinal)
}

/// The tokens of `first..last` or `first..=last`. Either end may be empty.
pub struct WrittenRange {
    pub first: Vec<TokenTree>,
    pub last: Vec<TokenTree>,
    pub is_inclusive: bool,
}

impl WrittenRange {
    pub fn of(written: &[TokenTree]) -> Option<Self> {
        if let [TokenTree::Literal(_)] = written {
            return None;
        }
        let tokens = visible(written);
        let inner = inside(&tokens, Delimiter::Parenthesis)
            .filter(|inner| find_punct(inner, ',').is_none());
        let tokens = visible(inner.as_deref().unwrap_or(&tokens));
        let (first, rest) = tokens.split_at(find_pair(&tokens, '.', '.')?);
        let is_inclusive = rest.get(2).is_some_and(|next| is_punct(next, '='));
        let last = rest[2 + usize::from(is_inclusive)..].to_vec();
        Some(Self {
            first: first.to_vec(),
            last,
            is_inclusive,
        })
    }
}

/// What a key has written in one field: two ends for a range, and nothing for a tuple that is not
/// written out.
pub fn written_ends(key: &[TokenTree], field: usize, is_tuple: bool) -> Vec<Vec<TokenTree>> {
    let mut ends = match (is_tuple, WrittenRange::of(key)) {
        (true, _) => {
            Vec::from_iter(tuple_fields(key).and_then(|fields| fields.into_iter().nth(field)))
        }
        (false, Some(range)) => vec![range.first, range.last],
        (false, None) => vec![key.to_vec()],
    };
    ends.retain(|end| !end.is_empty());
    ends
}

/// A value that the macro has worked out, and that the compiler must confirm.
pub struct Claim {
    pub field: usize,
    pub written: Vec<TokenTree>,
    pub value: Atom,
}

impl Claim {
    /// Those of a valid key.
    pub fn all_of(key: &[TokenTree], key_type: &KeyType, claims: &mut Vec<Self>) {
        if let [TokenTree::Literal(_)] = key {
            return;
        }
        for (field, column) in key_type.columns.iter().enumerate() {
            for written in written_ends(key, field, key_type.is_tuple) {
                if rests_on_a_name(&written)
                    && let Ok(value) = atom(&written, column)
                    && !value.is_opaque()
                {
                    claims.push(Self {
                        field,
                        written,
                        value,
                    });
                }
            }
        }
    }
}

/// The fields of a tuple that is written out.
pub fn tuple_fields(written: &[TokenTree]) -> Option<Vec<Vec<TokenTree>>> {
    let mut inner = inside(written, Delimiter::Parenthesis)?;
    while find_punct(&inner, ',').is_none() {
        inner = inside(&inner, Delimiter::Parenthesis)?;
    }
    Some(
        split_commas(&inner)
            .into_iter()
            .map(<[_]>::to_vec)
            .collect(),
    )
}

impl Key {
    pub fn evaluate(written: &[TokenTree], key_type: &KeyType) -> syn::Result<Self> {
        match (WrittenRange::of(written), key_type.plain()) {
            (None, Some(column)) => Ok(Self {
                atoms: vec![atom(written, column)?],
                last: None,
                is_whole: false,
            }),
            (None, None) => Ok(Self {
                atoms: tuple(written, key_type)?,
                last: None,
                is_whole: tuple_fields(written).is_none(),
            }),
            (Some(range), Some(column)) if !column.is_text() && !matches!(column, Column::Bool) => {
                evaluate_range(written, &range, column)
            }
            (Some(_), _) => {
                let message = format!("range keys are for integers and `char`, not `{key_type}`");
                Err(error_on(written, message))
            }
        }
    }

    pub fn all_atoms(&self) -> impl Iterator<Item = &Atom> {
        self.atoms.iter().chain(&self.last)
    }

    pub fn is_opaque(&self) -> bool {
        self.all_atoms().any(Atom::is_opaque)
    }

    pub fn last_atom(&self) -> &Atom {
        self.last.as_ref().unwrap_or(&self.atoms[0])
    }

    /// Bytes that sort as the key does. For a plain string they are its text, folded if `fold`.
    /// Opaque atoms contribute their spelling, which identifies them but does not order them.
    pub fn sort_bytes(&self, fold: bool) -> Vec<u8> {
        let text = |bytes: &[u8]| {
            if fold {
                bytes.to_ascii_lowercase()
            } else {
                bytes.to_vec()
            }
        };
        if let [Atom::Text(bytes)] = &self.atoms[..] {
            return text(bytes);
        }
        let mut sorted = Vec::new();
        for atom in self.all_atoms() {
            let bytes = match atom {
                Atom::Scalar(ordinal) | Atom::Limit(ordinal) => {
                    sorted.extend_from_slice(&ordinal.to_be_bytes());
                    continue;
                }
                Atom::Text(bytes) => text(bytes),
                Atom::Opaque(tokens) => format!("\0={tokens}").into_bytes(),
                Atom::Before(tokens) => format!("\0<{tokens}").into_bytes(),
            };
            // Marking each byte lets a shorter field sort first, whatever follows it.
            sorted.extend(bytes.into_iter().flat_map(|byte| [1, byte]).chain([0]));
        }
        sorted
    }

    /// As Rust would write it.
    pub fn label(&self, key_type: &KeyType) -> String {
        let labels = self
            .atoms
            .iter()
            .zip(&key_type.columns)
            .map(|(atom, column)| atom.label(column));
        let first = labels.collect::<Vec<_>>().join(", ");
        match &self.last {
            _ if self.is_whole => self.atoms[0].label(&key_type.columns[0]),
            _ if key_type.is_tuple => format!("({first})"),
            Some(end @ Atom::Before(_)) => format!("{first}..{}", end.label(&key_type.columns[0])),
            Some(last) => format!("{first}..={}", last.label(&key_type.columns[0])),
            None => first,
        }
    }
}

fn evaluate_range(
    written: &[TokenTree],
    range: &WrittenRange,
    column: &Column,
) -> syn::Result<Key> {
    if range.last.first().is_some_and(|dot| is_punct(dot, '.')) {
        return Err(error_on(written, "write `..=` for an inclusive range"));
    }
    let first = match &range.first[..] {
        [] => limit(column, false),
        tokens => atom(tokens, column)?,
    };
    let empty = || {
        let (first, last) = (spelled(&range.first), spelled(&range.last));
        let cause = match (first.is_empty(), range.is_inclusive) {
            (true, _) => format!("no `{column}` is below `{last}`"),
            (_, true) => format!("its start `{first}` must be at most `{last}`"),
            (_, false) => format!("its start `{first}` must be below `{last}`"),
        };
        error_on(written, format!("this range is empty: {cause}"))
    };
    let last = match &range.last[..] {
        [] if range.is_inclusive => return Err(error_on(written, "expected an end after `..=`")),
        [] => limit(column, true),
        tokens => match atom(tokens, column)? {
            last if range.is_inclusive => last,
            Atom::Scalar(end) if end == domain(column).0 => return Err(empty()),
            Atom::Scalar(0xe000) if matches!(column, Column::Char) => Atom::Scalar(0xd7ff),
            Atom::Scalar(end) => Atom::Scalar(end - 1),
            _ => Atom::Before(stream(&expression(tokens))),
        },
    };
    match (first.ordinal(), last.ordinal()) {
        (Some(first), Some(last)) if first > last => Err(empty()),
        _ => Ok(Key {
            atoms: vec![first],
            last: Some(last),
            is_whole: false,
        }),
    }
}

fn limit(column: &Column, is_max: bool) -> Atom {
    let (least, greatest) = domain(column);
    let ordinal = if is_max { greatest } else { least };
    match column {
        Column::Named(_) => Atom::Limit(ordinal),
        Column::Int(int) if int.is_pointer_sized() && ordinal != 0 => Atom::Limit(ordinal),
        _ => Atom::Scalar(ordinal),
    }
}

fn tuple(written: &[TokenTree], key_type: &KeyType) -> syn::Result<Vec<Atom>> {
    let mismatch = || error_on(written, format!("expected a tuple of type `{key_type}`"));
    match tuple_fields(written) {
        Some(fields) if fields.len() == key_type.columns.len() => {
            let field =
                |(tokens, column): (&Vec<TokenTree>, &Column)| match WrittenRange::of(tokens) {
                    _ if tokens.is_empty() => Err(mismatch()),
                    Some(_) => Err(error_on(tokens, "a tuple key cannot hold a range")),
                    None => atom(tokens, column),
                };
            fields.iter().zip(&key_type.columns).map(field).collect()
        }
        None if matches!(Constant::of(written)?, Constant::Opaque) => {
            let whole = Atom::Opaque(stream(&expression(written)));
            Ok(vec![whole; key_type.columns.len()])
        }
        _ => Err(mismatch()),
    }
}

fn atom(written: &[TokenTree], column: &Column) -> syn::Result<Atom> {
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
            let message =
                format!("this key has {length} bytes, the limit is {most}: key on a digest");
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
        ) if takes(suffix) => integer_ordinal(negative, magnitude, column)
            .map(Atom::Scalar)
            .ok_or_else(|| {
                let (least, greatest) = domain(column);
                let [least, greatest] =
                    [least, greatest].map(|end| Atom::Scalar(end).label(column));
                let message =
                    format!("this key is outside `{column}`, which holds {least} to {greatest}");
                error_on(written, format!("{message}: declare a wider type"))
            }),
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
                Constant::Unfit(what) => what,
                _ => "an integer",
            };
            mismatch(found, ": change the key or the table's type")
        }
    }
}
