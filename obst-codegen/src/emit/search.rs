//! `search`, which gives a query's key or gap.

use obst_runtime::__private::{Text, WIDE_PLACES};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::data::{array, cell_type, hex, number};
use crate::key_type::Column;
use crate::plan::search::Search;
use crate::plan::search::bounds::Side;
use crate::plan::search::multiway::WideTree;
use crate::plan::search::wide::WideNode;

impl Emitter<'_> {
    pub(super) fn search(&self) -> Ident {
        self.item("search", |name| {
            let by_data = || match &self.plan.search {
                Search::Multiway(tree) => self.wide_tree(tree),
                Search::Bisect if self.table.key_type.plain().is_none_or(Column::is_text) => {
                    let (len, order) = (self.len(), self.order());
                    quote!(runtime::bisect(#len, #order))
                }
                counter => {
                    let count = self.count(counter, Side::Floor, "");
                    let passes = self.passes(Side::Ceiling, &quote!(rank));
                    quote!(let count = #count; runtime::position_after(count, |rank| !(#passes)))
                }
            };
            let input = self.input_type(&quote!());
            let search = self.by_tree(&quote!(Position)).unwrap_or_else(|| {
                let (probe, search) = (self.probe(), by_data());
                quote!(let probe = #probe; #search)
            });
            quote! {
                /// The rank of the key that matches `query`, or else how many keys are below it.
                #[inline]
                fn #name(query: #input) -> Position {
                    #search
                }
            }
        })
    }

    /// The same for const code, as a call on `input`.
    pub(super) fn const_position(&self, input: &TokenStream) -> TokenStream {
        if self.table.key_type.is_plain_text() && !self.is_old_rust {
            let (pool, fold) = (self.pool(self.first_field()), self.fold());
            return quote!(#pool.search_in_const::<#fold>(#input));
        }
        let search = self.item("const_search", |name| {
            let (its_type, len, compare) =
                (self.input_type(&quote!()), self.len(), self.const_compare());
            let probe = self.const_probe(&quote!(query));
            quote! {
                const fn #name(query: #its_type) -> Position {
                    let (probe, mut left, mut right) = (#probe, 0, #len);
                    while left < right {
                        let rank = (left + right) / 2;
                        match #compare(probe, rank) {
                            Less => right = rank,
                            Equal => return Ok(rank),
                            Greater => left = rank + 1,
                        }
                    }
                    Err(left)
                }
            }
        });
        quote!(#search(#input))
    }

    /// The first bytes and the length of a plain string key, as a word that sorts as the key does.
    pub(super) fn head(&self, rank: usize) -> Literal {
        hex(Text::<false>::new_const(self.table.text(rank)).head)
    }

    pub(super) fn heads(&self) -> Ident {
        self.item("HEADS", |name| {
            let len = self.len();
            let heads = self.keyed((0..self.table.len()).map(|rank| (Some(rank), self.head(rank))));
            quote! {
                /// The first seven bytes and the length of each key, in ascending order.
                static #name: [u64; #len] = #heads;
            }
        })
    }

    /// A closure that orders `probe` against the key of a rank.
    pub(super) fn order(&self) -> TokenStream {
        if self.plan.has_heads && self.plan.search.reads_heads() {
            let (heads, pool) = (self.heads(), self.pool(self.first_field()));
            return quote!(|rank| probe.compare_pooled(&#heads, #pool, rank));
        }
        let compare = self.compare();
        quote!(|rank| #compare(probe, rank))
    }

    fn wide_tree(&self, tree: &WideTree) -> TokenStream {
        let lane = self.add("lane", |name| {
            let (field, its_type) = (self.first_field(), self.probe_type(&quote!('_)));
            let probe = field.of("probe");
            let origin = Literal::i128_unsuffixed(tree.lanes.origin);
            let shift = Literal::u32_unsuffixed(tree.lanes.shift);
            let lane = match field.column {
                column if column.is_text() => quote!(#probe.lane()),
                _ if tree.lanes.is_halved => {
                    quote!(runtime::integer_lane((#probe >> 1) as i128, #origin, #shift))
                }
                _ => quote!(runtime::integer_lane(#probe as i128, #origin, #shift)),
            };
            quote! {
                /// A summary in 32 bits that never falls as keys grow.
                #[inline(always)]
                const fn #name(probe: #its_type) -> i32 { #lane }
            }
        });
        let lane_of = |rank: Option<usize>| match (rank, &tree.lanes.known) {
            (None, _) => quote!(i32::MAX),
            (Some(rank), Some(lanes)) => Literal::i32_unsuffixed(lanes[rank]).into_token_stream(),
            (Some(rank), None) => {
                let probe = self.const_probe(&self.const_last(&number(rank).into_token_stream()));
                quote!(#lane(#probe))
            }
        };
        let node = |node: &WideNode| {
            let padded = |values: &[usize], padding: usize| {
                array(
                    (0..WIDE_PLACES)
                        .map(|place| number(values.get(place).copied().unwrap_or(padding))),
                )
            };
            let ranks = (0..WIDE_PLACES).map(|place| node.ranks.get(place).copied());
            let lanes = self.keyed(ranks.map(|rank| (rank, lane_of(rank))));
            let (ranks, children) = (padded(&node.ranks, node.end), padded(&node.children, 0));
            quote!(runtime::WideNode { lanes: #lanes, ranks: #ranks, children: #children })
        };
        let cell = cell_type(self.table.len());
        let count = number(tree.nodes.len());
        let nodes = tree.nodes.iter().map(node);
        let holds = "The nodes of the tree, the root first.";
        let nodes = self.add_static(
            "NODES",
            holds,
            quote!([runtime::WideNode<#cell>; #count]),
            quote!([#(#nodes),*]),
        );
        let ranges = self.table.kind.has_ranges();
        let rounds = Literal::u32_unsuffixed(tree.rounds);
        let (len, order) = (self.len(), self.order());
        quote! {
            let node = runtime::WideTree::<#cell, #ranges> { keys: #len, rounds: #rounds, nodes: &#nodes };
            node.search(#lane(probe), #order)
        }
    }
}

/// Marks a node that is plain code, in a build that counts visits.
pub(super) fn visit() -> Option<TokenStream> {
    cfg!(obst_count_visits).then(|| quote!(runtime::visit();))
}
