//! `search`, which gives a query's key or gap.

use std::ops::Range;

use obst_runtime::__v1::{HEAD_BYTES, Text, WIDE_PLACES};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Emitter;
use super::data::{array, cell_type, hex, number};
use super::items::Items;
use crate::key_type::Atom;
use crate::plan::binary::{BinaryTree, Unrolled};
use crate::plan::ordered::bounds::Side;
use crate::plan::search::Search;
use crate::plan::search::multiway::WideTree;

impl Emitter<'_> {
    pub(super) fn search(&self) -> TokenStream {
        let probe = self.runtime_probe();
        let mut items = Items::default();
        if self.plan.has_heads {
            let head = |rank: usize| Text::<false>::new_const(self.table.text(rank)).head;
            let heads = array((0..self.table.len()).map(head).map(Literal::u64_unsuffixed));
            items.add_array("HEADS", quote!(u64), self.table.len(), heads);
        }
        let order = if self.plan.search.reads_heads() {
            self.order()
        } else {
            quote!(compare(probe, rank))
        };
        let compare = quote!(|rank| #order);
        let search = match &self.plan.search {
            Search::Unrolled(tree) => {
                self.subtree(tree, tree.tree.root, 0..self.table.len(), &mut items)
            }
            Search::Array(array) => {
                let tree = self.array_tree(&array.tree, &mut items);
                let method = if array.branches {
                    quote!(follow)
                } else {
                    quote!(search)
                };
                quote!(#tree.#method(#compare))
            }
            Search::Multiway(tree) => {
                let tree = self.wide_tree(tree, &mut items);
                quote!(#tree.search(lane(probe), #compare))
            }
            Search::Bisect => quote!(runtime::bisect(LEN, #compare)),
            Search::Buckets(buckets, _) => {
                let (started, passes) = (
                    self.buckets(buckets, Side::Floor, "STARTS", &mut items),
                    self.passes(Side::Ceiling),
                );
                quote!(runtime::position_after(#started, |rank| !(#passes)))
            }
        };
        quote! {
            #items

            #[inline]
            fn search(query: Input<'_>) -> Position {
                let probe = #probe;
                #search
            }
        }
    }

    /// How `probe` compares with the key of `rank`.
    fn order(&self) -> TokenStream {
        if self.plan.has_heads {
            quote!(probe.compare_head(HEADS[rank], || compare(probe, rank)))
        } else {
            quote!(compare(probe, rank))
        }
    }

    /// The subtree over `ranks` as an expression. Any functions that it calls go to `items`.
    fn subtree(
        &self,
        tree: &Unrolled,
        node: Option<usize>,
        ranks: Range<usize>,
        items: &mut Items,
    ) -> TokenStream {
        let Some(rank) = node else {
            let gap = number(ranks.start);
            return quote!(Err(#gap));
        };
        let [left, right] = tree.tree.children[rank];
        let left = self.subtree(tree, left, ranks.start..rank, items);
        let right = self.subtree(tree, right, rank + 1..ranks.end, items);
        let (visit, comparison) = (visit(), self.comparison(rank, &left, &right));
        let body = if visit.is_some() {
            quote!({ #visit #comparison })
        } else {
            comparison
        };
        if !tree.is_function[rank] {
            return body;
        }
        let name = format_ident!("search_{}_to_{}", ranks.start, ranks.end - 1);
        items.add(quote!(#[inline(never)] fn #name(probe: Probe<'_>) -> Position { #body }));
        quote!(#name(probe))
    }

    /// One three-way node. A plain key that the macro knows is an immediate.
    fn comparison(&self, rank: usize, left: &TokenStream, right: &TokenStream) -> TokenStream {
        let (key, hit) = (&self.table.entries[rank].key, number(rank));
        let branch = |probe: TokenStream, first: &dyn ToTokens, last: &dyn ToTokens| quote!(if #probe < #first { #left } else if #probe > #last { #right } else { Ok(#hit) });
        let order = match &key.atoms[0] {
            _ if !self.table.kind.is_known() || self.table.key_type.is_tuple => {
                quote!(compare(probe, #hit))
            }
            Atom::Text(_) => {
                let folded = &self.table.entries[rank].sort_bytes;
                let head = hex(Text::<false>::new_const(folded).head);
                if folded.len() <= HEAD_BYTES {
                    return branch(quote!(probe.head), &head, &head);
                }
                let text = Literal::byte_string(folded);
                quote!(probe.compare_long(#head, #text))
            }
            first => {
                let [first, last] =
                    [first, key.last_atom()].map(|end| self.first_field().value(end, self.root));
                return branch(quote!(probe), &first, &last);
            }
        };
        quote!(match #order { Less => #left, Greater => #right, Equal => Ok(#hit) })
    }

    fn array_tree(&self, tree: &BinaryTree, items: &mut Items) -> TokenStream {
        let cell = cell_type(self.table.len());
        let pair = |(rank, pair): (usize, &[Option<usize>; 2])| {
            array(pair.map(|child| number(child.unwrap_or(rank))))
        };
        let children = array(tree.children.iter().enumerate().map(pair));
        items.add_array("CHILDREN", quote!([#cell; 2]), self.table.len(), children);
        let root = number(tree.root.unwrap_or(0));
        let height = number(
            tree.levels
                .iter()
                .max()
                .map_or(0, |&deepest| usize::from(deepest) + 1),
        );
        quote!(runtime::ArrayTree { root: #root, height: #height, children: &CHILDREN })
    }

    fn wide_tree(&self, tree: &WideTree, items: &mut Items) -> TokenStream {
        let lane_of = |rank: usize| match &tree.lanes.known {
            Some(lanes) => Literal::i32_unsuffixed(lanes[rank]).into_token_stream(),
            None => {
                let last = self.last(&number(rank));
                quote!(lane(probe_const(input(#last))))
            }
        };
        let nodes = tree.nodes.iter().map(|node| {
            let padded = |values: &[usize], padding: usize| {
                array(
                    (0..WIDE_PLACES)
                        .map(|place| number(values.get(place).copied().unwrap_or(padding))),
                )
            };
            let lanes = (0..WIDE_PLACES).map(|place| {
                node.ranks
                    .get(place)
                    .map_or(quote!(i32::MAX), |&rank| lane_of(rank))
            });
            let (ranks, children) = (padded(&node.ranks, node.end), padded(&node.children, 0));
            quote!(runtime::WideNode { lanes: [#(#lanes),*], ranks: #ranks, children: #children })
        });
        let cell = cell_type(self.table.len());
        items.add_array(
            "NODES",
            quote!(runtime::WideNode<#cell>),
            tree.nodes.len(),
            quote!([#(#nodes),*]),
        );

        let field = self.first_field();
        let (probe, origin) = (
            field.of("probe"),
            Literal::i128_unsuffixed(tree.lanes.origin),
        );
        let shift = Literal::u32_unsuffixed(tree.lanes.shift);
        let lane = match field.column {
            column if column.is_text() => quote!(#probe.lane()),
            _ if tree.lanes.is_halved => {
                quote!(runtime::integer_lane((#probe >> 1) as i128, #origin, #shift))
            }
            _ => quote!(runtime::integer_lane(#probe as i128, #origin, #shift)),
        };
        items.add(quote!(#[inline(always)] const fn lane(probe: Probe<'_>) -> i32 { #lane }));
        let (ranges, rounds) = (
            self.table.kind.has_ranges(),
            Literal::u32_unsuffixed(tree.rounds),
        );
        quote!(runtime::WideTree::<#cell, #ranges> { keys: LEN, rounds: #rounds, nodes: &NODES })
    }
}

/// Marks a node that is plain code, in a build that counts visits.
pub(super) fn visit() -> Option<TokenStream> {
    cfg!(obst_count_visits).then(|| quote!(runtime::visit();))
}
