//! The nodes that a hash indexes. Each checks its one candidate in full, so a poor hash can make a plan
//! fail to build, but never a lookup wrong.

use obst_plan::hashing::Hashing;
use obst_plan::node::hashed::Hashed;
use obst_plan::node::packed::{self, Packed};
use obst_plan::node::slots::Placed;
use obst_plan::shape::Holds;

use super::Emitter;
use super::text::{cast, enclosed, hex, hex_array, joined};

impl Emitter<'_> {
    /// Integers, and tuples of them.
    pub(super) fn hashed(&self, node: &Hashed, index: usize) -> String {
        let has_values = self.plan.get.values_by_slot == Some(index);
        if node.words > 1 {
            let words = joined(self.packed_words(), ", ");
            return format!(
                "let words = [{words}]; {}",
                self.hashed_words(&node.placed, &node.keys, "", has_values)
            );
        }
        let element = format!("u{}", 8 * node.key_bytes);
        let keys = self.data(
            "SLOTS",
            "The key in each slot. A free slot repeats another.",
            &|| {
                (
                    format!("[{element}; {}]", node.keys.len()),
                    self.array(&node.keys),
                )
            },
        );
        let hash = self.hash(Hashing::Words, &["word".to_owned()], node.placed.seed);
        let (key, slot) = (
            cast(&format!("*primitives::nth(&{keys}, slot)"), &element, "u64"),
            self.slot(&node.placed, "", &hash, &self.missed()),
        );
        let found = self.in_slot(&node.placed, "", has_values);
        format!(
            "{} let word = {}; {slot} let miss = (word != {key}) as u64; {found}",
            self.visit(1),
            self.word()
        )
    }

    /// Statements that answer for the array `words`. `keys` has as many for each slot.
    pub(super) fn hashed_words(
        &self,
        placed: &Placed,
        keys: &[u64],
        prefix: &str,
        has_values: bool,
    ) -> String {
        let (slots, count) = (placed.ranks.len(), keys.len() / placed.ranks.len());
        let name = self.data(
            &format!("{prefix}SLOTS"),
            "The key in each slot. A free slot repeats another.",
            &|| {
                (
                    format!("[[u64; {count}]; {slots}]"),
                    self.array(keys.chunks(count).map(hex_array)),
                )
            },
        );
        let hash = self.hash(Hashing::Words, &elements(count), placed.seed);
        let (slot, found) = (
            self.slot(placed, prefix, &hash, &self.missed()),
            self.in_slot(placed, prefix, has_values),
        );
        format!(
            "{} {slot} let key = primitives::nth(&{name}, slot); let miss = ({} != 0) as u64; {found}",
            self.visit(1),
            xor(count, false)
        )
    }

    /// Strings, held as a few words each. It branches neither on their length nor on the outcome.
    pub(super) fn packed(&self, node: &Packed, index: usize) -> String {
        let (count, slots) = (packed::words(node.reach), node.lengths.len());
        let name = self.data(
            "SLOTS",
            "The bytes and the length of the key in each slot.",
            &|| {
                let mut types = format!("[[u64; {count}]; {slots}], [u8; {slots}]");
                let lengths = Vec::from_iter(node.lengths.iter().map(|&length| u32::from(length)));
                let mut arrays = format!(
                    "{}, {}",
                    self.array(node.words.chunks(count).map(hex_array)),
                    self.cells(&lengths, 0)
                );
                if !node.spills.is_empty() {
                    types += &format!(", [u16; {slots}]");
                    arrays += &format!(", {}", self.array(&node.spills));
                }
                (
                    format!("(({types}), primitives::Aligned)"),
                    format!("(({arrays}), primitives::Aligned)"),
                )
            },
        );
        let cold = self.cold_path();
        let words = match node.reach {
            3 => "let words = [primitives::sample(query)];",
            8 => "let words = [primitives::short_word(query)];",
            16 => "let (first, last) = primitives::end_words(query); let words = [first, last];",
            _ => {
                "let (first, last) = primitives::end_words(query);
                let words = [first, last, primitives::window(query, 0).1, primitives::window(query, usize::MAX).0];"
            }
        };
        let hashed = match node.hashing {
            Hashing::Sample => vec!["primitives::sample(query)".to_owned()],
            _ => elements(count),
        };
        let passed_on = match node.holds {
            Holds::All => None,
            Holds::Within => Some(format!("query.len() > {}", node.reach)),
            Holds::Short | Holds::Winners => Some(format!(
                "*primitives::nth(&{name}.0.2, slot) as u32 >> ((hash >> {}) % 16) & 1 != 0",
                node.spill_shift
            )),
            Holds::Heaviest(_) => Some("miss != 0".to_owned()),
        };
        let mut found = self.in_slot(
            &node.placed,
            "",
            self.plan.get.values_by_slot == Some(index),
        );
        let mut slotless = self.missed();
        if let Some(test) = passed_on {
            let later = self.steps_from(index + 1);
            found = format!("if {test} {{ {later} }} else {{ {found} }}");
            // The marks cover the slots of all keys that are passed on, but other nodes have none.
            if node.spills.is_empty() {
                slotless = if later.contains(';') {
                    format!("{{ {later} }}")
                } else {
                    later
                };
            }
        }
        let slot = self.slot(
            &node.placed,
            "",
            &self.hash(node.hashing, &hashed, node.placed.seed),
            &slotless,
        );
        format!(
            "{} if query.is_empty() {{ {cold} return {}; }}
            {words} {slot}
            let key = *primitives::nth(&{name}.0.0, slot);
            let length = *primitives::nth(&{name}.0.1, slot) as usize;
            let miss = {} | (query.len() ^ length) as u64;
            {found}",
            self.visit(1),
            self.missed(),
            self.words_differ(count),
        )
    }

    /// Zero if `words` are `key`, where case is ignored once they are folded.
    pub(super) fn words_differ(&self, count: usize) -> String {
        let fold = self.fold();
        // A loop is less code than many words in a row.
        let by_words = match count {
            ..=2 if !fold => return xor(count, false),
            ..=2 => xor(count, true),
            _ => format!("primitives::words_differ::<{fold}, {count}>(words, key)"),
        };
        // A vector's answer comes some cycles later, so it must spare enough instructions.
        match count == 1 || self.settings.is_old_rust() {
            true => by_words,
            false => format!(
                "primitives::vectors_differ::<{fold}, {count}>(words, key).unwrap_or_else(|| {by_words})"
            ),
        }
    }

    /// A statement that moves a path out of the way. Safe code, which branches in any case, gains nothing by it.
    fn cold_path(&self) -> &'static str {
        if self.settings.is_old_rust() {
            ""
        } else {
            "primitives::cold_path();"
        }
    }

    /// What [`Hashing::hash`] gives for these words of `query`.
    pub(super) fn hash(&self, hashing: Hashing, words: &[String], seed: u64) -> String {
        let times = |term: String, factor: u64| match factor {
            0 => None,
            1 => Some(term),
            _ if factor.is_power_of_two() => {
                Some(format!("{} << {}", enclosed(&term), factor.ilog2()))
            }
            _ => Some(format!("{}.wrapping_mul({})", enclosed(&term), hex(factor))),
        };
        let word = |(index, word): (usize, &String)| match hashing.case_bits(self.fold()) {
            0 => times(word.clone(), hashing.factor(index, seed)),
            case => times(format!("{word} | {case:#x}"), hashing.factor(index, seed)),
        };
        let length = times("query.len() as u64".to_owned(), hashing.length_factor(seed));
        // The first word is ready last.
        let terms = length
            .into_iter()
            .chain(words.iter().enumerate().rev().filter_map(word));
        let sum = match hashing {
            Hashing::Sample => terms.reduce(|sum, term| format!("{term} | {sum}")),
            _ => terms.reduce(|sum, term| {
                format!(
                    "{}.wrapping_add({term})",
                    if sum.ends_with(')') {
                        sum
                    } else {
                        enclosed(&sum)
                    }
                )
            }),
        };
        times(sum.unwrap_or_default(), hashing.last_factor(seed)).unwrap_or_default()
    }

    /// Statements that bind `hash`, and the only `slot` that can hold its key. If it has none, they return `slotless`.
    fn slot(&self, placed: &Placed, prefix: &str, hash: &str, slotless: &str) -> String {
        let (slots, rows) = (placed.ranks.len(), placed.displacements.len());
        let top_bits = |count: usize| format!("(hash >> {}) as usize", 64 - count.ilog2());
        if rows == 0 {
            return format!("let hash = {hash}; let slot = {};", top_bits(slots));
        }
        let (doc, home) = match placed.homes {
            1 => ("The slot that each hash leads to.", String::new()),
            homes => (
                "For each row of hashes, how far its keys are moved to reach free slots.",
                format!(
                    "(((hash >> {}) as u32 as u64 * {homes}) >> 32) as usize + ",
                    32 - rows.ilog2()
                ),
            ),
        };
        let name = self.add_cells(&format!("{prefix}ROWS"), doc, &placed.displacements);
        format!(
            "let hash = {hash}; let slot = {home} *primitives::nth(&{name}, {}) as usize;
            if slot >= {slots} {{ {} return {slotless}; }}",
            top_bits(rows),
            self.cold_path()
        )
    }

    /// The answer for the variables `miss` and `slot`. With `has_values`, the values are repeated by slot.
    fn in_slot(&self, placed: &Placed, prefix: &str, has_values: bool) -> String {
        let ranks = Vec::from_iter(placed.ranks.iter().map(|rank| rank.unwrap_or(0) as u32));
        let rank = || {
            let name = self.add_cells(
                &format!("{prefix}RANKS"),
                "The rank of the key in each slot.",
                &ranks,
            );
            format!("*primitives::nth(&{name}, slot) as usize")
        };
        self.found_in_slot("miss", &rank, || {
            has_values.then(|| self.copies(&format!("{prefix}COPIES"), &ranks))?
        })
    }
}

pub fn elements(count: usize) -> Vec<String> {
    (0..count).map(|index| format!("words[{index}]")).collect()
}

fn xor(count: usize, fold: bool) -> String {
    let difference = |index: usize| match fold {
        true => format!("primitives::folded::<true>(words[{index}]) ^ key[{index}]"),
        false => format!("words[{index}] ^ key[{index}]"),
    };
    joined((0..count).map(difference), " | ")
}
