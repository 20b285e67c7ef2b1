//! `#[cfg]` on entries, and `#[cfg_attr]` around options.
//!
//! A macro cannot evaluate `cfg`, but the compiler strips it from a derive's input. So a table with
//! conditions first expands to an enum with one conditional variant each, which carries the table's
//! tokens in an attribute. A hidden derive sees which variants are left, and builds the table of
//! just those entries. That takes linear time, and the tree is optimal for the keys that remain.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Meta};

use super::site::Site;
use crate::errors::Errors;
use crate::parse::{self, Declaration, Holding, TableSource, attributes};
use crate::table::{Classes, Matching, Parsed};
use crate::tokens::{is_word, stream};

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
    let written = packed(stream(written));
    quote! {
        #[derive(#root::__Resolve)]
        #[obst_source(#root; #kind #written)]
        enum #name { #(#[cfg(#predicates)] #variants,)* }
    }
}

/// It stands before the brackets that hold a forwarded fragment.
const FRAGMENT: &str = "__obst_fragment";

/// Older compilers drop invisible groups from a derive's input, and `$sum * 2` would change its value.
fn packed(tokens: TokenStream) -> TokenStream {
    let pack = |token: TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let mark = Ident::new(FRAGMENT, Span::call_site());
            let brackets = regrouped(&group, Delimiter::Bracket, packed);
            quote!(#mark #brackets)
        }
        TokenTree::Group(group) => regrouped(&group, group.delimiter(), packed).into(),
        other => other.into(),
    };
    tokens.into_iter().map(pack).collect()
}

fn unpacked(tokens: TokenStream) -> TokenStream {
    let mut is_marked = false;
    let unpack = |token: TokenTree| {
        let is_fragment = std::mem::replace(&mut is_marked, is_word(&token, FRAGMENT));
        match token {
            TokenTree::Group(group) if is_fragment => {
                Some(regrouped(&group, Delimiter::None, unpacked))
            }
            TokenTree::Group(group) => Some(regrouped(&group, group.delimiter(), unpacked)),
            other => (!is_marked).then_some(other),
        }
    };
    tokens.into_iter().filter_map(unpack).collect()
}

fn regrouped(
    group: &Group,
    delimiter: Delimiter,
    change: fn(TokenStream) -> TokenStream,
) -> TokenTree {
    let mut changed = Group::new(delimiter, change(group.stream()));
    changed.set_span(group.span());
    changed.into()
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
    let carried = input
        .attrs
        .iter()
        .find(|attribute| attribute.path().is_ident("obst_source"))?;
    let (Meta::List(carried), Data::Enum(data)) = (&carried.meta, &input.data) else {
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

    let (site, tokens) = Site::of_macro(unpacked(carried.tokens.clone()));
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
