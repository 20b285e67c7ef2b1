//! `find`, which answers `get` through the plan's nodes.

use obst_runtime::__v1::Hashing;
use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use quote::quote;

use super::Emitter;
use super::data::{self, array, hex, number, static_array, tuple};
use super::search::offset;
use crate::plan::{Leaves, Node, PackedSlot, Placement, Window, packed_words};

impl Emitter<'_> {
    pub(super) fn find(&self) -> TokenStream {
        let nodes = &self.plan.nodes[..];
        let mut items = TokenStream::new();
        let has_empty_key = self.is_plain_text()
            && !nodes.is_empty()
            && self.table.entries[0].sort_bytes.is_empty();
        let empty_key = has_empty_key.then(|| {
            quote!(if query.is_empty() {
                return Ok(0);
            })
        });
        let body = self.chain(nodes, &mut items);
        // These nodes are a few instructions, and much of their speed comes from merging with the
        // caller's own branch.
        let inline = if nodes.is_empty() {
            quote!(inline)
        } else {
            quote!(inline(always))
        };
        quote! {
            #items

            #[#inline]
            fn find(query: Input<'_>) -> Position {
                #empty_key
                #body
            }
        }
    }

    /// A function body that tries `nodes` in turn. Their data goes to `items`.
    fn chain(&self, nodes: &[Node], items: &mut TokenStream) -> TokenStream {
        let Some((node, later)) = nodes.split_first() else {
            return quote!(search(query));
        };
        let fold = self.table.fold;
        match node {
            Node::Filter(filter) => {
                let [first, last] = [filter.first, filter.last]
                    .map(|lengths| array(lengths.map(Literal::u32_unsuffixed)));
                items.extend(quote!(static FILTER: runtime::Filter = runtime::Filter { first: #first, last: #last };));
                let later = self.chain(later, items);
                quote!(if !FILTER.admits(query) { return Err(0); } #later)
            }
            Node::Packed {
                reach,
                hashing,
                placement,
                slots,
                leaves,
            } => {
                let count = packed_words(*reach);
                let (reach, words) = (number(*reach), number(count));
                let values = array(slots.iter().map(|slot| packed_slot(slot, count)));
                items.extend(static_array(
                    "SLOTS",
                    quote!(([u64; #words], u32, u32)),
                    slots.len(),
                    values,
                ));
                let placement = placed(placement, "ROWS", items);
                let hashing = if *hashing == Hashing::Sample {
                    quote!(Sample)
                } else {
                    quote!(Words)
                };
                let found = quote! {
                    runtime::Packed::<_, #reach, #words, #fold> {
                        hashing: runtime::Hashing::#hashing, #placement, slots: &SLOTS
                    }.find(query)
                };
                let is_left = match leaves {
                    Leaves::Nothing => return found,
                    Leaves::LongKeys => quote!(runtime::unconfirmed(found, query, #reach)),
                    Leaves::Misses => quote!(found.is_err()),
                };
                let later = self.out_of_line(later, items);
                quote!(let found = #found; if #is_left { return #later; } found)
            }
            Node::Pooled {
                placement,
                slots,
                pool,
            } => {
                let values = array(slots.iter().map(|slot| tuple(slot.map(u64::from))));
                items.extend(static_array(
                    "POOLED_SLOTS",
                    quote!((u32, u32, u32)),
                    slots.len(),
                    values,
                ));
                let text = Literal::byte_string(pool);
                items.extend(static_array(
                    "POOLED_KEYS",
                    quote!(u8),
                    pool.len(),
                    quote!(*#text),
                ));
                let placement = placed(placement, "POOLED_ROWS", items);
                quote!(runtime::Pooled::<_, #fold> { #placement, slots: &POOLED_SLOTS, pool: &POOLED_KEYS }.find(query))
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
            Node::Hashed { placement, slots } => {
                let key = if slots.iter().all(|&(key, _)| key <= u32::MAX.into()) {
                    quote!(u32)
                } else {
                    quote!(u64)
                };
                let values = array(slots.iter().map(|&(key, rank)| tuple([key, rank.into()])));
                items.extend(static_array(
                    "SLOTS",
                    quote!((#key, u32)),
                    slots.len(),
                    values,
                ));
                let placement = placed(placement, "ROWS", items);
                quote!(runtime::Hashed { #placement, slots: &SLOTS }.find(query as u64))
            }
        }
    }

    fn windowed(
        &self,
        window: Window,
        found: &TokenStream,
        later: &[Node],
        items: &mut TokenStream,
    ) -> TokenStream {
        let offset = offset(window.base);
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
            fn find_rare(query: Input<'_>) -> Position { #body }
        });
        quote!(find_rare(query))
    }
}

/// The `seed` and `index` fields of a hashed node. Its rows go to `items`, as `name`.
fn placed(placement: &Placement, name: &str, items: &mut TokenStream) -> TokenStream {
    let (seed, rows) = (hex(placement.seed), data::ident(name));
    if placement.displacements.is_empty() {
        return quote!(seed: #seed, index: runtime::Flat);
    }
    items.extend(data::cells(name, &placement.displacements));
    quote!(seed: #seed, index: runtime::Displaced(&#rows))
}

fn packed_slot(slot: &PackedSlot, words: usize) -> proc_macro2::Group {
    let fields: [TokenTree; 3] = [
        array(
            slot.words[..words]
                .iter()
                .copied()
                .map(Literal::u64_unsuffixed),
        )
        .into(),
        Literal::u32_unsuffixed(slot.length).into(),
        Literal::u32_unsuffixed(slot.rank).into(),
    ];
    data::delimited(Delimiter::Parenthesis, fields)
}
