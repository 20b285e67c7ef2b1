//! The functions and data that a table's methods have reached. Nothing else is printed.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{Emitter, data};
use crate::key_type::Column;
use crate::tokens::ident;

#[derive(Default)]
pub struct Items {
    /// The names in use, with those of the user's that stand in signatures.
    pub taken: BTreeSet<String>,
    /// The items of which a table has one, by the name that they asked for.
    single: BTreeMap<String, Ident>,
    /// The values with their keys; functions, each before those that it calls; and other data.
    sections: [Vec<TokenStream>; 3],
}

impl Items {
    /// `stem`, with a number if that is taken.
    fn name(&mut self, stem: &str) -> Ident {
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let mut names = [stem.to_owned()].into_iter().chain(numbered);
        ident(
            &names
                .find(|name| self.taken.insert(name.clone()))
                .unwrap_or_default(),
        )
    }

    pub fn get(&self, stem: &str) -> Option<Ident> {
        self.single.get(stem).cloned()
    }

    /// Those that were added since the last call.
    pub fn take(&mut self) -> [TokenStream; 3] {
        std::mem::take(&mut self.sections).map(TokenStream::from_iter)
    }
}

impl Emitter<'_> {
    /// Adds what `define` makes of a new name. A name in capitals is that of data.
    pub(super) fn add(&self, stem: &str, define: impl FnOnce(&Ident) -> TokenStream) -> Ident {
        let section = match stem {
            "VALUES" => 0,
            _ if stem.contains(char::is_lowercase) => 1,
            _ => 2,
        };
        let mut items = self.items.borrow_mut();
        let (name, place) = (items.name(stem), items.sections[section].len());
        items.sections[section].push(TokenStream::new());
        drop(items);
        let item = define(&name);
        self.items.borrow_mut().sections[section][place] = item;
        name
    }

    /// The same, unless the table has that item already.
    pub(super) fn item(&self, stem: &str, define: impl FnOnce(&Ident) -> TokenStream) -> Ident {
        if let Some(name) = self.items.borrow().get(stem) {
            return name;
        }
        let name = self.add(stem, define);
        self.items
            .borrow_mut()
            .single
            .insert(stem.to_owned(), name.clone());
        name
    }

    /// Adds a static. `holds` is the sentence above it.
    pub(super) fn add_static(
        &self,
        stem: &str,
        holds: &str,
        its_type: impl ToTokens,
        value: impl ToTokens,
    ) -> Ident {
        let doc = data::doc(holds);
        self.add(stem, |name| quote!(#doc static #name: #its_type = #value;))
    }

    /// Adds an array of the narrowest type that holds `values`.
    pub(super) fn add_cells(&self, stem: &str, holds: &str, values: &[u32]) -> Ident {
        let greatest = values.iter().copied().max().unwrap_or(0) as usize;
        let (element, length) = (data::cell_type(greatest), data::number(values.len()));
        self.add_static(
            stem,
            holds,
            quote!([#element; #length]),
            data::cells(values, greatest),
        )
    }

    /// The constant that has the number of keys.
    pub(super) fn len(&self) -> Ident {
        self.item("LEN", |name| {
            let length = match self
                .fields()
                .find(|field| matches!(field.column, Column::Named(_)))
            {
                // If its type is refused, so is all that depends on the length, without more errors.
                Some(named) => {
                    let keys = self.firsts(named);
                    quote!(<[_]>::len(#keys))
                }
                None => data::number(self.table.len()).into_token_stream(),
            };
            quote!(const #name: usize = #length;)
        })
    }
}
