use super::is_piece;

/// Whether `query` is `key`, which is as long and not empty, by `is_piece`.
#[inline]
pub fn is_row<const FOLD: bool>(query: &[u8], key: &[u8]) -> bool {
    let length = query.len();
    if key.len() != length {
        return false;
    } else if length < 4 {
        return is_piece::<FOLD, 1>(query, key, 0)
            && is_piece::<FOLD, 1>(query, key, length / 2)
            && is_piece::<FOLD, 1>(query, key, length.wrapping_sub(1));
    }
    // Keys often share their start, so the end comes first.
    let mut end = length;
    while end > 4 && end <= length {
        if !is_piece::<FOLD, 4>(query, key, end - 4) {
            return false;
        }
        end -= 4;
    }
    is_piece::<FOLD, 4>(query, key, 0)
}
