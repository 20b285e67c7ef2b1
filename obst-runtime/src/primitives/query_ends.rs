use super::{end_words, folded, folded_ends, short_word};

/// The end words of a query, in lower case with `FOLD`. They may be any if it is longer
/// than the `longest` key.
#[inline(always)]
pub fn query_ends<const FOLD: bool>(query: &[u8], longest: usize) -> (u64, u64) {
    if longest < 8 {
        (folded::<FOLD>(short_word(query)), 0)
    } else if FOLD {
        folded_ends(end_words(query))
    } else {
        end_words(query)
    }
}
