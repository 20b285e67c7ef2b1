//! A key's value, checked against the table's key type.

use proc_macro2::TokenTree;

use crate::errors::error_on;
use crate::grouping::expression;
use crate::key_type::{Atom, Column, Constant, Field, KeyType, atom, limit, rests_on_a_name};
use crate::parse::{WrittenRange, tuple_fields, written_ends};
use crate::tokens::{is_punct, list, spelled, stream};

#[derive(Clone)]
pub struct Key {
    pub atoms: Vec<Atom>,
    /// The inclusive end of a range.
    pub last: Option<Atom>,
    /// Whether it is a tuple that is not written out. Each atom then holds the whole expression.
    pub is_whole: bool,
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
                let value = rests_on_a_name(&written).then(|| atom(&written, column).ok());
                if let Some(value) = value.flatten().filter(|value| !value.is_opaque()) {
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

impl Key {
    pub fn evaluate(written: &[TokenTree], key_type: &KeyType) -> syn::Result<Self> {
        match (WrittenRange::of(written), key_type.plain()) {
            (None, Some(column)) => Ok(Self {
                atoms: vec![of_its_length(atom(written, column)?, written, key_type)?],
                last: None,
                is_whole: false,
            }),
            (None, None) => Ok(Self {
                atoms: tuple(written, key_type)?,
                last: None,
                is_whole: tuple_fields(written).is_none(),
            }),
            (Some(range), Some(column)) if column.takes_ranges() => {
                evaluate_range(written, &range, column)
            }
            (Some(_), _) => {
                let message = format!("range keys are for numbers and `char`, not `{key_type}`");
                Err(error_on(written, message))
            }
        }
    }

    pub fn atom(&self, field: Field<'_>) -> &Atom {
        &self.atoms[field.index.unwrap_or(0)]
    }

    pub fn all_atoms(&self) -> impl Iterator<Item = &Atom> {
        self.atoms.iter().chain(&self.last)
    }

    pub fn is_opaque(&self) -> bool {
        self.all_atoms().any(Atom::is_opaque)
    }

    /// Whether the macro knows its value on every target.
    pub fn is_certain(&self) -> bool {
        self.all_atoms()
            .all(|atom| matches!(atom, Atom::Scalar(_) | Atom::Text(_)))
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

/// Checks an array, if its type has a literal length. The compiler checks the others.
fn of_its_length(atom: Atom, written: &[TokenTree], key_type: &KeyType) -> syn::Result<Atom> {
    let length = key_type
        .length
        .clone()
        .map(|length| Constant::of(&list(length)));
    match (&atom, length) {
        (Atom::Text(bytes), Some(Ok(Constant::Int { magnitude, .. })))
            if magnitude != bytes.len() as u128 =>
        {
            Err(error_on(written, wrong_length(bytes, key_type)))
        }
        _ => Ok(atom),
    }
}

pub fn wrong_length(bytes: &[u8], key_type: &KeyType) -> String {
    format!(
        "this key has {} bytes, and is no `{key_type}`: `&[u8]` takes any length",
        bytes.len()
    )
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
            Atom::Scalar(end) => Atom::Scalar(column.before(end).ok_or_else(empty)?),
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
