//! Whether a query's bytes are a key's. With `FOLD`, the key is in lower case already.

use super::Signature;
use super::compat::first_cfg;
use super::load::{folded, repeated, word_at};

/// Zero if the words of `query` are those of `key`, which has as many. With `plain`, all the key's bytes
/// pass `is_plain`.
#[inline(always)]
#[allow(unsafe_code)] // The compiler does not find the vector instructions for the portable loop.
pub(super) fn words_differ<const FOLD: bool>(query: &[u64], key: &[u64], plain: bool) -> u64 {
    first_cfg! {
        all(target_arch = "x86_64", target_feature = "sse2") => {
            use core::arch::x86_64::*;
            // A vector's answer comes some cycles later, so it must spare enough instructions.
            if query.len() % 2 == 1 || query.len() == 2 && !FOLD {
                return words_differ_portably::<FOLD>(query, key, plain);
            }
            // SAFETY: the target has SSE2.
            unsafe {
                let (mut query, mut key, mut same) = (query, key, _mm_set1_epi8(-1));
                while let ([low, high, left @ ..], [key_low, key_high, right @ ..]) = (query, key) {
                    let mut bytes = _mm_set_epi64x(*high as i64, *low as i64);
                    if FOLD {
                        // Comparisons are signed, so `A` is moved to -128.
                        let moved = _mm_add_epi8(bytes, _mm_set1_epi8(63));
                        let upper = _mm_cmplt_epi8(moved, _mm_set1_epi8(-128 + 26));
                        bytes = _mm_or_si128(bytes, _mm_and_si128(upper, _mm_set1_epi8(0x20)));
                    }
                    let wanted = _mm_set_epi64x(*key_high as i64, *key_low as i64);
                    same = _mm_and_si128(same, _mm_cmpeq_epi8(bytes, wanted));
                    (query, key) = (left, right);
                }
                u64::from(_mm_movemask_epi8(same) as u32 ^ 0xffff)
            }
        }
        _ => words_differ_portably::<FOLD>(query, key, plain),
    }
}

/// Zero if the words of `query` are those of `key`, which has as many. With `plain`, all the key's bytes
/// pass `is_plain`.
#[inline(always)]
fn words_differ_portably<const FOLD: bool>(query: &[u64], key: &[u64], plain: bool) -> u64 {
    let (mut query, mut key, mut difference) = (query, key, 0);
    while let ([own, left @ ..], [wanted, right @ ..]) = (query, key) {
        let own = if FOLD && plain {
            own | wanted & wanted >> 1 & repeated(0x20)
        } else {
            folded::<FOLD>(*own)
        };
        difference |= own ^ wanted;
        (query, key) = (left, right);
    }
    difference
}

/// `key` is folded already, and `query` is not empty.
#[inline]
pub(super) fn equal_folded(query: &[u8], key: &[u8]) -> bool {
    if query.len() != key.len() {
        return false;
    }
    if query.len() < 8 {
        let (query, key) = (Signature::<8, 1>::of(query), Signature::<8, 1>::of(key));
        return folded::<true>(query.words[0]) == key.words[0];
    }
    let is_same = |start: usize| folded::<true>(word_at(query, start)) == word_at(key, start);
    let last = query.len() - 8;
    is_same(last) && (0..(last + 7) / 8).all(|index| is_same(8 * index))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::__private::is_plain;

    #[test]
    fn vectors_and_words_find_a_difference_in_any_place() {
        let words = |place: usize, byte: u8| {
            let mut bytes = [[b'k'; 8]; 8];
            bytes[place / 8][place % 8] = byte;
            bytes.map(u64::from_le_bytes)
        };
        for (count, place) in [(1, 3), (2, 0), (2, 15), (4, 7), (4, 24), (6, 40), (8, 63)] {
            for (own, wanted) in (0..=255).flat_map(|own| (0..=255).map(move |key| (own, key))) {
                let (query, key) = (&words(place, own)[..count], &words(place, wanted)[..count]);
                let exact = [words_differ::<false>, words_differ_portably::<false>];
                assert_eq!(
                    exact.map(|it| it(query, key, false) == 0),
                    [own == wanted; 2]
                );
                if !wanted.is_ascii_uppercase() {
                    let folded = [words_differ::<true>, words_differ_portably::<true>];
                    assert_eq!(
                        folded.map(|it| it(query, key, is_plain(wanted)) == 0),
                        [own.to_ascii_lowercase() == wanted; 2]
                    );
                }
            }
        }
    }
}
