//! The ordered queries, `floor`, `ceiling` and `range`, and the searches that count the keys passed.

use std::ops::Range;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::data::{array, cell_type, number};
use crate::plan::search::Search;
use crate::plan::search::bounds::Side;
use crate::plan::search::branches::Step;
use crate::plan::search::buckets::Buckets;
use crate::plan::search::forks::Forks;
use crate::plan::search::wide::WideNode;

impl Emitter<'_> {
    /// The rank of the floor or the ceiling of `input`, as an `Option`.
    pub(super) fn nearest(&self, side: Side, input: &TokenStream) -> TokenStream {
        let counter = self.counter(side);
        let input = self.folded(input);
        let count = quote!(#counter(#input));
        let (len, nearest) = (
            self.len(),
            if side == Side::Floor {
                quote!(last_behind)
            } else {
                quote!(first_ahead)
            },
        );
        quote!(runtime::#nearest(#count, #len))
    }

    /// The ranks of the keys within `bounds`.
    pub(super) fn ranks(&self) -> TokenStream {
        let (len, search) = (self.len(), self.search_folded());
        if self.table.key_type.is_plain_text() {
            let query = self.query_type(&quote!());
            return quote!(runtime::ranks_within_texts::<#query>(bounds, #len, #search));
        }
        let mut ranks = quote!(runtime::ranks_within(bounds, #len, #search));
        if self.table.kind.has_ranges() {
            let (first, last) = (self.first(&quote!(rank)), self.last(&quote!(rank)));
            let number = self.first_field().consecutive_number();
            ranks = quote!(runtime::ranks_overlapping(bounds, #len, #search, |rank| (#first, #last), |query| #number));
        }
        match self.is_unordered() {
            Some(test) => {
                quote!(if runtime::has_bound(&bounds, |query| #test) { 0..0 } else { #ranks })
            }
            None => ranks,
        }
    }

    /// The function that counts the keys which an input has passed.
    pub(super) fn counter(&self, side: Side) -> Ident {
        let (word, counting, doc) = match side {
            Side::Floor => (
                "floor",
                &self.plan.floor,
                " How many keys start at or below `query`.",
            ),
            Side::Ceiling => (
                "ceiling",
                &self.plan.ceiling,
                " How many keys end below `query`.",
            ),
        };
        self.item(&format!("{word}_count"), |name| {
            let (counting, input) = (counting.as_ref().expect("its method has a plan"), self.input_type(&quote!()));
            let Some(search) = &counting.whole else {
                let or_equal = side == Side::Floor;
                let count = match self.by_tree(&quote!(runtime::Passed<#or_equal>)) {
                    Some(passed) => quote!(#passed.0),
                    None => count_of(side, &self.search(), &quote!(query)),
                };
                return quote!(#[doc = #doc] #[inline(always)] fn #name(query: #input) -> usize { #count });
            };
            let whole = || self.count(search, side, &format!("{}_", word.to_uppercase()));
            let mut count = match counting.top {
                Step::Whole => whole(),
                _ => self.branches(&counting.top, side, &|| {
                    self.item(&format!("{word}_count_rest"), |name| {
                        let (probe, whole) = (self.probe_type(&quote!('_)), whole());
                        quote!(#[inline(never)] fn #name(probe: #probe) -> usize { #whole })
                    })
                }),
            };
            if counting.has_ties {
                let (heads, pool) = (self.heads(), self.pool(self.first_field()));
                let untie = if side == Side::Floor { quote!(untie_through) } else { quote!(untie_below) };
                // A branch's comment can stand only at the start of a block.
                let own = if counting.top.branches() > 0 { quote!({ #count }) } else { count };
                count = quote!(let count = #own; probe.#untie(count, &#heads, &#pool));
            }
            let probe = self.probe();
            quote!(#[doc = #doc] #[inline] fn #name(query: #input) -> usize { let probe = #probe; #count })
        })
    }

    /// `rest` adds the function that counts among all keys.
    fn branches(&self, step: &Step, side: Side, rest: &dyn Fn() -> Ident) -> TokenStream {
        match step {
            Step::Count(count) => number(*count).into_token_stream(),
            Step::Branch(rank, sides) => {
                let [below, above] =
                    [&sides[0], &sides[1]].map(|step| self.branches(step, side, rest));
                let passes = self.passes_key(*rank, side);
                let branch = quote!(if #passes { #above } else { runtime::keep_branch(); #below });
                self.beside(Some(*rank).filter(|_| self.has_coded_keys()), branch)
            }
            Step::Bisect(ranks) => self.bisection(ranks.clone(), side),
            Step::Whole => {
                let rest = rest();
                quote!(#rest(probe))
            }
        }
    }

    /// The count for `probe`, by a search that counts. The name of its data starts with `prefix`.
    pub(super) fn count(&self, search: &Search, side: Side, prefix: &str) -> TokenStream {
        match search {
            Search::Buckets(buckets) => self.buckets(buckets, side, prefix),
            Search::Forks(forks) => self.forks(forks, prefix),
            _ => self.bisection(0..self.table.len(), side),
        }
    }

    fn bisection(&self, ranks: Range<usize>, side: Side) -> TokenStream {
        let start = number(ranks.start);
        let end = number(ranks.end);
        if let Some((probe, keys)) = self.compared(side) {
            let borrow = (self.plan.has_heads || !self.has_const_scalars()).then(|| quote!(&));
            let (operator, key) = (
                operator(side),
                self.first_field().stored_as_probe(quote!(bound)),
            );
            return quote!(runtime::count_among(#borrow #keys, #start..#end, |bound| #probe #operator #key));
        }
        let passes = self.passes(side, &quote!(rank));
        quote!(runtime::count_within(#start..#end, |rank| #passes))
    }

    /// Whether `probe` has passed the key of `rank`. Of strings it compares only the heads.
    pub(super) fn passes(&self, side: Side, rank: &dyn ToTokens) -> TokenStream {
        if let Some((probe, keys)) = self.compared(side) {
            let operator = operator(side);
            let key = self.first_field().stored_as_probe(quote!(#keys[#rank]));
            let len = self.len();
            return quote!(#rank < #len && #probe #operator #key);
        }
        let compare = self.compare();
        let test = if side == Side::Floor {
            quote!(is_ge)
        } else {
            quote!(is_gt)
        };
        quote!(#compare(probe, #rank).#test())
    }

    /// The probe as a scalar and the array that it is compared with, where there are such.
    fn compared(&self, side: Side) -> Option<(TokenStream, Ident)> {
        Some(match self.table.key_type.plain()? {
            _ if self.plan.has_heads => (quote!(probe.head), self.heads()),
            column if column.is_text() => return None,
            _ if side == Side::Ceiling => (quote!(probe), self.lasts(self.first_field())),
            _ => (quote!(probe), self.firsts(self.first_field())),
        })
    }

    /// [`Self::passes`] for one key, which is an immediate if the macro knows it.
    fn passes_key(&self, rank: usize, side: Side) -> TokenStream {
        let (key, operator) = (&self.table.entries[rank].key, operator(side));
        if self.plan.has_heads {
            let head = self.head(rank);
            return quote!(probe.head #operator #head);
        } else if !self.table.has_known_words() {
            return self.passes(side, &number(rank));
        }
        let end = if side == Side::Floor {
            &key.atoms[0]
        } else {
            key.last_atom()
        };
        let end = self.first_field().value(end, self.root);
        quote!(probe #operator #end)
    }

    /// The distance of the probe's word from `base`, once it is clamped to `base..=top`.
    fn clamped_offset(&self, base: u128, top: u128) -> TokenStream {
        let field = self.first_field();
        let word = match field.column {
            column if column.is_text() => quote!(probe.head),
            column if column.is_signed() => quote!(probe as i64),
            _ => quote!(probe as u64),
        };
        let literal =
            |end: u128| Literal::i128_unsuffixed(end.wrapping_sub(field.column.zero()) as i128);
        let [low, high] = [base, top].map(literal);
        quote!(runtime::clamped_offset(#word, #low, #high))
    }

    fn buckets(&self, buckets: &Buckets, side: Side, prefix: &str) -> TokenStream {
        let holds = "For each stretch of queries, the count that a search starts from.";
        let outline = &buckets.outline;
        let cells = self.add_cells(&format!("{prefix}BUCKETS"), holds, &buckets.cells);
        let [steps, shift] = [outline.steps, outline.shift].map(Literal::u32_unsuffixed);
        let (offset, (probe, keys)) = (
            self.clamped_offset(outline.base, outline.top),
            self.compared(side).expect("buckets index words"),
        );
        let count = if side == Side::Floor {
            quote!(count_through)
        } else {
            quote!(count_below)
        };
        quote!(runtime::Bucketed { cells: &#cells, steps: #steps, keys: &#keys }.#count(#offset >> #shift, #probe))
    }

    fn forks(&self, forks: &Forks, prefix: &str) -> TokenStream {
        let keys = self.table.len();
        let width = 1 << forks.bits;
        let mut query = self.clamped_offset(forks.base, forks.top);
        let mut bound_type = quote!(u64);
        let mut literal: fn(u64) -> Literal = Literal::u64_unsuffixed;
        if forks.are_lanes() {
            // Vector instructions compare signed numbers.
            (bound_type, query) = (quote!(i32), quote!(#query as i32 ^ i32::MIN));
            literal = |bound| Literal::i32_unsuffixed(bound as i32 ^ i32::MIN);
        }
        let fork = |node: &WideNode| {
            let ranks = || (0..width).map(|place| node.ranks.get(place).copied());
            let bounds = self.keyed(ranks().map(|rank| {
                (
                    rank,
                    literal(rank.map_or(u64::MAX, |rank| forks.bounds[rank])),
                )
            }));
            let next = array(ranks().enumerate().map(|(place, rank)| {
                number(match node.children.get(place) {
                    None => 0,
                    Some(0) => rank.unwrap_or(node.end),
                    Some(child) => keys + 1 + child,
                })
            }));
            quote!(runtime::Fork { bounds: #bounds, next: #next })
        };
        let cell = cell_type(keys + forks.nodes.len());
        let nodes = forks.nodes.iter().map(fork);
        let ([width, count], len) = ([width, forks.nodes.len()].map(number), self.len());
        let name = self.add_static(
            &format!("{prefix}FORKS"),
            "A tree, the root first. A query goes on after the last bound below it.",
            quote!([runtime::Fork<#bound_type, #cell, #width>; #count]),
            quote!([#(#nodes),*]),
        );
        let rounds = Literal::u32_unsuffixed(forks.rounds);
        quote!(runtime::count_by_forks::<{ #len }, #rounds, _, _, #width>(&#name, #query))
    }
}

/// The count by a function that gives a position.
fn count_of(side: Side, search: &Ident, input: &TokenStream) -> TokenStream {
    match side {
        Side::Floor => quote!(runtime::count_through(#search(#input))),
        Side::Ceiling => quote!(runtime::count_below(#search(#input))),
    }
}

fn operator(side: Side) -> TokenStream {
    if side == Side::Floor {
        quote!(>=)
    } else {
        quote!(>)
    }
}
