//! Attributes, with `cfg_attr` taken apart.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Meta;

use crate::tokens::{is_word, list, split_commas, stream, visible};

/// `cfg_attr`s nested deeper are left to the compiler.
const NESTING: usize = 16;

/// One attribute, and the predicate of any `cfg_attr`s around it.
pub struct Attribute {
    pub condition: Option<TokenStream>,
    pub plain: syn::Attribute,
}

impl Attribute {
    pub fn flatten(written: impl IntoIterator<Item = syn::Attribute>) -> Vec<Self> {
        let mut flat = Vec::new();
        for attribute in written {
            add(attribute, &[], &mut flat);
        }
        flat
    }

    /// Whether it is `name`, `name(...)`, `name = ...` or one of those within `unsafe(...)`.
    pub fn is(&self, name: &str) -> bool {
        self.plain.path().is_ident(name) || self.has("unsafe", name)
    }

    /// Whether it is `name(...)` with an argument that starts with `word`.
    pub fn has(&self, name: &str, word: &str) -> bool {
        let starts_with_word = |argument: &&[_]| {
            visible(argument)
                .first()
                .is_some_and(|first| is_word(first, word))
        };
        self.plain.path().is_ident(name)
            && split_commas(&list(self.arguments()))
                .iter()
                .any(starts_with_word)
    }

    /// What stands in its parentheses.
    pub fn arguments(&self) -> TokenStream {
        match &self.plain.meta {
            Meta::List(written) => written.tokens.clone(),
            _ => TokenStream::new(),
        }
    }

    /// Another attribute under the same condition.
    pub fn replaced_by(&self, meta: &TokenStream) -> TokenStream {
        match &self.condition {
            Some(condition) => quote!(#[cfg_attr(#condition, #meta)]),
            None => quote!(#[#meta]),
        }
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match &self.condition {
            Some(_) => tokens.extend(self.replaced_by(&self.plain.meta.to_token_stream())),
            None => self.plain.to_tokens(tokens),
        }
    }
}

fn add(written: syn::Attribute, around: &[TokenStream], flat: &mut Vec<Attribute>) {
    let attribute = Attribute {
        condition: (!around.is_empty()).then(|| all(around)),
        plain: written,
    };
    let opens = attribute.is("cfg_attr") && around.len() < NESTING;
    if let Some((predicate, metas)) = opens.then(|| cfg_attr_parts(&attribute)).flatten() {
        let around = [around, &[predicate]].concat();
        for meta in metas {
            let inner = syn::Attribute {
                meta,
                style: syn::AttrStyle::Outer,
                pound_token: syn::Token![#](attribute.plain.pound_token.span),
                bracket_token: syn::token::Bracket(attribute.plain.bracket_token.span),
            };
            add(inner, &around, flat);
        }
    } else {
        flat.push(attribute);
    }
}

fn cfg_attr_parts(attribute: &Attribute) -> Option<(TokenStream, Vec<Meta>)> {
    let arguments = list(attribute.arguments());
    let parts = split_commas(&arguments);
    let (predicate, inner) = parts.split_first()?;
    let metas: Option<_> = inner
        .iter()
        .map(|meta| syn::parse2(stream(meta)).ok())
        .collect();
    Some((stream(predicate), metas?))
}

/// The predicate under which an item with these attributes exists, unless it always does.
pub fn existence(attributes: &[Attribute]) -> Option<TokenStream> {
    let predicate = |cfg: &Attribute| {
        let own = stream(split_commas(&list(cfg.arguments())).first()?);
        Some(match &cfg.condition {
            Some(condition) => quote!(any(not(#condition), #own)),
            None => own,
        })
    };
    let cfgs = attributes.iter().filter(|attribute| attribute.is("cfg"));
    let predicates: Vec<_> = cfgs.filter_map(predicate).collect();
    (!predicates.is_empty()).then(|| all(&predicates))
}

/// The predicate that all of `terms` hold, as Clippy wants it written.
pub fn all(terms: &[TokenStream]) -> TokenStream {
    match terms {
        [only] => only.clone(),
        _ => quote!(all(#(#terms),*)),
    }
}
