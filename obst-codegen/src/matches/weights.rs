//! The arms that a `match` without a table marks as rare.

use obst_plan::sorting;
use obst_weights::Weight;
use proc_macro2::Literal;

use super::classes::misses;
use super::form::Form;
use super::parse::{Arm, MatchSource};
use crate::compile::Settings;
use crate::errors::Errors;
use crate::key_type::{Column, KeyType};
use crate::parse::{EntrySource, Holding, KeySource, Role, TableSource};
use crate::table::{Key, Parsed, Table};
use crate::tokens::spelled;

/// The cold arms take at most this share of the queries.
const COLD_SHARE: f64 = 0.02;

/// Whether each arm is cold: the lightest are, while they stay a small share together.
pub fn cold_arms(
    source: &MatchSource,
    key_type: &KeyType,
    settings: &Settings,
    errors: &mut Errors,
) -> Vec<bool> {
    let mut are_cold = vec![false; source.arms.len()];
    if !source.has_weights() {
        return are_cold;
    }
    let weighed = weigh(source, key_type, settings, errors);
    let order = sorting::ascending(weighed.len(), &|left, right| {
        weighed[left].cmp(&weighed[right])
    });
    let weighed = Vec::from_iter(order.iter().map(|&index| weighed[index]));
    let mut room = weighed.iter().map(|(weight, _)| weight).sum::<u128>() as f64 * COLD_SHARE;
    // Arms of one weight fare alike.
    for alike in weighed.chunk_by(|left, right| left.0 == right.0) {
        room -= (alike[0].0 * alike.len() as u128) as f64;
        for &(_, index) in alike {
            are_cold[index] = room > 0.0;
        }
    }
    are_cold
}

/// The weight and the index of each arm that has one. Keys are weighed as in a table. Where they make
/// none, a weights file names each pattern by its source.
fn weigh(
    written: &MatchSource,
    key_type: &KeyType,
    settings: &Settings,
    errors: &mut Errors,
) -> Vec<(u128, usize)> {
    let all_hold = vec![true; written.conditions.len()];
    let build = |source: &TableSource, errors: &mut Errors| {
        let parsed = Parsed::Whole(Holding(&all_hold));
        Table::build(
            source,
            &source.options,
            parsed,
            &settings.manifest_dir,
            errors,
        )
    };
    let source_of = |key_type: &KeyType, key: fn(&KeySource) -> KeySource| {
        let entry = |arm: &Arm| EntrySource {
            condition: None,
            role: Role::GuardedKey,
            keys: arm.choices.iter().map(|choice| key(&choice.key)).collect(),
            value: [].into(),
        };
        let keyed = written.arms.iter().filter(|arm| !arm.takes_any());
        TableSource::new(key_type.clone(), keyed.map(entry).collect())
    };

    let mut source = source_of(key_type, KeySource::clone);
    let mut misses = Vec::from_iter(misses(written));
    let mut refusals = Errors::default();
    build(&source, &mut refusals);
    if refusals.count() > 0 || written.first(Form::Pattern).is_some() {
        source = source_of(&KeyType::single(Column::Str), as_spelled);
        for miss in misses.iter_mut().flat_map(|entry| &mut entry.keys) {
            miss.tokens = [].into();
            miss.weight = miss.weight.or(Some(Weight::ONE));
        }
    }
    source.options.weights.clone_from(&written.options.weights);
    source.entries.extend(misses);
    let table = build(&source, errors);

    let ranks = table.ranks_by_bytes();
    let of_key = |key: &KeySource| {
        let key = Key::evaluate(&key.tokens, &table.key_type).ok()?;
        Some(u128::from(
            table.weights.keys()[*ranks.get(&key.sort_bytes(false))?],
        ))
    };
    let missed = table.weights.gaps().iter().copied().map(u128::from).sum();
    let mut entries = source.entries.iter();
    let of_arm = |(index, arm): (usize, &Arm)| match arm.takes_any() {
        true => table.misses.are_weighed.then_some((missed, index)),
        false => Some((entries.next()?.keys.iter().filter_map(of_key).sum(), index)),
    };
    written.arms.iter().enumerate().filter_map(of_arm).collect()
}

fn as_spelled(key: &KeySource) -> KeySource {
    const LONGEST: usize = 200;
    let spelled = spelled(&key.tokens);
    let letters = spelled.chars().filter(|letter| !letter.is_whitespace());
    KeySource {
        tokens: [Literal::string(&String::from_iter(letters.take(LONGEST))).into()].into(),
        weight: key.weight,
        place: None,
    }
}
