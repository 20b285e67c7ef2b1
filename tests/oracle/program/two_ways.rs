//! Compares the values of a map, which may be pooled, with a `BTreeMap`, and its `key_of` with a linear search.

use std::collections::BTreeSet;

use crate::check::Model;
use crate::value::Value;

pub struct Answers {
    /// From each way to ask for the query's own value.
    pub own: Vec<Option<Value>>,
    pub floor: Option<Value>,
    pub ceiling: Option<Value>,
}

/// Its functions give `None` for a query that is not of their type.
pub struct Subject {
    pub as_written: Vec<Value>,
    pub answer: fn(&Value) -> Option<Answers>,
    pub key_of: fn(&Value) -> Option<Option<(Value, Value)>>,
}

/// `$read` makes a reference to a key of a reference to a `$value`.
macro_rules! two_ways {
    ($table:ident, |$value:ident| $read:expr $(, $constant:ident)?) => {
        two_ways::Subject {
            as_written: $table.iter_as_written().map(|(_, $value)| value::Key::first($read)).collect(),
            answer: |query| {
                let (query, through) = (value::Query::of(query)?, with_runtime!($table.as_map(), $table));
                let own = [
                    $table.get(query),
                    $($table.$constant(query),)?
                    $table.get_key_value(query).map(|entry| entry.1),
                    $table.index_of(query).and_then(|rank| $table.values().nth(rank)),
                    through.get(query),
                ];
                Some(two_ways::Answers {
                    own: own.iter().map(|own| own.map(|$value| value::Key::first($read))).collect(),
                    floor: $table.floor(query).map(|(_, $value)| value::Key::first($read)),
                    ceiling: through.ceiling(query).map(|(_, $value)| value::Key::first($read)),
                })
            },
            key_of: |query| {
                let key = $table.key_of(value::Query::of(query)?);
                Some(key.map(|key| (value::Key::first(&key), value::Key::last(&key))))
            },
        }
    };
}

/// `values` are those of the keys, as listed.
pub fn all(case: &str, ends: Vec<(Value, Value)>, fold: bool, values: Vec<Value>, subject: Subject) {
    assert_eq!(subject.as_written, values, "{case}");
    let near = |values: &mut dyn Iterator<Item = &Value>| -> BTreeSet<Value> {
        // A long text has too many neighbours.
        let near = |value: &Value| match value {
            Value::Text(text) if text.len() > 200 => vec![value.clone()],
            _ => value.neighbours(),
        };
        values.flat_map(near).chain(Value::landmarks()).collect()
    };

    let mut found_keys = 0;
    for query in near(&mut values.iter()) {
        if let Some(found) = (subject.key_of)(&query) {
            let first = values.iter().position(|value| *value == query);
            assert_eq!(found.as_ref(), first.map(|index| &ends[index]), "{case}: key_of {query:?}");
            found_keys += usize::from(found.is_some());
        }
    }
    assert_eq!(found_keys, values.iter().collect::<BTreeSet<_>>().len(), "{case}");

    let queries = near(&mut ends.iter().flat_map(|(first, last)| [first, last]));
    let (model, mut hits) = (Model::new(ends, fold), 0);
    for query in queries {
        if let Some(found) = (subject.answer)(&query) {
            let expected = model.answer(&query);
            let own = found.own.into_iter().map(|value| (value, expected.get));
            for (value, index) in own.chain([(found.floor, expected.floor), (found.ceiling, expected.ceiling)]) {
                assert_eq!(value.as_ref(), index.map(|index| &values[index as usize]), "{case}: {query:?}");
            }
            hits += usize::from(expected.contains_key);
        }
    }
    assert!(hits >= values.len(), "{case}");
}
