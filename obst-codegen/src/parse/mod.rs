//! Syntax: the three front ends' tokens become a [`TableSource`].
//!
//! The parsers split token lists themselves and call syn for the hard parts only. That lets them
//! go on after a bad entry, and keeps an unoptimised macro quick on 100,000 of them.

pub mod attributes;
mod entry;
mod keywords;
mod options;
mod place;
mod rename;
mod tables;
mod written;

use std::fmt::Display;
use std::rc::Rc;

use obst_weights::Weight;
use proc_macro2::{TokenStream, TokenTree};

use crate::errors::{Errors, error_on};
use crate::key_type::KeyType;

pub use entry::{after_miss, parse_misses, parse_weight, take_condition};
pub use keywords::{KeywordsSource, Variant, parse_keywords};
pub use obst_plan::{Folding, Layout, Optimize, Tuning};
pub use options::Options;
pub use place::Place;
pub use tables::{Declaration, parse_declaration, split_declarations};
pub use written::{WrittenRange, tuple_fields, written_ends};
#[cfg(feature = "data")]
pub use {
    place::DataFile,
    tables::{WrittenEntry, take_entry},
};

pub struct TableSource {
    pub key_type: KeyType,
    pub options: Options,
    pub entries: Vec<EntrySource>,
    /// The predicate of each `#[tree]` in a `cfg_attr`, and of each entry that has a `#[cfg]`.
    pub conditions: Vec<TokenStream>,
}

impl TableSource {
    /// One with no options and no conditions.
    pub fn new(key_type: KeyType, entries: Vec<EntrySource>) -> Self {
        Self {
            key_type,
            options: Options::default(),
            entries,
            conditions: Vec::new(),
        }
    }
}

/// Whether each of a source's conditions holds.
#[derive(Clone, Copy)]
pub struct Holding<'a>(pub &'a [bool]);

impl Holding<'_> {
    pub const NONE: Self = Self(&[]);

    /// Whether something that may have a condition is there.
    pub fn enables(self, condition: Option<usize>) -> bool {
        condition.is_none_or(|index| self.0.get(index) == Some(&true))
    }
}

#[derive(Clone)]
pub struct EntrySource {
    /// An index into [`TableSource::conditions`].
    pub condition: Option<usize>,
    pub role: Role,
    pub keys: Vec<KeySource>,
    /// Empty in a set.
    pub value: Rc<[TokenTree]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Key,
    /// The key of an arm with a guard, which later arms may repeat.
    GuardedKey,
    /// A value, as a key of the table behind `key_of`. Of equal ones the first counts, however they are spelled.
    Value,
    Miss,
}

#[derive(Clone, Default)]
pub struct KeySource {
    /// Empty for the misses that name no query.
    pub tokens: Rc<[TokenTree]>,
    pub weight: Option<Weight>,
    /// Its cell, if it comes from a data file.
    pub place: Option<Place>,
}

impl KeySource {
    /// The message, after the key's place in a data file.
    pub fn placed(&self, message: impl Display) -> String {
        match &self.place {
            Some(place) => format!("{place}: {message}"),
            None => message.to_string(),
        }
    }

    pub fn error(&self, message: impl Display) -> syn::Error {
        error_on(&self.tokens, self.placed(message))
    }

    /// Adds an error about this key, unless its data file has had enough of them.
    pub fn report(&self, error: syn::Error, errors: &mut Errors) {
        match &self.place {
            Some(place) => place.file.report(error, errors),
            None => errors.push(error),
        }
    }
}
