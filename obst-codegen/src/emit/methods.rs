//! A table's public methods.

use obst_runtime::Stats;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::{self, doc, number};
use super::types::Shown;
use super::values::Storage;
use super::{Emitter, inline_unless_debug};
use crate::parse::Method;
use crate::plan::chain::Outcome;
use crate::plan::search::bounds::Side;
use crate::tokens::ident;

/// How a method is declared.
enum Kind {
    /// Inlined, unless in a debug build.
    Lookup,
    Inline,
    Const,
    /// It gives a type that must be used in any case.
    Plain,
    ConstIterator,
}

impl Emitter<'_> {
    pub(super) fn methods(&self, shown: &Shown, visibility: &TokenStream) -> TokenStream {
        let (table, value_macro) = (&shown.table, &shown.value_macro);
        let keys = number(self.table.len());
        let inline = inline_unless_debug();
        let mut methods = TokenStream::new();
        for &method in Method::ALL
            .iter()
            .filter(|&&method| self.plan.methods.has(method))
        {
            let Some((kind, signature, body)) = self.method(method, shown) else {
                continue;
            };
            let doc = doc(summary(method, shown.value.is_some()));
            let name = ident(method.name());
            let declared = match kind {
                Kind::Lookup => quote!(#inline #[must_use] #visibility),
                Kind::Inline => quote!(#[inline] #[must_use] #visibility),
                Kind::Const => quote!(#[must_use] #visibility const),
                Kind::Plain => quote!(#[inline] #visibility),
                Kind::ConstIterator => quote!(#visibility const),
            };
            methods.extend(quote!(#doc #declared fn #name #signature { #body }));
        }
        quote! {
            #value_macro
            impl #table { #methods }
            runtime::basics!(#table, #keys);
        }
    }

    /// A method's kind, its signature after the name, and its body. `None` for those of `basics!`.
    fn method(&self, method: Method, shown: &Shown) -> Option<(Kind, TokenStream, TokenStream)> {
        use Method::*;
        let (
            root,
            Shown {
                entry,
                static_query,
                ..
            },
        ) = (self.root, shown);
        let (query, input) = match method {
            GetBytes | ContainsBytes | LongestPrefixBytes | PrefixesBytes | ScanBytes => {
                (quote!(&[u8]), quote!(query))
            }
            _ => (shown.query.clone(), self.input()),
        };
        let answer = || {
            shown
                .value
                .as_ref()
                .map_or(entry.clone(), |value| quote!(&'static #value))
        };
        let found = || {
            let find = self.find_folded();
            quote!(#find(#input))
        };
        let ranked = || {
            let find = self.find_rank();
            quote!(#find(#input))
        };
        let entry_of = |found: TokenStream| {
            let entry = self.entry();
            quote!(Found::ok(&#found).map(#entry))
        };
        let answer_of = |found: TokenStream, outcome: Outcome| match shown.value {
            Some(_) => self.value_of(&found, outcome),
            None => entry_of(found),
        };
        let constant = |result: TokenStream, body: TokenStream| {
            (Kind::Const, quote!((&self) -> #result), body)
        };
        // A method on `&str` is its twin on bytes.
        let twin = method
            .on_bytes()
            .filter(|&twin| self.plan.methods.has(twin) && self.first_field().column.is_str());
        let unless_twin = |parameter: TokenStream, body: &dyn Fn() -> TokenStream| match twin {
            Some(twin) => {
                let twin = ident(twin.name());
                quote!(Self::#twin(self, #parameter.as_bytes()))
            }
            None => body(),
        };
        let lookup = |kind: Kind, result: TokenStream, body: &dyn Fn() -> TokenStream| {
            let body = unless_twin(quote!(query), &|| {
                TokenStream::from_iter([self.record(&input), body()])
            });
            (kind, quote!((&self, query: #query) -> #result), body)
        };
        Some(match method {
            Get | GetBytes => {
                let answer = answer();
                lookup(Kind::Lookup, quote!(Option<#answer>), &|| {
                    answer_of(
                        if shown.value.is_some() {
                            found()
                        } else {
                            ranked()
                        },
                        self.plan.get.outcome,
                    )
                })
            }
            GetKeyValue => lookup(Kind::Inline, quote!(Option<#entry>), &|| entry_of(ranked())),
            Contains | ContainsKey | ContainsBytes => lookup(Kind::Lookup, quote!(bool), &|| {
                let found = found();
                quote!(Found::is_ok(&#found))
            }),
            IndexOf => lookup(Kind::Lookup, quote!(Option<usize>), &|| {
                let found = ranked();
                quote!(Found::ok(&#found))
            }),
            Position => lookup(Kind::Plain, quote!(Result<usize, usize>), &|| {
                let search = self.search_folded();
                quote!(#search(#input))
            }),
            Floor | Ceiling => lookup(Kind::Lookup, quote!(Option<#entry>), &|| {
                let side = if method == Floor {
                    Side::Floor
                } else {
                    Side::Ceiling
                };
                let unordered = self.is_unordered().into_iter();
                let rank = self.nearest(side, &input);
                let entry = self.entry();
                quote!(#(if #unordered { return None; })* #rank.map(#entry))
            }),
            GetConst => {
                let (answer, position) = (answer(), self.const_position(&input));
                let value = self.value_at(&quote!(rank));
                if self.storage == Storage::Static {
                    self.needs_rust(83, "`get_const` reads values that must be in a static");
                }
                let body = quote!(match #position { Ok(rank) => Some(#value), Err(_) => None });
                (
                    Kind::Const,
                    quote!((&self, query: #query) -> Option<#answer>),
                    body,
                )
            }
            ContainsConst => {
                let position = self.const_position(&input);
                (
                    Kind::Const,
                    quote!((&self, query: #query) -> bool),
                    quote!(Result::is_ok(&#position)),
                )
            }
            LongestPrefix | LongestPrefixBytes => {
                let body = unless_twin(quote!(query), &|| {
                    let (record, longest, entry) = (
                        self.record_longest(),
                        self.longest_match(),
                        self.entry_of_pair(&quote!(pair.0)),
                    );
                    quote!(#record let pair = #longest(query)?; Some(#entry))
                });
                (
                    Kind::Lookup,
                    quote!((&self, query: #query) -> Option<#entry>),
                    body,
                )
            }
            Prefixes | PrefixesBytes => {
                self.prefixed_impl(&shown.table);
                let query = if method == Prefixes {
                    &shown.named_query
                } else {
                    &quote!(&'q [u8])
                };
                let body = unless_twin(quote!(query), &|| {
                    let record = self.record_longest();
                    quote!(#record #root::Prefixes::of(query))
                });
                (
                    Kind::Plain,
                    quote!(<'q>(&self, query: #query) -> #root::Prefixes<'q, Self>),
                    body,
                )
            }
            Scan | ScanBytes => {
                let answer = answer();
                let body = unless_twin(quote!(rest), &|| {
                    let (scanned, found) = (
                        self.scanned(),
                        answer_of(quote!(found), Outcome::MergeAndSelect),
                    );
                    quote!(#scanned (length, #found))
                });
                (
                    Kind::Lookup,
                    quote!((&self, rest: #query) -> (usize, Option<#answer>)),
                    body,
                )
            }
            Range => {
                let (query, ranks, lifetime) =
                    (&shown.named_query, self.ranks(), self.query_lifetime());
                self.entries_impl(shown);
                let signature = quote!(#lifetime (&self, bounds: impl RangeBounds<#query>) -> #root::Iter<Self>);
                (Kind::Plain, signature, quote!(#root::Iter::over(#ranks)))
            }
            Iter | Keys | Values | IterAsWritten => {
                let iterator = match method {
                    Iter => quote!(#root::Iter),
                    Keys => quote!(#root::Keys),
                    Values => quote!(#root::Values),
                    _ => quote!(#root::AsWritten),
                };
                let len = self.len();
                self.entries_impl(shown);
                (
                    Kind::ConstIterator,
                    quote!((&self) -> #iterator<Self>),
                    quote!(#iterator::over(0..#len)),
                )
            }
            Stats => constant(quote!(#root::Stats), self.stats()),
            Levels => {
                let levels = data::bytes(self.plan.search.levels()?);
                constant(quote!(&'static [u8]), quote!(&#levels))
            }
            AsMap => {
                let (shared, value) = (self.shared(), &shown.value);
                constant(
                    quote!(#root::Map<#static_query, #value>),
                    quote!(runtime::as_map::<#shared>()),
                )
            }
            AsSet => {
                let shared = self.shared();
                constant(
                    quote!(#root::Set<#static_query>),
                    quote!(runtime::as_set::<#shared>()),
                )
            }
            Len | IsEmpty | FromKey | FromKeyBytes | FromStr | Key => return None,
        })
    }

    pub(super) fn stats(&self) -> TokenStream {
        let spelled = |stats: Stats| {
            let [height, limit] = [stats.height, stats.height_limit].map(Literal::u32_unsuffixed);
            let expected = Literal::f64_unsuffixed(stats.expected_comparisons);
            let optimal = stats.optimal;
            quote!(runtime::stats(#height, #limit, #expected, #optimal))
        };
        let (own, value) = (spelled(self.plan.stats), self.value_type());
        match self.plan.stats_unless_copy.map(spelled) {
            Some(other) => {
                quote!(if runtime::ValueOf::<#value>::__OBST_IS_COPY { #own } else { #other })
            }
            None => own,
        }
    }
}

/// The doc comment of a table's method.
fn summary(method: Method, is_map: bool) -> &'static str {
    use Method::*;
    match method {
        Get if is_map => "The value of the key that matches `query`.",
        Get => "The key that matches `query`, as the table spells it.",
        GetBytes => "`get` for text that need not be UTF-8.",
        GetConst => "`get` for `const` contexts.",
        GetKeyValue => "The entry that matches `query`, with its key as the table spells it.",
        Contains | ContainsKey => "Whether a key matches `query`.",
        ContainsBytes => "Whether a key matches `query`, which need not be UTF-8.",
        ContainsConst => "`contains` for `const` contexts.",
        Scan => "The length of the word that `rest` starts with, or 0, and `get` of that word.",
        ScanBytes => "`scan` for text that need not be UTF-8.",
        IndexOf => "The rank of the key that matches `query`: how many keys are smaller.",
        Position => "`Ok` with the rank of `query`, or `Err` with the number of keys below it.",
        Floor => "The entry that matches `query`, or else the nearest one below it.",
        Ceiling => "The entry that matches `query`, or else the nearest one above it.",
        LongestPrefix => "The entry of the longest key that `query` starts with.",
        LongestPrefixBytes => "`longest_prefix` for text that need not be UTF-8.",
        Prefixes => "The entries whose keys `query` starts with, the longest first.",
        PrefixesBytes => "`prefixes` for text that need not be UTF-8.",
        Range => "The entries that a query within `bounds` can match, in ascending order.",
        Iter => "The entries, in ascending order.",
        IterAsWritten => "The entries, in the order of the source.",
        Keys => "The keys, in ascending order.",
        Values => "The values, in the order of their keys.",
        Stats => "What a lookup costs, at worst and on average.",
        Levels => "The level of each key in the tree, in key order. The root is on level 0.",
        AsMap => "This table, in the type of all maps with such keys and values.",
        AsSet => "This table, in the type of all sets with such keys.",
        Len | IsEmpty | FromKey | FromKeyBytes | FromStr | Key => "",
    }
}
