//! A table's values, and the private table behind `search_match!` and the derive.

use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

use super::data::{cell_type, ident, number};
use super::{Emitter, Storage};

impl Emitter<'_> {
    /// `__VALUES`, by rank. Each of the user's expressions stands here once.
    pub(super) fn values(&self) -> TokenStream {
        let length = number(self.table.len());
        let mut values = TokenStream::new();
        if self.storage == Storage::Unit {
            values = quote!((); #length);
        } else {
            for entry in &self.table.entries {
                values.extend(entry.value.iter().cloned());
                // The compiler reports an unfinished value at this comma.
                let mut comma = Punct::new(',', Spacing::Alone);
                comma.set_span(entry.value.last().map_or(comma.span(), TokenTree::span));
                values.append(comma);
            }
        }
        self.value_array(
            &ident("__VALUES"),
            &length,
            &self.by_rank(quote!([#values])),
        )
    }

    pub(super) fn value_array(
        &self,
        name: &Ident,
        length: &dyn ToTokens,
        values: &TokenStream,
    ) -> TokenStream {
        match self.storage {
            Storage::Const => quote!(const #name: &[__Value; #length] = &#values;),
            Storage::Static | Storage::Unit => quote!(static #name: [__Value; #length] = #values;),
        }
    }

    /// A private table from keys to numbers below `classes`, as the type `__Table` with
    /// `fn class(query) -> usize`, which gives `classes` for a miss. With `word` it has `scan` too.
    pub fn classifier(&self, classes: usize, allow: Option<&TokenStream>) -> TokenStream {
        let (root, cell, classes) = (self.root, cell_type(classes), number(classes));
        let (values, inline) = (self.values(), inline_unless_debug());
        let outer = quote!(type __Value = ::core::primitive::#cell; #values);
        let scan = self.plan.scan.is_some().then(|| quote! {
            #inline
            fn scan(rest: &[u8]) -> (usize, usize) {
                let (length, found) = scan(rest);
                #root::__v1::record!(&rest[..length]);
                (length, runtime::ValueOf::<__Value>::preloaded::<true>(found).copied().unwrap_or(#classes) as usize)
            }
        });
        let api = quote! {
            impl __Table {
                #scan

                #inline
                fn class(query: Query<'_>) -> usize {
                    #root::__v1::record!(input(query));
                    value_of(find(input(query))).copied().unwrap_or(#classes) as usize
                }
            }
        };
        let blocks = self.blocks(&outer, &TokenStream::new(), &api);
        quote!(struct __Table {} #allow #blocks)
    }
}

/// A debug build would give each inlined lookup a kilobyte of its caller's stack.
pub(super) fn inline_unless_debug() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}
