//! The table behind `key_of`. Its keys are the values of another, and its values say which entry there has each first.

use std::path::Path;
use std::rc::Rc;

use obst_weights::Weight;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};

use super::sharing::is_pure;
use super::{Entry, Key, Parsed, Table, bars};
use crate::errors::Errors;
use crate::grouping::unwrapped;
use crate::key_type::KeyType;
use crate::parse::{EntrySource, Holding, KeySource, Options, Role, TableSource};
use crate::tokens::ident;

/// What an error about a key starts with, if that is a value.
pub const AS_KEYS: &str = "`key_of` takes the values as keys: ";

impl Table {
    /// Puts a name in place of each value that could differ if it were evaluated for both tables, such as
    /// `line!()`, or that a key could not spell. Returns the constants to define.
    pub fn name_values(&mut self, value_type: &KeyType) -> Vec<(Ident, TokenStream)> {
        let mut constants = Vec::new();
        for entry in &mut self.entries {
            let is_opaque =
                || Key::evaluate(&entry.value, value_type).is_ok_and(|key| key.is_opaque());
            if bars::refuse(&entry.value).is_err() || !is_pure(&entry.value) && is_opaque() {
                let name = ident(&format!("__VALUE_{}", constants.len()));
                constants.push((name.clone(), unwrapped(&entry.value)));
                entry.value = Rc::from([name.into()]);
            }
        }
        constants
    }

    /// `value_type` is that of the values, as a key type.
    pub fn inverse(&self, value_type: KeyType, errors: &mut Errors) -> Self {
        let mut as_written = vec![None; self.len()];
        for (index, entry) in self.entries.iter().enumerate() {
            as_written[entry.index] = Some(inverted(entry, index));
        }
        let source = TableSource::new(value_type, as_written.into_iter().flatten().collect());
        let (parsed, mut own) = (Parsed::Whole(Holding::NONE), Errors::default());
        let mut inverse = Self::build(
            &source,
            &Options::default(),
            parsed,
            Path::new(""),
            &mut own,
        );
        for error in own.into_vec() {
            errors.push(of_a_value(&error));
        }
        inverse.known.sharing = inverse.sharing(None::<fn(&[TokenTree]) -> bool>);
        inverse
    }
}

/// An error about a key, reworded for a value or its type.
pub fn of_a_value(error: &syn::Error) -> syn::Error {
    syn::Error::new(error.span(), format!("{AS_KEYS}{error}"))
}

fn inverted(entry: &Entry, index: usize) -> EntrySource {
    EntrySource {
        condition: None,
        role: Role::Value,
        keys: vec![KeySource {
            tokens: Rc::clone(&entry.value),
            // Otherwise a value would weigh as much as it has keys.
            weight: Some(Weight::ZERO),
            place: entry.written.place.clone(),
        }],
        value: Rc::from([Literal::usize_unsuffixed(index).into()]),
    }
}
