//! The query of a `search_match!` beside its keys, where only the compiler knows the query's type.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::old_rust::constant;
use super::plain_match::Matcher;
use crate::grouping::expression;
use crate::key_type::Column;
use crate::parse::{Conversion, WrittenRange, written_ends};
use crate::plan::arms::QueryField;
use crate::tokens::{spelled, stream};

pub struct Operands<'a> {
    pub matcher: &'a Matcher<'a>,
    pub fields: &'a [QueryField],
    pub query: &'a TokenStream,
}

impl Operands<'_> {
    fn is_tuple(&self) -> bool {
        self.matcher.key_type.is_tuple
    }

    fn is_old_rust(&self) -> bool {
        self.matcher.compiled.settings.is_old_rust()
    }

    fn field(&self, index: usize) -> TokenStream {
        let (query, index) = (self.query, syn::Index::from(index));
        if self.is_tuple() {
            quote!(#query.#index)
        } else if matches!(
            self.matcher.key_type.columns[0],
            Column::Int(_) | Column::Char | Column::Bool
        ) {
            let root = self.matcher.root;
            quote!(#root::__v1::Scalar::value(&#query))
        } else {
            quote!(#query)
        }
    }

    /// The query, in the key type of the table.
    pub fn converted_query(&self) -> TokenStream {
        let root = self.matcher.root;
        let fields = self.fields.iter().enumerate().map(|(index, own)| {
            let field = self.field(index);
            match own.conversion {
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

    /// Statements that fail to compile unless converting the query keeps the meaning of each key: those
    /// whose constants must be evaluated, and those that need only be type-checked.
    pub fn checks(&self) -> (TokenStream, TokenStream) {
        let root = self.matcher.root;
        let (mut evaluated, mut typed) = (TokenStream::new(), TokenStream::new());
        for (index, own) in self.fields.iter().enumerate() {
            let field = self.field(index);
            if own.conversion != Conversion::None {
                self.key_checks(index, &mut evaluated, &mut typed);
            }
            if own.conversion == Conversion::Cast {
                let at_match = Span::call_site().located_at(self.matcher.source.span);
                let refusal = Ident::new("__obst_refuse_text", at_match);
                // At the key's own span, or the compiler would not warn.
                let doubt = own
                    .call
                    .map(|span| Ident::new("__obst_call", span))
                    .into_iter();
                evaluated.extend(quote!(#root::__v1::require_narrow(&#field);));
                typed.extend(quote! {{
                    use #root::__v1::OtherOperand as _;
                    #root::__v1::Operand::of(&#field).#refusal();
                    #(#root::__v1::Operand::of(&#field).#doubt();)*
                }});
            }
        }
        (evaluated, typed)
    }

    /// Each key has the field's type, and no literal wraps around in it.
    fn key_checks(&self, index: usize, evaluated: &mut TokenStream, typed: &mut TokenStream) {
        let (root, field) = (self.matcher.root, self.field(index));
        let arms = &self.matcher.source.arms;
        for arm in arms.iter().filter(|arm| !arm.takes_any()) {
            let ends = arm
                .keys()
                .flat_map(|key| written_ends(key, index, self.is_tuple()));
            let cfg = self.matcher.cfg(arm);
            let ends = ends.map(|end| stream(&expression(&end)));
            typed.extend(quote!(#cfg { #(#root::__v1::same_type(&#field, &(#ends));)* }));
        }
        for (value, written, arm) in &self.fields[index].extremes {
            let cfg = self.matcher.cfg(&arms[*arm]);
            let message = format!(
                "`{}` wraps around in the type of the query: write the value that it stands for",
                spelled(written)
            );
            let (value, key) = (Literal::i128_suffixed(*value), stream(written));
            if self.is_old_rust() {
                evaluated.extend(quote!(#cfg #root::__v1::require_fit::<{ #value }, _>(&#field);));
                continue;
            }
            let check = quote_spanned! {Span::call_site().located_at(written[0].span())=>
                const {
                    let __key = (#key);
                    ::core::assert!(__key as ::core::primitive::i128 == #value, "{}", #message);
                    __key
                }
            };
            evaluated.extend(quote!(#cfg #root::__v1::same_type(&#field, &#check);));
        }
    }

    /// Whether the query matches `key`, with the key evaluated in the query's type.
    pub fn comparison(&self, key: &[TokenTree]) -> TokenStream {
        let (root, query) = (self.matcher.root, self.query);
        let typed = |like: &TokenStream, written: &[TokenTree]| {
            let written = stream(&expression(written));
            let key = constant(&quote!((#written)), self.is_old_rust());
            quote!(#root::__v1::typed_as(&#like, #key))
        };
        let wide = |value: TokenStream| quote!((#value as ::core::primitive::i128));
        if let Some(range) = WrittenRange::of(key) {
            let query = self.field(0);
            let below = if range.is_inclusive {
                quote!(<=)
            } else {
                quote!(<)
            };
            let ends = [(range.first, quote!(>=)), (range.last, below)].into_iter();
            let tests = ends
                .filter(|(end, _)| !end.is_empty())
                .map(|(end, operator)| {
                    let (end, query) = (wide(typed(&query, &end)), wide(query.clone()));
                    quote!(#query #operator #end)
                });
            return quote!(true #(&& #tests)*);
        }
        let fold = self.matcher.compiled.options.ignores_case();
        let tests = self
            .matcher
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
                        let (whole, index) = (typed(&quote!(#query), key), syn::Index::from(index));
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
