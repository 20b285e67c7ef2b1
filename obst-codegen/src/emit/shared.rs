//! A table whose methods are the runtime's: its impl of the trait `Table`, and the few that are its own.

use obst_plan::chain::Outcome;
use obst_plan::search::bounds::Side;
use obst_plan::table::Column;
use obst_plan::{Method, Stats};
use proc_macro2::TokenStream;
use quote::quote;

use super::items::{INLINE, INLINE_ALWAYS};
use super::types::Shown;
use super::values::Storage;
use super::{Emitter, INLINE_UNLESS_DEBUG};
use crate::tokens::{ident, lexed};

impl Emitter<'_> {
    /// `are_all_given` unless `methods(...)` names some.
    pub(super) fn shared_api(
        &self,
        shown: &Shown,
        visibility: &TokenStream,
        are_all_given: bool,
    ) -> TokenStream {
        use Method::*;
        let (table, methods, query) = (&shown.table, self.plan.methods, self.query_type(""));
        let mut traits = format!("primitives::basics!({table}, {});", self.len());
        let mut bring = |methods: &[Method], item: String| {
            traits.extend(self.plan.methods.has_any(methods).then_some(item))
        };
        bring(
            &[Get],
            format!("primitives::implement!(get, {table}, {query});"),
        );
        bring(&[Iter], format!("primitives::implement!(iter, {table});"));
        bring(
            &[Scan, ScanBytes],
            format!("#[doc(hidden)] impl primitives::OffersScan for {table} {{}}"),
        );
        bring(
            &[Prefixes, PrefixesBytes],
            format!("#[doc(hidden)] impl primitives::OffersPrefixes for {table} {{}}"),
        );
        if are_all_given {
            traits += &format!(
                "#[doc(hidden)] impl<__Method> primitives::Offers<__Method> for {table} {{}}"
            );
        } else {
            let are_gated_otherwise = [Scan, ScanBytes, Prefixes, PrefixesBytes, Len, IsEmpty];
            for method in Method::ALL
                .iter()
                .filter(|method| methods.has(**method) && !are_gated_otherwise.contains(method))
            {
                traits += &format!(
                    "#[doc(hidden)] impl primitives::Offers<primitives::method::{}> for {table} {{}}",
                    method.name()
                );
            }
        }
        let (own, value_macro) = (self.own_methods(shown, visibility), &shown.value_macro);
        let (markers, keys) = self.key_markers(visibility);
        let traits = lexed(&(traits + &self.table_impl(&table.to_string(), &keys)));
        quote!(#value_macro impl #table { #own } #traits #markers)
    }

    /// `get` shows the table's types. The others are `const`, or a trait that is imported would take their calls.
    fn own_methods(&self, shown: &Shown, visibility: &TokenStream) -> TokenStream {
        use Method::*;
        let Shown {
            query,
            static_query,
            key,
            value,
            ..
        } = shown;
        let (root, is_set) = (self.root, self.values.storage == Storage::Unit);
        let answer = value
            .as_ref()
            .map_or(key.clone(), |value| quote!(&'static #value));
        let on_query = |result: TokenStream| quote!((&self, query: #query) -> #result);
        let mut methods = TokenStream::new();
        for &method in Method::ALL
            .iter()
            .filter(|&&method| self.plan.methods.has(method))
        {
            let (signature, body) = match method {
                Get => (
                    on_query(quote!(Option<#answer>)),
                    "primitives::get::<Self>(query)".to_owned(),
                ),
                Floor | Ceiling if is_set => (
                    on_query(quote!(Option<#key>)),
                    format!(
                        "<Self as core::ops::Deref>::Target::{}(self, query)",
                        method.name()
                    ),
                ),
                GetConst => (
                    on_query(quote!(Option<#answer>)),
                    self.const_value(&self.const_position()),
                ),
                ContainsConst => (
                    on_query(quote!(bool)),
                    format!("let found = {}; found.1", self.const_position()),
                ),
                KeyOf => {
                    let value = self.value_as_query(shown);
                    (
                        quote!((&self, value: #value) -> Option<#key>),
                        self.key_of(),
                    )
                }
                Method::Stats => (
                    quote!((&self) -> #root::Stats),
                    "<Self as primitives::Table>::FACTS.stats".to_owned(),
                ),
                Levels => (quote!((&self) -> &'static [u8]), self.levels()),
                AsMap => (
                    quote!((&self) -> #root::Map<#static_query, #value>),
                    "primitives::as_map::<Self>()".to_owned(),
                ),
                AsSet => (
                    quote!((&self) -> #root::Set<#static_query>),
                    "primitives::as_set::<Self>()".to_owned(),
                ),
                _ => continue,
            };
            let is_lookup = matches!(method, Get | Floor | Ceiling | KeyOf);
            let (inline, constness) = if is_lookup {
                (INLINE_UNLESS_DEBUG, None)
            } else {
                ("", Some(quote!(const)))
            };
            let attributes = lexed(&format!(
                "#[doc = \" {}\"] #[must_use] {inline}",
                summary(method, is_set)
            ));
            let (name, body) = (ident(method.name()), lexed(&body));
            methods
                .extend(quote!(#attributes #visibility #constness fn #name #signature { #body }));
        }
        methods
    }

    pub(super) fn levels(&self) -> String {
        self.string(self.plan.search.levels().unwrap_or_default(), false)
    }

    /// The key type as the runtime's `Keys` has it, after the items that it needs.
    fn key_markers(&self, visibility: &TokenStream) -> (TokenStream, String) {
        let named = self
            .fields()
            .filter(|field| matches!(field.column, Column::Named(_)));
        let markers = named.map(|field| {
            let [marker, key] = ["__NamedKey", "__CheckedKey"].map(|stem| ident(&field.name(stem)));
            quote!(primitives::named_key!(#visibility #marker, #key);)
        });
        let keys = self.each_field(&|field| match field.column {
            _ if self.table.key_type.array_length.is_some() => "__Array".to_owned(),
            Column::Str => "primitives::Borrowed<str>".to_owned(),
            Column::Bytes => "primitives::Borrowed<[u8]>".to_owned(),
            Column::Named(_) => field.name("__NamedKey"),
            scalar => scalar.to_string(),
        });
        (markers.collect(), keys)
    }

    fn table_impl(&self, table: &str, keys: &str) -> String {
        let (key, value) = (
            self.key_type(&self.query_type("'static ")),
            &self.values.its_type,
        );
        let entry = if self.values.storage == Storage::Unit {
            key.clone()
        } else {
            format!("({key}, &'static {value})")
        };
        let stats = |Stats {
                         height,
                         height_limit,
                         expected_comparisons,
                         optimal,
                     }: Stats| {
            format!(
                "primitives::stats({height}, {height_limit}, {expected_comparisons:?}, {optimal})"
            )
        };
        let stats = match self.plan.stats_unless_copy {
            Some(other) => format!(
                "if {}::__OBST_IS_COPY {{ {} }} else {{ {} }}",
                self.value_of(),
                stats(self.plan.stats),
                stats(other)
            ),
            None => stats(self.plan.stats),
        };
        format!(
            "#[doc(hidden)] impl primitives::Table for {table} {{
                type Keys = {keys}; type Key = {key}; type Value = {value}; type Entry = {entry};
                const FACTS: primitives::Facts = primitives::Facts {{
                    len: {}, selects: {}, ignores_case: {}, has_operators: {}, stats: {stats}
                }};
                {}
            }}",
            self.len(),
            self.plan.get.outcome != Outcome::Branch,
            self.fold(),
            self.table.has_operators,
            self.members()
        )
    }

    /// The functions of that impl which the methods reach, unless the trait's own will do. Those that others
    /// call come last, so that they can have their code in place if none does.
    fn members(&self) -> String {
        use Method::*;
        let (methods, found, is_set) = (
            self.plan.methods,
            self.found_type(),
            self.values.storage == Storage::Unit,
        );
        let is_erased = methods.has_any(&[AsMap, AsSet]);
        let (point, value) = (
            self.query_type("'static "),
            format!("&'static {}", self.values.its_type),
        );
        let (input, as_input) = match self.table.key_type.array_length {
            Some(_) => ("__Array".to_owned(), "let query: &[u8] = &query;"),
            None => (self.input_type(), ""),
        };
        let on_query = |name: &str, result: &str, body: String| {
            format!(
                "{name}(query: {input}) -> {result} {{ {as_input} {} {body} }}",
                self.folding()
            )
        };
        let in_place = |name: &str, body: &dyn Fn() -> String| {
            if self.has_item(name) {
                format!("{name}(query)")
            } else {
                body()
            }
        };
        let select = |name: &str, outcome: Outcome| {
            format!(
                "{name}((miss, _, value): {found}) -> Option<{value}> {{ {} }}",
                self.selected(outcome)
            )
        };
        let mut members = String::new();
        let mut add = |is_needed: bool, attribute: &str, member: &dyn Fn() -> String| {
            members.extend(is_needed.then(|| format!("{attribute} fn {}", member())));
        };

        add(self.plan.scan.is_some(), INLINE_ALWAYS, &|| {
            format!(
                "scan(rest: &[u8]) -> (usize, {found}) {{ {}(rest) }}",
                self.scan()
            )
        });
        add(self.plan.scan.is_some() && !is_set, INLINE_ALWAYS, &|| {
            select("select_scanned", Outcome::MergeAndSelect)
        });
        add(self.has_own_prefixes(), INLINE_ALWAYS, &|| {
            format!(
                "longest(query: &[u8]) -> Option<(usize, {point})> {{ {}(query) }}",
                self.longest()
            )
        });
        add(
            self.has_own_prefixes() && self.table.folds_unicode,
            INLINE_ALWAYS,
            &|| {
                format!(
                    "matched(query: &[u8], rank: usize, _: usize) -> Option<usize> {{ {} }}",
                    self.matched().trim_end_matches('?')
                )
            },
        );
        add(
            is_erased && (self.table.folds_unicode || self.table.has_operators),
            INLINE,
            &|| {
                format!(
                    "longest_rank(query: &[u8]) -> Option<usize> {{ {} }}",
                    self.longest_without_a_plan()
                )
            },
        );
        let mut searches = is_erased
            || methods.has_any(&[Position, Range])
            || self.plan.prefix.is_some() && !self.has_own_prefixes();
        for (method, side) in [(Floor, Side::Floor), (Ceiling, Side::Ceiling)]
            .into_iter()
            .filter(|(method, _)| methods.has(*method))
        {
            add(self.has_counter(side), INLINE_ALWAYS, &|| {
                on_query(method.name(), "Option<usize>", self.nearest(side))
            });
            searches |= !self.has_counter(side);
        }
        add(
            (is_erased || methods.has(Range)) && self.has_own_ranks(),
            INLINE,
            &|| {
                let bound = format!("core::ops::Bound<{}>", self.query_type("'q "));
                format!(
                    "ranks{}(bounds: ({bound}, {bound})) -> core::ops::Range<usize> {{ {} }}",
                    self.query_lifetime(),
                    self.ranks()
                )
            },
        );
        let unordered = self.is_unordered();
        add(unordered.is_some(), INLINE_ALWAYS, &|| {
            on_query(
                "is_ordered",
                "bool",
                format!("!({})", unordered.as_deref().unwrap_or_default()),
            )
        });
        let wants_ranks =
            is_erased || methods.has_any(&[IndexOf, GetKeyValue]) || is_set && methods.has(Get);
        add(
            wants_ranks && self.plan.get.without_ranks().is_some(),
            INLINE,
            &|| on_query("rank", "Option<usize>", self.rank_body()),
        );
        add(methods.reach_get(), INLINE_ALWAYS, &|| {
            on_query("find", &found, in_place("find", &|| self.find_body()))
        });
        add(
            methods.reach_get() && !is_set && self.plan.get.outcome != Outcome::Branch,
            INLINE_ALWAYS,
            &|| select("select", self.plan.get.outcome),
        );
        add(searches, INLINE, &|| {
            on_query(
                "search",
                "(usize, bool)",
                in_place("search", &|| self.search_body()),
            )
        });

        let gives_entries = is_erased
            || methods.has_any(&[
                GetKeyValue,
                Floor,
                Ceiling,
                Range,
                Iter,
                IterAsWritten,
                Keys,
                Values,
            ])
            || self.plan.prefix.is_some()
            || is_set && methods.has_any(&[Get, GetBytes, Scan, ScanBytes]);
        add(gives_entries, INLINE, &|| {
            format!("first(rank: usize) -> {point} {{ {} }}", self.first())
        });
        add(
            gives_entries && self.table.kind.has_ranges(),
            INLINE,
            &|| format!("last(rank: usize) -> {point} {{ {} }}", self.last()),
        );
        add(gives_entries, INLINE, &|| {
            format!(
                "value({}: usize) -> {value} {{ {} }}",
                if is_set { "_" } else { "rank" },
                self.value_at("rank")
            )
        });
        if let Some(rank) = (is_erased || methods.has(IterAsWritten))
            .then(|| self.rank_as_written())
            .flatten()
        {
            add(true, INLINE, &|| {
                format!("rank_as_written(rank: usize) -> usize {{ {rank} }}")
            });
        }
        let counts = methods.reach_get() || methods.has_any(&[Position, Floor, Ceiling]);
        let record = |record: &str| {
            format!("{INLINE} fn record(query: {input}) {{ {as_input} {record}(query) }}")
        };
        members
            + &if counts {
                self.recording(&record)
            } else {
                String::new()
            }
    }
}

/// The doc comment of a table's method.
pub fn summary(method: Method, is_set: bool) -> &'static str {
    use Method::*;
    match method {
        Get if is_set => "The key that matches `query`, as the table spells it.",
        Get => "The value of the key that matches `query`.",
        GetBytes => "`get` for text that need not be UTF-8.",
        GetConst => "`get` for `const` contexts.",
        GetKeyValue => "The entry that matches `query`, with its key as the table spells it.",
        KeyOf => "The first key in the source that has this value.",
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
        Len => "The number of keys. A range is one key.",
        IsEmpty => "Whether the table has no keys.",
        FromKey | FromKeyBytes | FromStr | Key => "",
    }
}
