//! What the weights do for a `match` that the compiler searches.

use super::cost;
use crate::table::ArmWeight;

/// Whether each arm is marked as rare: the lightest are, while they stay a small share together.
pub fn cold_arms(arms: &[ArmWeight]) -> Vec<bool> {
    let mut weighed: Vec<(u128, usize)> = arms
        .iter()
        .zip(0..)
        .filter_map(|(arm, index)| Some((arm.weight?, index)))
        .collect();
    weighed.sort_unstable();
    let mut room = weighed.iter().map(|(weight, _)| weight).sum::<u128>() as f64 * cost::COLD_ARMS;
    let mut are_cold = vec![false; arms.len()];
    // Arms of one weight fare alike.
    for alike in weighed.chunk_by(|left, right| left.0 == right.0) {
        room -= (alike[0].0 * alike.len() as u128) as f64;
        alike
            .iter()
            .for_each(|&(_, index)| are_cold[index] = room > 0.0);
    }
    are_cold
}
