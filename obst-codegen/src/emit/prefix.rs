//! `longest`, which answers `longest_prefix` with a rank and its key.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::data::{self, array, cell_type, number};
use super::items::Items;
use crate::plan::ordered::prefix::{Prefix, Walk};
use crate::plan::ordered::trie::Trie;

impl Emitter<'_> {
    pub(super) fn longest(&self, prefix: &Prefix, items: &mut Items) -> TokenStream {
        let fold = self.table.kind.ignores_case();
        let by_rank = |rank: TokenStream, items: &mut Items| {
            items.add(quote!(#[inline] fn prefix(query: &[u8]) -> Option<usize> { #rank }));
            quote!(prefix(query).map(|rank| (rank, key(rank))))
        };
        let found = match &prefix.walk {
            Walk::Trie(trie) => self.trie(trie, items),
            Walk::Shortening => by_rank(
                quote!(runtime::prefix_by_shortening::<#fold>(query, search, |rank| POOL.bytes(rank))),
                items,
            ),
            Walk::Ancestors(parents) => {
                let parents = items.add_cells("PARENTS", parents);
                let rank = quote! {
                    let rank = floor_count(query).checked_sub(1)?;
                    runtime::prefix_from_floor::<#fold>(query, probe(query), rank, (POOL, &HEADS, &#parents))
                };
                by_rank(rank, items)
            }
        };
        let whole_first = prefix.whole_first.map(number).into_iter();
        quote! {
            #[inline(always)]
            fn longest(query: &[u8]) -> Option<(usize, Key)> {
                #(if query.len() <= #whole_first {
                    if let Some(rank) = Found::ok(&find(query)) { return Some((rank, key(rank))); }
                })*
                #found
            }
        }
    }

    fn trie(&self, trie: &Trie, items: &mut Items) -> TokenStream {
        let (cell, cells) = (cell_type(trie.states() - 1), number(trie.next.len()));
        let [first, next] =
            [&trie.first, &trie.next].map(|states| data::cells_up_to(states, trie.states() - 1));
        let columns = data::bytes(&trie.columns);
        let marks = array(
            trie.marks
                .iter()
                .map(|masks| array(masks.map(Literal::u16_unsuffixed))),
        );
        let value =
            quote!(runtime::Trie { marks: #marks, first: #first, columns: #columns, next: #next });
        let marks = number(trie.marks.len());
        let name = items.add_static("TRIE", quote!(runtime::Trie<#cell, #cells, #marks>), value);
        let key = if self.first_field().column.is_str() {
            quote!(POOL.str_of_length(TEXT, state, length))
        } else {
            quote!(POOL.bytes_of_length(state, length))
        };
        let shorter = if trie.shorter.is_empty() {
            quote!(None)
        } else {
            let shorter = items.add_cells("SHORTER", &trie.shorter);
            quote!({
                let rank = *<[_]>::get(&#shorter, state - LEN)? as usize;
                (rank < LEN).then(|| (rank, key(rank)))
            })
        };
        let (width, depth) = (number(trie.width), number(trie.depth));
        items.add(quote! {
            #[inline(always)]
            fn key_of_state(state: usize, length: usize) -> Option<(usize, Key)> {
                if state < LEN { Some((state, #key)) } else { #shorter }
            }
        });
        quote!(runtime::Trie::walk::<{ LEN }, #width, #depth, _>(&#name, query, key_of_state))
    }
}
