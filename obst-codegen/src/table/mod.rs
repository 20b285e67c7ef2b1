//! Meaning: a [`TableSource`] becomes sorted, validated keys with their weights.

mod bars;
mod case;
mod key;
mod kind;
mod methods;
mod order;
mod packing;
mod rows;
mod sharing;
mod tally;
mod word;

use std::path::Path;
use std::rc::Rc;

use obst_solver::Weights;
use proc_macro2::TokenTree;

pub use case::folded;
pub use key::{Claim, Key, wrong_length};
pub use kind::{Case, Extent, Kind};
pub use methods::Methods;
pub use packing::Piece;
pub use sharing::Sharing;
pub use tally::Misses;
pub use word::Word;

use crate::errors::Errors;
use crate::key_type::{Atom, Column, KeyType};
use crate::parse::{Holding, KeySource, Options, Role, TableSource, WrittenRange};
use rows::WeightsFile;
use tally::Tally;

pub struct Table {
    pub key_type: KeyType,
    pub kind: Kind,
    /// In ascending order.
    pub entries: Vec<Entry>,
    pub claims: Vec<Claim>,
    pub weights: Weights,
    pub misses: Misses,
    /// What `scan` takes, if the table has one.
    pub word: Option<Word>,
    /// Whether it may have keys that are no words. Only those then count as prefixes.
    pub has_operators: bool,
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
                table.word = errors.keep(Word::evaluate(patterns, &table.key_type.columns[0]));
            }
            _ => {}
        }
        if options.ignores_case() {
            table.word = table.word.map(Word::in_both_cases);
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
                let key = bars::refuse(&written.tokens)
                    .and_then(|()| Key::evaluate(&written.tokens, &table.key_type));
                let Some(mut key) = errors.keep(key) else {
                    continue;
                };
                let unfolded = table
                    .folds_unicode
                    .then(|| case::fold(&mut key, &written.tokens));
                let Some(unfolded) = errors.keep(unfolded.unwrap_or(Ok(None))) else {
                    continue;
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
                    table.kind = table.kind.with(atom);
                }
                table.entries.push(evaluated);
            }
        }
        others.extend(
            order::arrange(&mut table, errors)
                .into_iter()
                .map(|repeat| (repeat, 0)),
        );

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
        (table.weights, table.misses) = tally.finish();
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
        Self {
            key_type: key_type.clone(),
            kind: match key_type.plain() {
                _ if key_type.columns.iter().any(Column::is_opaque) => Kind::Sorted(case, extent),
                Some(column) if column.is_text() => Kind::Strings(case),
                Some(_) => Kind::Scalars(extent),
                None => Kind::Tuples(case),
            },
            entries: Vec::new(),
            claims: Vec::new(),
            weights: tally::weights(Vec::new(), vec![0]),
            misses: Misses::default(),
            word: (options.word.is_some() && key_type.has_prefixes()).then(Word::default),
            has_operators: options.operators.is_some()
                && options.word.is_some()
                && key_type.has_prefixes(),
            folds_unicode: false,
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// A plain string key's bytes, folded if the table ignores case.
    pub fn text(&self, rank: usize) -> &[u8] {
        &self.entries[rank].sort_bytes
    }

    /// Whether a known string is one that `scan` cannot find.
    pub fn is_operator(&self, rank: usize) -> bool {
        let lacks = |word: &Word| self.text(rank).iter().any(|&byte| !word.contains(byte));
        self.has_operators && self.word.as_ref().is_some_and(lacks)
    }

    /// The most bytes of any plain string key.
    pub fn longest_key(&self) -> usize {
        (0..self.len())
            .map(|rank| self.text(rank).len())
            .max()
            .unwrap_or(0)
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

    /// The bytes of the keys, as searches and iterators read them.
    pub fn key_bytes(&self) -> usize {
        let cells: usize = self.key_type.columns.iter().map(Column::bytes).sum();
        let atoms = self.entries.iter().flat_map(|entry| &entry.key.atoms);
        let text = atoms.map(|atom| {
            if let Atom::Text(text) = atom {
                text.len()
            } else {
                0
            }
        });
        text.sum::<usize>() + cells * self.len() * if self.kind.has_ranges() { 2 } else { 1 }
    }

    /// Whether it has keys, and they have no values.
    pub fn is_set(&self) -> bool {
        self.entries
            .first()
            .is_some_and(|entry| entry.value.is_empty())
    }

    pub fn has_known_strings(&self) -> bool {
        self.len() > 0 && matches!(self.kind, Kind::Strings(_))
    }

    /// Whether the keys are scalars that a node can be indexed by.
    pub fn has_known_words(&self) -> bool {
        self.len() > 0
            && matches!(self.kind, Kind::Scalars(_))
            && self.key_type.columns[0].fits_a_word()
    }

    pub fn has_empty_key(&self) -> bool {
        self.has_known_strings() && self.text(0).is_empty()
    }

    pub fn label(&self, rank: usize) -> String {
        self.entries[rank].key.label(&self.key_type)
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
