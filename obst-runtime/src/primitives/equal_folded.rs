use super::{folded, short_word, word_at};

/// Whether `query` is `key` once it is in lower case.
#[inline]
pub fn equal_folded(query: &[u8], key: &[u8]) -> bool {
    if query.len() != key.len() {
        return false;
    } else if query.len() < 8 {
        return folded::<true>(short_word(query)) == short_word(key);
    }
    let is_same = |start: usize| {
        folded::<true>(word_at(query, start)) == word_at(key, start)
    };
    let last = query.len() - 8;
    is_same(last) && (0..(last + 7) / 8).all(|index| is_same(8 * index))
}
