//! The query of a `search_match!` beside its keys, where only the compiler knows the query's type.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::key_type::Column;
use crate::parse::{Arm, MatchSource};
use crate::table::{Classes, Conversion, Matching, WrittenRange, literal_value, written_ends};
use crate::tokens::{expression, spelled, stream};

pub struct Operands<'a> {
    pub source: &'a MatchSource,
    pub matching: &'a Matching,
    pub classes: &'a Classes,
    pub query: &'a TokenStream,
    pub root: &'a TokenStream,
}

impl Operands<'_> {
    fn is_tuple(&self) -> bool {
        self.classes.source.key_type.is_tuple
    }

    fn field(&self, index: usize) -> TokenStream {
        let (query, index) = (self.query, syn::Index::from(index));
        if self.is_tuple() {
            quote!(#query.#index)
        } else if matches!(
            self.matching.key_type.columns[0],
            Column::Int(_) | Column::Char | Column::Bool
        ) {
            let root = self.root;
            quote!(#root::__v1::Scalar::value(&#query))
        } else {
            quote!(#query)
        }
    }

    /// The query, in the key type of the table.
    pub fn converted_query(&self) -> TokenStream {
        let root = self.root;
        let fields = self
            .matching
            .conversions
            .iter()
            .enumerate()
            .map(|(index, conversion)| {
                let field = self.field(index);
                match conversion {
                    Conversion::None => field,
                    Conversion::Saturate => quote!(#root::__v1::Saturate::saturate(#field)),
                    Conversion::Cast => quote!(#field as ::core::primitive::i128),
                }
            });
        if self.is_tuple() {
            quote!((#(#fields,)*))
        } else {
            fields.collect()
        }
    }

    /// Statements that fail to compile unless converting the query keeps the meaning of each key.
    pub fn checks(&self) -> TokenStream {
        let (root, mut checks) = (self.root, TokenStream::new());
        for (index, conversion) in self.matching.conversions.iter().enumerate() {
            let field = self.field(index);
            if *conversion != Conversion::None {
                checks.extend(self.key_checks(index));
            }
            if *conversion == Conversion::Cast {
                let at_match = Span::call_site().located_at(self.source.span);
                let refusal = Ident::new("refuse_text", at_match);
                checks.extend(quote! {{
                    use #root::__v1::NotText as _;
                    #root::__v1::Operand::of(&#field).#refusal();
                    #root::__v1::require_narrow(&#field);
                }});
            }
        }
        checks
    }

    /// Each key has the field's type, and no literal wraps around in it.
    fn key_checks(&self, index: usize) -> TokenStream {
        let (root, field, mut checks) = (self.root, self.field(index), TokenStream::new());
        let mut literals = BTreeMap::<_, (Option<TokenStream>, BTreeMap<_, _>)>::new();
        for arm in self.source.arms.iter().filter(|arm| !arm.takes_any()) {
            let cfg = cfg(self.source, arm);
            let (_, values) = literals
                .entry(arm.condition)
                .or_insert_with(|| (cfg.clone(), BTreeMap::new()));
            let ends = arm
                .choices
                .iter()
                .flat_map(|choice| written_ends(&choice.key.tokens, index, self.is_tuple()));
            let ends = ends.map(|end| {
                let printed = stream(&expression(&end));
                values.extend(literal_value(&end).map(|value| (value, end)));
                printed
            });
            checks.extend(quote!(#cfg { #(#root::__v1::same_type(&#field, &(#ends));)* }));
        }
        for (cfg, values) in literals.into_values() {
            let least = values
                .first_key_value()
                .filter(|(value, _)| **value < i8::MIN.into());
            let greatest = values
                .last_key_value()
                .filter(|(value, _)| **value > i8::MAX.into());
            for (&value, written) in least.into_iter().chain(greatest) {
                let message = format!(
                    "`{}` wraps around in the type of the query: write the value that it stands for",
                    spelled(written)
                );
                let (value, key) = (Literal::i128_suffixed(value), stream(written));
                let check = quote_spanned! {Span::call_site().located_at(written[0].span())=>
                    const {
                        let __key = (#key);
                        ::core::assert!(__key as ::core::primitive::i128 == #value, "{}", #message);
                        __key
                    }
                };
                checks.extend(quote!(#cfg #root::__v1::same_type(&#field, &#check);));
            }
        }
        checks
    }

    /// Whether the query matches `key`, with the key evaluated in the query's type.
    pub fn comparison(&self, key: &[TokenTree]) -> TokenStream {
        let (root, query) = (self.root, self.query);
        let typed = |like: &TokenStream, written: &[TokenTree]| {
            let written = stream(&expression(written));
            quote!(#root::__v1::typed_as(&#like, const { (#written) }))
        };
        let wide = |value: TokenStream| quote!((#value as ::core::primitive::i128));
        if let Some(range) = WrittenRange::of(key) {
            let (query, below) = (
                self.field(0),
                if range.is_inclusive {
                    quote!(<=)
                } else {
                    quote!(<)
                },
            );
            let ends = [(range.first, quote!(>=)), (range.last, below)].into_iter();
            let tests = ends
                .filter(|(end, _)| !end.is_empty())
                .map(|(end, operator)| {
                    let (end, query) = (wide(typed(&query, &end)), wide(query.clone()));
                    quote!(#query #operator #end)
                });
            return quote!(true #(&& #tests)*);
        }
        let fold = self.classes.source.options.ignores_case();
        let tests =
            self.classes
                .source
                .key_type
                .columns
                .iter()
                .enumerate()
                .map(|(index, column)| {
                    let field = self.field(index);
                    let value = match written_ends(key, index, self.is_tuple()).pop() {
                        Some(written) if column.is_text() => {
                            let written = stream(&expression(&written));
                            quote!((#written))
                        }
                        Some(written) => typed(&field, &written),
                        None => {
                            let (whole, index) =
                                (typed(&quote!(#query), key), syn::Index::from(index));
                            quote!(#whole.#index)
                        }
                    };
                    let [left, right] = [field, value].map(|operand| match column {
                        column if column.is_str() => {
                            quote!(::core::primitive::str::as_bytes(#operand))
                        }
                        column if column.is_text() || matches!(column, Column::Float(_)) => operand,
                        _ => wide(operand),
                    });
                    if column.is_text() {
                        quote!(#root::__v1::same_text::<#fold>(#left, #right))
                    } else {
                        quote!(#left == #right)
                    }
                });
        quote!(#(#tests)&&*)
    }
}

/// The attribute under which an arm, and all that is emitted for it, exists.
pub(super) fn cfg(source: &MatchSource, arm: &Arm) -> Option<TokenStream> {
    let predicate = &source.conditions[arm.condition?];
    Some(quote!(#[cfg(#predicate)]))
}
