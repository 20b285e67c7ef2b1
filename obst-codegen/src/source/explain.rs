//! The plans that the macros build, as plain data for `obst explain`.

use std::path::Path;

use obst_solver::{HeightLimit, Weights};
use proc_macro2::{Span, TokenStream, TokenTree};

use super::spots::{self, Spot};
use super::{Fault, TableBuilder, file_settings, outcome, predicate};
use crate::compile::{Compiled, Input, Inverse, Settings, Standalone, compile, request};
use crate::errors::Errors;
use crate::key_type::Column;
use crate::matches::{self, Classes, MatchSource, Reason};
use crate::parse::{self, Holding, TableSource, Tuning};
use crate::tokens::list;
use obst_plan::shape::{QueryPlan, Shape, Step};
use obst_plan::{Method, Plan};

/// What the command line changes of a table's options and surroundings.
#[derive(Clone, Default)]
pub struct Overrides {
    /// The name or the line of the one table whose options change. `None` for all.
    pub table: Option<String>,
    /// In place of the table's own options. Case is ignored only in tables of strings.
    pub tuning: Tuning,
    /// The `cfg` options that are set, as rustc spells them.
    pub cfg: Vec<String>,
    /// Whether the tables are those of a standalone file.
    pub is_standalone: bool,
}

impl Overrides {
    /// Whether they are meant for the table of this name and place.
    pub fn apply_to(&self, name: &str, span: Span) -> bool {
        let is_it = |wanted: &String| wanted == name || wanted.parse() == Ok(span.start().line);
        self.table.as_ref().is_none_or(is_it)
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
    pub stats: obst_plan::Stats,
    /// In ascending order.
    pub keys: Vec<KeyExplanation>,
    /// Of those keys and their gaps, scaled to integers.
    pub weights: Weights,
    /// Whether it has weights, and `get` would be the same without them.
    pub ignores_weights: bool,
    /// Whether any of its methods looks for an equal key. If not, `steps` is only its search.
    pub has_get: bool,
    /// What `get` tries, in order.
    pub steps: Vec<Step>,
    /// What `get` does in their place, and what `stats()` then returns, if the compiler finds that the
    /// values are not `Copy`.
    pub unless_copy: Option<(Shape, obst_plan::Stats)>,
    /// The plans of `scan`, `key_of` and the ordered queries, if the table has those.
    pub queries: Vec<QueryPlan>,
    /// The bytes of the keys, for ordered queries and iteration.
    pub key_bytes: usize,
    /// The plans that `auto` priced, the chosen one first, with the model's cycles a lookup.
    pub considered: Vec<(Vec<Shape>, f64)>,
    /// How many entries and options a false `cfg` leaves out.
    pub disabled_entries: usize,
    /// What the macro would warn of.
    pub warnings: Vec<Fault>,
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

/// Explains each table of a Rust file. Weights files are relative to `manifest_dir`.
pub fn explain_source(
    text: &str,
    manifest_dir: &Path,
    overrides: &Overrides,
) -> Result<Vec<Explanation>, Vec<Fault>> {
    let mut errors = Errors::default();
    let explanations = spots::lex(text, &mut errors).map(|(_, tokens)| {
        let (settings, errors) = (
            file_settings(
                TokenStream::new(),
                overrides.is_standalone.then_some(Standalone::Portable),
                manifest_dir,
            ),
            &mut errors,
        );
        let mut explainer = Explainer {
            overrides,
            settings,
            explanations: Vec::new(),
            errors,
        };
        explainer.all_in(&tokens);
        explainer.explanations
    });
    outcome(explanations, errors).map(|(explanations, _)| explanations)
}

/// Explains the table that `builder` would build.
pub fn explain_builder(
    builder: TableBuilder,
    is_standalone: bool,
) -> Result<Explanation, Vec<Fault>> {
    let mut errors = Errors::default();
    let declaration = builder.declaration(&mut errors);
    // It may hold a million keys.
    drop(builder);
    let explanation = declaration.map(|declaration| {
        let settings = file_settings(
            TokenStream::new(),
            is_standalone.then_some(Standalone::Portable),
            Path::new(""),
        );
        let compiled = compile(Input::Table(&declaration), &settings, &mut errors);
        explanation(
            declaration.name.to_string(),
            Span::call_site(),
            compiled,
            &mut errors,
        )
    });
    outcome(explanation, errors).map(|(explanation, _)| explanation)
}

struct Explainer<'a> {
    overrides: &'a Overrides,
    settings: Settings,
    explanations: Vec<Explanation>,
    errors: &'a mut Errors,
}

impl Explainer<'_> {
    fn all_in(&mut self, tokens: &[TokenTree]) {
        for (range, spot) in spots::divide(tokens) {
            match spot {
                Some(Spot::Rules(_)) => continue,
                Some(spot) => self.spot(spot),
                None => {}
            }
            for token in &tokens[range] {
                if let TokenTree::Group(group) = token {
                    self.all_in(&list(group.stream()));
                }
            }
        }
    }

    fn spot(&mut self, spot: Spot) {
        match spot {
            Spot::Tables(body, _) => {
                for written in parse::split_declarations(&list(body.stream())) {
                    if let Some(table) = self
                        .errors
                        .unless_any(|errors| parse::parse_declaration(written, errors))
                    {
                        let holds = self.holds(&table.source.conditions);
                        self.explain(
                            Input::Table(&table),
                            table.name.to_string(),
                            table.name.span(),
                            holds,
                        );
                    }
                }
            }
            Spot::Match(body) => {
                if let Some(written) = self
                    .errors
                    .unless_any(|errors| matches::parse_match(&list(body.stream()), errors))
                {
                    self.explain_match(&written);
                }
            }
            Spot::Keywords(derived) => {
                let (name, holds) = (&derived.input.ident, self.holds(&derived.conditions()));
                if let Some(keywords) =
                    parse::parse_keywords(derived.stripped(Holding(&holds)), self.errors)
                {
                    self.explain(
                        Input::Keywords(&keywords),
                        name.to_string(),
                        name.span(),
                        holds,
                    );
                }
            }
            _ => {}
        }
    }

    fn holds(&self, conditions: &[TokenStream]) -> Vec<bool> {
        let holds = |condition: &TokenStream| {
            predicate::holds(&list(condition.clone()), &self.overrides.cfg)
        };
        conditions.iter().map(holds).collect()
    }

    fn settings(&self, name: &str, span: Span, holds: Vec<bool>) -> Settings {
        let is_tuned = self.overrides.apply_to(name, span);
        Settings {
            holding: Some(holds),
            tuning: if is_tuned {
                self.overrides.tuning
            } else {
                Tuning::default()
            },
            ..self.settings.clone()
        }
    }

    fn explain_match(&mut self, source: &MatchSource) {
        let (name, span) = ("search_match!", source.span);
        let settings = self.settings(name, span, self.holds(&source.conditions));
        let explain = |errors: &mut Errors| {
            let (typing, classes) = matches::plan(source, &settings, errors);
            let left_to_rustc = classes.as_ref().err().copied();
            let classes = classes.unwrap_or(Classes {
                span,
                source: TableSource::new(typing.key_type, Vec::new()),
                count: 0,
                of_arms: Vec::new(),
            });
            let compiled = compile(Input::Classes(&classes), &settings, errors);
            Explanation {
                left_to_rustc,
                ..explanation(name.to_owned(), span, compiled, errors)
            }
        };
        self.explanations.push(self.errors.apart(explain));
    }

    fn explain(&mut self, input: Input<'_>, name: String, span: Span, holds: Vec<bool>) {
        let settings = self.settings(&name, span, holds);
        let explain = |errors: &mut Errors| {
            explanation(name, span, compile(input, &settings, errors), errors)
        };
        self.explanations.push(self.errors.apart(explain));
    }
}

fn explanation(
    name: String,
    span: Span,
    compiled: Compiled<'_>,
    errors: &mut Errors,
) -> Explanation {
    let Compiled {
        settings,
        options,
        table,
        mut plan,
        inverse,
        ..
    } = compiled;
    plan.queries
        .extend(inverse.map(|Inverse { plan, .. }| QueryPlan {
            method: Method::KeyOf.name(),
            steps: plan.get.steps.iter().map(|step| step.shape).collect(),
            bytes: plan.get.steps.iter().map(|step| step.bytes).sum(),
            cycles: plan.cycles,
        }));
    let is_str = table.key_type.plain().is_some_and(Column::is_str);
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
    let even = table.without_weights().filter(|_| plan.methods.reach_get());
    let even = even.and_then(|even| Plan::new(&even, &request(&options, plan.methods)).ok());
    Explanation {
        ignores_weights: even.is_some_and(|even| plan.get.is_like(&even.get)),
        name,
        span,
        left_to_rustc: None,
        key_type: table.key_type.to_string(),
        layout: options.layout().name(),
        optimize: options.optimize().name(),
        limit: options.limit(),
        stats: plan.stats,
        keys: (0..table.len()).map(key).collect(),
        has_get: plan.methods.reach_get(),
        unless_copy: plan
            .stats_unless_copy
            .map(|stats| (plan.search.shape(), stats)),
        steps: plan.get.steps,
        queries: plan.queries,
        key_bytes: table.key_bytes() + if plan.has_heads { 8 * table.len() } else { 0 },
        considered: plan.considered,
        disabled_entries: settings.holding().0.iter().filter(|holds| !**holds).count(),
        warnings: errors.take_warnings(),
        weights: table.weights.clone(),
    }
}
