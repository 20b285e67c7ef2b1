//! The types of queries, keys and values: as a table's own functions name them, and as its methods show them.

use obst_runtime::__private::{FREE_NAMES, PRELUDE_NAMES, PRIMITIVES};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::Emitter;
use crate::key_type::{Column, Field};
use crate::tokens::{all_tokens, ident, is_punct, is_word, list, unlinted, visible};

/// What the signatures of a table's methods say: the user's own types, wherever those mean the same in
/// the inner block.
pub struct Shown {
    pub table: Ident,
    pub query: TokenStream,
    /// The same with the lifetime `'q`, and with `'static`.
    pub named_query: TokenStream,
    pub static_query: TokenStream,
    pub key: TokenStream,
    /// `None` for a set.
    pub value: Option<TokenStream>,
    /// What `value` needs defined before the methods.
    pub value_macro: Option<TokenStream>,
    /// What iterators yield.
    pub entry: TokenStream,
}

impl Emitter<'_> {
    /// It reserves the names in the user's types, so it comes before any item.
    pub(super) fn shown(&self, table: &Ident, value: Option<&TokenStream>) -> Shown {
        let key_type = &self.table.key_type;
        let paths = key_type.columns.iter().filter_map(|column| match column {
            Column::Named(path) => Some(path),
            _ => None,
        });
        let written = paths
            .chain(&key_type.array_length)
            .chain(value)
            .cloned()
            .collect();
        let names = all_tokens(written).chain([table.clone().into()]);
        let names = names.filter(|token| matches!(token, TokenTree::Ident(_)));
        self.items
            .borrow_mut()
            .taken
            .extend(names.map(|name| name.to_string()));

        let query = |lifetime: TokenStream| match &key_type.array_length {
            Some(length) if is_portable(length, false) => quote!([u8; #length]),
            Some(_) => quote!(__Array),
            None => self.each_field(|field| match field.column {
                Column::Named(path) if is_portable(path, false) => path.clone(),
                _ => field.written(&lifetime, &quote!()),
            }),
        };
        let (value, value_macro) = value.map(|written| self.shown_value(written)).unzip();
        let key = self.key_of(query(quote!('static)));
        Shown {
            table: if is_portable(&table.to_token_stream(), false) {
                table.clone()
            } else {
                ident("__Table")
            },
            query: query(quote!()),
            named_query: query(quote!('q)),
            static_query: query(quote!('static)),
            entry: value
                .as_ref()
                .map_or(key.clone(), |value| quote!((#key, &'static #value))),
            key,
            value,
            value_macro: value_macro.flatten(),
        }
    }

    /// In a signature, a lifetime that hides in the type would be that of `self`. So outside rustdoc, what
    /// stands there is an alias of `__Value`, or a macro, which comes with its definition.
    fn shown_value(&self, written: &TokenStream) -> (TokenStream, Option<TokenStream>) {
        if let ([TokenTree::Ident(name)], true) = (
            &*visible(&list(written.clone())),
            is_portable(written, false),
        ) {
            let name = unlinted(name.clone().into());
            self.add("alias", |_| quote!(#[cfg(not(doc))] type #name = __Value;));
            return (written.clone(), None);
        } else if !is_portable(written, true) {
            return (quote!(__Value), None);
        }
        let written = with_static(written.clone());
        if may_hide_a_lifetime(&written) {
            let definition = quote!(runtime::static_alias!(__Static!, __Value););
            return (quote!(__Static!(#written)), Some(definition));
        }
        let alias = self.add(
            "Static",
            |name| quote!(runtime::static_alias!(#name, __Value);),
        );
        (quote!(#alias<#written>), None)
    }

    /// One expression or type for each field, as a tuple if the key is one.
    pub(super) fn each_field(&self, part: impl Fn(Field<'_>) -> TokenStream) -> TokenStream {
        let parts = self.fields().map(part);
        if self.table.key_type.is_tuple {
            quote!((#(#parts,)*))
        } else {
            parts.collect()
        }
    }

    pub(super) fn query_type(&self, lifetime: &TokenStream) -> TokenStream {
        match self.table.key_type.array_length {
            Some(_) => quote!(__Array),
            None => self.each_field(|field| field.written(lifetime, &quote!())),
        }
    }

    /// The parameter `<'q>`, if a query borrows.
    pub(super) fn query_lifetime(&self) -> Option<TokenStream> {
        let key_type = &self.table.key_type;
        (key_type.has_text() && key_type.array_length.is_none()).then(|| quote!(<'q>))
    }

    /// A key as the table gives it back.
    pub(super) fn key_type(&self) -> TokenStream {
        self.key_of(self.query_type(&quote!('static)))
    }

    fn key_of(&self, query: TokenStream) -> TokenStream {
        if self.table.kind.has_ranges() {
            quote!(RangeInclusive<#query>)
        } else {
            query
        }
    }

    /// What the searches take: the query, with a lone string or array as bytes.
    pub(super) fn input_type(&self, lifetime: &TokenStream) -> TokenStream {
        match self.table.key_type.is_plain_text() {
            true => quote!(&#lifetime [u8]),
            false => self.query_type(lifetime),
        }
    }

    /// The variable `query` in that type.
    pub(super) fn input(&self) -> TokenStream {
        match self.table.key_type.plain() {
            Some(Column::Str) => quote!(query.as_bytes()),
            _ if self.table.key_type.array_length.is_some() => quote!(&query),
            _ => quote!(query),
        }
    }

    /// What comparisons take: the input, with strings as their heads and enums as numbers.
    pub(super) fn probe_type(&self, lifetime: &TokenStream) -> TokenStream {
        self.each_field(|field| field.probe_type(lifetime, self.fold()))
    }
}

/// Whether the prelude captures no name in the tokens, and they call no macro that could hide one. Of a type
/// that `is_only_shown`, it may capture a primitive or an `Option`.
fn is_portable(tokens: &TokenStream, is_only_shown: bool) -> bool {
    let tokens = list(tokens.clone());
    let is_portable_at = |(index, token): (usize, &TokenTree)| {
        let is_next = |offset: usize, symbol: char| {
            tokens
                .get(index + offset)
                .is_some_and(|next| is_punct(next, symbol))
        };
        let name = match token {
            TokenTree::Group(group) => return is_portable(&group.stream(), is_only_shown),
            TokenTree::Ident(name) => name.to_string().replace("r#", ""),
            other => return !is_punct(other, '!'),
        };
        let is_in = |names: &str| names.split_whitespace().any(|own| own == name);
        let is_qualified =
            index > 1 && is_punct(&tokens[index - 1], ':') && is_punct(&tokens[index - 2], ':');
        let is_standard = is_in(PRIMITIVES) && !is_next(1, ':')
            || name == "Option" && is_next(1, '<') && !is_next(2, '\'');
        is_qualified
            || is_only_shown && is_standard
            || ![PRELUDE_NAMES, PRIMITIVES, FREE_NAMES]
                .into_iter()
                .any(is_in)
    };
    tokens.iter().enumerate().all(is_portable_at)
}

/// Whether the type is only primitives, in tuples, arrays or an `Option`.
pub(super) fn is_plain_type(written: &TokenStream) -> bool {
    !may_hide_a_lifetime(written) && !all_tokens(written.clone()).any(|token| is_punct(&token, '&'))
}

/// Whether the type has any word but a primitive, `Option` and `'static`.
fn may_hide_a_lifetime(written: &TokenStream) -> bool {
    let known = || PRIMITIVES.split_whitespace().chain(["Option", "static"]);
    all_tokens(written.clone()).any(|token| {
        matches!(token, TokenTree::Ident(_)) && !known().any(|word| is_word(&token, word))
    })
}

/// The type with `'static` after each `&` that has no lifetime. A function's type stays as it is.
fn with_static(written: TokenStream) -> TokenStream {
    let (tokens, mut shown) = (list(written), TokenStream::new());
    let is_end = |token: &TokenTree| {
        is_punct(token, ';')
            || ["fn", "Fn", "FnMut", "FnOnce"]
                .iter()
                .any(|word| is_word(token, word))
    };
    let (own, rest) = tokens.split_at(tokens.iter().position(is_end).unwrap_or(tokens.len()));
    for (index, token) in own.iter().enumerate() {
        shown.extend(match token {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                let mut changed = Group::new(group.delimiter(), with_static(group.stream()));
                changed.set_span(group.span());
                changed.into_token_stream()
            }
            _ if is_punct(token, '&')
                && !tokens
                    .get(index + 1)
                    .is_some_and(|next| is_punct(next, '\'')) =>
            {
                quote!(&'static)
            }
            other => other.to_token_stream(),
        });
    }
    quote!(#shown #(#rest)*)
}
