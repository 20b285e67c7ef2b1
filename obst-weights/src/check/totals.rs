//! Rows that are totals, and no keys.

use crate::Row;
use crate::layout::Layout;

/// A row that sums up others. The likelier its name makes that, the less its weight must prove.
pub(super) fn find_total<'r>(rows: &'r [Row], layout: &Layout<'_>) -> Option<&'r Row> {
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
    // Written by hand, shares often have a half, and so do three weights such as 10, 20 and 30.
    let is_part = |parts: f64| rows.iter().any(|row| row.weight.value() * parts == sum);
    let is_by_design = [1.0, 100.0, 1000.0].iter().any(|&all| is_close(all, sum))
        || (weighed == 3 && (is_part(4.0) || is_part(6.0)));
    let mut above = 0.0;
    for (index, row) in rows.iter().enumerate() {
        let weight = row.weight.value();
        let is_half = is_close(weight, sum - weight);
        let is_subtotal = index >= 2 && is_close(weight, above);
        above += weight;
        // A list of the most frequent keys may start or end with the total of all, which is larger.
        let is_larger = weight > sum - weight && (index == 0 || index + 1 == rows.len());
        if !is_half && !is_subtotal && !is_larger {
            continue;
        }
        let name = String::from_utf8_lossy(&row.key).to_lowercase();
        let name = name.trim_matches(|c: char| c.is_ascii_punctuation() || c == ' ');
        let says_total = name.split(' ').any(|it| TOTAL_WORDS.contains(&it));
        let suggests_total = SUM_WORDS.contains(&name) && (is_half || is_subtotal || index == 0)
            || row.key.is_empty() && (is_half || is_subtotal);
        let is_beyond_chance =
            !is_by_design && !layout.is_uniq && (weight >= LEAST_UNNAMED_TOTAL || !are_counts);
        if says_total || suggests_total || (is_half && is_beyond_chance) {
            return Some(row);
        }
    }
    None
}

const TOTAL_WORDS: [&str; 9] = [
    "total",
    "totals",
    "subtotal",
    "totale",
    "totaal",
    "gesamt",
    "gesamtergebnis",
    "итого",
    "合计",
];

const SUM_WORDS: [&str; 4] = ["sum", "summe", "all", "overall"];
