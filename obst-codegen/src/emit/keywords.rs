//! The impls of `#[derive(Keywords)]`.
//!
//! A variant may have the name of a method, and then hides it. So no public method calls another.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::data::number;
use super::values::Storage;
use super::{Emitter, inline_unless_debug};
use crate::compile::Compiled;
use crate::parse::{KeywordsSource, Method, Variant};
use crate::tokens::{stream, unlinted};

/// The optimiser takes quadratic time in the arms of a `match`, so a larger one is cut into functions.
const ARMS_A_FUNCTION: usize = 2048;

pub fn keywords(
    source: &KeywordsSource,
    compiled: &Compiled<'_>,
    warnings: TokenStream,
) -> TokenStream {
    let emitter = Emitter::new(compiled, Storage::Classes(compiled.classes), warnings);
    let root = emitter.root;
    let name = &source.name;
    let inline = inline_unless_debug();
    let enum_name = source.name.to_string();
    let (parameters, arguments, bounds) = source.generics.split_for_impl();
    // No wider than the enum's, which would be called unreachable.
    let visibility = TokenStream::from_iter(
        source
            .visibility
            .to_token_stream()
            .into_iter()
            .map(unlinted),
    );
    let text = quote!(::core::primitive::str);
    let bytes = quote!([::core::primitive::u8]);
    let option = quote!(::core::option::Option);
    let found = |input: TokenStream| quote!(Self::__obst_variant(__Table::class(#input)));
    let scanned = |input: TokenStream| quote!(let found = __Table::scan(#input); (found.0, Self::__obst_variant(found.1)));
    let lookup = quote!(#inline #[must_use] #visibility fn);
    let length_and_variant = quote!((::core::primitive::usize, #option<Self>));

    let (mut methods, mut from_str) = (TokenStream::new(), None);
    for &method in Method::ALL
        .iter()
        .filter(|&&method| compiled.plan.methods.has(method))
    {
        let body = match method {
            Method::FromKey | Method::FromStr => found(quote!(query.as_bytes())),
            Method::FromKeyBytes => found(quote!(query)),
            Method::Scan => scanned(quote!(rest.as_bytes())),
            _ => scanned(quote!(rest)),
        };
        methods.extend(match method {
            Method::FromKey => quote! {
                /// The variant that `query` is a key of.
                #lookup from_key(query: &#text) -> #option<Self> { #body }
            },
            Method::FromKeyBytes => quote! {
                /// `from_key` for text that need not be UTF-8.
                #lookup from_key_bytes(query: &#bytes) -> #option<Self> { #body }
            },
            Method::Scan => quote! {
                /// The length of the word that `rest` starts with, or 0, and its variant.
                #lookup scan(rest: &#text) -> #length_and_variant { #body }
            },
            Method::ScanBytes => quote! {
                /// `scan` for text that need not be UTF-8.
                #lookup scan_bytes(rest: &#bytes) -> #length_and_variant { #body }
            },
            Method::Key => key_method(&source.variants, &visibility, compiled.has_errors),
            _ => {
                from_str = Some(quote! {
                    #[automatically_derived]
                    impl #parameters ::core::str::FromStr for #name #arguments #bounds {
                        type Err = #root::UnknownKeyword;

                        fn from_str(query: &#text) -> ::core::result::Result<Self, #root::UnknownKeyword> {
                            #option::ok_or(#body, #root::__v1::unknown_keyword(#enum_name))
                        }
                    }
                });
                continue;
            }
        });
    }
    let lookups = compiled
        .plan
        .methods
        .reach_get()
        .then(|| variant_of_class(&source.variants));
    let (classifier, allowed) = (emitter.classifier(&quote!(#enum_name)), &source.allowed);
    // Only where needed, since it would clash with `forbid(deprecated)`.
    let deprecated = source
        .has_deprecations
        .then(|| quote!(#[allow(deprecated)]));
    let own_lints = emitter.allowed_lints().filter(|_| emitter.is_standalone);
    let names = if compiled.plan.scan.is_some() {
        quote!({found, query, rest})
    } else {
        quote!({found, query})
    };
    emitter.spared(quote! {
        #(#allowed)*
        #deprecated
        #own_lints
        const _: () = {
            use #root::__v1::prelude::#names;

            impl #parameters #name #arguments #bounds { #methods #lookups }
            #from_str
            #classifier
        };
    })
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
    let mut body = quote!(match found { #(#arms)* _ => #option::None });
    let mut parts = TokenStream::new();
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

/// After an error the keys are left out, so that they add no errors of their own.
fn key_method(variants: &[Variant], visibility: &TokenStream, has_errors: bool) -> TokenStream {
    let signature = quote!((&self) -> &'static ::core::primitive::str);
    // Each function passes the variants that it lacks to the next.
    let (mut body, mut parts) = (None, TokenStream::new());
    for (part, variants) in variants.chunks(ARMS_A_FUNCTION).enumerate().rev() {
        let names = variants.iter().map(|variant| &variant.name);
        let keys = variants.iter().map(|variant| {
            if has_errors {
                quote!("")
            } else {
                stream(&variant.key)
            }
        });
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
