//! Keys that only the compiler knows: their order, and the node that it builds of them.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::data::number;
use super::items::Items;
use super::keys::first_unequal;
use super::search::visit;
use super::{Emitter, Storage};
use crate::key_type::{Column, Field};
use crate::plan::node::compiled::Compiled;

/// For const code that loops over all keys. Their number does not tell when the compiler would take
/// that for an endless loop, since only it knows their lengths.
pub(super) fn long_running() -> TokenStream {
    quote!(#[allow(long_running_const_eval)])
}

impl Emitter<'_> {
    /// For the outer block: `__ORDER`, from the arrays of the keys as they are written.
    pub(super) fn key_order(&self) -> TokenStream {
        let (root, length, fold) = (
            self.root,
            number(self.table.len()),
            self.table.kind.ignores_case(),
        );
        let (allow, mut items) = (long_running(), TokenStream::new());
        let order = first_unequal(self.fields().flat_map(|field| {
            let (keys, numbers) = (field.name("__WRITTEN__FIRSTS"), field.name("__NUMBERS"));
            // Const code is slow to compare strings, and finds a discriminant by a linear search. So
            // each such key is first turned into a number, once.
            let (number, rest) = match field.column {
                Column::Named(_) => (Some(field.stored_as_probe(quote!(#keys[rank]))), None),
                column if column.is_text() => (
                    Some(quote!(runtime::Text::<#fold>::new_const(#keys[rank]).head as i128)),
                    Some(quote!(runtime::compare_texts::<#fold>(#keys[left], #keys[right]))),
                ),
                _ => (None, None),
            };
            let scalars = number.map_or(keys, |number| {
                let all = each_rank(&length, &number);
                items.extend(quote!(#allow const #numbers: &[::core::primitive::i128; #length] = &{ use #root::__v1::prelude::*; #all };));
                numbers
            });
            let order = quote!(if #scalars[left] > #scalars[right] { Greater } else if #scalars[right] > #scalars[left] { Less } else { Equal });
            [order].into_iter().chain(rest)
        }));
        quote! {
            #items

            const fn __is_less(__left: ::core::primitive::usize, __right: ::core::primitive::usize) -> ::core::primitive::bool {
                use #root::__v1::prelude::*;
                let (left, right) = (__left, __right);
                Ordering::is_lt(#order)
            }

            #allow
            const __ORDER: &[::core::primitive::u16; #length] = &{
                use #root::__v1::prelude::*;
                #root::__v1::order!(#length, __is_less)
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
        let (visit, dense) = (
            visit(),
            node.dense_slots.map(|most| self.dense(most, items)),
        );
        let found = match node.hashed_slots {
            Some(slots) => self.probed(slots, dense.is_some(), items),
            None => self.matched(items),
        };
        quote!(#visit #dense let found = #found; Found::at(found, &__VALUES[..]))
    }

    /// The position of `query` in a hash table. It has no slots if `may_be_dense` keys are so.
    fn probed(&self, slots: usize, may_be_dense: bool, items: &mut Items) -> TokenStream {
        let (mut hash, mut tests) = (quote!(runtime::PROBED_SEED), Vec::new());
        for field in self.fields() {
            if field.column.is_text() {
                let (text, pool) = (text_of(field), field.name("POOL"));
                hash = quote!(runtime::mix_text(#hash, #text));
                tests.push(quote!(#text == #pool.bytes_or_empty(rank)));
            } else {
                let (probe, keys) = (field.probe(&TokenStream::new()), field.name("__FIRSTS"));
                if matches!(field.column, Column::Int(int) if int.bits > 64) {
                    hash = quote!(runtime::mix_word(#hash, (#probe >> 64) as u64));
                }
                hash = quote!(runtime::mix_word(#hash, #probe as u64));
                let key = field.stored_as_probe(quote!(#keys[rank]));
                tests.push(quote!(#probe == #key));
            }
        }
        let (mut slots, allow) = (number(slots).into_token_stream(), long_running());
        if may_be_dense {
            slots = quote!(if SPAN > 0 { 1 } else { #slots });
        }
        let count = if may_be_dense {
            quote!(if SPAN > 0 { 0 } else { LEN })
        } else {
            quote!(LEN)
        };
        let hashes = each_rank(&count, &quote!(hash_of(input(first(rank)))));
        items.add(quote! {
            #[inline(always)]
            const fn hash_of(query: Input<'_>) -> u64 { #hash }

            #allow
            static PROBED: runtime::Probed<{ #slots }> = runtime::Probed::new(&{ #hashes });
        });
        quote!(runtime::Probed::find(&PROBED, hash_of(query), |rank| #(#tests)&&*))
    }

    /// The position of `query` by a `match`. A miss returns.
    fn matched(&self, items: &mut Items) -> TokenStream {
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
        quote!(match (#(#probes,)*) { #arms _ => return Found::MISS })
    }

    /// A statement that returns, if the keys span no more than `most` integers.
    fn dense(&self, most: usize, items: &mut Items) -> TokenStream {
        let (most, word) = (number(most), self.word());
        let numbers = match self.first_field().column {
            Column::Named(_) if self.plan.sorts_keys => {
                quote!(__NUMBERS[__ORDER[rank] as usize] as u64)
            }
            _ => quote!({ let query = first(rank); #word }),
        };
        let numbers = each_rank(&quote!(LEN), &numbers);
        items.add(quote! {
            const NUMBERS: &[u64; LEN] = &{ #numbers };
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
                let found = runtime::Dense::find::<LEN>(&DENSE, offset as usize);
                return Found::in_slot(found, &DENSE.ranks, &__VALUES[..], #copies);
            }
        }
    }
}

/// Const statements that end in an array of `count` numbers: what `number` gives for each `rank`.
fn each_rank(count: &dyn ToTokens, number: &TokenStream) -> TokenStream {
    quote! {
        let (mut found, mut rank) = ([0; #count], 0);
        while rank < (#count) {
            found[rank] = #number;
            rank += 1;
        }
        found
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
