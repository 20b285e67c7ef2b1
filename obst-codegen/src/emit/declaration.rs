//! A table of `static_search_tree!`: its value, its type, and where its attributes go.

use obst_plan::Method;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::Emitter;
use crate::compile::Compiled;
use crate::parse::Declaration;
use crate::parse::attributes::{Attribute, existence};
use crate::tokens::{list, stream, visible};

pub(super) fn declaration(
    declaration: &Declaration,
    compiled: &Compiled<'_>,
    emitter: &Emitter<'_>,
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
    let type_visibility = stream(&type_visibility);
    let blocks = blocks(declaration, &type_name, &type_visibility, compiled, emitter);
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
    let is_file = emitter.settings.is_file;
    let is_public = matches!(visibility, syn::Visibility::Public(_));
    let lacks_debug = (is_file && is_public && !compiled.plan.methods.has(Method::Iter))
        .then(|| quote!(#[allow(missing_debug_implementations)]));
    let definition = match emitter.is_standalone {
        // The compiler quotes this line if a method is missing. It leaves the style of a C type's name alone.
        true => {
            let layout = name
                .to_string()
                .trim_matches('_')
                .contains(|letter: char| letter == '_' || letter.is_lowercase())
                .then(|| quote!(#[repr(C)]));
            quote!(#[allow(__obst_lints_of_the_type)] #[derive(Clone, Copy)] #layout #type_visibility struct #type_name { __obst_hint: () })
        }
        false => quote!(#type_visibility struct #type_name {}),
    };
    let own = emitter.spared(
        quote!(#[doc = #type_doc] #shared #(#type_attributes)* #lacks_debug #definition #blocks),
    );
    let drafts = (compiled.has_errors && !is_file).then(|| drafts(declaration, emitter.root));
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
    compiled: &Compiled<'_>,
    emitter: &Emitter<'_>,
) -> TokenStream {
    let shown = emitter.shown(type_name, declaration.value_type.as_ref());
    let mut aliases = TokenStream::new();
    if shown.table != *type_name {
        aliases.extend(quote!(type __Table = #type_name;));
    }
    aliases.extend(
        declaration
            .value_type
            .as_ref()
            .filter(|_| declaration.pooled.is_none())
            .map(|written| emitter.value_alias(written)),
    );
    let element = emitter.value_element();
    for (name, value) in compiled.inverse.iter().flat_map(|own| &own.constants) {
        aliases.extend(quote!(const #name: #element = #value;));
    }
    let api = match emitter.is_standalone {
        #[cfg(feature = "source")]
        true => emitter.standalone_api(&shown, visibility),
        _ => emitter.shared_api(&shown, visibility, compiled.options.methods.is_none()),
    };
    emitter.blocks(
        &aliases,
        &api,
        &format!("{:?}", declaration.name.to_string()),
    )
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
    let sized = declaration
        .value_type
        .as_ref()
        .filter(|_| declaration.pooled.is_none());
    let value_type = sized.cloned().unwrap_or(quote!(_));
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
