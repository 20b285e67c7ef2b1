//! The word that a text starts with.

use super::load::first_chunk;

/// The bytes of one vector. A word that ends within them is short.
pub const SCAN_BYTES: usize = 16;

/// Whether [`Word::short`] ever gives a word. A target with neither vectors nor 64-bit registers goes a byte at a time.
pub const SCANS_VECTORS: bool = cfg!(any(
    target_pointer_width = "64",
    target_family = "wasm",
    target_feature = "sse2"
));

/// The bytes that words are made of.
#[derive(Clone, Copy)]
pub struct Word<const RANGES: usize> {
    /// The ASCII letters of both cases, which one test finds.
    pub has_letters: bool,
    /// The others, by their inclusive ends.
    pub ranges: [(u8, u8); RANGES],
}

impl<const RANGES: usize> Word<RANGES> {
    #[inline(always)]
    pub const fn contains(&self, byte: u8) -> bool {
        let (mut found, mut index) = (self.has_letters && byte.is_ascii_alphabetic(), 0);
        while index < RANGES {
            found |= self.ranges[index].0 <= byte && byte <= self.ranges[index].1;
            index += 1;
        }
        found
    }

    /// Whether some word is this key.
    pub const fn admits(&self, key: &[u8]) -> bool {
        let (mut admitted, mut index) = (!key.is_empty(), 0);
        while index < key.len() {
            admitted &= self.contains(key[index]);
            index += 1;
        }
        admitted
    }

    pub const fn table(&self) -> [bool; 256] {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = self.contains(byte as u8);
            byte += 1;
        }
        table
    }

    /// The word's length, by vectors while they fit and then by [`Self::table`].
    #[inline(always)]
    pub fn length(&self, table: &[bool; 256], rest: &[u8]) -> usize {
        let mut left = rest;
        while let Some(chunk) = first_chunk(left).filter(|_| SCANS_VECTORS) {
            match self.classify(chunk).0 {
                Some(length) => return rest.len() - left.len() + length,
                None => left = left.get(SCAN_BYTES..).unwrap_or_default(),
            }
        }
        rest.len() - left.len() + length_by(left, |byte| table[usize::from(byte)])
    }

    /// The word's length and its [`padded`] bytes, with `FOLD` in lower case, if it is short and a
    /// whole vector can be loaded. A word too long for `WORDS` is all zeros, like an empty one.
    /// Nothing branches on where it ends.
    #[inline(always)]
    pub fn short<const FOLD: bool, const WORDS: usize>(
        &self,
        rest: &[u8],
    ) -> Option<(usize, [u64; WORDS])> {
        let chunk = first_chunk(rest).filter(|_| SCANS_VECTORS)?;
        let (length, folded) = self.classify(chunk);
        let length = length?;
        let mut words: [u64; WORDS] = padded(if FOLD { &folded } else { chunk });
        for (word, mask) in words
            .iter_mut()
            .zip(&Masks::<WORDS>::BY_LENGTH[length % SCAN_BYTES])
        {
            *word &= mask;
        }
        Some((length, words))
    }
}

/// Bytes as little-endian numbers. If no word has a zero byte, zeros after a word tell its length.
#[inline(always)]
pub const fn padded<const WORDS: usize>(chunk: &[u8; SCAN_BYTES]) -> [u64; WORDS] {
    let (mut words, mut index) = ([0; WORDS], 0);
    while index < WORDS {
        words[index] = super::load::word_at(chunk, 8 * index);
        index += 1;
    }
    words
}

struct Masks<const WORDS: usize>;

impl<const WORDS: usize> Masks<WORDS> {
    /// For each length, what keeps the bytes of a word that fits.
    const BY_LENGTH: &'static [[u64; WORDS]; SCAN_BYTES] = &{
        let (mut masks, mut length) = ([[0; WORDS]; SCAN_BYTES], 0);
        while length < SCAN_BYTES && length <= 8 * WORDS {
            masks[length] = padded(&((1_u128 << (8 * length)) - 1).to_le_bytes());
            length += 1;
        }
        masks
    };
}

/// The word of this length, without the panic that slicing would link.
#[inline(always)]
pub fn word_of(rest: &[u8], length: usize) -> &[u8] {
    rest.get(..length).unwrap_or(rest)
}

/// The word's length, a byte at a time.
#[inline(always)]
pub fn length_by(rest: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    rest.iter()
        .position(|&byte| !belongs(byte))
        .unwrap_or(rest.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_range_takes_its_own_bytes_in_every_place() {
        let ends = [
            0, 1, b'0', b'@', b'A', b'Z', b'`', b'z', 0x7e, 0x7f, 0x80, 0x81, 0xfe, 0xff,
        ];
        for (index, &first) in ends.iter().enumerate() {
            for (&last, has_letters) in ends[index..]
                .iter()
                .flat_map(|last| [(last, false), (last, true)])
            {
                let word = Word {
                    has_letters,
                    ranges: [(first, last)],
                };
                let table = word.table();
                for byte in 0..=255 {
                    let belongs =
                        (first..=last).contains(&byte) || has_letters && byte.is_ascii_alphabetic();
                    let (mut text, place) = ([first; 37], usize::from(byte) % 37);
                    text[place] = byte;
                    let length = if belongs { 37 } else { place };
                    assert_eq!(word.length(&table, &text), length);
                    let chunk = text.first_chunk().unwrap();
                    for (found, folded) in [word.classify(chunk), word.classify_portably(chunk)] {
                        assert_eq!(found, (length < SCAN_BYTES).then_some(length));
                        let lower = chunk.iter().map(u8::to_ascii_lowercase).take(length);
                        assert!(lower.eq(folded.into_iter().take(length)));
                    }
                    let short = word.short::<true, 2>(&text);
                    let mut lower = [0; SCAN_BYTES];
                    lower[..length.min(SCAN_BYTES)].fill(first.to_ascii_lowercase());
                    let expected =
                        (SCANS_VECTORS && length < SCAN_BYTES).then(|| (length, padded(&lower)));
                    assert_eq!(short, expected);
                }
            }
        }
    }
}
