//! The one way from parsed input to a complete plan. The macros, the builder, `obst generate` and
//! `obst explain` all come through [`compile`].

use std::fs::Metadata;
use std::path::PathBuf;

use obst_plan::search::multiway::WIDE_BITS;
use obst_plan::{Front, Layout, Method, Methods, Optimize, Plan, Request};
use obst_solver::HeightLimit;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::errors::Errors;
use crate::key_type::KeyType;
use crate::matches::Classes;
use crate::parse::{Declaration, Folding, Holding, KeywordsSource, Options, TableSource, Tuning};
use crate::table::{Parsed, Pool, Table, methods, of_a_value};
use crate::tokens::ident;
use crate::value::{is_data, is_plain_type};
use crate::{emit, limits};

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Table(&'a Declaration),
    Keywords(&'a KeywordsSource),
    /// The table of a `search_match!`.
    Classes(&'a Classes),
}

/// All that a plan depends on besides its input.
#[derive(Clone)]
pub struct Settings {
    /// The path of `obst` or `obst_runtime`.
    pub root: TokenStream,
    /// Where the relative path of a weights or data file starts.
    pub manifest_dir: PathBuf,
    /// Whether the code goes to a file, and not straight to the compiler.
    pub is_file: bool,
    /// For a file that has its own copies of the primitives.
    pub standalone: Option<Standalone>,
    /// If such a file declares a name that a table's code uses, those among them that are its variables'.
    pub shadowed: Option<Vec<String>>,
    /// Whether each of the input's conditions holds, once that is known.
    pub holding: Option<Vec<bool>>,
    /// For `auto`, unless the input has `optimize`.
    pub default_goal: Optimize,
    /// In place of the input's own options.
    pub tuning: Tuning,
    /// Whether the code is sure to be compiled with the feature `record`.
    pub records: bool,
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
    /// After an error, it is empty.
    pub table: Table,
    pub plan: Plan,
    /// The values, if they are of type `str` or `[u8]`.
    pub pool: Option<Pool>,
    pub inverse: Option<Inverse>,
    /// The full paths of the weights and data files, for a macro to be expanded again when they change.
    pub watched: Vec<String>,
    pub has_errors: bool,
}

/// The table behind `key_of`.
pub struct Inverse {
    pub table: Table,
    pub plan: Plan,
    /// The values that both tables have by name.
    pub constants: Vec<(Ident, TokenStream)>,
}

/// `errors` starts with those of parsing `input`.
pub fn compile<'a>(input: Input<'a>, settings: &'a Settings, errors: &mut Errors) -> Compiled<'a> {
    let (source, span, front) = match input {
        Input::Table(table) => {
            let front = if table.value_type.is_some() {
                Front::Map
            } else {
                Front::Set
            };
            (&table.source, table.name.span(), Some(front))
        }
        Input::Keywords(keywords) => (&keywords.source, keywords.name.span(), Some(Front::Derive)),
        Input::Classes(classes) => (&classes.source, classes.span, None),
    };
    let options = match input {
        Input::Table(table) if settings.holding.is_some() => {
            table.options(settings.holding(), errors)
        }
        _ => source.options.clone(),
    };
    let tuning = &settings.tuning;
    let options = options
        .tuned(tuning, span)
        .folded(tuning.folding, &source.key_type, span);
    let is_standalone = settings.standalone.is_some();
    if let (Some((Folding::Unicode, span)), true) = (options.folding, is_standalone) {
        errors.at(
            span,
            "`ignore_case` needs the runtime's Unicode data, which a standalone file lacks: use \
             `ignore_ascii_case`, or depend on `obst-runtime` and leave out `standalone`",
        );
    }
    let files = options.weights.iter();
    #[cfg(feature = "data")]
    let (filled, files) = {
        let loops = crate::data::enabled_loops(input, settings.holding());
        let filled = crate::data::filled(source, &loops, &settings.manifest_dir, errors);
        (
            filled,
            files.chain(loops.into_iter().map(|each| &each.file)),
        )
    };
    #[cfg(feature = "data")]
    let source = filled.as_ref().unwrap_or(source);
    let parsed = match errors.count() {
        0 => Parsed::Whole(settings.holding()),
        _ => Parsed::Partly,
    };
    let mut table = Table::build(source, &options, parsed, &settings.manifest_dir, errors);
    let declaration = match input {
        Input::Table(declaration) => Some(declaration),
        _ => None,
    };
    let pooled = declaration.and_then(|own| own.pooled.as_ref());
    let pool = pooled.map(|column| Pool::new(column, &table, errors));
    let is_plain = declaration
        .and_then(|own| own.value_type.as_ref())
        .is_some_and(is_plain_type);
    let may_repeat = |value: &[TokenTree]| is_plain || is_data(value);
    table.known.has_pooled_values = pool.is_some();
    table.known.sharing = match &pool {
        Some(pool) => pool.sharing(&table),
        None => table.sharing(is_standalone.then_some(may_repeat)),
    };
    let methods = front.map_or(Methods::GET, |front| {
        methods(front, &table, &options, is_standalone, errors)
    });
    let mut request = request(&options, methods);
    if options.optimize.is_none() && request.layout == Layout::Auto {
        request.optimize = settings.default_goal;
    }
    errors.keep(check_options(&options, table.len()));
    let value_type = declaration
        .filter(|_| methods.has(Method::KeyOf))
        .and_then(|own| errors.keep(own.value_as_key().map_err(|error| of_a_value(&error))));
    let goal = options
        .optimize
        .map_or(settings.default_goal, |(goal, _)| goal);
    let inverse = value_type.map(|value_type| inverse(&mut table, value_type, goal, errors));
    let too_long = |error| {
        syn::Error::new(
            options.exact.unwrap_or_else(Span::call_site),
            format!("{error}; for the first, remove `exact`"),
        )
    };
    let plan =
        (errors.count() == 0).then(|| errors.keep(Plan::new(&table, &request).map_err(too_long)));
    // An empty table keeps its types and methods, so that its users add no errors of their own.
    let plan = plan.flatten().unwrap_or_else(|| {
        table = Table::empty(source, &options);
        let request = Request {
            limit: HeightLimit::Slack(0),
            is_exact: false,
            ..request
        };
        Plan::new(&table, &request).expect("no keys fit any limit")
    });
    Compiled {
        watched: (files.filter_map(|file| watched(settings, file, errors))).collect(),
        has_errors: errors.count() > 0,
        input,
        settings,
        options,
        table,
        plan,
        pool,
        inverse,
    }
}

/// After any error it is empty.
fn inverse(table: &mut Table, value_type: KeyType, goal: Optimize, errors: &mut Errors) -> Inverse {
    let (options, constants) = (Options::default(), table.name_values(&value_type));
    let built = (errors.count() == 0).then(|| table.inverse(value_type.clone(), errors));
    let inverse = (built.filter(|_| errors.count() == 0))
        .unwrap_or_else(|| Table::empty(&TableSource::new(value_type, Vec::new()), &options));
    let request = Request {
        optimize: goal,
        are_methods_named: true,
        ..request(&options, Methods::GET)
    };
    let plan = Plan::new(&inverse, &request).expect("only `exact` can fail");
    Inverse {
        table: inverse,
        plan,
        constants,
    }
}

/// Whether the options agree, and can hold so many keys.
fn check_options(options: &Options, count: usize) -> syn::Result<()> {
    let layout = options.layout();
    let bits_a_node = if layout == Layout::Multiway {
        WIDE_BITS
    } else {
        1
    };
    let (lowest, most) = (
        obst_solver::min_height(count).div_ceil(bits_a_node),
        limits::UNROLLED_KEYS,
    );
    let (span, message) = match (options.optimize, options.layout, options.limit) {
        (Some((_, span)), ..) if layout != Layout::Auto => (
            span,
            format!(
                "`optimize` is for `layout = auto`, and `{}` has one shape: remove one of them",
                layout.name()
            ),
        ),
        (_, Some((Layout::Unrolled, span)), _) if count > most => (
            span,
            format!(
                "`unrolled` holds {most} keys, and this table has {count}: use `array` or `auto`"
            ),
        ),
        (.., Some((HeightLimit::Max(limit), span))) if limit < lowest => (
            span,
            format!(
                "{count} keys do not fit in height {limit}: the lowest `max_height` that fits is {lowest}"
            ),
        ),
        _ => return Ok(()),
    };
    Err(syn::Error::new(span, message))
}

pub fn request(options: &Options, methods: Methods) -> Request {
    Request {
        layout: options.layout(),
        optimize: options.optimize(),
        limit: options.limit(),
        is_exact: options.exact.is_some(),
        methods,
        are_methods_named: options.methods.is_some(),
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
            shadowed: None,
            holding: None,
            default_goal: Optimize::default(),
            tuning: Tuning::default(),
            records: cfg!(feature = "record"),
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

    /// The path of the primitives, for code that stands among the user's own tokens.
    pub fn helpers(&self, options: &Options) -> TokenStream {
        let root = self.root(options);
        match self.standalone {
            Some(_) => ident(emit::HELPERS).into_token_stream(),
            None => quote!(#root::__private),
        }
    }

    /// A macro's warnings, as items. A file's stay in `errors`.
    pub fn warnings(&self, errors: &mut Errors) -> TokenStream {
        match self.is_file {
            true => TokenStream::new(),
            false => errors.take_compile_warnings(),
        }
    }
}

/// The full path of a file that a macro reads, for it to be expanded again when that changes.
pub fn watched(
    settings: &Settings,
    (path, span): &(PathBuf, Span),
    errors: &mut Errors,
) -> Option<String> {
    // A missing or too large file has its error already.
    let is_read = |file: Metadata| file.is_file() && file.len() <= obst_weights::MAX_BYTES as u64;
    let path = std::path::absolute(settings.manifest_dir.join(path))
        .ok()
        .filter(|path| !settings.is_file && path.metadata().is_ok_and(is_read))?;
    if path.to_str().is_none() {
        errors.at(
            *span,
            "this file's full path is not UTF-8, so editing it would rebuild nothing: move it",
        );
    }
    path.to_str().map(str::to_owned)
}
