//! What each front end puts around its table.

use proc_macro2::{Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote};

use super::Emitter;
use super::data::{cell_type, number};
use crate::parse::tokens::stream;
use crate::parse::{Column, Declaration, KeywordsSource, Layout};

impl Emitter<'_> {
    fn values(&self) -> TokenStream {
        let mut values = TokenStream::new();
        for entry in &self.table.entries {
            values.extend(entry.value.iter().cloned());
            values.append(Punct::new(',', Spacing::Alone));
        }
        values
    }

    /// A private table from keys to numbers below `classes`, as the type `__Table` with
    /// `fn class(query) -> usize`, which gives `classes` for a miss.
    pub fn classifier(&self, classes: usize, allow: Option<&TokenStream>) -> TokenStream {
        let (root, cell, values) = (self.root, cell_type(classes), self.values());
        let (length, classes) = (number(self.table.len()), number(classes));
        let slot_values = self.slot_values(false);
        let outer = quote! {
            type __Value = ::core::primitive::#cell;
            static __VALUES: [__Value; #length] = [#values];
            #slot_values
        };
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
    let length = number(emitter.table.len());
    let (value_type, values, api) = match value_type {
        Some(value_type) => (value_type.clone(), emitter.values(), quote!(map_api)),
        None => (quote!(()), quote!((); #length), quote!(set_api)),
    };
    // Unlike a static's, a const's values need not be `Sync`.
    let (kind, values) = if *is_const {
        (
            quote!(const),
            quote!(const __VALUES: &[__Value; #length] = &[#values];),
        )
    } else {
        (
            quote!(static),
            quote!(static __VALUES: [__Value; #length] = [#values];),
        )
    };

    // At the macro's own span, the type's name is not held to the style of types.
    let mut type_name = name.clone();
    type_name.set_span(Span::call_site());
    let slot_values = emitter.slot_values(*is_const);
    let outer = quote! {
        type __Table = #type_name;
        type __Value = #value_type;
        #values
        #slot_values
    };
    let text = match source.key_type.plain() {
        Some(Column::Str) => quote!(str),
        Some(Column::Bytes) => quote!(bytes),
        _ => quote!(),
    };
    let has_levels = matches!(source.options.layout(), Layout::Unrolled | Layout::Array);
    let (levels, levels_word) = if has_levels {
        (emitter.levels(), quote!(levels))
    } else {
        Default::default()
    };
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
    let kind: TokenStream = kind
        .into_iter()
        .map(|mut word| {
            word.set_span(name.span());
            word
        })
        .collect();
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
