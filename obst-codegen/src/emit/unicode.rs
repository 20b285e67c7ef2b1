//! `ignore_case`. The table holds its keys folded and ignores ASCII case, which is right for any ASCII
//! query. The functions here send other queries to the runtime, and in other tables add nothing.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::data::{array, number};

impl Emitter<'_> {
    pub(super) fn find_folded(&self) -> Ident {
        if !self.table.folds_unicode {
            return self.find();
        }
        self.item("find_folded", |name| {
            let (value, find) = (self.value_type(), self.find());
            let found = self.corrected(&quote!(query), &quote!(#find(query)));
            quote!(#[inline(always)] fn #name(query: &[u8]) -> Found<#value> { #found })
        })
    }

    /// What `find` has `found` of `query`, by Unicode's rules.
    pub(super) fn corrected(&self, query: &TokenStream, found: &TokenStream) -> TokenStream {
        let (values, key) = (self.values(), self.key_bytes());
        quote!(runtime::unicode_case::corrected(#query, #found, #values, #key))
    }

    pub(super) fn search_folded(&self) -> Ident {
        if !self.table.folds_unicode {
            return self.search();
        }
        self.item("search_folded", |name| {
            let (len, key, search) = (self.len(), self.key_bytes(), self.search());
            quote! {
                #[inline]
                fn #name(query: &[u8]) -> Position {
                    runtime::unicode_case::search(query, #len, #key).unwrap_or_else(|| #search(query))
                }
            }
        })
    }

    /// The most bytes of a query that can match a key: no character folds to less than a third of its own.
    pub(super) fn reach(&self) -> Literal {
        number(3 * self.table.longest_key())
    }

    /// An expression that gives the rank and key of the longest key that `query` starts with.
    pub(super) fn longest_folded(&self) -> TokenStream {
        let (longest, reach, key) = (self.longest(), self.reach(), self.key());
        let of_ascii = self.add("longest_of_ascii", |name| {
            quote!(#[inline(always)] fn #name(query: &[u8]) -> Option<usize> { #longest(query).map(|pair| pair.0) })
        });
        let of_any = self.add("longest_of_any", |name| {
            let (len, key) = (self.len(), self.key_bytes());
            quote! {
                #[inline(never)]
                fn #name(query: &[u8]) -> Option<usize> { runtime::unicode_case::longest(query, #len, #key, Some(#of_ascii)) }
            }
        });
        quote! {
            match runtime::unicode_case::starts_ascii(query, #reach) { true => #of_ascii(query), false => #of_any(query) }
                .map(|rank| (rank, #key(rank)))
        }
    }

    /// The key of `rank` as it was before folding.
    pub(super) fn unfolded_key(&self) -> TokenStream {
        let (mut text, mut ends) = (Vec::new(), vec![number(0)]);
        for key in (0..self.table.len()).filter_map(|rank| self.table.written_text(rank)) {
            text.extend_from_slice(key);
            ends.push(number(text.len()));
        }
        let (text, len) = (Literal::string(&String::from_utf8_lossy(&text)), self.len());
        let holds = "Where each key starts as it is written, then where the last one ends.";
        let ends = self.add_static("UNFOLDED", holds, quote!([u32; #len + 1]), array(ends));
        quote!(#text.get(*runtime::nth(&#ends, rank) as usize..*runtime::nth(&#ends, rank + 1) as usize).unwrap_or_default())
    }
}
