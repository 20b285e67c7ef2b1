//! `find`, which answers `get` through the plan's nodes.

use obst_runtime::__v1::Hashing;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::{self, array, hex, number, static_array, tuple};
use super::search::offset;
use super::{Emitter, Storage};
use crate::plan::{Leaves, Node, Packed, Placed, Window, are_narrow, packed_words};

impl Emitter<'_> {
    pub(super) fn find(&self) -> TokenStream {
        let nodes = &self.plan.nodes[..];
        let mut items = TokenStream::new();
        let has_empty_key = self.table.key_type.is_plain_text()
            && !nodes.is_empty()
            && self.table.entries[0].sort_bytes.is_empty();
        let empty_key = has_empty_key.then(|| {
            let found = at(&quote!(Ok(0)));
            quote!(if query.is_empty() { return #found; })
        });
        let body = self.chain(nodes, &mut items);
        let value = if self.plan.is_mixed {
            let is_merged = !nodes.first().is_some_and(Node::is_final);
            quote!(runtime::ValueOf::<__Value>::preloaded::<#is_merged>(found))
        } else {
            quote!(found.value())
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

    /// A function body that tries `nodes` in turn. Their data goes to `items`.
    fn chain(&self, nodes: &[Node], items: &mut TokenStream) -> TokenStream {
        let Some((node, later)) = nodes.split_first() else {
            return at(&quote!(search(query)));
        };
        let fold = self.table.fold;
        let has_copies = self.storage != Storage::Unit
            && self.plan.values_by_slot == Some(self.plan.nodes.len() - nodes.len());
        match node {
            Node::Heavy(ranks) => {
                let comparisons = ranks.iter().map(|&rank| {
                    let (key, rank) = (
                        Literal::byte_string(&self.table.entries[rank].sort_bytes),
                        number(rank),
                    );
                    let found = at(&quote!(Ok(#rank)));
                    quote!(if runtime::equals::<#fold>(query, #key) { return #found; })
                });
                let later = self.chain(later, items);
                quote!(#(#comparisons)* #later)
            }
            Node::Filter(filter) => {
                let [first, last] = [filter.first, filter.last]
                    .map(|lengths| array(lengths.map(Literal::u32_unsuffixed)));
                items.extend(quote!(static FILTER: runtime::Filter = runtime::Filter { first: #first, last: #last };));
                let later = self.chain(later, items);
                quote!(if !FILTER.admits(query) { return Found::MISS; } #later)
            }
            Node::Packed(packed) => {
                items.extend(slots(packed));
                let (fields, in_slot) = self.placement(&packed.placed, "", has_copies, items);
                let (reach, plain) = (number(packed.reach), packed.is_plain);
                let spill_shift = Literal::u32_unsuffixed(packed.spill_shift);
                let hashing = if packed.hashing == Hashing::Sample {
                    quote!(Sample)
                } else {
                    quote!(Words)
                };
                let node = quote!(runtime::Packed::<_, #reach, #fold> { hashing: runtime::Hashing::#hashing, plain: #plain, spill_shift: #spill_shift, #fields });
                let (pattern, is_left) = match packed.leaves {
                    Leaves::Nothing => {
                        return quote!(let (found, _) = #node.find(&SLOTS, query); #in_slot);
                    }
                    Leaves::Spilled => (quote!((found, spilled)), quote!(spilled)),
                    Leaves::Misses => (quote!((found, _)), quote!(found.is_err())),
                };
                let later = self.out_of_line(later, items);
                quote!(let #pattern = #node.find(&SLOTS, query); if #is_left { return #later; } #in_slot)
            }
            Node::Pooled {
                placed,
                offsets,
                pool,
            } => {
                let text = Literal::byte_string(pool);
                items.extend(static_array(
                    "POOLED_KEYS",
                    quote!(u8),
                    pool.len(),
                    quote!(*#text),
                ));
                items.extend(data::cells("POOLED_OFFSETS", offsets));
                let (fields, in_slot) = self.placement(placed, "POOLED_", has_copies, items);
                let node = quote!(runtime::Pooled::<_, _, #fold> { #fields, offsets: &POOLED_OFFSETS, pool: &POOLED_KEYS });
                quote!(let found = #node.find(query); #in_slot)
            }
            Node::Direct { window, cells } => {
                items.extend(data::cells("CELLS", cells));
                self.windowed(
                    *window,
                    &quote!(runtime::direct(&CELLS, offset)),
                    later,
                    items,
                )
            }
            Node::Paged {
                window,
                shift,
                pages,
                cells,
            } => {
                let values = array(pages.iter().map(|page| tuple(page.map(u64::from))));
                items.extend(static_array(
                    "PAGES",
                    quote!((u16, u16)),
                    pages.len(),
                    values,
                ));
                items.extend(static_array(
                    "PAGE_CELLS",
                    quote!(u8),
                    cells.len(),
                    data::bytes(cells),
                ));
                let shift = Literal::u32_unsuffixed(*shift);
                let found = quote!(runtime::Paged::<#shift> { pages: &PAGES, cells: &PAGE_CELLS }.find(offset));
                self.windowed(*window, &found, later, items)
            }
            Node::Hashed { placed, keys } => {
                let key = if are_narrow(keys) {
                    quote!(u32)
                } else {
                    quote!(u64)
                };
                let values = array(keys.iter().copied().map(Literal::u64_unsuffixed));
                items.extend(static_array("SLOTS", key, keys.len(), values));
                let (fields, in_slot) = self.placement(placed, "", has_copies, items);
                quote!(let found = runtime::Hashed { #fields, keys: &SLOTS }.find(query as u64); #in_slot)
            }
        }
    }

    /// A hashed node's `seed` and `index` fields, and the `Found` of its position `found`. Its arrays go
    /// to `items`, with `prefix` before their names.
    fn placement(
        &self,
        placed: &Placed,
        prefix: &str,
        has_copies: bool,
        items: &mut TokenStream,
    ) -> (TokenStream, TokenStream) {
        let [rows, ranks] = ["ROWS", "RANKS"].map(|stem| format!("{prefix}{stem}"));
        let by_slot: Vec<u32> = placed
            .ranks
            .iter()
            .map(|rank| rank.unwrap_or(0) as u32)
            .collect();
        items.extend(data::cells(&ranks, &by_slot));
        let index = if placed.displacements.is_empty() {
            quote!(runtime::Flat)
        } else {
            items.extend(data::cells(&rows, &placed.displacements));
            let rows = data::ident(&rows);
            let homes = number(placed.homes);
            quote!(runtime::Displaced { rows: &#rows, homes: #homes })
        };
        let copies = if has_copies {
            let (slots, ranks) = (number(by_slot.len()), data::ident(&ranks));
            items.extend(quote! {
            const COPIED: usize = if runtime::ValueOf::<__Value>::IS_PLAIN { #slots } else { 0 };
        });
            let greatest = by_slot.iter().max().map_or(0, |&rank| rank as usize);
            let by_cell = quote::format_ident!("at_{}", data::cell_type(greatest));
            let copies =
                quote!(runtime::ValueOf::<__Value>::COPIER.#by_cell(__VALUES.as_slice(), &#ranks));
            items.extend(self.value_array("SLOT_VALUES", &quote!(COPIED), &copies));
            quote!((COPIED > 0).then_some(SLOT_VALUES.as_slice()))
        } else {
            quote!(None)
        };
        let (seed, ranks) = (hex(placed.seed), data::ident(&ranks));
        (
            quote!(seed: #seed, index: #index),
            quote!(Found::in_slot(found, &#ranks, __VALUES.as_slice(), #copies)),
        )
    }

    fn windowed(
        &self,
        window: Window,
        position: &TokenStream,
        later: &[Node],
        items: &mut TokenStream,
    ) -> TokenStream {
        let (offset, found) = (offset(window.base), at(position));
        let Some(size) = window.size.map(Literal::u64_unsuffixed) else {
            return quote!(let offset = #offset; #found);
        };
        let later = if later.is_empty() {
            self.out_of_line(later, items)
        } else {
            self.chain(later, items)
        };
        quote!(let offset = #offset; if offset < #size { return #found; } #later)
    }

    /// A call of the nodes that few lookups reach.
    fn out_of_line(&self, nodes: &[Node], items: &mut TokenStream) -> TokenStream {
        let body = self.chain(nodes, items);
        items.extend(quote! {
            #[cold]
            #[inline(never)]
            fn find_rare(query: Input<'_>) -> Position { { #body }.ok().ok_or(0) }
        });
        at(&quote!(find_rare(query)))
    }
}

/// The `Found` of a position by rank.
fn at(position: &TokenStream) -> TokenStream {
    quote!(Found::at(#position, __VALUES.as_slice()))
}

fn slots(packed: &Packed) -> TokenStream {
    let count = packed_words(packed.reach);
    let words = array(
        packed
            .words
            .chunks(count)
            .map(|words| array(words.iter().copied().map(Literal::u64_unsuffixed))),
    );
    let spills = array(packed.spills.iter().copied().map(Literal::u16_unsuffixed));
    let lengths = data::bytes(&packed.lengths);
    let sizes = [count, packed.lengths.len(), packed.spills.len()].map(number);
    quote!(static SLOTS: runtime::Slots<#(#sizes),*> = runtime::Slots { words: #words, spills: #spills, lengths: #lengths };)
}
