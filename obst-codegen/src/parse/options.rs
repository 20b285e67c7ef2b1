//! `#[tree(...)]`.

use std::borrow::Cow;
use std::path::PathBuf;

use obst_solver::HeightLimit;
use obst_weights::Weight;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::{Attribute, LitInt, LitStr, Meta};

use super::entry::parse_weight;
use super::rename::{self, Rename};
use super::{Folding, Layout, Optimize, Tuning};
use crate::errors::{Errors, error_on};
use crate::key_type::{Column, KeyType};
use crate::tokens::{inside, is_punct, is_word, list, spelled, split_commas, stream, visible};

const DEFAULT_SLACK: u32 = 2;

/// Each option keeps the span that an error about it points to.
#[derive(Clone, Default)]
pub struct Options {
    pub limit: Option<(HeightLimit, Span)>,
    pub layout: Option<(Layout, Span)>,
    pub optimize: Option<(Optimize, Span)>,
    pub gaps: Option<(Vec<Weight>, Span)>,
    pub weights: Option<(PathBuf, Span)>,
    pub folding: Option<(Folding, Span)>,
    pub exact: Option<Span>,
    /// The patterns of a word's bytes. None are written for the default ones.
    pub word: Option<(Vec<TokenTree>, Span)>,
    /// Whether keys may be no words.
    pub operators: Option<Span>,
    /// The names in `methods(...)`.
    pub methods: Option<Vec<TokenTree>>,
    pub crate_path: Option<TokenStream>,
    pub rename_all: Option<Rename>,
    /// Whether the derive leaves `FromStr` to its user.
    pub omits_from_str: bool,
    /// Whether it implements `Display`.
    pub displays: bool,
    pub key_type: Option<KeyType>,
}

const SHARED: [&str; 10] = [
    "slack",
    "max_height",
    "layout",
    "optimize",
    "gaps",
    "weights",
    "ignore_ascii_case",
    "ignore_case",
    "exact",
    "crate",
];

impl Options {
    pub fn limit(&self) -> HeightLimit {
        self.limit
            .map_or(HeightLimit::Slack(DEFAULT_SLACK), |(limit, _)| limit)
    }

    pub fn layout(&self) -> Layout {
        self.layout.map_or(Layout::Auto, |(layout, _)| layout)
    }

    pub fn optimize(&self) -> Optimize {
        self.optimize.map(|(goal, _)| goal).unwrap_or_default()
    }

    pub fn ignores_case(&self) -> bool {
        self.folding.is_some()
    }

    pub fn folds_unicode(&self) -> bool {
        matches!(self.folding, Some((Folding::Unicode, _)))
    }

    /// These options with those of `tuning` in their place. Errors about the latter point to `span`.
    pub fn tuned(mut self, tuning: &Tuning, span: Span) -> Self {
        fn at<T>(value: Option<T>, span: Span) -> Option<(T, Span)> {
            Some((value?, span))
        }
        // A layout and a goal could clash, so either displaces both.
        if tuning.shapes_the_search() {
            (self.layout, self.optimize) = (None, at(tuning.optimize, span));
        }
        self.layout = at(tuning.layout, span).or(self.layout);
        self.limit = at(tuning.limit, span).or(self.limit);
        self.exact = self.exact.or(tuning.exact.then_some(span));
        self
    }

    /// These options with as much of `folding` as suits the keys.
    pub fn folded(mut self, folding: Option<Folding>, keys: &KeyType, span: Span) -> Self {
        self.folding = match folding {
            Some(Folding::Unicode) if keys.plain().is_some_and(Column::is_str) => {
                Some((Folding::Unicode, span))
            }
            Some(_) if keys.has_text() => self.folding.or(Some((Folding::Ascii, span))),
            _ => self.folding,
        };
        self
    }

    /// The name and place of an option that only a table can honour.
    pub fn needing_a_table(&self) -> Option<(&'static str, Span)> {
        if let Some((folding, span)) = self.folding {
            return Some((folding.option(), span));
        }
        let limit = if let Some((HeightLimit::Max(_), _)) = self.limit {
            "max_height"
        } else {
            "slack"
        };
        let options = [
            (
                "layout",
                self.layout
                    .filter(|(layout, _)| *layout != Layout::Auto)
                    .map(|(_, span)| span),
            ),
            ("optimize", self.optimize.map(|(_, span)| span)),
            (limit, self.limit.map(|(_, span)| span)),
            ("gaps", self.gaps.as_ref().map(|(_, span)| *span)),
            ("exact", self.exact),
        ];
        options
            .into_iter()
            .find_map(|(name, span)| Some((name, span?)))
    }

    /// Reads every `#[tree]` among `attributes`. `own` names the front end's extra options.
    pub fn parse<'a>(
        attributes: impl IntoIterator<Item = &'a Attribute>,
        own: &[&str],
        errors: &mut Errors,
    ) -> Self {
        let mut options = Self::default();
        let mut seen: Vec<String> = Vec::new();
        for attribute in attributes
            .into_iter()
            .filter(|attribute| attribute.path().is_ident("tree"))
        {
            let Meta::List(written) = &attribute.meta else {
                let message = "expected options in parentheses, as in `#[tree(slack = 1)]`";
                errors.push(syn::Error::new_spanned(attribute, message));
                continue;
            };
            let tokens = list(written.tokens.clone());
            for option in split_commas(&tokens) {
                if option.is_empty() {
                    errors.on(&tokens, "expected an option between the commas");
                } else if let Err(error) = options.set(&visible(option), own, &mut seen) {
                    errors.push(error);
                }
            }
        }
        options
    }

    fn set(
        &mut self,
        option: &[TokenTree],
        own: &[&str],
        seen: &mut Vec<String>,
    ) -> syn::Result<()> {
        let (name_token, rest) = option.split_at(option.len().min(1));
        let name = spelled(name_token);
        if !SHARED.contains(&name.as_str()) && !own.contains(&name.as_str()) {
            if ["word", "operators", "methods"].contains(&name.as_str()) {
                let lacked = if name == "methods" {
                    "methods"
                } else {
                    "`scan`"
                };
                let message =
                    format!("`{name}` is for a table or the derive: a `match` has no {lacked}");
                return Err(error_on(name_token, message));
            }
            let known = [&SHARED[..], own].concat().join("`, `");
            return Err(error_on(
                name_token,
                format!("unknown option `{name}`: use `{known}`"),
            ));
        }
        if seen.contains(&name) {
            return Err(error_on(
                name_token,
                format!("`{name}` is given twice: remove one"),
            ));
        }
        seen.push(name.clone());

        let span = rest.last().unwrap_or(&option[0]).span();
        let value = |example: &str| match rest {
            [equals, value @ ..] if is_punct(equals, '=') && !value.is_empty() => {
                Ok(visible(value))
            }
            _ => Err(error_on(
                option,
                format!("expected a value, as in `{name} = {example}`"),
            )),
        };
        let flag = || match rest {
            [] => Ok(span),
            _ => Err(error_on(
                rest,
                format!("`{name}` takes no value: write it alone"),
            )),
        };
        match name.as_str() {
            "slack" | "max_height" if self.limit.is_some() => {
                let message = "`slack` and `max_height` both set the height limit: keep one";
                return Err(error_on(name_token, message));
            }
            "slack" => self.limit = Some((parse_slack(&value("2")?)?, span)),
            "max_height" => {
                let height = parse_count(&value("8")?, "expected a whole number of levels")?;
                self.limit = Some((HeightLimit::Max(height), span));
            }
            "layout" => self.layout = Some((parse_layout(&value("unrolled")?)?, span)),
            "optimize" => self.optimize = Some((parse_optimize(&value("latency")?)?, span)),
            "gaps" => self.gaps = Some((parse_gaps(&value("[1, 0, 3]")?)?, span)),
            "weights" => {
                self.weights = Some((parse_string(&value("\"counts.tsv\"")?)?.into(), span))
            }
            "ignore_ascii_case" | "ignore_case" if self.ignores_case() => {
                return Err(error_on(
                    name_token,
                    "`ignore_case` includes `ignore_ascii_case`: keep one",
                ));
            }
            "ignore_ascii_case" => self.folding = Some((Folding::Ascii, flag()?)),
            "ignore_case" => self.folding = Some((Folding::Unicode, flag()?)),
            "from_str" => {
                let value = value("false")?;
                let truth = spelled(&value).parse::<bool>();
                self.omits_from_str =
                    !truth.map_err(|_| error_on(&value, "expected `true` or `false`"))?;
            }
            "exact" => self.exact = Some(flag()?),
            "word" if rest.is_empty() => self.word = Some((Vec::new(), span)),
            "word" => self.word = Some((value("'a'..='z' | '_'")?.into_owned(), span)),
            "operators" => self.operators = Some(flag()?),
            "display" => self.displays = flag().map(|_| true)?,
            "methods" => self.methods = Some(parse_names(rest, option)?),
            "crate" => self.crate_path = Some(parse_path(value("::obst")?)?),
            "rename_all" => {
                let value = value("\"lowercase\"")?;
                let case = rename::named(&parse_string(&value)?);
                self.rename_all = Some(case.map_err(|message| error_on(&value, message))?);
            }
            _ => {
                let value = value("u8")?;
                let key_type = KeyType::parse(&syn::parse2(stream(&value))?)?;
                if key_type.array_length.is_some() {
                    return Err(error_on(
                        &value,
                        "write `key = &[u8]`, and match on `&query`",
                    ));
                }
                self.key_type = Some(key_type);
            }
        }
        Ok(())
    }
}

fn parse_slack(value: &[TokenTree]) -> syn::Result<HeightLimit> {
    match value {
        [word] if is_word(word, "unbounded") => Ok(HeightLimit::Unbounded),
        _ => parse_count(value, "expected a whole number of levels, or `unbounded`")
            .map(HeightLimit::Slack),
    }
}

fn parse_count(value: &[TokenTree], expected: &str) -> syn::Result<u32> {
    let count = syn::parse2::<LitInt>(stream(value)).and_then(|count| count.base10_parse());
    count.map_err(|_| error_on(value, expected))
}

fn parse_layout(value: &[TokenTree]) -> syn::Result<Layout> {
    let name = spelled(value);
    Layout::ALL
        .into_iter()
        .find(|layout| layout.name() == name)
        .ok_or_else(|| {
            error_on(
                value,
                "expected `auto`, `unrolled`, `array` or `multiway`, without quotes",
            )
        })
}

fn parse_optimize(value: &[TokenTree]) -> syn::Result<Optimize> {
    let name = spelled(value);
    let goal = Optimize::ALL.into_iter().find(|goal| goal.name() == name);
    goal.ok_or_else(|| {
        error_on(
            value,
            "expected `throughput`, `latency`, `size` or `instructions`, without quotes",
        )
    })
}

fn parse_gaps(value: &[TokenTree]) -> syn::Result<Vec<Weight>> {
    let malformed = || error_on(value, "expected a list of weights, as in `[1, 0, 3]`");
    let weights = inside(value, Delimiter::Bracket).ok_or_else(malformed)?;
    split_commas(&weights)
        .into_iter()
        .map(|weight| {
            if weight.is_empty() {
                Err(malformed())
            } else {
                parse_weight(weight)
            }
        })
        .collect()
}

fn parse_names(value: &[TokenTree], option: &[TokenTree]) -> syn::Result<Vec<TokenTree>> {
    let expected = |tokens| {
        error_on(
            tokens,
            "expected names without quotes, as in `methods(get, floor)`",
        )
    };
    let names = inside(value, Delimiter::Parenthesis).ok_or_else(|| expected(option))?;
    let name = |written: &[TokenTree]| match &*visible(written) {
        [name @ TokenTree::Ident(_)] => Ok(name.clone()),
        _ => Err(expected(value)),
    };
    split_commas(&names).into_iter().map(name).collect()
}

fn parse_string(value: &[TokenTree]) -> syn::Result<String> {
    let literal = syn::parse2::<LitStr>(stream(value));
    literal
        .map(|text| text.value())
        .map_err(|_| error_on(value, "expected a string literal"))
}

fn parse_path(value: Cow<'_, [TokenTree]>) -> syn::Result<TokenStream> {
    match syn::parse2::<syn::Path>(stream(&value)) {
        Ok(_) => Ok(stream(&value)),
        Err(_) => Err(error_on(
            &value,
            "expected a path without quotes, as in `crate = ::obst`",
        )),
    }
}
