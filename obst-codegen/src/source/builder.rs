//! Tables whose keys come from data.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use obst_solver::HeightLimit;
use obst_weights::Weight;
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::quote;

use super::markers::Marks;
use super::paths::without_folder;
use super::spots::{Spot, mentions};
use super::{Error, NEEDS_THE_CRATE, ToKey, ToWeight, abridged, file, file_settings, print, scope};
use crate::compile::{Input, Standalone};
use crate::errors::Errors;
use crate::expand;
use crate::key_type::KeyType;
use crate::parse::{
    Declaration, EntrySource, Folding, KeySource, Layout, Optimize, Options, Role, Tuning,
    parse_declaration,
};
use crate::table::Key;
use crate::tokens::list;

/// Builds the source of one table, for a build script to write to `OUT_DIR`.
///
/// The table is the one that `static_search_tree!` would make, with the same methods. Its code
/// needs only the crate `obst-runtime`, or with [`Self::standalone`] no crate.
///
/// ```
/// use obst_codegen::{Layout, TableBuilder};
///
/// let mut table = TableBuilder::map("PORTS", "&str", "u16");
/// for (name, count, port) in [("https", 900, 443), ("http", 80, 80), ("ssh", 5, 22)] {
///     table.entry(name, count, port.to_string());
/// }
/// let code = table
///     .visibility("pub")
///     .doc("Well-known ports.")
///     .miss("gopher", 1)
///     .other_misses(20)
///     .ignore_ascii_case()
///     .layout(Layout::Unrolled)
///     .slack(1)
///     .build()?;
/// assert!(code.contains("pub static PORTS: PORTS"));
/// # Ok::<(), obst_codegen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TableBuilder {
    name: String,
    key_type: String,
    value_type: Option<String>,
    visibility: String,
    doc: Vec<String>,
    runtime_path: Option<String>,
    is_standalone: bool,
    allows_unsafe: bool,
    entries: Vec<Entry>,
    pub(super) tuning: Tuning,
    gaps: Option<Vec<String>>,
    weights_file: Option<PathBuf>,
    word: Option<BTreeSet<u8>>,
    has_operators: bool,
    methods: Option<Vec<String>>,
}

#[derive(Clone, Debug)]
struct Entry {
    is_miss: bool,
    key: Option<String>,
    weight: String,
    value: Option<String>,
}

impl TableBuilder {
    /// Starts `static name: Map<key_type, value_type>`. The types are Rust source.
    pub fn map(name: &str, key_type: &str, value_type: &str) -> Self {
        Self {
            value_type: Some(value_type.to_owned()),
            ..Self::set(name, key_type)
        }
    }

    /// Starts `static name: Set<key_type>`.
    pub fn set(name: &str, key_type: &str) -> Self {
        Self {
            name: name.to_owned(),
            key_type: key_type.to_owned(),
            ..Self::default()
        }
    }

    /// Adds a key to a map. `value` is the source of a constant expression: write a string with
    /// `format!("{text:?}")`.
    pub fn entry(
        &mut self,
        key: impl ToKey,
        weight: impl ToWeight,
        value: impl Into<String>,
    ) -> &mut Self {
        self.add(false, Some(key.to_key()), &weight, Some(value.into()))
    }

    /// Adds a key to a set.
    pub fn key(&mut self, key: impl ToKey, weight: impl ToWeight) -> &mut Self {
        self.add(false, Some(key.to_key()), &weight, None)
    }

    /// Weighs a frequent query that is no key, as `miss query @ weight` does.
    pub fn miss(&mut self, query: impl ToKey, weight: impl ToWeight) -> &mut Self {
        self.add(true, Some(query.to_key()), &weight, None)
    }

    /// Weighs all other misses, as `miss @ weight` does.
    pub fn other_misses(&mut self, weight: impl ToWeight) -> &mut Self {
        self.add(true, None, &weight, None)
    }

    fn add(
        &mut self,
        is_miss: bool,
        key: Option<String>,
        weight: &dyn ToWeight,
        value: Option<String>,
    ) -> &mut Self {
        self.entries.push(Entry {
            is_miss,
            key,
            weight: weight.to_weight(),
            value,
        });
        self
    }

    /// The option `gaps`: a weight before each key in ascending order, and one after the last.
    pub fn gaps(&mut self, weights: impl IntoIterator<Item = impl ToWeight>) -> &mut Self {
        self.gaps = Some(
            weights
                .into_iter()
                .map(|weight| weight.to_weight())
                .collect(),
        );
        self
    }

    /// The option `weights`. A relative path starts at the current directory, which in a build
    /// script is the package's. Name the file in `cargo::rerun-if-changed` too.
    pub fn weights_file(&mut self, path: impl Into<PathBuf>) -> &mut Self {
        self.weights_file = Some(path.into());
        self
    }

    /// The option `layout`.
    pub fn layout(&mut self, layout: Layout) -> &mut Self {
        self.tuning.layout = Some(layout);
        self
    }

    /// The option `optimize`.
    pub fn optimize(&mut self, goal: Optimize) -> &mut Self {
        self.tuning.optimize = Some(goal);
        self
    }

    /// The option `slack`. It replaces any earlier height limit.
    pub fn slack(&mut self, levels: u32) -> &mut Self {
        self.tuning.limit = Some(HeightLimit::Slack(levels));
        self
    }

    /// The option `slack = unbounded`. It replaces any earlier height limit.
    pub fn unbounded_slack(&mut self) -> &mut Self {
        self.tuning.limit = Some(HeightLimit::Unbounded);
        self
    }

    /// The option `max_height`. It replaces any earlier height limit.
    pub fn max_height(&mut self, levels: u32) -> &mut Self {
        self.tuning.limit = Some(HeightLimit::Max(levels));
        self
    }

    /// The option `ignore_ascii_case`. It replaces `ignore_case`.
    pub fn ignore_ascii_case(&mut self) -> &mut Self {
        self.tuning.folding = Some(Folding::Ascii);
        self
    }

    /// The option `ignore_case`. It needs the feature `unicode-case`, here and in the runtime.
    pub fn ignore_case(&mut self) -> &mut Self {
        self.tuning.folding = Some(Folding::Unicode);
        self
    }

    /// The option `word`, with its default bytes: ASCII letters, digits and `_`.
    pub fn word(&mut self) -> &mut Self {
        self.word_bytes((0..=127).filter(u8::is_ascii_alphanumeric).chain([b'_']))
    }

    /// The option `word`, with these bytes. For `&str` keys, give all of `0x80..=0xff` or none.
    ///
    /// ```
    /// let mut table = obst_codegen::TableBuilder::set("PROPERTIES", "&str");
    /// table.key("font-size", 1).word_bytes((b'a'..=b'z').chain([b'-'])).build()?;
    /// # Ok::<(), obst_codegen::Error>(())
    /// ```
    pub fn word_bytes(&mut self, bytes: impl IntoIterator<Item = u8>) -> &mut Self {
        self.word = Some(bytes.into_iter().collect());
        self
    }

    /// The option `operators`: beside [`word`](Self::word), keys may be no words.
    ///
    /// ```
    /// let code = obst_codegen::TableBuilder::set("TOKENS", "&str").key("if", 1).key("+=", 1).word().operators().build()?;
    /// assert!(code.contains("fn scan") && code.contains("fn longest"));
    /// # Ok::<(), obst_codegen::Error>(())
    /// ```
    pub fn operators(&mut self) -> &mut Self {
        self.has_operators = true;
        self
    }

    /// The option `methods`: the table gets only the methods of these names.
    ///
    /// ```
    /// let code = obst_codegen::TableBuilder::set("PORTS", "u16").key(443, 1).methods(["contains"]).build()?;
    /// assert!(code.contains("contains") && !code.contains("floor"));
    /// # Ok::<(), obst_codegen::Error>(())
    /// ```
    pub fn methods(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        self.methods = Some(
            names
                .into_iter()
                .map(|name| name.as_ref().to_owned())
                .collect(),
        );
        self
    }

    /// The option `exact`.
    pub fn exact(&mut self) -> &mut Self {
        self.tuning.exact = true;
        self
    }

    /// Such as `pub` or `pub(crate)`. By default the table is private.
    pub fn visibility(&mut self, visibility: &str) -> &mut Self {
        visibility.clone_into(&mut self.visibility);
        self
    }

    /// The table's doc comment.
    pub fn doc(&mut self, text: &str) -> &mut Self {
        // The compiler refuses a lone carriage return in a doc comment.
        let lines = text.lines().flat_map(|line| line.split('\r'));
        self.doc = lines.map(|line| format!(" {line}")).collect();
        self
    }

    /// Where the code finds its runtime: `::obst_runtime` by default, or `::obst` for a crate that
    /// depends on that.
    pub fn runtime_path(&mut self, path: &str) -> &mut Self {
        self.runtime_path = Some(path.to_owned());
        self
    }

    /// Makes code that needs only `core` and Rust 1.63, and is safe. It has its own copy of the primitives that
    /// it calls. Without [`Self::methods`], the table has `get`, `contains_key` or `contains`, and with
    /// `word` also `scan`.
    ///
    /// ```
    /// let code = obst_codegen::TableBuilder::set("PORTS", "u16").key(443, 1).standalone().build()?;
    /// assert!(code.contains("Rust 1.63") && !code.contains("obst_runtime"));
    /// # Ok::<(), obst_codegen::Error>(())
    /// ```
    pub fn standalone(&mut self) -> &mut Self {
        self.is_standalone = true;
        self
    }

    /// Lets [`Self::standalone`] code use `unsafe` and Rust 1.88, for the speed of the macros.
    ///
    /// ```
    /// let mut table = obst_codegen::TableBuilder::set("PORTS", "u16");
    /// assert!(table.key(443, 1).standalone().allow_unsafe().build()?.contains("Rust 1.88"));
    /// # Ok::<(), obst_codegen::Error>(())
    /// ```
    pub fn allow_unsafe(&mut self) -> &mut Self {
        self.allows_unsafe = true;
        self
    }

    /// The table as formatted Rust items, or all that is wrong with it. Any warnings appear when
    /// those items are compiled.
    pub fn build(&self) -> Result<String, Error> {
        let mut errors = Errors::default();
        let root = self.runtime_path.as_deref().unwrap_or("::obst_runtime");
        let root = piece::<syn::Path>(root, "a path", &mut errors);
        let code = self
            .declaration(&mut errors)
            .zip(root)
            .and_then(|(declaration, root)| {
                let standalone = self.chosen_standalone(&declaration, &mut errors);
                let settings = file_settings(root, standalone, Path::new(""));
                let mut items = expand::code(Input::Table(&declaration), &settings, &mut errors);
                for (span, warning) in errors.take_warnings() {
                    errors.warn(span, without_folder(&warning));
                }
                items.extend(errors.take_compile_warnings());
                let (items, marks) = (
                    scope::with_core(&settings, items),
                    Marks::new(standalone, false),
                );
                let text = print::items(items, 0, &marks, &mut macro_call_as_written);
                let text = errors.keep(text.and_then(|text| file::file(&text, &marks)))?;
                let gap = if standalone.is_some() { "" } else { "\n" };
                Some(format!(
                    "// This code is @generated by obst {}.\n{gap}{text}",
                    env!("CARGO_PKG_VERSION")
                ))
            });
        // Data has no places, so only an error's first message says anything.
        let mut messages = Vec::from_iter(errors.into_vec().iter().map(ToString::to_string));
        messages.dedup();
        code.filter(|_| messages.is_empty())
            .ok_or(Error { messages })
    }

    fn chosen_standalone(
        &self,
        declaration: &Declaration,
        errors: &mut Errors,
    ) -> Option<Standalone> {
        let value_type = list(declaration.value_type.clone().unwrap_or_default());
        let names_the_crate = ["obst", "obst_runtime"]
            .iter()
            .any(|name| mentions(&value_type, name));
        match (self.is_standalone, self.allows_unsafe) {
            (false, false) => None,
            (false, true) => refuse(
                "`allow_unsafe` is for standalone code: call `standalone` too",
                errors,
            ),
            _ if self.runtime_path.is_some() => refuse(
                "standalone code has no runtime: remove `runtime_path` or `standalone`",
                errors,
            ),
            _ if names_the_crate => refuse(NEEDS_THE_CRATE, errors),
            (true, false) => Some(Standalone::Portable),
            (true, true) => Some(Standalone::Unsafe),
        }
    }

    pub(super) fn declaration(&self, errors: &mut Errors) -> Option<Declaration> {
        let visibility = piece::<syn::Visibility>(&self.visibility, "a visibility", errors);
        let name = piece::<syn::Ident>(&self.name, "an identifier", errors);
        let key_type = piece::<syn::Type>(&self.key_type, "a type", errors)?;
        let table_type = match &self.value_type {
            Some(value_type) => piece::<syn::Type>(value_type, "a type", errors)
                .map(|value| quote!(Map<#key_type, #value>))?,
            None => quote!(Set<#key_type>),
        };
        let (doc, visibility, name) = (self.doc.iter(), visibility?, name?);
        let header = quote!(#(#[doc = #doc])* #visibility static #name: #table_type = {});
        let mut declaration = parse_declaration(&list(header), errors)?;
        declaration.source.options = self.options(errors);

        declaration.source.entries.reserve_exact(self.entries.len());
        for entry in &self.entries {
            let mut own = Errors::default();
            let source = entry.source(&declaration, &mut own);
            let key = entry.key.as_deref().unwrap_or("miss");
            for error in own.into_vec() {
                errors.at(Span::call_site(), format!("`{}`: {error}", abridged(key)));
            }
            declaration.source.entries.extend(source);
        }
        Some(declaration)
    }

    fn options(&self, errors: &mut Errors) -> Options {
        let here = Span::call_site();
        let gaps = self
            .gaps
            .as_ref()
            .map(|gaps| gaps.iter().filter_map(|gap| weight(gap, errors)).collect());
        let word = self.word.as_ref().and_then(|bytes| match bytes.len() {
            0 => refuse(
                "a word needs at least one byte: give `word_bytes` some",
                errors,
            ),
            _ => Some((list(quote!(#(#bytes)|*)), here)),
        });
        let name = |name: &String| piece::<syn::Ident>(name, "the name of a method", errors);
        let options = Options {
            word,
            operators: self.has_operators.then_some(here),
            gaps: gaps.map(|gaps| (gaps, here)),
            weights: self.weights_file.clone().map(|path| (path, here)),
            folding: self.tuning.folding.map(|folding| (folding, here)),
            methods: self
                .methods
                .as_ref()
                .map(|names| names.iter().filter_map(name).flatten().collect()),
            ..Options::default()
        };
        options.tuned(&self.tuning, here)
    }
}

impl Entry {
    fn source(&self, declaration: &Declaration, errors: &mut Errors) -> Option<EntrySource> {
        let tokens = match &self.key {
            Some(key) => key_tokens(key, &declaration.source.key_type, errors)?,
            None => Vec::new(),
        };
        let value = match (&self.value, &declaration.value_type) {
            (Some(value), Some(_)) => list(piece::<syn::Expr>(value, "an expression", errors)?),
            (Some(_), None) => {
                return refuse("a set has no values: add its keys with `key`", errors);
            }
            (None, Some(_)) if !self.is_miss => {
                return refuse("a map's keys need values: use `entry`", errors);
            }
            (None, _) => Vec::new(),
        };
        let keys = vec![KeySource {
            tokens: tokens.into(),
            weight: Some(weight(&self.weight, errors)?),
            place: None,
        }];
        Some(EntrySource {
            condition: None,
            role: if self.is_miss { Role::Miss } else { Role::Key },
            keys,
            value: value.into(),
        })
    }
}

fn macro_call_as_written(tokens: &[TokenTree], call: Range<usize>, spot: Spot) -> Option<String> {
    let (Spot::Call(body) | Spot::Match(body)) = spot else {
        return None;
    };
    tokens[call.start].span().join(body.span())?.source_text()
}

/// Checks a key here, where an error can still name it: its tokens have no place in a file.
fn key_tokens(key: &str, key_type: &KeyType, errors: &mut Errors) -> Option<Vec<TokenTree>> {
    let tokens = match plain_literal(key) {
        Some(literal) => vec![literal.into()],
        None => list(piece::<syn::Expr>(key, "an expression", errors)?),
    };
    errors.keep(Key::evaluate(&tokens, key_type))?;
    Some(tokens)
}

/// Most keys can skip the lexer, which may keep a copy of each text for its spans.
fn plain_literal(key: &str) -> Option<Literal> {
    match key
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(text) => (!text.contains(['"', '\\'])).then(|| Literal::string(text)),
        None => key.parse().ok().map(Literal::u128_unsuffixed),
    }
}

fn refuse<T>(message: &str, errors: &mut Errors) -> Option<T> {
    errors.at(Span::call_site(), message);
    None
}

fn weight(text: &str, errors: &mut Errors) -> Option<Weight> {
    let message = || format!("a weight is finite and not negative, but this one is {text}");
    text.parse().ok().or_else(|| refuse(&message(), errors))
}

fn lex(text: &str, errors: &mut Errors) -> Option<TokenStream> {
    text.parse()
        .ok()
        .or_else(|| refuse(&format!("`{}` is not valid Rust", abridged(text)), errors))
}

/// The tokens of `text`, if it is exactly one `T`: no piece can reach into its neighbours.
fn piece<T: syn::parse::Parse>(text: &str, what: &str, errors: &mut Errors) -> Option<TokenStream> {
    let tokens = lex(text, errors)?;
    match syn::parse2::<T>(tokens.clone()) {
        Ok(_) => Some(tokens),
        Err(_) => refuse(&format!("`{}` is not {what}", abridged(text)), errors),
    }
}
