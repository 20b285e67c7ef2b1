//! A branch for each length of a string.

use obst_plan::hashing::{CASE_BITS, word};
use obst_plan::node::by_length::code::{Branch, Code, RowSearch};
use obst_plan::node::by_length::pick::{Byte, Pick, Piece, pieces};
use obst_plan::node::by_length::rows::Rows;

use super::Emitter;
use super::items::{INLINE, INLINE_ALWAYS};
use super::text::{hex, joined};
use super::values::comment;

const TESTED_LENGTHS: usize = 6;
const MISS: &str = "usize::MAX";

impl Emitter<'_> {
    /// A function body that answers for `query`. The node is the step of this `index`.
    pub(super) fn by_length(&self, node: &Code, index: usize) -> String {
        let in_rows = node.rows.as_ref().map(|rows| &rows.ranks[..]);
        // Without rows, a key's slot is its rank.
        let mut slots = Vec::from_iter(0..self.len());
        for (place, &rank) in node.immediates.iter().enumerate() {
            slots[rank] = in_rows.map_or(rank, |rows| rows.len() + place);
        }
        let arm = |Branch { length, pick, row }: &Branch| {
            let rest = row.as_ref().zip(node.rows.as_ref());
            let rest = rest.map_or(MISS.to_owned(), |(search, rows)| {
                self.row(rows, *length, search)
            });
            self.pick(pick, &slots, &rest)
        };
        let lengths =
            || match node.is_final || node.branches.len() > TESTED_LENGTHS {
                true => format!(
                    "match query.len() {{ {} _ => {MISS} }}",
                    String::from_iter(node.branches.iter().map(|own| format!(
                        "{} => {{ {} }}",
                        own.length,
                        arm(own)
                    )))
                ),
                // The hint keeps the compiler from merging these into a jump table, which predicts worse.
                false => String::from_iter(node.branches.iter().map(|own| {
                    format!(
                        "primitives::keep_branch(); if query.len() == {} {{ return {{ {} }}; }}",
                        own.length,
                        arm(own)
                    )
                })) + MISS,
            };
        let doc = "The slot of the key that matches `query`, or else a number past all slots.";
        // All keys are too much code to repeat for each caller.
        let inline = if node.is_final { INLINE } else { INLINE_ALWAYS };
        let slot_of = self.function(
            ("find_slot", doc),
            inline,
            "(query: &[u8]) -> usize",
            &|| self.visit(1) + &lengths(),
        );
        let (found, count) = match in_rows {
            Some(rows) => (
                self.found_in_row("0", &[rows, &node.immediates].concat()),
                rows.len() + node.immediates.len(),
            ),
            None => (self.found_at("0", "slot"), self.len()),
        };
        let otherwise = if node.is_final {
            self.missed()
        } else {
            self.steps_from(index + 1)
        };
        format!("let slot = {slot_of}(query); if slot < {count} {{ return {found}; }} {otherwise}")
    }

    /// The contents of a block that gives a slot. `rest` follows where no key is found.
    fn pick(&self, pick: &Pick, slots: &[usize], rest: &str) -> String {
        let (later, visit) = (|pick: &Pick| self.pick(pick, slots, rest), self.visit(1));
        match pick {
            Pick::Miss => rest.to_owned(),
            Pick::Key {
                rank,
                pieces,
                otherwise,
            } => {
                let (note, slot) = (
                    self.note(&comment(&self.table.entries[*rank].written.tokens)),
                    slots[*rank],
                );
                let tests = joined(
                    pieces.iter().map(|piece| self.has_piece(*rank, *piece)),
                    " && ",
                );
                match tests.is_empty() {
                    true => format!("{note} {visit} {slot}"),
                    false => format!(
                        "{note} {visit} if {tests} {{ {slot} }} else {{ {} }}",
                        later(otherwise)
                    ),
                }
            }
            Pick::Index { byte, arms } => {
                let arms = String::from_iter(
                    arms.iter()
                        .map(|(own, arm)| format!("{} => {{ {} }}", letter(*own), later(arm))),
                );
                format!(
                    "{visit} match {} {{ {arms} _ => {MISS} }}",
                    telling_byte(*byte)
                )
            }
            Pick::Compare { byte, bound, sides } => {
                let ([below, own, above], byte, bound) =
                    (&**sides, telling_byte(*byte), letter(*bound));
                let others = match (below, above) {
                    (Pick::Miss, side) | (side, Pick::Miss) => later(side),
                    _ => format!(
                        "if {byte} < {bound} {{ {} }} else {{ {} }}",
                        later(below),
                        later(above)
                    ),
                };
                format!(
                    "{visit} if {byte} == {bound} {{ {} }} else {{ {others} }}",
                    later(own)
                )
            }
        }
    }

    /// Whether `query` has these bytes of a key.
    fn has_piece(&self, rank: usize, Piece { place, size }: Piece) -> String {
        let bytes = &self.table.text(rank)[place..][..size];
        let is_letter = |byte: &u8| {
            if self.fold() && byte.is_ascii_lowercase() {
                0xff
            } else {
                0
            }
        };
        let own = format!("primitives::piece::<{size}>(query, {place})");
        match word(&Vec::from_iter(bytes.iter().map(is_letter))) & CASE_BITS {
            0 => format!("{own} == {}", hex(word(bytes))),
            case => format!("{own} | {case:#x} == {}", hex(word(bytes))),
        }
    }

    /// The contents of a block that gives the slot of `query` among the rows of its `length`.
    fn row(&self, rows: &Rows, length: usize, search: &RowSearch) -> String {
        let group = rows
            .groups
            .iter()
            .find(|group| group.length == length)
            .expect("the branch has rows");
        let words = search
            .places
            .iter()
            .map(|place| format!("primitives::four_bytes(query, {place})"));
        let is_same = match search.is_unrolled {
            true => joined(
                pieces(length, &[], 4).iter().map(|Piece { place, size }| {
                    format!(
                        "primitives::is_piece::<{}, {size}>(query, own, {place})",
                        self.fold()
                    )
                }),
                " && ",
            ),
            false => self.is_row(rows),
        };
        format!(
            "{} {} let start = {} + place * {length};
            match <[_]>::get(&{}, start..start + {length}) {{ Some(own) if {is_same} => {} + place, _ => {MISS} }}",
            self.visit(1),
            self.narrow_place(rows, words, &group.count.to_string()),
            group.start,
            self.row_text(rows),
            group.first_slot,
        )
    }
}

/// A byte of `query`, as the keys would have it.
fn telling_byte(
    Byte {
        place,
        has_letters,
        has_others,
    }: Byte,
) -> String {
    let own = format!("primitives::byte_of(query, {place})");
    match (has_letters, has_others) {
        (false, _) => own,
        (true, false) => format!("{own} | 0x20"),
        (true, true) => format!("u8::to_ascii_lowercase(&{own})"),
    }
}

fn letter(byte: u8) -> String {
    format!("b'{}'", byte.escape_ascii())
}
