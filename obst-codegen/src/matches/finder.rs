//! Who finds the arm: a table of the keys, or the compiler by the user's own patterns.

use obst_plan::sorting;
use proc_macro2::TokenTree;

use super::form::{Form, is_binding, needs_braces};
use super::infer::{Conversion, Typing, is_literal, needs_the_query_type};
use super::parse::MatchSource;
use crate::compile::Settings;
use crate::errors::Errors;
use crate::key_type::{Column, IntType};
use crate::table::Key;
use crate::tokens::{is_place, is_punct, spelled, visible};
use obst_plan::rustc::{Census, is_quicker};

/// Why a `search_match!` is a plain `match`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Some pattern is no key.
    Patterns,
    /// An arm has an attribute or a `ref` binding.
    Arms,
    /// Only the compiler knows the value of some key.
    Named,
    /// A computed key has a value only in the query's type.
    Untyped,
    /// Keys repeat or overlap, or an arm cannot be reached.
    Overlaps,
    /// No node suits keys of this type.
    Type,
    /// A standalone file cannot read the query as a `match` does.
    Standalone,
    /// The keys are few or dense.
    Simple,
}

/// Whether a table finds the arm. An option that cannot take effect is in `errors`.
pub fn check_table(
    source: &MatchSource,
    typing: &Typing,
    settings: &Settings,
    errors: &mut Errors,
) -> Result<(), Reason> {
    let option = source.options.needing_a_table();
    refuse_calls(source, errors);
    if let Some(pattern) = source.first(Form::Pattern) {
        if let Some((name, span)) = option {
            let message = format!(
                "`{name}` needs a table, which cannot hold the pattern `{}`: remove the option, move \
                 that arm to a `match` of its own, or put a value in braces",
                spelled(pattern)
            );
            errors.at(span, message);
        }
        return Err(Reason::Patterns);
    } else if !source.unfinished.is_empty() {
        return Err(Reason::Patterns);
    }

    let is_computed = source.first(Form::Computed).is_some();
    let is_untyped = |key: &&[TokenTree]| needs_the_query_type(key, &typing.key_type);
    if let Some(key) = is_computed
        .then(|| source.keys().find(is_untyped))
        .flatten()
    {
        let count = source.keys().count();
        let limit = source.options.limit().resolve(count).unwrap_or(0);
        if option.is_some() && count > limit as usize {
            let message = format!(
                "this key has a value only in the query's type, so {count} keys would be compared in \
                 turn, and the height limit is {limit}: name the type, as in `#[tree(key = u32)]`"
            );
            errors.on(key, message);
        }
        return Err(Reason::Untyped);
    }

    let tuning = &settings.tuning;
    let is_tuned = tuning.shapes_the_search() || tuning.limit.is_some() || tuning.exact;
    if option.is_some() || is_computed || is_tuned {
        return Ok(());
    } else if source.binds_by(&["ref"]) || source.arms.iter().any(|arm| arm.has_other_attributes) {
        return Err(Reason::Arms);
    }
    // Without helper traits, a table would move a `&mut` out of a place, and see through one reference at most.
    let query = visible(&source.scrutinee);
    let may_move = is_place(&query)
        && (source.has_bindings() || !is_binding(&query) && !typing.key_type.has_text());
    if settings.standalone.is_some()
        && (may_move || typing.conversions.contains(&Conversion::Saturate))
    {
        return Err(Reason::Standalone);
    }
    // Only a table records. Other keys than strings may stand in a `const fn`, where no table can.
    let is_recorded = settings.records && typing.key_type.plain().is_some_and(Column::is_str);
    if is_quicker(census(source, typing)?) && !is_recorded {
        return Err(Reason::Simple);
    }
    Ok(())
}

/// Beside a literal, the query is a scalar or a string, and no constructor can match it.
fn refuse_calls(source: &MatchSource, errors: &mut Errors) {
    let certain = source.arms.iter().filter(|arm| arm.condition.is_none());
    let keys = certain.flat_map(|arm| arm.keys());
    let is_call = |key: &&[TokenTree]| {
        matches!(&visible(key)[..], [first, .., TokenTree::Ident(_), TokenTree::Group(_)] if !is_punct(first, '&'))
            || matches!(&visible(key)[..], [TokenTree::Ident(name), TokenTree::Group(_)] if name != "const")
    };
    if source.first(Form::Pattern).is_some() && keys.clone().any(is_literal) {
        keys.filter(is_call)
            .for_each(|call| errors.on(call, needs_braces(call)));
    }
}

/// The keys' census, or why a table could not stand in for them.
fn census(written: &MatchSource, typing: &Typing) -> Result<Census, Reason> {
    let key_type = &typing.key_type;
    let column = key_type.plain().ok_or(Reason::Type)?;
    let mut evaluated = Vec::new();
    for (index, arm) in written
        .arms
        .iter()
        .enumerate()
        .filter(|(_, arm)| !arm.takes_any())
    {
        for choice in &arm.choices {
            match Key::evaluate(&choice.key.tokens, key_type) {
                Ok(key) if key.is_certain() => evaluated.push((key.sort_bytes(false), index, key)),
                _ => return Err(Reason::Named),
            }
        }
    }
    let order = sorting::ascending(evaluated.len(), &|left, right| {
        evaluated[left].0.cmp(&evaluated[right].0)
    });
    let clash = |pair: &[usize]| match (&evaluated[pair[0]], &evaluated[pair[1]]) {
        // A guard runs once for each alternative that matches.
        ((lower, arm, _), (upper, other, _)) if lower == upper => {
            arm == other || written.arms[*arm].guard.is_none()
        }
        ((.., lower), (.., upper)) => upper.atoms[0]
            .ordinal()
            .is_some_and(|start| Some(start) <= lower.last_atom().ordinal()),
    };
    let is_cut_short = written
        .arms
        .iter()
        .rev()
        .skip(1)
        .any(|arm| arm.takes_any() && arm.guard.is_none());
    if is_cut_short || order.windows(2).any(clash) {
        return Err(Reason::Overlaps);
    }

    let starts = || {
        evaluated
            .iter()
            .filter_map(|(.., key)| key.atoms[0].ordinal())
    };
    let has_byte_string = || {
        written
            .keys()
            .any(|key| matches!(key, [TokenTree::Literal(_)]))
    };
    match column {
        // Unlike `b"ab"`, `[1, 2]` also matches arrays and unsized places, of any integer.
        Column::Bytes if !has_byte_string() => Err(Reason::Type),
        Column::Str | Column::Bytes => Ok(Census::Strings {
            keys: evaluated.len(),
            are_weighed: written.has_weights(),
        }),
        // Their literals do not tell the query's type.
        Column::Int(IntType::I128) if typing.conversions[0] == Conversion::None => {
            Err(Reason::Type)
        }
        Column::Float(_) | Column::Named(_) => Err(Reason::Type),
        _ => Ok(Census::Scalars {
            keys: evaluated.len(),
            ranges: evaluated
                .iter()
                .filter(|(.., key)| key.last.is_some())
                .count(),
            span: starts().max().unwrap_or(0) - starts().min().unwrap_or(0),
        }),
    }
}
