use super::{SCANS_VECTORS, chunk, classify, nth};

/// The length of the word that `rest` starts with, and its bytes as numbers, with
/// `FOLD` in lower case. `None` unless it ends within a vector. A word too long for
/// `WORDS` is all zeros, like an empty one. Nothing branches on where it ends.
#[inline(always)]
pub fn scan_short<const FOLD: bool, const WORDS: usize, const N: usize>(
    word: (bool, [(u8, u8); N]),
    masks: &[[u64; WORDS]; 16],
    rest: &[u8],
) -> Option<(usize, [u64; WORDS])> {
    let bytes = u128::from_le_bytes(chunk(rest).filter(|_| SCANS_VECTORS)?);
    let (length, folded) = classify(word, bytes);
    let (length, bytes) = (length?, if FOLD { folded } else { bytes });
    let mut words = *nth(masks, length % 16);
    for (own, half) in words.iter_mut().zip([bytes as u64, (bytes >> 64) as u64])
    {
        *own &= half;
    }
    Some((length, words))
}
