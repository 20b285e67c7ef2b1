//! `find`, which answers `get` through the plan's nodes.

use obst_runtime::__private::Hashing;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::data::{self, array, cell_type, hex, number};
use super::old_rust::constant;
use super::search::visit;
use crate::plan::chain::{Call, Outcome};
use crate::plan::node::Node;
use crate::plan::node::hashed::Hashed;
use crate::plan::node::packed::{self, Packed};
use crate::plan::node::pooled::Pooled;
use crate::plan::node::slots::Placed;
use crate::plan::shape::Holds;
use crate::table::Piece;

impl Emitter<'_> {
    pub(super) fn find(&self) -> Ident {
        self.item("find", |name| {
            let empty_key = self.plan.get.has_empty_key.then(|| {
                let (visit, found) = (visit(), self.at(&quote!(Ok(0))));
                quote!(if query.is_empty() { #visit return #found; })
            });
            let input = self.input_type(&quote!());
            let value = self.value_type();
            let body = self.steps_from(0);
            // Nodes are a few instructions each, and much of their speed comes from merging with the
            // caller's own branch.
            quote!(#[inline(always)] fn #name(query: #input) -> Found<#value> { #empty_key #body })
        })
    }

    /// The same for callers that need the rank, which the nodes may not know.
    pub(super) fn find_rank(&self) -> Ident {
        if self.plan.get.without_ranks().is_none() {
            return self.find_folded();
        }
        self.item("find_rank", |name| {
            let (input, value, body) = (
                self.input_type(&quote!()),
                self.value_type(),
                self.searched(),
            );
            quote!(#[inline] fn #name(query: #input) -> Found<#value> { #body })
        })
    }

    /// A function body that tries the steps from `index` on, reached as the plan says.
    fn steps_from(&self, index: usize) -> TokenStream {
        let (chain, step) = (&self.plan.get, self.plan.get.nodes.get(index));
        let body = || match step {
            Some((_, node)) => self.node(node, index),
            None => self.searched(),
        };
        if step.map_or(chain.fallback, |(call, _)| Some(*call)) != Some(Call::Cold) {
            return body();
        }
        let rare = self.add("find_rare", |name| {
            let (input, value, body) = (self.input_type(&quote!()), self.value_type(), body());
            quote! {
                /// The later steps. They give a rank, since that comes back in registers.
                #[cold]
                #[inline(never)]
                fn #name(query: #input) -> Position {
                    #[inline(always)]
                    fn steps(query: #input) -> Found<#value> { #body }
                    Found::ok(&steps(query)).ok_or(0)
                }
            }
        });
        self.at(&quote!(#rare(query)))
    }

    /// What the search finds of `query`. A binary tree has branched on a miss, and so looks up no value for one.
    fn searched(&self) -> TokenStream {
        let values = self.values();
        if let Some(rank) = self.by_tree(&quote!(usize)) {
            return quote!(Found::ranked(#rank, #values));
        }
        let search = self.search();
        match self.plan.get.outcome {
            Outcome::Branch => quote!(Found::ranked(#search(query).unwrap_or(usize::MAX), #values)),
            _ => self.at(&quote!(#search(query))),
        }
    }

    fn node(&self, node: &Node, index: usize) -> TokenStream {
        let has_values = self.plan.get.values_by_slot == Some(index);
        match node {
            Node::Heavy(heavy) => {
                let comparisons = Vec::from_iter(heavy.ranks.iter().map(|&rank| self.heavy(rank)));
                let later = self.steps_from(index + 1);
                quote!(#(#comparisons)* #later)
            }
            Node::Filter(filter) => {
                let [first, last] = [filter.lengths.first, filter.lengths.last]
                    .map(|lengths| array(lengths.map(Literal::u32_unsuffixed)));
                let holds =
                    "For each first and each last byte, the lengths that keys have, as bits.";
                let name = self.add_static(
                    "FILTER",
                    holds,
                    quote!(runtime::Filter),
                    quote!(runtime::Filter { first: #first, last: #last }),
                );
                let later = self.steps_from(index + 1);
                quote!(if !runtime::Filter::admits(&#name, query) { return Found::MISS; } #later)
            }
            Node::Packed(packed) => self.packed(packed, index),
            Node::Pooled(pooled) => self.pooled(pooled, has_values),
            Node::Staged(staged) => self.staged(staged, &|| self.steps_from(index + 1)),
            Node::Compiled(compiled) => self.compiled(compiled),
            Node::Hashed(hashed) => self.hashed(hashed, has_values),
        }
    }

    /// A statement that returns if the query is this key.
    fn heavy(&self, rank: usize) -> TokenStream {
        if self.plan.sorts_keys {
            let (own, visit, compare, probe) =
                (self.rank_of(rank), visit(), self.compare(), self.probe());
            let own = constant(&own, self.is_old_rust);
            let found = self.at(&quote!(Ok(#own)));
            let test = self.beside(
                Some(rank),
                quote!(if #compare(#probe, #own).is_eq() { return #found; }),
            );
            return quote!(#visit #test);
        }
        let fold = self.fold();
        let key = Literal::byte_string(self.table.text(rank));
        let rank = number(rank);
        let found = self.at(&quote!(Ok(#rank)));
        quote!(if runtime::equals::<#fold>(query, #key) { return #found; })
    }

    fn hashed(&self, hashed: &Hashed, has_values: bool) -> TokenStream {
        let ranks = hashed.placed.ranks.iter().copied();
        let (node, element, keys, query) = if hashed.words == 1 {
            let key = format_ident!("u{}", 8 * hashed.key_bytes);
            let keys = hashed.keys.iter().copied().map(Literal::u64_unsuffixed);
            (
                quote!(Hashed),
                quote!(#key),
                self.keyed(ranks.zip(keys)),
                self.word(),
            )
        } else {
            let (count, words) = (number(hashed.words), self.packed_words());
            let keys = hashed
                .keys
                .chunks(hashed.words)
                .map(|words| array(words.iter().copied().map(hex)));
            (
                quote!(HashedWords),
                quote!([u64; #count]),
                self.keyed(ranks.zip(keys)),
                quote!([#(#words),*]),
            )
        };
        let holds = "The key in each slot. A free slot repeats another.";
        let slots = number(hashed.placed.ranks.len());
        let keys = self.add_static("SLOTS", holds, quote!([#element; #slots]), keys);
        let (fields, in_slot) = self.placement(&hashed.placed, "", has_values);
        quote! {
            let node = runtime::#node { #fields, keys: &#keys };
            let found = node.find(#query);
            #in_slot
        }
    }

    fn pooled(&self, pooled: &Pooled, has_values: bool) -> TokenStream {
        let (text, length) = (
            Literal::byte_string(&pooled.pool),
            number(pooled.pool.len()),
        );
        let holds = "The keys of the slots, end to end.";
        let pool = self.add_static("POOLED_KEYS", holds, quote!([u8; #length]), quote!(*#text));
        let holds = "Where the key of each slot starts, then where the last one ends.";
        let offsets = self.add_cells("POOLED_OFFSETS", holds, &pooled.offsets);
        let (fields, in_slot) = self.placement(&pooled.placed, "POOLED_", has_values);
        let [shortest, longest, windows] =
            [pooled.lengths.0, pooled.lengths.1, pooled.windows].map(number);
        let hashed = pooled.hashed.map(Literal::u16_unsuffixed);
        let hashed = hashed.map_or(quote!(None), |words| quote!(Some(#words)));
        let fold = self.fold();
        quote! {
            let node = runtime::Windowed::<_, _, #fold> {
                lengths: (#shortest, #longest), hashed: #hashed, windows: #windows, #fields, offsets: &#offsets, pool: &#pool
            };
            let found = node.find(query);
            #in_slot
        }
    }

    fn packed(&self, packed: &Packed, index: usize) -> TokenStream {
        let count = packed::words(packed.reach);
        let words = packed
            .words
            .chunks(count)
            .map(|words| array(words.iter().copied().map(hex)));
        let words = self.keyed(packed.placed.ranks.iter().copied().zip(words));
        let spills = array(packed.spills.iter().copied().map(Literal::u16_unsuffixed));
        let lengths = data::bytes(&packed.lengths);
        let sizes = [count, packed.lengths.len(), packed.spills.len()].map(number);
        let slots = self.add_static(
            "SLOTS",
            "The bytes and the length of the key in each slot.",
            quote!(runtime::Slots<#(#sizes),*>),
            quote!(runtime::Slots { words: #words, spills: #spills, lengths: #lengths }),
        );

        let (fields, in_slot) = self.placement(
            &packed.placed,
            "",
            self.plan.get.values_by_slot == Some(index),
        );
        let (reach, fold, plain) = (number(packed.reach), self.fold(), packed.has_quick_fold);
        let spill_shift = Literal::u32_unsuffixed(packed.spill_shift);
        let hashing = match packed.hashing {
            Hashing::Sample => quote!(Sample),
            Hashing::Sum(chosen) => {
                let chosen = Literal::u8_unsuffixed(chosen);
                quote!(Sum(#chosen))
            }
            Hashing::Words => quote!(Words),
        };
        let (spilled, is_left) = match packed.holds {
            Holds::All => (quote!(_), None),
            Holds::Within => (quote!(_), Some(quote!(query.len() > #reach))),
            Holds::Short | Holds::Winners => (quote!(spilled), Some(quote!(spilled))),
            Holds::Heaviest(_) => (quote!(_), Some(quote!(left != 0))),
        };
        let later = is_left.map(|is_left| {
            let later = self.steps_from(index + 1);
            quote!(if #is_left { return #later; })
        });
        quote! {
            let node = runtime::Packed::<_, #reach, #fold> {
                hashing: runtime::Hashing::#hashing, plain: #plain, spill_shift: #spill_shift, #fields
            };
            let (found, left, #spilled) = node.compare(&#slots, query);
            #later
            let found = #in_slot;
            Found::unless(found, left)
        }
    }

    /// A hashed node's `seed` and `index` fields, and the `Found` of its position `found`. The names
    /// of its arrays start with `prefix`. With `has_values`, the values are repeated by slot.
    pub(super) fn placement(
        &self,
        placed: &Placed,
        prefix: &str,
        has_values: bool,
    ) -> (TokenStream, TokenStream) {
        let by_slot = Vec::from_iter(placed.ranks.iter().map(|rank| rank.unwrap_or(0) as u32));
        let ranks = self.add_cells(
            &format!("{prefix}RANKS"),
            "The rank of the key in each slot.",
            &by_slot,
        );
        let indexing = if placed.displacements.is_empty() {
            quote!(runtime::Flat)
        } else {
            let holds = match placed.homes {
                1 => "The slot that each hash leads to.",
                _ => "For each row of hashes, how far its keys are moved to reach free slots.",
            };
            let rows = self.add_cells(&format!("{prefix}ROWS"), holds, &placed.displacements);
            let homes = number(placed.homes);
            quote!(runtime::Displaced { rows: &#rows, homes: #homes })
        };
        let copies = if has_values {
            self.copies_at(prefix, &by_slot, &ranks)
        } else {
            quote!(None)
        };
        let (seed, values) = (hex(placed.seed), self.values());
        (
            quote!(seed: #seed, index: #indexing),
            quote!(Found::in_slot(found, &#ranks, #values, #copies)),
        )
    }

    /// [`Self::copies`] for ranks that the macro knows, and has put in the array `name`.
    fn copies_at(&self, prefix: &str, ranks: &[u32], name: &Ident) -> TokenStream {
        let greatest = ranks.iter().max().map_or(0, |&rank| rank as usize);
        self.copies(prefix, &number(ranks.len()), &cell_type(greatest), name)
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
}
