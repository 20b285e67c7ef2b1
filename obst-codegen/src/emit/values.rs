//! A table's values, and the private table behind `search_match!` and the derive.

use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, format_ident, quote};

use super::data::{cell_type, doc, number};
use super::{Emitter, inline_unless_debug};
use crate::parse::Method;
use crate::plan::chain::Outcome;
use crate::tokens::{find_pair, ident, is_punct, is_word, stream, visible};

/// How a table holds its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// A set has none.
    Unit,
    /// Numbers below this one, which stands for a miss.
    Classes(usize),
    Static,
    /// Unlike a static's, a const's values need not be `Sync`.
    Const,
}

impl Emitter<'_> {
    pub(super) fn value_type(&self) -> TokenStream {
        match self.storage {
            Storage::Unit => quote!(()),
            Storage::Classes(miss) => cell_type(miss).into_token_stream(),
            Storage::Static | Storage::Const => quote!(__Value),
        }
    }

    /// The name of the values by rank. A map has them in its outer block.
    pub(super) fn value_array(&self) -> Ident {
        match self.storage {
            Storage::Static | Storage::Const => ident("__VALUES"),
            Storage::Unit | Storage::Classes(_) => {
                self.item("VALUES", |name| self.define_values(name))
            }
        }
    }

    /// A reference to them.
    pub(super) fn values(&self) -> TokenStream {
        self.borrowed(&self.value_array())
    }

    pub(super) fn borrowed(&self, array: &Ident) -> TokenStream {
        if self.storage == Storage::Const {
            quote!(#array)
        } else {
            quote!(&#array)
        }
    }

    /// Each of the user's expressions stands here once.
    pub(super) fn define_values(&self, name: &Ident) -> TokenStream {
        let (value, length) = (self.value_type(), number(self.table.len()));
        let its_type = quote!([#value; #length]);
        if self.storage == Storage::Unit && !self.is_standalone {
            return self.array_of_values(
                name,
                "A set has no values.",
                &its_type,
                &quote!([(); #length]),
            );
        }
        let mut values = TokenStream::new();
        for (rank, entry) in self.table.entries.iter().enumerate() {
            let value = match self.storage {
                Storage::Unit => quote!(()),
                _ => stream(&entry.value),
            };
            values.extend(match self.names_keys() && !takes_attributes(&entry.value) {
                true => self.beside(Some(rank), quote!((#value))),
                false => self.beside(Some(rank), value),
            });
            // The compiler reports an unfinished value at this comma.
            let mut comma = Punct::new(',', Spacing::Alone);
            comma.set_span(entry.value.last().map_or(comma.span(), TokenTree::span));
            values.append(comma);
        }
        let holds = match self.storage {
            _ if self.keeps_values_as_written() => {
                return self.array_of_values(
                    name,
                    "The values, as they are written.",
                    &its_type,
                    &quote!([#values]),
                );
            }
            Storage::Unit => "The keys, in ascending order. A set has no values.",
            Storage::Classes(_) => {
                "The number of the arm or variant of each key, in ascending order."
            }
            _ => "The values, in ascending order of their keys.",
        };
        self.array_of_values(name, holds, &its_type, &self.by_rank(quote!([#values])))
    }

    pub(super) fn array_of_values(
        &self,
        name: &Ident,
        holds: &str,
        its_type: &TokenStream,
        values: &TokenStream,
    ) -> TokenStream {
        let doc = doc(holds);
        match self.storage {
            Storage::Const => quote!(#doc const #name: &#its_type = &#values;),
            _ => quote!(#doc static #name: #its_type = #values;),
        }
    }

    /// The values repeated for each of a node's `slots`, as an `Option`. `ranks` is an array of `cell`.
    pub(super) fn copies(
        &self,
        prefix: &str,
        slots: &dyn ToTokens,
        cell: &Ident,
        ranks: &dyn ToTokens,
    ) -> TokenStream {
        if self.storage == Storage::Unit || !self.can_copy_values() {
            return quote!(None);
        }
        let (value, values, copy) = (self.value_type(), self.values(), format_ident!("at_{cell}"));
        let copies = self.add(&format!("{prefix}COPIES"), |name| {
            self.array_of_values(
                name,
                "The values again, by slot, if they are small and `Copy`.",
                &quote!([#value; #slots * runtime::ValueOf::<#value>::__OBST_COPIES]),
                &quote!(runtime::ValueOf::<#value>::__OBST_COPIER.#copy(#values, &#ranks)),
            )
        });
        let copies = self.borrowed(&copies);
        quote!(runtime::copies(#copies))
    }

    /// A reference to the value of `rank`.
    pub(super) fn value_at(&self, rank: &TokenStream) -> TokenStream {
        let values = self.values();
        match self.keeps_values_as_written() {
            true => quote!(runtime::nth(#values, *runtime::nth(__ORDER, #rank) as usize)),
            false => quote!(runtime::nth(#values, #rank)),
        }
    }

    /// The `Found` of a position by rank.
    pub(super) fn at(&self, position: &TokenStream) -> TokenStream {
        let values = self.values();
        quote!(Found::at(#position, #values))
    }

    /// The value in a `Found`, as an `Option`.
    pub(super) fn value_of(&self, found: &TokenStream, outcome: Outcome) -> TokenStream {
        let (value, values) = (self.value_type(), self.values());
        let found = match self.keeps_values_as_written() {
            true => &quote!(Found::reordered(#found, __ORDER, #values)),
            false => found,
        };
        match outcome {
            Outcome::Branch => quote!(Found::value(#found)),
            Outcome::Select => quote!(runtime::ValueOf::<#value>::__obst_select(#found)),
            Outcome::SelectUnlessOption => {
                quote!(runtime::ValueOf::<#value>::__obst_select_unless_option(#found))
            }
            Outcome::MergeAndSelect => {
                quote!(runtime::ValueOf::<#value>::__obst_preloaded::<true>(#found))
            }
        }
    }

    /// The type `__Table`, whose `class` gives the number of a query's key or else that of a miss, or an `Option` if
    /// the values are the `variants` of an enum. If the plan has `scan` or prefixes, so has the type. `name` is that of
    /// its recording.
    pub(super) fn classifier(&self, name: &TokenStream, variants: Option<&Ident>) -> TokenStream {
        let outer = variants.map(|variants| {
            let values = self.define_values(&ident("__VALUES"));
            quote!(type __Value = #variants; #values)
        });
        let its_type = variants.map_or(quote!(usize), |_| quote!(Option<&'static __Value>));
        let class_of = |value: TokenStream| match self.storage {
            Storage::Classes(miss) => {
                let miss = number(miss);
                quote!(#value.copied().unwrap_or(#miss) as usize)
            }
            _ => value,
        };
        let (inline, methods) = (inline_unless_debug(), self.plan.methods);
        let lookups = [
            Method::Get,
            Method::FromKey,
            Method::FromKeyBytes,
            Method::FromStr,
        ];
        let class = methods.has_any(&lookups).then(|| {
            // A derive looks up bytes too, and has no query but a string.
            let (query, input) = match methods.has(Method::Get) {
                true => (self.query_type(&quote!()), self.input()),
                false => (quote!(&[u8]), quote!(query)),
            };
            let (record, find) = (self.record(&input), self.find_folded());
            let class = class_of(self.value_of(&quote!(#find(#input)), self.plan.get.outcome));
            quote!(#inline fn class(query: #query) -> #its_type { #record #class })
        });
        let scan = self.plan.scan.is_some().then(|| {
            let (scanned, class) = (
                self.scanned(),
                class_of(self.value_of(&quote!(found), Outcome::MergeAndSelect)),
            );
            quote!(#inline fn scan(rest: &[u8]) -> (usize, #its_type) { #scanned (length, #class) })
        });
        let longest = self.plan.prefix.is_some().then(|| {
            let value = self.value_at(&quote!(rank));
            let (value, its_type) = match variants {
                Some(_) => (value, quote!(&'static __Value)),
                None => (quote!(*#value as usize), quote!(usize)),
            };
            let (longest, record) = (self.longest_with_length(&value), self.record_longest());
            quote! {
                #inline fn longest(query: &[u8]) -> Option<(usize, #its_type)> { #longest }
                #inline fn record_longest(query: &[u8]) { let _ = query; #record }
            }
        });
        let blocks = self.blocks(
            &outer.unwrap_or_default(),
            &quote!(impl __Table { #class #scan #longest }),
            name,
        );
        // In a standalone file, the item around the type allows the lints.
        let allow = self.allowed_lints().filter(|_| !self.is_standalone);
        quote!(struct __Table {} #allow #blocks)
    }
}

/// Whether an attribute before the expression covers all of it. Typing a name must not change the answer,
/// since an editor completes a value by comparing two expansions.
fn takes_attributes(value: &[TokenTree]) -> bool {
    let is_operator = |token: &TokenTree| match token {
        TokenTree::Punct(_) => !is_punct(token, ':') && !is_punct(token, '.'),
        other => is_word(other, "as"),
    };
    let value = visible(value);
    !value.iter().skip(1).any(is_operator) && find_pair(&value, '.', '.').is_none()
}
