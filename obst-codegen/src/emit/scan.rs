//! `scan`, which gives the length of a word and what `find` learns of it.

use proc_macro2::Literal;
use quote::quote;

use super::Emitter;
use super::data::{array, number, tuple};
use super::items::Items;
use crate::plan::scan::{Measure, Scan};

impl Emitter<'_> {
    pub(super) fn scan(&self, scan: &Scan, items: &mut Items) {
        let (has_letters, count) = (scan.has_letters, number(scan.ranges.len()));
        let ranges = array(
            scan.ranges
                .iter()
                .map(|&(first, last)| tuple([first.into(), last.into()])),
        );
        items.add(quote!(const WORD: runtime::Word<#count> = runtime::Word { has_letters: #has_letters, ranges: #ranges };));
        let mut table = || {
            items.add_array(
                "WORD_BYTES",
                quote!(bool),
                256,
                quote!(runtime::Word::table(&WORD)),
            )
        };
        let length = match scan.measure {
            Measure::Vectors => {
                let table = table();
                quote!(runtime::Word::length(&WORD, &#table, rest))
            }
            Measure::Table => {
                let table = table();
                quote!(runtime::length_by(rest, |byte| #table[byte as usize]))
            }
            Measure::Comparisons => {
                quote!(runtime::length_by(rest, |byte| runtime::Word::contains(
                    &WORD, byte
                )))
            }
        };
        let mut body = quote!(let length = #length; (length, find(&rest[..length])));
        if let Some(node) = &scan.node {
            let (fold, words) = (self.table.kind.ignores_case(), number(node.words));
            let slot = |key: &[u64; 2]| {
                array(
                    key[..node.words]
                        .iter()
                        .copied()
                        .map(Literal::u64_unsuffixed),
                )
            };
            let keys = array(node.keys.iter().map(slot));
            let keys = items.add_array("WORDS", quote!([u64; #words]), node.keys.len(), keys);
            let (fields, in_slot) = self.placement(&node.placed, "WORD_", node.has_values, items);
            let longest = number(node.longest);
            items.add(quote! {
                // Two integers come back in registers. A miss has the rank `LEN`.
                #[cold]
                #[inline(never)]
                fn scan_rare(rest: &[u8]) -> (usize, usize) {
                    let length = #length;
                    (length, if length > #longest { LEN } else { Found::ok(&find(&rest[..length])).unwrap_or(LEN) })
                }
            });
            body = quote! {
                if !runtime::SCANS_VECTORS { return { #body }; }
                let Some((length, word)) = runtime::Word::short::<#fold, #words>(&WORD, rest) else {
                    let (length, rank) = scan_rare(rest);
                    return (length, Found::at(if rank < LEN { Ok(rank) } else { Err(0) }, &__VALUES[..]));
                };
                let found = runtime::HashedWords { #fields, keys: &#keys }.find(word);
                (length, #in_slot)
            };
        }
        items.add(
            quote!(#[inline(always)] fn scan(rest: &[u8]) -> (usize, Found<__Value>) { #body }),
        );
    }
}
