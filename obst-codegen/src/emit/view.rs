//! The query and the patterns of a `search_match!` that the compiler searches, as its `View` has them.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::old_rust::constant;
use super::plain_match::{Matcher, key_pattern, pattern};
use crate::grouping::expression;
use crate::key_type::{Column, Field, KeyType};
use crate::parse::{Arm, tuple_fields};
use crate::table::{Coercion, View};
use crate::tokens::stream;

impl Matcher<'_> {
    pub(super) fn viewed_scrutinee(&self, view: &View) -> TokenStream {
        let strings = &view.written_strings;
        let query = match tuple_fields(&self.source.scrutinee).filter(|_| !strings.is_empty()) {
            Some(fields) => {
                let fields = fields.iter().zip(strings).map(|(field, is_string)| {
                    match stream(&expression(field)) {
                        field if *is_string => coerced(&field, &KeyType::single(Column::Str)),
                        field => field,
                    }
                });
                quote!((#(#fields,)*))
            }
            None if view.is_moved => {
                let written = self.written_scrutinee();
                quote!(::core::convert::identity(#written))
            }
            None => self.written_scrutinee(),
        };
        if view.binds_original {
            query
        } else {
            self.viewed(view, &query)
        }
    }

    /// An arm's pattern, and any test that comes before its guard.
    pub(super) fn viewed_pattern(
        &self,
        view: &View,
        arm: &Arm,
    ) -> (TokenStream, Option<TokenStream>) {
        let has_fields = matches!(view.coercion, Coercion::Fields(_));
        let keys = || arm.choices.iter().map(|choice| &choice.key.tokens[..]);
        let is_value = |key| view.value_column(key, 0, arm).is_some();
        if arm.takes_any() || !(has_fields || view.binds_original || keys().any(is_value)) {
            return (pattern(arm), None);
        }
        let keys = Vec::from_iter(keys().map(|key| self.pattern_and_tests(view, key, arm)));
        if !view.binds_original && keys.iter().all(|(_, tests)| tests.is_empty()) {
            let patterns = keys.iter().map(|(pattern, _)| pattern);
            return (quote!(#(#patterns)|*), None);
        }

        let own = local("query");
        let (binder, mut query) = match arm.binding() {
            binding @ [.., name] => {
                let binding = stream(binding);
                (quote!(#binding @ _), name.to_token_stream())
            }
            [] if has_fields || view.coercion == Coercion::Slice => {
                (quote!(ref #own), quote!(*#own))
            }
            [] => (quote!(#own), quote!(#own)),
        };
        if view.binds_original {
            query = self.viewed(view, &query);
        }
        let arms = keys.iter().map(|(pattern, tests)| {
            let guard = (!tests.is_empty()).then(|| quote!(if #(#tests)&&*));
            quote!(#pattern #guard => true,)
        });
        (binder, Some(quote!(match #query { #(#arms)* _ => false })))
    }

    /// A key as a pattern in which each value is a binding, and the tests of those.
    fn pattern_and_tests(
        &self,
        view: &View,
        key: &[TokenTree],
        arm: &Arm,
    ) -> (TokenStream, Vec<TokenStream>) {
        let (root, mut tests) = (self.root, Vec::new());
        let mut field_pattern = |index: usize, field: &[TokenTree]| {
            let Some(column) = view.value_column(field, index, arm) else {
                return key_pattern(field);
            };
            let (name, value) = (local(&index.to_string()), stream(field));
            // A constant cannot be a variable that the name, as a pattern, would have hidden.
            let value = constant(&value, self.compiled.settings.is_old_rust());
            tests.push(match column {
                Column::Bytes => quote!(#root::__v1::same_bytes(#name, #value)),
                Column::Str => {
                    let value = coerced(&value, &KeyType::single(Column::Str));
                    quote!(#name == #value)
                }
                _ => quote!(#name == #value),
            });
            name.into_token_stream()
        };
        let pattern = match (&view.coercion, tuple_fields(key)) {
            (Coercion::Fields(strings), Some(fields)) => {
                let fields = fields.iter().enumerate().map(|(index, field)| {
                    match field_pattern(index, field) {
                        pattern if strings[index] => pattern,
                        pattern => quote!(&#pattern),
                    }
                });
                quote!((#(#fields,)*))
            }
            _ => field_pattern(0, key),
        };
        (pattern, tests)
    }

    /// What the patterns are matched with. All of it can stand in a `const fn`.
    fn viewed(&self, view: &View, query: &TokenStream) -> TokenStream {
        let (key_type, whole) = (self.key_type, local("whole"));
        match &view.coercion {
            Coercion::None => query.clone(),
            Coercion::Whole => coerced(query, key_type),
            // Only a method call both dereferences and turns an array into a slice.
            Coercion::Slice => quote!((match #query { ref #whole => #whole.split_at(0).1 })),
            Coercion::Fields(strings) => {
                let names =
                    Vec::from_iter((0..strings.len()).map(|index| local(&index.to_string())));
                let fields = names.iter().zip(strings).zip(&key_type.columns).map(
                    |((name, is_string), column)| match is_string {
                        true => coerced(&quote!(*#name), &KeyType::single(column.clone())),
                        false => quote!(#name),
                    },
                );
                quote!((match #query { ref #whole => match #whole { (#(#names,)*) => (#(#fields,)*) } }))
            }
        }
    }
}

/// A variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__obst_{name}"), Span::mixed_site())
}

/// `query` where a value of the key type is expected.
pub(super) fn coerced(query: &TokenStream, key_type: &KeyType) -> TokenStream {
    let types = key_type.columns.iter().map(|column| match column {
        Column::Named(path) => path.clone(),
        Column::Cast => quote!(_),
        _ => Field {
            column,
            index: None,
        }
        .written(&quote!(), &quote!(::core::primitive::)),
    });
    let its_type = if key_type.is_tuple {
        quote!((#(#types,)*))
    } else {
        types.collect()
    };
    quote!(::core::convert::identity::<#its_type>(#query))
}
