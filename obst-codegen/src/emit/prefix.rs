//! `longest_prefix`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::data::{self, array, cell_type, number};
use super::values::Storage;
use crate::plan::prefix::Walk;
use crate::plan::search::bounds::Side;
use crate::plan::trie::Trie;

impl Emitter<'_> {
    /// The function that gives the entry of the longest key that some bytes start with.
    pub(super) fn longest_entry(&self) -> Ident {
        self.item("longest_entry", |name| {
            let found = match self.table.folds_unicode {
                true => self.longest_folded(),
                false => {
                    let longest = self.longest();
                    quote!(#longest(query))
                }
            };
            let as_bytes = self
                .first_field()
                .column
                .is_str()
                .then(|| quote!(.as_bytes()));
            let record = self.record(&quote!(found.map_or(query, |pair| pair.1 #as_bytes)));
            let entry = if self.storage == Storage::Unit {
                quote!(pair.1)
            } else {
                let value = self.value_at(&quote!(pair.0));
                quote!((pair.1, #value))
            };
            let entry_type = self.entry_type();
            quote! {
                #[inline(always)]
                fn #name(query: &[u8]) -> Option<#entry_type> {
                    let found = #found;
                    #record
                    let pair = found?;
                    Some(#entry)
                }
            }
        })
    }

    /// The function that gives that key with its rank.
    pub(super) fn longest(&self) -> Ident {
        self.item("longest", |name| {
            let (prefix, key, key_type) = (self.plan.prefix.as_ref().expect("its method has a plan"), self.key(), self.key_type());
            let whole_first = prefix.whole_first.map(|length| {
                let (length, find) = (number(length), self.find());
                quote! {
                    if query.len() <= #length {
                        if let Some(rank) = Found::ok(&#find(query)) { return Some((rank, #key(rank))); }
                    }
                }
            });
            let by_rank = |rank: TokenStream| {
                let prefix = self.add("longest_rank", |name| quote!(#[inline] fn #name(query: &[u8]) -> Option<usize> { #rank }));
                quote!(let rank = #prefix(query)?; Some((rank, #key(rank))))
            };
            let found = match &prefix.walk {
                Walk::Trie(trie) => self.trie(trie),
                Walk::Shortening => by_rank(self.shortening()),
                Walk::Ancestors(parents) => by_rank(self.ancestors(parents)),
            };
            quote! {
                /// The longest key that `query` starts with, and its rank.
                #[inline(always)]
                fn #name(query: &[u8]) -> Option<(usize, #key_type)> { #whole_first #found }
            }
        })
    }

    /// That rank, by a search that needs no data of its own. `obst::Map` and `obst::Set` use it.
    pub(super) fn longest_without_a_plan(&self) -> TokenStream {
        if !self.table.folds_unicode {
            return self.shortening();
        }
        let (reach, len, key) = (self.reach(), self.len(), self.key_bytes());
        quote!(runtime::unicode_case::longest(runtime::word_of(query, #reach), #len, #key, None))
    }

    fn shortening(&self) -> TokenStream {
        let (fold, search, key) = (self.fold(), self.search(), self.key_bytes());
        quote!(runtime::prefix_by_shortening::<#fold>(query, #search, #key))
    }

    fn ancestors(&self, parents: &[u32]) -> TokenStream {
        let parents = self.add_cells(
            "PARENTS",
            "For each key, the rank of the longest other key that it starts with.",
            parents,
        );
        let (count, probe) = (self.counter(Side::Floor), self.probe());
        let (pool, heads) = (self.pool(self.first_field()), self.heads());
        quote! {
            let rank = runtime::last_passed(#count(query))?;
            runtime::prefix_from_floor(query, #probe, rank, (#pool, &#heads, &#parents))
        }
    }

    fn trie(&self, trie: &Trie) -> TokenStream {
        let (cell, len, field) = (cell_type(trie.states() - 1), self.len(), self.first_field());
        let [first, next] =
            [&trie.first, &trie.next].map(|states| data::cells(states, trie.states() - 1));
        let columns = data::bytes(&trie.columns);
        let marks = array(
            trie.marks
                .iter()
                .map(|masks| array(masks.map(Literal::u16_unsuffixed))),
        );
        let sizes = [trie.next.len(), trie.marks.len()].map(number);
        let name = self.add_static(
            "TRIE",
            "The state that each byte leads to. A key's state is its rank.",
            quote!(runtime::Trie<#cell, #(#sizes),*>),
            quote!(runtime::Trie { marks: #marks, first: #first, columns: #columns, next: #next }),
        );
        let finish = self.add("key_of_state", |name| {
            let (pool, text, key_type) = (self.pool(field), self.text(field), self.key_type());
            let own = match field.column.is_str() {
                true => quote!(#pool.str_of_length(#text, state, length)),
                false => quote!(#pool.bytes_of_length(state, length)),
            };
            let shorter = if trie.shorter.is_empty() {
                quote!(None)
            } else {
                let holds = "For each state that is no key, the rank of the longest key within it.";
                let (shorter, key) = (self.add_cells("SHORTER", holds, &trie.shorter), self.key());
                quote! {
                    let rank = *<[_]>::get(&#shorter, state - #len)? as usize;
                    (rank < #len).then(|| (rank, #key(rank)))
                }
            };
            quote! {
                #[inline(always)]
                fn #name(state: usize, length: usize) -> Option<(usize, #key_type)> {
                    if state < #len { Some((state, #own)) } else { #shorter }
                }
            }
        });
        let (width, depth) = (number(trie.width), number(trie.depth));
        quote!(runtime::Trie::walk::<{ #len }, #width, #depth, _>(&#name, query, #finish))
    }
}
