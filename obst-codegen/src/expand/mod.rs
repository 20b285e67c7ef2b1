//! Runs the pipeline for each front end: parse, table, plan, emit.

mod conditions;
mod context;
mod fragments;
mod matches;
mod site;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

pub use conditions::resolve;
pub use site::Site;
#[cfg(feature = "source")]
pub use {context::Context, site::Destination, site::SPARED_LINTS};

use crate::errors::Errors;
use crate::parse::{self, attributes};
use crate::table::{Classes, Parsed};

/// Expands `static_search_tree!`. The input starts with the path of `obst` and a semicolon.
pub fn static_search_tree(input: TokenStream) -> TokenStream {
    let (site, tokens) = Site::of_macro(input);
    let expand = |written: &[TokenTree]| {
        let mut errors = Errors::default();
        let Some(declaration) = parse::parse_declaration(written, &mut errors) else {
            return errors.into_compile_errors();
        };
        let parsed = Parsed::given(&errors);
        let items = if parsed.is_whole() && !declaration.source.conditions.is_empty() {
            conditions::defer_declaration(&declaration, written, &site)
        } else {
            site.declaration(&declaration, parsed, &mut errors)
        };
        let errors = errors.into_compile_errors();
        match attributes::existence(&declaration.attributes) {
            // A disabled table is at no fault.
            Some(predicate) if !errors.is_empty() => {
                quote!(#items #[cfg(#predicate)] const _: () = { #errors };)
            }
            _ => quote!(#items #errors),
        }
    };
    parse::split_declarations(&tokens)
        .into_iter()
        .map(expand)
        .collect()
}

/// Expands `search_match!`. The input starts with the path of `obst` and a semicolon.
pub fn search_match(input: TokenStream) -> TokenStream {
    let (site, tokens) = Site::of_macro(input);
    let mut errors = Errors::default();
    let classifier = |classes: &Classes, errors: &mut Errors| match Parsed::given(errors) {
        Parsed::Whole(_) if !classes.source.conditions.is_empty() => {
            conditions::defer_classifier(&classes.source, &tokens, &site)
        }
        parsed => site.classifier(classes, parsed, errors),
    };
    let expression = match parse::parse_match(&tokens, &mut errors) {
        Some(source) => site.search_match(source, matches::is_recorded, &mut errors, classifier),
        None => quote!(::core::unreachable!()),
    };
    if errors.count() == 0 {
        return expression;
    }
    let errors = errors.into_compile_errors();
    quote!({ #errors #expression })
}

/// Expands `#[derive(Keywords)]`.
pub fn derive_keywords(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let mut items = Site::at(quote!(::obst)).keywords(input, &mut errors);
    items.extend(errors.into_compile_errors());
    items
}
