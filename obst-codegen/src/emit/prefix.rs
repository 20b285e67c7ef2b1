//! `longest_prefix` and `prefixes`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::data::{self, array, cell_type, number};
use super::values::Storage;
use super::{Emitter, inline_unless_debug};
use crate::plan::prefix::Walk;
use crate::plan::search::bounds::Side;
use crate::plan::trie::Trie;

impl Emitter<'_> {
    /// A statement that counts the bytes `query` as the longest key that they start with.
    pub(super) fn record_longest(&self) -> TokenStream {
        let longest = self.longest_match();
        self.record_found(&quote!(#longest(query).map(|pair| pair.0)))
    }

    /// The same, given the `rank` of that key as an `Option`.
    pub(super) fn record_found(&self, rank: &TokenStream) -> TokenStream {
        // A query that starts with no operator may be a word, which it has not found.
        let missed = if self.table.has_operators {
            quote!(&[][..])
        } else {
            quote!(query)
        };
        let key = self.key_bytes();
        self.record(&quote!(#rank.map_or(#missed, #key)))
    }

    /// The body of a function that gives `item` for the longest key that the bytes `query` start with, beside the
    /// length that it has there. `item` has the key's `rank`, and the key itself in `pair.1`.
    pub(super) fn longest_with_length(&self, item: &TokenStream) -> TokenStream {
        let (longest, pool) = (
            self.longest_match(),
            self.table
                .folds_unicode
                .then(|| self.pool(self.first_field())),
        );
        let length = match pool {
            Some(pool) => quote!(runtime::unicode_case::matched(query, #pool.bytes(rank).len())?),
            None => quote!(pair.1.len()),
        };
        quote!(let pair = #longest(query)?; let rank = pair.0; Some((#length, #item)))
    }

    /// The entry that has the key `pair.1` and the value of `rank`.
    pub(super) fn entry_of_pair(&self, rank: &TokenStream) -> TokenStream {
        if self.storage == Storage::Unit {
            return quote!(pair.1);
        }
        let value = self.value_at(rank);
        quote!((pair.1, #value))
    }

    /// What lets `obst::Prefixes` reach the `table`.
    pub(super) fn prefixed_impl(&self, table: &Ident) {
        self.item("Prefixed", |_| {
            let (item, body) = (
                self.entry_type(),
                self.longest_with_length(&self.entry_of_pair(&quote!(rank))),
            );
            let inline = inline_unless_debug();
            quote! {
                #[doc(hidden)]
                impl runtime::Prefixed for #table {
                    type Found = #item;
                    type Item = #item;

                    #inline
                    fn __obst_longest(query: &[u8]) -> Option<(usize, #item)> { #body }
                    #inline
                    fn __obst_item(pair: (usize, #item)) -> #item { pair.1 }
                }
            }
        });
    }

    /// [`Self::longest`], with what `ignore_case` and `operators` add to it.
    pub(super) fn longest_match(&self) -> Ident {
        let finds_words = self
            .plan
            .prefix
            .as_ref()
            .is_some_and(|prefix| prefix.finds_words);
        if !finds_words && !self.table.folds_unicode {
            return self.longest();
        }
        self.item("longest_match", |name| {
            let (longest, key_type) = (self.longest(), self.key_type());
            let found = if self.table.folds_unicode {
                let (rank, key) = (self.longest_folded(&quote!(#longest(query).map(|pair| pair.0))), self.key());
                quote!(#rank.map(|rank| (rank, #key(rank))))
            } else { quote!(#longest(query)) };
            let is_operator = finds_words.then(|| self.is_operator(&quote!(pair.0))).into_iter();
            quote!(#[inline(always)] fn #name(query: &[u8]) -> Option<(usize, #key_type)> { #found #(.filter(|pair| #is_operator))* })
        })
    }

    fn is_operator(&self, rank: &TokenStream) -> TokenStream {
        let word = self.word_class();
        let pool = self.pool(self.first_field());
        quote!(!runtime::Word::admits(&#word, #pool.bytes(#rank)))
    }

    /// The function that gives the longest key that some bytes start with, and its rank.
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
        let found = if self.table.folds_unicode {
            self.longest_folded(&self.shortening())
        } else {
            self.shortening()
        };
        let is_operator = self
            .table
            .has_operators
            .then(|| self.is_operator(&quote!(rank)))
            .into_iter();
        quote!(#found #(.filter(|&rank| #is_operator))*)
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
        let (cell, field) = (cell_type(trie.states() - 1), self.first_field());
        let len = if self.table.has_operators {
            number(trie.ranks.len()).into_token_stream()
        } else {
            self.len().into_token_stream()
        };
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
            "The state that each byte leads to. The first states are its keys.",
            quote!(runtime::Trie<#cell, #(#sizes),*>),
            quote!(runtime::Trie { marks: #marks, first: #first, columns: #columns, next: #next }),
        );
        let finish = self.add("key_of_state", |name| {
            let (pool, text, key_type) = (self.pool(field), self.text(field), self.key_type());
            let own = match field.column.is_str() {
                true => quote!(#pool.str_of_length(#text, rank, length)),
                false => quote!(#pool.bytes_of_length(rank, length)),
            };
            let rank = if self.table.has_operators {
                let ranks =
                    self.add_cells("OPERATOR_RANKS", "The rank of each operator.", &trie.ranks);
                quote!(*runtime::nth(&#ranks, state) as usize)
            } else {
                quote!(state)
            };
            let shorter = if trie.shorter.is_empty() {
                quote!(None)
            } else {
                let holds =
                    "For each state that is no key, the state of the longest key within it.";
                let (shorter, key) = (self.add_cells("SHORTER", holds, &trie.shorter), self.key());
                quote! {
                    let state = *<[_]>::get(&#shorter, state - #len)? as usize;
                    (state < #len).then(|| { let rank = #rank; (rank, #key(rank)) })
                }
            };
            quote! {
                #[inline(always)]
                fn #name(state: usize, length: usize) -> Option<(usize, #key_type)> {
                    if state < #len { let rank = #rank; Some((rank, #own)) } else { #shorter }
                }
            }
        });
        let (width, depth) = (number(trie.width), number(trie.depth));
        quote!(runtime::Trie::walk::<{ #len }, #width, #depth, _>(&#name, query, #finish))
    }
}
