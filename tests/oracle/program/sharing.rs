//! Compares tables that have few distinct values with a `BTreeMap`.

use std::collections::{BTreeMap, BTreeSet};

use crate::check::Model;
use crate::value::Value;

/// The class of a value, and its address if no other key may have the same.
pub type Reading = (u32, Option<usize>);

pub struct Answers {
    /// From each way to ask for the query's own value.
    pub own: Vec<Option<Reading>>,
    pub is_there: bool,
    pub index_of: Option<usize>,
    pub floor: Option<Reading>,
    /// The nodes that a lookup visits, in a build that counts them.
    pub visits: Option<u32>,
}

/// A table's name, its height, and its answers to a query of its type.
pub type Subject = (&'static str, u32, fn(&Value) -> Option<Answers>);

macro_rules! sharer {
    ($table:ident) => {
        (stringify!($table), with_runtime!(check::height($table.stats()), 0), |query| {
            let query = value::Query::of(query)?;
            let through = with_runtime!($table.as_set(), $table);
            assert_eq!((through.contains(query), through.index_of(query)), ($table.contains(query), $table.index_of(query)));
            if let Some(key) = $table.get(query) {
                assert_eq!(Some(key), $table.floor(query));
            }
            Some(sharing::Answers {
                own: vec![$table.get(query).map(|_| (0, None))],
                is_there: $table.contains(query),
                index_of: $table.index_of(query),
                floor: $table.floor(query).map(|_| (0, None)),
                visits: check::visits(&|| _ = $table.contains(query)),
            })
        })
    };
    ($table:ident, |$value:ident| $reading:expr $(, $matched:ident)?) => {
        (stringify!($table), with_runtime!(check::height($table.stats()), 0), |query| {
            let query = value::Query::of(query)?;
            let through = with_runtime!($table.as_map(), $table);
            assert_eq!(through.index_of(query), $table.index_of(query));
            Some(sharing::Answers {
                own: vec![
                    $table.get(query).map(|$value| $reading),
                    $table.get_const(query).map(|$value| $reading),
                    $table.get_key_value(query).map(|(_, $value)| $reading),
                    through.get(query).map(|$value| $reading),
                    $($matched(query).map(|class| (class, None)),)?
                ],
                is_there: $table.contains_key(query),
                index_of: $table.index_of(query),
                floor: $table.floor(query).map(|(_, $value)| $reading),
                visits: check::visits(&|| _ = $table.get(query)),
            })
        })
    };
}

/// `classes` are those of the keys' values, as listed.
pub fn all(case: &str, ends: Vec<(Value, Value)>, classes: &[u32], subjects: &[Subject]) {
    let near = ends.iter().flat_map(|(first, last)| [first, last]).flat_map(Value::neighbours);
    let mut queries: BTreeSet<_> = near.chain(Value::landmarks()).collect();
    // A wrong cell can lie far from any key's end.
    if let Some(&Value::Scalar(least)) = ends.iter().map(|(first, _)| first).min() {
        let steps = (0..5000).chain((0..1 << 21).step_by(101));
        queries.extend(steps.map(|step| Value::Scalar(least.wrapping_add(step))));
    }
    let (model, mut visits) = (Model::new(ends, false), 0);
    let expected: Vec<_> = queries.iter().map(|query| (query, model.answer(query))).collect();
    for (name, height, answer) in subjects {
        let mut owners = BTreeMap::new();
        for (query, expected) in &expected {
            let found = match answer(query) {
                Some(found) => found,
                None => continue,
            };
            let place = || format!("{case}: {name}: {query:?}");
            assert_eq!((found.is_there, found.index_of), (expected.contains_key, expected.index_of), "{}", place());
            assert!(found.visits <= Some(*height), "{}: {:?} visits", place(), found.visits);
            visits += found.visits.unwrap_or(0);
            let own = found.own.iter().map(|reading| (*reading, expected.get));
            for (reading, index) in own.chain([(found.floor, expected.floor)]) {
                assert_eq!(reading.map(|(class, _)| class), index.map(|index| classes[index as usize]), "{}", place());
                if let Some((_, Some(address))) = reading {
                    assert_eq!(*owners.entry(address).or_insert(index), index, "{}: a shared value", place());
                }
            }
        }
        assert!(owners.len() <= classes.len(), "{case}: {name}: a key has two values");
    }
    println!("{case}: {} queries, {visits} visits", queries.len());
}
