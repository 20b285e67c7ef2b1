//! Strings as a few words that tell them apart, in no particular order.

use super::compat::select_unpredictable;
use super::equality::words_differ;
use super::load::{case_bits, ends, first_chunk, folded, half_words, repeated, three_bytes, words};

/// A string's length and its bytes from both ends. It holds every byte of a string of up to
/// `REACH` bytes, so two such strings are equal if their signatures are.
///
/// `(REACH, WORDS)` is `(3, 1)`, `(8, 1)`, `(16, 2)` or `(32, 4)`.
#[derive(Clone, Copy)]
pub struct Signature<const REACH: usize, const WORDS: usize> {
    pub words: [u64; WORDS],
    pub length: u64,
    /// The first, middle and last byte. They are ready a few cycles before the words.
    sample: u64,
}

/// What a node hashes to pick a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hashing {
    /// The length and three bytes, where those differ for all keys.
    Sample,
    /// The length and the words whose bits are set here, where their sum differs for all keys.
    Sum(u8),
    /// The whole signature.
    Words,
}

impl<const REACH: usize, const WORDS: usize> Signature<REACH, WORDS> {
    /// `bytes` is not empty.
    #[inline(always)]
    pub fn of(bytes: &[u8]) -> Self {
        let length = bytes.len();
        let (first, middle, last) = three_bytes(bytes);
        let sample = first | middle << 8 | last << 16;
        let mut packed = [sample; WORDS];
        if REACH >= 8 {
            let (first, last) = half_words(bytes);
            packed[0] = select_unpredictable(length >= 4, first | last << 32, sample);
        }
        if REACH >= 16 {
            let (first, last) = words(bytes);
            packed[0] = select_unpredictable(length >= 8, first, packed[0]);
            packed[1] = last;
        }
        if REACH >= 32 {
            let (first, last) = ends::<16>(bytes);
            packed[2] = (u128::from_le_bytes(first) >> 64) as u64;
            packed[3] = u128::from_le_bytes(last) as u64;
        }
        Self {
            words: packed,
            length: length as u64,
            sample,
        }
    }

    /// A multiply-shift hash: only its high bits are good.
    ///
    /// With `FOLD` it sets every case bit, which is quicker than folding. That confuses `[` with
    /// `{`, but a slot's check does not.
    #[inline(always)]
    pub fn hash<const FOLD: bool>(&self, hashing: Hashing, seed: u64) -> u64 {
        let case = if FOLD { repeated(0x20) } else { 0 };
        if let Hashing::Sample = hashing {
            return (self.sample | (case >> 40 | self.length << 24)).wrapping_mul(seed);
        }
        if let Hashing::Sum(chosen) = hashing {
            let (mut sum, mut index) = (self.length, 0);
            while index < WORDS {
                // One instruction adds and scales by up to 8. That costs top bits, so the last bytes are spared.
                let scale = if index < 2 { 1 - index } else { index };
                if chosen >> index & 1 != 0 {
                    sum = sum.wrapping_add((self.words[index] | case) << scale);
                }
                index += 1;
            }
            return sum.wrapping_mul(seed);
        }
        // Factors of 31 bits fit in the instruction.
        let mut sum = self.length.wrapping_mul(seed >> 33 | 1);
        let mut index = 1;
        while index < WORDS {
            let factor = seed >> (9 * index) & 0x7fff_ffff | 1;
            sum = sum.wrapping_add((self.words[index] | case).wrapping_mul(factor));
            index += 1;
        }
        sum.wrapping_add(self.words[0] | case).wrapping_mul(seed)
    }

    /// Zero if this is the signature of a key with those words, already folded, and that length.
    /// With `plain`, all the key's bytes pass [`is_plain`].
    #[inline(always)]
    pub(super) fn difference<const FOLD: bool>(
        &self,
        words: &[u64; WORDS],
        length: u8,
        plain: bool,
    ) -> u64 {
        words_differ::<FOLD>(&self.words, words, plain) | self.length ^ length as u64
    }
}

/// Whether two bits tell if this byte of a folded key is a letter. The query's case can then be
/// ignored just where the key has letters, in half the instructions that folding it takes.
pub fn is_plain(byte: u8) -> bool {
    byte.is_ascii_lowercase() == (byte & 0x60 == 0x60)
}

/// Whether `query` is `key`, which is short, not empty, and already folded. With a constant key,
/// this comes down to a comparison of the length and of a word or two.
#[inline(always)]
pub fn equals<const FOLD: bool>(query: &[u8], key: &[u8]) -> bool {
    super::visit();
    // Keeps the compiler from merging a run of these into a jump table, which predicts worse.
    super::keep_branch();
    if query.len() != key.len() {
        return false;
    }
    if !FOLD {
        return query == key;
    }
    let [query, key] = [
        Signature::<16, 2>::of(query).words,
        Signature::<16, 2>::of(key).words,
    ];
    query[0] | case_bits::<true>(key[0]) == key[0] && query[1] | case_bits::<true>(key[1]) == key[1]
}

/// The longest key that [`equals`] takes.
pub const EQUALS_BYTES: usize = 16;

/// Hashes every byte of a string that is not empty. All bits of the result are good.
#[inline(always)]
pub fn hash_text<const FOLD: bool>(bytes: &[u8], seed: u64) -> u64 {
    let mix = |state: u64, word: u64| {
        let product = (state ^ folded::<FOLD>(word)) as u128 * seed as u128;
        (product >> 64) as u64 ^ product as u64
    };
    let signature = Signature::<8, 1>::of(bytes);
    let mut state = mix(signature.length.wrapping_mul(seed), signature.words[0]);
    let mut rest = bytes.get(4..).unwrap_or_default();
    while rest.len() > 4 {
        // The signature has the last four bytes, so a short last word may come from the end.
        let word =
            first_chunk(rest).or_else(|| first_chunk(bytes.get(bytes.len().saturating_sub(8)..)?));
        let word = word.unwrap_or(&[0; 8]);
        state = mix(state, u64::from_le_bytes(*word));
        rest = rest.get(8..).unwrap_or_default();
    }
    state
}
