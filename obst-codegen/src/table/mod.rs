//! Meaning: a [`TableSource`] becomes sorted, validated keys with their weights.

mod classes;
mod constant;
mod doubts;
mod infer;
mod key;
mod order;
pub mod row_key;
mod rows;
mod tally;

use std::path::Path;

use obst_solver::Weights;
use proc_macro2::TokenTree;

pub use classes::Classes;
pub use infer::{Conversion, literal_value};
pub use key::{Atom, Claim, Key, SIGN, WrittenRange, character, domain, signed, written_ends};
pub use tally::Misses;

use crate::errors::Errors;
use crate::parse::{Column, KeySource, KeyType, Role, TableSource};
use rows::WeightsFile;
use tally::Tally;

pub struct Table<'a> {
    pub key_type: &'a KeyType,
    pub fold: bool,
    /// Whether any key is a range, disabled ones too: `cfg` must not change the table's types.
    pub has_ranges: bool,
    /// Whether some key is opaque, so that the keys stand as listed and the compiler checks them.
    pub is_listed: bool,
    /// Whether every key's value is known, on every target. Only then may a plan depend on them.
    pub is_known: bool,
    /// In ascending order.
    pub entries: Vec<Entry<'a>>,
    pub claims: Vec<Claim>,
    pub weights: Weights,
    pub misses: Misses,
}

pub struct Entry<'a> {
    pub key: Key,
    /// See [`Key::sort_bytes`].
    pub sort_bytes: Vec<u8>,
    pub written: &'a KeySource,
    pub role: Role,
    pub value: &'a [TokenTree],
}

/// What a table depends on besides its tokens.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// Whether the condition of this index holds.
    pub is_enabled: &'a dyn Fn(usize) -> bool,
    /// Where a relative weights path starts.
    pub manifest_dir: &'a Path,
    /// False if entries were lost to syntax errors.
    pub is_sound: bool,
}

impl<'a> Table<'a> {
    /// The table of the good entries. The bad ones are in `errors`.
    pub fn build(
        source: &'a TableSource,
        surroundings: Surroundings<'_>,
        errors: &mut Errors,
    ) -> Self {
        let errors_before = errors.count();
        let mut table = Self::empty(source);
        if let Some(span) = source.options.ignore_case.filter(|_| !table.fold) {
            let key_type = table.key_type;
            errors.at(
                span,
                format!("`ignore_ascii_case` is for strings, not `{key_type}`: remove it"),
            );
        }
        if !order::within_key_limit(source, errors) {
            return table;
        }

        let mut others = Vec::new();
        let enabled = source
            .entries
            .iter()
            .filter(|entry| entry.condition.is_none_or(surroundings.is_enabled));
        for entry in enabled {
            for written in &entry.keys {
                if written.tokens.is_empty() {
                    continue;
                }
                let Some(key) = errors.keep(Key::evaluate(&written.tokens, table.key_type)) else {
                    continue;
                };
                let sort_bytes = key.sort_bytes(table.fold);
                let evaluated = Entry {
                    key,
                    sort_bytes,
                    written,
                    role: entry.role,
                    value: &entry.value,
                };
                if entry.role == Role::Miss {
                    others.push((evaluated, table.entries.len()));
                    continue;
                }
                Claim::all_of(&written.tokens, table.key_type, &mut table.claims);
                if evaluated.key.is_opaque() {
                    doubts::warn_of_bitwise_or(&written.tokens, errors);
                }
                for atom in evaluated.key.all_atoms() {
                    table.is_listed |= atom.is_opaque();
                    table.is_known &= matches!(atom, Atom::Scalar(_) | Atom::Text(_));
                }
                table.entries.push(evaluated);
            }
        }
        others.extend(
            order::arrange(&mut table, errors)
                .into_iter()
                .map(|repeat| (repeat, 0)),
        );

        let mut tally = Tally::new(&table, &source.options);
        tally.add_written(&others, errors);
        tally.add_unplaced(source, surroundings.is_enabled);
        // With keys missing, their number would be a second, false error.
        if let Some((gaps, span)) = source
            .options
            .gaps
            .as_ref()
            .filter(|_| surroundings.is_sound && errors.count() == errors_before)
        {
            errors.keep(
                tally
                    .add_gaps(gaps)
                    .map_err(|message| syn::Error::new(*span, message)),
            );
        }
        if let Some((path, span)) = &source.options.weights {
            let (base, span) = (surroundings.manifest_dir, *span);
            WeightsFile { base, path, span }.add_to(&mut tally, &table, errors);
        }
        (table.weights, table.misses) = tally.finish();
        table
    }

    /// A table of the same types with no keys. It stands in after an error, so that the table's
    /// users add no errors of their own.
    pub fn empty(source: &'a TableSource) -> Self {
        let key_type = &source.key_type;
        let keys = source
            .entries
            .iter()
            .filter(|entry| entry.role != Role::Miss);
        let is_range = |key: &KeySource| WrittenRange::of(&key.tokens).is_some();
        let takes_ranges = key_type.plain().is_some_and(|column| !column.is_text());
        Self {
            key_type,
            fold: source.options.ignore_case.is_some() && key_type.has_text(),
            has_ranges: takes_ranges && keys.flat_map(|entry| &entry.keys).any(is_range),
            is_listed: false,
            is_known: !key_type
                .columns
                .iter()
                .any(|column| matches!(column, Column::Named(_) | Column::Cast)),
            entries: Vec::new(),
            claims: Vec::new(),
            weights: tally::weights(Vec::new(), vec![0]),
            misses: Misses::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn label(&self, rank: usize) -> String {
        self.entries[rank].key.label(self.key_type)
    }

    /// The inclusive ends of a plain scalar key, as ordinals. Zeros for any other key.
    pub fn ends(&self, rank: usize) -> (u128, u128) {
        let key = &self.entries[rank].key;
        (
            key.atoms[0].ordinal().unwrap_or(0),
            key.last_atom().ordinal().unwrap_or(0),
        )
    }

    /// Whether a weights file names keys by [`Self::spelling`], and not by value.
    pub fn is_spelled(&self) -> bool {
        self.is_listed || self.key_type.is_tuple
    }

    /// A key as a row of a weights file, in a table that [`Self::is_spelled`].
    pub fn spelling(&self, rank: usize) -> Vec<u8> {
        match &self.entries[rank].key.atoms[..] {
            [Atom::Text(text)] if !self.key_type.is_tuple => text.clone(),
            _ => self.label(rank).into_bytes(),
        }
    }

    /// The rank or the gap of a query, in a table that is not listed.
    fn position(&self, query: &Key, sort_bytes: &[u8]) -> Result<usize, usize> {
        match query.atoms[0].ordinal().filter(|_| !self.key_type.is_tuple) {
            Some(ordinal) => self.scalar_position(ordinal),
            None => self.text_position(sort_bytes),
        }
    }

    fn scalar_position(&self, ordinal: u128) -> Result<usize, usize> {
        let rank = self
            .entries
            .partition_point(|entry| entry.key.last_atom().ordinal() < Some(ordinal));
        if rank < self.len() && self.ends(rank).0 <= ordinal {
            Ok(rank)
        } else {
            Err(rank)
        }
    }

    fn text_position(&self, sort_bytes: &[u8]) -> Result<usize, usize> {
        self.entries
            .binary_search_by(|entry| entry.sort_bytes.as_slice().cmp(sort_bytes))
    }
}
