//! A table's values, and the private table behind `search_match!` and the derive.

use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

use super::data::{cell_type, ident, number};
use super::{Emitter, Storage};
use crate::parse::KeywordsSource;
use crate::tokens::stream;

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

/// The impls of `#[derive(Keywords)]`.
pub fn keywords(source: &KeywordsSource, emitter: &Emitter<'_>) -> TokenStream {
    let (root, name, inline) = (emitter.root, &source.name, inline_unless_debug());
    let (parameters, arguments, bounds) = source.generics.split_for_impl();
    let classifier = emitter.classifier(source.variants.len(), None);
    let found = source
        .variants
        .iter()
        .enumerate()
        .filter(|(_, variant)| !variant.is_skipped)
        .map(|(index, variant)| {
            let (index, variant) = (number(index), &variant.name);
            quote!(#index => ::core::option::Option::Some(Self::#variant),)
        });
    let found = quote!(#(#found)* _ => ::core::option::Option::None);
    let scan = emitter.plan.scan.is_some().then(|| quote! {
        /// The length of the word that `rest` starts with, which is 0 if there is none, and the
        /// variant that it is a key of.
        #inline
        #[must_use]
        pub fn scan(rest: &::core::primitive::str) -> (::core::primitive::usize, ::core::option::Option<Self>) {
            Self::scan_bytes(rest.as_bytes())
        }

        /// `scan` for text that need not be UTF-8.
        #inline
        #[must_use]
        pub fn scan_bytes(rest: &[::core::primitive::u8]) -> (::core::primitive::usize, ::core::option::Option<Self>) {
            let found = __Table::scan(rest);
            (found.0, match found.1 { #found })
        }
    });
    let names = scan
        .as_ref()
        .map_or(quote!(query), |_| quote!({found, query, rest}));
    let (variants, keys): (Vec<_>, Vec<_>) = source
        .variants
        .iter()
        .map(|variant| (&variant.name, stream(&variant.key)))
        .unzip();
    let enum_name = name.to_string();
    let from_str = (!source.source.options.omits_from_str).then(|| quote! {
        #[automatically_derived]
        impl #parameters ::core::str::FromStr for #name #arguments #bounds {
            type Err = #root::UnknownKeyword;

            fn from_str(query: &::core::primitive::str) -> ::core::result::Result<Self, #root::UnknownKeyword> {
                Self::from_key(query).ok_or(#root::__v1::unknown_keyword(#enum_name))
            }
        }
    });
    let allowed = &source.allowed;
    // Only where needed, since it would clash with `forbid(deprecated)`.
    let deprecated = source
        .has_deprecations
        .then(|| quote!(#[allow(deprecated)]));
    quote! {
        #(#allowed)*
        #deprecated
        const _: () = {
            use #root::__v1::prelude::#names;

            #classifier

            #from_str

            impl #parameters #name #arguments #bounds {
                /// The variant that `query` is a key of.
                #inline
                #[must_use]
                pub fn from_key(query: &::core::primitive::str) -> ::core::option::Option<Self> {
                    match __Table::class(query) { #found }
                }

                #scan

                /// The variant's first key.
                #[must_use]
                pub const fn key(&self) -> &'static ::core::primitive::str {
                    match *self {
                        #(Self::#variants { .. } => #keys,)*
                    }
                }
            }
        };
    }
}

/// A debug build would give each inlined lookup a kilobyte of its caller's stack.
fn inline_unless_debug() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}
