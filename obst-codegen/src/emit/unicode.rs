//! `ignore_case`. The table holds its keys folded and ignores ASCII case, so any other query is folded
//! first. In other tables, the functions here add nothing.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::data::{array, number};

impl Emitter<'_> {
    /// What the table looks up for `input`.
    pub(super) fn folded(&self, input: &TokenStream) -> TokenStream {
        if !self.table.folds_unicode {
            return input.clone();
        }
        let room = self.folding_room();
        quote!(runtime::unicode_case::folded::<#room>(#input, &mut None))
    }

    /// One byte more than the longest key, which is enough to order a query among the keys.
    fn folding_room(&self) -> Literal {
        number(self.table.longest_key() + 1)
    }

    pub(super) fn find_folded(&self) -> Ident {
        if !self.table.folds_unicode {
            return self.find();
        }
        self.item("find_folded", |name| {
            let (value, find, query) =
                (self.value_type(), self.find(), self.folded(&quote!(query)));
            quote!(#[inline(always)] fn #name(query: &[u8]) -> Found<#value> { #find(#query) })
        })
    }

    pub(super) fn search_folded(&self) -> Ident {
        if !self.table.folds_unicode {
            return self.search();
        }
        self.item("search_folded", |name| {
            let (search, query) = (self.search(), self.folded(&quote!(query)));
            quote!(#[inline] fn #name(query: &[u8]) -> Position { #search(#query) })
        })
    }

    /// The rank of the longest key that `query` starts with, from that `rank` for a folded query.
    pub(super) fn longest_folded(&self, rank: &TokenStream) -> TokenStream {
        let (room, pool) = (self.folding_room(), self.pool(self.first_field()));
        quote!(runtime::unicode_case::longest::<#room>(query, |query| #rank.map(|rank| (rank, #pool.bytes(rank).len()))))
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
