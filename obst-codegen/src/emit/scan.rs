//! `scan`, which gives the length of a word and what `find` learns of it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use super::data::{array, hex, number, tuple};
use crate::plan::scan::{Measure, Scan, ShortKeys};

impl Emitter<'_> {
    /// Statements that bind `length` and `found` for the word that the bytes `rest` start with.
    pub(super) fn scanned(&self) -> TokenStream {
        let scan = self.scan(self.plan.scan.as_ref().expect("its method has a plan"));
        let word = quote!(runtime::word_of(rest, length));
        // A word that is not ASCII may fold to another key than the one that its bytes are.
        let corrected = (self.table.folds_unicode && self.table.word.is_some_and(|word| word.contains(0x80))).then(|| {
            let find = self.find_folded();
            quote!(let found = if runtime::unicode_case::is_ascii(#word) { found } else { #find(#word) };)
        });
        let record = self.record(&word);
        quote!(let (length, found) = #scan(rest); #corrected #record)
    }

    /// The constant that has the bytes of a word.
    pub(super) fn word_class(&self) -> Ident {
        self.item("WORD", |name| {
            let (has_letters, ranges) = self.table.word.unwrap_or_default().class();
            let (count, ranges) = (number(ranges.len()), array(ranges.iter().map(|&(first, last)| tuple([first.into(), last.into()]))));
            quote! {
                /// The bytes that a word may have.
                const #name: runtime::Word<#count> = runtime::Word { has_letters: #has_letters, ranges: #ranges };
            }
        })
    }

    fn scan(&self, scan: &Scan) -> Ident {
        self.item("scan", |name| {
            let word = self.word_class();
            let table = || {
                self.add_static(
                    "WORD_BYTES",
                    "Whether a word may have each byte.",
                    quote!([bool; 256]),
                    quote!(runtime::Word::table(&#word)),
                )
            };
            let length = match (
                scan.measure,
                (scan.measure != Measure::Comparisons).then(table),
            ) {
                (Measure::Vectors, table) => quote!(runtime::Word::length(&#word, &#table, rest)),
                (Measure::Table, table) => {
                    quote!(runtime::length_by(rest, |byte| #table[byte as usize]))
                }
                (Measure::Comparisons, _) => {
                    quote!(runtime::length_by(rest, |byte| runtime::Word::contains(&#word, byte)))
                }
            };
            let (value, find) = (self.value_type(), self.find());
            let body = match &scan.node {
                Some(node) => self.short_keys(node, &length),
                None => {
                    quote!(let length = #length; (length, #find(runtime::word_of(rest, length))))
                }
            };
            quote! {
                /// The length of the word that `rest` starts with, and the key that it is.
                #[inline(always)]
                fn #name(rest: &[u8]) -> (usize, Found<#value>) { #body }
            }
        })
    }

    /// A function body that looks a word up by the vector that found its end.
    fn short_keys(&self, node: &ShortKeys, length: &TokenStream) -> TokenStream {
        let (fold, word, find, len) = (self.fold(), self.word_class(), self.find(), self.len());
        let slot = |key: &[u64; 2]| array(key[..node.words].iter().copied().map(hex));
        let keys = self.keyed(
            node.placed
                .ranks
                .iter()
                .copied()
                .zip(node.keys.iter().map(slot)),
        );
        let [words, slots, longest] = [node.words, node.keys.len(), node.longest].map(number);
        let holds = "The bytes of the key in each slot. A free slot repeats another.";
        let keys = self.add_static("WORD_SLOTS", holds, quote!([[u64; #words]; #slots]), keys);
        let (fields, in_slot) = self.placement(&node.placed, "WORD_", node.has_values);
        let rare = self.add("scan_rare", |name| quote! {
            /// For a long word, or one near the end. A miss has the rank after the last.
            #[cold]
            #[inline(never)]
            fn #name(rest: &[u8]) -> (usize, usize) {
                let length = #length;
                (length, if length > #longest { #len } else { Found::ok(&#find(runtime::word_of(rest, length))).unwrap_or(#len) })
            }
        });
        let found = self.at(&quote!(if rank < #len { Ok(rank) } else { Err(0) }));
        quote! {
            if !runtime::SCANS_VECTORS {
                let length = #length;
                return (length, #find(runtime::word_of(rest, length)));
            }
            let (length, word) = match runtime::Word::short::<#fold, #words>(&#word, rest) {
                Some(pair) => pair,
                None => {
                    let (length, rank) = #rare(rest);
                    return (length, #found);
                }
            };
            let node = runtime::HashedWords { #fields, keys: &#keys };
            let found = node.find(word);
            (length, #in_slot)
        }
    }
}
