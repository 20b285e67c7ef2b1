//! The keys' storage, and the functions that read and compare them.

use obst_plan::Method;
use obst_plan::hashing::head;
use obst_plan::node::Node;
use obst_plan::table::Column;

use super::Emitter;
use super::fields::{first_unequal, literal, number_type, order_within, stored_as_number};
use super::items::{INLINE, INLINE_ALWAYS};
use super::text::hex;
use crate::key_type::{Atom, Field};

/// Zeros after the last key, so that a whole word can be loaded at any key.
const PADDING: usize = 8;

impl Emitter<'_> {
    /// Whether const code must read the keys, and is too old to read a static.
    fn has_const_keys(&self) -> bool {
        let is_compiled = matches!(self.plan.get.nodes.first(), Some((_, Node::Compiled(_))));
        let has_const_methods = self
            .plan
            .methods
            .has_any(&[Method::GetConst, Method::ContainsConst]);
        self.settings.is_old_rust() && (is_compiled || has_const_methods)
    }

    /// The array of a field's values, or of the lower ends of ranges. Strings have one only if some key is named.
    pub(super) fn firsts(&self, field: Field<'_>) -> String {
        self.ends(field, false)
    }

    /// The same for the upper ends.
    pub(super) fn lasts(&self, field: Field<'_>) -> String {
        self.ends(field, self.table.kind.has_ranges())
    }

    fn ends(&self, field: Field<'_>, are_lasts: bool) -> String {
        let name = field.name(if are_lasts { "LASTS" } else { "KEYS" });
        let doc = match (self.table.kind.has_ranges(), are_lasts) {
            (false, _) => "The keys, in ascending order.",
            (true, false) => "Where each range starts, in ascending order.",
            (true, true) => "The last value of each range.",
        };
        if !self.table.kind.is_known() {
            return self.in_order(field, &name, doc);
        }
        self.item(&name, || {
            let place = if are_lasts {
                self.table.key_type.columns.len()
            } else {
                field.index.unwrap_or(0)
            };
            let keys =
                (0..self.len()).map(|rank| literal(field.column, self.table.ordinal(rank, place)));
            // Unrolled nodes read a tuple's fields from here. As a const, they become immediates.
            let is_const = self.table.key_type.is_tuple || self.has_const_keys();
            let its_type = (&*number_type(field), &*self.len().to_string());
            self.doc(doc) + &self.array_item(is_const, &name, its_type, &self.array(keys))
        })
    }

    /// A field's known strings, as they are written.
    pub(super) fn texts<'a>(&'a self, field: Field<'a>) -> impl Iterator<Item = &'a [u8]> {
        let entries = self.table.entries.iter();
        entries.filter_map(move |entry| match entry.key.atom(field) {
            Atom::Text(text) => Some(&text[..]),
            _ => None,
        })
    }

    /// Those strings end to end, in the field's own type.
    pub(super) fn text(&self, field: Field<'_>) -> String {
        let name = field.name("TEXT");
        self.item(&name, || {
            let mut bytes = Vec::from_iter(self.texts(field)).concat();
            bytes.extend([0; PADDING]);
            let kind = if self.has_const_keys() {
                "const"
            } else {
                "static"
            };
            let doc = self.doc("The keys in ascending order, end to end, and then padding.");
            format!(
                "{doc} {kind} {name}: {} = {};",
                field.column,
                self.string(&bytes, field.column.is_str())
            )
        })
    }

    pub(super) fn text_bytes(&self, field: Field<'_>) -> String {
        self.text(field)
            + if field.column.is_str() {
                ".as_bytes()"
            } else {
                ""
            }
    }

    /// Zero, and then where each of these strings ends.
    pub(super) fn ends_of<'a>(texts: impl Iterator<Item = &'a [u8]>) -> Vec<u32> {
        let mut ends = vec![0];
        texts.for_each(|text| ends.push(ends[ends.len() - 1] + text.len() as u32));
        ends
    }

    pub(super) fn offsets(&self, field: Field<'_>) -> String {
        let name = field.name("OFFSETS");
        self.item(&name, || {
            let (its_type, ends) = (
                ("u32", &*(self.len() + 1).to_string()),
                Self::ends_of(self.texts(field)),
            );
            self.doc("Where each key starts in that text, then where the last one ends.")
                + &self.array_item(self.has_const_keys(), &name, its_type, &self.array(ends))
        })
    }

    /// The heads of a field's strings.
    pub(super) fn heads(&self, field: Field<'_>) -> String {
        let (name, len) = (field.name("HEADS"), self.len());
        let doc = "The first seven bytes and the length of each key, in ascending order.";
        if !self.table.kind.is_known() {
            return self.evaluated(&name, doc, "&[u64]", &|| {
                let head = format!(
                    "primitives::const_head::<{}>({})",
                    self.fold(),
                    self.const_text(field, "rank")
                );
                format!("&{}", Self::each_rank(&len.to_string(), "0", &head))
            });
        }
        let heads = || (0..len).map(|rank| hex(head(self.table.text(rank))));
        self.data(&name, doc, &|| {
            (format!("[u64; {len}]"), self.array(heads()))
        })
    }

    /// The function that gives the text, the offsets and the heads of plain strings.
    pub(super) fn pool(&self) -> String {
        let signature = "() -> (&'static [u8], &'static [u32], &'static [u64])";
        self.function(("pool", ""), INLINE_ALWAYS, signature, &|| {
            let field = self.first_field();
            format!(
                "({}, &{}, &{})",
                self.text_bytes(field),
                self.offsets(field),
                self.heads(field)
            )
        })
    }

    /// A field's string at `rank`, in its own type or `as_bytes`.
    pub(super) fn text_at(&self, field: Field<'_>, rank: &str, as_bytes: bool) -> String {
        if !self.table.kind.is_known() {
            let key = format!("*primitives::nth({}, {rank})", self.firsts(field));
            return if as_bytes && field.column.is_str() {
                format!("str::as_bytes({key})")
            } else {
                key
            };
        }
        let text = if as_bytes {
            self.text_bytes(field)
        } else {
            self.text(field)
        };
        format!(
            "{text}.get(primitives::span(&{}, {rank})).unwrap_or_default()",
            self.offsets(field)
        )
    }

    /// The bytes of the plain string at `rank`.
    pub(super) fn key_bytes(&self, rank: &str) -> String {
        self.text_at(self.first_field(), rank, true)
    }

    /// The key of `rank` as a query, or the lower end of its range.
    pub(super) fn first(&self) -> String {
        if self
            .table
            .entries
            .iter()
            .any(|entry| entry.unfolded.is_some())
        {
            return self.unfolded_key();
        } else if self.table.key_type.array_length.is_some() {
            return format!(
                "primitives::chunk({}).unwrap_or_else(|| primitives::never())",
                self.key_bytes("rank")
            );
        }
        self.each_field(&|field| match field.column.is_text() {
            true => self.text_at(field, "rank", false),
            false => self.stored_as_query(
                field,
                &format!("*primitives::nth(&{}, rank)", self.firsts(field)),
            ),
        })
    }

    /// The upper end of its range.
    pub(super) fn last(&self) -> String {
        let field = self.first_field();
        self.stored_as_query(
            field,
            &format!("*primitives::nth(&{}, rank)", self.lasts(field)),
        )
    }

    /// The function that gives the key of a rank, as users get it.
    pub(super) fn key(&self) -> String {
        let signature = format!(
            "(rank: usize) -> {}",
            self.key_type(&self.query_type("'static "))
        );
        self.function(
            ("key_at", ""),
            INLINE,
            &signature,
            &|| match self.table.kind.has_ranges() {
                true => format!("{}..={}", self.first(), self.last()),
                false => self.first(),
            },
        )
    }

    /// The function that orders a probe against the key of a rank.
    pub(super) fn compare(&self) -> String {
        let order = |field: Field<'_>| {
            let (probe, fold) = (field.of("probe"), self.fold());
            if !field.column.is_text() {
                let end = |ends: String| {
                    stored_as_number(field, format!("*primitives::nth(&{ends}, rank)"))
                };
                return order_within(&probe, &end(self.firsts(field)), &end(self.lasts(field)));
            }
            let key = match self.table.kind.is_known() {
                true => format!(
                    "primitives::pooled_headed::<{fold}>({}, &{}, rank)",
                    self.text_bytes(field),
                    self.offsets(field)
                ),
                false => format!(
                    "(*primitives::nth({}, rank), {})",
                    self.heads(field),
                    self.text_at(field, "rank", true)
                ),
            };
            format!("primitives::compare_headed::<{fold}>({probe}, {key})")
        };
        let signature = format!("(probe: {}, rank: usize) -> i32", self.probe_type());
        self.function(("compare", ""), INLINE_ALWAYS, &signature, &|| {
            format!(
                "if rank >= {} {{ return -1; }} {}",
                self.len(),
                first_unequal(self.fields().map(order).collect())
            )
        })
    }

    /// A field's string at `rank` as bytes, for const code, which cannot cut it out of their text.
    pub(super) fn const_text(&self, field: Field<'_>, rank: &str) -> String {
        if !self.table.kind.is_known() {
            let as_bytes = if field.column.is_str() {
                ".as_bytes()"
            } else {
                ""
            };
            return format!("{}[{rank}]{as_bytes}", self.firsts(field));
        }
        let name = field.name("CONST_KEYS");
        self.item(&name, || {
            let keys = self
                .texts(field)
                .map(|text| format!("b\"{}\"", text.escape_ascii()).replace(' ', "\\x20"));
            let doc = self.doc("The keys in ascending order, for const code.");
            format!("{doc} const {name}: &[&[u8]] = &{};", self.array(keys))
        });
        format!("{name}[{rank}]")
    }

    /// A scalar at `rank` in its `number_type`, for const code. Of a range, the end that `is_last` picks.
    pub(super) fn const_number(&self, field: Field<'_>, rank: &str, is_last: bool) -> String {
        if matches!(field.column, Column::Named(_))
            && self.plan.sorts_keys
            && !self.table.kind.has_ranges()
        {
            return format!(
                "{}[{}[{rank}] as usize]",
                self.numbers(field),
                self.order_of_keys()
            );
        }
        let ends = if is_last {
            self.lasts(field)
        } else {
            self.firsts(field)
        };
        stored_as_number(field, format!("{ends}[{rank}]"))
    }

    /// For const code, the order of some key against that of `rank`. `own` gives a field of the former.
    pub(super) fn const_order(&self, own: &dyn Fn(Field<'_>) -> String) -> String {
        let order = |field: Field<'_>| match field.column.is_text() {
            true => format!(
                "primitives::const_compare::<{}>({}, {})",
                self.fold(),
                own(field),
                self.const_text(field, "rank")
            ),
            false => order_within(
                &own(field),
                &self.const_number(field, "rank", false),
                &self.const_number(field, "rank", true),
            ),
        };
        first_unequal(self.fields().map(order).collect())
    }

    /// A block for const code that gives an array of `count`: the `element` for each `rank`.
    pub(super) fn each_rank(count: &str, filler: &str, element: &str) -> String {
        format!(
            "{{ let (mut found, mut rank) = ([{filler}; {count}], 0);
                while rank != {count} {{ found[rank] = {element}; rank += 1; }}
                found }}"
        )
    }
}
