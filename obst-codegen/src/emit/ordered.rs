//! The ordered queries: `floor`, `ceiling` and `range`.

use std::ops::Range;

use obst_runtime::__v1::{HEAD_BYTES, Text};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Emitter;
use super::data::{array, cell_type, hex, number};
use super::items::Items;
use crate::plan::Ordered;
use crate::plan::ordered::bounds::Side;
use crate::plan::ordered::buckets::Buckets;
use crate::plan::ordered::forks::Forks;
use crate::plan::ordered::tree::Step;
use crate::plan::ordered::{Counting, Whole};

impl Emitter<'_> {
    /// What the API macros need for them, and for `get_const`.
    pub(super) fn ordered_queries(&self, ordered: &Ordered) -> TokenStream {
        let (root, mut items) = (self.root, Items::default());
        self.counting(&ordered.floor, &mut items);
        self.counting(&ordered.ceiling, &mut items);
        let prefix = ordered
            .prefix
            .as_ref()
            .map(|prefix| self.longest(prefix, &mut items));

        let unordered: Vec<_> = self
            .fields()
            .filter_map(|field| field.is_unordered())
            .collect();
        let (refusal, refusal_of_bounds) = (!unordered.is_empty())
            .then(|| {
                let test = quote!(#(#unordered)||*);
                (
                    quote!(if #test { return None; }),
                    quote!(if runtime::has_bound(&bounds, |query| #test) { return 0..0; }),
                )
            })
            .unzip();

        let (search, last) = (
            quote!(|query| search(input(query))),
            self.last(&quote!(rank)),
        );
        let (key_type, key, ranks) = if self.table.kind.has_ranges() {
            let number = self.first_field().consecutive_number();
            (
                quote!(RangeInclusive<Query<'static>>),
                quote!(first(rank)..=#last),
                quote!(runtime::ranks_overlapping(bounds, LEN, #search, |rank| (first(rank), #last), |query| #number)),
            )
        } else {
            let key = self.first(&quote!(str_or_empty), &quote!(bytes_or_empty));
            (
                quote!(Query<'static>),
                key,
                quote!(runtime::ranks_within(bounds, LEN, #search)),
            )
        };
        quote! {
            type Key = #key_type;

            #[inline]
            fn key(rank: usize) -> Key { #key }

            #items

            #[inline(always)]
            fn floor_rank(query: Query<'_>) -> Option<usize> {
                #root::__v1::record!(input(query));
                #refusal
                floor_count(input(query)).checked_sub(1)
            }

            #[inline(always)]
            fn ceiling_rank(query: Query<'_>) -> Option<usize> {
                #root::__v1::record!(input(query));
                #refusal
                Some(ceiling_count(input(query))).filter(|&rank| rank < LEN)
            }

            fn ranks<'q>(bounds: impl RangeBounds<Query<'q>>) -> Range<usize> {
                #refusal_of_bounds
                #ranks
            }

            fn is_ordered(query: Query<'_>) -> bool { true #(&& !#unordered)* }

            const fn search_const(query: Input<'_>) -> Position {
                let mut bisection = runtime::Bisection::new(LEN);
                while let Some(rank) = runtime::Bisection::next_rank(&bisection) {
                    runtime::Bisection::narrow(&mut bisection, rank, compare(probe_const(query), rank));
                }
                runtime::Bisection::position(&bisection)
            }

            #prefix
        }
    }

    /// Adds `floor_count` or `ceiling_count`.
    fn counting(&self, counting: &Counting, items: &mut Items) {
        let side = counting.side;
        let word = if side == Side::Floor {
            "floor"
        } else {
            "ceiling"
        };
        let (name, stem) = (format_ident!("{word}_count"), word.to_uppercase());
        let mut whole = match &counting.whole {
            _ if !counting.top.hands_over() => TokenStream::new(),
            Whole::Bisect => self.bisection(0..self.table.len(), side),
            Whole::Buckets(buckets) => {
                self.buckets(buckets, side, &format!("{stem}_BUCKETS"), items)
            }
            Whole::Forks(forks) => self.forks(forks, &format!("{stem}_FORKS"), items),
            Whole::Search => {
                let count = match side {
                    Side::Floor => quote!(runtime::count_through(search(query))),
                    Side::Ceiling => quote!(runtime::count_below(search(query))),
                };
                return items
                    .add(quote!(#[inline(always)] fn #name(query: Input<'_>) -> usize { #count }));
            }
        };
        if matches!(counting.top, Step::Branch(..)) && counting.top.hands_over() {
            let rest = format_ident!("{word}_count_rest");
            items.add(quote!(#[inline(never)] fn #rest(probe: Probe<'_>) -> usize { #whole }));
            whole = quote!(#rest(probe));
        }
        let mut count = self.step(&counting.top, side, &whole);
        if self.plan.has_heads
            && (0..self.table.len()).any(|rank| self.table.text(rank).len() > HEAD_BYTES)
        {
            let (untie, fold, is_floor) = (
                format_ident!("{word}_untied"),
                self.table.kind.ignores_case(),
                side == Side::Floor,
            );
            let neighbour = if is_floor {
                quote!(count.wrapping_sub(1))
            } else {
                quote!(count)
            };
            items.add(quote! {
                #[cold]
                #[inline(never)]
                fn #untie(query: Input<'_>, rank: usize) -> usize {
                    runtime::count_among_ties::<#fold, #is_floor>(query, rank, &HEADS, POOL)
                }
            });
            count = quote! {
                let count: usize = #count;
                if runtime::is_tied(&HEADS, #neighbour, probe.head) { #untie(query, #neighbour) } else { count }
            };
        }
        let probe = self.runtime_probe();
        items.add(quote! {
            #[inline]
            fn #name(query: Input<'_>) -> usize {
                let probe = #probe;
                #count
            }
        });
    }

    fn step(&self, step: &Step, side: Side, whole: &TokenStream) -> TokenStream {
        match step {
            Step::Count(count) => number(*count).into_token_stream(),
            Step::Branch(rank, sides) => {
                let [below, above] =
                    [&sides[0], &sides[1]].map(|step| self.step(step, side, whole));
                let passes = self.passes_key(*rank, side);
                quote!(if #passes { #above } else { runtime::keep_branch(); #below })
            }
            Step::Bisect(ranks) => self.bisection(ranks.clone(), side),
            Step::Whole => whole.clone(),
        }
    }

    fn bisection(&self, ranks: Range<usize>, side: Side) -> TokenStream {
        let (start, end, passes) = (number(ranks.start), number(ranks.end), self.passes(side));
        quote!(runtime::count_within(#start..#end, |rank| #passes))
    }

    /// Whether `probe` has passed the key of `rank`. Of strings it compares only the heads.
    pub(super) fn passes(&self, side: Side) -> TokenStream {
        let operator = operator(side);
        match self.compared(side) {
            Some((probe, keys)) => {
                let key = self.first_field().stored_as_probe(quote!(#keys[rank]));
                quote!(#probe #operator (#key))
            }
            None if side == Side::Floor => quote!(compare(probe, rank).is_ge()),
            None => quote!(compare(probe, rank).is_gt()),
        }
    }

    /// The probe as a scalar and the array that it is compared with, where there are such.
    fn compared(&self, side: Side) -> Option<(TokenStream, TokenStream)> {
        Some(match self.table.key_type.plain()? {
            _ if self.plan.has_heads => (quote!(probe.head), quote!(HEADS)),
            column if column.is_text() => return None,
            _ if side == Side::Ceiling && self.table.kind.has_ranges() => {
                (quote!(probe), quote!(__LASTS))
            }
            _ => (quote!(probe), quote!(__FIRSTS)),
        })
    }

    /// [`Self::passes`] for one key, which is an immediate if the macro knows it.
    fn passes_key(&self, rank: usize, side: Side) -> TokenStream {
        let (key, operator) = (&self.table.entries[rank].key, operator(side));
        if self.plan.has_heads {
            let head = hex(Text::<false>::new_const(self.table.text(rank)).head);
            return quote!(probe.head #operator #head);
        }
        let end = if side == Side::Floor {
            &key.atoms[0]
        } else {
            key.last_atom()
        };
        if self.table.has_known_words() {
            let end = self.first_field().value(end, self.root);
            return quote!(probe #operator #end);
        }
        let (rank, passes) = (number(rank), self.passes(side));
        quote!({ let rank = #rank; #passes })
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

    pub(super) fn buckets(
        &self,
        buckets: &Buckets,
        side: Side,
        stem: &str,
        items: &mut Items,
    ) -> TokenStream {
        let (outline, cells) = (&buckets.outline, items.add_cells(stem, &buckets.cells));
        let [steps, shift] = [outline.steps, outline.shift].map(Literal::u32_unsuffixed);
        let (offset, operator) = (
            self.clamped_offset(outline.base, outline.top),
            operator(side),
        );
        let (probe, keys) = self.compared(side).expect("buckets index words");
        quote!(runtime::count_from_bucket::<#steps, _, { LEN }>(&#cells, #offset >> #shift, &#keys, move |bound| #probe #operator bound))
    }

    fn forks(&self, forks: &Forks, stem: &str, items: &mut Items) -> TokenStream {
        let (width, mut query) = (1 << forks.bits, self.clamped_offset(forks.base, forks.top));
        let mut bound_type = quote!(u64);
        let mut literal: fn(u64) -> Literal = Literal::u64_unsuffixed;
        if forks.are_lanes() {
            // Vector instructions compare signed numbers.
            (bound_type, query) = (quote!(i32), quote!(#query as i32 ^ i32::MIN));
            literal = |bound| Literal::i32_unsuffixed(bound as i32 ^ i32::MIN);
        }
        let nodes = forks.nodes.iter().map(|node| {
            let bounds = (0..width)
                .map(|place| literal(node.bounds.get(place).copied().unwrap_or(u64::MAX)));
            let next = (0..width).map(|place| number(node.next.get(place).copied().unwrap_or(0)));
            let (bounds, next) = (array(bounds), array(next));
            quote!(runtime::Fork { bounds: #bounds, next: #next })
        });
        let (cell, width) = (
            cell_type(self.table.len() + forks.nodes.len()),
            number(width),
        );
        let name = items.add_array(
            stem,
            quote!(runtime::Fork<#bound_type, #cell, #width>),
            forks.nodes.len(),
            quote!([#(#nodes),*]),
        );
        let rounds = Literal::u32_unsuffixed(forks.rounds);
        quote!(runtime::count_by_forks::<{ LEN }, #rounds, _, _, #width>(&#name, #query))
    }
}

fn operator(side: Side) -> TokenStream {
    if side == Side::Floor {
        quote!(>=)
    } else {
        quote!(>)
    }
}
