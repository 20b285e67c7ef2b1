//! Meaning: a [`TableSource`] becomes sorted, validated keys with their weights.

mod bars;
mod case;
mod checks;
mod inverse;
mod key;
mod methods;
mod order;
mod pool;
mod rows;
mod sharing;
mod tally;
mod word;

use std::ops::Deref;
use std::path::Path;
use std::rc::Rc;

use obst_plan::table::{self as plan, Case, Extent, Keys, Kind, Misses, Word};
use proc_macro2::TokenTree;

pub use case::folded;
pub use checks::{Check, Fact, checks};
pub use inverse::{AS_KEYS, of_a_value};
pub use key::{Claim, Key, wrong_length};
pub use methods::methods;
pub use pool::Pool;

use crate::errors::Errors;
use crate::key_type::{Atom, Column, KeyType};
use crate::parse::{Holding, KeySource, Options, Role, TableSource, WrittenRange};
use rows::WeightsFile;
use tally::Tally;

/// What the planner knows, to which it dereferences, with the tokens behind that.
pub struct Table {
    pub known: plan::Table,
    pub key_type: KeyType,
    /// In ascending order, unless some are listed.
    pub entries: Vec<Entry>,
    pub claims: Vec<Claim>,
    /// Whether the keys are folded, for `ignore_case`.
    pub folds_unicode: bool,
}

pub struct Entry {
    pub key: Key,
    /// See [`Key::sort_bytes`].
    pub sort_bytes: Vec<u8>,
    pub written: KeySource,
    /// Its text before Unicode's folding, if that changed it.
    pub unfolded: Option<Vec<u8>>,
    /// How many keys stand before it in the source.
    pub index: usize,
    pub role: Role,
    pub value: Rc<[TokenTree]>,
}

/// What came of parsing a table.
#[derive(Clone, Copy)]
pub enum Parsed<'a> {
    Whole(Holding<'a>),
    /// Entries were lost to syntax errors.
    Partly,
}

impl<'a> Parsed<'a> {
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Whole(_))
    }

    fn holding(self) -> Holding<'a> {
        match self {
            Self::Whole(holding) => holding,
            Self::Partly => Holding::NONE,
        }
    }
}

impl Table {
    /// The table of the good entries. The bad ones are in `errors`. A relative weights path starts
    /// at `manifest_dir`.
    pub fn build(
        source: &TableSource,
        options: &Options,
        parsed: Parsed<'_>,
        manifest_dir: &Path,
        errors: &mut Errors,
    ) -> Self {
        let errors_before = errors.count();
        let mut table = Self::empty(source, options);
        table.folds_unicode = case::check_options(options, &source.key_type, errors);
        match (&options.word, table.word) {
            (Some((_, span)), None) => {
                let key_type = &table.key_type;
                errors.at(
                    *span,
                    format!("`word` is for `&str` and `&[u8]`, not `{key_type}`: remove it"),
                );
            }
            (Some((patterns, _)), _) if !patterns.is_empty() => {
                table.known.word =
                    errors.keep(word::evaluate(patterns, &table.key_type.columns[0]));
            }
            _ => {}
        }
        if options.ignores_case() {
            table.known.word = table.word.map(Word::in_both_cases);
        }
        if let (Some(span), None) = (options.operators, &options.word) {
            errors.at(span, "`operators` are the keys that are no words, so it needs the option `word`: add that");
        }
        if !order::within_key_limit(source, errors) {
            return table;
        }

        let mut others = Vec::new();
        let enabled = source
            .entries
            .iter()
            .filter(|entry| parsed.holding().enables(entry.condition));
        for entry in enabled {
            for written in &entry.keys {
                if written.tokens.is_empty() {
                    continue;
                }
                let (key, unfolded) = match table.evaluate(&written.tokens) {
                    Ok(evaluated) => evaluated,
                    Err(error) if written.place.is_some() => {
                        written.report(written.error(error), errors);
                        continue;
                    }
                    Err(error) => {
                        errors.push(error);
                        continue;
                    }
                };
                let sort_bytes = key.sort_bytes(table.kind.ignores_case());
                let evaluated = Entry {
                    key,
                    sort_bytes,
                    written: written.clone(),
                    unfolded,
                    index: table.entries.len(),
                    role: entry.role,
                    value: Rc::clone(&entry.value),
                };
                if entry.role == Role::Miss {
                    others.push((evaluated, table.entries.len()));
                    continue;
                }
                Claim::all_of(&written.tokens, &table.key_type, &mut table.claims);
                for atom in evaluated.key.all_atoms() {
                    table.known.kind = match atom {
                        Atom::Opaque(_) | Atom::Before(_) => table.kind.listed(),
                        // On some target it may equal another, and only const code can tell which is first.
                        Atom::Limit(_) if entry.role == Role::Value => table.kind.listed(),
                        Atom::Limit(_) => table.kind.sorted(),
                        Atom::Scalar(_) | Atom::Text(_) => table.kind,
                    };
                }
                table.entries.push(evaluated);
            }
        }
        others.extend(
            order::arrange(&mut table, errors)
                .into_iter()
                .map(|repeat| (repeat, 0)),
        );
        table.known.keys = table.keys();
        word::check_keys(&table, errors);

        let mut tally = Tally::new(&table, options);
        tally.add_written(&others, errors);
        tally.add_unplaced(source, parsed.holding());
        // With keys missing, their number would be a second, false error.
        if let Some((gaps, span)) = options
            .gaps
            .as_ref()
            .filter(|_| parsed.is_whole() && errors.count() == errors_before)
        {
            errors.keep(
                tally
                    .add_gaps(gaps)
                    .map_err(|message| syn::Error::new(*span, message)),
            );
        }
        if let Some((path, span)) = &options.weights {
            let (base, span) = (manifest_dir, *span);
            WeightsFile { base, path, span }.add_to(&mut tally, &table, errors);
        }
        (table.known.weights, table.known.misses) = tally.finish();
        table
    }

    /// A table of the same types with no keys. It stands in after an error, so that the table's
    /// users add no errors of their own.
    pub fn empty(source: &TableSource, options: &Options) -> Self {
        let key_type = &source.key_type;
        let keys = source
            .entries
            .iter()
            .filter(|entry| entry.role != Role::Miss);
        let is_range = |key: &KeySource| WrittenRange::of(&key.tokens).is_some();
        let takes_ranges = key_type.plain().is_some_and(|column| !column.is_text());
        let has_ranges = takes_ranges && keys.flat_map(|entry| &entry.keys).any(is_range);
        let extent = if has_ranges {
            Extent::Ranges
        } else {
            Extent::Points
        };
        let ignores_case = options.ignores_case() && key_type.has_text();
        let case = if ignores_case {
            Case::Ignored
        } else {
            Case::Kept
        };
        let known = plan::Table {
            key_type: plan::KeyType::clone(key_type),
            kind: match key_type.plain() {
                _ if key_type.columns.iter().any(Column::is_opaque) => Kind::Sorted(case, extent),
                Some(column) if column.is_text() => Kind::Strings(case),
                Some(_) => Kind::Scalars(extent),
                None => Kind::Tuples(case),
            },
            keys: Keys::default(),
            weights: tally::weights(Vec::new(), vec![0]),
            misses: Misses::default(),
            word: (options.word.is_some() && key_type.has_prefixes()).then(Word::default),
            has_operators: options.operators.is_some()
                && options.word.is_some()
                && key_type.has_prefixes(),
            has_pooled_values: false,
            sharing: None,
        };
        Self {
            known,
            key_type: key_type.clone(),
            entries: Vec::new(),
            claims: Vec::new(),
            folds_unicode: false,
        }
    }

    /// A key, and its text before Unicode's folding if that changed it.
    fn evaluate(&self, written: &[TokenTree]) -> syn::Result<(Key, Option<Vec<u8>>)> {
        bars::refuse(written)?;
        let mut key = Key::evaluate(written, &self.key_type)?;
        let unfolded = match self.folds_unicode {
            true => case::fold(&mut key, written)?,
            false => None,
        };
        Ok((key, unfolded))
    }

    /// Those of the entries, for the planner.
    fn keys(&self) -> Keys {
        let mut keys = Keys::default();
        for Entry {
            key, sort_bytes, ..
        } in &self.entries
        {
            let text = |atom: &Atom| {
                if let Atom::Text(text) = atom {
                    text.len()
                } else {
                    0
                }
            };
            keys.text_bytes += key.atoms.iter().map(text).sum::<usize>();
            let ordinals = key
                .atoms
                .iter()
                .chain([key.last_atom()])
                .map(|atom| atom.ordinal().unwrap_or(0));
            match &key.atoms[..] {
                [Atom::Text(_)] if !self.key_type.is_tuple => keys.push(sort_bytes, []),
                _ if self.key_type.is_plain_text() => keys.push(&[], []),
                [Atom::Text(text), ..] if self.kind.ignores_case() => {
                    keys.push(&text.to_ascii_lowercase(), ordinals)
                }
                [Atom::Text(text), ..] => keys.push(text, ordinals),
                _ => keys.push(&[], ordinals),
            }
        }
        keys
    }

    /// A plain string key as it is written.
    pub fn written_text(&self, rank: usize) -> Option<&[u8]> {
        let entry = &self.entries[rank];
        match &entry.key.atoms[..] {
            [Atom::Text(text)] if !self.key_type.is_tuple => {
                Some(entry.unfolded.as_ref().unwrap_or(text))
            }
            _ => None,
        }
    }

    /// Whether two keys may turn out to be equal, without fault.
    pub fn may_repeat(&self) -> bool {
        self.kind.is_listed() && self.entries[0].role == Role::Value
    }

    pub fn label(&self, rank: usize) -> String {
        self.entries[rank].key.label(&self.key_type)
    }

    /// Whether a weights file names keys by [`Self::spelling`], and not by value.
    pub fn is_spelled(&self) -> bool {
        self.kind.is_listed() || self.key_type.is_tuple
    }

    /// A key as a row of a weights file, in a table that [`Self::is_spelled`].
    pub fn spelling(&self, rank: usize) -> Vec<u8> {
        self.written_text(rank)
            .map_or_else(|| self.label(rank).into_bytes(), <[u8]>::to_vec)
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

impl Deref for Table {
    type Target = plan::Table;

    fn deref(&self) -> &plan::Table {
        &self.known
    }
}
