//! The plans that the macros build, as plain data for `obst explain`.

use std::path::Path;

use obst_solver::{HeightLimit, Weights};
use proc_macro2::{Span, TokenStream, TokenTree};

use super::scan::{self, Spot};
use super::{Fault, TableBuilder, file_site, outcome, predicate};
use crate::errors::Errors;
use crate::expand::Site;
use crate::key_type::Column;
use crate::parse::{self, Folding, Holding, Layout, Optimize, Options, TableSource};
use crate::plan::ordered::Counting;
use crate::plan::shape::Shape;
use crate::plan::{Plan, Queries};
use crate::table::{Classes, Matching, Parsed, Reason, Table, weigh_arms};
use crate::tokens::list;

const NO_TABLE: &str = "this key's value depends on the query's type, so the keys are compared in \
    turn, and not by the plan shown: name the type, as in `#[tree(key = u32)]`";

/// What the command line changes of a table's options and surroundings.
#[derive(Clone, Default)]
pub struct Overrides {
    /// The name or the line of the one table whose options change. `None` for all.
    pub table: Option<String>,
    /// In place of `slack` or `max_height`.
    pub limit: Option<HeightLimit>,
    /// In place of `layout`.
    pub layout: Option<Layout>,
    /// In place of `optimize`.
    pub optimize: Option<Optimize>,
    /// Adds `ignore_ascii_case` or `ignore_case`, to a table of strings.
    pub folding: Option<Folding>,
    /// Adds `exact`.
    pub exact: bool,
    /// The `cfg` options that are set, as rustc spells them.
    pub cfg: Vec<String>,
}

impl Overrides {
    /// Whether they are meant for the table of this name and place.
    pub fn apply_to(&self, name: &str, span: Span) -> bool {
        let is_it = |wanted: &String| wanted == name || wanted.parse() == Ok(span.start().line);
        self.table.as_ref().is_none_or(is_it)
    }

    fn ask_for_a_table(&self) -> bool {
        self.limit.is_some()
            || self.optimize.is_some()
            || self.layout.is_some_and(|layout| layout != Layout::Auto)
            || self.exact
    }
}

/// One table and its plan.
pub struct Explanation {
    /// The static's or the enum's name, or `search_match!`.
    pub name: String,
    /// Where the table is declared.
    pub span: Span,
    /// For a `search_match!` that is a plain `match`, why. The other fields are then an empty table's.
    pub left_to_rustc: Option<Reason>,
    /// As Rust source.
    pub key_type: String,
    /// The `layout` option's value.
    pub layout: &'static str,
    /// The `optimize` option's value.
    pub optimize: &'static str,
    /// As the table's options give it.
    pub limit: HeightLimit,
    /// What the table's `stats()` returns.
    pub stats: obst_runtime::Stats,
    /// In ascending order.
    pub keys: Vec<KeyExplanation>,
    /// Of those keys and their gaps, scaled to integers.
    pub weights: Weights,
    /// What `get` tries, in order.
    pub steps: Vec<Step>,
    /// The plans of the ordered queries, if the table has those.
    pub ordered: Vec<QueryPlan>,
    /// The plan of `scan`, if the table has the option `word`.
    pub scan: Option<QueryPlan>,
    /// The bytes of the keys, for ordered queries and iteration.
    pub key_bytes: usize,
    /// The plans that `auto` priced, the chosen one first, with the model's cycles a lookup.
    pub considered: Vec<(Vec<Shape>, f64)>,
    /// How many entries and options a false `cfg` leaves out.
    pub disabled_entries: usize,
    /// What the macro would warn of.
    pub warnings: Vec<Fault>,
}

/// How `floor`, `ceiling`, `longest_prefix` or `scan` is answered.
pub struct QueryPlan {
    /// The method's name.
    pub method: &'static str,
    /// What it does, in order.
    pub steps: Vec<Shape>,
    /// The size of its own data.
    pub bytes: usize,
    /// The model's cycles a query.
    pub cycles: f64,
}

/// One key of an [`Explanation`].
pub struct KeyExplanation {
    /// The key itself if it `is_str`, and otherwise as Rust source.
    pub text: String,
    /// Whether the key is one string literal.
    pub is_str: bool,
    /// The nodes that its lookup visits.
    pub visits: u8,
    /// The index of the step that finds it.
    pub step: usize,
}

/// One stage of a lookup.
pub struct Step {
    /// What it is.
    pub shape: Shape,
    /// The size of its data.
    pub bytes: usize,
    /// If it is a tree, every key's level in it. Of any subtree's keys, those on the least level
    /// are its root node.
    pub levels: Option<Vec<u8>>,
}

/// Explains each table of a Rust file. Weights files are relative to `manifest_dir`.
pub fn explain_source(
    text: &str,
    manifest_dir: &Path,
    overrides: &Overrides,
) -> Result<Vec<Explanation>, Vec<Fault>> {
    let mut errors = Errors::default();
    let explanations = scan::lex(text, &mut errors).map(|(_, tokens)| {
        let mut explanations = Vec::new();
        let site = file_site(TokenStream::new(), manifest_dir);
        explain_all(&tokens, overrides, &site, &mut explanations, &mut errors);
        explanations
    });
    outcome(explanations, errors).map(|(explanations, _)| explanations)
}

fn explain_all(
    tokens: &[TokenTree],
    overrides: &Overrides,
    site: &Site,
    explanations: &mut Vec<Explanation>,
    errors: &mut Errors,
) {
    for (range, spot) in scan::divide(tokens) {
        match spot {
            Some(Spot::Rules(_)) => continue,
            Some(spot) => {
                for found in tables_at(spot, overrides, site, errors) {
                    let own = match overrides.apply_to(&found.name, found.span) {
                        true => overrides,
                        false => &Overrides::default(),
                    };
                    explanations.push(explain(found, own, site, errors));
                }
            }
            None => {}
        }
        for token in &tokens[range] {
            if let TokenTree::Group(group) = token {
                explain_all(&list(group.stream()), overrides, site, explanations, errors);
            }
        }
    }
}

/// A table, and which of its conditions hold.
struct Found {
    name: String,
    span: Span,
    source: TableSource,
    holds: Vec<bool>,
    queries: Queries,
    left_to_rustc: Option<Reason>,
}

fn tables_at(spot: Spot, overrides: &Overrides, site: &Site, errors: &mut Errors) -> Vec<Found> {
    let holding = |conditions: &[TokenStream]| -> Vec<bool> {
        let holds =
            |condition: &TokenStream| predicate::holds(&list(condition.clone()), &overrides.cfg);
        conditions.iter().map(holds).collect()
    };
    match spot {
        Spot::Tables(body, _) => {
            let body = list(body.stream());
            let found = |written| {
                let mut declaration =
                    errors.unless_any(|errors| parse::parse_declaration(written, errors))?;
                let holds = holding(&declaration.source.conditions);
                declaration.resolve_options(Holding(&holds), errors);
                let (name, span) = (declaration.name.to_string(), declaration.name.span());
                Some(Found {
                    name,
                    span,
                    source: declaration.source,
                    holds,
                    queries: Queries::All,
                    left_to_rustc: None,
                })
            };
            parse::split_declarations(&body)
                .into_iter()
                .filter_map(found)
                .collect()
        }
        Spot::Match(body) => Vec::from_iter(errors.unless_any(|errors| {
            let mut written = parse::parse_match(&list(body.stream()), errors)?;
            let (name, holds) = ("search_match!".to_owned(), holding(&written.conditions));
            let prefers_table =
                overrides.ask_for_a_table() && overrides.apply_to(&name, written.span);
            let matching = Matching::new(&mut written, prefers_table, errors);
            let source = if matching.left_to_rustc.is_some() {
                weigh_arms(&written, &matching, &site.manifest_dir, errors);
                TableSource {
                    key_type: matching.key_type,
                    options: Options::default(),
                    entries: Vec::new(),
                    conditions: Vec::new(),
                }
            } else {
                let classes = Classes::new(&mut written, &matching, errors);
                if let Some(span) = classes.untyped_key {
                    errors.warn(span, NO_TABLE);
                }
                classes.source
            };
            Some(Found {
                name,
                span: written.span,
                source,
                queries: Queries::Get,
                holds,
                left_to_rustc: matching.left_to_rustc,
            })
        })),
        Spot::Keywords(derived) => {
            let (name, holds) = (&derived.input.ident, holding(&derived.conditions()));
            let keywords = parse::parse_keywords(derived.stripped(Holding(&holds)), errors);
            Vec::from_iter(keywords.map(|keywords| Found {
                name: name.to_string(),
                span: name.span(),
                source: keywords.source,
                queries: Queries::Get,
                left_to_rustc: None,
                holds,
            }))
        }
        _ => Vec::new(),
    }
}

/// Explains the table that `builder` would build.
pub fn explain_builder(
    builder: TableBuilder,
    overrides: &Overrides,
) -> Result<Explanation, Vec<Fault>> {
    let mut errors = Errors::default();
    let declaration = builder.declaration(&mut errors);
    // It may hold a million keys.
    drop(builder);
    let explanation = declaration.map(|declaration| {
        let found = Found {
            name: declaration.name.to_string(),
            span: Span::call_site(),
            source: declaration.source,
            holds: Vec::new(),
            queries: Queries::All,
            left_to_rustc: None,
        };
        let site = file_site(TokenStream::new(), Path::new(""));
        explain(found, overrides, &site, &mut errors)
    });
    outcome(explanation, errors).map(|(explanation, _)| explanation)
}

fn explain(found: Found, overrides: &Overrides, site: &Site, errors: &mut Errors) -> Explanation {
    let Found {
        name,
        span,
        mut source,
        queries,
        holds,
        left_to_rustc,
    } = found;
    let options = &mut source.options;
    options.limit = overrides.limit.map(|limit| (limit, span)).or(options.limit);
    // Each of these two displaces the source's other, which it could clash with.
    if overrides.optimize.is_some()
        || overrides
            .layout
            .is_some_and(|layout| layout != Layout::Auto)
    {
        (options.layout, options.optimize) = (None, overrides.optimize.map(|goal| (goal, span)));
    }
    options.layout = overrides
        .layout
        .map(|layout| (layout, span))
        .or(options.layout);
    options.exact = options.exact.or(overrides.exact.then_some(span));
    let is_str = source.key_type.plain().is_some_and(Column::is_str);
    options.folding = match overrides.folding {
        Some(Folding::Unicode) if is_str => Some((Folding::Unicode, span)),
        Some(_) if source.key_type.has_text() => options.folding.or(Some((Folding::Ascii, span))),
        _ => options.folding,
    };

    let (table, plan) = site.plan(&source, Parsed::Whole(Holding(&holds)), queries, errors);
    let key = |rank: usize| {
        let string = table
            .written_text(rank)
            .filter(|_| is_str)
            .map(String::from_utf8_lossy);
        KeyExplanation {
            is_str: string.is_some(),
            text: string.map_or_else(|| table.label(rank), String::from),
            visits: plan.get.visits.keys[rank],
            step: plan.get.visits.finders[rank].into(),
        }
    };
    let keys: Vec<_> = (0..table.len()).map(key).collect();
    Explanation {
        name,
        span,
        left_to_rustc,
        key_type: source.key_type.to_string(),
        layout: source.options.layout().name(),
        optimize: source.options.optimize().name(),
        limit: source.options.limit(),
        stats: obst_runtime::__v1::stats(
            plan.get.visits.height(),
            plan.height_limit,
            plan.expected_visits,
            plan.is_optimal,
        ),
        keys,
        steps: steps(&plan),
        ordered: ordered_queries(&table, &plan),
        scan: plan.scan.as_ref().map(|scan| {
            let (steps, bytes) = scan.summary();
            QueryPlan {
                method: "scan",
                steps,
                bytes,
                cycles: scan.cycles,
            }
        }),
        key_bytes: table.key_bytes() + if plan.has_heads { 8 * table.len() } else { 0 },
        considered: plan.considered,
        disabled_entries: holds.iter().filter(|holds| !**holds).count(),
        warnings: errors.take_warnings(),
        weights: table.weights,
    }
}

fn steps(plan: &Plan) -> Vec<Step> {
    let nodes = plan.get.nodes.iter().map(|(_, node)| Step {
        shape: node.shape(),
        bytes: node.bytes(),
        levels: None,
    });
    nodes
        .chain(plan.get.fallback.map(|_| search_step(plan)))
        .collect()
}

fn search_step(plan: &Plan) -> Step {
    let search = &plan.search;
    Step {
        shape: search.shape(),
        bytes: search.bytes(None),
        levels: search.levels().map(<[u8]>::to_vec),
    }
}

fn ordered_queries(table: &Table<'_>, plan: &Plan) -> Vec<QueryPlan> {
    let Some(ordered) = &plan.ordered else {
        return Vec::new();
    };
    let counting = |method, counting: &Counting, cycles| QueryPlan {
        method,
        steps: counting.shapes(plan.search.shape()),
        bytes: counting.bytes(table.len()),
        cycles,
    };
    let floor = counting("floor", &ordered.floor, ordered.cycles[0]);
    let prefix = ordered.prefix.as_ref().map(|prefix| {
        let (steps, bytes) = prefix.summary(&floor.steps, plan.search.shape());
        QueryPlan {
            method: "longest_prefix",
            steps,
            bytes,
            cycles: ordered.cycles[2],
        }
    });
    [
        floor,
        counting("ceiling", &ordered.ceiling, ordered.cycles[1]),
    ]
    .into_iter()
    .chain(prefix)
    .collect()
}
