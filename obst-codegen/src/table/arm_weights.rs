//! The weights of a `match` that the compiler searches, by arm.

use std::collections::BTreeMap;
use std::path::Path;

use proc_macro2::Literal;

use super::classes::misses;
use super::matching::{Matching, Reason, Searcher};
use super::{Key, Parsed, Table};
use crate::errors::Errors;
use crate::key_type::{Atom, Column, KeyType};
use crate::parse::{Arm, EntrySource, Holding, KeySource, MatchSource, Role, TableSource};
use crate::tokens::spelled;

pub struct ArmWeight {
    /// `None` if nothing is said of it.
    pub weight: Option<u128>,
    /// The row that a recording counts it in: that of its first key. `None` for a miss.
    pub row: Option<Vec<u8>>,
}

/// Weighs the keys as a table would. Where they make none, a weights file names each by its source.
pub fn weigh_arms(
    written: &MatchSource,
    matching: &Matching,
    manifest_dir: &Path,
    errors: &mut Errors,
) -> Vec<ArmWeight> {
    let all = vec![true; written.conditions.len()];
    let parsed = Parsed::Whole(Holding(&all));
    let source = |key_type: &KeyType, key: fn(&KeySource) -> KeySource| {
        let entry = |arm: &Arm| EntrySource {
            condition: None,
            role: Role::GuardedKey,
            keys: arm.choices.iter().map(|choice| key(&choice.key)).collect(),
            value: [].into(),
        };
        let entries = written
            .arms
            .iter()
            .filter(|arm| !arm.takes_any())
            .map(entry);
        TableSource::new(key_type.clone(), entries.collect())
    };

    let by_value = source(&matching.key_type, KeySource::clone);
    let mut refusals = Errors::default();
    let is_by_value = !matches!(matching.searcher, Searcher::Rustc(Reason::Patterns)) && {
        Table::build(
            &by_value,
            &by_value.options,
            parsed,
            manifest_dir,
            &mut refusals,
        );
        refusals.count() == 0
    };
    let mut source = match is_by_value {
        true => by_value,
        false => source(&KeyType::single(Column::Str), as_spelled),
    };
    source.options.weights = written.options.weights.clone();
    let keyed = source.entries.len();
    source.entries.extend(misses(written));
    for miss in source.entries[keyed..]
        .iter_mut()
        .flat_map(|entry| &mut entry.keys)
        .filter(|_| !is_by_value)
    {
        (miss.tokens, miss.weight) = ([].into(), miss.weight.or(Some(obst_weights::Weight::ONE)));
    }
    let table = Table::build(&source, &source.options, parsed, manifest_dir, errors);

    let ranks: BTreeMap<&[u8], usize> = (0..table.len())
        .map(|rank| (table.text(rank), rank))
        .collect();
    let rank = |key: &KeySource| {
        ranks
            .get(
                &Key::evaluate(&key.tokens, &table.key_type)
                    .ok()?
                    .sort_bytes(false)[..],
            )
            .copied()
    };
    let is_weighed = table.misses.are_weighed
        || source
            .entries
            .iter()
            .flat_map(|entry| &entry.keys)
            .any(|key| key.weight.is_some());
    let mut entries = source.entries.iter();
    let weigh = |arm: &Arm| match (!arm.takes_any()).then(|| entries.next()).flatten() {
        Some(entry) => {
            let ranks: Vec<usize> = entry.keys.iter().filter_map(rank).collect();
            ArmWeight {
                weight: is_weighed.then(|| {
                    ranks
                        .iter()
                        .map(|&rank| u128::from(table.weights.keys()[rank]))
                        .sum()
                }),
                row: ranks.first().map(|&rank| row(&table, rank)),
            }
        }
        None => ArmWeight {
            weight: table
                .misses
                .are_weighed
                .then(|| table.weights.gaps().iter().copied().map(u128::from).sum()),
            row: None,
        },
    };
    written.arms.iter().map(weigh).collect()
}

fn as_spelled(key: &KeySource) -> KeySource {
    let text: String = spelled(&key.tokens)
        .split_whitespace()
        .flat_map(str::chars)
        .take(200)
        .collect();
    KeySource {
        tokens: [Literal::string(&text).into()].into(),
        weight: key.weight,
    }
}

/// A key as its own table's recording spells it.
fn row(table: &Table, rank: usize) -> Vec<u8> {
    let first = &table.entries[rank].key.atoms[0];
    let column = &table.key_type.columns[0];
    match (first.ordinal(), column) {
        _ if table.is_spelled() => table.spelling(rank),
        (None, _) => table.spelling(rank),
        (Some(code), Column::Char) => char::from_u32(code as u32)
            .unwrap_or_default()
            .to_string()
            .into_bytes(),
        (Some(ordinal), _) => Atom::Scalar(ordinal).label(column).into_bytes(),
    }
}
