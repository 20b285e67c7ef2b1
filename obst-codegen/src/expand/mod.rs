//! Runs the pipeline for each front end: parse, table, plan, emit.

mod conditions;

use std::path::PathBuf;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

pub use conditions::resolve;

use crate::emit::{self, Emitter, Storage};
use crate::errors::Errors;
use crate::parse::tokens::{find_punct, list, stream};
use crate::parse::{self, Declaration, TableSource, attributes};
use crate::plan::Plan;
use crate::table::{Classes, Surroundings, Table};

/// Where an expansion goes.
pub struct Site {
    /// The path of `obst` or `obst_runtime`, unless a table gives its own.
    pub root: TokenStream,
    pub manifest_dir: PathBuf,
    /// For code that is written to a file: the lints that it must switch off. `None` in a macro.
    pub allow: Option<TokenStream>,
}

/// Tells whether the condition of an index holds.
pub type Enabled<'a> = &'a dyn Fn(usize) -> bool;

/// Expands `static_search_tree!`. The input starts with the path of `obst` and a semicolon.
pub fn static_search_tree(input: TokenStream) -> TokenStream {
    let (site, tokens) = Site::of_macro(input);
    let expand = |written: &[TokenTree]| {
        let mut errors = Errors::default();
        let Some(declaration) = parse::parse_declaration(written, &mut errors) else {
            return errors.into_compile_errors();
        };
        let is_sound = errors.count() == 0;
        let items = if is_sound && !declaration.source.conditions.is_empty() {
            conditions::defer_declaration(&declaration, written, &site)
        } else {
            site.declaration(&declaration, is_sound, &|_| false, &mut errors)
        };
        let errors = errors.into_compile_errors();
        match attributes::existence(&declaration.attributes) {
            // A disabled table is at no fault.
            Some(predicate) if !errors.is_empty() => {
                quote!(#items #[cfg(#predicate)] const _: () = { #errors };)
            }
            _ => quote!(#items #errors),
        }
    };
    parse::split_declarations(&tokens)
        .into_iter()
        .map(expand)
        .collect()
}

/// Expands `search_match!`. The input starts with the path of `obst` and a semicolon.
pub fn search_match(input: TokenStream) -> TokenStream {
    let (site, tokens) = Site::of_macro(input);
    let mut errors = Errors::default();
    let expression = parse::parse_match(&tokens, &mut errors).map(|mut source| {
        let classes = Classes::new(&mut source, &mut errors);
        let is_sound = errors.count() == 0;
        let classifier = if is_sound && !source.conditions.is_empty() {
            conditions::defer_classifier(&classes.source, &tokens, &site)
        } else {
            site.classifier(&classes, is_sound, &|_| false, &mut errors)
        };
        emit::search_match(&source, &classes, &classifier, site.root(&classes.source))
    });
    if errors.count() == 0 {
        return expression.unwrap_or_default();
    }
    // The arms would repeat these errors as type errors.
    let errors = errors.into_compile_errors();
    quote!({ #errors ::core::unreachable!() })
}

/// Expands `#[derive(Keywords)]`.
pub fn derive_keywords(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let mut items = Site::at(quote!(::obst)).keywords(input, &mut errors);
    items.extend(errors.into_compile_errors());
    items
}

impl Site {
    fn at(root: TokenStream) -> Self {
        let manifest_dir = std::env::var_os("CARGO_MANIFEST_DIR")
            .unwrap_or_default()
            .into();
        Self {
            root,
            manifest_dir,
            allow: None,
        }
    }

    fn of_macro(input: TokenStream) -> (Self, Vec<TokenTree>) {
        let mut tokens = list(input);
        let root =
            find_punct(&tokens, ';').map(|end| tokens.drain(..=end).take(end).collect::<Vec<_>>());
        (Self::at(stream(&root.unwrap_or_default())), tokens)
    }

    /// A file's code names the runtime, whatever the source called `obst`.
    pub fn root<'a>(&'a self, source: &'a TableSource) -> &'a TokenStream {
        source
            .options
            .crate_path
            .as_ref()
            .filter(|_| self.allow.is_none())
            .unwrap_or(&self.root)
    }

    /// The table and its plan. After an error, or unless the source `is_sound`, they are empty:
    /// the table's users then add no errors of their own.
    pub fn plan<'a>(
        &self,
        source: &'a TableSource,
        is_sound: bool,
        is_enabled: Enabled<'_>,
        errors: &mut Errors,
    ) -> (Table<'a>, Plan) {
        let errors_before = errors.count();
        let surroundings = Surroundings {
            is_enabled,
            manifest_dir: &self.manifest_dir,
            is_sound,
        };
        let table = Table::build(source, surroundings, errors);
        let plan = if is_sound && errors.count() == errors_before {
            errors.keep(Plan::new(&table, &source.options))
        } else {
            errors.keep(Plan::check_limit(&table, &source.options));
            None
        };
        if let Some(plan) = plan {
            return (table, plan);
        }
        let table = Table::empty(source);
        let plan = Plan::empty(&table, &source.options);
        (table, plan)
    }

    /// A macro's warnings, and its watch on the weights file. A file's warnings stay in `errors`.
    fn notices(&self, source: &TableSource, errors: &mut Errors) -> TokenStream {
        if self.allow.is_some() {
            return TokenStream::new();
        }
        let mut notices = TokenStream::new();
        // A missing file has its error already.
        if let Some((path, span)) = &source.options.weights
            && let Ok(path) = std::path::absolute(self.manifest_dir.join(path))
            && path.is_file()
        {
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
            root: self.root(source),
            recording,
            storage: Storage::Static,
            notices: self.notices(source, errors),
        }
    }

    pub fn declaration(
        &self,
        declaration: &Declaration,
        is_sound: bool,
        is_enabled: Enabled<'_>,
        errors: &mut Errors,
    ) -> TokenStream {
        let planned = self.plan(&declaration.source, is_sound, is_enabled, errors);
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
        emit::declaration(declaration, &emitter, self.allow.as_ref())
    }

    pub fn classifier(
        &self,
        classes: &Classes,
        is_sound: bool,
        is_enabled: Enabled<'_>,
        errors: &mut Errors,
    ) -> TokenStream {
        let planned = self.plan(&classes.source, is_sound, is_enabled, errors);
        if classes.untyped_key.is_some() {
            return self.notices(&classes.source, errors);
        }
        let name = quote!(::core::concat!("match_", ::core::line!()));
        self.emitter(&classes.source, &planned, name, errors)
            .classifier(classes.count, self.allow.as_ref())
    }

    pub fn keywords(&self, input: TokenStream, errors: &mut Errors) -> TokenStream {
        let errors_before = errors.count();
        let Some(mut keywords) = parse::parse_keywords(input, errors) else {
            return TokenStream::new();
        };
        let planned = self.plan(
            &keywords.source,
            errors.count() == errors_before,
            &|_| true,
            errors,
        );
        if errors.count() > errors_before {
            keywords
                .variants
                .iter_mut()
                .for_each(|variant| variant.key = list(quote!("")));
        }
        let (name, allow) = (keywords.name.to_string(), &self.allow);
        let items = emit::keywords(
            &keywords,
            &self.emitter(&keywords.source, &planned, quote!(#name), errors),
        );
        quote!(#allow #items)
    }
}
