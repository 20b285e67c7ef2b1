use super::piece;

/// Whether `query` and `key` have the same `N` bytes from `place`. With `FOLD`, the case
/// of the query does not count where the key has a byte from 0x60 to 0x7f, which must be a
/// letter.
#[inline(always)]
pub fn is_piece<const FOLD: bool, const N: usize>(
    query: &[u8],
    key: &[u8],
    place: usize,
) -> bool {
    let (own, wanted) =
        (piece::<N>(query, place) as u32, piece::<N>(key, place) as u32);
    own | if FOLD { wanted >> 1 & wanted & 0x2020_2020 } else { 0 } == wanted
}
