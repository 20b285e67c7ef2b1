//! A table's values: their array, and their copies.

use std::cell::Cell;

use obst_plan::Method;
use obst_plan::table::{Column, Sharing};
use proc_macro2::{Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

use super::Emitter;
use super::text::{cell_type, joined};
use crate::compile::{Compiled, Input};
use crate::table::Entry;
use crate::tokens::{ident, lexed, list, spelled, stream};
use crate::value::{is_data, is_literal, is_plain_type, is_small_scalar, with_static};

/// How a table holds its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// A set has none.
    Unit,
    /// Numbers below this one, which stands for a miss.
    Classes(usize),
    /// Those of the entries of another table, for its `key_of`.
    Indexes,
    Static,
    /// Unlike a static's, a const's values need not be `Sync`.
    Const,
    /// Of type `str` or `[u8]`. Each array of values has only where they lie in the table's pool.
    Pooled,
}

pub struct Values {
    pub storage: Storage,
    /// As both blocks can name it.
    pub its_type: String,
    /// Whether they are small literals or variants, which may be written again. Otherwise only the
    /// compiler can copy them.
    pub are_printed: bool,
    /// The rank at each place of their array, where they stand in the order of the only node's slots.
    pub ranks_by_place: Option<Vec<usize>>,
    /// Whether any code reads their array.
    is_reached: Cell<bool>,
}

impl Values {
    pub fn of(compiled: &Compiled<'_>) -> Self {
        let (settings, entries) = (compiled.settings, &compiled.table.entries);
        let classes = |count: usize| (Storage::Classes(count), cell_type(count), true);
        let (storage, its_type, are_printed) = match compiled.input {
            Input::Classes(own) => classes(own.count),
            Input::Keywords(own) if !own.holds_variants => classes(own.variants.len()),
            Input::Keywords(_) => (Storage::Static, "__Value".to_owned(), true),
            Input::Table(table) => match &table.value_type {
                None => (Storage::Unit, "()".to_owned(), false),
                Some(_) if table.pooled.is_some() => {
                    let is_str = matches!(table.pooled, Some(Column::Str));
                    (
                        Storage::Pooled,
                        if is_str { "str" } else { "[u8]" }.to_owned(),
                        true,
                    )
                }
                Some(written) => {
                    // The const code of an old compiler cannot read a static.
                    let is_const = table.is_const
                        || settings.is_old_rust()
                            && compiled.plan.methods.has(Method::GetConst)
                            && entries.iter().all(|entry| is_data(&entry.value));
                    let its_type = match settings.standalone.is_some()
                        && settings.shadowed.is_none()
                        && is_plain_type(written)
                    {
                        true => spelled(&list(with_static(written.clone()))),
                        false => "__Value".to_owned(),
                    };
                    let are_printed = is_small_scalar(written)
                        && entries.iter().all(|entry| is_literal(&entry.value));
                    (
                        if is_const {
                            Storage::Const
                        } else {
                            Storage::Static
                        },
                        its_type,
                        are_printed,
                    )
                }
            },
        };
        // A standalone file lists values that it need not repeat by rank, and its old const code reads no static.
        let stay_by_rank = storage == Storage::Unit
            || settings.standalone.is_some()
                && storage != Storage::Pooled
                && (are_printed || compiled.plan.methods.has(Method::GetConst));
        let chain = &compiled.plan.get;
        let ranks_by_place = match &chain.nodes[..] {
            [(_, node)] if !stay_by_rank => node.ranks_by_slot(),
            _ => None,
        };
        Self {
            ranks_by_place: ranks_by_place.map(|ranks| {
                ranks
                    .into_iter()
                    .chain(chain.has_empty_key.then_some(0))
                    .collect()
            }),
            storage,
            its_type,
            are_printed,
            is_reached: Cell::new(false),
        }
    }

    /// Those of the table behind `key_of`, which are indexes of so many entries.
    pub fn of_inverse(entries: usize) -> Self {
        Self {
            storage: Storage::Indexes,
            its_type: cell_type(entries),
            are_printed: true,
            ranks_by_place: None,
            is_reached: Cell::new(false),
        }
    }
}

impl Emitter<'_> {
    /// Whether const code sorts the keys and leaves the values. An old compiler could not move them.
    pub(super) fn keeps_values_as_written(&self) -> bool {
        self.plan.sorts_keys && (self.is_standalone || self.has_values_as_data())
    }

    /// Whether the values are numbers that the macro has worked out, and none of the user's tokens.
    fn has_values_as_data(&self) -> bool {
        matches!(self.values.storage, Storage::Indexes | Storage::Pooled)
    }

    /// The array of the values, in which `value_place` finds that of a rank.
    pub(super) fn value_array(&self) -> String {
        if self.has_values_as_data() {
            let order = self.values.ranks_by_place.as_ref();
            let ranks =
                (0..self.len()).map(|place| order.map_or(place, |order| order[place]) as u32);
            return self.printed_values("VALUES", "The value of each key.", ranks);
        }
        self.values.is_reached.set(true);
        "__VALUES".to_owned()
    }

    /// Adds an array of the values of these ranks, which the macro can write again.
    fn printed_values(
        &self,
        name: &str,
        doc: &str,
        ranks: impl ExactSizeIterator<Item = u32> + Clone,
    ) -> String {
        if let Some(pool) = self.pool {
            let doc = format!("{doc} It is a span of their text.");
            return self.spans(pool, name, &doc, &|| ranks.clone().collect());
        }
        self.data(name, doc, &|| {
            let value = |rank: u32| spelled(&self.table.entries[rank as usize].value);
            (
                format!("[{}; {}]", self.values.its_type, ranks.len()),
                self.array(ranks.clone().map(value)),
            )
        })
    }

    /// For the outer block: the values, in each of which the user's expression stands once.
    pub(super) fn written_values(&self) -> TokenStream {
        if self.has_values_as_data() {
            let has_entries = self.pool.is_some() && self.settings.is_file;
            return TokenStream::from_iter(has_entries.then(|| self.entries_as_comments()));
        }
        let is_shared = self.plan.get.without_ranks().is_some();
        let is_elsewhere = self.is_standalone && (self.values.are_printed || is_shared);
        let mut items = self.written_distinct_values();
        if self.values.storage == Storage::Unit || is_elsewhere && !self.values.is_reached.get() {
            items.extend(self.is_standalone.then(|| self.entries_as_comments()));
            return items;
        }
        let (entries, order) = (&self.table.entries, self.values.ranks_by_place.as_deref());
        let mut values = self.listing(
            (0..self.len()).map(|place| &entries[order.map_or(place, |order| order[place])]),
        );
        let mut doc = "The values, in ascending order of their keys.";
        if order.is_some() {
            doc = "The values, in the order of their keys' slots. A new key may move all of them.";
            items.extend(self.is_standalone.then(|| self.entries_as_comments()));
        } else if self.keeps_values_as_written() {
            doc = "The values, as they are written.";
        } else if self.plan.sorts_keys {
            let helpers = &self.helpers;
            // Without their type, the values would not be coerced to it.
            let (element, length) = (self.value_element(), Literal::usize_unsuffixed(self.len()));
            values = quote!(#helpers::by_rank::<#element, #length>(#values, __Order::OF_KEYS));
            items.extend(quote!(
                struct __Order {}
            ));
        }
        items.extend(self.written_array_of(
            "__VALUES",
            doc,
            self.len(),
            self.values.storage == Storage::Const,
            &values,
        ));
        items
    }

    /// For the inner block: what lets the outer one sort the values.
    pub(super) fn share_order(&self) {
        if self.plan.sorts_keys
            && !self.keeps_values_as_written()
            && self.values.storage != Storage::Unit
        {
            self.item("impl __Order", || {
                format!(
                    "impl __Order {{ const OF_KEYS: &'static [u16] = {}; }}",
                    self.order_of_keys()
                )
            });
        }
    }

    /// The type of the values, in the outer block.
    pub(super) fn value_element(&self) -> TokenStream {
        match self.values.storage {
            Storage::Classes(_) => lexed(&format!("::core::primitive::{}", self.values.its_type)),
            _ => lexed(&self.values.its_type),
        }
    }

    fn written_array_of(
        &self,
        name: &str,
        doc: &str,
        length: usize,
        is_const: bool,
        values: &TokenStream,
    ) -> TokenStream {
        let (name, doc, length) = (
            ident(name),
            lexed(&self.doc(doc)),
            Literal::usize_unsuffixed(length),
        );
        let element = self.value_element();
        match is_const {
            true => quote!(#doc const #name: &[#element] = &#values;),
            false => quote!(#doc static #name: [#element; #length] = #values;),
        }
    }

    /// The array of these entries' values. In a file, each has its key beside it.
    fn listing<'e>(&self, entries: impl Iterator<Item = &'e Entry>) -> TokenStream {
        let mut values = TokenStream::new();
        for entry in entries {
            if self.settings.is_file {
                let (key, value) = (comment(&entry.written.tokens), stream(&entry.value));
                values.extend(quote!(#key (#value)));
                continue;
            }
            values.extend(entry.value.iter().cloned());
            // The compiler reports an unfinished value at this comma.
            let mut comma = Punct::new(',', Spacing::Alone);
            comma.set_span(entry.value.last().map_or(comma.span(), TokenTree::span));
            values.append(comma);
        }
        if self.settings.is_file {
            quote!(__obst_values!(#values))
        } else {
            quote!([#values])
        }
    }

    /// A standalone file is reviewed by its entries, also where its code has them in another form.
    fn entries_as_comments(&self) -> TokenStream {
        let line = |entry: &Entry| match &entry.value[..] {
            [] => comment(&entry.written.tokens),
            value => format!("{} => {}", comment(&entry.written.tokens), comment(value)),
        };
        let lines = ["The entries:".to_owned()]
            .into_iter()
            .chain(self.table.entries.iter().map(line));
        lexed(&self.note(&joined(lines, "\n")))
    }

    /// The array that has the value of each of these ranks, which keys share.
    pub(super) fn distinct_values(&self, ranks: &[u32]) -> String {
        if self.has_values_as_data() {
            return self.printed_values(
                "DISTINCT",
                "Each distinct value once.",
                ranks.iter().copied(),
            );
        } else if self.is_standalone {
            return "__DISTINCT".to_owned();
        }
        self.item("DISTINCT", || {
            let (value_of, count) = (self.value_of(), ranks.len());
            let its_type = (
                &*self.values.its_type,
                &*format!("{count} * {value_of}::__OBST_IS_COPY as usize"),
            );
            let values = format!(
                "{value_of}::__OBST_COPIER.gather(&{}, &{})",
                self.value_array(),
                self.array(ranks)
            );
            self.array_of_values(
                "DISTINCT",
                "Each distinct value once, if they are `Copy`.",
                its_type,
                &values,
            )
        })
    }

    /// In a standalone file that array is a constant, which the compiler refuses if a value could change.
    fn written_distinct_values(&self) -> TokenStream {
        match self
            .plan
            .get
            .without_ranks()
            .and_then(|node| node.cells.sharing.as_ref())
        {
            Some(Sharing::Classes { examples, .. }) if self.is_standalone => {
                let values = self.listing(
                    examples
                        .iter()
                        .map(|&rank| &self.table.entries[rank as usize]),
                );
                self.written_array_of(
                    "__DISTINCT",
                    "Each distinct value once.",
                    examples.len(),
                    true,
                    &values,
                )
            }
            _ => TokenStream::new(),
        }
    }

    /// The path by which code asks the compiler whether the values are `Copy`.
    pub(super) fn value_of(&self) -> String {
        format!("primitives::ValueOf::<{}>", self.values.its_type)
    }

    /// Declares an array of this element and length, which holds values.
    pub(super) fn array_of_values(
        &self,
        name: &str,
        doc: &str,
        (element, length): (&str, &str),
        values: &str,
    ) -> String {
        self.doc(doc)
            + &match self.values.storage {
                Storage::Const => format!(
                    "const {name}: &[{element}] = &{{ let found: [{element}; {length}] = {values}; found }};"
                ),
                _ => format!("static {name}: [{element}; {length}] = {values};"),
            }
    }

    /// The array that repeats the values of these ranks, where they may be copied.
    pub(super) fn copies(&self, name: &str, ranks: &[u32]) -> Option<String> {
        if !self.values.are_printed {
            return self.gathered_copies(
                name,
                &ranks.len().to_string(),
                &|| self.value_array(),
                &|| self.array(self.places_of(ranks)),
            )();
        }
        Some(self.printed_values(
            name,
            "The value of each slot or cell.",
            ranks.iter().copied(),
        ))
    }

    /// The same by const code, for so many `ranks`. The array is empty unless the values are small and `Copy`.
    pub(super) fn gathered_copies<'e>(
        &'e self,
        name: &'e str,
        count: &'e str,
        values: &'e dyn Fn() -> String,
        ranks: &'e dyn Fn() -> String,
    ) -> impl Fn() -> Option<String> + 'e {
        move || {
            let (value_of, name) = (self.value_of(), format!("{name}_IF_ANY"));
            let define = || {
                let its_type = (
                    &*self.values.its_type,
                    &*format!("{count} * {value_of}::__OBST_COPIES"),
                );
                let copies = format!(
                    "{value_of}::__OBST_COPIER.gather(&{}, &{})",
                    values(),
                    ranks()
                );
                self.array_of_values(
                    &name,
                    "The value of each slot or cell, if they are small and `Copy`.",
                    its_type,
                    &copies,
                )
            };
            (!self.is_standalone && !matches!(self.values.storage, Storage::Unit | Storage::Pooled))
                .then(|| self.item(&name, define))
        }
    }
}

/// The tokens as one line that a comment can hold.
pub fn comment(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    for letter in spelled(tokens).chars() {
        match letter {
            '"' | '\'' | '\\' => text.push(letter),
            _ => text.extend(letter.escape_debug()),
        }
    }
    text
}
