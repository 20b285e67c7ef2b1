use super::{SCANS_VECTORS, chunk, classify, length_by};

/// The length of the word that `rest` starts with, by vectors while they fit.
#[inline(always)]
pub fn length_by_vectors<const N: usize>(
    word: (bool, [(u8, u8); N]),
    rest: &[u8],
    belongs: impl Fn(u8) -> bool,
) -> usize {
    let mut left = rest;
    while let Some(bytes) = chunk(left).filter(|_| SCANS_VECTORS) {
        match classify(word, u128::from_le_bytes(bytes)).0 {
            Some(length) => return rest.len() - left.len() + length,
            None => left = left.get(16..).unwrap_or_default(),
        }
    }
    rest.len() - left.len() + length_by(left, belongs)
}
