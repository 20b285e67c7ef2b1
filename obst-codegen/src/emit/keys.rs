//! The keys' types and storage, and the functions that read and compare them.
//!
//! A query is first an `Input`, with a lone `&str` as bytes, and then a `Probe`, with strings as
//! packed words and enums as numbers. `compare` orders a probe against the key of a rank.

use obst_runtime::__v1::POOL_PADDING;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::data::{self, number};
use super::listed::long_running;
use crate::key_type::{Atom, Field};
use crate::table::Key;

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
        let length = self.table.key_type.array_length.iter();
        let mut items = quote!(#(type __Array = [::core::primitive::u8; #length];)*);
        for field in self.fields() {
            items.extend(self.aliases(field));
            if field.column.is_text() && !self.table.kind.is_listed() {
                continue;
            }
            items.extend(self.key_array(field, "__FIRSTS", |key| key.atom(field)));
            if self.table.kind.has_ranges() {
                items.extend(self.key_array(field, "__LASTS", Key::last_atom));
            }
        }
        items.extend(self.plan.sorts_keys.then(|| self.key_order()));
        items
    }

    fn key_array(&self, field: Field<'_>, stem: &str, atom: impl Fn(&Key) -> &Atom) -> TokenStream {
        let element = field.stored_type();
        let values = self
            .table
            .entries
            .iter()
            .map(|entry| match atom(&entry.key) {
                Atom::Opaque(whole) if entry.key.is_whole => {
                    field.value(&Atom::Opaque(self.field_of(whole, field)), self.root)
                }
                Atom::Opaque(array) if self.table.key_type.array_length.is_some() => {
                    quote!(&::core::convert::identity::<__Array>(#array))
                }
                atom => field.value(atom, self.root),
            });
        let (name, length) = (field.name(stem), number(self.table.len()));
        // Unrolled nodes read the other tables' keys from here. As a const, they become immediates.
        if self.plan.sorts_keys {
            let written = field.name(&format!("__WRITTEN{stem}"));
            let sorted = self.by_rank(quote!(*#written));
            quote! {
                const #written: &[#element; #length] = &[#(#values),*];
                const #name: &[#element; #length] = &#sorted;
            }
        } else if self.table.kind.is_known() && !self.table.key_type.is_tuple {
            quote!(static #name: [#element; #length] = [#(#values),*];)
        } else {
            quote!(const #name: &[#element; #length] = &[#(#values),*];)
        }
    }

    /// One field of a tuple that is not written out. The type guides inference, and keeps a longer
    /// tuple from passing for its first fields.
    fn field_of(&self, whole: &TokenStream, field: Field<'_>) -> TokenStream {
        let types = self.each_field(|field| field.expected_type());
        let index = field.index.map(syn::Index::from);
        quote!({ let __whole: #types = #whole; __whole.#index })
    }

    fn pool(&self, field: Field<'_>) -> TokenStream {
        let (pool, whole, offsets) = (
            field.name("POOL"),
            field.name("TEXT"),
            field.name("OFFSETS"),
        );
        let is_str = field.column.is_str();
        let (offset_values, bytes) = if self.table.kind.is_listed() {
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
                if let Atom::Text(text) = entry.key.atom(field) {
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
        let allow = self.table.kind.is_listed().then(long_running);
        let (whole_type, as_bytes) = if is_str {
            (quote!(&str), quote!(.as_bytes()))
        } else {
            (quote!(&[u8]), quote!())
        };
        quote! {
            #allow
            static #whole: #whole_type = #bytes;
            static #offsets: [u32; LEN + 1] = #offset_values;
            const #pool: runtime::Pool = runtime::Pool { bytes: #whole #as_bytes, offsets: &#offsets };
        }
    }

    /// The types and functions of the inner block.
    pub(super) fn keys(&self) -> TokenStream {
        let fold = self.table.kind.ignores_case();
        let query_type = self.each_field(|field| field.written(&quote!('q), &quote!()));
        let (input_type, input) = match self.table.key_type.plain() {
            Some(column) if column.is_str() => (quote!(&'q [u8]), quote!(query.as_bytes())),
            _ => (quote!(Query<'q>), quote!(query)),
        };
        let probe_type = self.each_field(|field| field.probe_type(fold));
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
        let first = self.first(&quote!(str), &quote!(bytes));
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

    /// The lower end of the key of `rank`, as a query. Strings come through these methods of the pool.
    pub(super) fn first(&self, of_str: &TokenStream, of_bytes: &TokenStream) -> TokenStream {
        self.each_field(|field| {
            let [pool, whole, firsts] = ["POOL", "TEXT", "__FIRSTS"].map(|stem| field.name(stem));
            match field.column {
                column if column.is_str() => quote!(#pool.#of_str(#whole, rank)),
                column if column.is_text() => quote!(#pool.#of_bytes(rank)),
                _ => field.stored_as_query(quote!(#firsts[rank])),
            }
        })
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
        if self.table.kind.has_ranges() {
            self.first_field().stored_as_query(quote!(__LASTS[#rank]))
        } else {
            quote!(first(#rank))
        }
    }

    fn probe(&self, constructor: &TokenStream) -> TokenStream {
        self.each_field(|field| field.probe(constructor))
    }

    fn compare(&self) -> TokenStream {
        let orders = self.fields().map(|field| {
            let (probe, pool, firsts) = (
                field.of("probe"),
                field.name("POOL"),
                field.name("__FIRSTS"),
            );
            let lasts = if self.table.kind.has_ranges() {
                field.name("__LASTS")
            } else {
                firsts.clone()
            };
            if field.column.is_text() {
                return quote!(#probe.compare(#pool.text(rank)));
            }
            let [first, last] =
                [firsts, lasts].map(|ends| field.stored_as_probe(quote!(#ends[rank])));
            quote!(if #probe > #last { Greater } else if #probe < #first { Less } else { Equal })
        });
        first_unequal(orders)
    }
}

/// The first of these `Ordering`s that is not `Equal`.
pub(super) fn first_unequal(orders: impl Iterator<Item = TokenStream>) -> TokenStream {
    let chained = Vec::from_iter(orders)
        .into_iter()
        .rev()
        .reduce(|later, order| quote!(match #order { Equal => #later, found => found }));
    chained.unwrap_or_default()
}
