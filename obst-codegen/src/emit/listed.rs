//! Keys that only the compiler knows: their order, and the node that it builds of them.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::data::number;
use super::keys::first_unequal;
use super::old_rust::constant;
use super::search::visit;
use crate::key_type::{Column, Field};
use crate::plan::node::compiled::Compiled;
use crate::table::Entry;
use crate::tokens::ident;

/// For const code that loops over all keys. Their number does not tell when the compiler would take
/// that for an endless loop, since only it knows their lengths.
pub(super) fn long_running() -> TokenStream {
    quote!(#[allow(long_running_const_eval)])
}

impl Emitter<'_> {
    /// For the outer block: `__ORDER`, from the arrays of the keys as they are written.
    pub(super) fn key_order(&self) -> TokenStream {
        let root = self.root;
        let length = number(self.table.len());
        let fold = self.table.kind.ignores_case();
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
                items.extend(quote!(#[doc = " A number for each key that sorts as it does."] #allow const #numbers: &[::core::primitive::i128; #length] = &{ use #root::__private::{self as runtime, prelude::*}; #all };));
                numbers
            });
            let order = quote!(if #scalars[left] > #scalars[right] { Greater } else if #scalars[right] > #scalars[left] { Less } else { Equal });
            [order].into_iter().chain(rest)
        }));
        quote! {
            #items

            const fn __is_less(__left: ::core::primitive::usize, __right: ::core::primitive::usize) -> ::core::primitive::bool {
                use #root::__private::{self as runtime, prelude::*};
                let (left, right) = (__left, __right);
                Ordering::is_lt(#order)
            }

            /// For each rank, the place of its key in the source.
            #allow
            const __ORDER: &[::core::primitive::u16; #length] = &{
                use #root::__private::prelude::*;
                #root::__private::order!(#length, __is_less)
            };
        }
    }

    /// An array of what is written beside each entry, in the order of the keys.
    pub(super) fn by_rank(&self, array: TokenStream) -> TokenStream {
        let root = self.root;
        if self.plan.sorts_keys {
            quote!(#root::__private::by_rank(#array, __ORDER))
        } else {
            array
        }
    }

    pub(super) fn ranks_as_written(&self) -> Ident {
        self.item("RANKS_AS_WRITTEN", |name| {
            let len = self.len();
            quote! {
                /// The rank of each key, in the order of the source.
                const #name: &[usize; #len] = &runtime::ranks_of(__ORDER);
            }
        })
    }

    /// The rank of an entry, for the inner block.
    pub(super) fn rank_of(&self, index: usize) -> TokenStream {
        let index = number(index);
        if !self.plan.sorts_keys {
            return index.into_token_stream();
        }
        let ranks = self.ranks_as_written();
        quote!(#ranks[#index])
    }

    /// A function body that gives the `Found` of `query`.
    pub(super) fn compiled(&self, node: &Compiled) -> TokenStream {
        let (span, dense) = node.dense_slots.map(|most| self.dense(most)).unzip();
        let position = match node.hashed {
            Some(sizes) => self.hashed_by_const_code(sizes, span),
            None => self.in_turn(),
        };
        let found = self.at(&quote!(found));
        let filter = node.is_filtered.then(|| {
            let keys = self.firsts(self.first_field());
            let holds = "For each first and each last byte, the lengths that keys have, as bits.";
            let filter = self.add_static("FILTER", holds, quote!(runtime::Filter), quote!(runtime::Filter::of(#keys)));
            quote!(if !runtime::Filter::admits(&#filter, query) && !query.is_empty() { return Found::MISS; })
        });
        quote!(#dense #filter let found = #position; #found)
    }

    /// The position of `query` in a perfect hash. It has no keys if the constant `span` is not zero.
    fn hashed_by_const_code(
        &self,
        (rows, slots): (usize, usize),
        span: Option<Ident>,
    ) -> TokenStream {
        let are_partial = |field: Field<'_>| {
            self.item(&field.name("ENDS_ARE_PARTIAL").to_string(), |name| {
                let keys = self.listed_texts(field);
                quote!(const #name: bool = runtime::Ends::are_partial(#keys);)
            })
        };
        let hash_by = |ends_of: TokenStream| {
            let mut hash = quote!(runtime::HASH_SEED);
            for field in self.fields() {
                let (text, probe) = (text_of(field), field.probe(&TokenStream::new()));
                if matches!(field.column, Column::Int(int) if int.bits > 64) {
                    hash = quote!(runtime::mix_word(#hash, (#probe >> 64) as u64));
                }
                hash = match field.column.is_text() {
                    true => {
                        let are_partial = are_partial(field);
                        quote!(runtime::Ends::mix::<{ #are_partial }>(runtime::Ends::#ends_of(#text), #hash, #text))
                    }
                    false => quote!(runtime::mix_word(#hash, #probe as u64)),
                };
            }
            hash
        };
        let len = self.len();
        let test = |field: Field<'_>| {
            if !field.column.is_text() {
                let key = field.stored_as_probe(self.scalar_at(&self.firsts(field), &quote!(rank)));
                let probe = field.probe(&TokenStream::new());
                return quote!((#probe == #key));
            }
            let (text, pool, keys) = (text_of(field), self.pool(field), self.listed_texts(field));
            let ends = self.add_static(
                "ENDS",
                "The length and the ends of each key.",
                quote!([runtime::Ends; #len]),
                quote!(runtime::Ends::of_all(#keys)),
            );
            let are_partial = are_partial(field);
            quote!(runtime::Ends::is::<{ #are_partial }>(runtime::Ends::of(#text), #text, runtime::nth(&#ends, rank), || #pool.bytes_or_empty(rank)))
        };
        let tests = Vec::from_iter(self.fields().map(test));
        let [rows, slots] = [rows, slots].map(number);
        let (sizes, count) = match span {
            Some(span) => (
                quote!({ if #span > 0 { 1 } else { #rows } }, { if #span > 0 { 2 } else { #slots } }),
                quote!(if #span > 0 { 0 } else { #len }),
            ),
            None => (quote!(#rows, #slots), quote!(#len)),
        };
        self.converts_floats();
        let (key, allow) = (self.const_first(&quote!(rank)), long_running());
        let (hash, const_hash) = (hash_by(quote!(of)), hash_by(quote!(of_const)));
        let hashes = each_rank(&count, &quote!({ let query = #key; #const_hash }));
        let table = self.add("HASHED", |name| {
            quote! {
                /// A perfect hash of the keys, which const code builds.
                #allow
                static #name: runtime::Piloted<#sizes> = runtime::Piloted::new(&{ #hashes });
            }
        });
        quote!({
            let rank = runtime::Piloted::rank(&#table, #hash);
            runtime::position(#(#tests)&*, rank)
        })
    }

    /// The position of `query`, by a comparison with each key. A miss returns.
    fn in_turn(&self) -> TokenStream {
        let branch = |(rank, entry): (usize, &Entry)| {
            let index = number(rank);
            let of_rank = |keys: Ident| constant(&quote!(#keys[#index]), self.is_old_rust);
            let tests = self.fields().map(|field| {
                if field.column.is_text() {
                    let key = match self.table.kind.is_listed() {
                        true => of_rank(self.firsts(field)),
                        false => field.value(entry.key.atom(field), self.root),
                    };
                    let query = text_of(field);
                    return quote!(#query == #key);
                }
                let probe = field.probe(&TokenStream::new());
                let [first, last] = [self.firsts(field), self.lasts(field)]
                    .map(|ends| field.stored_as_probe(of_rank(ends)));
                match self.table.kind.has_ranges() {
                    true => quote!((#probe) >= #first && (#probe) <= #last),
                    false => quote!(#probe == #first),
                }
            });
            let visit = visit().map(|visit| quote!({ #visit true } &&));
            quote!(if #visit #(#tests)&&* { Ok(#index) } else)
        };
        let branches = self.table.entries.iter().enumerate().map(branch);
        quote!(#(#branches)* { return Found::MISS })
    }

    /// A constant that is zero if the keys span more than `most` integers, and a statement that otherwise returns.
    fn dense(&self, most: usize) -> (Ident, TokenStream) {
        let (most, word, len) = (number(most), self.word(), self.len());
        let number = match self.first_field().column {
            Column::Named(_) if self.plan.sorts_keys => {
                quote!(__NUMBERS[__ORDER[rank] as usize] as u64)
            }
            _ => {
                let key = self.const_first(&quote!(rank));
                quote!({ let query = #key; #word })
            }
        };
        let numbers = each_rank(&len, &number);
        let numbers = self.add("NUMBERS", |name| {
            quote! {
                /// The keys as integers, in ascending order.
                const #name: &[u64; #len] = &{ #numbers };
            }
        });
        let span = self.add(
            "SPAN",
            |name| quote!(const #name: usize = runtime::dense_span(#numbers, #most);),
        );
        let holds =
            "A slot for each integer from the least key to the greatest, if they are close.";
        let dense = self.add_static(
            "DENSE",
            holds,
            quote!(runtime::Dense<{ #span }>),
            quote!(runtime::Dense::new(#numbers)),
        );
        let values = self.values();
        let copies = self.copies("", &span, &ident("u16"), &quote!(#dense.ranks));
        let least = constant(&quote!(#numbers[0]), self.is_old_rust);
        let visit = visit();
        let statement = quote! {
            if #span > 0 {
                #visit
                let offset = (#word).wrapping_sub(#least);
                if offset >= #span as u64 { return Found::MISS; }
                let found = runtime::Dense::find::<{ #len }>(&#dense, offset as usize);
                return Found::in_slot(found, &#dense.ranks, #values, #copies);
            }
        };
        (span, statement)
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
