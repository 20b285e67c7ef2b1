//! `find`, which answers `get` through the plan's nodes.

use obst_runtime::__v1::Hashing;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::data::{self, array, hex, number, tuple};
use super::items::Items;
use super::search::visit;
use super::{Emitter, Storage};
use crate::plan::chain::{Call, Outcome};
use crate::plan::node::Node;
use crate::plan::node::packed::{self, Packed};
use crate::plan::node::slots::Placed;
use crate::plan::node::window::Window;
use crate::plan::shape::Holds;
use crate::table::Piece;

impl Emitter<'_> {
    pub(super) fn find(&self) -> TokenStream {
        let (chain, mut items) = (&self.plan.get, Items::default());
        let empty_key = chain.has_empty_key.then(|| {
            let found = at(&quote!(Ok(0)));
            let visit = visit();
            quote!(if query.is_empty() { #visit return #found; })
        });
        let body = self.steps_from(0, &mut items);
        if let Some(scan) = &self.plan.scan {
            self.scan(scan, &mut items);
        }
        let value = match chain.outcome {
            Outcome::Branch => quote!(found.value()),
            Outcome::Select => quote!(runtime::ValueOf::<__Value>::preloaded::<false>(found)),
            Outcome::MergeAndSelect => {
                quote!(runtime::ValueOf::<__Value>::preloaded::<true>(found))
            }
        };
        // Nodes are a few instructions each, and much of their speed comes from merging with the
        // caller's own branch.
        quote! {
            #items

            #[inline(always)]
            fn find(query: Input<'_>) -> Found<__Value> {
                #empty_key
                #body
            }

            #[inline(always)]
            fn value_of(found: Found<__Value>) -> Option<&'static __Value> { #value }
        }
    }

    /// A function body that tries the steps from `index` on, reached as the plan says.
    fn steps_from(&self, index: usize, items: &mut Items) -> TokenStream {
        let chain = &self.plan.get;
        let (call, body) = match chain.nodes.get(index) {
            Some((call, node)) => (Some(*call), self.node(node, index, items)),
            None => (chain.fallback, at(&quote!(search(query)))),
        };
        if call != Some(Call::Cold) {
            return body;
        }
        let name = items.name("find_rare");
        // A position comes back in registers, and a `Found` would not.
        items.add(quote! {
            #[cold]
            #[inline(never)]
            fn #name(query: Input<'_>) -> Position {
                #[inline(always)]
                fn find(query: Input<'_>) -> Found<__Value> { #body }
                Found::ok(&find(query)).ok_or(0)
            }
        });
        at(&quote!(#name(query)))
    }

    fn node(&self, node: &Node, index: usize, items: &mut Items) -> TokenStream {
        let fold = self.table.kind.ignores_case();
        let has_values = self.plan.get.values_by_slot == Some(index);
        match node {
            Node::Heavy(heavy) => {
                let comparisons = heavy.ranks.iter().map(|&rank| {
                    if self.plan.sorts_keys {
                        let (rank, visit, probe) = (self.rank_of(rank), visit(), self.runtime_probe());
                        let found = at(&quote!(Ok(const { #rank })));
                        return quote!(#visit if compare(#probe, const { #rank }).is_eq() { return #found; });
                    }
                    let (key, rank) = (Literal::byte_string(self.table.text(rank)), number(rank));
                    let found = at(&quote!(Ok(#rank)));
                    quote!(if runtime::equals::<#fold>(query, #key) { return #found; })
                });
                let later = self.steps_from(index + 1, items);
                quote!(#(#comparisons)* #later)
            }
            Node::Filter(filter) => {
                let [first, last] = [filter.lengths.first, filter.lengths.last]
                    .map(|lengths| array(lengths.map(Literal::u32_unsuffixed)));
                let value = quote!(runtime::Filter { first: #first, last: #last });
                let name = items.add_static("FILTER", quote!(runtime::Filter), value);
                let later = self.steps_from(index + 1, items);
                quote!(if !runtime::Filter::admits(&#name, query) { return Found::MISS; } #later)
            }
            Node::Packed(packed) => self.packed(packed, index, items),
            Node::Pooled(pooled) => {
                let text = Literal::byte_string(&pooled.pool);
                let pool =
                    items.add_array("POOLED_KEYS", quote!(u8), pooled.pool.len(), quote!(*#text));
                let offsets = items.add_cells("POOLED_OFFSETS", &pooled.offsets);
                let (fields, in_slot) =
                    self.placement(&pooled.placed, "POOLED_", has_values, items);
                let node = quote!(runtime::Pooled::<_, _, #fold> { #fields, offsets: &#offsets, pool: &#pool });
                quote!(let found = #node.find(query); #in_slot)
            }
            Node::Direct(direct) => {
                let cells = items.add_cells("CELLS", &direct.cells);
                let mut found = at(&quote!(runtime::direct(&#cells, offset)));
                if direct.has_values && self.storage != Storage::Unit {
                    let by_cell = Vec::from_iter(direct.cells.iter().map(|cell| cell / 2));
                    let ranks = items.add_cells("CELL_RANKS", &by_cell);
                    let copies = self.copies("CELL_", &by_cell, &ranks, items);
                    found = quote!(Found::in_cell(&#cells, offset, &__VALUES[..], #copies));
                }
                self.windowed(&direct.window, &found, index, items)
            }
            Node::Paged(paged) => {
                let values = array(paged.pages.iter().map(|page| tuple(page.map(u64::from))));
                let pages = items.add_array("PAGES", quote!((u16, u16)), paged.pages.len(), values);
                let cells = items.add_array(
                    "PAGE_CELLS",
                    quote!(u8),
                    paged.cells.len(),
                    data::bytes(&paged.cells),
                );
                let shift = Literal::u32_unsuffixed(paged.shift);
                let found = quote!(runtime::Paged::<#shift> { pages: &#pages, cells: &#cells }.find(offset));
                self.windowed(&paged.window, &at(&found), index, items)
            }
            Node::Compiled(compiled) => self.compiled(compiled, items),
            Node::Hashed(hashed) => {
                let key = format_ident!("u{}", 8 * hashed.key_bytes);
                let slot =
                    |words: &[u64]| array(words.iter().copied().map(Literal::u64_unsuffixed));
                let (node, element, values, query) = if hashed.words == 1 {
                    (
                        quote!(Hashed),
                        quote!(#key),
                        slot(&hashed.keys),
                        self.word(),
                    )
                } else {
                    let (count, words) = (number(hashed.words), self.packed_words());
                    (
                        quote!(HashedWords),
                        quote!([u64; #count]),
                        array(hashed.keys.chunks(hashed.words).map(slot)),
                        quote!([#(#words),*]),
                    )
                };
                let keys = items.add_array("SLOTS", element, hashed.placed.ranks.len(), values);
                let (fields, in_slot) = self.placement(&hashed.placed, "", has_values, items);
                quote!(let found = runtime::#node { #fields, keys: &#keys }.find(#query); #in_slot)
            }
        }
    }

    fn packed(&self, packed: &Packed, index: usize, items: &mut Items) -> TokenStream {
        let count = packed::words(packed.reach);
        let slot = |words: &[u64]| array(words.iter().copied().map(Literal::u64_unsuffixed));
        let words = array(packed.words.chunks(count).map(slot));
        let spills = array(packed.spills.iter().copied().map(Literal::u16_unsuffixed));
        let lengths = data::bytes(&packed.lengths);
        let sizes = [count, packed.lengths.len(), packed.spills.len()].map(number);
        let value = quote!(runtime::Slots { words: #words, spills: #spills, lengths: #lengths });
        let slots = items.add_static("SLOTS", quote!(runtime::Slots<#(#sizes),*>), value);

        let (fields, in_slot) = self.placement(
            &packed.placed,
            "",
            self.plan.get.values_by_slot == Some(index),
            items,
        );
        let (reach, plain) = (number(packed.reach), packed.has_quick_fold);
        let (fold, spill_shift) = (
            self.table.kind.ignores_case(),
            Literal::u32_unsuffixed(packed.spill_shift),
        );
        let hashing = match packed.hashing {
            Hashing::Sample => quote!(Sample),
            Hashing::Words => quote!(Words),
        };
        let node = quote! {
            runtime::Packed::<_, #reach, #fold> {
                hashing: runtime::Hashing::#hashing, plain: #plain, spill_shift: #spill_shift, #fields
            }
        };
        let (pattern, is_left) = match packed.holds {
            Holds::All => return quote!(let (found, _) = #node.find(&#slots, query); #in_slot),
            Holds::Short | Holds::Winners => (quote!((found, spilled)), quote!(spilled)),
            Holds::Heaviest(_) => (quote!((found, _)), quote!(Result::is_err(&found))),
        };
        let later = self.steps_from(index + 1, items);
        quote!(let #pattern = #node.find(&#slots, query); if #is_left { return #later; } #in_slot)
    }

    /// A hashed node's `seed` and `index` fields, and the `Found` of its position `found`. The names
    /// of its arrays start with `prefix`. With `has_values`, the values are repeated by slot.
    pub(super) fn placement(
        &self,
        placed: &Placed,
        prefix: &str,
        has_values: bool,
        items: &mut Items,
    ) -> (TokenStream, TokenStream) {
        let by_slot: Vec<u32> = placed
            .ranks
            .iter()
            .map(|rank| rank.unwrap_or(0) as u32)
            .collect();
        let ranks = items.add_cells(&format!("{prefix}RANKS"), &by_slot);
        let indexing = if placed.displacements.is_empty() {
            quote!(runtime::Flat)
        } else {
            let rows = items.add_cells(&format!("{prefix}ROWS"), &placed.displacements);
            let homes = number(placed.homes);
            quote!(runtime::Displaced { rows: &#rows, homes: #homes })
        };
        let mut copies = quote!(None);
        if self.storage != Storage::Unit && has_values {
            copies = self.copies(prefix, &by_slot, &ranks, items);
        }
        let seed = hex(placed.seed);
        (
            quote!(seed: #seed, index: #indexing),
            quote!(Found::in_slot(found, &#ranks, &__VALUES[..], #copies)),
        )
    }

    /// [`Self::values_by_slot`] for ranks that the macro knows, and has put in the array `name`.
    fn copies(
        &self,
        prefix: &str,
        ranks: &[u32],
        name: &dyn ToTokens,
        items: &mut Items,
    ) -> TokenStream {
        let greatest = ranks.iter().max().map_or(0, |&rank| rank as usize);
        let by_cell = format_ident!("at_{}", data::cell_type(greatest));
        self.values_by_slot(prefix, &number(ranks.len()), &by_cell, name, items)
    }

    /// The copies of plain values at `ranks`, as an `Option`. `by_cell` is the copier's method.
    pub(super) fn values_by_slot(
        &self,
        prefix: &str,
        slots: &dyn ToTokens,
        by_cell: &dyn ToTokens,
        ranks: &dyn ToTokens,
        items: &mut Items,
    ) -> TokenStream {
        let [copied, name] = ["COPIED", "SLOT_VALUES"].map(|stem| format_ident!("{prefix}{stem}"));
        items.add(quote! {
            const #copied: usize = if runtime::ValueOf::<__Value>::IS_PLAIN { #slots } else { 0 };
        });
        let values = quote!(runtime::ValueOf::<__Value>::COPIER.#by_cell(<[_; LEN]>::as_slice(&__VALUES), &#ranks));
        items.add(self.value_array(&name, &copied, &values));
        quote!(if #copied > 0 { Some(&#name[..]) } else { None })
    }

    /// The bits of a query that fits a word.
    pub(super) fn word(&self) -> TokenStream {
        self.packed_words().pop().unwrap_or_else(|| {
            let probe = self.first_field().probe(&TokenStream::new());
            quote!(#probe as u64)
        })
    }

    /// The query in the table's packing, if it has one.
    fn packed_words(&self) -> Vec<TokenStream> {
        let fields: Vec<_> = self.fields().collect();
        let bits = |piece: &Piece| {
            let (column, query) = (fields[piece.field].column, fields[piece.field].of("query"));
            let [from_bit, shift] = [piece.from_bit, piece.shift].map(Literal::u32_unsuffixed);
            let below_zero = Literal::u128_unsuffixed(column.zero() - column.domain().0);
            quote!((((#query as u128).wrapping_add(#below_zero) >> #from_bit) as u64) << #shift)
        };
        let word = |pieces: &Vec<Piece>| {
            let pieces = pieces.iter().map(bits);
            quote!(#(#pieces)|*)
        };
        self.table.packing().iter().flatten().map(word).collect()
    }

    fn windowed(
        &self,
        window: &Window,
        found: &TokenStream,
        index: usize,
        items: &mut Items,
    ) -> TokenStream {
        let (word, visit) = (self.word(), visit());
        // Below the window, the distance wraps.
        let offset = match window.offsets.base as u64 {
            0 => word,
            base => {
                let base = Literal::u64_unsuffixed(base);
                quote!((#word).wrapping_sub(#base))
            }
        };
        let Some(size) = window.size.map(Literal::u64_unsuffixed) else {
            return quote!(#visit let offset = #offset; #found);
        };
        let later = self.steps_from(index + 1, items);
        quote!(#visit let offset = #offset; if offset < #size { return #found; } #later)
    }
}

/// The `Found` of a position by rank.
fn at(position: &TokenStream) -> TokenStream {
    quote!(Found::at(#position, &__VALUES[..]))
}
