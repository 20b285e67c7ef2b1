//! The methods and traits of a table in a standalone file, which has no runtime to share them with.

use obst_plan::Method;
use obst_plan::chain::Outcome;
use obst_plan::search::bounds::Side;
use proc_macro2::TokenStream;

use super::items::{INLINE, INLINE_ALWAYS};
use super::shared::summary;
use super::text::together;
use super::types::Shown;
use super::values::Storage;
use super::{Emitter, INLINE_UNLESS_DEBUG};
use crate::tokens::{lexed, list, spelled};

/// The types in the signatures, as text.
struct Types {
    query: String,
    key: String,
    /// A reference to one, or `None` for a set.
    value: Option<String>,
    entry: String,
    value_as_query: String,
}

impl Emitter<'_> {
    pub(super) fn standalone_api(&self, shown: &Shown, visibility: &TokenStream) -> TokenStream {
        let text = |tokens: &TokenStream| spelled(&list(tokens.clone()));
        let (key, value) = (
            text(&shown.key),
            shown
                .value
                .as_ref()
                .map(|value| format!("&'static {}", text(value))),
        );
        let types = Types {
            query: text(&shown.query),
            value_as_query: text(&self.value_as_query(shown)),
            entry: value
                .as_ref()
                .map_or(key.clone(), |value| format!("({key}, {value})")),
            key,
            value,
        };
        let (table, is_set) = (&shown.table, types.value.is_none());
        let has = |method: &&Method| {
            self.plan.methods.has(**method) || matches!(method, Method::Len | Method::IsEmpty)
        };
        let (mut methods, mut uses) = (String::new(), Vec::new());
        for &method in Method::ALL.iter().filter(has) {
            let ((qualifiers, signature, body), name) =
                (self.method(method, &types), method.name());
            let (inline, constness) = if qualifiers == "const" {
                ("", qualifiers)
            } else {
                (qualifiers, "")
            };
            let doc = self.doc(summary(method, is_set));
            methods += &format!(
                "{doc} {inline} {visibility} {constness} fn {name}{signature} {{ {body} }}"
            );
            uses.push(if method == Method::Range {
                "Self {}.range(..)".to_owned()
            } else {
                format!("Self::{name}")
            });
        }
        let note = self.note("This keeps the compiler from calling the methods unused.");
        let (uses, traits) = (
            together(&uses).replace("Self {}.", "|| Self {}."),
            self.standalone_traits(&table.to_string(), &types),
        );
        let mut items = shown.value_macro.clone().unwrap_or_default();
        items.extend(lexed(&format!(
            "impl {table} {{ {methods} }}
            impl Default for {table} {{ fn default() -> Self {{ {note} let _ = {uses}; Self {{}} }} }}
            {traits}"
        )));
        items
    }

    /// A method's qualifiers, its signature after the name, and its body.
    fn method(&self, method: Method, types: &Types) -> (&'static str, String, String) {
        use Method::*;
        let Types {
            key, value, entry, ..
        } = types;
        let (query, input) = match method {
            GetBytes | ContainsBytes | LongestPrefixBytes | PrefixesBytes | ScanBytes => {
                ("&[u8]", "query")
            }
            _ => (&*types.query, self.input()),
        };
        let (answer, len, is_set) = (value.as_ref().unwrap_or(entry), self.len(), value.is_none());
        // A method on `&str` is its twin on bytes.
        let twin = method
            .on_bytes()
            .filter(|&twin| self.plan.methods.has(twin) && self.first_field().column.is_str());
        let parameter = if matches!(method, Scan | ScanBytes) {
            "rest"
        } else {
            "query"
        };
        let lookup = |result: &str, body: &dyn Fn() -> String| {
            let signature = format!("(&self, {parameter}: {query}) -> {result}");
            match twin {
                Some(twin) => (
                    INLINE,
                    signature,
                    format!("Self::{}(self, {parameter}.as_bytes())", twin.name()),
                ),
                None if input == "query" || parameter == "rest" => {
                    (self.lookup_attribute(), signature, body())
                }
                None => (
                    self.lookup_attribute(),
                    signature,
                    format!("let query = {input}; {}", body()),
                ),
            }
        };
        let entry_of = |rank: String| format!("{rank}.map({})", self.entry_at());
        let rank = || format!("{}(query)", self.rank());
        let iterator = |item: &str, ranks: &str, at: &str| {
            (
                format!("-> core::iter::Map<core::ops::Range<usize>, fn(usize) -> {item}>"),
                format!("Iterator::map({ranks}, {at})"),
            )
        };
        let over_all = |item: &str, at: String| {
            let (result, body) = iterator(item, &format!("0..{len}"), &at);
            (INLINE, format!("(&self) {result}"), body)
        };
        let constant = |parameters: &str, result: &str, body: String| {
            ("const", format!("(&self{parameters}) -> {result}"), body)
        };
        match method {
            Get | GetBytes if !is_set => lookup(&format!("Option<{answer}>"), &|| {
                format!(
                    "let {} = {}(query); {}",
                    self.parts("miss", "_", "value"),
                    self.find(),
                    self.selected(self.plan.get.outcome)
                )
            }),
            Get | GetBytes | GetKeyValue => {
                lookup(&format!("Option<{entry}>"), &|| entry_of(rank()))
            }
            Contains | ContainsKey | ContainsBytes => lookup("bool", &|| {
                format!(
                    "{}(query){} == 0",
                    self.find(),
                    if self.found_type() == "u64" { "" } else { ".0" }
                )
            }),
            KeyOf => (
                self.lookup_attribute(),
                format!("(&self, value: {}) -> Option<{key}>", types.value_as_query),
                self.key_of(),
            ),
            IndexOf => lookup("Option<usize>", &rank),
            Position => lookup("primitives::Position", &|| {
                format!("primitives::position({}(query))", self.search())
            }),
            Floor | Ceiling => lookup(&format!("Option<{entry}>"), &|| {
                let unordered = self
                    .is_unordered()
                    .map(|test| format!("if {test} {{ return {}; }}", self.none()));
                unordered.unwrap_or_default()
                    + &entry_of(self.nearest(if method == Floor {
                        Side::Floor
                    } else {
                        Side::Ceiling
                    }))
            }),
            LongestPrefix | LongestPrefixBytes => lookup(&format!("Option<{entry}>"), &|| {
                format!(
                    "{}(query).map({})",
                    self.longest(),
                    self.with_value(&|entry| entry)
                )
            }),
            Prefixes | PrefixesBytes => {
                let (_, _, body) = lookup("", &|| {
                    let pair = self.with_value(&|entry| format!("(key.len(), {entry})"));
                    format!(
                        "primitives::prefixes(query, |query| {}(query).map({pair}))",
                        self.longest()
                    )
                });
                let text = query.trim_start_matches('&');
                (
                    INLINE,
                    format!(
                        "<'q>(&'q self, query: &'q {text}) -> impl Iterator<Item = {entry}> + Clone + 'q"
                    ),
                    body,
                )
            }
            Scan | ScanBytes => lookup(&format!("(usize, Option<{answer}>)"), &|| match is_set {
                true => format!(
                    "let (length, (miss, rank)) = {}(rest); (length, {})",
                    self.scan(),
                    entry_of("(miss == 0).then_some(rank)".to_owned())
                ),
                false => format!(
                    "let (length, {}) = {}(rest); (length, {})",
                    self.parts("miss", "_", "value"),
                    self.scan(),
                    self.selected(Outcome::MergeAndSelect)
                ),
            }),
            Range => {
                let ((result, body), lifetime) = (
                    iterator(entry, &self.ranks(), &self.entry_at()),
                    self.query_lifetime(),
                );
                let bound = if lifetime.is_empty() {
                    query.to_owned()
                } else {
                    self.query_type("'q ")
                };
                let lint = if lifetime.is_empty() {
                    INLINE
                } else {
                    "#[inline] #[allow(single_use_lifetimes)]"
                };
                (
                    lint,
                    format!(
                        "{lifetime}(&self, bounds: impl core::ops::RangeBounds<{bound}>) {result}"
                    ),
                    body,
                )
            }
            // Only a string's key is dear enough that `find` should not make each. Edition 2024 would tie
            // the result to a `&self`.
            Iter if !is_set && self.table.key_type.has_text() => (
                INLINE,
                format!(
                    "(self) -> impl DoubleEndedIterator<Item = {entry}> + ExactSizeIterator + core::iter::FusedIterator + Clone"
                ),
                format!(
                    "primitives::Ranked {{ ranks: 0..{len}, at: {} }}",
                    self.entry_at()
                ),
            ),
            Iter => over_all(entry, self.entry_at()),
            IterAsWritten => {
                let entry_at = self.entry_at();
                over_all(
                    entry,
                    self.rank_as_written().map_or(entry_at.clone(), |rank| {
                        format!("|rank| {entry_at}({rank})")
                    }),
                )
            }
            Keys => over_all(key, self.key()),
            Values => over_all(answer, format!("|rank| {}", self.value_at("rank"))),
            GetConst => constant(
                &format!(", query: {query}"),
                &format!("Option<{answer}>"),
                self.const_value(&self.const_position()),
            ),
            ContainsConst => constant(
                &format!(", query: {query}"),
                "bool",
                format!("let found = {}; found.1", self.const_position()),
            ),
            Levels => constant("", "&'static [u8]", self.levels()),
            Len => constant("", "usize", len.to_string()),
            IsEmpty => constant("", "bool", (len == 0).to_string()),
            Stats | AsMap | AsSet | FromKey | FromKeyBytes | FromStr | Key => {
                unreachable!("a standalone table cannot have it")
            }
        }
    }

    /// Only code that selects loses much behind a call.
    fn lookup_attribute(&self) -> &'static str {
        if self.settings.is_old_rust() {
            INLINE
        } else {
            INLINE_UNLESS_DEBUG
        }
    }

    /// The function that gives the rank of an input, as an `Option`.
    fn rank(&self) -> String {
        let signature = format!("(query: {}) -> Option<usize>", self.input_type());
        self.function(("rank_of", ""), INLINE_ALWAYS, &signature, &|| {
            self.rank_body()
        })
    }

    /// The function that gives the entry of a rank.
    fn entry_at(&self) -> String {
        if self.values.storage == Storage::Unit {
            return self.key();
        }
        let signature = format!(
            "(rank: usize) -> ({}, &'static {})",
            self.key_type(&self.query_type("'static ")),
            self.values.its_type
        );
        self.function(("entry_at", ""), INLINE, &signature, &|| {
            format!("({}(rank), {})", self.key(), self.value_at("rank"))
        })
    }

    /// A closure from a rank and its `key` to what `result` makes of their entry.
    fn with_value(&self, result: &dyn Fn(String) -> String) -> String {
        match self.values.storage {
            Storage::Unit => format!("|(_, key)| {}", result("key".to_owned())),
            _ => format!(
                "|(rank, key)| {}",
                result(format!("(key, {})", self.value_at("rank")))
            ),
        }
    }

    fn standalone_traits(
        &self,
        table: &str,
        Types {
            query,
            key,
            value,
            entry,
            ..
        }: &Types,
    ) -> String {
        let (mut traits, its_value) = (String::new(), &self.values.its_type);
        if self.plan.methods.has(Method::Get) {
            let found = if value.is_some() {
                "Self::get(self, query)"
            } else {
                "Self::get(self, query).map(|_| &())"
            };
            traits += &format!(
                "impl core::ops::Index<{query}> for {table} {{
                    type Output = {its_value};
                    #[track_caller] fn index(&self, query: {query}) -> &{its_value} {{ primitives::expect_key({found}) }}
                }}"
            );
        }
        if self.plan.methods.has(Method::Iter) {
            let (len, entry_at) = (self.len(), self.entry_at());
            for receiver in [table.to_owned(), format!("&{table}")] {
                traits += &format!(
                    "impl IntoIterator for {receiver} {{
                        type Item = {entry};
                        type IntoIter = core::iter::Map<core::ops::Range<usize>, fn(usize) -> {entry}>;
                        fn into_iter(self) -> Self::IntoIter {{ Iterator::map(0..{len}, {entry_at}) }}
                    }}"
                );
            }
            // The binders defer the bounds, so that keys and values need not be `Debug`. Two bounds on one
            // type under two names would be ambiguous, so the value has a reference more.
            let bounds = format!(
                "for<'any> &'any {key}: core::fmt::Debug, for<'any> &'any &'static {its_value}: core::fmt::Debug"
            );
            let entries = match value {
                Some(_) => "debug_map().entry(&&found.0, &&found.1)",
                None => "debug_set().entry(&&found)",
            };
            let (start, entry) = entries.split_once('.').unwrap_or_default();
            traits += &format!(
                "impl core::fmt::Debug for {table} where {bounds} {{
                    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {{
                        let mut own = formatter.{start};
                        for found in self {{ let _ = own.{entry}; }}
                        own.finish()
                    }}
                }}"
            );
        }
        traits
    }
}
