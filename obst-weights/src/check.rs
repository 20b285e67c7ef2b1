//! Refuses rows that all parse, but are hardly counts of keys.
//!
//! Each rule can hit a true list by chance. The clean form's header turns them off, so each
//! message offers that way out.

use crate::cells::Separator;
use crate::layout::Layout;
use crate::names::WeightName;
use crate::number::is_number;
use crate::{Error, Row};

const OR_CLEAN_FORM: &str = "use tabs under the header `key<TAB>weight`";

pub(crate) fn check(rows: &[Row], layout: &Layout<'_>) -> Result<(), Error> {
    if let Some(cause) = shared_oddity(rows, layout) {
        return Err(rows[0].error(&format!(
            "{cause}, like the other keys; leave only a key and a weight in each row, \
             or if the keys are right, {OR_CLEAN_FORM}"
        )));
    }
    if let Some(row) = find_total(rows, layout) {
        return Err(row.error(&format!(
            "may be the total of other rows; remove it, or if it is a key, {OR_CLEAN_FORM}"
        )));
    }
    let name = layout.header.as_ref().map(|it| it.best_weight_name());
    if let Some(cause) = derived_numbers(rows, name) {
        let message = format!(
            "the weights look like {cause}; if they are counts, name their column `weight`, \
             or else make counts with `obst count`"
        );
        return Err(Error::at(rows[0].line, message));
    }
    Ok(())
}

/// What all keys have in common that shows them to hold a piece of some unknown syntax.
fn shared_oddity(rows: &[Row], layout: &Layout<'_>) -> Option<&'static str> {
    let all = |least_rows: usize, test: fn(&str) -> bool| {
        let passes = |row: &Row| std::str::from_utf8(&row.key).is_ok_and(test);
        rows.len() >= least_rows && rows.iter().all(passes)
    };
    let is_list = !layout.separator.is_of_tables() && !layout.is_uniq;
    let is_bare_tsv = layout.separator == Separator::Tab && layout.header.is_none();
    if all(3, str::is_empty) {
        Some("is empty")
    } else if layout.is_uniq && all(3, |key| key.starts_with(' ') || key.ends_with(' ')) {
        Some("has a space at one end")
    } else if layout.is_uniq && all(2, |key| has_end_word(key, is_fraction)) {
        Some("holds a column of numbers")
    } else if is_list && all(2, |key| has_end_word(key, |word| !has_letter(word))) {
        Some("has a number or a sign beside it")
    } else if (is_list || is_bare_tsv) && all(2, ends_in_separator) {
        Some("ends in a separator")
    } else if !layout.is_uniq && all(2, is_bracketed_or_quoted) {
        Some("has quotes or brackets of an unknown form")
    } else {
        None
    }
}

fn has_letter(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

fn is_fraction(word: &str) -> bool {
    is_number(word) && word.contains(['.', ',', '%'])
}

/// Whether `key` has several words, of which the first or the last passes `test`.
fn has_end_word(key: &str, test: fn(&str) -> bool) -> bool {
    let mut words = key.split_whitespace();
    matches!((words.next(), words.next_back()), (Some(first), Some(last)) if test(first) || test(last))
}

fn ends_in_separator(key: &str) -> bool {
    key.ends_with([':', '=', ',', ';', '|', '-']) && key.contains(char::is_alphanumeric)
}

/// Whether `key` is like `'if'` or `["if"`. One character in single quotes is a way to write it.
fn is_bracketed_or_quoted(key: &str) -> bool {
    let inner = key.trim_start_matches(['[', '(', '{']);
    let is_bracketed = inner.len() < key.len() && inner.ends_with(['"', '\'']);
    let is_long = key.chars().count() > 3 && !key.contains('\\');
    inner.starts_with(['"', '\'']) && (is_bracketed || (key.ends_with('\'') && is_long))
}

/// A row that sums up others. The likelier its name makes that, the less its weight must prove.
fn find_total<'r>(rows: &'r [Row], layout: &Layout<'_>) -> Option<&'r Row> {
    /// Smaller counts often add up by chance, as 8 = 4 + 3 + 1 does.
    const LEAST_UNNAMED_TOTAL: f64 = 20.0;
    /// The share of their sum that fractions may lose by rounding.
    const ROUNDING: f64 = 0.005;
    let weighed = rows.iter().filter(|row| !row.weight.is_zero()).count();
    if weighed < 3 {
        return None;
    }
    let sum: f64 = rows.iter().map(|row| row.weight.value()).sum();
    let are_counts = rows.iter().all(|row| row.weight.is_count());
    let tolerance = if are_counts { 0.0 } else { ROUNDING };
    let is_close = |a: f64, b: f64| a > 0.0 && (a - b).abs() <= tolerance * a;
    // Shares, of which one may well be a half.
    let are_shares = [1.0, 100.0, 1000.0].iter().any(|&all| is_close(all, sum));
    let mut above = 0.0;
    for (index, row) in rows.iter().enumerate() {
        let weight = row.weight.value();
        let is_half = is_close(weight, sum - weight);
        let is_subtotal = index >= 2 && is_close(weight, above);
        above += weight;
        if !is_subtotal && !is_half && weight < sum - weight {
            continue;
        }
        let name = String::from_utf8_lossy(&row.key).to_lowercase();
        let name = name.trim_matches(|c: char| c.is_ascii_punctuation() || c == ' ');
        // A list of the most frequent keys may give the total of all, which is larger.
        let says_total = name.split([' ', '_']).any(|it| TOTAL_WORDS.contains(&it));
        let suggests_total = row.key.is_empty() || SUM_WORDS.contains(&name);
        let is_beyond_chance = weighed > 3
            && !are_shares
            && !layout.is_uniq
            && (weight >= LEAST_UNNAMED_TOTAL || !are_counts);
        if says_total || (is_half && (suggests_total || is_beyond_chance)) {
            return Some(row);
        }
    }
    None
}

const TOTAL_WORDS: [&str; 8] = [
    "total",
    "totals",
    "subtotal",
    "totale",
    "totaal",
    "gesamt",
    "итого",
    "合计",
];

const SUM_WORDS: [&str; 4] = ["sum", "summe", "all", "overall"];

/// What the weights seem to be, if they run as counts do not. `name` is that of their column.
fn derived_numbers(rows: &[Row], name: Option<WeightName>) -> Option<&'static str> {
    // Fewer rows fit these patterns by chance. A name for counts takes more to overrule.
    let least_rows = match name {
        Some(WeightName::Weight) => return None,
        Some(WeightName::Count | WeightName::MentionsCount) => 10,
        _ => 5,
    };
    let weights: Vec<f64> = rows.iter().map(|row| row.weight.value()).collect();
    let head = weights.get(..least_rows)?;
    let rises = |weights: &[f64]| weights.is_sorted_by(|a, b| a < b);
    if head.is_sorted_by(|a, b| a + 1.0 == *b) || is_shuffled_numbering(&weights) {
        Some("ranks or row numbers")
    } else if rises(head) && rises_ever_less(&weights) {
        Some("cumulative totals")
    } else if name == Some(WeightName::Vague) && rises(&weights) {
        Some("ranks or codes, as they only rise")
    } else if are_logarithms(rows) {
        Some("logarithms, as all lie between 1 and 25")
    } else {
        None
    }
}

/// Whether the weights are the numbers from 0 or 1 on, once each, as in a list sorted by key.
fn is_shuffled_numbering(weights: &[f64]) -> bool {
    /// People do write out short lists such as 5, 4, 3, 2, 1.
    const LEAST_ROWS: usize = 20;
    let mut is_taken = vec![false; weights.len() + 1];
    let take = |&weight: &f64| {
        let slot = is_taken.get_mut(weight as usize);
        weight.fract() == 0.0 && slot.is_some_and(|slot| !std::mem::replace(slot, true))
    };
    weights.len() >= LEAST_ROWS && weights.iter().all(take)
}

/// Whether the steps shrink, as they do in the running total of counts that are sorted. Counts
/// that are themselves in ascending order take their largest steps last.
fn rises_ever_less(weights: &[f64]) -> bool {
    let rounding = weights[weights.len() - 1] / 200.0;
    let previous = [0.0].iter().chain(weights);
    let steps: Vec<f64> = weights.iter().zip(previous).map(|(b, a)| b - a).collect();
    weights.is_sorted()
        && steps.is_sorted_by(|a, b| *b <= a + rounding)
        && steps[1] > 2.0 * steps[steps.len() - 1]
}

/// Whether the weights are fractions in the narrow range of logarithms, and not percentages.
fn are_logarithms(rows: &[Row]) -> bool {
    let weights = rows.iter().map(|row| row.weight);
    weights.clone().all(|it| (1.0..25.0).contains(&it.value()))
        && 2 * weights.clone().filter(|it| it.is_count()).count() < rows.len()
        && weights.map(|it| it.value()).sum::<f64>() > 105.0
}
