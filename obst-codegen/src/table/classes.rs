//! The table behind a `search_match!`: from each key to its *class*, the set of arms that name it.

use std::collections::BTreeMap;

use proc_macro2::{Literal, Span, TokenTree};

use super::doubts::warn_of_pattern_macro;
use super::infer::{Conversion, infer_key_type, needs_the_query_type};
use super::key::Key;
use crate::errors::Errors;
use crate::key_type::Column;
use crate::parse::{EntrySource, MatchSource, Role, TableSource};

pub struct Classes {
    /// Each value is a class.
    pub source: TableSource,
    pub conversions: Vec<Conversion>,
    pub count: usize,
    /// The classes of each arm's keys.
    pub of_arms: Vec<Vec<usize>>,
    /// A key that only the query's type gives a value. There is then no table, and each arm compares
    /// the query with its own keys.
    pub untyped_key: Option<Span>,
}

impl Classes {
    /// Classes do not depend on `cfg`, so the arms can be printed before it is resolved.
    pub fn new(written: &mut MatchSource, errors: &mut Errors) -> Self {
        let mut options = std::mem::take(&mut written.options);
        let keys = || written.arms.iter().flat_map(|arm| &arm.keys);
        let (key_type, conversions) = match options.key_type.take() {
            Some(key_type) => {
                let conversions = vec![Conversion::None; key_type.columns.len()];
                (key_type, conversions)
            }
            None => infer_key_type(
                keys().map(|key| &key.tokens[..]),
                options.ignore_case.is_some(),
            ),
        };
        if key_type.plain().is_some_and(Column::takes_numbers) {
            for tokens in written
                .arms
                .iter()
                .filter_map(|arm| arm.weighted_binding.as_ref())
            {
                let message = "this could be a key or a weight: write `name @ (5)` for the key, or \
                               bind with `name` alone and add `miss @ 5`";
                errors.on(tokens, message);
            }
        }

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
            key.map(|key| key.sort_bytes(options.ignore_case.is_some()))
        };
        let identities: Vec<_> = keys().map(|key| identity(&key.tokens[..])).collect();
        let arm_of_key = || {
            written
                .arms
                .iter()
                .enumerate()
                .flat_map(|(index, arm)| arm.keys.iter().map(move |_| index))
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
                value: vec![Literal::usize_unsuffixed(class).into()],
            });
        }
        for own in &mut of_arms {
            own.sort_unstable();
            own.dedup();
        }
        entries.append(&mut written.misses);
        let source = TableSource {
            key_type,
            options,
            entries,
            conditions: written.conditions.clone(),
        };
        Self {
            source,
            conversions,
            count: classes.len(),
            of_arms,
            untyped_key,
        }
    }
}
