//! Keys that only the compiler knows: their order, and the node that it builds of them.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::data::{ident, number};
use super::items::Items;
use super::keys::first_unequal;
use super::search::visit;
use super::{Emitter, Storage};
use crate::key_type::Field;
use crate::plan::node::compiled::Compiled;

/// With fewer keys, sorting stays far below the steps that the compiler takes for an endless loop.
const QUICKLY_SORTED: usize = 500;

impl Emitter<'_> {
    /// For the outer block: `__ORDER`, from the arrays of the keys as they are written.
    pub(super) fn key_order(&self) -> TokenStream {
        let (root, length, fold) = (
            self.root,
            number(self.table.len()),
            self.table.kind.ignores_case(),
        );
        let order = first_unequal(self.fields().map(|field| {
            let keys = field.name("__WRITTEN__FIRSTS");
            if field.column.is_text() {
                return quote!(runtime::Text::<#fold>::new_const(#keys[left]).compare(runtime::Text::new_const(#keys[right])));
            }
            let [left, right] = ["left", "right"].map(ident).map(|index| field.stored_as_probe(quote!(#keys[#index])));
            quote!(if #left > #right { Greater } else if #right > #left { Less } else { Equal })
        }));
        let allow =
            (self.table.len() > QUICKLY_SORTED).then(|| quote!(#[allow(long_running_const_eval)]));
        quote! {
            #allow
            const __ORDER: &[::core::primitive::u16; #length] = &{
                use #root::__v1::prelude::*;
                const fn is_less(left: usize, right: usize) -> bool { Ordering::is_lt(#order) }
                #root::__v1::order!(#length, is_less)
            };
        }
    }

    /// An array of what is written beside each entry, in the order of the keys.
    pub(super) fn by_rank(&self, array: TokenStream) -> TokenStream {
        let root = self.root;
        if self.plan.sorts_keys {
            quote!(#root::__v1::by_rank(#array, __ORDER))
        } else {
            array
        }
    }

    /// The rank of an entry, for the inner block.
    pub(super) fn rank_of(&self, index: usize) -> TokenStream {
        let index = number(index);
        if self.plan.sorts_keys {
            quote!(RANKS_AS_WRITTEN[#index])
        } else {
            index.into_token_stream()
        }
    }

    /// A function body that gives the `Found` of `query`.
    pub(super) fn compiled(&self, node: &Compiled, items: &mut Items) -> TokenStream {
        let mut arms = TokenStream::new();
        for rank in 0..self.table.len() {
            let (mut guards, index) = (Vec::new(), number(rank));
            let patterns = self.fields().map(|field| {
                if field.column.is_text() {
                    // A pattern of bytes would be compiled to a test for each.
                    let (query, keys) = (text_of(field), field.name("__FIRSTS"));
                    guards.push(match self.table.kind.is_listed() {
                        true => quote!(#query == const { #keys[#index] }),
                        false => {
                            let key =
                                field.value(self.table.entries[rank].key.atom(field), self.root);
                            quote!(#query == #key)
                        }
                    });
                    return quote!(_);
                }
                let mut constant = |stem: &str| {
                    let (name, its_type) = (
                        format_ident!("KEY{}_{rank}", field.name(stem)),
                        field.probe_type(false),
                    );
                    let keys = field.name(stem);
                    let value = field.stored_as_probe(quote!(#keys[#index]));
                    items.add(quote!(const #name: #its_type = #value;));
                    name
                };
                let (first, last) = (
                    constant("__FIRSTS"),
                    self.table
                        .kind
                        .has_ranges()
                        .then(|| constant("__LASTS"))
                        .into_iter(),
                );
                quote!(#first #(..=#last)*)
            });
            let patterns: Vec<_> = patterns.collect();
            let guard = (!guards.is_empty()).then(|| quote!(if #(#guards)&&*));
            arms.extend(quote!((#(#patterns,)*) #guard => Ok(#index),));
        }
        let probes = self.fields().map(|field| {
            if field.column.is_text() {
                quote!(())
            } else {
                field.probe(&TokenStream::new())
            }
        });
        let (visit, dense) = (
            visit(),
            node.dense_slots.map(|most| self.dense(most, items)),
        );
        quote! {
            #visit
            #dense
            let found = match (#(#probes,)*) { #arms _ => return Found::MISS };
            Found::at(found, __VALUES.as_slice())
        }
    }

    /// A statement that returns, if the keys span no more than `most` integers.
    fn dense(&self, most: usize, items: &mut Items) -> TokenStream {
        let (most, word) = (number(most), self.word());
        items.add(quote! {
            const NUMBERS: &[u64; LEN] = &{
                let (mut found, mut rank) = ([0; LEN], 0);
                while rank < LEN {
                    let query = first(rank);
                    found[rank] = #word;
                    rank += 1;
                }
                found
            };
            const SPAN: usize = runtime::dense_span(NUMBERS, #most);
            static DENSE: runtime::Dense<SPAN> = runtime::Dense::new(NUMBERS);
        });
        let mut copies = quote!(None);
        if self.storage != Storage::Unit {
            copies = self.values_by_slot(
                "",
                &quote!(SPAN),
                &quote!(at_u16),
                &quote!(DENSE.ranks),
                items,
            );
        }
        quote! {
            if SPAN > 0 {
                let offset = (#word).wrapping_sub(const { NUMBERS[0] });
                if offset >= SPAN as u64 { return Found::MISS; }
                let found = DENSE.find::<LEN>(offset as usize);
                return Found::in_slot(found, &DENSE.ranks, __VALUES.as_slice(), #copies);
            }
        }
    }
}

/// A text field of `query`, as bytes.
fn text_of(field: Field<'_>) -> TokenStream {
    let query = field.of("query");
    if field.column.is_str() && field.index.is_some() {
        quote!(#query.as_bytes())
    } else {
        query
    }
}
