//! One table's way through the pipeline, for the place where its code goes.

use std::path::PathBuf;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::emit::{self, Emitter, Storage};
use crate::errors::Errors;
use crate::key_type::KeyType;
use crate::parse::{self, Declaration, Holding, Options, TableSource};
use crate::plan::{Plan, Queries};
use crate::table::{Classes, Parsed, Table};
use crate::tokens::{find_punct, ident, list, stream};

/// In a file's code, this stands for the lints that pass over a macro's expansion.
pub const SPARED_LINTS: &str = "__obst_spared_lints";

/// Where an expansion goes.
pub struct Site {
    /// The path of `obst` or `obst_runtime`, unless a table gives its own.
    pub root: TokenStream,
    pub manifest_dir: PathBuf,
    pub destination: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    Macro,
    #[cfg(feature = "source")]
    File,
}

impl Site {
    pub fn at(root: TokenStream) -> Self {
        let manifest_dir = std::env::var_os("CARGO_MANIFEST_DIR")
            .unwrap_or_default()
            .into();
        Self {
            root,
            manifest_dir,
            destination: Destination::Macro,
        }
    }

    pub fn of_macro(input: TokenStream) -> (Self, Vec<TokenTree>) {
        let mut tokens = list(input);
        let root =
            find_punct(&tokens, ';').map(|end| tokens.drain(..=end).take(end).collect::<Vec<_>>());
        (Self::at(stream(&root.unwrap_or_default())), tokens)
    }

    /// The attribute that gives a file's code the exemption from lints that a macro's has.
    fn allow(&self, key_type: &KeyType) -> Option<TokenStream> {
        // Only where a key may be cast to its own type, since it would clash with a `forbid`.
        let is_wide = key_type.columns.iter().any(|column| column.bytes() >= 8);
        let (spared, casts) = (
            ident(SPARED_LINTS),
            is_wide.then(|| quote!(#[allow(trivial_numeric_casts)])),
        );
        (self.destination != Destination::Macro).then(|| quote!(#[allow(#spared)] #casts))
    }

    /// A file's code names the runtime, whatever the source called `obst`.
    pub fn root<'a>(&'a self, options: &'a Options) -> &'a TokenStream {
        options
            .crate_path
            .as_ref()
            .filter(|_| self.destination == Destination::Macro)
            .unwrap_or(&self.root)
    }

    /// The table and its plan. After an error, or if the source was parsed only partly, they are empty:
    /// the table's users then add no errors of their own.
    pub fn plan<'a>(
        &self,
        source: &'a TableSource,
        parsed: Parsed<'_>,
        queries: Queries,
        errors: &mut Errors,
    ) -> (Table<'a>, Plan) {
        let errors_before = errors.count();
        let table = Table::build(source, parsed, &self.manifest_dir, errors);
        let plan = if parsed.is_whole() && errors.count() == errors_before {
            errors.keep(Plan::new(&table, &source.options, queries))
        } else {
            errors.keep(Plan::check_limit(&table, &source.options));
            None
        };
        if let Some(plan) = plan {
            return (table, plan);
        }
        let table = Table::empty(source);
        let plan = Plan::empty(&table, &source.options, queries);
        (table, plan)
    }

    /// A macro's warnings, and its watch on the weights file. A file's warnings stay in `errors`.
    pub(super) fn notices(&self, options: &Options, errors: &mut Errors) -> TokenStream {
        if self.destination != Destination::Macro {
            return TokenStream::new();
        }
        let mut notices = TokenStream::new();
        // A missing file has its error already.
        let file = options.weights.as_ref().and_then(|(path, span)| {
            Some((
                std::path::absolute(self.manifest_dir.join(path)).ok()?,
                span,
            ))
        });
        if let Some((path, span)) = file.filter(|(path, _)| path.is_file()) {
            match path.to_str() {
                Some(path) => notices = emit::watch(path),
                None => errors.warn(
                    *span,
                    "this file's full path is not UTF-8, so editing it rebuilds nothing",
                ),
            }
        }
        notices.extend(errors.take_compile_warnings());
        notices
    }

    fn emitter<'a>(
        &'a self,
        source: &'a TableSource,
        (table, plan): &'a (Table<'a>, Plan),
        recording: TokenStream,
        errors: &mut Errors,
    ) -> Emitter<'a> {
        Emitter {
            table,
            plan,
            root: self.root(&source.options),
            recording,
            storage: Storage::Static,
            notices: self.notices(&source.options, errors),
        }
    }

    pub fn declaration(
        &self,
        declaration: &Declaration,
        parsed: Parsed<'_>,
        errors: &mut Errors,
    ) -> TokenStream {
        let planned = self.plan(&declaration.source, parsed, Queries::All, errors);
        let (name, mut attributes) = (declaration.name.to_string(), declaration.attributes.iter());
        if let Some(section) = attributes.find(|attribute| attribute.is("link_section")) {
            errors.warn(
                section.plain.bracket_token.span.join(),
                "`link_section` moves only the table's zero-sized value, and none of its data: keep \
                 the values in a static of your own, and look them up by `index_of`",
            );
        }
        let emitter = Emitter {
            storage: match declaration.value_type {
                None => Storage::Unit,
                Some(_) if declaration.is_const => Storage::Const,
                Some(_) => Storage::Static,
            },
            ..self.emitter(&declaration.source, &planned, quote!(#name), errors)
        };
        let mut items = emit::declaration(
            declaration,
            &emitter,
            self.allow(&declaration.source.key_type).as_ref(),
        );
        if self.destination == Destination::Macro && errors.count() > 0 {
            items.extend(emit::drafts(declaration, emitter.root));
        }
        declaration
            .unfinished
            .iter()
            .for_each(|error| errors.push(error.clone()));
        items
    }

    pub fn classifier(
        &self,
        classes: &Classes,
        parsed: Parsed<'_>,
        errors: &mut Errors,
    ) -> TokenStream {
        let planned = self.plan(&classes.source, parsed, Queries::Get, errors);
        if classes.untyped_key.is_some() {
            return self.notices(&classes.source.options, errors);
        }
        let name = quote!(::core::concat!("match_", ::core::line!()));
        self.emitter(&classes.source, &planned, name, errors)
            .classifier(classes.count, self.allow(&classes.source.key_type).as_ref())
    }

    pub fn keywords(&self, input: TokenStream, errors: &mut Errors) -> TokenStream {
        let errors_before = errors.count();
        let Some(mut keywords) = parse::parse_keywords(input, errors) else {
            return TokenStream::new();
        };
        let is_whole = errors.count() == errors_before;
        let parsed = if is_whole {
            Parsed::Whole(Holding::NONE)
        } else {
            Parsed::Partly
        };
        let planned = self.plan(&keywords.source, parsed, Queries::Get, errors);
        if errors.count() > errors_before {
            keywords
                .variants
                .iter_mut()
                .for_each(|variant| variant.key = list(quote!("")));
        }
        let (name, allow) = (
            keywords.name.to_string(),
            self.allow(&keywords.source.key_type),
        );
        let items = emit::keywords(
            &keywords,
            &self.emitter(&keywords.source, &planned, quote!(#name), errors),
        );
        quote!(#allow #items)
    }
}
