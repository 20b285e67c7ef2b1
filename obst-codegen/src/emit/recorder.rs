//! The counting of lookups. All of it vanishes unless the runtime has the feature `record`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::data::array;

impl Emitter<'_> {
    /// A statement that counts a lookup of `input`.
    pub(super) fn record(&self, input: &TokenStream) -> TokenStream {
        if self.is_standalone {
            return TokenStream::new();
        }
        let call = self.record_call(input);
        quote!(runtime::recording!(#call);)
    }

    /// The same, for code that is there only under the feature.
    pub(super) fn record_call(&self, input: &TokenStream) -> TokenStream {
        let record = self.item("record", |_| TokenStream::new());
        quote!(#record(#input))
    }

    /// The function that those statements call, with the items that only it reaches. So it comes last.
    pub(super) fn recorder(&self, name: &TokenStream) -> Option<TokenStream> {
        let (table, record) = (self.table, self.items.borrow().get("record")?);
        let has_search = self.items.borrow().get("search").is_some();
        if table.has_known_strings() && !table.folds_unicode && !has_search {
            let keys = (0..table.len()).filter_map(|rank| table.written_text(rank));
            let (fold, keys) = (self.fold(), array(keys.map(Literal::byte_string)));
            return Some(quote!(runtime::tally!(#record, #name, #fold, #keys);));
        }
        let rank = quote!(rank);
        let spelling = if table.is_spelled() {
            let spellings =
                (0..table.len()).map(|rank| Literal::byte_string(&table.spelling(rank)));
            let index = if self.plan.sorts_keys {
                quote!(__ORDER[rank] as usize)
            } else {
                rank
            };
            quote!(const { [b"" as &[u8], #(#spellings),*] }[1 + #index])
        } else if table.kind.is_known() {
            self.first(&rank)
        } else {
            self.const_probe(&self.first(&rank))
        };
        let (input, len, search) = (self.input_type(&quote!()), self.len(), self.search_folded());
        let own = Some(TokenStream::from_iter(self.items.borrow_mut().take()))
            .filter(|own| !own.is_empty())
            .into_iter();
        Some(quote! {
            runtime::tally!(#record, #name, #input, #len, #search, |rank| #spelling);
            #(runtime::recording! { #own })*
        })
    }
}
