//! The one way from parsed input to a complete plan. The macros, the builder, `obst generate` and
//! `obst explain` all come through [`compile`].

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};

use crate::errors::Errors;
use crate::parse::{
    Declaration, Folding, Front, Holding, KeywordsSource, MatchSource, Options, TableSource, Tuning,
};
use crate::plan::Plan;
use crate::plan::arms::{Arms, ClassMatch, PlainMatch, left_to_rustc};
use crate::table::{Classes, Matching, Methods, Parsed, Table, weigh_arms};

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Table(&'a Declaration),
    Keywords(&'a KeywordsSource),
    Match(&'a MatchSource),
}

/// All that a plan depends on besides its input.
#[derive(Clone)]
pub struct Settings {
    /// The path of `obst` or `obst_runtime`.
    pub root: TokenStream,
    /// Where a relative weights path starts.
    pub manifest_dir: PathBuf,
    /// Whether the code goes to a file, and not straight to the compiler.
    pub is_file: bool,
    /// For a file that has its own copies of the kernels.
    pub standalone: Option<Standalone>,
    /// Whether each of the input's conditions holds. Until that is known, a `search_match!` with conditions
    /// gets the plan of its arms, and an empty table.
    pub holding: Option<Vec<bool>>,
    /// In place of the input's own options.
    pub tuning: Tuning,
    /// Whether a `search_match!` without a table counts its arms, which const code cannot.
    pub records_arms: bool,
}

/// What the code of a standalone file may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standalone {
    /// Safe code for Rust 1.63.
    Portable,
    /// The code that the macros give.
    #[cfg_attr(not(feature = "source"), allow(dead_code))]
    Unsafe,
}

pub struct Compiled<'a> {
    pub input: Input<'a>,
    pub settings: &'a Settings,
    /// Those in force.
    pub options: Options,
    /// After an error, and in a `search_match!` that is left to the compiler, it is empty.
    pub table: Table,
    pub plan: Plan,
    /// For a `search_match!`.
    pub arms: Option<Arms>,
    /// For the derive and `search_match!`, whose values are numbers: the one that stands for a miss.
    pub classes: usize,
    /// The full path of the weights file, for a macro to be expanded again when it changes.
    pub watched: Option<String>,
    pub has_errors: bool,
}

/// `errors` starts with those of parsing `input`.
pub fn compile<'a>(input: Input<'a>, settings: &'a Settings, errors: &mut Errors) -> Compiled<'a> {
    let (options, span) = match input {
        Input::Table(table) if settings.holding.is_some() => {
            (table.options(settings.holding(), errors), table.name.span())
        }
        Input::Table(table) => (table.source.options.clone(), table.name.span()),
        Input::Keywords(keywords) => (keywords.source.options.clone(), keywords.name.span()),
        Input::Match(written) => (written.options.clone(), written.span),
    };
    let job = Job {
        input,
        settings,
        options,
        span,
    };
    let compiled = match input {
        Input::Table(table) => {
            if let Some(section) = table
                .attributes
                .iter()
                .find(|attribute| attribute.is("link_section"))
            {
                errors.warn(
                    section.plain.bracket_token.span.join(),
                    "`link_section` moves only the table's zero-sized value, and none of its data: keep \
                     the values in a static of your own, and look them up by `index_of`",
                );
            }
            let front = if table.value_type.is_some() {
                Front::Map
            } else {
                Front::Set
            };
            job.table(&table.source, Some(front), errors)
        }
        Input::Keywords(keywords) => Compiled {
            classes: keywords.variants.len(),
            ..job.table(&keywords.source, Some(Front::Derive), errors)
        },
        Input::Match(written) => job.search_match(written, errors),
    };
    Compiled {
        has_errors: errors.count() > 0,
        ..compiled
    }
}

impl Settings {
    /// Those of a macro in the crate that is being compiled.
    pub fn new(root: TokenStream) -> Self {
        Self {
            root,
            manifest_dir: std::env::var_os("CARGO_MANIFEST_DIR")
                .unwrap_or_default()
                .into(),
            is_file: false,
            standalone: None,
            holding: None,
            tuning: Tuning::default(),
            records_arms: false,
        }
    }

    /// Whether the code must suit Rust 1.63.
    pub fn is_old_rust(&self) -> bool {
        self.standalone == Some(Standalone::Portable)
    }

    pub fn holding(&self) -> Holding<'_> {
        Holding(self.holding.as_deref().unwrap_or_default())
    }

    /// A table may say where `obst` is. A file's code names the runtime, whatever its source did.
    pub fn root<'a>(&'a self, options: &'a Options) -> &'a TokenStream {
        let own = options.crate_path.as_ref().filter(|_| !self.is_file);
        own.unwrap_or(&self.root)
    }
}

struct Job<'a> {
    input: Input<'a>,
    settings: &'a Settings,
    options: Options,
    /// Where an error about the settings points.
    span: Span,
}

impl<'a> Job<'a> {
    /// `front` is `None` for a `search_match!`.
    fn table(
        self,
        source: &TableSource,
        front: Option<Front>,
        errors: &mut Errors,
    ) -> Compiled<'a> {
        let (settings, tuning) = (self.settings, &self.settings.tuning);
        let options = self.options.tuned(tuning, self.span).folded(
            tuning.folding,
            &source.key_type,
            self.span,
        );
        let is_standalone = settings.standalone.is_some();
        if let (Some((Folding::Unicode, span)), true) = (options.folding, is_standalone) {
            errors.at(
                span,
                "`ignore_case` needs the crate unicase, which a standalone file lacks: use \
                 `ignore_ascii_case`, or depend on `obst-runtime` and leave out `standalone`",
            );
        }
        let parsed = match errors.count() {
            0 => Parsed::Whole(settings.holding()),
            _ => Parsed::Partly,
        };
        let mut table = Table::build(source, &options, parsed, &settings.manifest_dir, errors);
        let methods = front.map_or(Methods::GET, |front| {
            Methods::choose(front, &table, &options, is_standalone, errors)
        });
        let plan = match errors.count() {
            0 => errors.keep(Plan::new(&table, &options, methods)),
            _ => errors.keep(Plan::check_limit(&table, &options)).and(None),
        };
        // An empty table keeps its types and methods, so that its users add no errors of their own.
        let plan = plan.unwrap_or_else(|| {
            table = Table::empty(source, &options);
            Plan::empty(&table, &options, methods)
        });
        let watched = watched(settings, &options, errors);
        Compiled {
            watched,
            ..Self { options, ..self }.compiled(table, plan)
        }
    }

    fn search_match(self, written: &MatchSource, errors: &mut Errors) -> Compiled<'a> {
        let (settings, tuning) = (self.settings, &self.settings.tuning);
        let prefers_table = tuning.shapes_the_search() || tuning.limit.is_some() || tuning.exact;
        let matching = Matching::new(written, prefers_table, errors);
        let plain = |weights| PlainMatch::new(written, &matching, weights, settings.records_arms);
        let (mut compiled, arms) = if left_to_rustc(&matching).is_some() {
            let weights = weigh_arms(written, &matching, &settings.manifest_dir, errors);
            let watched = watched(settings, &self.options, errors);
            (
                Compiled {
                    watched,
                    ..self.without_table(&matching)
                },
                Arms::Plain(plain(weights)),
            )
        } else {
            let classes = Classes::new(written, &matching, errors);
            let awaits_cfg = settings.holding.is_none() && !written.conditions.is_empty();
            let compiled = match awaits_cfg && errors.count() == 0 {
                true => self.without_table(&matching),
                false => self.table(&classes.source, None, errors),
            };
            let compiled = Compiled {
                classes: classes.count,
                ..compiled
            };
            (
                compiled,
                Arms::ByClass(ClassMatch::new(written, &matching, classes)),
            )
        };
        // A `match` with errors stays as it is written, so that an editor still sees all of its tokens.
        compiled.arms = Some(if errors.count() == 0 {
            arms
        } else {
            Arms::Plain(plain(Vec::new()))
        });
        compiled
    }

    fn without_table(self, matching: &Matching) -> Compiled<'a> {
        let source = TableSource::new(matching.key_type.clone(), Vec::new());
        let table = Table::empty(&source, &source.options);
        let plan = Plan::empty(&table, &source.options, Methods::GET);
        self.compiled(table, plan)
    }

    /// The callers add what only some inputs have.
    fn compiled(self, table: Table, plan: Plan) -> Compiled<'a> {
        Compiled {
            input: self.input,
            settings: self.settings,
            options: self.options,
            table,
            plan,
            arms: None,
            classes: 0,
            watched: None,
            has_errors: false,
        }
    }
}

fn watched(settings: &Settings, options: &Options, errors: &mut Errors) -> Option<String> {
    let (path, span) = options.weights.as_ref().filter(|_| !settings.is_file)?;
    // A missing file has its error already.
    let path = std::path::absolute(settings.manifest_dir.join(path))
        .ok()
        .filter(|path| path.is_file())?;
    if path.to_str().is_none() {
        errors.warn(
            *span,
            "this file's full path is not UTF-8, so editing it rebuilds nothing",
        );
    }
    path.to_str().map(str::to_owned)
}
