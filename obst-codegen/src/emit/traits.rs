//! The traits of a table: the public ones that its methods bring, and those by which iterators, `obst::Map`
//! and `obst::Set` reach it.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::data::{self, number};
use super::types::Shown;
use crate::key_type::Column;
use crate::parse::Method;
use crate::plan::cell_bytes;
use crate::plan::chain::Outcome;

impl Emitter<'_> {
    pub(super) fn traits(&self, shown: &Shown) -> TokenStream {
        use Method::*;
        let (
            Shown {
                table, query, key, ..
            },
            value,
        ) = (shown, self.value_type());
        let kind = if shown.value.is_some() {
            quote!(map)
        } else {
            quote!(set)
        };
        let mut traits = TokenStream::new();
        let mut add = |methods: &[Method], arguments: &dyn Fn() -> TokenStream| {
            if methods.iter().all(|&method| self.plan.methods.has(method)) {
                let arguments = arguments();
                traits.extend(quote!(runtime::implement!(#arguments);));
            }
        };
        add(&[Get], &|| quote!(Index, #kind, #table, #query, #value));
        if !self.is_standalone {
            add(
                &[Get, ContainsKey],
                &|| quote!(Lookup, #kind, #table, #query, #value),
            );
            add(
                &[Get, ContainsKey, Floor, Ceiling, IndexOf],
                &|| quote!(OrderedLookup, #kind, #table, #query, #key),
            );
        }
        add(&[Iter], &|| quote!(IntoIterator, #table));
        add(&[Iter], &|| quote!(Debug, #kind, #table));
        if self.plan.methods.has(IterAsWritten) {
            let (rank, entry) = (self.rank_as_written().unwrap_or(quote!(rank)), self.entry());
            traits.extend(quote! {
                #[doc(hidden)]
                impl runtime::Written for #table {
                    #[inline]
                    fn item_as_written(rank: usize) -> Self::Item { #entry(#rank) }
                }
            });
        }
        traits
    }

    pub(super) fn entries_impl(&self, shown: &Shown) {
        self.item("Entries", |_| {
            let table = &shown.table;
            let key_type = self.key_type();
            let value = self.value_type();
            let item = self.entry_type();
            let (key, found, entry) = (self.key(), self.value_at(&quote!(rank)), self.entry());
            quote! {
                #[doc(hidden)]
                impl runtime::Entries for #table {
                    type Key = #key_type;
                    type Value = #value;
                    type Item = #item;

                    #[inline]
                    fn key(rank: usize) -> #key_type { #key(rank) }
                    #[inline]
                    fn value(rank: usize) -> &'static #value { #found }
                    #[inline]
                    fn item(rank: usize) -> #item { #entry(rank) }
                }
            }
        });
    }

    /// The rank of the key that has `rank` others before it in the source. `None` if that is `rank`.
    fn rank_as_written(&self) -> Option<TokenStream> {
        let entries = &self.table.entries;
        if self.plan.sorts_keys {
            let ranks = self.ranks_as_written();
            return Some(quote!(*runtime::nth(#ranks, rank)));
        } else if entries.is_sorted_by_key(|entry| entry.index) {
            return None;
        }
        let width = cell_bytes(entries.len() - 1);
        let ranks = self.item("AS_WRITTEN", |name| {
            let mut ranks = Vec::from_iter(0..entries.len());
            ranks.sort_unstable_by_key(|&rank| entries[rank].index);
            // One literal compiles far quicker than an array.
            let bytes = ranks
                .iter()
                .flat_map(|rank| rank.to_le_bytes().into_iter().take(width));
            let bytes = data::bytes(&Vec::from_iter(bytes));
            let length = number(width * ranks.len());
            quote! {
                /// The rank of each key, in the order of the source.
                static #name: [u8; #length] = #bytes;
            }
        });
        let width = number(width);
        Some(quote!(runtime::number_at::<#width>(&#ranks, rank)))
    }

    /// The type through which `obst::Map` and `obst::Set` call the table. Its functions are `inline`, so that
    /// only a program that uses them has them compiled.
    pub(super) fn shared(&self) -> Ident {
        self.item("Shared", |name| {
            let (root, value, input) = (self.root, self.value_type(), self.input());
            let query = self.query_type(&quote!());
            let whole = self.query_type(&quote!('static));
            let len = self.len();
            let selects = self.plan.get.outcome != Outcome::Branch;
            let stats = self.stats();
            let find = self.find_folded();
            let search = self.search_folded();
            let record = self.record_call(&input);
            let (rank, found, key) = (quote!(rank), self.value_at(&quote!(rank)), self.key());
            let (first, last) = match self.table.kind.has_ranges() {
                true => (self.first(&rank), Some(self.last(&rank))),
                false => (quote!(#key(rank)), None),
            };
            let (keys, last, as_written) = (self.key_marker(), last.into_iter(), self.rank_as_written().into_iter());
            let (unordered, text) = (self.is_unordered(), self.shared_text());
            let ranks = (self.table.kind.has_ranges() || unordered.is_some()).then(|| {
                let (query, ranks, lifetime) = (self.query_type(&quote!('q)), self.ranks(), self.query_lifetime());
                quote!(#[inline] fn ranks #lifetime (bounds: (Bound<#query>, Bound<#query>)) -> Range<usize> { #ranks })
            });
            let unordered = unordered.into_iter();
            let find_rank = Some(self.find_rank()).filter(|own| *own != find).into_iter();
            quote! {
                /// What `obst::Map` and `obst::Set` call.
                struct #name {}
                impl runtime::Shared for #name {
                    type Keys = #keys;
                    type Value = #value;
                    const FACTS: (usize, bool, #root::Stats) = (#len, #selects, #stats);

                    #[inline(always)]
                    fn find(query: #query) -> Found<#value> { #find(#input) }
                    #[inline]
                    fn search(query: #query) -> Position { #search(#input) }
                    #[inline] fn entry(rank: usize) -> (#whole, &'static #value) { (#first, #found) }
                    #(#[inline] fn index_of(query: #query) -> Option<usize> { Found::ok(&#find_rank(#input)) })*
                    #(#[inline] fn last(rank: usize) -> #whole { #last })*
                    #(#[inline] fn rank_as_written(rank: usize) -> usize { #as_written })*
                    runtime::recording!(fn record(query: #query) { #record });
                    #(#[inline] fn is_ordered(query: #query) -> bool { !(#unordered) })*
                    #ranks
                    #text
                }
            }
        })
    }

    /// The key type, as the runtime's `Keys` has it.
    fn key_marker(&self) -> TokenStream {
        self.each_field(|field| match field.column {
            _ if self.table.key_type.array_length.is_some() => quote!(__Array),
            Column::Str => quote!(runtime::Borrowed<str>),
            Column::Bytes => quote!(runtime::Borrowed<[u8]>),
            Column::Named(_) => {
                let key = field.stored_type();
                self.add("NamedKey", |name| quote!(runtime::named_key!(#name, #key);))
                    .into_token_stream()
            }
            _ => field.written(&quote!(), &quote!()),
        })
    }

    fn shared_text(&self) -> Option<TokenStream> {
        if !self.table.key_type.has_prefixes() {
            return None;
        }
        let find = self.find_folded();
        let record = self.record(&quote!(query));
        let longest = self.longest_without_a_plan();
        let record_found = self.record_found(&quote!(found));
        let scanned = self.plan.scan.as_ref().map(|_| self.scanned()).into_iter();
        Some(quote! {
            #[inline] fn find_bytes(query: &[u8]) -> Option<usize> { #record Found::ok(&#find(query)) }
            #[inline] fn longest_prefix(query: &[u8]) -> Option<usize> { let found = #longest; #record_found found }
            #(const SCAN: Option<runtime::ScanText> = Some(|rest| { #scanned (length, Found::ok(&found)) });)*
        })
    }
}
