//! The plan of a `search_match!`: who picks its arm, and what that needs around the user's patterns.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenTree};

use super::{cost, rustc};
use crate::key_type::{Column, KeyType};
use crate::parse::{Arm, Conversion, Form, MatchSource, is_binding, literal_value, written_ends};
use crate::table::{ArmWeight, Classes, Key, Matching, Reason, Searcher, View};
use crate::tokens::{all_tokens, find_punct, is_place, is_word, list, stream, visible};

pub enum Arms {
    /// The user's own `match`.
    Plain(PlainMatch),
    /// A table gives the query's class, and a `match` on that picks the arm.
    ByClass(ClassMatch),
}

pub struct PlainMatch {
    /// `None` if it is left as it is only because it has errors.
    pub reason: Option<Reason>,
    pub view: View,
    pub arms: Vec<PlainArm>,
}

#[derive(Clone, Default)]
pub struct PlainArm {
    pub is_cold: bool,
    /// `None` if it is not recorded.
    pub hook: Option<Hook>,
    /// The row that a recording counts it in. `None` for a miss.
    pub row: Option<Vec<u8>>,
}

/// Where an arm is counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hook {
    BeforeBody,
    /// A statement before the body would keep a `&mut` from being reborrowed to suit later arms.
    InGuard,
}

pub struct ClassMatch {
    /// The classes of each arm's keys, or else a key whose value depends on the query's type. There is
    /// then no table, and each arm compares the query with its own keys.
    pub classes: Result<Vec<Vec<usize>>, Span>,
    pub taking: Taking,
    /// For each arm, the choices that the compiler can check as patterns, for missing and unreachable arms.
    pub patterns: Option<Vec<Vec<usize>>>,
    pub fields: Vec<QueryField>,
}

/// How the query is read. A plain `match` leaves a place as it is. To bind the place would move a `&mut`,
/// and to borrow it fails for a `static mut` or a packed field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Taking {
    /// It is a variable, and is named wherever it is needed.
    InPlace,
    /// It is no place, and is bound.
    ByValue,
    /// A method call copies or reborrows it, as its type needs.
    ByMethod,
}

/// One field of the query, or all of one that is no tuple.
pub struct QueryField {
    pub conversion: Conversion,
    /// The literals that could wrap around in the field's type, each with its value and its arm.
    pub extremes: Vec<(i128, Vec<TokenTree>, usize)>,
    /// The first key that is taken for a call, but could be a constructor's pattern.
    pub call: Option<Span>,
}

/// Why no table serves the `match`, if none does.
pub fn left_to_rustc(matching: &Matching) -> Option<Reason> {
    match matching.searcher {
        Searcher::Rustc(reason) => Some(reason),
        Searcher::Table => None,
        Searcher::Either(census) => rustc::is_quicker(census).then_some(Reason::Simple),
    }
}

impl PlainMatch {
    /// `weights` is empty if the `match` has errors.
    pub fn new(
        written: &MatchSource,
        matching: &Matching,
        weights: Vec<ArmWeight>,
        is_recorded: bool,
    ) -> Self {
        let (reason, are_cold) = (left_to_rustc(matching), cold_arms(&weights));
        let plan = |((arm, weight), is_cold): ((&Arm, ArmWeight), bool)| PlainArm {
            is_cold,
            hook: is_recorded.then(|| {
                if may_be_reborrowed(arm) {
                    Hook::InGuard
                } else {
                    Hook::BeforeBody
                }
            }),
            row: weight.row,
        };
        let mut arms = Vec::from_iter(written.arms.iter().zip(weights).zip(are_cold).map(plan));
        arms.resize(written.arms.len(), PlainArm::default());
        Self {
            reason,
            view: View::new(written, matching, reason),
            arms,
        }
    }
}

/// Whether each arm is marked as rare: the lightest are, while they stay a small share together.
fn cold_arms(arms: &[ArmWeight]) -> Vec<bool> {
    let mut weighed: Vec<(u128, usize)> = arms
        .iter()
        .zip(0..)
        .filter_map(|(arm, index)| Some((arm.weight?, index)))
        .collect();
    weighed.sort_unstable();
    let mut room = weighed.iter().map(|(weight, _)| weight).sum::<u128>() as f64 * cost::COLD_ARMS;
    let mut are_cold = vec![false; arms.len()];
    // Arms of one weight fare alike.
    for alike in weighed.chunk_by(|left, right| left.0 == right.0) {
        room -= (alike[0].0 * alike.len() as u128) as f64;
        alike
            .iter()
            .for_each(|&(_, index)| are_cold[index] = room > 0.0);
    }
    are_cold
}

/// Whether the body is a place other than a variable that the arm's own pattern binds.
fn may_be_reborrowed(arm: &Arm) -> bool {
    let body = list(arm.body.clone());
    let is_bound = |name: &TokenTree| {
        all_tokens(stream(&arm.pattern)).any(|token| is_word(&token, &name.to_string()))
    };
    match &*visible(&body) {
        [name] => is_binding(std::slice::from_ref(name)) && !is_bound(name),
        tokens => is_place(tokens) && find_punct(tokens, ':').is_none(),
    }
}

impl ClassMatch {
    pub fn new(written: &MatchSource, matching: &Matching, classes: Classes) -> Self {
        let (key_type, is_closed) = (&matching.key_type, written.is_closed());
        // A table's constants need not be fit for patterns, so they are left out where they can be.
        let is_pattern = |key: &[TokenTree]| {
            let is_named = || Key::evaluate(key, key_type).is_ok_and(|key| key.is_opaque());
            !key.is_empty() && Form::of(key) == Form::Key && !(is_closed && is_named())
        };
        let patterns = |arm: &Arm| {
            let choices = 0..arm.choices.len();
            Vec::from_iter(choices.filter(|&choice| is_pattern(&arm.choices[choice].key.tokens)))
        };
        // A pattern would not coerce the strings of a tuple.
        let is_checked = !(key_type.is_tuple && key_type.has_text() && is_closed);
        let field = |(index, &conversion): (usize, &Conversion)| {
            QueryField::new(written, key_type, index, conversion)
        };
        Self {
            classes: classes.untyped_key.map_or(Ok(classes.of_arms), Err),
            taking: taking(written, key_type),
            patterns: is_checked.then(|| written.arms.iter().map(patterns).collect()),
            fields: matching.conversions.iter().enumerate().map(field).collect(),
        }
    }
}

fn taking(written: &MatchSource, key_type: &KeyType) -> Taking {
    let (query, has_bindings) = (visible(&written.scrutinee), written.has_bindings());
    let is_variable = matches!(*query, [TokenTree::Ident(_)]) && is_binding(&query);
    match key_type.plain().filter(|_| is_place(&query)) {
        _ if is_variable && key_type.has_text() && !has_bindings => Taking::InPlace,
        Some(Column::Int(_) | Column::Char | Column::Bool) => Taking::ByMethod,
        Some(column) if column.is_text() && has_bindings => Taking::ByMethod,
        _ => Taking::ByValue,
    }
}

impl QueryField {
    fn new(
        written: &MatchSource,
        key_type: &KeyType,
        index: usize,
        conversion: Conversion,
    ) -> Self {
        let (mut call, mut by_condition) = (None, BTreeMap::<_, BTreeMap<_, _>>::new());
        let arms = written
            .arms
            .iter()
            .enumerate()
            .filter(|_| conversion != Conversion::None);
        for (place, arm) in arms {
            for end in arm
                .keys()
                .flat_map(|key| written_ends(key, index, key_type.is_tuple))
            {
                let is_call = || {
                    matches!(end.last(), Some(TokenTree::Group(_))) && Form::of(&end) == Form::Call
                };
                call = call.or_else(|| is_call().then(|| end[0].span()));
                if let Some(value) = literal_value(&end) {
                    by_condition
                        .entry(arm.condition)
                        .or_default()
                        .insert(value, (end, place));
                }
            }
        }
        let mut extremes = Vec::new();
        for literals in by_condition.values() {
            let least = literals
                .first_key_value()
                .filter(|(value, _)| **value < i8::MIN.into());
            let greatest = literals
                .last_key_value()
                .filter(|(value, _)| **value > i8::MAX.into());
            let own = least.into_iter().chain(greatest);
            extremes.extend(own.map(|(&value, (end, place))| (value, end.clone(), *place)));
        }
        Self {
            conversion,
            extremes,
            call,
        }
    }
}
