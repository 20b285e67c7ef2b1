//! A table of `static_search_tree!`: its value, its type, and where its attributes go.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::Emitter;
use super::old_rust::needs_const_values;
use super::types::is_plain_type;
use super::values::Storage;
use crate::compile::Compiled;
use crate::parse::attributes::{Attribute, existence};
use crate::parse::{Declaration, Method};
use crate::tokens::{ident, list, stream, visible};

pub fn declaration(
    declaration: &Declaration,
    compiled: &Compiled<'_>,
    warnings: TokenStream,
) -> TokenStream {
    let Declaration {
        attributes,
        visibility,
        is_const,
        name,
        ..
    } = declaration;
    // At the macro's own span, the type is not held to the style of types' names.
    let mut type_name = name.clone();
    type_name.set_span(Span::call_site());
    let mut type_visibility = visible(&list(visibility.to_token_stream())).into_owned();
    if let Some(keyword) = type_visibility.first_mut() {
        keyword.set_span(Span::call_site());
    }
    let storage = match declaration.value_type {
        None => Storage::Unit,
        Some(_) if *is_const || needs_const_values(compiled) => Storage::Const,
        Some(_) => Storage::Static,
    };
    let emitter = Emitter::new(compiled, storage, warnings);
    let type_visibility = stream(&type_visibility);
    let blocks = blocks(declaration, &type_name, &type_visibility, &emitter);
    let allow = emitter.allowed_lints();

    let shared: TokenStream = attributes.iter().filter_map(for_all_items).collect();
    // An expectation must be on one item, to be met by a lint in any part of it.
    let (value, blocks) = if attributes.iter().any(|attribute| attribute.is("expect")) {
        let blocks = emitter.spared(quote!(#[allow(non_local_definitions)] #allow #blocks));
        (quote!({ #blocks #type_name {} }), None)
    } else {
        (quote!(#type_name {}), Some(quote!(#shared #allow #blocks)))
    };
    let type_doc = format!(" The type of the table `{name}`.");
    let type_attributes = attributes.iter().filter_map(for_the_type);
    let lacks_debug = (emitter.is_file && !compiled.plan.methods.has(Method::Iter))
        .then(|| quote!(#[allow(missing_debug_implementations)]));
    let style = emitter
        .is_standalone
        .then(|| quote!(#[allow(non_camel_case_types, unused, clippy::all, clippy::pedantic)]));
    let own = emitter.spared(quote! {
        #[doc = #type_doc]
        #shared
        #(#type_attributes)*
        #lacks_debug
        #style
        #type_visibility struct #type_name {}

        #blocks
    });
    let drafts =
        (compiled.has_errors && !emitter.is_file).then(|| drafts(declaration, emitter.root));
    let kind = Ident::new(if *is_const { "const" } else { "static" }, name.span());
    let end = quote::quote_spanned!(name.span()=> ;);
    quote!(#(#attributes)* #visibility #kind #name: #type_name = #value #end #own #drafts)
}

fn for_all_items(attribute: &Attribute) -> Option<TokenStream> {
    if attribute.is("forbid") {
        // It would clash with the `allow` of a generated file.
        let lints = attribute.arguments();
        return Some(attribute.replaced_by(&quote!(deny(#lints))));
    }
    let is_shared = ["cfg", "allow", "warn", "deny"]
        .iter()
        .any(|name| attribute.is(name));
    is_shared.then(|| attribute.to_token_stream())
}

fn for_the_type(attribute: &Attribute) -> Option<TokenStream> {
    if attribute.is("expect") {
        let lints = attribute.arguments();
        return Some(attribute.replaced_by(&quote!(allow(#lints))));
    }
    attribute
        .has("doc", "hidden")
        .then(|| attribute.replaced_by(&quote!(doc(hidden))))
}

/// The methods have the table's own `visibility`, since a wider one would be called unreachable.
fn blocks(
    declaration: &Declaration,
    type_name: &Ident,
    visibility: &TokenStream,
    emitter: &Emitter<'_>,
) -> TokenStream {
    let root = emitter.root;
    let shown = emitter.shown(type_name, declaration.value_type.as_ref());
    let mut outer = TokenStream::new();
    if shown.table != *type_name {
        outer.extend(quote!(type __Table = #type_name;));
    }
    if let Some(written) = &declaration.value_type {
        let values = emitter.define_values(&ident("__VALUES"));
        outer.extend(match is_plain_type(written) {
            true => quote!(type __Value = #written; #values),
            false => quote!(#root::__private::value_alias!(__Value, #written); #values),
        });
    }
    let methods = emitter.methods(&shown, visibility);
    let traits = emitter.traits(&shown);
    let name = declaration.name.to_string();
    emitter.blocks(&outer, &quote!(#methods #traits), &quote!(#name))
}

/// The keys and values of a table with errors, so that an editor can still complete and explain them.
/// Each is parsed by itself, so a broken one costs the others nothing.
fn drafts(declaration: &Declaration, root: &TokenStream) -> TokenStream {
    let is_code = |tokens: &&[TokenTree]| !matches!(tokens, [] | [TokenTree::Literal(_)]);
    let entries = || {
        declaration
            .source
            .entries
            .iter()
            .filter(|entry| entry.condition.is_none())
    };
    let keys = entries()
        .flat_map(|entry| &entry.keys)
        .map(|key| &key.tokens[..]);
    let keys = keys
        .chain(declaration.unparsed.iter().map(Vec::as_slice))
        .filter(is_code)
        .filter(|key| {
            key.iter()
                .any(|token| matches!(token, TokenTree::Ident(name) if name != "_"))
        });
    let keys = keys.map(stream);
    let values = entries()
        .map(|entry| &entry.value[..])
        .filter(is_code)
        .map(stream);
    let value_type = declaration.value_type.clone().unwrap_or(quote!(_));
    let existence = existence(&declaration.attributes).into_iter();
    quote! {
        #(#[cfg(#existence)])*
        const _: () = {
            #[allow(unused)]
            fn drafts() {
                #(let _ = #root::__private::draft!(#keys);)*
                #(let _: #value_type = #root::__private::draft!(#values);)*
            }
        };
    }
}
