//! Keys that only the compiler knows: their arrays in the outer block, and the const code that sorts them.

use obst_plan::node::Node;
use obst_plan::sorting;
use obst_plan::table::Column;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::fields::{number_type, stored_as_number};
use super::text::cast;
use crate::key_type::{Atom, Field};
use crate::table::Key;
use crate::tokens::{ident, lexed};

/// Const code sorts and hashes this many keys within the limit on its steps, which Rust 1.72 lifted.
const KEYS_IN_CONST_CODE: usize = 500;
/// The same for strings of up to about 100 bytes that share a long start.
const TEXTS_IN_CONST_CODE: usize = 100;

impl Emitter<'_> {
    /// Whether const code has more keys to go through than an old compiler lets it.
    pub(super) fn has_many_keys(&self) -> bool {
        let is_compiled = matches!(self.plan.get.nodes.first(), Some((_, Node::Compiled(_))));
        let most = if self.table.key_type.has_text() {
            TEXTS_IN_CONST_CODE
        } else {
            KEYS_IN_CONST_CODE
        };
        (self.table.kind.is_listed() || is_compiled) && self.len() > most
    }

    /// For the outer block: the types and keys that may be the user's own tokens.
    pub(super) fn written_keys(&self) -> TokenStream {
        if self.has_many_keys() {
            self.needs_rust(72, "const code indexes so many keys");
        }
        let length = self.table.key_type.length.iter();
        let mut items = quote!(#(type __Array = [::core::primitive::u8; #length];)*);
        for field in self.fields().filter(|_| !self.table.kind.is_known()) {
            items.extend(self.aliases(field));
            items.extend(self.written_array(field, "__KEYS", &|key| key.atom(field)));
            if self.table.kind.has_ranges() {
                items.extend(self.written_array(field, "__LASTS", &Key::last_atom));
            }
        }
        items
    }

    fn written_array(
        &self,
        field: Field<'_>,
        stem: &str,
        atom: &dyn Fn(&Key) -> &Atom,
    ) -> TokenStream {
        let value = |key: &Key| {
            match (atom(key), field.column) {
                (Atom::Before(_), Column::Char) => {
                    self.needs_rust(67, "a named range leaves out its end")
                }
                (Atom::Opaque(_) | Atom::Before(_), Column::Float(_)) => {
                    self.needs_rust(83, "const code converts its floats")
                }
                _ => {}
            }
            match atom(key) {
                Atom::Opaque(whole) if key.is_whole => {
                    field.value(&Atom::Opaque(self.field_of(whole, field)), &self.helpers)
                }
                Atom::Opaque(array) if self.table.key_type.length.is_some() => {
                    quote!(&::core::convert::identity::<__Array>(#array))
                }
                atom => field.value(atom, &self.helpers),
            }
        };
        let values = self.table.entries.iter().map(|entry| value(&entry.key));
        let (name, element) = (ident(&field.name(stem)), field.stored_type());
        let doc = lexed(&self.doc(if stem == "__KEYS" {
            "The keys."
        } else {
            "The last value of each range."
        }));
        quote!(#doc const #name: &[#element] = &[#(#values),*];)
    }

    /// One field of a tuple that is not written out. The type guides inference, and keeps a longer
    /// tuple from passing for its first fields.
    fn field_of(&self, whole: &TokenStream, field: Field<'_>) -> TokenStream {
        let (types, index) = (
            self.fields().map(Field::expected_type),
            field.index.map(syn::Index::from),
        );
        quote!({ let __whole: (#(#types,)*) = #whole; __whole.#index })
    }

    /// The outer block's array `__NAME`, in the order of the keys.
    pub(super) fn in_order(&self, field: Field<'_>, name: &str, doc: &str) -> String {
        if !self.plan.sorts_keys {
            return format!("__{name}");
        }
        let element = match field.column {
            Column::Named(_) => field.name("__CheckedKey"),
            text if text.is_text() => text.to_string(),
            _ => number_type(field),
        };
        self.evaluated(name, doc, &format!("&[{element}]"), &|| {
            format!(
                "&primitives::in_order::<_, {}>(__{name}, {})",
                self.len(),
                self.order_of_keys()
            )
        })
    }

    /// For each key as it is written, a number that sorts as its scalar field does. Const code finds a
    /// discriminant by a linear search, so it does that once.
    pub(super) fn numbers(&self, field: Field<'_>) -> String {
        self.evaluated(
            &field.name("NUMBERS"),
            "A number for each key that sorts as it does.",
            "&[i128]",
            &|| {
                let key = stored_as_number(field, format!("{}[rank]", field.name("__KEYS")));
                let number = match &*number_type(field) {
                    "u128" => format!("{key} as i128 ^ i128::MIN"),
                    its_type => cast(&key, its_type, "i128"),
                };
                format!(
                    "&{}",
                    Self::each_rank(&self.len().to_string(), "0", &number)
                )
            },
        )
    }

    /// The array that has, for each rank, the place of its key in the source.
    pub(super) fn order_of_keys(&self) -> String {
        self.evaluated("ORDER", "For each rank, the place of its key in the source.", "&[u16]", &|| {
            let (entries, len, fold) = (&self.table.entries, self.len(), self.fold());
            // Equal keys must stay in the order of the source.
            let is_sorted_here = |index: usize| entries[index].key.is_certain() && !self.table.may_repeat();
            let (mut known, others): (Vec<_>, Vec<_>) = (0..len).partition(|&index| is_sorted_here(index));
            sorting::sort(&mut known, &|left, right| entries[left].sort_bytes.cmp(&entries[right].sort_bytes));
            let ascending = if self.table.key_type.is_tuple { 0 } else { known.len() };
            // The sort is stable, so the first field goes last.
            let by_field = |order: String, field: Field<'_>| {
                let (numbers, texts) = match field.column {
                    Column::Str => {
                        let bytes = format!("{}[rank].as_bytes()", field.name("__KEYS"));
                        ("&[]".to_owned(), format!("&{}", Self::each_rank(&len.to_string(), "\"\".as_bytes()", &bytes)))
                    }
                    Column::Bytes => ("&[]".to_owned(), field.name("__KEYS")),
                    _ => (self.numbers(field), "&[]".to_owned()),
                };
                format!("primitives::sorted::<{fold}, {len}>({order}, {ascending}, {numbers}, {texts})")
            };
            let start = self.array(known.iter().chain(&others));
            format!("&{}", Vec::from_iter(self.fields()).into_iter().rev().fold(start, by_field))
        })
    }

    /// That array, but equal keys all have the place of the first.
    pub(super) fn first_places(&self) -> String {
        let doc = "For each rank, the first place in the source that has its key.";
        self.evaluated("FIRST_PLACES", doc, "&[u16]", &|| {
            let place = format!(
                "if rank > 0 && 0 == {{ {} }} {{ found[rank - 1] }} else {{ {}[rank] }}",
                self.order_of_previous(),
                self.order_of_keys()
            );
            format!("&{}", Self::each_rank(&self.len().to_string(), "0", &place))
        })
    }

    /// For const code, the order of the key before `rank` against that of `rank`.
    pub(super) fn order_of_previous(&self) -> String {
        self.const_order(&|field| match field.column.is_text() {
            true => self.const_text(field, "rank - 1"),
            false => self.const_number(field, "rank - 1", true),
        })
    }

    pub(super) fn ranks_as_written(&self) -> String {
        self.evaluated(
            "RANKS_AS_WRITTEN",
            "The rank of each key, in the order of the source.",
            "&[u16]",
            &|| {
                format!(
                    "&primitives::inverse::<{}>({})",
                    self.len(),
                    self.order_of_keys()
                )
            },
        )
    }

    /// The rank of the key that has `rank` others before it in the source. `None` if that is `rank`.
    pub(super) fn rank_as_written(&self) -> Option<String> {
        let entries = &self.table.entries;
        if self.plan.sorts_keys {
            return Some(format!(
                "*primitives::nth({}, rank) as usize",
                self.ranks_as_written()
            ));
        } else if entries.is_sorted_by_key(|entry| entry.index) {
            return None;
        }
        let ranks = sorting::ascending(entries.len(), &|left, right| {
            entries[left].index.cmp(&entries[right].index)
        });
        let ranks = Vec::from_iter(ranks.iter().map(|&rank| rank as u32));
        let ranks = self.add_cells(
            "AS_WRITTEN",
            "The rank of each key, in the order of the source.",
            &ranks,
        );
        Some(format!("*primitives::nth(&{ranks}, rank) as usize"))
    }
}
