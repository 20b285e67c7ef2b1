//! The bytes that `scan` takes.

#[derive(Clone, Copy)]
pub struct Word {
    pub has: [bool; 256],
}

impl Default for Word {
    fn default() -> Self {
        let has =
            std::array::from_fn(|byte| byte == b'_'.into() || (byte as u8).is_ascii_alphanumeric());
        Self { has }
    }
}

impl Word {
    /// For a table that ignores case, whose words must not end at a letter of the other one.
    pub fn in_both_cases(self) -> Self {
        let has = std::array::from_fn(|byte| {
            let byte = byte as u8;
            self.contains(byte.to_ascii_lowercase()) || self.contains(byte.to_ascii_uppercase())
        });
        Self { has }
    }

    /// Whether it takes all letters, and the fewest ranges that cover its other bytes.
    pub fn class(&self) -> (bool, Vec<(u8, u8)>) {
        let has = |byte: u8| self.contains(byte);
        let has_letters = (0..=255).filter(u8::is_ascii_alphabetic).all(has);
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in (0..=255).filter(|&byte| has(byte)) {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        let is_letters =
            |&(first, last): &(u8, u8)| (first..=last).all(|byte| byte.is_ascii_alphabetic());
        let saves_a_test =
            has_letters && ranges.iter().filter(|range| is_letters(range)).count() == 2;
        ranges.retain(|range| !(saves_a_test && is_letters(range)));
        (saves_a_test, ranges)
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.has[usize::from(byte)]
    }
}
