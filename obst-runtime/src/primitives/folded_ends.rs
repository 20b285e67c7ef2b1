use super::folded;

/// A string's end words in lower case.
#[inline(always)]
pub fn folded_ends(ends: (u64, u64)) -> (u64, u64) {
    (folded::<true>(ends.0), folded::<true>(ends.1))
}
