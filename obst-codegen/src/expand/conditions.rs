//! `#[cfg]` on entries, and `#[cfg_attr]` around options.
//!
//! A macro cannot evaluate `cfg`, but the compiler strips it from a derive's input. So a table with
//! conditions first expands to an enum with one conditional variant each, which carries the table's
//! tokens in an attribute. A hidden derive sees which variants are left, and builds the table of
//! just those entries. That takes linear time, and the tree is optimal for the keys that remain.

use obst_plan::Optimize;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Meta};

use super::{code, fragments, settings_of};
use crate::compile::{Input, Settings};
use crate::errors::Errors;
use crate::matches::{MatchSource, class_table, parse_match};
use crate::parse::{self, Declaration, attributes};
use crate::tokens::is_word;

pub fn defer_declaration(
    declaration: &Declaration,
    written: &[TokenTree],
    settings: &Settings,
) -> TokenStream {
    let name = format_ident!(
        "__Conditions{}",
        declaration.name.unraw(),
        span = Span::call_site()
    );
    let source = &declaration.source;
    let existence = attributes::existence(&declaration.attributes).into_iter();
    let written = quote!(declaration #(#written)*);
    let carrier = carrier(
        &name,
        &source.conditions,
        settings.root(&source.options),
        &written,
    );
    quote!(#(#[cfg(#existence)])* #carrier)
}

pub fn defer_class_table(
    source: &MatchSource,
    written: &[TokenTree],
    settings: &Settings,
) -> TokenStream {
    let (name, written) = (format_ident!("__Conditions"), quote!(classes #(#written)*));
    carrier(
        &name,
        &source.conditions,
        settings.root(&source.options),
        &written,
    )
}

fn carrier(
    name: &Ident,
    predicates: &[TokenStream],
    root: &TokenStream,
    written: &TokenStream,
) -> TokenStream {
    let variants = (0..predicates.len()).map(|index| format_ident!("Holds{index}"));
    let written = quote!(#root; #written);
    let spare = fragments::spare_copy(&written).into_iter();
    quote! {
        #[derive(#root::__Resolve)]
        #[obst_source(#written)]
        #(#[obst_source(#spare)])*
        enum #name { #(#[cfg(#predicates)] #variants,)* }
    }
}

/// Expands the hidden derive.
pub fn resolve(input: TokenStream, default_goal: Optimize) -> TokenStream {
    let mut errors = Errors::default();
    let mut items = errors
        .keep(syn::parse2(input))
        .and_then(|input| expand(&input, default_goal, &mut errors))
        .unwrap_or_default();
    items.extend(errors.into_compile_errors());
    items
}

fn expand(input: &DeriveInput, default_goal: Optimize, errors: &mut Errors) -> Option<TokenStream> {
    let mut carried = input
        .attrs
        .iter()
        .filter_map(|attribute| match &attribute.meta {
            Meta::List(list) if list.path.is_ident("obst_source") => Some(list.tokens.clone()),
            _ => None,
        });
    let carried = fragments::restored(carried.next()?, carried.next());
    let Data::Enum(data) = &input.data else {
        return None;
    };
    let index = |variant: &syn::Variant| {
        variant
            .ident
            .to_string()
            .strip_prefix("Holds")?
            .parse()
            .ok()
    };
    let mut holds = Vec::new();
    for index in data.variants.iter().filter_map(index) {
        holds.resize(index, false);
        holds.push(true);
    }

    let (mut settings, tokens) = settings_of(carried, default_goal);
    settings.holding = Some(holds);
    let (kind, written) = tokens.split_first()?;
    Some(if is_word(kind, "declaration") {
        code(
            Input::Table(&parse::parse_declaration(written, errors)?),
            &settings,
            errors,
        )
    } else {
        class_table(&parse_match(written, errors)?, &settings, errors)
    })
}
