//! Syntax: the three front ends' tokens become a [`TableSource`].
//!
//! The parsers split token lists themselves and call syn for the hard parts only. That lets them
//! go on after a bad entry, and keeps an unoptimised macro quick on 100,000 of them.

mod arms;
pub mod attributes;
mod choice;
mod entry;
mod keywords;
mod options;
mod rename;
mod tables;

use obst_weights::Weight;
use proc_macro2::{TokenStream, TokenTree};

use crate::key_type::KeyType;

pub use arms::{Arm, MatchSource, parse_match};
pub use choice::{Choice, is_binding};
pub use entry::parse_weight;
pub use keywords::{KeywordsSource, Variant, parse_keywords};
pub use options::{Folding, Layout, Optimize, Options};
pub use tables::{Declaration, parse_declaration, split_declarations};

pub struct TableSource {
    pub key_type: KeyType,
    pub options: Options,
    pub entries: Vec<EntrySource>,
    /// The predicate of each `#[tree]` in a `cfg_attr`, and of each entry that has a `#[cfg]`.
    pub conditions: Vec<TokenStream>,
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
    pub value: Vec<TokenTree>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Key,
    /// The key of an arm with a guard, which later arms may repeat.
    GuardedKey,
    Miss,
}

#[derive(Clone)]
pub struct KeySource {
    /// Empty for the misses that name no query.
    pub tokens: Vec<TokenTree>,
    pub weight: Option<Weight>,
}
