//! What the macro cannot know of its keys, and so has the compiler confirm.

use proc_macro2::{Span, TokenTree};

use crate::key_type::{Atom, Column, SIGN, signed};
use crate::parse::written_ends;
use crate::table::{Entry, Table, wrong_length};
use crate::tokens::{is_word, spelled, visible};

pub struct Check {
    pub fact: Fact,
    /// Of the key.
    pub span: Span,
    /// The error, if the fact does not hold.
    pub message: String,
}

/// An index is that of one of the table's entries.
pub enum Fact {
    /// A column's type has this value.
    Fits {
        column: usize,
        value: i128,
    },
    /// The array type has this length.
    Length(usize),
    /// A range holds some value.
    HasValues(usize),
    /// The key is above the one before it, once const code has sorted them, if it does.
    Ascends(usize),
    /// `scan` can find the key.
    IsWord(usize),
    HasBytes(usize),
}

pub fn checks(table: &Table, sorts_keys: bool) -> Vec<Check> {
    let mut facts = Vec::new();
    let mut add = |entry: &Entry, fact: Fact, message: String| {
        let span = entry
            .written
            .tokens
            .last()
            .map_or_else(Span::call_site, TokenTree::span);
        facts.push(Check {
            fact,
            span,
            message: entry.written.placed(message),
        });
    };
    let columns = table.key_type.columns.iter().enumerate();
    for (index, column) in columns.filter(|(_, column)| column.may_be_narrower()) {
        for (value, entry) in extremes(table, index, column) {
            let message =
                format!("{value} does not fit `{column}` on this target: declare a wider type");
            add(
                entry,
                Fact::Fits {
                    column: index,
                    value,
                },
                message,
            );
        }
    }

    let is_uncertain = |entry: &Entry| !entry.key.is_certain();
    let mut lengths = Vec::new();
    for (index, entry) in table.entries.iter().enumerate() {
        let key = || spelled(&entry.written.tokens);
        let before = index.checked_sub(1).map(|before| &table.entries[before]);
        if entry.key.last.is_some() && is_uncertain(entry) {
            add(
                entry,
                Fact::HasValues(index),
                format!("the range `{}` is empty", key()),
            );
        }
        if sorts_keys {
            let message = format!(
                "`{}` repeats or overlaps another key: remove one of the two",
                key()
            );
            // Of equal keys, one that the macro knows is sorted first.
            if !table.may_repeat() && (is_uncertain(entry) || table.kind.has_ranges()) {
                add(entry, Fact::Ascends(index), message);
            }
        } else if let Some(before) = before
            .filter(|before| table.kind.is_listed() || is_uncertain(before) || is_uncertain(entry))
        {
            let message = format!(
                "`{}` must be greater than `{}`: where the macro cannot evaluate a key, a tree \
                     layout needs all keys in ascending order, each once",
                key(),
                spelled(&before.written.tokens),
            );
            add(entry, Fact::Ascends(index), message);
        }
        if let (Atom::Text(bytes), Some(_)) = (&entry.key.atoms[0], &table.key_type.array_length) {
            if !lengths.contains(&bytes.len()) {
                lengths.push(bytes.len());
                add(
                    entry,
                    Fact::Length(bytes.len()),
                    wrong_length(bytes, &table.key_type),
                );
            }
        }
        if table.has_operators && entry.key.is_opaque() {
            add(
                entry,
                Fact::HasBytes(index),
                format!(
                    "`{}` is empty, so it is neither a word nor an operator",
                    key()
                ),
            );
        } else if table.word.is_some() && entry.key.is_opaque() {
            let message = format!(
                "`{}` is no word, since it is empty or has a byte that `word` lacks: for an operator, add the option `operators`",
                key()
            );
            add(entry, Fact::IsWord(index), message);
        }
    }
    facts
}

/// The least and the greatest literal of a column, unless every integer type has them.
fn extremes<'a>(
    table: &'a Table,
    index: usize,
    column: &Column,
) -> impl Iterator<Item = (i128, &'a Entry)> + use<'a> {
    let sign = if column.is_signed() { 0 } else { SIGN };
    let literals = table.entries.iter().flat_map(move |entry| {
        let atoms = [&entry.key.atoms[index]].into_iter().chain(&entry.key.last);
        atoms.filter_map(move |atom| match atom {
            Atom::Scalar(ordinal) => Some((signed(*ordinal ^ sign), entry)),
            _ => None,
        })
    });
    let least = literals.clone().min_by_key(|(value, _)| *value);
    let greatest = literals.max_by_key(|(value, _)| *value);
    least
        .filter(|(value, _)| *value < 0)
        .into_iter()
        .chain(greatest.filter(|(value, _)| *value > 127))
}

impl Table {
    /// Whether the type of a named field may be an enum, none of whose keys is written `Name(..)`.
    pub fn may_be_enum(&self, index: usize) -> bool {
        let column = &self.key_type.columns[index];
        let (Column::Named(_), Some(entry)) = (column, self.entries.first()) else {
            return true;
        };
        let path = column.to_string();
        let name = path.rsplit("::").next().unwrap_or_default();
        let is_built = |end: &Vec<TokenTree>| matches!(&visible(end)[..], [.., last, TokenTree::Group(_)] if is_word(last, name));
        !written_ends(&entry.written.tokens, index, self.key_type.is_tuple)
            .iter()
            .any(is_built)
    }
}
