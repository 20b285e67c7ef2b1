//! `scan`, which gives the length of a word and what `find` learns of it.

use obst_plan::scan::{Measure, Scan, ShortKeys};

use super::Emitter;
use super::items::{COLD, INLINE_ALWAYS};
use super::text::{hex_array, joined};

impl Emitter<'_> {
    /// The function that gives the length of the word that some bytes start with, and its answer.
    pub(super) fn scan(&self) -> String {
        let scan = self.plan.scan.as_ref().expect("its method has a plan");
        let signature = format!("(rest: &[u8]) -> (usize, {})", self.found_type());
        let doc = "The length of the word that `rest` starts with, and the key that it is.";
        let name = self.function(("scan", doc), INLINE_ALWAYS, &signature, &|| {
            let by_find = format!(
                "let length = {}; (length, {}(primitives::start_of(rest, length)))",
                self.word_length(scan),
                self.find()
            );
            scan.node.as_ref().map_or(by_find.clone(), |node| {
                format!(
                    "if !primitives::SCANS_VECTORS {{ {by_find} }} else {}",
                    self.short_keys(node, scan)
                )
            })
        });
        if !(self.table.folds_unicode && self.table.word.is_some_and(|word| word.contains(0x80))) {
            return name;
        }
        // A word that is not ASCII may fold to another key than the one that its bytes are.
        self.function(("scan_folded", ""), INLINE_ALWAYS, &signature, &|| {
            format!(
                "let (length, found) = {name}(rest);
                let query = primitives::start_of(rest, length);
                (length, if primitives::unicode_case::is_ascii(query) {{ found }} else {{ {} {}(query) }})",
                self.folding(),
                self.find()
            )
        })
    }

    /// The constant that has the bytes of a word.
    pub(super) fn word_class(&self) -> String {
        self.item("WORD", || {
            let (has_letters, ranges) = self.table.word.unwrap_or_default().class();
            let doc = self.doc(
                "Whether a word may have any ASCII letter, and the ranges of its other bytes.",
            );
            format!(
                "{doc} const WORD: (bool, [(u8, u8); {}]) = ({has_letters}, {ranges:?});",
                ranges.len()
            )
        })
    }

    /// The length of the word that `rest` starts with.
    fn word_length(&self, scan: &Scan) -> String {
        let word = self.table.word.unwrap_or_default();
        if scan.measure == Measure::Comparisons {
            let (has_letters, ranges) = word.class();
            let letters = has_letters.then(|| "u8::is_ascii_alphabetic(&byte)".to_owned());
            let tests = ranges
                .iter()
                .map(|(first, last)| format!("(byte.wrapping_sub({first}) <= {})", last - first));
            let test = match (joined(letters.into_iter().chain(tests), " | "), &ranges[..]) {
                (_, [(0, 255)]) => return "rest.len()".to_owned(),
                (test, _) => test,
            };
            return format!("primitives::length_by(rest, |byte| {test})");
        }
        let table = self.add_cells(
            "WORD_BYTES",
            "Whether a word may have each byte.",
            &word.has.map(u32::from),
        );
        let belongs = format!("|byte| *primitives::nth(&{table}, byte as usize) != 0");
        match scan.measure {
            Measure::Vectors => format!(
                "primitives::length_by_vectors({}, rest, {belongs})",
                self.word_class()
            ),
            _ => format!("primitives::length_by(rest, {belongs})"),
        }
    }

    /// An `if` that looks a word up by the vector that found its end.
    fn short_keys(&self, node: &ShortKeys, scan: &Scan) -> String {
        let (count, word) = (node.words, self.word_class());
        let masks = self.item("MASKS", || {
            let mask = |length: usize| {
                let bits = if length <= 8 * count {
                    (1_u128 << (8 * length)) - 1
                } else {
                    0
                };
                hex_array(&[bits as u64, (bits >> 64) as u64][..count])
            };
            let doc = self.doc("For each length, what keeps the bytes of a word that fits.");
            format!(
                "{doc} const MASKS: &[[u64; {count}]; 16] = &{};",
                self.array((0..16).map(mask))
            )
        });
        let signature = format!("(words: [u64; {count}]) -> {}", self.found_type());
        let find_short = self.function(("find_short", ""), INLINE_ALWAYS, &signature, &|| {
            let keys = Vec::from_iter(node.keys.iter().flat_map(|key| &key[..count]).copied());
            self.hashed_words(&node.placed, &keys, "WORD_", node.has_values)
        });
        let doc = "For a long word, or one near the end. A miss has a rank past the last.";
        let rare = self.function(
            ("scan_rare", doc),
            COLD,
            "(rest: &[u8]) -> (usize, usize)",
            &|| {
                format!(
                    "let length = {};
                if length > {} {{ return (length, usize::MAX); }}
                let {} = {}(primitives::start_of(rest, length));
                (length, if miss == 0 {{ rank }} else {{ usize::MAX }})",
                    self.word_length(scan),
                    node.longest,
                    self.parts("miss", "rank", "_"),
                    self.find()
                )
            },
        );
        format!(
            "if let Some((length, words)) = primitives::scan_short::<{}, {count}, {}>({word}, {masks}, rest) {{
                (length, {find_short}(words))
            }} else {{ let (length, rank) = {rare}(rest); (length, {}) }}",
            self.fold(),
            self.table.word.unwrap_or_default().class().1.len(),
            self.found_by_rank("rank", false)
        )
    }
}
