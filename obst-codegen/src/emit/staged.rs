//! The staged node: its tiers, their arrays, and the step from a cell to a value.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Emitter;
use super::data::{self, array, cell_type, number};
use super::search::visit;
use crate::plan::node::staged::{Stage, Staged, Tier};
use crate::table::Sharing;

impl Emitter<'_> {
    /// A function body that gives the `Found` of `query`. `later` gives one for the steps after the node.
    pub(super) fn staged(&self, node: &Staged, later: &dyn Fn() -> TokenStream) -> TokenStream {
        let unless_copy = node.cells.awaits_copy().then(|| {
            let (value, find) = (self.value_type(), self.find_rank());
            quote!(if !runtime::ValueOf::<#value>::__OBST_IS_COPY { return #find(query); })
        });
        let offset = match (self.word(), node.base as u64) {
            (word, 0) => word,
            (word, base) => {
                let base = Literal::u64_unsuffixed(base);
                quote!((#word).wrapping_sub(#base))
            }
        };
        let may_copy = self.can_copy_values();
        let has_options = may_copy && node.tiers.iter().any(|tier| tier.has_options);
        let (mut found, mut branches) = (self.found_in_cell(node), Vec::new());
        let mut names = vec![quote!(cell)];
        for (index, tier) in node.tiers.iter().enumerate() {
            let is_last = node.is_final && index + 1 == node.tiers.len();
            let (mut reading, cell, cells) = self.tier(tier, index, is_last, node.has_copies);
            let mut results = vec![cell];
            if node.has_copies && may_copy {
                let copies = self.copies_by_cell(node, &tier.stages[0], &cells);
                found = quote!(Found::or_copy(#found, place, #copies));
                names.push(quote!(place));
                results.push(quote!(place));
            }
            if has_options && tier.has_options {
                let options = self.options(
                    node,
                    &format!("{cells}_OPTIONS"),
                    &cells,
                    tier.stages[tier.stages.len() - 1].cells.len(),
                );
                results.push(quote!(runtime::option_at(#options, place)));
            } else if has_options {
                let count = node.cells.miss as usize + 1;
                let options = self.options(node, "OPTIONS", &array((0..count).map(number)), count);
                let cell = std::mem::replace(&mut results[0], quote!(cell));
                reading.extend(quote!(let cell = #cell;));
                results.push(quote!(runtime::option_at(#options, cell)));
            }
            let (passed, results, end) = (
                vec![visit(); index],
                together(&results),
                number(tier.end as usize),
            );
            let test = (!is_last).then(|| quote!(if offset < #end));
            branches.push(quote!(#test { #(#passed)* #reading #results }));
        }
        if !node.is_final {
            let (passed, later) = (vec![visit(); node.tiers.len()], later());
            branches.push(quote!({ #(#passed)* return { #later }; }));
        }
        if has_options {
            found = quote!(Found::or_option(#found, option));
            names.push(quote!(option));
        }
        // The tiers join before the step to a value, so that the caller's load of it can merge with ours.
        let names = together(&names);
        quote!(#unless_copy let offset = #offset; let #names = #(#branches)else*; #found)
    }

    /// Statements that lead to the `place` of a cell, an expression for that cell, and the name of its array.
    fn tier(
        &self,
        tier: &Tier,
        index: usize,
        is_last: bool,
        has_copies: bool,
    ) -> (TokenStream, TokenStream, Ident) {
        let last = number(tier.end as usize - 1);
        let offset = if is_last {
            quote!(runtime::clamped(offset, #last))
        } else {
            quote!(offset as u32)
        };
        let (mut reading, mut place, mut cell, mut cells) =
            (TokenStream::new(), offset.clone(), TokenStream::new(), None);
        for (number, stage) in tier.stages.iter().enumerate() {
            let bits = match Literal::u32_unsuffixed(stage.shift) {
                _ if stage.shift == 0 => quote!(offset),
                shift => quote!((offset >> #shift)),
            };
            if number > 0 {
                let [size, grain] = [tier.stages[number - 1].shift - stage.shift, stage.grain]
                    .map(|shift| Literal::u32_unsuffixed(1 << shift));
                let page = if stage.grain == 0 {
                    quote!(page)
                } else {
                    quote!(page * #grain)
                };
                reading.extend(quote!(let page = #cell;));
                place = quote!(#page + #bits % #size);
            } else if stage.shift > 0 {
                let shift = Literal::u32_unsuffixed(stage.shift);
                (reading, place) = (quote!(let offset = #offset;), quote!(offset >> #shift));
            }
            let is_last = number + 1 == tier.stages.len();
            if is_last && (has_copies || tier.has_options) {
                reading.extend(quote!(let place = #place;));
                place = quote!(place);
            }
            let name = self.stage(
                stage,
                &format!("TIER_{}_STAGE_{}", index + 1, number + 1),
                is_last,
            );
            let width = Literal::u32_unsuffixed(stage.bits);
            cell = match stage.bits {
                8.. => quote!(runtime::read_cell(&#name, #place)),
                _ => quote!(runtime::read_bits::<#width>(&#name, #place)),
            };
            cells = Some(name);
        }
        if tier.is_cold {
            let rare = self.add("rare_cell", |name| quote!(#[cold] #[inline(never)] fn #name(offset: u64) -> u32 { #reading #cell }));
            (reading, cell) = (TokenStream::new(), quote!(#rare(offset)));
        }
        (reading, cell, cells.expect("a tier has a stage"))
    }

    fn stage(&self, stage: &Stage, name: &str, is_last: bool) -> Ident {
        let holds = match self
            .plan
            .get
            .without_ranks()
            .and_then(|node| node.cells.sharing.as_ref())
        {
            _ if !is_last => "Where each page of the next stage starts.",
            None => "For each integer its key's rank, or else the number of keys.",
            Some(Sharing::Members) => "For each integer, whether it is in the set.",
            Some(Sharing::Numbers(_)) => {
                "For each integer its value, or else one more than the greatest."
            }
            Some(Sharing::Classes { .. }) => {
                "For each integer the index of its value, or else one past the last."
            }
        };
        let byte = |cells: &[u32]| {
            cells
                .iter()
                .rfold(0, |byte, cell| byte << stage.bits | cell)
        };
        let cells = match stage.bits {
            8.. => &stage.cells,
            bits => &Vec::from_iter(stage.cells.chunks(8 / bits as usize).map(byte)),
        };
        let greatest = (u32::MAX >> (32 - stage.bits.max(8))) as usize;
        let (element, length) = (cell_type(greatest), number(cells.len()));
        self.add_static(
            name,
            holds,
            quote!([#element; #length]),
            data::cells(cells, greatest),
        )
    }

    /// The `Found` of a `cell`.
    fn found_in_cell(&self, node: &Staged) -> TokenStream {
        let miss = number(node.cells.miss as usize);
        match node.cells.sharing {
            Some(Sharing::Members) => quote!(Found::member(cell)),
            Some(Sharing::Numbers(_)) => quote!(runtime::numbered::<_, #miss>(cell)),
            _ => {
                let values = self.values_of_cells(node);
                quote!(Found::by_cell(cell, #values))
            }
        }
    }

    /// A reference to the values that cells are the indexes of.
    fn values_of_cells(&self, node: &Staged) -> TokenStream {
        let Some(Sharing::Classes { examples, .. }) = &node.cells.sharing else {
            return self.values();
        };
        let distinct = self.item("DISTINCT", |name| {
            let (value, values, count) = (self.value_type(), self.values(), number(examples.len()));
            let ranks = array(examples.iter().copied().map(Literal::u32_unsuffixed));
            self.array_of_values(
                name,
                "Each distinct value once, if they are `Copy`.",
                &quote!([#value; #count * runtime::ValueOf::<#value>::__OBST_IS_COPY as usize]),
                &quote!(runtime::ValueOf::<#value>::__OBST_COPIER.at_u32(#values, &#ranks)),
            )
        });
        self.borrowed(&distinct)
    }

    /// A reference to the values again, one for each of the `cells` of a stage, if they are small and `Copy`.
    fn copies_by_cell(&self, node: &Staged, stage: &Stage, cells: &Ident) -> TokenStream {
        let (value, values, count) = (
            self.value_type(),
            self.values_of_cells(node),
            number(stage.cells.len()),
        );
        let copy = format_ident!("at_u{}", stage.bits);
        self.borrowed(&self.add("CELL_COPIES", |name| {
            self.array_of_values(
                name,
                "The value of each cell, if they are small and `Copy`.",
                &quote!([#value; #count * runtime::ValueOf::<#value>::__OBST_COPIES]),
                &quote!(runtime::ValueOf::<#value>::__OBST_COPIER.#copy(#values, &#cells)),
            )
        }))
    }

    /// A reference to the answer of each of these `cells`, if such an `Option` fits a byte.
    fn options(
        &self,
        node: &Staged,
        name: &str,
        cells: &dyn ToTokens,
        count: usize,
    ) -> TokenStream {
        let (value, values, count) = (self.value_type(), self.values_of_cells(node), number(count));
        self.borrowed(&self.item(name, |name| {
            self.array_of_values(
                name,
                "The answer of each cell, if it fits a byte. The cells are then not linked.",
                &quote!([Option<#value>; #count * runtime::ValueOf::<#value>::__OBST_OPTIONS]),
                &quote!(runtime::ValueOf::<#value>::__OBST_COPIER.options(#values, &#cells)),
            )
        }))
    }
}

/// One part as it is, or several as a tuple.
fn together(parts: &[TokenStream]) -> TokenStream {
    match parts {
        [only] => only.clone(),
        _ => quote!((#(#parts),*)),
    }
}
