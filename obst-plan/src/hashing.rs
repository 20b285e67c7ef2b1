//! Strings as words, and the hashes of words. A table's code computes the same for its queries.

/// The bit that tells the case of a letter, in each byte of a word.
pub const CASE_BITS: u64 = 0x2020_2020_2020_2020;

/// How many bytes of a string its [`head`] holds.
pub const HEAD_BYTES: usize = 7;

/// The most windows that a pooled node compares between a key's ends.
pub const MOST_WINDOWS: usize = 7;

/// A sum of words, each times a factor, which is then multiplied by the seed. Only its high bits are good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hashing {
    /// The one word of a [`sample`], with the length above it.
    Sample,
    /// The length and the words whose bits are set here. One instruction adds and scales by up to 8.
    Sum(u8),
    /// The length and the words whose bits are set here, by factors of 31 bits, which fit in the instruction.
    Mix(u16),
    /// Whole words with no length, each by a factor of its own. The sum is the hash.
    Words,
}

impl Hashing {
    pub fn length_factor(self, seed: u64) -> u64 {
        match self {
            Self::Sample => 1 << 24,
            Self::Sum(_) => 1,
            Self::Mix(_) => seed >> 33 | 1,
            Self::Words => 0,
        }
    }

    /// Zero for a word that is left out.
    pub fn factor(self, index: usize, seed: u64) -> u64 {
        match self {
            Self::Sum(chosen) if chosen >> index & 1 == 0 => 0,
            Self::Mix(chosen) if chosen >> index & 1 == 0 => 0,
            // Scaling costs top bits, so the last bytes are spared.
            Self::Sum(_) if index < 2 => 2 >> index,
            Self::Sum(_) => 1 << index,
            Self::Mix(_) if index > 0 => seed >> (2 * index + 3) & 0x7fff_ffff | 1,
            Self::Sample | Self::Mix(_) => 1,
            Self::Words => seed.rotate_left(29 * index as u32) | 1,
        }
    }

    pub fn last_factor(self, seed: u64) -> u64 {
        if self == Self::Words { 1 } else { seed }
    }

    /// What is set in each word where case is ignored. That is quicker than folding. It confuses `[` with `{`, but
    /// a slot's check does not.
    pub fn case_bits(self, ignores_case: bool) -> u64 {
        match self {
            _ if !ignores_case => 0,
            Self::Sample => CASE_BITS >> 40,
            Self::Sum(_) | Self::Mix(_) => CASE_BITS,
            Self::Words => 0,
        }
    }

    pub fn hash(self, words: &[u64], length: usize, ignores_case: bool, seed: u64) -> u64 {
        let case = self.case_bits(ignores_case);
        let mut sum = (length as u64).wrapping_mul(self.length_factor(seed));
        let mut index = 0;
        while index < words.len() {
            sum = sum.wrapping_add((words[index] | case).wrapping_mul(self.factor(index, seed)));
            index += 1;
        }
        sum.wrapping_mul(self.last_factor(seed))
    }
}

/// Up to eight bytes as a little-endian number.
pub fn word(bytes: &[u8]) -> u64 {
    let (mut word, mut place) = (0, 0);
    while place < bytes.len() && place < 8 {
        word |= (bytes[place] as u64) << (8 * place);
        place += 1;
    }
    word
}

/// The first, middle and last byte, which are all the bytes of up to three.
pub fn sample(text: &[u8]) -> u64 {
    match text.len() {
        0 => 0,
        length => word(&[text[0], text[length / 2], text[length - 1]]),
    }
}

/// A word that holds all of up to eight bytes, or else the first and the last four.
pub fn short_word(text: &[u8]) -> u64 {
    match text.len() {
        ..4 => sample(text),
        length => word(&text[..4]) | word(&text[length - 4..]) << 32,
    }
}

/// The first and the last eight bytes, or else a [`short_word`] and zero.
pub fn ends(text: &[u8]) -> [u64; 2] {
    match text.len() {
        ..8 => [short_word(text), 0],
        length => [word(text), word(&text[length - 8..])],
    }
}

/// Words that hold every byte of a string of up to `reach` bytes. Only the first `reach / 8` count, or one.
pub fn signature(text: &[u8], reach: usize) -> [u64; 4] {
    let [first, last] = ends(text);
    match (reach, text.len()) {
        (..8, _) => [sample(text), 0, 0, 0],
        (8, _) => [short_word(text), 0, 0, 0],
        (_, ..16) => [first, last, 0, 0],
        (_, length) => [first, last, word(&text[8..]), word(&text[length - 16..])],
    }
}

/// The [`ends`], and then the halves of windows of 16 bytes. Each moves back to stay inside a short string.
pub fn windows(text: &[u8], count: usize) -> [u64; 2 + 2 * MOST_WINDOWS] {
    let mut words = [0; 2 + 2 * MOST_WINDOWS];
    [words[0], words[1]] = ends(text);
    for index in (0..count).take_while(|_| text.len() >= 16) {
        let start = (8 + 16 * index).min(text.len() - 16);
        words[2 + 2 * index] = word(&text[start..]);
        words[3 + 2 * index] = word(&text[start + 8..]);
    }
    words
}

/// The longest string that its ends and so many windows cover.
pub fn window_reach(windows: usize) -> usize {
    16 + 16 * windows
}

/// Hashes every byte of a string, as the runtime's `hash_text` does. All bits of the result are good.
pub fn hash_text(text: &[u8], seed: u64) -> u64 {
    let mix = |state: u64, word: u64| {
        let product = u128::from(state ^ word) * u128::from(seed);
        (product >> 64) as u64 ^ product as u64
    };
    let [first, last] = ends(text);
    let mut state = mix((text.len() as u64).wrapping_mul(seed), first);
    for start in (8..text.len().saturating_sub(8)).step_by(8) {
        state = mix(state, word(&text[start..]));
    }
    mix(state, last)
}

/// The first seven bytes, big-endian and padded with zeros, and then the length, capped at eight. Heads are
/// ordered as their strings are, and only strings of eight bytes or more can share one.
pub fn head(text: &[u8]) -> u64 {
    word(text).swap_bytes() & !0xff | text.len().min(8) as u64
}
