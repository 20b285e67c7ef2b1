//! The node that const code builds, or that compares with each key in turn.

use obst_plan::node::compiled::Compiled;
use obst_plan::table::Column;

use super::Emitter;
use super::fields::{literal, number_type, stored_as_number};
use super::text::{cast, enclosed, joined};
use crate::key_type::{Atom, Field};

/// The state of a hash before the first field of a key, and the factor by which a scalar joins it.
const SEED: &str = "0x243f_6a88_85a3_08d3";
const GOLDEN_RATIO: &str = "0x9e37_79b9_7f4a_7c15";

impl Emitter<'_> {
    /// A function body that answers for `query`.
    pub(super) fn compiled(&self, node: &Compiled) -> String {
        let (span, dense) = node.dense_slots.map(|most| self.dense(most)).unzip();
        let mut body = dense.unwrap_or_default();
        if node.is_filtered {
            let filter = self.evaluated(
                "FILTER",
                super::find::FILTER_DOC,
                "&[[u32; 64]; 2]",
                &|| {
                    let keys = Self::each_rank(
                        &self.len().to_string(),
                        "\"\".as_bytes()",
                        &self.const_text(self.first_field(), "rank"),
                    );
                    format!("&primitives::filter_of::<{}>(&{keys})", self.fold())
                },
            );
            body += &format!(
                "if !primitives::admits({filter}, query) && !query.is_empty() {{ return {}; }}",
                self.missed()
            );
        }
        body + &node
            .hashed
            .map_or_else(|| self.in_turn(), |sizes| self.piloted(sizes, span))
    }

    /// The perfect hash has no keys if the constant `span` is not zero.
    fn piloted(&self, (rows, slots): (usize, usize), span: Option<String>) -> String {
        let unless_dense = |size: usize, otherwise: usize| match &span {
            Some(span) => format!("if {span} > 0 {{ {otherwise} }} else {{ {size} }}"),
            None => size.to_string(),
        };
        let its_type = format!(
            "&([u16; {}], [u16; {}])",
            unless_dense(rows, 1),
            unless_dense(slots, 2)
        );
        let table = self.evaluated(
            "HASHED",
            "A perfect hash of the keys, which const code builds.",
            &its_type,
            &|| {
                let hash = self.hash_by(&|field| match field.column.is_text() {
                    true => (
                        self.const_text(field, "rank"),
                        format!("{}[rank].0", self.text_ends(field)),
                    ),
                    false => (self.const_number(field, "rank", false), String::new()),
                });
                // No hash could tell a repeated key from the first, so it takes a slot that no query needs.
                let hash = match self.table.may_repeat() {
                    true => format!(
                        "if {}[rank] == {}[rank] {{ {hash} }} else {{ primitives::mix(rank as u64 ^ {GOLDEN_RATIO}, {SEED}) }}",
                        self.first_places(),
                        self.order_of_keys()
                    ),
                    false => hash,
                };
                format!(
                    "&primitives::piloted(&{})",
                    Self::each_rank(&unless_dense(self.len(), 0), "0", &hash)
                )
            },
        );
        let hash = self.hash_by(&|field| match field.column.is_text() {
            true => (self.bytes_of(field), ends_name(field)),
            false => (self.number_of(field, false), String::new()),
        });
        let texts = self.fields().filter(|field| field.column.is_text());
        let ends = String::from_iter(texts.map(|field| self.query_ends(field)));
        let differences = joined(self.fields().map(|field| self.difference(field)), " | ");
        format!(
            "{} {ends} let hash = {hash};
            let slot = primitives::piloted_slot(hash, *primitives::nth(&{table}.0, hash as usize & {}), {slots});
            let rank = *primitives::nth(&{table}.1, slot) as usize;
            let miss = {differences};
            {}",
            self.visit(1),
            rows - 1,
            self.found_at("miss", "rank")
        )
    }

    /// The hash of a key. `operands` gives a field, and for a string its end words.
    fn hash_by(&self, operands: &dyn Fn(Field<'_>) -> (String, String)) -> String {
        let mut hash = SEED.to_owned();
        for field in self.fields() {
            let (operand, ends) = operands(field);
            if matches!(field.column, Column::Int(int) if int.bits > 64) {
                hash =
                    format!("primitives::mix({hash} ^ ({operand} >> 64) as u64, {GOLDEN_RATIO})");
            }
            hash = match field.column.is_text() {
                true => format!(
                    "primitives::mix_text::<{}>({hash}, {operand}, {ends}, {})",
                    self.fold(),
                    self.has_long_keys(field)
                ),
                false => format!(
                    "primitives::mix({hash} ^ {}, {GOLDEN_RATIO})",
                    cast(&operand, &number_type(field), "u64")
                ),
            };
        }
        hash
    }

    /// A statement that binds the end words of a field's string, in lower case if case is ignored.
    fn query_ends(&self, field: Field<'_>) -> String {
        let (name, text, fold) = (ends_name(field), self.bytes_of(field), self.fold());
        let longest = self.longest_text(field);
        format!("let {name} = primitives::query_ends::<{fold}>({text}, {longest});")
    }

    /// The array of the end words and the length of a field's strings.
    fn text_ends(&self, field: Field<'_>) -> String {
        self.evaluated(
            &field.name("ENDS"),
            "The ends and the length of each key.",
            "&[((u64, u64), usize)]",
            &|| {
                let text = self.const_text(field, "rank");
                let words = match self.fold() {
                    true => "(primitives::folded::<true>(ends.0), primitives::folded::<true>(ends.1))",
                    false => "ends",
                };
                let ends = format!("{{ let key = {text}; let ends = primitives::const_end_words(key); ({words}, key.len()) }}");
                format!(
                    "&{}",
                    Self::each_rank(&self.len().to_string(), "((0, 0), 0)", &ends)
                )
            },
        )
    }

    /// The constant that has the length of a field's longest string.
    fn longest_text(&self, field: Field<'_>) -> String {
        self.evaluated(&field.name("LONGEST"), "", "usize", &|| {
            let (len, ends) = (self.len(), self.text_ends(field));
            format!(
                "{{ let (mut longest, mut rank) = (0, 0);
                    while rank < {len} {{ if {ends}[rank].1 > longest {{ longest = {ends}[rank].1; }} rank += 1; }}
                    longest }}"
            )
        })
    }

    /// Whether the end words of some key are not all of it.
    fn has_long_keys(&self, field: Field<'_>) -> String {
        format!("{} > 16", self.longest_text(field))
    }

    /// Zero if a field of `query` is that of the key at `rank`.
    fn difference(&self, field: Field<'_>) -> String {
        if !field.column.is_text() {
            let key = stored_as_number(
                field,
                format!("*primitives::nth(&{}, rank)", self.firsts(field)),
            );
            return format!("({} != {key}) as u64", self.number_of(field, false));
        }
        let (text, key) = (self.bytes_of(field), self.text_at(field, "rank", true));
        let own = ends_name(field);
        let differs = match self.fold() {
            true => format!("primitives::middles_differ({text}, {key})"),
            false => format!("({text} != {key})"),
        };
        format!(
            "{{ let ((first, last), length) = *primitives::nth({}, rank);
                let miss = {own}.0 ^ first | {own}.1 ^ last | ({text}.len() ^ length) as u64;
                if {} && {text}.len() > 16 && miss == 0 {{ {differs} as u64 }} else {{ miss }} }}",
            self.text_ends(field),
            self.has_long_keys(field),
        )
    }

    fn in_turn(&self) -> String {
        let test = |rank: usize, field: Field<'_>| {
            let key = &self.table.entries[rank].key;
            if field.column.is_text() {
                let key = match key.atom(field) {
                    Atom::Text(text) if self.table.kind.is_known() => self.string(text, false),
                    _ => self.constant(
                        &format!("KEY_{rank}"),
                        field,
                        "&[u8]",
                        self.const_text(field, &rank.to_string()),
                    ),
                };
                let text = self.bytes_of(field);
                return match self.fold() {
                    true => format!("<[u8]>::eq_ignore_ascii_case({text}, {key})"),
                    false => format!("{text} == {key}"),
                };
            }
            let end = |is_last: bool| match key.atom(field) {
                Atom::Scalar(ordinal) if self.table.kind.is_known() => {
                    literal(field.column, *ordinal)
                }
                _ => {
                    let stem = format!("{}_{rank}", if is_last { "LAST" } else { "KEY" });
                    self.constant(
                        &stem,
                        field,
                        &number_type(field),
                        self.const_number(field, &rank.to_string(), is_last),
                    )
                }
            };
            let number = enclosed(&self.number_of(field, false));
            match self.table.kind.has_ranges() {
                true => format!(
                    "core::ops::RangeInclusive::contains(&({}..={}), &{number})",
                    self.known_end(rank, false).unwrap_or_else(|| end(false)),
                    self.known_end(rank, true).unwrap_or_else(|| end(true))
                ),
                false => format!("{number} == {}", end(false)),
            }
        };
        let branch = |rank: usize| {
            let visit = Some(self.visit(1)).filter(|visit| !visit.is_empty());
            let tests = visit.map(|visit| format!("{{ {visit} true }}")).into_iter();
            format!(
                "if {} {{ {rank} }} else ",
                joined(
                    tests.chain(self.fields().map(|field| test(rank, field))),
                    " && "
                )
            )
        };
        let branches = String::from_iter((0..self.len()).map(branch));
        format!(
            "let rank: usize = {branches} {{ return {}; }}; {}",
            self.missed(),
            self.found_or_unused("rank")
        )
    }

    /// An end of a known range, as a constant, since a literal at the type's own end would be linted.
    fn known_end(&self, rank: usize, is_last: bool) -> Option<String> {
        let (field, (first, last)) = (self.first_field(), self.table.ends(rank));
        let (stem, end) = if is_last {
            ("LAST", last)
        } else {
            ("KEY", first)
        };
        let constant = || {
            self.constant(
                &format!("{stem}_{rank}"),
                field,
                &number_type(field),
                literal(field.column, end),
            )
        };
        self.table.kind.is_known().then(constant)
    }

    /// A key that const code has worked out, as an immediate.
    pub(super) fn constant(
        &self,
        stem: &str,
        field: Field<'_>,
        its_type: &str,
        value: String,
    ) -> String {
        self.evaluated(&field.name(stem), "", its_type, &|| value.clone())
    }

    /// A constant that is zero if the keys span more than `most` integers, and a statement that otherwise returns.
    fn dense(&self, most: usize) -> (String, String) {
        let (field, len) = (self.first_field(), self.len());
        let words = self.evaluated(
            "WORDS",
            "The keys as integers, in ascending order.",
            "&[u64]",
            &|| {
                let word = cast(
                    &self.const_number(field, "rank", false),
                    &number_type(field),
                    "u64",
                );
                format!("&{}", Self::each_rank(&len.to_string(), "0", &word))
            },
        );
        let span = self.evaluated("SPAN", "", "usize", &|| {
            format!("primitives::dense_span({words}, {most})")
        });
        let least = self.evaluated("LEAST", "", "u64", &|| format!("{words}[0]"));
        let doc = "For each integer from the least key to the greatest, if they are close: its rank, and whether it is a key.";
        let dense = self.evaluated(
            "DENSE",
            doc,
            &format!("&([u16; {span}], [bool; {span}])"),
            &|| format!("&primitives::dense({words})"),
        );
        let places = || {
            let place = match self.places() {
                Some(places) => format!("{places}[{dense}.0[rank] as usize] as u32"),
                None => format!("{dense}.0[rank] as u32"),
            };
            Self::each_rank(&span, "0", &place)
        };
        let has_holes = match self.table.may_repeat() {
            true => String::new(),
            false => format!("{span} != {len} && "),
        };
        let found = self.found_in_slot(
            "miss",
            &|| format!("*primitives::nth(&{dense}.0, slot) as usize"),
            self.gathered_copies("COPIES", &span, &|| self.value_array(), &places),
        );
        let statement = format!(
            "if {span} > 0 {{
                {} let offset = {}.wrapping_sub({least});
                if offset >= {span} as u64 {{ return {}; }}
                let slot = offset as usize;
                let miss = ({has_holes}!*primitives::nth(&{dense}.1, slot)) as u64;
                return {found};
            }}",
            self.visit(1),
            enclosed(&self.word()),
            self.missed()
        );
        (span, statement)
    }
}

/// The variable that has the end words of a field's string.
fn ends_name(field: Field<'_>) -> String {
    field.name("ENDS").to_ascii_lowercase()
}
