//! The table behind a `search_match!`: from each key to its *class*, the set of arms that name it.

use std::collections::BTreeMap;

use proc_macro2::{Literal, Span, TokenTree};

use super::doubts::warn_of_pattern_macro;
use super::key::Key;
use super::matching::Matching;
use crate::errors::Errors;
use crate::parse::{Arm, EntrySource, MatchSource, Role, TableSource, needs_the_query_type};

pub struct Classes {
    /// Each value is a class.
    pub source: TableSource,
    pub count: usize,
    /// The classes of each arm's keys.
    pub of_arms: Vec<Vec<usize>>,
    /// A key that only the query's type gives a value. There is then no table, and each arm compares
    /// the query with its own keys.
    pub untyped_key: Option<Span>,
}

impl Classes {
    /// Classes do not depend on `cfg`, so the arms can be printed before it is resolved.
    pub fn new(written: &MatchSource, matching: &Matching, errors: &mut Errors) -> Self {
        let (options, key_type) = (written.options.clone(), matching.key_type.clone());
        let own_keys = |arm: &Arm| {
            if arm.takes_any() {
                0
            } else {
                arm.choices.len()
            }
        };
        let keys = || {
            written
                .arms
                .iter()
                .filter(|arm| !arm.takes_any())
                .flat_map(|arm| &arm.choices)
                .map(|choice| &choice.key)
        };
        for key in keys().filter(|key| !matches!(key.tokens[..], [TokenTree::Literal(_)])) {
            warn_of_pattern_macro(&key.tokens, &key_type, errors);
        }
        let untyped_key = keys()
            .find(|key| needs_the_query_type(&key.tokens, &key_type))
            .map(|key| key.tokens[0].span());

        // Only a guard lets two arms name one key.
        let has_guards = written.arms.iter().any(|arm| arm.guard.is_some());
        let identity = |tokens| {
            let key = has_guards
                .then(|| Key::evaluate(tokens, &key_type).ok())
                .flatten();
            let bytes = key?.sort_bytes(options.ignores_case());
            let folded = options.folds_unicode().then(|| super::case::folded(&bytes));
            Some(folded.flatten().unwrap_or(bytes))
        };
        let identities: Vec<_> = keys().map(|key| identity(&key.tokens[..])).collect();
        let arm_of_key = || {
            written
                .arms
                .iter()
                .enumerate()
                .flat_map(|(index, arm)| std::iter::repeat_n(index, own_keys(arm)))
        };
        let mut arms_of: BTreeMap<&[u8], Vec<usize>> = BTreeMap::new();
        for (identity, arm) in identities.iter().zip(arm_of_key()) {
            if let Some(identity) = identity {
                arms_of.entry(identity).or_default().push(arm);
            }
        }

        let mut classes: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
        let mut of_arms = vec![Vec::new(); written.arms.len()];
        let mut entries = Vec::new();
        for ((key, identity), index) in keys().zip(&identities).zip(arm_of_key()) {
            let arms = identity
                .as_deref()
                .map_or_else(|| vec![index], |identity| arms_of[identity].clone());
            let next = classes.len();
            let class = *classes.entry(arms).or_insert(next);
            of_arms[index].push(class);
            let arm = &written.arms[index];
            entries.push(EntrySource {
                condition: arm.condition,
                role: if arm.guard.is_some() {
                    Role::GuardedKey
                } else {
                    Role::Key
                },
                keys: vec![key.clone()],
                value: [Literal::usize_unsuffixed(class).into()].into(),
            });
        }
        for own in &mut of_arms {
            own.sort_unstable();
            own.dedup();
        }
        entries.extend(misses(written));
        let source = TableSource {
            key_type,
            options,
            entries,
            conditions: written.conditions.clone(),
        };
        Self {
            source,
            count: classes.len(),
            of_arms,
            untyped_key,
        }
    }
}

/// The `miss` entries, and the weights of the arms that take any query.
pub(super) fn misses(written: &MatchSource) -> impl Iterator<Item = EntrySource> {
    let weighed = written
        .arms
        .iter()
        .filter(|arm| arm.takes_any() && arm.choices[0].key.weight.is_some());
    let entry = |arm: &Arm| EntrySource {
        condition: arm.condition,
        role: Role::Miss,
        keys: vec![arm.choices[0].key.clone()],
        value: [].into(),
    };
    written.misses.iter().cloned().chain(weighed.map(entry))
}
