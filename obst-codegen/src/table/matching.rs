//! Who can search a `search_match!`: a table of its keys, or the compiler on its own patterns.

use std::collections::BTreeSet;

use proc_macro2::TokenTree;

use super::doubts::warn_of_patterns_that_were_values;
use super::key::Key;
use crate::errors::Errors;
use crate::key_type::{Atom, Column, IntType, KeyType};
use crate::parse::{Arm, Choice, Conversion, Form, MatchSource, infer_key_type, is_literal};
use crate::tokens::{is_word, spelled};

pub struct Matching {
    /// What the keys, or the option `key`, say of the query's type.
    pub key_type: KeyType,
    pub conversions: Vec<Conversion>,
    pub searcher: Searcher,
    /// Whether all arms are plain, and all patterns are keys or macro calls.
    pub may_be_keys: bool,
}

#[derive(Clone, Copy)]
pub enum Searcher {
    Rustc(Reason),
    Table,
    /// The plan decides.
    Either(Census),
}

/// What tells whether a `match` on some keys is quicker than a table of them.
#[derive(Clone, Copy)]
pub enum Census {
    Strings {
        keys: usize,
        are_weighed: bool,
    },
    /// Integers or characters that pick arms. `span` reaches from the first key to the start of the last.
    Scalars {
        keys: usize,
        ranges: usize,
        span: u128,
    },
    /// Named keys, or tuples that no node holds.
    Others {
        keys: usize,
        has_text: bool,
        has_ranges: bool,
    },
}

/// Why a `search_match!` is a plain `match`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Some pattern is no key.
    Patterns,
    /// An arm has an attribute or a `ref` binding.
    Arms,
    /// Only the compiler knows the value of some key.
    Named,
    /// Keys repeat or overlap, or an arm cannot be reached.
    Overlaps,
    /// No node suits keys of this type.
    Type,
    /// The keys are few or dense.
    Simple,
}

impl Matching {
    /// With `prefers_table`, a table serves any keys.
    pub fn new(written: &MatchSource, prefers_table: bool, errors: &mut Errors) -> Self {
        let named_type = &written.options.key_type;
        let written_forms = Vec::from_iter(written.keys().map(Form::of));
        let forms = settled_forms(written, &written_forms, named_type.as_ref());
        let may_be_keys = written_forms.iter().all(|form| *form <= Form::Macro);
        let first = |wanted: Form| {
            written
                .keys()
                .zip(&forms)
                .find(|(_, form)| **form == wanted)
                .map(|(key, _)| key)
        };
        let (pattern, value) = (first(Form::Pattern), first(Form::Value));

        let (is_typed, option) = (named_type.is_some(), written.options.needing_a_table());
        // A disabled arm may be of any type.
        let certain = || {
            written
                .arms
                .iter()
                .filter(|arm| arm.condition.is_none())
                .flat_map(Arm::keys)
        };
        let (key_type, conversions) = match named_type {
            Some(key_type) => (
                key_type.clone(),
                vec![Conversion::None; key_type.columns.len()],
            ),
            None if pattern.is_some() && !may_be_keys => {
                (KeyType::single(Column::Cast), vec![Conversion::Cast])
            }
            None if option.is_none() && value.is_none() && certain().any(is_literal) => {
                infer_key_type(certain(), false)
            }
            None => infer_key_type(written.keys(), written.options.ignores_case()),
        };
        if let Some(pattern) = pattern {
            let cause = format!(
                "`{}` is a pattern and no key, so rustc searches this match",
                spelled(pattern)
            );
            if let Some((name, span)) = option {
                errors.at(span, format!("`{name}` cannot take effect: {cause}. Remove the option, or move that arm to a `match` of its own"));
            }
            if let Some(value) = value {
                errors.on(
                    value,
                    format!(
                        "a computed key needs a table, but {cause}: name this key with a `const`"
                    ),
                );
            }
        }
        let is_by_reference =
            |choice: &Choice| choice.binding.iter().any(|token| is_word(token, "ref"));
        let has_other_arms = written
            .arms
            .iter()
            .any(|arm| arm.has_other_attributes || arm.choices.iter().any(is_by_reference));
        let has_pattern = pattern.is_some() || !written.unfinished.is_empty();
        let searcher = match () {
            () if has_pattern => Searcher::Rustc(Reason::Patterns),
            () if option.is_some() || value.is_some() || prefers_table => Searcher::Table,
            () if has_other_arms => Searcher::Rustc(Reason::Arms),
            () => census(written, &key_type, conversions[0])
                .map_or_else(Searcher::Rustc, Searcher::Either),
        };
        let may_be_table = !has_other_arms && written.unfinished.is_empty();
        if may_be_table && pattern.is_some() {
            warn_of_patterns_that_were_values(written, is_typed.then_some(&key_type), errors);
        }
        Self {
            key_type,
            conversions,
            searcher,
            may_be_keys: may_be_table && may_be_keys,
        }
    }
}

/// The form of each key, which is `Key`, `Value` or `Pattern`.
fn settled_forms(written: &MatchSource, forms: &[Form], named_type: Option<&KeyType>) -> Vec<Form> {
    let is_typed = named_type.is_some();
    let is_scalar = named_type.is_some_and(|named| !named.columns.iter().any(Column::is_opaque))
        || written.keys().any(is_literal);
    let is_text = || match named_type {
        Some(named) => named.has_text(),
        None => infer_key_type(written.keys(), false).0.has_text(),
    };
    let has = |form: Form| forms.contains(&form);
    // Where all else is a plain `match`, a macro is expanded as that would.
    let is_plain = !(is_typed
        || written.has_weights()
        || written.options.needing_a_table().is_some()
        || has(Form::Value)
        || has(Form::Call));
    // A value covers nothing, so without an arm for the rest a macro can only be a pattern.
    let has_patterns = has(Form::Pattern)
        || !is_scalar && has(Form::Constructor)
        || has(Form::Reference) && !(is_scalar && is_text())
        || is_plain && (has(Form::Macro) || has(Form::Formula) && !written.is_closed());
    let settled = |form: &Form| match form {
        Form::Key | Form::Value | Form::Pattern => *form,
        _ if has_patterns => Form::Pattern,
        _ => Form::Value,
    };
    forms.iter().map(settled).collect()
}

/// The keys' census, or why a table could not stand in for them.
fn census(
    written: &MatchSource,
    key_type: &KeyType,
    conversion: Conversion,
) -> Result<Census, Reason> {
    let column = key_type.plain().ok_or(Reason::Type)?;
    let mut evaluated = Vec::new();
    for arm in written.arms.iter().filter(|arm| !arm.takes_any()) {
        let start = evaluated.len();
        for choice in &arm.choices {
            match Key::evaluate(&choice.key.tokens, key_type) {
                Ok(key)
                    if key
                        .all_atoms()
                        .all(|atom| matches!(atom, Atom::Scalar(_) | Atom::Text(_))) =>
                {
                    evaluated.push((key.sort_bytes(false), arm.guard.is_some(), key))
                }
                _ => return Err(Reason::Named),
            }
        }
        // A guard runs once for each alternative that matches.
        let own: BTreeSet<_> = evaluated[start..].iter().map(|(bytes, ..)| bytes).collect();
        if own.len() < arm.choices.len() {
            return Err(Reason::Overlaps);
        }
    }
    evaluated.sort_by(|left, right| left.0.cmp(&right.0));
    let clash = |pair: &[(Vec<u8>, bool, Key)]| match pair {
        [(lower, is_guarded, _), (upper, ..)] if lower == upper => !is_guarded,
        [(.., lower), (.., upper)] => upper.atoms[0]
            .ordinal()
            .is_some_and(|start| Some(start) <= lower.last_atom().ordinal()),
        _ => false,
    };
    let is_cut_short = written
        .arms
        .iter()
        .rev()
        .skip(1)
        .any(|arm| arm.takes_any() && arm.guard.is_none());
    if is_cut_short || evaluated.windows(2).any(clash) {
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
        Column::Int(IntType::I128) if conversion == Conversion::None => Err(Reason::Type),
        Column::Float(_) | Column::Named(_) => Err(Reason::Type),
        _ => Ok(Census::Scalars {
            keys: evaluated.len(),
            ranges: evaluated
                .iter()
                .filter(|(.., key)| key.last.is_some())
                .count(),
            span: starts().next_back().unwrap_or(0) - starts().next().unwrap_or(0),
        }),
    }
}
