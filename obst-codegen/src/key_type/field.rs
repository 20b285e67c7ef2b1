//! How the outer block spells each key type.

use obst_plan::table::{Column, character, signed};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::atom::Atom;
use crate::grouping::unwrapped;
use crate::tokens::{ident, list};

/// One column of a table, with its place in the key.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub column: &'a Column,
    /// `None` if the key is no tuple.
    pub index: Option<usize>,
}

impl Field<'_> {
    pub fn name(self, stem: &str) -> String {
        self.index
            .map_or_else(|| stem.to_owned(), |index| format!("{stem}{index}"))
    }

    /// This field of a query or a probe.
    pub fn of(self, whole: &str) -> String {
        self.index
            .map_or_else(|| whole.to_owned(), |index| format!("{whole}.{index}"))
    }

    /// The type, with primitives under `prefix`.
    pub fn written(self, lifetime: &TokenStream, prefix: &TokenStream) -> TokenStream {
        match self.column {
            Column::Str => quote!(&#lifetime #prefix str),
            Column::Bytes => quote!(&#lifetime [#prefix u8]),
            Column::Named(_) => ident(&self.name("__Key")).into_token_stream(),
            primitive => {
                let name = ident(&primitive.to_string());
                quote!(#prefix #name)
            }
        }
    }

    pub fn own_type(self) -> TokenStream {
        self.written(&quote!(), &quote!(::core::primitive::))
    }

    /// An expression of its [`Self::stored_type`]. `helpers` is the path of the primitives.
    pub fn value(self, atom: &Atom, helpers: &TokenStream) -> TokenStream {
        match (atom, self.column) {
            (Atom::Text(text), Column::Str) => {
                Literal::string(&String::from_utf8_lossy(text)).into_token_stream()
            }
            (Atom::Text(text), _) => Literal::byte_string(text).into_token_stream(),
            (Atom::Scalar(code), Column::Char) => character(*code).into_token_stream(),
            (Atom::Scalar(truth), Column::Bool) => (*truth != 0).into_token_stream(),
            (Atom::Scalar(ordinal), column) if column.is_signed() => {
                Literal::i128_unsuffixed(signed(*ordinal)).into_token_stream()
            }
            (Atom::Scalar(value), _) => Literal::u128_unsuffixed(*value).into_token_stream(),
            (Atom::Limit(ordinal), column) => {
                let (own_type, is_max) = (self.own_type(), *ordinal == column.domain().1);
                let limit = ident(if is_max { "MAX" } else { "MIN" });
                quote!(<#own_type>::#limit)
            }
            (Atom::Opaque(key), Column::Cast) => quote!((#key) as ::core::primitive::i128),
            (Atom::Opaque(key), Column::Float(float)) => {
                let number = format_ident!("{}_key", float.name());
                let key = unwrapped(&list(key.clone()));
                quote!(#helpers::#number(#key))
            }
            (Atom::Opaque(key), _) => key.clone(),
            (Atom::Before(end), Column::Char) => quote!(#helpers::char_before(#end)),
            (Atom::Before(end), Column::Cast | Column::Float(_)) => {
                let end = self.value(&Atom::Opaque(end.clone()), helpers);
                quote!(#end - 1)
            }
            (Atom::Before(end), _) => quote!((#end) - 1),
        }
    }

    /// The type of an array's elements.
    pub fn stored_type(self) -> TokenStream {
        match self.column {
            Column::Float(float) => {
                let integer = format_ident!("i{}", float.bits());
                quote!(::core::primitive::#integer)
            }
            Column::Named(_) => ident(&self.name("__CheckedKey")).into_token_stream(),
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
}
