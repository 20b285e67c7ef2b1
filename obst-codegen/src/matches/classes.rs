//! The table behind a `search_match!`: from each key to its *class*, the set of arms that name it.

use obst_plan::sorting::{self, Numbering};
use proc_macro2::{Literal, Span};

use super::parse::{Arm, MatchSource};
use crate::key_type::KeyType;
use crate::parse::{EntrySource, KeySource, Role, TableSource};
use crate::table::{Key, folded};

pub struct Classes {
    /// Of the `match`.
    pub span: Span,
    /// Each value is a class.
    pub source: TableSource,
    pub count: usize,
    /// The classes of each arm's keys.
    pub of_arms: Vec<Vec<usize>>,
}

impl Classes {
    /// Classes do not depend on `cfg`, so the arms can be printed before it is resolved.
    pub fn new(written: &MatchSource, key_type: &KeyType) -> Self {
        let options = &written.options;
        let mut keys: Vec<(usize, &KeySource)> = Vec::new();
        for (index, arm) in written
            .arms
            .iter()
            .enumerate()
            .filter(|(_, arm)| !arm.takes_any())
        {
            keys.extend(arm.choices.iter().map(|choice| (index, &choice.key)));
        }

        // Only a guard lets two arms name one key.
        let has_guards = written.arms.iter().any(|arm| arm.guard.is_some());
        let identity = |(_, key): &(usize, &KeySource)| {
            let key = has_guards.then(|| Key::evaluate(&key.tokens, key_type).ok())??;
            let bytes = key.sort_bytes(options.ignores_case());
            let folded = options.folds_unicode().then(|| folded(&bytes));
            Some(folded.flatten().unwrap_or(bytes))
        };
        // The arms that name each distinct key, and which of those keys each alternative is.
        let (mut distinct, mut arms_of) = (Numbering::new(), Vec::<Vec<usize>>::new());
        let mut numbers = Vec::new();
        for key in &keys {
            let number = identity(key).map(|bytes| sorting::number(&mut distinct, bytes));
            arms_of.resize(distinct.len(), Vec::new());
            if let Some(number) = number {
                arms_of[number].push(key.0);
            }
            numbers.push(number);
        }

        let mut classes = Numbering::new();
        let mut of_arms = vec![Vec::new(); written.arms.len()];
        let mut entries = Vec::new();
        for (number, (index, key)) in numbers.into_iter().zip(keys) {
            let arms = number.map_or_else(|| vec![index], |number| arms_of[number].clone());
            // A `match` runs a guard once for each alternative that matches, and a table cannot.
            let is_named_once = arms.iter().filter(|&&other| other == index).count() == 1;
            let class = sorting::number(&mut classes, format!("{arms:?}").into_bytes());
            of_arms[index].push(class);
            let arm = &written.arms[index];
            entries.push(EntrySource {
                condition: arm.condition,
                role: if arm.guard.is_some() && is_named_once {
                    Role::GuardedKey
                } else {
                    Role::Key
                },
                keys: vec![key.clone()],
                value: [Literal::usize_unsuffixed(class).into()].into(),
            });
        }
        for own in &mut of_arms {
            sorting::sort(own, &|left, right| left.cmp(&right));
            own.dedup();
        }
        entries.extend(misses(written));
        let source = TableSource {
            key_type: key_type.clone(),
            options: options.clone(),
            entries,
            conditions: written.conditions.clone(),
        };
        Self {
            span: written.span,
            source,
            count: classes.len(),
            of_arms,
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
