//! Numbers that are computed from counts, and out of proportion to them.

use crate::Row;
use crate::names::WeightName;

/// What the weights seem to be, if they run as counts do not. `name` is that of their column.
pub(super) fn derived_numbers(rows: &[Row], name: Option<WeightName>) -> Option<&'static str> {
    /// Fewer rows fit these patterns by chance.
    const LEAST_ROWS: usize = 5;
    // Small counts in ascending order look like ranks, so a name for counts takes more to overrule.
    let numbered_rows = match name {
        Some(WeightName::Weight) => return None,
        Some(WeightName::Count | WeightName::MentionsCount) => 2 * LEAST_ROWS,
        _ => LEAST_ROWS,
    };
    let weights: Vec<f64> = rows.iter().map(|row| row.weight.value()).collect();
    let head = weights.get(..LEAST_ROWS)?;
    let rises = |weights: &[f64]| weights.is_sorted_by(|a, b| a < b);
    // Equal ranks stand for the place of the first of them. Further down, ranks may also skip.
    let counts_up = |weights: &[f64]| {
        let is_at_its_place = |index: &usize| weights[*index] == weights[0] + *index as f64;
        let (placed, tied): (Vec<_>, Vec<_>) = (0..weights.len()).partition(is_at_its_place);
        2 * tied.len() < placed.len() && tied.iter().all(|&it| weights[it] == weights[it - 1])
    };
    let are_ranks = weights.get(..numbered_rows).is_some_and(counts_up) && weights.is_sorted();
    if are_ranks || is_shuffled_numbering(&weights, numbered_rows) {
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
fn is_shuffled_numbering(weights: &[f64], least_rows: usize) -> bool {
    /// People do write out short lists such as 5, 4, 3, 2, 1.
    const LEAST_FALLING_ROWS: usize = 20;
    let least_rows = match weights.is_sorted_by(|a, b| a >= b) {
        true => LEAST_FALLING_ROWS,
        false => least_rows,
    };
    let mut is_taken = vec![false; weights.len() + 1];
    let take = |&weight: &f64| {
        let slot = is_taken.get_mut(weight as usize);
        weight.fract() == 0.0 && slot.is_some_and(|slot| !std::mem::replace(slot, true))
    };
    weights.len() >= least_rows && weights.iter().all(take)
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
