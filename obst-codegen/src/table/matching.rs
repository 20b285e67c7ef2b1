//! Who searches a `search_match!`: a table of its keys, or the compiler on its own patterns.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenTree};

use super::doubts::warn_of_patterns_that_were_values;
use super::form::Form;
use super::infer::{Conversion, infer_key_type};
use super::key::Key;
use super::view::View;
use crate::errors::Errors;
use crate::key_type::{Atom, Column, Constant, IntType, KeyType};
use crate::parse::{Arm, Choice, MatchSource, parse_weight};
use crate::tokens::{find_punct, is_punct, is_word, spelled};

// From where on a table is quicker than the compiler's code, in the lookup benchmark.
const FEWEST_STRINGS: usize = 7;
const FEWEST_WEIGHED_STRINGS: usize = 3;
const FEWEST_RANGES: usize = 9;
const FEWEST_INTEGERS: usize = 17;
/// The compiler makes a jump table of integers that fill at least one in this many of their span.
const DENSE: u128 = 10;

pub struct Matching {
    /// What the keys, or the option `key`, say of the query's type.
    pub key_type: KeyType,
    pub conversions: Vec<Conversion>,
    /// Why no table serves it, if none does.
    pub left_to_rustc: Option<Reason>,
    /// How its query and its names are read, if the compiler searches it.
    pub view: View,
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
    /// Also settles what the arms' doubtful tokens mean. With `prefers_table`, a table serves any keys.
    pub fn new(written: &mut MatchSource, prefers_table: bool, errors: &mut Errors) -> Self {
        let named_type = written.options.key_type.take();
        if named_type
            .as_ref()
            .and_then(KeyType::plain)
            .is_some_and(|column| matches!(column, Column::Bytes))
        {
            choices_mut(written).for_each(strings_as_bytes);
        }
        weigh_bindings(written, named_type.as_ref(), errors);
        let written_forms = Vec::from_iter(keys(written).map(Form::of));
        let forms = settled_forms(written, &written_forms, named_type.as_ref());
        let may_be_keys = written_forms.iter().all(|form| *form <= Form::Macro);
        let first = |wanted: Form| {
            keys(written)
                .zip(&forms)
                .find(|(_, form)| **form == wanted)
                .map(|(key, _)| key)
        };
        let (pattern, value) = (first(Form::Pattern), first(Form::Value));

        let (is_typed, option) = (named_type.is_some(), written.options.needing_a_table());
        // A disabled arm may be of any type.
        let certain = || keys_of(written.arms.iter().filter(|arm| arm.condition.is_none()));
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
            None => infer_key_type(keys(written), written.options.ignores_case()),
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
        let left_to_rustc = match () {
            () if has_pattern => Some(Reason::Patterns),
            () if option.is_some() || value.is_some() || prefers_table => None,
            () if has_other_arms => Some(Reason::Arms),
            () => gains_nothing(written, &key_type, conversions[0]),
        };
        let may_be_table = !has_other_arms && written.unfinished.is_empty();
        if may_be_table && pattern.is_some() {
            warn_of_patterns_that_were_values(written, is_typed.then_some(&key_type), errors);
        }
        let view = match left_to_rustc {
            Some(reason) if may_be_table && may_be_keys => {
                View::of_keys(written, &key_type, is_typed, reason)
            }
            _ => View::of_patterns(is_typed),
        };
        Self {
            key_type,
            conversions,
            left_to_rustc,
            view,
        }
    }
}

/// The tokens of each alternative that does not take every query.
pub fn keys(written: &MatchSource) -> impl Iterator<Item = &[TokenTree]> + Clone {
    keys_of(written.arms.iter())
}

fn keys_of<'a>(
    arms: impl Iterator<Item = &'a Arm> + Clone,
) -> impl Iterator<Item = &'a [TokenTree]> + Clone {
    arms.flat_map(|arm| &arm.choices)
        .map(|choice| &choice.key.tokens[..])
        .filter(|tokens| !tokens.is_empty())
}

fn choices_mut(written: &mut MatchSource) -> impl Iterator<Item = &mut Choice> {
    written.arms.iter_mut().flat_map(|arm| &mut arm.choices)
}

fn has_weights(written: &MatchSource) -> bool {
    let mut choices = written.arms.iter().flat_map(|arm| &arm.choices);
    choices.any(|choice| choice.key.weight.is_some())
        || !written.misses.is_empty()
        || written.options.weights.is_some()
}

/// Whether it starts with a literal, which only a scalar or a string can match.
pub(super) fn is_literal(key: &[TokenTree]) -> bool {
    matches!(
        key.iter().find(|token| !is_punct(token, '-')),
        Some(TokenTree::Literal(_))
    )
}

fn strings_as_bytes(choice: &mut Choice) {
    if let (Ok(Constant::Str(text)), Some(first)) =
        (Constant::of(&choice.key.tokens), choice.key.tokens.first())
    {
        let mut bytes = Literal::byte_string(text.as_bytes());
        bytes.set_span(first.span());
        (choice.key.tokens, choice.is_rewritten) = (vec![bytes.into()], true);
    }
}

/// Takes the number of `name @ 5` for a weight, where the query can be no number.
fn weigh_bindings(written: &mut MatchSource, named_type: Option<&KeyType>, errors: &mut Errors) {
    if !choices_mut(written).any(|choice| choice.may_be_weighed_binding) {
        return;
    }
    let choices = written.arms.iter().flat_map(|arm| &arm.choices);
    let has_literals = choices
        .filter(|choice| !choice.may_be_weighed_binding)
        .any(|choice| is_literal(&choice.key.tokens));
    let is_no_number = |key: &[TokenTree]| match key {
        [TokenTree::Ident(_), .., TokenTree::Group(_)] | [TokenTree::Group(_)]
            if find_punct(key, '@').is_none()
                && matches!(
                    Form::of(key),
                    Form::Constructor | Form::Reference | Form::Pattern
                ) =>
        {
            !has_literals
        }
        _ => !infer_key_type([key].into_iter(), false)
            .0
            .plain()
            .is_some_and(Column::takes_numbers),
    };
    let are_weights = match named_type {
        Some(key_type) => !key_type.plain().is_some_and(Column::takes_numbers),
        None => written.options.ignores_case() || keys(written).any(is_no_number),
    };
    for choice in choices_mut(written).filter(|choice| are_weights && choice.may_be_weighed_binding)
    {
        choice.key.weight = errors.keep(parse_weight(&std::mem::take(&mut choice.key.tokens)));
    }
}

/// The form of each of [`keys`], which is `Key`, `Value` or `Pattern`.
fn settled_forms(written: &MatchSource, forms: &[Form], named_type: Option<&KeyType>) -> Vec<Form> {
    let is_typed = named_type.is_some();
    let is_scalar = named_type.is_some_and(|named| !named.columns.iter().any(Column::is_opaque))
        || keys(written).any(is_literal);
    let is_text = || match named_type {
        Some(named) => named.has_text(),
        None => infer_key_type(keys(written), false).0.has_text(),
    };
    let has = |form: Form| forms.contains(&form);
    // Where all else is a plain `match`, a macro is expanded as that would.
    let is_plain = !(is_typed
        || has_weights(written)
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

/// Why a table of these keys would be no quicker, or could not stand in for them.
fn gains_nothing(
    written: &MatchSource,
    key_type: &KeyType,
    conversion: Conversion,
) -> Option<Reason> {
    let Some(column) = key_type.plain() else {
        return Some(Reason::Type);
    };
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
                _ => return Some(Reason::Named),
            }
        }
        // A guard runs once for each alternative that matches.
        let own: BTreeSet<_> = evaluated[start..].iter().map(|(bytes, ..)| bytes).collect();
        if own.len() < arm.choices.len() {
            return Some(Reason::Overlaps);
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
        return Some(Reason::Overlaps);
    }

    let (count, ordinal) = (evaluated.len(), |index: usize| {
        evaluated[index].2.atoms[0].ordinal().unwrap_or(0)
    });
    let ranges = evaluated
        .iter()
        .filter(|(.., key)| key.last.is_some())
        .count();
    let is_sparse =
        count >= FEWEST_INTEGERS && ordinal(count - 1) - ordinal(0) > DENSE * count as u128;
    match column {
        // `[1, 2]` also matches arrays and unsized places, of any integer.
        Column::Bytes if !has_byte_string(written) => Some(Reason::Type),
        Column::Str | Column::Bytes if has_weights(written) => {
            (count < FEWEST_WEIGHED_STRINGS).then_some(Reason::Simple)
        }
        Column::Str | Column::Bytes => (count < FEWEST_STRINGS).then_some(Reason::Simple),
        // Their literals do not tell the query's type.
        Column::Int(IntType::I128) if conversion == Conversion::None => Some(Reason::Type),
        Column::Float(_) | Column::Named(_) => Some(Reason::Type),
        _ => (ranges < FEWEST_RANGES && !is_sparse).then_some(Reason::Simple),
    }
}

/// Whether a key is a literal such as `b"text"`, which only a reference to bytes can match.
fn has_byte_string(written: &MatchSource) -> bool {
    keys(written).any(|key| matches!(key, [TokenTree::Literal(_)]))
}
