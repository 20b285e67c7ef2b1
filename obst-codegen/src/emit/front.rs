//! What each front end puts around its table.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote};

use super::Emitter;
use super::data::{cell_type, number};
use crate::parse::tokens::stream;
use crate::parse::{Column, Declaration, KeywordsSource, Layout};

impl Emitter<'_> {
    /// `__VALUES` by rank, and `__SLOT_VALUES` if the plan repeats them by slot.
    fn value_arrays(&self, has_values: bool, is_const: bool) -> TokenStream {
        let array = |name: TokenStream, ranks: Vec<usize>| {
            let length = number(ranks.len());
            let values = if has_values {
                self.values(ranks)
            } else {
                quote!((); #length)
            };
            // Unlike a static's, a const's values need not be `Sync`.
            if is_const {
                quote!(const #name: &[__Value; #length] = &[#values];)
            } else {
                quote!(static #name: [__Value; #length] = [#values];)
            }
        };
        let by_rank = array(quote!(__VALUES), (0..self.table.len()).collect());
        let placed = self
            .plan
            .values_by_slot
            .and_then(|node| self.plan.nodes[node].placed());
        let by_slot = placed.map(|placed| {
            let ranks = placed.ranks.iter().map(|rank| rank.unwrap_or(0));
            array(quote!(__SLOT_VALUES), ranks.collect())
        });
        quote!(#by_rank #by_slot)
    }

    fn values(&self, ranks: Vec<usize>) -> TokenStream {
        let mut values = TokenStream::new();
        for rank in ranks {
            values.extend(self.table.entries[rank].value.iter().cloned());
            values.append(Punct::new(',', Spacing::Alone));
        }
        values
    }

    /// A private table from keys to numbers below `classes`, as the type `__Table` with
    /// `fn class(query) -> usize`, which gives `classes` for a miss.
    pub fn classifier(&self, classes: usize, allow: Option<&TokenStream>) -> TokenStream {
        let (root, cell, classes) = (self.root, cell_type(classes), number(classes));
        let values = self.value_arrays(true, false);
        let outer = quote!(type __Value = ::core::primitive::#cell; #values);
        let api = quote! {
            impl __Table {
                #[inline(always)]
                fn class(query: Query<'_>) -> usize {
                    #root::__v1::record!(input(query));
                    value_of(find(input(query))).copied().unwrap_or(#classes) as usize
                }
            }
        };
        let blocks = self.blocks(&outer, &api);
        quote!(struct __Table {} #allow #blocks)
    }
}

/// A table of `static_search_tree!`. Code that is written to a file gets no lint exemption as a
/// macro's does, so `allow` goes on its items.
pub fn declaration(
    declaration: &Declaration,
    emitter: &Emitter<'_>,
    allow: Option<&TokenStream>,
) -> TokenStream {
    let Declaration {
        attributes,
        visibility,
        is_const,
        name,
        value_type,
        source,
    } = declaration;
    let root = emitter.root;
    let values = emitter.value_arrays(value_type.is_some(), *is_const);
    let (value_type, api) = match value_type {
        Some(value_type) => (value_type.clone(), quote!(map_api)),
        None => (quote!(()), quote!(set_api)),
    };

    // At the macro's own span, the type's name is not held to the style of types.
    let mut type_name = name.clone();
    type_name.set_span(Span::call_site());
    let outer = quote! {
        type __Table = #type_name;
        type __Value = #value_type;
        #values
    };
    let text = match source.key_type.plain() {
        Some(Column::Str) => quote!(str),
        Some(Column::Bytes) => quote!(bytes),
        _ => quote!(),
    };
    // The tree that `auto` may pick is not for users to rely on.
    let levels = emitter
        .levels()
        .filter(|_| source.options.layout() != Layout::Auto);
    let levels_word = levels.as_ref().map(|_| quote!(levels));
    let api_items = emitter.api_items();
    let blocks = emitter.blocks(
        &outer,
        &quote!(#api_items #levels #root::__v1::#api!(#text #levels_word);),
    );

    let shared = attributes.iter().filter(|attribute| {
        ["cfg", "allow"]
            .iter()
            .any(|name| attribute.path().is_ident(name))
    });
    let shared: TokenStream = shared
        .map(ToTokens::into_token_stream)
        .chain(allow.cloned())
        .collect();
    let type_doc = format!(" The type of the table `{name}`.");
    let kind = Ident::new(if *is_const { "const" } else { "static" }, name.span());
    let end = quote::quote_spanned!(name.span()=> ;);
    quote! {
        #(#attributes)*
        #visibility #kind #name: #type_name = #type_name {} #end

        #[doc = #type_doc]
        #shared
        #visibility struct #type_name {}

        #shared
        #blocks
    }
}

/// The impls of `#[derive(Keywords)]`.
pub fn keywords(source: &KeywordsSource, emitter: &Emitter<'_>) -> TokenStream {
    let (root, name) = (emitter.root, &source.name);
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
    let (variants, keys): (Vec<_>, Vec<_>) = source
        .variants
        .iter()
        .map(|variant| (&variant.name, stream(&variant.key)))
        .unzip();
    let enum_name = name.to_string();
    quote! {
        const _: () = {
            use #root::__v1::prelude::query;

            #classifier

            #[automatically_derived]
            impl #parameters ::core::str::FromStr for #name #arguments #bounds {
                type Err = #root::UnknownKeyword;

                fn from_str(query: &::core::primitive::str) -> ::core::result::Result<Self, #root::UnknownKeyword> {
                    Self::from_key(query).ok_or(#root::__v1::unknown_keyword(#enum_name))
                }
            }

            impl #parameters #name #arguments #bounds {
                /// The variant that `query` is a key of.
                #[inline(always)]
                #[must_use]
                pub fn from_key(query: &::core::primitive::str) -> ::core::option::Option<Self> {
                    match __Table::class(query) {
                        #(#found)*
                        _ => ::core::option::Option::None,
                    }
                }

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
