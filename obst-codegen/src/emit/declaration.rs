//! A table of `static_search_tree!`: its value, its type, and where its attributes go.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::Emitter;
use crate::parse::attributes::{Attribute, existence};
use crate::parse::{Declaration, Layout};
use crate::tokens::{list, stream, visible};

/// `allow` goes on each item that is not the user's own.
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
        ..
    } = declaration;
    // At the macro's own span, the type is not held to the style of types' names.
    let mut type_name = name.clone();
    type_name.set_span(Span::call_site());
    let mut type_visibility = visible(&list(visibility.to_token_stream())).into_owned();
    if let Some(keyword) = type_visibility.first_mut() {
        keyword.set_span(Span::call_site());
    }
    let blocks = blocks(declaration, &type_name, emitter);

    let shared: TokenStream = attributes.iter().filter_map(for_all_items).collect();
    // An expectation must be on one item, to be met by a lint in any part of it.
    let (value, blocks) = if attributes.iter().any(|attribute| attribute.is("expect")) {
        let value = quote!({ #[allow(non_local_definitions)] #allow #blocks #type_name {} });
        (value, None)
    } else {
        (quote!(#type_name {}), Some(quote!(#shared #allow #blocks)))
    };
    let type_attributes = attributes.iter().filter_map(for_the_type);
    let type_allow = allow.map(|_| {
        quote! {
            #[allow(non_camel_case_types, unused, clippy::all, clippy::pedantic, clippy::nursery)]
            #[allow(clippy::allow_attributes, clippy::allow_attributes_without_reason)]
            #[allow(clippy::empty_structs_with_brackets, clippy::exhaustive_structs)]
        }
    });
    let type_doc = format!(" The type of the table `{name}`.");
    let kind = Ident::new(if *is_const { "const" } else { "static" }, name.span());
    let end = quote::quote_spanned!(name.span()=> ;);
    quote! {
        #(#attributes)*
        #visibility #kind #name: #type_name = #value #end

        #[doc = #type_doc]
        #shared
        #(#type_attributes)*
        #type_allow
        #(#type_visibility)* struct #type_name {}

        #blocks
    }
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

fn blocks(declaration: &Declaration, type_name: &Ident, emitter: &Emitter<'_>) -> TokenStream {
    let (root, source) = (emitter.root, &declaration.source);
    let (value_type, api) = match &declaration.value_type {
        // The type of a static may leave out `'static`, and an alias may not. As this function's
        // result it gets that lifetime, even where it hides in a path such as `Cow<str>`.
        Some(written) => (
            quote!(<fn(&'static ()) -> #written as #root::__v1::Returning>::Output),
            quote!(map_api),
        ),
        None => (quote!(()), quote!(set_api)),
    };
    let values = emitter.values();
    let outer = quote! {
        type __Table = #type_name;
        #root::__v1::eliding! { type __Value = #value_type; }
        #values
    };
    let text = match source.key_type.plain() {
        Some(column) if column.is_str() => quote!(str prefix_bytes),
        _ if source.key_type.has_prefixes() => quote!(bytes prefix_bytes),
        _ => quote!(),
    };
    // Users can rely only on the binary tree that they asked for.
    let levels = emitter
        .levels()
        .filter(|_| matches!(source.options.layout(), Layout::Unrolled | Layout::Array));
    let levels_word = levels.as_ref().map(|_| quote!(levels));
    let word = emitter.plan.scan.as_ref().map(|_| quote!(word));
    // Const code cannot fold a query.
    let constant = (!emitter.table.folds_unicode).then(|| quote!(constant));
    let (api_items, text_methods) = (emitter.api_items(), emitter.text_methods());
    emitter.blocks(
        &outer,
        &quote!(#api_items #levels),
        &quote!(#text_methods #root::__v1::#api!([any #constant #text #word #levels_word]);),
    )
}

/// The keys and values of a table with errors, so that an editor can still complete and explain them.
/// Each is parsed by itself, so a broken one costs the others nothing.
pub fn drafts(declaration: &Declaration, root: &TokenStream) -> TokenStream {
    let is_code = |tokens: &&Vec<TokenTree>| !matches!(tokens[..], [] | [TokenTree::Literal(_)]);
    let entries = || {
        declaration
            .source
            .entries
            .iter()
            .filter(|entry| entry.condition.is_none())
    };
    let keys = entries()
        .flat_map(|entry| &entry.keys)
        .map(|key| &key.tokens);
    let keys = keys
        .chain(&declaration.unparsed)
        .filter(is_code)
        .filter(|key| {
            key.iter()
                .any(|token| matches!(token, TokenTree::Ident(name) if name != "_"))
        });
    let (keys, values) = (
        keys.map(|key| stream(key)),
        entries()
            .map(|entry| &entry.value)
            .filter(is_code)
            .map(|value| stream(value)),
    );
    let value_type = declaration.value_type.clone().unwrap_or(quote!(_));
    let existence = existence(&declaration.attributes).into_iter();
    quote! {
        #(#[cfg(#existence)])*
        const _: () = {
            #[allow(unused)]
            fn drafts() {
                #(let _ = #root::__v1::draft!(#keys);)*
                #(let _: #value_type = #root::__v1::draft!(#values);)*
            }
        };
    }
}
