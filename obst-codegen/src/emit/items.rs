//! The statics and functions that a table's searches need beside them.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::data;
use crate::tokens::ident;

#[derive(Default)]
pub struct Items {
    tokens: TokenStream,
    uses: BTreeMap<String, usize>,
}

impl Items {
    /// `stem`, with a number from its second use on: a plan may have two nodes of one kind.
    pub fn name(&mut self, stem: &str) -> Ident {
        let uses = self.uses.entry(stem.to_owned()).or_default();
        *uses += 1;
        if *uses == 1 {
            ident(stem)
        } else {
            format_ident!("{stem}_{uses}")
        }
    }

    pub fn add(&mut self, item: TokenStream) {
        self.tokens.extend(item);
    }

    /// Adds a static, and returns its name.
    pub fn add_static(
        &mut self,
        stem: &str,
        its_type: impl ToTokens,
        value: impl ToTokens,
    ) -> Ident {
        let name = self.name(stem);
        self.add(quote!(static #name: #its_type = #value;));
        name
    }

    pub fn add_array(
        &mut self,
        stem: &str,
        element: impl ToTokens,
        length: usize,
        value: impl ToTokens,
    ) -> Ident {
        let length = data::number(length);
        self.add_static(stem, quote!([#element; #length]), value)
    }

    /// Adds an array of the narrowest type that holds `values`.
    pub fn add_cells(&mut self, stem: &str, values: &[u32]) -> Ident {
        let (element, value) = data::cells(values);
        self.add_array(stem, element, values.len(), value)
    }
}

impl ToTokens for Items {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.tokens.clone());
    }
}
