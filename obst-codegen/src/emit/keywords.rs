//! The impls of `#[derive(Keywords)]`.
//!
//! A variant may have the name of a method, and then hides it. So no public method calls another.

use obst_plan::Method;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{Emitter, HELPERS, INLINE_UNLESS_DEBUG, primitives_in};
use crate::compile::Compiled;
use crate::limits::ARMS_A_FUNCTION;
use crate::parse::{KeywordsSource, Variant};
use crate::tokens::{ident, lexed, stream, unlinted};

pub(super) fn keywords(
    source: &KeywordsSource,
    compiled: &Compiled<'_>,
    emitter: &Emitter<'_>,
) -> TokenStream {
    let (root, name, enum_name) = (emitter.root, &source.name, source.name.to_string());
    let (parameters, arguments, bounds) = source.generics.split_for_impl();
    let (methods, traits) = (
        methods(source, compiled, emitter),
        traits(source, compiled, emitter),
    );
    let lookups = compiled
        .plan
        .methods
        .reach_get()
        .then(|| match source.holds_variants {
            true => variant_of_value(&source.variants, emitter),
            false => variant_of_class(&source.variants),
        });
    let classifier = emitter.classifier(
        &format!("{enum_name:?}"),
        source.holds_variants.then_some(name),
    );
    // Only where needed, since it would clash with `forbid(deprecated)`.
    let deprecated = source
        .has_deprecations
        .then(|| quote!(#[allow(deprecated)]));
    let (allowed, own_lints) = (
        &source.allowed,
        emitter
            .is_standalone
            .then(|| quote!(#[allow(__obst_lints_of_all)])),
    );
    let mut impls = quote!(impl #parameters #name #arguments #bounds { #methods #lookups } #traits);
    if emitter.is_standalone {
        let (shields, helpers) = (emitter.variable_shields(), primitives_in(HELPERS, &impls));
        impls = quote!(#shields #[allow(dead_code)] #impls #helpers);
    } else {
        let rest =
            (compiled.plan.scan.is_some() || compiled.plan.prefix.is_some()).then(|| quote!(rest,));
        let formatter = compiled.options.displays.then(|| quote!(formatter,));
        impls = quote!(use #root::__private::prelude::{#formatter found, query, #rest}; #impls);
    }
    emitter
        .spared(quote!(#(#allowed)* #deprecated #own_lints const _: () = { #impls #classifier };))
}

fn inline_unless_debug() -> TokenStream {
    lexed(INLINE_UNLESS_DEBUG)
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// The enum's public methods, and the private ones that only they and its traits call.
fn methods(source: &KeywordsSource, compiled: &Compiled<'_>, emitter: &Emitter<'_>) -> TokenStream {
    let (root, helpers) = (emitter.root, &emitter.helpers);
    let (inline, has_errors) = (inline_unless_debug(), compiled.has_errors);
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
    let scanned = |input: TokenStream| quote!(let found = __Table::scan(#input); (found.0, Self::__obst_variant(found.1)));
    let lookup = quote!(#inline #[must_use] #visibility fn);
    let length_and_variant = quote!((::core::primitive::usize, #option<Self>));

    // It must stay so small that rustc inlines it before LLVM sees the caller. Otherwise the caller's test for `None`
    // becomes a selection, and a lexer waits for the variant to know the length.
    let longest = quote!(match __Table::longest(query) {
        #option::Some(found) => #option::Some((found.0, Self::__obst_owned(found.1))),
        #option::None => #option::None,
    });
    let longest_type = quote!(#option<(::core::primitive::usize, Self)>);

    let mut methods = TokenStream::new();
    for &method in Method::ALL
        .iter()
        .filter(|&&method| compiled.plan.methods.has(method))
    {
        use Method::*;
        let is_on_bytes = matches!(
            method,
            FromKeyBytes | ScanBytes | LongestPrefixBytes | PrefixesBytes
        );
        let (input, as_bytes) = if is_on_bytes {
            (&bytes, None)
        } else {
            (&text, Some(quote!(.as_bytes())))
        };
        let record = (!emitter.is_standalone).then(|| quote!(__Table::record_longest(query);));
        let start = quote!(let query = rest #as_bytes; #record);
        let (own, doc) = (ident(method.name()), summary(method));
        let doc = format!(" {doc}");
        let doc = quote!(#[doc = #doc]);
        methods.extend(match method {
            FromKey | FromKeyBytes => {
                let body = found(quote!(query #as_bytes));
                quote!(#doc #lookup #own(query: &#input) -> #option<Self> { #body })
            }
            Scan | ScanBytes => {
                let body = scanned(quote!(rest #as_bytes));
                quote!(#doc #lookup #own(rest: &#input) -> #length_and_variant { #body })
            }
            LongestPrefix | LongestPrefixBytes => quote!(#doc #lookup #own(rest: &#input) -> #longest_type { #start #longest }),
            Prefixes | PrefixesBytes if emitter.is_standalone => quote! {
                #doc #[inline] #visibility fn #own(rest: &#input) -> impl ::core::iter::Iterator<Item = (::core::primitive::usize, Self)> + ::core::clone::Clone + '_ {
                    #start
                    #helpers::prefixes(query, |query| __Table::longest(query).map(|found| (found.0, (found.0, Self::__obst_owned(found.1)))))
                }
            },
            Prefixes | PrefixesBytes => quote! {
                #doc #[inline] #visibility fn #own(rest: &#input) -> #root::Prefixes<'_, Self> { #start #root::Prefixes::of(query) }
            },
            Keys => {
                let keys = source.variants.iter().filter(|variant| !variant.is_skipped && !has_errors);
                let keys = keys.map(|variant| stream(&variant.key));
                quote! {
                    #doc #[inline] #visibility fn keys() -> ::core::iter::Copied<::core::slice::Iter<'static, &'static #text>> {
                        const __DECLARED: &[&#text] = &[#(#keys),*];
                        ::core::iter::Iterator::copied(<[_]>::iter(__DECLARED))
                    }
                }
            }
            Key if compiled.options.displays => quote!(#doc #[must_use] #visibility const fn key(&self) -> &'static #text { Self::__obst_key(self) }),
            Key => key_method(&source.variants, &quote!(#doc #[must_use] #visibility const fn key), has_errors),
            _ => continue,
        });
    }
    if compiled.plan.prefix.is_some() && !source.holds_variants {
        methods.extend(quote!(#inline fn __obst_owned(found: ::core::primitive::usize) -> Self { Self::__obst_variant(found).unwrap_or_else(|| #helpers::never()) }));
    }
    if compiled.options.displays {
        methods.extend(key_method(
            &source.variants,
            &quote!(const fn __obst_key),
            has_errors,
        ));
    }
    methods
}

fn traits(source: &KeywordsSource, compiled: &Compiled<'_>, emitter: &Emitter<'_>) -> TokenStream {
    let (name, enum_name) = (&source.name, source.name.to_string());
    let (parameters, arguments, bounds) = source.generics.split_for_impl();
    let root = emitter.root;
    let on_enum = quote!(#name #arguments #bounds);
    let (text, bytes) = (
        quote!(::core::primitive::str),
        quote!([::core::primitive::u8]),
    );
    let (option, inline) = (quote!(::core::option::Option), inline_unless_debug());
    let has = |method| compiled.plan.methods.has(method);

    let mut traits = TokenStream::new();
    if has(Method::FromStr) {
        let body = found(quote!(query.as_bytes()));
        let (error, unknown) = match emitter.is_standalone {
            true => {
                traits.extend(unknown_keyword(source));
                (quote!(UnknownKeyword), quote!(UnknownKeyword {}))
            }
            false => (
                quote!(#root::UnknownKeyword),
                quote!(#root::__private::unknown_keyword(#enum_name)),
            ),
        };
        let result = match emitter.is_standalone {
            true => emitter
                .helpers
                .clone()
                .into_iter()
                .chain(quote!(::Parsed))
                .collect(),
            false => quote!(::core::result::Result),
        };
        traits.extend(quote! {
            #[automatically_derived]
            impl #parameters ::core::str::FromStr for #on_enum {
                type Err = #error;

                fn from_str(query: &#text) -> #result<Self, #error> { #option::ok_or(#body, #unknown) }
            }
        });
    }
    if (has(Method::Prefixes) || has(Method::PrefixesBytes)) && !emitter.is_standalone {
        let value = if source.holds_variants {
            quote!(&'static Self)
        } else {
            quote!(::core::primitive::usize)
        };
        traits.extend(quote! {
            #[doc(hidden)]
            impl #parameters #root::__private::Prefixed for #on_enum {
                type Found = #value;
                type Item = (::core::primitive::usize, Self);

                #inline
                fn __obst_longest(query: &#bytes) -> #option<(::core::primitive::usize, #value)> { __Table::longest(query) }
                #inline
                fn __obst_item(found: (::core::primitive::usize, #value)) -> (::core::primitive::usize, Self) { (found.0, Self::__obst_owned(found.1)) }
            }
        });
    }
    if compiled.options.displays {
        traits.extend(quote! {
            #[automatically_derived]
            impl #parameters ::core::fmt::Display for #on_enum {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Formatter::pad(formatter, Self::__obst_key(self))
                }
            }
        });
    }
    traits
}

/// The error of `FromStr` in a standalone file.
fn unknown_keyword(source: &KeywordsSource) -> TokenStream {
    let (visibility, message) = (
        &source.visibility,
        format!("not a keyword of `{}`", source.name),
    );
    quote! {
        /// The error for text that is no key.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(unnameable_types)]
        #visibility struct UnknownKeyword {}

        impl ::core::fmt::Display for UnknownKeyword {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.write_str(#message)
            }
        }
        __obst_since! { 81, "impl core::error::Error for UnknownKeyword {}" }
    }
}

/// The variant of the key that the bytes `input` are, if any.
fn found(input: TokenStream) -> TokenStream {
    quote!(Self::__obst_variant(__Table::class(#input)))
}

/// The doc comment of a method.
fn summary(method: Method) -> &'static str {
    use Method::*;
    match method {
        FromKey => "The variant that `query` is a key of.",
        FromKeyBytes => "`from_key` for text that need not be UTF-8.",
        Key => "The variant's first key.",
        Keys => "The first key of each variant that is not skipped, in the order of the source.",
        Scan => "The length of the word that `rest` starts with, or 0, and its variant.",
        ScanBytes => "`scan` for text that need not be UTF-8.",
        LongestPrefix => "The length of the longest key that `rest` starts with, and its variant.",
        LongestPrefixBytes => "`longest_prefix` for text that need not be UTF-8.",
        Prefixes => {
            "The length and the variant of each key that `rest` starts with, the longest first."
        }
        PrefixesBytes => "`prefixes` for text that need not be UTF-8.",
        _ => "",
    }
}

/// `__obst_variant`, which gives the variant that a table has found among its values.
fn variant_of_value(variants: &[Variant], emitter: &Emitter<'_>) -> TokenStream {
    let helpers = &emitter.helpers;
    let (option, inline) = (quote!(::core::option::Option), inline_unless_debug());
    let names = Vec::from_iter(
        variants
            .iter()
            .filter(|variant| !variant.is_skipped)
            .map(|variant| &variant.name),
    );
    let others = (names.len() < variants.len()).then(|| quote!(_ => #helpers::never(),));
    let mut owned = quote!(match *found { #(Self::#names => Self::#names,)* #others });
    if !emitter.is_standalone {
        owned = quote!(use #helpers::AnyValue as _; #helpers::ValueOf::<Self>::__obst_owned(found, |found| #owned));
    }
    quote! {
        #inline
        fn __obst_variant(found: #option<&Self>) -> #option<Self> { #option::map(found, Self::__obst_owned) }

        #inline
        fn __obst_owned(found: &Self) -> Self { #owned }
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

/// The function that gives a variant's key, after the `start` of its declaration. After an error the keys are
/// left out, so that they add no errors of their own.
fn key_method(variants: &[Variant], start: &TokenStream, has_errors: bool) -> TokenStream {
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
    quote!(#start #signature { #body } #parts)
}
