//! The keys' types and storage, and the functions that read and compare them.
//!
//! A query is first an `Input`, with a lone `&str` as bytes, and then a `Probe`, with strings as
//! packed words and enums as numbers. `compare` orders a probe against the key of a rank.

use obst_runtime::__v1::POOL_PADDING;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Emitter;
use super::data::{self, ident, number};
use crate::parse::Column;
use crate::table::{Atom, Key, character, domain, signed};

/// One column of a table, with its place in the key.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub column: &'a Column,
    /// `None` if the key is no tuple.
    index: Option<usize>,
}

impl Field<'_> {
    fn name(self, stem: &str) -> Ident {
        self.index
            .map_or_else(|| ident(stem), |index| format_ident!("{stem}_{index}"))
    }

    /// This field of a query or a probe.
    pub fn of(self, whole: &str) -> TokenStream {
        let (whole, index) = (ident(whole), self.index.map(syn::Index::from));
        index.map_or_else(|| quote!(#whole), |index| quote!(#whole.#index))
    }

    fn atom(self, key: &Key) -> &Atom {
        &key.atoms[self.index.unwrap_or(0)]
    }

    /// The type, with primitives under `prefix`.
    fn written(self, lifetime: &TokenStream, prefix: &TokenStream) -> TokenStream {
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

    /// An expression of the field's type, or of `&[u8]` for a string. It is valid in both blocks.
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
                let (own_type, limit) = (
                    self.own_type(),
                    ident(if *ordinal == domain(column).1 {
                        "MAX"
                    } else {
                        "MIN"
                    }),
                );
                quote!(<#own_type>::#limit)
            }
            (Atom::Opaque(key), Column::Str) => quote!(::core::primitive::str::as_bytes((#key))),
            (Atom::Opaque(key), Column::Cast) => quote!((#key) as ::core::primitive::i128),
            (Atom::Opaque(key), _) => key.clone(),
            (Atom::Before(end), Column::Char) => quote!(#root::__v1::char_before(#end)),
            (Atom::Before(end), Column::Cast) => quote!((#end) as ::core::primitive::i128 - 1),
            (Atom::Before(end), _) => quote!((#end) - 1),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let key_type = self.table.key_type;
        let field = |(index, column)| Field {
            column,
            index: key_type.is_tuple.then_some(index),
        };
        key_type.columns.iter().enumerate().map(field)
    }

    pub(super) fn first_field(&self) -> Field<'_> {
        self.fields().next().expect("a key has a column")
    }

    /// One expression or type for each field, as a tuple if the key is one.
    fn each_field(&self, part: impl Fn(Field<'_>) -> TokenStream) -> TokenStream {
        let parts = self.fields().map(part);
        if self.table.key_type.is_tuple {
            quote!((#(#parts,)*))
        } else {
            parts.collect()
        }
    }

    /// The arrays that may hold the user's expressions, for the outer block.
    pub(super) fn written_keys(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for field in self.fields() {
            if let Column::Named(path) = field.column {
                let alias = field.name("__Key");
                items.extend(quote!(type #alias = #path;));
            }
            if field.column.is_text() && !self.table.is_listed {
                continue;
            }
            items.extend(self.key_array(field, "__FIRSTS", |key| field.atom(key)));
            if self.table.has_ranges {
                items.extend(self.key_array(field, "__LASTS", Key::last_atom));
            }
        }
        items
    }

    fn key_array(&self, field: Field<'_>, stem: &str, atom: impl Fn(&Key) -> &Atom) -> TokenStream {
        let stored = if field.column.is_text() {
            Field {
                column: &Column::Bytes,
                ..field
            }
        } else {
            field
        };
        let element = stored.own_type();
        let values = self
            .table
            .entries
            .iter()
            .map(|entry| match atom(&entry.key) {
                Atom::Opaque(whole) if entry.key.is_whole => {
                    field.value(&Atom::Opaque(self.field_of(whole, field)), self.root)
                }
                atom => field.value(atom, self.root),
            });
        let (name, length) = (field.name(stem), number(self.table.len()));
        // Unrolled nodes read the other tables' keys from here. As a const, they become immediates.
        if self.table.is_known && !self.table.key_type.is_tuple {
            quote!(static #name: [#element; #length] = [#(#values),*];)
        } else {
            quote!(const #name: &[#element; #length] = &[#(#values),*];)
        }
    }

    /// One field of a tuple that is not written out. The type guides inference, and keeps a longer
    /// tuple from passing for its first fields.
    fn field_of(&self, whole: &TokenStream, field: Field<'_>) -> TokenStream {
        let types = self.each_field(|field| match field.column {
            Column::Cast => quote!(_),
            _ => field.own_type(),
        });
        let index = field.index.map(syn::Index::from);
        quote!({ let __whole: #types = #whole; __whole.#index })
    }

    fn pool(&self, field: Field<'_>) -> TokenStream {
        let (pool, whole, offsets) = (
            field.name("POOL"),
            field.name("TEXT"),
            field.name("OFFSETS"),
        );
        let is_str = matches!(field.column, Column::Str);
        let (offset_values, bytes) = if self.table.is_listed {
            let keys = field.name("__FIRSTS");
            let bytes = quote! {
                &runtime::pool_bytes::<{ #offsets[LEN] as usize + runtime::POOL_PADDING }>(#keys)
            };
            let bytes = if is_str {
                quote!(runtime::pool_str(#bytes))
            } else {
                bytes
            };
            (quote!(runtime::pool_offsets(#keys)), bytes)
        } else {
            let (mut bytes, mut ends) = (Vec::new(), vec![number(0)]);
            for entry in &self.table.entries {
                if let Atom::Text(text) = field.atom(&entry.key) {
                    bytes.extend_from_slice(text);
                }
                ends.push(number(bytes.len()));
            }
            bytes.extend([0; POOL_PADDING]);
            let literal = if is_str {
                Literal::string(&String::from_utf8_lossy(&bytes))
            } else {
                Literal::byte_string(&bytes)
            };
            (
                data::array(ends).into_token_stream(),
                literal.into_token_stream(),
            )
        };
        let (whole_type, as_bytes) = if is_str {
            (quote!(&str), quote!(.as_bytes()))
        } else {
            (quote!(&[u8]), quote!())
        };
        quote! {
            static #whole: #whole_type = #bytes;
            static #offsets: [u32; LEN + 1] = #offset_values;
            const #pool: runtime::Pool = runtime::Pool { bytes: #whole #as_bytes, offsets: &#offsets };
        }
    }

    /// The types and functions of the inner block.
    pub(super) fn keys(&self) -> TokenStream {
        let fold = self.table.fold;
        let query_type = self.each_field(|field| field.written(&quote!('q), &quote!()));
        let (input_type, input) = match self.table.key_type.plain() {
            Some(Column::Str) => (quote!(&'q [u8]), quote!(query.as_bytes())),
            _ => (quote!(Query<'q>), quote!(query)),
        };
        let probe_type = self.each_field(|field| match field.column {
            Column::Str | Column::Bytes => quote!(runtime::Text<'q, #fold>),
            Column::Named(_) => quote!(i128),
            _ => field.written(&quote!(), &quote!()),
        });
        let probe = self.table.key_type.has_text().then(|| {
            let probe = self.probe(&quote!(new));
            quote! {
                #[inline(always)]
                fn probe<'q>(query: Input<'q>) -> Probe<'q> { #probe }
            }
        });
        let probe_const = self.probe(&quote!(new_const));
        let pools = self
            .fields()
            .filter(|field| field.column.is_text())
            .map(|field| self.pool(field));
        let first = self.each_field(|field| {
            let (pool, whole, firsts) = (
                field.name("POOL"),
                field.name("TEXT"),
                field.name("__FIRSTS"),
            );
            match field.column {
                Column::Str => quote!(#pool.str(#whole, rank)),
                Column::Bytes => quote!(#pool.bytes(rank)),
                _ => quote!(#firsts[rank]),
            }
        });
        let compare = self.compare();
        quote! {
            type Query<'q> = #query_type;
            type Input<'q> = #input_type;
            type Probe<'q> = #probe_type;
            #(#pools)*

            #[inline(always)]
            const fn input<'q>(query: Query<'q>) -> Input<'q> { #input }

            #probe

            #[inline(always)]
            const fn probe_const<'q>(query: Input<'q>) -> Probe<'q> { #probe_const }

            #[inline]
            const fn first(rank: usize) -> Query<'static> { #first }

            #[inline(always)]
            const fn compare(probe: Probe<'_>, rank: usize) -> Ordering { #compare }
        }
    }

    /// The probe of `query` at run time.
    pub(super) fn runtime_probe(&self) -> TokenStream {
        if self.table.key_type.has_text() {
            quote!(probe(query))
        } else {
            quote!(probe_const(query))
        }
    }

    /// The upper end of the key of `rank`, as a query.
    pub(super) fn last(&self, rank: &impl ToTokens) -> TokenStream {
        if self.table.has_ranges {
            quote!(__LASTS[#rank])
        } else {
            quote!(first(#rank))
        }
    }

    fn probe(&self, constructor: &TokenStream) -> TokenStream {
        self.each_field(|field| {
            let query = field.of("query");
            match field.column {
                Column::Str if field.index.is_some() => {
                    quote!(runtime::Text::#constructor(#query.as_bytes()))
                }
                Column::Str | Column::Bytes => quote!(runtime::Text::#constructor(#query)),
                Column::Named(_) => quote!(#query as i128),
                _ => query,
            }
        })
    }

    fn compare(&self) -> TokenStream {
        let orders = self.fields().map(|field| {
            let (probe, pool, firsts) = (
                field.of("probe"),
                field.name("POOL"),
                field.name("__FIRSTS"),
            );
            let lasts = if self.table.has_ranges {
                field.name("__LASTS")
            } else {
                firsts.clone()
            };
            let cast = matches!(field.column, Column::Named(_)).then(|| quote!(as i128));
            match field.column {
                Column::Str | Column::Bytes => quote!(#probe.compare(#pool.text(rank))),
                _ => quote! {
                    if #probe > #lasts[rank] #cast {
                        Greater
                    } else if #probe < #firsts[rank] #cast {
                        Less
                    } else {
                        Equal
                    }
                },
            }
        });
        let orders: Vec<_> = orders.collect();
        let chained = orders
            .into_iter()
            .rev()
            .reduce(|later, order| quote!(match #order { Equal => #later, found => found }));
        chained.unwrap_or_default()
    }
}
