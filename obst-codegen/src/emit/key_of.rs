//! `key_of`, and the private table behind it.

use obst_plan::table::Column;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::types::{Shown, is_portable};
use super::{Emitter, INLINE_UNLESS_DEBUG};
use crate::key_type::Field;
use crate::tokens::{ident, lexed};

impl Emitter<'_> {
    /// For the outer block: the type `__Inverse`, whose `entry` gives the index of the entry that has a value.
    pub(super) fn inverse_table(&self) -> Option<TokenStream> {
        let inverse = self.inverse.as_ref()?;
        let aliases = inverse.fields().filter_map(|field| {
            let (alias, path) = inverse.value_field_alias(field)?;
            Some(quote!(type #alias = #path;))
        });
        let function = format!(
            "impl __Inverse {{
                {INLINE_UNLESS_DEBUG} fn entry(query: {}) -> Option<usize> {{
                    let (miss, value) = {}({}); let value = {}; value.map(|&value| value as usize)
                }}
            }}",
            inverse.query_type(""),
            inverse.find(),
            inverse.input(),
            inverse.selected(inverse.plan.get.outcome)
        );
        let doc = lexed(&self.doc("For `key_of`: a table whose keys are the values."));
        let blocks = inverse.blocks(&TokenStream::new(), &lexed(&function), "");
        Some(quote!(#(#aliases)* #doc enum __Inverse {} #blocks))
    }

    /// An alias for a named type among the values, and its path, if that could mean another in the inner block.
    fn value_field_alias(&self, field: Field<'_>) -> Option<(TokenStream, &TokenStream)> {
        let path = self.table.key_type.path(field)?;
        (!is_portable(path)).then(|| (ident(&field.name("__ValueField")).into_token_stream(), path))
    }

    /// The type that `key_of` takes. Its strings may have any lifetime.
    pub(super) fn value_as_query(&self, shown: &Shown) -> TokenStream {
        let inverse = self.inverse.as_ref();
        let Some(inverse) = inverse.filter(|own| own.table.key_type.length.is_none()) else {
            return shown.value.to_token_stream();
        };
        let key_type = &inverse.table.key_type;
        let fields =
            inverse.fields().map(
                |field| match (field.column, inverse.value_field_alias(field)) {
                    (_, Some((alias, _))) => alias,
                    (Column::Named(_), None) => key_type.path(field).to_token_stream(),
                    _ => field.written(&quote!(), &quote!()),
                },
            );
        match key_type.is_tuple {
            true => quote!((#(#fields,)*)),
            false => fields.collect(),
        }
    }

    /// The body of `key_of`, for the variable `value`.
    pub(super) fn key_of(&self) -> String {
        let rank = self
            .plan
            .sorts_keys
            .then(|| self.rank_as_written())
            .flatten();
        match rank {
            _ if self.inverse.is_none() => "let _ = value; None".to_owned(),
            Some(rank) => format!("__Inverse::entry(value).map(|rank| {}({rank}))", self.key()),
            None => format!("__Inverse::entry(value).map({})", self.key()),
        }
    }
}
