//! The impls of `#[derive(Keywords)]`.
//!
//! A variant may have the name of a method, and then hides it. So no public method calls another.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::Emitter;
use super::data::number;
use super::front::inline_unless_debug;
use crate::parse::{KeywordsSource, Variant};
use crate::tokens::{stream, unlinted};

/// The optimiser takes quadratic time in the arms of a `match`, so a larger one is cut into functions.
const ARMS_A_FUNCTION: usize = 2048;

pub fn keywords(source: &KeywordsSource, emitter: &Emitter<'_>) -> TokenStream {
    let (root, name, inline) = (emitter.root, &source.name, inline_unless_debug());
    let (parameters, arguments, bounds) = source.generics.split_for_impl();
    // No wider than the enum's, which would be called unreachable.
    let visibility = TokenStream::from_iter(
        source
            .visibility
            .to_token_stream()
            .into_iter()
            .map(unlinted),
    );
    let classifier = emitter.classifier(source.variants.len(), None);
    let (text, option) = (
        quote!(::core::primitive::str),
        quote!(::core::option::Option),
    );
    let scanned = |rest: TokenStream| quote!(let found = __Table::scan(#rest); (found.0, Self::__obst_variant(found.1)));
    let [of_str, of_bytes] = [quote!(#text::as_bytes(rest)), quote!(rest)].map(scanned);
    let scan = emitter.plan.scan.is_some().then(|| quote! {
        /// The length of the word that `rest` starts with, which is 0 if there is none, and the
        /// variant that it is a key of.
        #inline
        #[must_use]
        #visibility fn scan(rest: &#text) -> (::core::primitive::usize, #option<Self>) { #of_str }

        /// `scan` for text that need not be UTF-8.
        #inline
        #[must_use]
        #visibility fn scan_bytes(rest: &[::core::primitive::u8]) -> (::core::primitive::usize, #option<Self>) { #of_bytes }
    });
    let names = scan
        .as_ref()
        .map_or(quote!({found, query}), |_| quote!({found, query, rest}));
    let (found, enum_name) = (
        quote!(Self::__obst_variant(__Table::class(query))),
        name.to_string(),
    );
    let from_str = (!source.source.options.omits_from_str).then(|| {
        quote! {
            #[automatically_derived]
            impl #parameters ::core::str::FromStr for #name #arguments #bounds {
                type Err = #root::UnknownKeyword;

                fn from_str(query: &#text) -> ::core::result::Result<Self, #root::UnknownKeyword> {
                    #option::ok_or(#found, #root::__v1::unknown_keyword(#enum_name))
                }
            }
        }
    });
    let (variant, key, allowed) = (
        variant_of_class(&source.variants),
        key_method(&source.variants, &visibility),
        &source.allowed,
    );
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
                #visibility fn from_key(query: &#text) -> #option<Self> { #found }

                #scan
                #key
                #variant
            }
        };
    }
}

/// `__obst_variant`, which gives the variant of an index, or `None` for a miss.
fn variant_of_class(variants: &[Variant]) -> TokenStream {
    let option = quote!(::core::option::Option);
    let signature = quote!((found: ::core::primitive::usize) -> #option<Self>);
    let arm = |(variant, index): (&Variant, usize)| {
        let (index, name) = (number(index), &variant.name);
        (!variant.is_skipped).then(|| quote!(#index => #option::Some(Self::#name),))
    };
    let arms = Vec::from_iter(variants.iter().zip(0..).map(arm));
    let (mut body, mut parts) = (
        quote!(match found { #(#arms)* _ => #option::None }),
        TokenStream::new(),
    );
    if arms.len() > ARMS_A_FUNCTION {
        let mut calls = TokenStream::new();
        for (part, arms) in arms.chunks(ARMS_A_FUNCTION).enumerate() {
            let (name, part) = (format_ident!("__obst_variant_{part}"), number(part));
            parts.extend(quote!(#[inline] fn #name #signature { match found { #(#arms)* _ => #option::None } }));
            calls.extend(quote!(#part => Self::#name(found),));
        }
        let size = number(ARMS_A_FUNCTION);
        body = quote!(match found / #size { #calls _ => #option::None });
    }
    let inline = inline_unless_debug();
    quote!(#inline fn __obst_variant #signature { #body } #parts)
}

fn key_method(variants: &[Variant], visibility: &TokenStream) -> TokenStream {
    let signature = quote!((&self) -> &'static ::core::primitive::str);
    // Each function passes the variants that it lacks to the next.
    let (mut body, mut parts) = (None, TokenStream::new());
    for (part, variants) in variants.chunks(ARMS_A_FUNCTION).enumerate().rev() {
        let (names, keys) = (
            variants.iter().map(|variant| &variant.name),
            variants.iter().map(|variant| stream(&variant.key)),
        );
        let others = body.map(|body: TokenStream| {
            let name = format_ident!("__obst_key_{part}");
            parts.extend(quote!(#[inline(never)] const fn #name #signature { #body }));
            quote!(_ => Self::#name(self),)
        });
        let unreached = (others.is_none() && part > 0).then(|| quote!(_ => "",));
        body = Some(quote!(match *self { #(Self::#names { .. } => #keys,)* #others #unreached }));
    }
    let body = body.unwrap_or(quote!(match *self {}));
    quote! {
        /// The variant's first key.
        #[must_use]
        #visibility const fn key #signature { #body }

        #parts
    }
}
