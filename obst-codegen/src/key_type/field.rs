//! How generated code spells each key type.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::atom::Atom;
use super::column::Column;
use super::float::FloatType;
use super::ordinal::{character, signed};
use crate::tokens::ident;

/// One column of a table, with its place in the key.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub column: &'a Column,
    /// `None` if the key is no tuple.
    pub index: Option<usize>,
}

impl Field<'_> {
    pub fn name(self, stem: &str) -> Ident {
        self.index
            .map_or_else(|| ident(stem), |index| format_ident!("{stem}_{index}"))
    }

    /// This field of a query or a probe.
    pub fn of(self, whole: &str) -> TokenStream {
        let (whole, index) = (ident(whole), self.index.map(syn::Index::from));
        index.map_or_else(|| quote!(#whole), |index| quote!(#whole.#index))
    }

    /// The type, with primitives under `prefix`.
    pub fn written(self, lifetime: &TokenStream, prefix: &TokenStream) -> TokenStream {
        match self.column {
            Column::Str => quote!(&#lifetime #prefix str),
            Column::Bytes => quote!(&#lifetime [#prefix u8]),
            Column::Named(_) => self.name("__Key").into_token_stream(),
            primitive => {
                let name = ident(&primitive.to_string());
                quote!(#prefix #name)
            }
        }
    }

    /// The type, as both blocks can name it.
    pub fn own_type(self) -> TokenStream {
        self.written(&quote!('static), &quote!(::core::primitive::))
    }

    /// An expression of its [`Self::stored_type`]. It is valid in both blocks.
    pub fn value(self, atom: &Atom, root: &TokenStream) -> TokenStream {
        match (atom, self.column) {
            (Atom::Text(text), _) => Literal::byte_string(text).into_token_stream(),
            (Atom::Scalar(code), Column::Char) => character(*code).into_token_stream(),
            (Atom::Scalar(truth), Column::Bool) => (*truth != 0).into_token_stream(),
            (Atom::Scalar(ordinal), column) if column.is_signed() => {
                Literal::i128_unsuffixed(signed(*ordinal)).into_token_stream()
            }
            (Atom::Scalar(value), _) => Literal::u128_unsuffixed(*value).into_token_stream(),
            (Atom::Limit(ordinal), column) => {
                let own_type = self.own_type();
                let limit = ident(if *ordinal == column.domain().1 {
                    "MAX"
                } else {
                    "MIN"
                });
                quote!(<#own_type>::#limit)
            }
            (Atom::Opaque(key), Column::Str) => quote!(::core::primitive::str::as_bytes((#key))),
            (Atom::Opaque(key), Column::Cast) => quote!((#key) as ::core::primitive::i128),
            (Atom::Opaque(key), Column::Float(float)) => {
                let module = module_of(*float);
                quote!(#root::__private::#module::key((#key)))
            }
            (Atom::Before(end), Column::Float(_)) => {
                let end = self.value(&Atom::Opaque(end.clone()), root);
                quote!(#end - 1)
            }
            (Atom::Opaque(key), _) => key.clone(),
            (Atom::Before(end), Column::Char) => quote!(#root::__private::char_before(#end)),
            (Atom::Before(end), Column::Cast) => quote!((#end) as ::core::primitive::i128 - 1),
            (Atom::Before(end), _) => quote!((#end) - 1),
        }
    }

    /// The type of an array's elements.
    pub fn stored_type(self) -> TokenStream {
        match self.column {
            Column::Str => Field {
                column: &Column::Bytes,
                ..self
            }
            .own_type(),
            Column::Float(float) => {
                let integer = format_ident!("i{}", float.bits());
                quote!(::core::primitive::#integer)
            }
            Column::Named(_) => self.name("__CheckedKey").into_token_stream(),
            _ => self.own_type(),
        }
    }

    /// The type of this field of a tuple that the user has written.
    pub fn expected_type(self) -> TokenStream {
        match self.column {
            Column::Cast => quote!(_),
            _ => self.own_type(),
        }
    }

    /// The type in which searches compare the field.
    pub fn probe_type(self, lifetime: &TokenStream, fold: bool) -> TokenStream {
        match self.column {
            Column::Str | Column::Bytes => {
                let text = text_type(fold);
                quote!(#text<#lifetime>)
            }
            Column::Named(_) => quote!(i128),
            Column::Float(float) => format_ident!("i{}", float.bits()).into_token_stream(),
            Column::Char | Column::Bool | Column::Int(_) | Column::Cast => {
                self.written(&quote!(), &quote!())
            }
        }
    }

    /// This field of `query` as its [`Self::probe_type`]. `constructor` makes a string's.
    pub fn probe(self, constructor: &TokenStream) -> TokenStream {
        let query = self.of("query");
        match self.column {
            Column::Str if self.index.is_some() => {
                quote!(#constructor(#query.as_bytes()))
            }
            Column::Str | Column::Bytes => quote!(#constructor(#query)),
            Column::Float(float) => {
                let module = module_of(*float);
                quote!(runtime::#module::number(#query))
            }
            Column::Named(_) => {
                let checked = self.stored_type();
                self.stored_as_probe(quote!(runtime::identity::<#checked>(#query)))
            }
            Column::Char | Column::Bool | Column::Int(_) | Column::Cast => query,
        }
    }

    /// An element of a scalar's array as its [`Self::probe_type`].
    pub fn stored_as_probe(self, element: TokenStream) -> TokenStream {
        match self.column {
            Column::Named(_) => quote!(#element as i128),
            _ => element,
        }
    }

    /// An element of a scalar's array as the user's type.
    pub fn stored_as_query(self, element: TokenStream) -> TokenStream {
        let Column::Float(float) = self.column else {
            return element;
        };
        let module = module_of(*float);
        quote!(runtime::#module::value(#element))
    }

    /// Whether this field of `query` has no place in the order, if that can be.
    pub fn is_unordered(self) -> Option<TokenStream> {
        let query = self.of("query");
        matches!(self.column, Column::Float(_)).then(|| quote!(#query.is_nan()))
    }

    /// A `u128` for the scalar `query`, by which its neighbours are one apart.
    pub fn consecutive_number(self) -> TokenStream {
        match self.column {
            Column::Char => quote!(runtime::char_ordinal(query)),
            column
                if column.is_signed() || matches!(column, Column::Float(_) | Column::Named(_)) =>
            {
                let probe = self.probe(&TokenStream::new());
                quote!((#probe as i128).abs_diff(i128::MIN))
            }
            _ => quote!(query as u128),
        }
    }
}

/// The runtime's conversions for a float.
fn module_of(float: FloatType) -> Ident {
    format_ident!("float{}", float.bits())
}

/// The runtime's type for a string with its head.
pub fn text_type(fold: bool) -> TokenStream {
    if fold {
        quote!(runtime::FoldedText)
    } else {
        quote!(runtime::ExactText)
    }
}
