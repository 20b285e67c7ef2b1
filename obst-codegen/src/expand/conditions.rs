//! `#[cfg]` on entries, and `#[cfg_attr]` around options.
//!
//! A macro cannot evaluate `cfg`, but the compiler strips it from a derive's input. So a table with
//! conditions first expands to an enum with one conditional variant each, which carries the table's
//! tokens in an attribute. A hidden derive sees which variants are left, and builds the table of
//! just those entries. That takes linear time, and the tree is optimal for the keys that remain.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Meta};

use super::fragments;
use super::site::Site;
use crate::errors::Errors;
use crate::parse::{self, Declaration, Holding, TableSource, attributes};
use crate::table::{Classes, Matching, Parsed};
use crate::tokens::is_word;

pub fn defer_declaration(
    declaration: &Declaration,
    written: &[TokenTree],
    site: &Site,
) -> TokenStream {
    let name = format_ident!(
        "__Conditions{}",
        declaration.name.unraw(),
        span = Span::call_site()
    );
    let existence = attributes::existence(&declaration.attributes).into_iter();
    let carrier = carrier(
        &name,
        &quote!(declaration),
        &declaration.source,
        written,
        site,
    );
    quote!(#(#[cfg(#existence)])* #carrier)
}

pub fn defer_classifier(source: &TableSource, written: &[TokenTree], site: &Site) -> TokenStream {
    carrier(
        &format_ident!("__Conditions"),
        &quote!(classifier),
        source,
        written,
        site,
    )
}

fn carrier(
    name: &Ident,
    kind: &TokenStream,
    source: &TableSource,
    written: &[TokenTree],
    site: &Site,
) -> TokenStream {
    let (root, predicates) = (site.root(&source.options), &source.conditions);
    let variants = (0..predicates.len()).map(|index| format_ident!("Holds{index}"));
    let written = quote!(#root; #kind #(#written)*);
    let spare = fragments::spare_copy(&written).into_iter();
    quote! {
        #[derive(#root::__Resolve)]
        #[obst_source(#written)]
        #(#[obst_source(#spare)])*
        enum #name { #(#[cfg(#predicates)] #variants,)* }
    }
}

/// Expands the hidden derive.
pub fn resolve(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let mut items = errors
        .keep(syn::parse2(input))
        .and_then(|input| expand(&input, &mut errors))
        .unwrap_or_default();
    items.extend(errors.into_compile_errors());
    items
}

fn expand(input: &DeriveInput, errors: &mut Errors) -> Option<TokenStream> {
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
    let holding = Holding(&holds);

    let (site, tokens) = Site::of_macro(carried);
    let (kind, written) = tokens.split_first()?;
    Some(if is_word(kind, "declaration") {
        let mut declaration = parse::parse_declaration(written, errors)?;
        declaration.resolve_options(holding, errors);
        site.declaration(&declaration, Parsed::Whole(holding), errors)
    } else {
        let mut source = parse::parse_match(written, errors)?;
        let matching = Matching::new(&mut source, false, errors);
        let classes = Classes::new(&mut source, &matching, errors);
        site.classifier(&classes, Parsed::Whole(holding), errors)
    })
}
