//! What a table's methods need besides its searches, and the adapter that some keys put before them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::data::{self, array, number};
use crate::plan::cell_bytes;
use crate::plan::chain::Outcome;

impl Emitter<'_> {
    /// The items that the full API needs besides `get`.
    pub(super) fn api_items(&self) -> TokenStream {
        let (root, plan) = (self.root, self.plan);
        let height = Literal::u32_unsuffixed(plan.get.visits.height());
        let limit = Literal::u32_unsuffixed(plan.height_limit);
        let (expected, optimal) = (
            Literal::f64_unsuffixed(plan.expected_visits),
            plan.is_optimal,
        );
        let ordered = plan
            .ordered
            .as_ref()
            .map(|ordered| self.ordered_queries(ordered));
        let (last, rank) = (self.last(&quote!(rank)), self.rank_as_written());
        let selects = plan.get.outcome != Outcome::Branch;
        let written = self.table.folds_unicode.then(|| self.unfolded_keys());
        quote! {
            const STATS: #root::Stats = runtime::stats(#height, #limit, #expected, #optimal);
            const SELECTS: bool = #selects;
            #ordered
            #written

            fn ends(rank: usize) -> (Query<'static>, Query<'static>) { (first(rank), #last) }

            #[inline]
            fn rank_as_written(rank: usize) -> usize { #rank }
        }
    }

    /// The rank of the key that has `rank` others before it in the source.
    fn rank_as_written(&self) -> TokenStream {
        let entries = &self.table.entries;
        if self.plan.sorts_keys {
            return quote!(RANKS_AS_WRITTEN[rank]);
        } else if entries.is_sorted_by_key(|entry| entry.index) {
            return quote!(rank);
        }
        let mut ranks = Vec::from_iter(0..entries.len());
        ranks.sort_unstable_by_key(|&rank| entries[rank].index);
        // One literal compiles far quicker than an array.
        let width = cell_bytes(entries.len() - 1);
        let bytes = ranks
            .iter()
            .flat_map(|rank| rank.to_le_bytes().into_iter().take(width));
        let (bytes, width) = (data::bytes(&Vec::from_iter(bytes)), number(width));
        quote!(runtime::number_at::<#width>(const { &#bytes }, rank))
    }

    /// `written`, which gives a key as it was before folding.
    fn unfolded_keys(&self) -> TokenStream {
        let table = self.table;
        let mut key = quote!(key(rank));
        if table.entries.iter().any(|entry| entry.unfolded.is_some()) {
            let (mut text, mut ends) = (Vec::new(), vec![number(0)]);
            for key in (0..table.len()).filter_map(|rank| table.written_text(rank)) {
                text.extend_from_slice(key);
                ends.push(number(text.len()));
            }
            let (text, ends) = (
                Literal::string(&String::from_utf8_lossy(&text)),
                array(ends),
            );
            key = quote! {
                static ENDS: [u32; LEN + 1] = #ends;
                #text.get(ENDS[rank] as usize..ENDS[rank + 1] as usize).unwrap_or_default()
            };
        }
        quote!(#[inline] fn written(rank: usize) -> Key { #key })
    }

    /// What `obst::Map` and `obst::Set` call for strings. It stands beside the API.
    pub(super) fn text_methods(&self) -> TokenStream {
        let (root, fold) = (self.root, self.table.kind.ignores_case());
        if !self.table.key_type.has_prefixes() {
            return quote!(
                const TEXT_METHODS: runtime::TextMethods = runtime::TextMethods::NONE;
            );
        }
        let longest = match self.table.folds_unicode {
            true => quote!(prefix_by_characters(query)),
            false => {
                quote!(runtime::prefix_by_shortening::<#fold>(query, search, |rank| POOL.bytes(rank)))
            }
        };
        let scan = self.plan.scan.as_ref().map_or(quote!(None), |_| {
            quote! {
                Some(|rest| {
                    let (length, found) = scan(rest);
                    #root::__v1::record!(&rest[..length]);
                    (length, Found::ok(&found))
                })
            }
        });
        quote! {
            const TEXT_METHODS: runtime::TextMethods = runtime::TextMethods {
                find: |query| { #root::__v1::record!(query); Found::ok(&find(query)) },
                longest: |query| {
                    let found = #longest;
                    #root::__v1::record!(found.map_or(query, |rank| POOL.bytes(rank)));
                    found
                },
                scan: #scan,
            };
        }
    }

    /// `api`, behind the adapter that the keys need, if any.
    pub(super) fn adapted(&self, api: &TokenStream) -> TokenStream {
        let (root, table) = (self.root, self.table);
        if table.key_type.array_length.is_some() {
            return quote!(#root::__v1::array_keys!({ #api }););
        } else if !table.folds_unicode {
            return api.clone();
        }
        let scan = self.plan.scan.as_ref().map(|_| quote!(scan));
        // No character folds to less than a third of its bytes.
        let longest = (0..table.len()).map(|rank| table.text(rank).len()).max();
        let reach = number(3 * longest.unwrap_or(0));
        let ordered = self.plan.ordered.as_ref().map(|_| quote!(ordered #reach));
        quote!(#root::__v1::unicode_keys!([#scan] [#ordered] { #api });)
    }
}
