//! Sorts a table's keys, and rejects those that clash or are too many.

use obst_plan::sorting::{self, Numbering};

use super::{Entry, Table};
use crate::errors::Errors;
use crate::key_type::Atom;
use crate::limits;
use crate::parse::{Role, TableSource};
use crate::tokens::spelled;

pub fn within_key_limit(source: &TableSource, errors: &mut Errors) -> bool {
    let keys = || {
        source
            .entries
            .iter()
            .filter(|entry| entry.role != Role::Miss)
            .flat_map(|entry| &entry.keys)
    };
    let Some(extra) = keys().nth(limits::KEYS) else {
        return true;
    };
    let (count, most) = (keys().count(), limits::KEYS);
    errors.push(extra.error(format!(
        "the table has {count} keys, the limit is {most}: split it"
    )));
    false
}

/// Leaves each key once, in ascending order. Returns the keys that rightly repeat an earlier one.
pub fn arrange(table: &mut Table, errors: &mut Errors) -> Vec<Entry> {
    let entries = std::mem::take(&mut table.entries);
    let sorted = sorting::ascending(entries.len(), &|left, right| {
        entries[left].sort_bytes.cmp(&entries[right].sort_bytes)
    });

    let (mut kept, mut repeats) = (Vec::with_capacity(entries.len()), Vec::new());
    let mut previous: Option<usize> = None;
    for index in sorted {
        let entry = &entries[index];
        if let Some(earlier) = previous.map(|previous| &entries[previous]) {
            if earlier.sort_bytes == entry.sort_bytes {
                if matches!(earlier.role, Role::GuardedKey | Role::Value) {
                    repeats.push(index);
                    previous = Some(index);
                } else {
                    report_duplicate(earlier, entry, table.kind.ignores_case(), errors);
                }
                continue;
            }
            if table.kind.has_ranges() && overlap(earlier, entry) {
                report_overlap(earlier, entry, errors);
                continue;
            }
        }
        kept.push(index);
        previous = Some(index);
    }
    if table.kind.is_listed() {
        sorting::sort(&mut kept, &|left, right| left.cmp(&right));
    }

    let mut entries: Vec<_> = entries.into_iter().map(Some).collect();
    let mut take = |indices: Vec<usize>| {
        indices
            .into_iter()
            .filter_map(|index| entries[index].take())
            .collect()
    };
    table.entries = take(kept);
    check_sizes(table, errors);
    take(repeats)
}

impl Table {
    /// The rank of each key, by the bytes that sort it. Listed keys are in no order to search.
    pub fn ranks_by_bytes(&self) -> Numbering {
        let mut ranks = Numbering::new();
        for (rank, entry) in self.entries.iter().enumerate() {
            ranks.insert(entry.sort_bytes.clone(), rank);
        }
        ranks
    }
}

fn overlap(lower: &Entry, upper: &Entry) -> bool {
    let ends = (
        lower.key.atoms[0].ordinal(),
        lower.key.last_atom().ordinal(),
        upper.key.atoms[0].ordinal(),
    );
    matches!(ends, (Some(_), Some(end), Some(start)) if start <= end)
}

fn report_duplicate(first: &Entry, second: &Entry, fold: bool, errors: &mut Errors) {
    let original = spelled(&first.written.tokens);
    let repeat = spelled(&second.written.tokens);
    let message = if original == repeat {
        format!("duplicate key `{repeat}`: remove one of the two")
    } else {
        let reason = if fold { " when case is ignored" } else { "" };
        format!("duplicate key: `{repeat}` is `{original}`{reason}, so remove one of the two")
    };
    let mut error = second.written.error(message);
    error.combine(
        first
            .written
            .error(format!("`{original}` is first given here")),
    );
    second.written.report(error, errors);
}

fn report_overlap(lower: &Entry, upper: &Entry, errors: &mut Errors) {
    let low = spelled(&lower.written.tokens);
    let high = spelled(&upper.written.tokens);
    let mut error = upper.written.error(format!(
        "`{high}` overlaps `{low}`: split or shorten the range"
    ));
    error.combine(lower.written.error(format!("`{low}` is given here")));
    upper.written.report(error, errors);
}

fn check_sizes(table: &Table, errors: &mut Errors) {
    if let Some(extra) = table
        .entries
        .get(limits::LISTED_KEYS)
        .filter(|_| table.kind.is_listed())
    {
        let (count, most) = (table.entries.len(), limits::LISTED_KEYS);
        let message = format!(
            "a table with keys that only the compiler can evaluate holds {most} keys, and this one \
             has {count}: write them as literals, or use a build script"
        );
        errors.push(extra.written.error(message));
    }
    let mut bytes = 0;
    for entry in &table.entries {
        for atom in &entry.key.atoms {
            if let Atom::Text(text) = atom {
                bytes += text.len();
            }
        }
        if bytes > limits::ALL_KEYS_BYTES {
            let most = limits::ALL_KEYS_BYTES >> 20;
            let message = format!("the keys pass the limit of {most} MiB in all: split the table");
            return errors.push(entry.written.error(message));
        }
    }
}
