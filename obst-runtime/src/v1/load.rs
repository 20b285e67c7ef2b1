//! Word loads from a query of any length. They never read outside it, and never branch on its
//! length, which a predictor cannot learn.

use super::compat::select_unpredictable;

const WIDEST: usize = 16;

static ZEROS: [u8; 2 * WIDEST] = [0; 2 * WIDEST];

/// The first and the last `N` bytes, which may overlap, or zeros if there are fewer than `N`.
#[inline(always)]
#[allow(unsafe_code)] // With safe slicing, the compiler brings the branch back.
pub fn ends<const N: usize>(bytes: &[u8]) -> ([u8; N], [u8; N]) {
    const { assert!(N <= WIDEST) };
    let zeros = ZEROS.as_ptr().wrapping_add(WIDEST);
    let first = select_unpredictable(bytes.len() >= N, bytes.as_ptr(), zeros);
    let last = first.wrapping_add(bytes.len()).wrapping_sub(N);
    // SAFETY: with `len >= N`, the reads are `bytes[..N]` and `bytes[len - N..]`. Otherwise they
    // start at `WIDEST` and at `WIDEST + len - N` in `ZEROS`, and `len < N <= WIDEST` keeps both
    // inside it. Byte arrays need no alignment.
    unsafe { (*first.cast::<[u8; N]>(), *last.cast::<[u8; N]>()) }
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
#[inline(always)]
pub const fn word_at(bytes: &[u8], start: usize) -> u64 {
    match bytes.split_at_checked(start) {
        Some((_, &[a, b, c, d, e, f, g, h, ..])) => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
        _ => 0,
    }
}

/// The first, middle and last byte, which are all the bytes of up to three. `bytes` is not empty.
#[inline(always)]
pub fn three_bytes(bytes: &[u8]) -> (u64, u64, u64) {
    let length = bytes.len();
    (
        bytes[0] as u64,
        bytes[length / 2] as u64,
        bytes[length - 1] as u64,
    )
}

/// `byte` in each of a word's eight places.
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
    let low = word & const { repeated(0x7f) };
    let from_a = low + const { repeated(0x80 - b'A') };
    let past_z = low + const { repeated(0x7f - b'Z') };
    let upper = from_a & !(past_z | word) & const { repeated(0x80) };
    word | upper >> 2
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
    fn ends_are_the_slices_or_zeros() {
        let bytes: [u8; 40] = core::array::from_fn(|index| index as u8 + 1);
        for length in 0..=bytes.len() {
            let query = &bytes[..length];
            let first = *query.first_chunk().unwrap_or(&[0; 16]);
            let last = *query.last_chunk().unwrap_or(&[0; 16]);
            assert_eq!(ends::<16>(query), (first, last));
        }
    }
}
