//! The queries that are not ASCII, under `ignore_case`.

use core::cmp::Ordering;

use unicase::UniCase;

use super::load::{half_words, repeated, three_bytes, words};
use super::methods::FindText;
use super::text::shared_length;
use super::{Found, Position, bisect, cold_path, count_leading, word_of};

/// It reads a short query without a branch on its length.
#[inline(always)]
pub fn is_ascii(query: &[u8]) -> bool {
    if !(1..=16).contains(&query.len()) {
        return query.is_ascii();
    }
    let (bytes, halves, words) = (three_bytes(query), half_words(query), words(query));
    (bytes.0 | bytes.1 | bytes.2 | halves.0 | halves.1 | words.0 | words.1) & repeated(0x80) == 0
}

/// Corrects what a lookup that ignores only ASCII case has `found` among the folded keys. That is right
/// whenever it is a key, and for any ASCII query.
#[inline(always)]
pub fn corrected<V>(
    query: &[u8],
    found: Found<V>,
    values: &'static [V],
    key: impl Fn(usize) -> &'static [u8],
) -> Found<V> {
    if found.is_ok() | is_ascii(query) {
        return found;
    }
    cold_path();
    Found::at(search(query, values.len(), key).unwrap_or(Err(0)), values)
}

/// Whether the first `reach` bytes are ASCII.
#[inline]
pub fn starts_ascii(query: &[u8], reach: usize) -> bool {
    word_of(query, reach).is_ascii()
}

/// `None` for a query that is ASCII, or not UTF-8.
#[inline(never)]
pub fn search(query: &[u8], keys: usize, key: impl Fn(usize) -> &'static [u8]) -> Option<Position> {
    core::str::from_utf8(query)
        .ok()
        .filter(|query| !query.is_ascii())?;
    Some(bisect(keys, |rank| meet(query, key(rank)).order))
}

/// The rank of the longest key that a run of whole characters at the start of `query` folds to.
/// `of_ascii` gives the same for ASCII text.
#[inline(always)]
pub fn longest(
    mut query: &[u8],
    keys: usize,
    key: impl Fn(usize) -> &'static [u8],
    of_ascii: Option<FindText>,
) -> Option<usize> {
    // Every key that the query starts with is also a prefix of the query's floor.
    loop {
        let rank =
            count_leading(keys, |rank| meet(query, key(rank)).order.is_ge()).checked_sub(1)?;
        let met = meet(query, key(rank));
        if met.ends_key {
            return Some(rank);
        }
        query = word_of(query, met.shared);
        if let Some(of_ascii) = of_ascii.filter(|_| query.is_ascii()) {
            return of_ascii(query);
        }
    }
}

/// The bytes at the start of `query` that fold to `key`.
#[inline]
pub fn matched(query: &[u8], key: &[u8]) -> usize {
    meet(query, key).shared
}

/// How far a query agrees with a folded key.
struct Meeting {
    /// The bytes of the query's whole characters that fold to a prefix of the key.
    shared: usize,
    /// Whether that prefix is all of the key.
    ends_key: bool,
    /// Of the query. It is taken to end before any byte that is not UTF-8.
    order: Ordering,
}

/// Bytes that are equal need no folding, so it folds only the characters at which the two differ.
#[inline(always)]
fn meet(query: &[u8], mut key: &[u8]) -> Meeting {
    let mut shared = 0;
    loop {
        let mut equal = shared_length::<true>(after(query, shared), key);
        while matches!(key.get(equal), Some(0x80..0xc0)) {
            equal -= 1;
        }
        (shared, key) = (shared + equal, after(key, equal));
        let order = match (query.get(shared), key.first()) {
            (Some(0x80..), Some(_)) => match fold_against(after(query, shared), key) {
                Ok((own, folded)) => {
                    (shared, key) = (shared + own, after(key, folded));
                    continue;
                }
                Err(order) => order,
            },
            (own, other) => own
                .map(u8::to_ascii_lowercase)
                .cmp(&other.map(u8::to_ascii_lowercase)),
        };
        return Meeting {
            shared,
            ends_key: key.is_empty(),
            order,
        };
    }
}

/// The bytes of the first character of `query`, and those of its folding at the start of `key`. If
/// the key does not start so, the order of the two texts.
#[inline(never)]
fn fold_against(query: &[u8], key: &[u8]) -> Result<(usize, usize), Ordering> {
    /// A character folds to at most three, of at most four bytes each.
    const REACH: usize = 12;
    fn start(text: &[u8]) -> &str {
        let chunk = word_of(text, REACH).utf8_chunks().next();
        chunk.map_or("", |chunk| chunk.valid())
    }
    let (query, key) = (start(query), start(key));
    let own = UniCase::unicode(
        query
            .chars()
            .next()
            .and_then(|first| query.get(..first.len_utf8()))
            .ok_or(Ordering::Less)?,
    );
    for (place, last) in key.char_indices().take(3) {
        let folded = place + last.len_utf8();
        match own.cmp(&UniCase::unicode(key.get(..folded).unwrap_or_default())) {
            Ordering::Equal => return Ok((own.len(), folded)),
            Ordering::Less => return Err(Ordering::Less),
            Ordering::Greater => {}
        }
    }
    Err(Ordering::Greater)
}

#[inline(always)]
fn after(text: &[u8], start: usize) -> &[u8] {
    text.get(start..).unwrap_or_default()
}
