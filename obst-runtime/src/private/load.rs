//! Word loads from a query of any length. They never read outside it, and never branch on its
//! length, which a predictor cannot learn.

use core::convert::TryFrom;

use super::compat::select_unpredictable;

const WIDEST: usize = 16;

static ZEROS: [u8; 2 * WIDEST] = [0; 2 * WIDEST];

/// The first and the last `N` bytes, which may overlap, or zeros if there are fewer than `N`.
#[inline(always)]
#[allow(unsafe_code)] // With safe slicing, the compiler brings the branch back.
pub fn ends<const N: usize>(bytes: &[u8]) -> ([u8; N], [u8; N]) {
    assert!(N <= WIDEST);
    let zeros = ZEROS.as_ptr().wrapping_add(WIDEST);
    let first = select_unpredictable(bytes.len() >= N, bytes.as_ptr(), zeros);
    let last = first.wrapping_add(bytes.len()).wrapping_sub(N);
    // SAFETY: with `len >= N`, the reads are `bytes[..N]` and `bytes[len - N..]`. Otherwise they
    // start at `WIDEST` and at `WIDEST + len - N` in `ZEROS`, and `len < N <= WIDEST` keeps both
    // inside it. Byte arrays need no alignment.
    unsafe { (*first.cast::<[u8; N]>(), *last.cast::<[u8; N]>()) }
}

/// The first and the last `N` bytes, which may overlap, or zeros if there are fewer than `N`.
#[cfg(test)]
#[inline(always)]
fn ends_portably<const N: usize>(bytes: &[u8]) -> ([u8; N], [u8; N]) {
    let source = select_unpredictable(bytes.len() >= N, bytes, &[0; N]);
    let at =
        |start: usize| *first_chunk(source.get(start..).unwrap_or_default()).unwrap_or(&[0; N]);
    (at(0), at(source.len() - N))
}

/// The `N` bytes from `start`, or the last `N` if fewer follow it, or zeros if there are fewer than `N`.
#[inline(always)]
#[allow(unsafe_code)] // With safe slicing, the compiler brings the branch back.
pub fn window<const N: usize>(bytes: &[u8], start: usize) -> [u8; N] {
    assert!(N <= WIDEST);
    let zeros = ZEROS.as_ptr().wrapping_add(WIDEST);
    let first = select_unpredictable(bytes.len() >= N, bytes.as_ptr(), zeros);
    let end = start.saturating_add(N);
    let end = select_unpredictable(end < bytes.len(), end, bytes.len());
    // SAFETY: with `len >= N`, `N <= end <= len`, and the read is `bytes[end - N..end]`. Otherwise `end` is
    // `len`, and the read is the second of those in `ends`.
    unsafe { *first.wrapping_add(end).wrapping_sub(N).cast::<[u8; N]>() }
}

/// The `N` bytes from `start`, or the last `N` if fewer follow it, or zeros if there are fewer than `N`.
#[cfg(test)]
#[inline(always)]
fn window_portably<const N: usize>(bytes: &[u8], start: usize) -> [u8; N] {
    let source = select_unpredictable(bytes.len() >= N, bytes, &[0; N]);
    let rest = source.get(start.min(source.len() - N)..);
    *first_chunk(rest.unwrap_or_default()).unwrap_or(&[0; N])
}

/// The first `N` items, if there are so many.
#[inline(always)]
pub(super) fn first_chunk<T, const N: usize>(items: &[T]) -> Option<&[T; N]> {
    TryFrom::try_from(items.get(..N)?).ok()
}

/// The first and the last four bytes as little-endian numbers, or zeros.
#[inline(always)]
pub fn half_words(bytes: &[u8]) -> (u64, u64) {
    let (first, last) = ends::<4>(bytes);
    (
        u32::from_le_bytes(first) as u64,
        u32::from_le_bytes(last) as u64,
    )
}

/// The first and the last eight bytes as little-endian numbers, or zeros.
#[inline(always)]
pub fn words(bytes: &[u8]) -> (u64, u64) {
    let (first, last) = ends::<8>(bytes);
    (u64::from_le_bytes(first), u64::from_le_bytes(last))
}

/// The eight bytes from `start` as a little-endian number, or zero if there are fewer.
#[clippy::msrv = "1.80"]
#[inline(always)]
pub const fn word_at(bytes: &[u8], start: usize) -> u64 {
    match bytes.split_at_checked(start) {
        Some((_, &[a, b, c, d, e, f, g, h, ..])) => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
        _ => 0,
    }
}

/// The eight bytes from `start` as a little-endian number, or zero if there are fewer.
#[cfg(test)]
#[inline(always)]
const fn word_at_portably(bytes: &[u8], start: usize) -> u64 {
    if bytes.len() < 8 || start > bytes.len() - 8 {
        return 0;
    }
    half_word_at(bytes, start) | half_word_at(bytes, start + 4) << 32
}

/// The four bytes from `start` as a little-endian number. The compiler makes one load of them.
#[inline(always)]
pub(super) const fn half_word_at(bytes: &[u8], start: usize) -> u64 {
    #[inline(always)]
    const fn byte(bytes: &[u8], place: usize) -> u8 {
        if place < bytes.len() { bytes[place] } else { 0 }
    }
    let (a, b) = (byte(bytes, start), byte(bytes, start + 1));
    u32::from_le_bytes([a, b, byte(bytes, start + 2), byte(bytes, start + 3)]) as u64
}

/// The first, middle and last byte, which are all the bytes of up to three, or zeros.
#[inline(always)]
pub fn three_bytes(bytes: &[u8]) -> (u64, u64, u64) {
    match (bytes.first(), bytes.get(bytes.len() / 2), bytes.last()) {
        (Some(&first), Some(&middle), Some(&last)) => (first as u64, middle as u64, last as u64),
        _ => (0, 0, 0),
    }
}

/// `byte` in each of a word's eight places.
#[inline(always)]
pub const fn repeated(byte: u8) -> u64 {
    0x0101_0101_0101_0101 * byte as u64
}

/// With `FOLD`, turns `A` to `Z` into lower case in each of the word's bytes.
#[inline(always)]
pub const fn folded<const FOLD: bool>(word: u64) -> u64 {
    if !FOLD {
        return word;
    }
    // With its top bit cleared, a byte takes these sums without a carry into its neighbour.
    const ONES: u64 = repeated(1);
    let low = word & (ONES * 0x7f);
    let from_a = low + ONES * (0x80 - b'A' as u64);
    let past_z = low + ONES * (0x7f - b'Z' as u64);
    let upper = from_a & !(past_z | word) & (ONES * 0x80);
    word | upper >> 2
}

/// With `FOLD`, the bit that tells the case of each letter in a word, which is in lower case.
#[inline(always)]
pub fn case_bits<const FOLD: bool>(word: u64) -> u64 {
    let upper = word & !repeated(0x20);
    folded::<FOLD>(upper) ^ upper
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_matches_the_standard_library_beside_any_neighbour() {
        for byte in 0..=255 {
            for neighbour in 0..=255 {
                let bytes = [
                    byte, neighbour, byte, byte, neighbour, neighbour, byte, neighbour,
                ];
                let word = folded::<true>(u64::from_le_bytes(bytes));
                assert_eq!(
                    word.to_le_bytes(),
                    bytes.map(|byte: u8| byte.to_ascii_lowercase())
                );
            }
        }
    }

    #[test]
    fn loads_give_the_slices_or_zeros() {
        let bytes: [u8; 40] = core::array::from_fn(|index| index as u8 + 1);
        for length in 0..=bytes.len() {
            let query = &bytes[..length];
            let first = *query.first_chunk().unwrap_or(&[0; 16]);
            let last = *query.last_chunk().unwrap_or(&[0; 16]);
            assert_eq!(ends::<16>(query), (first, last));
            assert_eq!(ends_portably::<16>(query), (first, last));
            for start in (0..=length + 1).chain([usize::MAX]) {
                let moved = *query
                    .get(start..)
                    .and_then(<[u8]>::first_chunk)
                    .unwrap_or(&last);
                assert_eq!(
                    [window(query, start), window_portably(query, start)],
                    [moved; 2]
                );
                let chunk = query.get(start..).and_then(<[u8]>::first_chunk);
                let word = u64::from_le_bytes(*chunk.unwrap_or(&[0; 8]));
                assert_eq!(
                    [word_at(query, start), word_at_portably(query, start)],
                    [word; 2]
                );
            }
        }
    }
}
