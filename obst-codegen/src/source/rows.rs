//! A weights file as a table of its own: a set, with a key for each row.

use std::collections::BTreeMap;

use obst_weights::{Kind, Row, Weight};

use super::{Expression, TableBuilder, ToWeight};
use crate::key_type::row::{ScalarReader, names_a_query, shown};
use crate::key_type::{Atom, KeyType};
use crate::parse::{Folding, Tuning};
use crate::table::folded;

/// The set of the rows' keys. Without a `key_type` they are integers if all are written as plain
/// decimal ones, and otherwise strings.
///
/// # Errors
///
/// The line and the cause, for the first row that is no key of that type.
pub fn set_of_rows(
    name: &str,
    mut rows: Vec<Row>,
    key_type: Option<&str>,
    tuning: Tuning,
) -> Result<TableBuilder, (usize, String)> {
    let ignore_case = tuning.folding.is_some();
    let folds_unicode = tuning.folding == Some(Folding::Unicode);
    let first_gap = rows.iter().filter(|row| row.kind == Kind::FirstGap);
    let first_gap = first_gap.fold(Weight::ZERO, |sum, row| sum + row.weight);
    rows.retain(names_a_query);
    let key_type = key_type.unwrap_or_else(|| infer_type(&rows, ignore_case));

    let parsed = syn::parse_str(key_type).and_then(|written| KeyType::parse(&written));
    let column = parsed
        .ok()
        .filter(|own| own.length.is_none())
        .and_then(|own| own.plain().cloned());
    let column = column.ok_or((0, format!("`{key_type}` is no key type")))?;
    let scalars = (!column.is_text()).then(|| ScalarReader::new(&column, &rows, || false));

    let mut keys: BTreeMap<Value, [Weight; 2]> = BTreeMap::new();
    for mut row in rows {
        if let Some(folded) = folds_unicode.then(|| folded(&row.key)).flatten() {
            row.key = folded;
        }
        if ignore_case {
            row.key.make_ascii_lowercase();
        }
        let fault = |cause: &str| {
            (
                row.line,
                format!("this key is no `{key_type}`: {} {cause}", shown(&row.key)),
            )
        };
        let value = match &scalars {
            Some(reader) => Value::Scalar(reader.ordinal(&row.key).map_err(|cause| fault(&cause))?),
            None if column.is_str() && std::str::from_utf8(&row.key).is_err() => {
                return Err(fault("is not UTF-8"));
            }
            None => Value::Text(row.key),
        };
        keys.entry(value).or_default()[usize::from(row.kind == Kind::GapAfter)] += row.weight;
    }

    let mut set = TableBuilder::set(name, key_type);
    let gaps = || {
        [first_gap]
            .into_iter()
            .chain(keys.values().map(|[_, gap]| *gap))
    };
    // Gaps of zero would tell the planner that no query misses, which the file does not say.
    if gaps().any(|gap| !gap.is_zero()) {
        set.gaps(gaps().map(Count));
    }
    for (value, [hits, _]) in keys {
        let atom = match value {
            Value::Scalar(ordinal) => Atom::Scalar(ordinal),
            Value::Text(text) => Atom::Text(text),
        };
        set.key(Expression(&atom.label(&column)), Count(hits));
    }
    set.tuning = tuning;
    Ok(set)
}

fn infer_type(rows: &[Row], ignore_case: bool) -> &'static str {
    let texts = || rows.iter().map(|row| std::str::from_utf8(&row.key).ok());
    let plain = |text: &str| text.parse().ok().filter(|n: &i128| n.to_string() == text);
    let integers: Option<Vec<i128>> = texts().map(|text| plain(text?)).collect();
    let ends = integers
        .filter(|_| !ignore_case)
        .and_then(|values| Some([*values.iter().min()?, *values.iter().max()?]));
    match ends {
        Some(ends) if ends.iter().all(|&end| u32::try_from(end).is_ok()) => "u32",
        Some(ends) if ends.iter().all(|&end| u64::try_from(end).is_ok()) => "u64",
        Some(ends) if ends.iter().all(|&end| i64::try_from(end).is_ok()) => "i64",
        Some(_) => "i128",
        None if texts().all(|text| text.is_some()) => "&str",
        None => "&[u8]",
    }
}

/// A key, which sorts as it will in the table.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Scalar(u128),
    Text(Vec<u8>),
}

/// Keeps `obst-weights` out of the public API.
struct Count(Weight);

impl ToWeight for Count {
    fn to_weight(&self) -> String {
        self.0.to_string()
    }
}
