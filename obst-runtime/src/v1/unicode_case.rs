//! The queries that are not ASCII, under `ignore_case`.

use unicase::UniCase;

use super::load::{half_words, repeated, three_bytes, words};
use super::{Position, bisect};

/// It reads a short query without a branch on its length.
#[inline(always)]
pub fn is_ascii(query: &[u8]) -> bool {
    if !(1..=16).contains(&query.len()) {
        return query.is_ascii();
    }
    let (bytes, halves, words) = (three_bytes(query), half_words(query), words(query));
    (bytes.0 | bytes.1 | bytes.2 | halves.0 | halves.1 | words.0 | words.1) & repeated(0x80) == 0
}

/// `None` for a query that is ASCII, or not UTF-8.
#[inline(never)]
pub fn search(query: &[u8], keys: usize, key: fn(usize) -> &'static str) -> Option<Position> {
    let query = core::str::from_utf8(query)
        .ok()
        .filter(|query| !query.is_ascii())?;
    Some(bisect(keys, |rank| {
        UniCase::unicode(query).cmp(&UniCase::unicode(key(rank)))
    }))
}

/// What `find` gives for the longest run of whole characters at the start of `query` that it takes.
/// It takes none of more than `reach` bytes.
pub fn longest(query: &[u8], reach: usize, find: fn(&[u8]) -> Option<usize>) -> Option<usize> {
    let query = &query[..query.len().min(reach)];
    let text = query.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    (0..=text.len())
        .rev()
        .find_map(|end| find(text.get(..end)?.as_bytes()))
}
