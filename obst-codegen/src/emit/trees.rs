//! The paper's binary tree, as nested comparisons or as an array.

use std::ops::Range;

use obst_runtime::__private::initials;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::data::{self, array, cell_type, number};
use super::search::visit;
use crate::key_type::Atom;
use crate::plan::search::Search;
use crate::plan::search::binary::{Array, Unrolled};

impl Emitter<'_> {
    /// If the search is a binary tree, a call that gives this `runtime::Answer` for `query`.
    pub(super) fn by_tree(&self, answer: &TokenStream) -> Option<TokenStream> {
        let mut probe = self.probe();
        let define = |body: &dyn Fn(&Ident) -> TokenStream| {
            self.item("tree", |name| {
                let function = body(name);
                let has_spelling = self.table.has_known_strings()
                    && matches!(self.plan.search, Search::Unrolled(_));
                let legend = has_spelling.then(|| {
                    data::doc(
                        "`order` compares the bytes that set a key apart, and `finish` the rest.",
                    )
                });
                quote! {
                    /// The search tree. It gives the rank of the key or the gap that a query reaches.
                    #legend
                    #[inline]
                    #function
                }
            })
        };
        let name = match &self.plan.search {
            Search::Unrolled(tree) => {
                if self.table.has_known_strings() {
                    probe = quote!(runtime::Spelling::new(query));
                }
                define(&|name| {
                    self.tree_function(
                        name,
                        tree,
                        &self.subtree(tree, tree.tree.root, 0..self.table.len()),
                    )
                })
            }
            Search::Array(array) => {
                let (input, own) = (
                    self.input_type(&quote!()),
                    std::mem::replace(&mut probe, quote!(query)),
                );
                define(&|name| {
                    let body = self.array_tree(array);
                    quote!(fn #name<Leaf: runtime::Answer>(query: #input) -> Leaf { let probe = #own; #body })
                })
            }
            _ => return None,
        };
        Some(quote!(#name::<#answer>(#probe)))
    }

    fn tree_function(&self, name: &Ident, tree: &Unrolled, body: &TokenStream) -> TokenStream {
        let (fold, is_deep) = (self.fold(), tree.is_deep);
        let probe = match self.table.has_known_strings() {
            true => quote!(runtime::Spelling<'_, #fold, #is_deep>),
            false => self.probe_type(&quote!('_)),
        };
        quote!(fn #name<Leaf: runtime::Answer>(probe: #probe) -> Leaf { #body })
    }

    /// The subtree over `ranks`, as the contents of a block.
    fn subtree(&self, tree: &Unrolled, node: Option<usize>, ranks: Range<usize>) -> TokenStream {
        let Some(rank) = node else {
            let gap = number(ranks.start);
            return quote!(Leaf::gap(#gap));
        };
        let body = || {
            let [left, right] = tree.tree.children[rank];
            let left = self.subtree(tree, left, ranks.start..rank);
            let right = self.subtree(tree, right, rank + 1..ranks.end);
            let (visit, comparison) = (visit(), self.comparison(tree, rank, &left, &right));
            quote!(#visit #comparison)
        };
        if !tree.is_function[rank] {
            return body();
        }
        let name = self.add(
            &format!("tree_{}_to_{}", ranks.start, ranks.end - 1),
            |name| {
                let function = self.tree_function(name, tree, &body());
                quote!(#[inline(never)] #function)
            },
        );
        quote!(#name(probe))
    }

    /// One three-way node. A plain key that the macro knows is an immediate.
    fn comparison(
        &self,
        tree: &Unrolled,
        rank: usize,
        left: &TokenStream,
        right: &TokenStream,
    ) -> TokenStream {
        let (key, own) = (&self.table.entries[rank].key, number(rank));
        let node = match &key.atoms[0] {
            _ if !self.table.kind.is_known() || self.table.key_type.is_tuple => {
                let compare = self.compare();
                quote!(match #compare(probe, #own) { Less => { #left } Greater => { #right } Equal => Leaf::key(#own) })
            }
            Atom::Text(_) => {
                let text = Literal::byte_string(self.table.text(rank));
                let [start, end] = [tree.places[rank].start, tree.places[rank].end].map(number);
                let finish = quote!(probe.finish(#text, #end.., #own));
                if tree.places[rank].is_empty() {
                    return finish;
                }
                return quote! {
                    let order = probe.order(#text, #start..#end);
                    if order < 0 { #left } else if order > 0 { #right } else { #finish }
                };
            }
            first => {
                let [first, last] =
                    [first, key.last_atom()].map(|end| self.first_field().value(end, self.root));
                quote!(if probe < #first { #left } else if probe > #last { #right } else { Leaf::key(#own) })
            }
        };
        self.beside(Some(rank).filter(|_| self.has_coded_keys()), node)
    }

    /// Statements that give the answer for `query`, which has a `probe`.
    fn array_tree(&self, Array { tree, branches }: &Array) -> TokenStream {
        let (keys, len) = (self.table.len(), self.len());
        let pair =
            |pair: &[Option<usize>; 2]| array(pair.map(|child| number(child.unwrap_or(keys))));
        let (cell, children) = (cell_type(keys), array(tree.children.iter().map(pair)));
        let holds = "The ranks of each key's left and right child, or the number of keys for none.";
        let children = self.add_static("CHILDREN", holds, quote!([[#cell; 2]; #len]), children);
        let root = number(tree.root.unwrap_or(0));
        let by_order = || {
            let (method, order) = (
                if *branches {
                    quote!(follow)
                } else {
                    quote!(walk)
                },
                self.order(),
            );
            quote!(node.#method(#order))
        };
        let search = match (self.table.has_known_strings(), self.plan.has_heads) {
            (false, _) => by_order(),
            (true, false) => self.walk_texts(),
            (true, true) => {
                let (small, large) = (self.walk_texts(), by_order());
                quote!(if runtime::IS_SMALL_CORE { #small } else { #large })
            }
        };
        quote!(let node = runtime::Tree { root: #root, children: &#children }; #search)
    }

    fn walk_texts(&self) -> TokenStream {
        let (field, len, fold) = (self.first_field(), self.len(), self.fold());
        let of_rank =
            |rank: usize| Literal::u16_unsuffixed(initials::<false>(self.table.text(rank)));
        let initials = array((0..self.table.len()).map(of_rank));
        let holds = "The first two bytes of each key.";
        let initials = self.add_static("INITIALS", holds, quote!([u16; #len]), initials);
        let ends = self.texts(field).scan(0, |end, text| {
            *end += text.len() as u32;
            Some(*end)
        });
        let ends = self.add_cells(
            "ENDS",
            "Zero, then where each key ends.",
            &Vec::from_iter([0].into_iter().chain(ends)),
        );
        let (text, as_bytes) = (
            self.text(field),
            field.column.is_str().then(|| quote!(.as_bytes())),
        );
        quote!(node.walk_texts::<_, #fold>(query, &#initials, &#ends, #text #as_bytes))
    }
}
