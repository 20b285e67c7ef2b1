use super::{const_word_at, order_of};

/// `compare_texts` for const code.
#[allow(clippy::indexing_slicing)] // Const code has no `get`.
pub const fn const_compare<const FOLD: bool>(left: &[u8], right: &[u8]) -> i32 {
    let mut place = 0;
    // The compiler interprets each step, so a long shared start is passed by words.
    while place + 8 < left.len()
        && place + 8 < right.len()
        && const_word_at(left, place) == const_word_at(right, place)
    {
        place += 8;
    }
    while place < left.len() && place < right.len() {
        let (own, other) = match FOLD {
            true => (
                left[place].to_ascii_lowercase(),
                right[place].to_ascii_lowercase(),
            ),
            false => (left[place], right[place]),
        };
        if own != other {
            return if own < other { -1 } else { 1 };
        }
        place += 1;
    }
    order_of(left.len() as u64, right.len() as u64)
}
