//! The keys' storage, and the functions that read and compare them.

use obst_runtime::__private::POOL_PADDING;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::data::{self, number};
use super::listed::long_running;
use super::values::Storage;
use crate::key_type::{Atom, Column, Field, text_type};
use crate::table::Key;

impl Emitter<'_> {
    pub(super) fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let key_type = &self.table.key_type;
        let field = |(index, column)| Field {
            column,
            index: key_type.is_tuple.then_some(index),
        };
        key_type.columns.iter().enumerate().map(field)
    }

    pub(super) fn first_field(&self) -> Field<'_> {
        self.fields().next().expect("a key has a column")
    }

    /// For the outer block: the types and keys that may be the user's own tokens.
    pub(super) fn written_keys(&self) -> TokenStream {
        let length = self.table.key_type.array_length.iter();
        if !self.table.kind.is_known() {
            self.converts_floats();
        }
        self.loops_over_keys();
        let mut items = quote!(#(type __Array = [::core::primitive::u8; #length];)*);
        for field in self.fields().filter(|_| !self.table.kind.is_known()) {
            items.extend(self.aliases(field));
            if !field.column.is_text() || self.table.kind.is_listed() {
                items.extend(self.written_array(field, "__FIRSTS", |key| key.atom(field)));
                items.extend(
                    self.table
                        .kind
                        .has_ranges()
                        .then(|| self.written_array(field, "__LASTS", Key::last_atom)),
                );
            }
        }
        items.extend(self.plan.sorts_keys.then(|| self.key_order()));
        items
    }

    fn written_array(
        &self,
        field: Field<'_>,
        stem: &str,
        atom: impl Fn(&Key) -> &Atom,
    ) -> TokenStream {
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
        let name = field.name(stem);
        let element = field.stored_type();
        let length = number(self.table.len());
        let (mut keys, mut as_written) = (quote!([#(#values),*]), None);
        if self.plan.sorts_keys {
            let written = field.name(&format!("__WRITTEN{stem}"));
            as_written = Some(quote! {
                /// The keys, as they are written.
                const #written: &[#element; #length] = &#keys;
            });
            keys = self.by_rank(quote!(*#written));
        }
        // Unrolled nodes read these keys from here. As a const, they become immediates.
        let doc = data::doc(self.holds(stem == "__LASTS"));
        quote!(#as_written #doc const #name: &[#element; #length] = &#keys;)
    }

    /// One field of a tuple that is not written out. The type guides inference, and keeps a longer
    /// tuple from passing for its first fields.
    fn field_of(&self, whole: &TokenStream, field: Field<'_>) -> TokenStream {
        let types = self.each_field(|field| field.expected_type());
        let index = field.index.map(syn::Index::from);
        quote!({ let __whole: #types = #whole; __whole.#index })
    }

    fn holds(&self, are_lasts: bool) -> &'static str {
        match (self.table.kind.has_ranges(), are_lasts) {
            (false, _) => "The keys, in ascending order.",
            (true, false) => "Where each range starts, in ascending order.",
            (true, true) => "The last value of each range.",
        }
    }

    /// The array of a field's values, or of the lower ends of ranges.
    pub(super) fn firsts(&self, field: Field<'_>) -> Ident {
        self.ends(field, false)
    }

    /// The same for the upper ends.
    pub(super) fn lasts(&self, field: Field<'_>) -> Ident {
        self.ends(field, self.table.kind.has_ranges())
    }

    fn ends(&self, field: Field<'_>, are_lasts: bool) -> Ident {
        if !self.table.kind.is_known() {
            return field.name(if are_lasts { "__LASTS" } else { "__FIRSTS" });
        }
        self.item(
            &field
                .name(if are_lasts { "LASTS" } else { "KEYS" })
                .to_string(),
            |name| {
                let is_coded = matches!(field.column, Column::Float(_));
                let keys = self.keyed(self.table.entries.iter().zip(0..).map(|(entry, rank)| {
                    let end = if are_lasts {
                        entry.key.last_atom()
                    } else {
                        entry.key.atom(field)
                    };
                    (Some(rank).filter(|_| is_coded), field.value(end, self.root))
                }));
                let doc = data::doc(self.holds(are_lasts));
                let element = field.probe_type(&quote!(), false);
                let len = self.len();
                match self.has_const_scalars() {
                    true => quote!(#doc const #name: &[#element; #len] = &#keys;),
                    false => quote!(#doc static #name: [#element; #len] = #keys;),
                }
            },
        )
    }

    /// A field's strings, end to end.
    pub(super) fn text(&self, field: Field<'_>) -> Ident {
        self.item(&field.name("TEXT").to_string(), |name| {
            let (is_str, is_listed) = (field.column.is_str(), self.table.kind.is_listed());
            let text = if is_listed {
                let keys = self.firsts(field);
                let bytes = quote!(&runtime::pool_bytes::<{ runtime::pool_length(#keys) }>(#keys));
                if is_str {
                    quote!(runtime::pool_str(#bytes))
                } else {
                    bytes
                }
            } else {
                let mut bytes = Vec::from_iter(self.texts(field)).concat();
                bytes.extend([0; POOL_PADDING]);
                match is_str {
                    true => Literal::string(&String::from_utf8_lossy(&bytes)).into_token_stream(),
                    false => Literal::byte_string(&bytes).into_token_stream(),
                }
            };
            let (allow, its_type) = (
                is_listed.then(long_running),
                field.written(&quote!(), &quote!()),
            );
            quote! {
                /// The keys in ascending order, end to end, and then padding.
                #allow
                static #name: #its_type = #text;
            }
        })
    }

    pub(super) fn texts<'a>(&'a self, field: Field<'a>) -> impl Iterator<Item = &'a [u8]> {
        self.table
            .entries
            .iter()
            .filter_map(move |entry| match entry.key.atom(field) {
                Atom::Text(text) => Some(&text[..]),
                _ => None,
            })
    }

    fn offsets(&self, field: Field<'_>) -> Ident {
        self.item(&field.name("OFFSETS").to_string(), |name| {
            let (len, mut end) = (self.len(), 0);
            let offsets = if self.table.kind.is_listed() {
                let keys = self.firsts(field);
                quote!(runtime::pool_offsets(#keys))
            } else {
                let ends = self.texts(field).map(|text| {
                    end += text.len();
                    end
                });
                data::array([0].into_iter().chain(ends).map(number)).into_token_stream()
            };
            quote! {
                /// Where each key starts in that text, then where the last one ends.
                static #name: [u32; #len + 1] = #offsets;
            }
        })
    }

    /// An expression for a field's `Pool`.
    pub(super) fn pool(&self, field: Field<'_>) -> TokenStream {
        let name = self.item(&field.name("pool").to_string(), |name| {
            let (text, offsets) = (self.text(field), self.offsets(field));
            let as_bytes = field.column.is_str().then(|| quote!(.as_bytes()));
            let constness = (!self.is_old_rust).then(|| quote!(const));
            quote! {
                #[inline(always)]
                #constness fn #name() -> runtime::Pool { runtime::Pool { bytes: #text #as_bytes, offsets: &#offsets } }
            }
        });
        quote!(#name())
    }

    /// A closure that gives the bytes of a plain string key.
    pub(super) fn key_bytes(&self) -> TokenStream {
        let pool = self.pool(self.first_field());
        quote!(|rank| #pool.bytes(rank))
    }

    /// The lower end of the key of `rank`, as an input.
    pub(super) fn first(&self, rank: &TokenStream) -> TokenStream {
        let of_str = self.table.key_type.is_tuple.then(|| quote!(str));
        self.stored(rank, of_str, &quote!(bytes))
    }

    /// The same for the upper end.
    pub(super) fn last(&self, rank: &TokenStream) -> TokenStream {
        if !self.table.kind.has_ranges() {
            return self.first(rank);
        }
        let lasts = self.lasts(self.first_field());
        self.first_field()
            .stored_as_query(self.scalar_at(&lasts, rank))
    }

    /// An element of an array of [`Self::firsts`] or [`Self::lasts`].
    pub(super) fn scalar_at(&self, keys: &Ident, rank: &TokenStream) -> TokenStream {
        let borrow = (!self.has_const_scalars()).then(|| quote!(&));
        quote!(*runtime::nth(#borrow #keys, #rank))
    }

    /// Strings come through these methods of the pool.
    fn stored(
        &self,
        rank: &TokenStream,
        of_str: Option<TokenStream>,
        of_bytes: &TokenStream,
    ) -> TokenStream {
        self.each_field(|field| {
            if !field.column.is_text() {
                return field.stored_as_query(self.scalar_at(&self.firsts(field), rank));
            }
            let (pool, text) = (self.pool(field), self.text(field));
            match of_str.as_ref().filter(|_| field.column.is_str()) {
                Some(of_str) => quote!(#pool.#of_str(#text, #rank)),
                None => quote!(#pool.#of_bytes(#rank)),
            }
        })
    }

    /// The function that gives the key of a rank, as users get it.
    pub(super) fn key(&self) -> Ident {
        self.item("key", |name| {
            let (table, rank) = (self.table, quote!(rank));
            let key = if table.kind.has_ranges() {
                let (first, last) = (self.first(&rank), self.last(&rank));
                quote!(#first..=#last)
            } else if table.entries.iter().any(|entry| entry.unfolded.is_some()) {
                self.unfolded_key()
            } else if table.key_type.array_length.is_some() {
                self.stored(&rank, None, &quote!(array))
            } else {
                self.stored(&rank, Some(quote!(str_or_empty)), &quote!(bytes_or_empty))
            };
            let key_type = self.key_type();
            quote!(#[inline] fn #name(rank: usize) -> #key_type { #key })
        })
    }

    pub(super) fn entry_type(&self) -> TokenStream {
        let (key, value) = (self.key_type(), self.value_type());
        if self.storage == Storage::Unit {
            key
        } else {
            quote!((#key, &'static #value))
        }
    }

    /// The function that gives the entry of a rank.
    pub(super) fn entry(&self) -> Ident {
        if self.storage == Storage::Unit {
            return self.key();
        }
        self.item("entry", |name| {
            let (entry_type, key, value) =
                (self.entry_type(), self.key(), self.value_at(&quote!(rank)));
            quote!(#[inline] fn #name(rank: usize) -> #entry_type { (#key(rank), #value) })
        })
    }

    /// The probe of the input `query`, at run time.
    pub(super) fn probe(&self) -> TokenStream {
        let text = text_type(self.fold());
        self.each_field(|field| field.probe(&quote!(#text::new)))
    }

    /// The probe of any input, in const code.
    pub(super) fn const_probe(&self, input: &TokenStream) -> TokenStream {
        let text = text_type(self.fold());
        let of_text = quote!(#text::new_const);
        match self.table.key_type.plain() {
            Some(Column::Str | Column::Bytes) => return quote!(#of_text(#input)),
            Some(Column::Char | Column::Bool | Column::Int(_) | Column::Cast) => {
                return input.clone();
            }
            _ => {}
        }
        let probe = self.item("const_probe", |name| {
            self.converts_floats();
            let (input, its_type) = (self.input_type(&quote!('q)), self.probe_type(&quote!('q)));
            let (probe, lifetime) = (self.each_field(|field| field.probe(&of_text)), self.query_lifetime());
            quote!(#[inline(always)] const fn #name #lifetime (query: #input) -> #its_type { #probe })
        });
        quote!(#probe(#input))
    }

    /// The function that orders a probe against the key of a rank.
    pub(super) fn compare(&self) -> Ident {
        let is_const =
            !self.is_old_rust || !self.table.key_type.has_text() && self.has_const_scalars();
        self.comparer("compare", is_const, &|field| {
            let pool = self.pool(field);
            quote!(#pool.text(rank))
        })
    }

    /// Such a function. `text` gives the `Text` of a field of strings.
    pub(super) fn comparer(
        &self,
        stem: &str,
        is_const: bool,
        text: &dyn Fn(Field<'_>) -> TokenStream,
    ) -> Ident {
        self.item(stem, |name| {
            let order = first_unequal(self.fields().map(|field| {
                let probe = field.of("probe");
                if field.column.is_text() {
                    let key = text(field);
                    return quote!(#probe.compare(#key));
                }
                let [first, last] = [self.firsts(field), self.lasts(field)].map(|ends| field.stored_as_probe(quote!(#ends[rank])));
                quote!(if #probe > #last { Greater } else if #probe < #first { Less } else { Equal })
            }));
            let (probe, constness) = (self.probe_type(&quote!('_)), is_const.then(|| quote!(const)));
            let len = self.len();
            quote!(#[inline(always)] #constness fn #name(probe: #probe, rank: usize) -> Ordering { if rank >= #len { return Less; } #order })
        })
    }

    /// Whether `query` is or has a NaN, if it can.
    pub(super) fn is_unordered(&self) -> Option<TokenStream> {
        let tests = Vec::from_iter(self.fields().filter_map(Field::is_unordered));
        (!tests.is_empty()).then(|| quote!(#(#tests)||*))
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
