//! The enum of `#[derive(Keywords)]`.

use std::rc::Rc;

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Generics, Meta, Visibility};

use super::entry::{after_miss, parse_alternatives, parse_misses};
use super::{EntrySource, KeySource, Options, Role, TableSource};
use crate::errors::Errors;
use crate::grouping::expression;
use crate::key_type::{Column, KeyType};
use crate::limits::ARMS_A_FUNCTION;
use crate::tokens::{is_word, list, split_commas};

pub struct KeywordsSource {
    pub name: Ident,
    pub visibility: Visibility,
    pub generics: Generics,
    /// Whether the enum or a variant is deprecated.
    pub has_deprecations: bool,
    /// Whether the values are the variants themselves, as `__Value::Name`. A lexer needs that, since in its loop the
    /// compiler may turn a `match` from index to variant into a jump that no processor can predict.
    pub holds_variants: bool,
    /// The enum's own `#[allow]`s, which cover its keys.
    pub allowed: Vec<Attribute>,
    pub variants: Vec<Variant>,
    /// Unless it `holds_variants`, each value is the index of a variant.
    pub source: TableSource,
}

pub struct Variant {
    pub name: Ident,
    /// What `key()` returns: the first key, or else the variant's name.
    pub key: Vec<TokenTree>,
    pub is_skipped: bool,
}

pub fn parse_keywords(input: TokenStream, errors: &mut Errors) -> Option<KeywordsSource> {
    let input: DeriveInput = errors.keep(syn::parse2(input))?;
    let Data::Enum(data) = input.data else {
        errors.at(
            input.ident.span(),
            "`Keywords` can be derived only for an enum",
        );
        return None;
    };
    let options = Options::parse(
        &input.attrs,
        &[
            "rename_all",
            "from_str",
            "display",
            "word",
            "operators",
            "methods",
        ],
        errors,
    );
    let mut entries = Vec::new();
    for item in key_items(&input.attrs, errors) {
        if after_miss(&item).is_some() {
            let keys = parse_misses(&item, errors);
            entries.push(EntrySource {
                condition: None,
                role: Role::Miss,
                keys,
                value: Rc::default(),
            });
        } else {
            errors.on(
                &item,
                "on the enum, `key` takes only misses, as in `#[key(miss @ 500)]`",
            );
        }
    }

    let mut all_attributes =
        (data.variants.iter().flat_map(|variant| &variant.attrs)).chain(&input.attrs);
    let has_deprecations = all_attributes.any(|other| other.path().is_ident("deprecated"));
    let is_plain = input.generics.params.is_empty()
        && data
            .variants
            .iter()
            .all(|variant| matches!(variant.fields, Fields::Unit));
    let holds_variants =
        is_plain && options.word.is_some() && data.variants.len() <= ARMS_A_FUNCTION;
    let mut allowed = input.attrs;
    allowed.retain(|attribute| attribute.path().is_ident("allow"));

    let mut variants = Vec::new();
    for (index, variant) in data.variants.into_iter().enumerate() {
        for misplaced in variant
            .attrs
            .iter()
            .filter(|other| other.path().is_ident("tree"))
        {
            errors.push(Error::new_spanned(misplaced, "move `#[tree]` to the enum"));
        }
        let written = variant.ident.unraw().to_string();
        let renamed = options
            .rename_all
            .map_or(written.clone(), |rename| rename(&written));
        let mut own_name = Literal::string(&renamed);
        own_name.set_span(variant.ident.span());
        let own_name = Rc::from([TokenTree::Literal(own_name)]);

        let (skips, items): (Vec<_>, Vec<_>) = key_items(&variant.attrs, errors)
            .into_iter()
            .partition(|item| matches!(&item[..], [word] if is_word(word, "skip")));
        let mut is_skipped = !skips.is_empty();
        if is_skipped && !items.is_empty() {
            errors.on(
                &items[0],
                "a skipped variant has no keys: remove them, or `skip`",
            );
        }
        if !is_skipped && !matches!(variant.fields, Fields::Unit) {
            let message = "a keyword has no fields: mark this variant `#[key(skip)]`";
            errors.push(Error::new_spanned(&variant.fields, message));
            is_skipped = true;
        }

        let mut keys: Vec<_> = items
            .iter()
            .flat_map(|item| parse_alternatives(item, errors))
            .collect();
        if keys.is_empty() {
            keys.push(KeySource::default());
        }
        for unnamed in keys.iter_mut().filter(|key| key.tokens.is_empty()) {
            unnamed.tokens.clone_from(&own_name);
        }
        let name = &variant.ident;
        let value = match holds_variants {
            true => list(quote!(__Value::#name)).into(),
            false => [Literal::usize_unsuffixed(index).into()].into(),
        };
        variants.push(Variant {
            name: variant.ident,
            key: expression(&keys[0].tokens),
            is_skipped,
        });
        if !is_skipped {
            entries.push(EntrySource {
                condition: None,
                role: Role::Key,
                keys,
                value,
            });
        }
    }

    let source = TableSource {
        options,
        ..TableSource::new(KeyType::single(Column::Str), entries)
    };
    Some(KeywordsSource {
        name: input.ident,
        visibility: input.vis,
        generics: input.generics,
        has_deprecations,
        holds_variants,
        allowed,
        variants,
        source,
    })
}

/// The comma-separated items of all `#[key(...)]` attributes.
fn key_items(attributes: &[Attribute], errors: &mut Errors) -> Vec<Vec<TokenTree>> {
    let mut items = Vec::new();
    for attribute in attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("key"))
    {
        let tokens = match &attribute.meta {
            Meta::List(written) => list(written.tokens.clone()),
            _ => Vec::new(),
        };
        let written = split_commas(&tokens);
        if written.is_empty() || written.iter().any(|item| item.is_empty()) {
            let message = "expected `#[key(\"text\")]`, `#[key(\"text\" @ 9)]` or `#[key(skip)]`";
            errors.push(Error::new_spanned(attribute, message));
        } else {
            items.extend(written.into_iter().map(<[_]>::to_vec));
        }
    }
    items
}
