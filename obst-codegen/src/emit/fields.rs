//! How the inner block spells queries, and each field of one.
//!
//! A table's functions take an *input*: the query, with a lone string or array as bytes. Comparisons take a
//! *probe*: the input with each string beside its head, and with enums and floats as integers.

use obst_plan::table::{Column, FloatType, Piece, character, signed};

use super::Emitter;
use super::items::INLINE_ALWAYS;
use super::text::{cast, enclosed, joined};
use crate::key_type::Field;

impl Emitter<'_> {
    pub(super) fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let key_type = &self.table.key_type;
        let field = |(index, column)| Field {
            column,
            index: key_type.is_tuple.then_some(index),
        };
        key_type.columns.iter().enumerate().map(field)
    }

    pub(super) fn first_field(&self) -> Field<'_> {
        self.fields().next().expect("a key has a column")
    }

    /// One expression or type for each field, as a tuple if the key is one.
    pub(super) fn each_field(&self, part: &dyn Fn(Field<'_>) -> String) -> String {
        let parts = joined(self.fields().map(part), ", ");
        if self.table.key_type.is_tuple {
            format!("({parts},)")
        } else {
            parts
        }
    }

    /// `lifetime` is empty, or has a space after it.
    pub(super) fn query_type(&self, lifetime: &str) -> String {
        self.each_field(&|field| match field.column {
            _ if self.table.key_type.array_length.is_some() => "__Array".to_owned(),
            Column::Str => format!("&{lifetime}str"),
            Column::Bytes => format!("&{lifetime}[u8]"),
            Column::Named(_) => field.name("__Key"),
            primitive => primitive.to_string(),
        })
    }

    /// The parameter `<'q>`, if a query borrows.
    pub(super) fn query_lifetime(&self) -> &'static str {
        let key_type = &self.table.key_type;
        if key_type.has_text() && key_type.array_length.is_none() {
            "<'q>"
        } else {
            ""
        }
    }

    /// A key as the table gives it back, if a query is a `point`.
    pub(super) fn key_type(&self, point: &str) -> String {
        match self.table.kind.has_ranges() {
            true => format!("core::ops::RangeInclusive<{point}>"),
            false => point.to_owned(),
        }
    }

    pub(super) fn input_type(&self) -> String {
        if self.table.key_type.is_plain_text() {
            "&[u8]".to_owned()
        } else {
            self.query_type("")
        }
    }

    /// The variable `query` as an input.
    pub(super) fn input(&self) -> &'static str {
        match self.table.key_type.plain() {
            Some(Column::Str) => "query.as_bytes()",
            _ if self.table.key_type.array_length.is_some() => "&query",
            _ => "query",
        }
    }

    /// A text field of the input `query`.
    pub(super) fn bytes_of(&self, field: Field<'_>) -> String {
        let as_bytes = if field.column.is_str() && field.index.is_some() {
            ".as_bytes()"
        } else {
            ""
        };
        field.of("query") + as_bytes
    }

    pub(super) fn probe_type(&self) -> String {
        self.each_field(&number_type)
    }

    /// The probe of the input `query`.
    pub(super) fn probe(&self) -> String {
        self.each_field(&|field| match field.column.is_text() {
            true => format!(
                "(primitives::head::<{}>({1}), {1})",
                self.fold(),
                self.bytes_of(field)
            ),
            false => self.number_of(field, false),
        })
    }

    /// A scalar field of `query` in its [`number_type`].
    pub(super) fn number_of(&self, field: Field<'_>, is_const: bool) -> String {
        let query = field.of("query");
        match field.column {
            Column::Float(float) => format!("{}({query})", self.float_number(*float, is_const)),
            Column::Named(_) if self.is_standalone => format!("{query} as i128"),
            // If the type is refused, this adds no error.
            Column::Named(_) => format!(
                "core::convert::identity::<{}>({query}) as i128",
                field.name("__CheckedKey")
            ),
            _ => query,
        }
    }

    fn float_number(&self, float: FloatType, is_const: bool) -> String {
        let (name, bits) = (float.name(), float.bits());
        let doc = "An integer that sorts as `value` does. A NaN lies beyond an infinity.";
        let (prefix, qualifiers) = match is_const {
            true => ("const_", "#[inline(always)] const"),
            false => ("", INLINE_ALWAYS),
        };
        if is_const {
            self.needs_rust(83, "const code converts its floats");
        }
        let signature = format!("(value: {name}) -> i{bits}");
        self.function((&format!("{prefix}number_of_{name}"), doc), qualifiers, &signature, &|| {
            format!("let word = value.to_bits() as i{bits}; let high = word >> {}; (word & i{bits}::MAX ^ high) - high", bits - 1)
        })
    }

    /// An element of a scalar's array as the user's type.
    pub(super) fn stored_as_query(&self, field: Field<'_>, element: &str) -> String {
        let Column::Float(float) = field.column else {
            return element.to_owned();
        };
        let (name, bits) = (float.name(), float.bits());
        let signature = format!("(word: i{bits}) -> {name}");
        let float = self.function(
            (&format!("{name}_of_number"), ""),
            INLINE_ALWAYS,
            &signature,
            &|| format!("{name}::from_bits((word.abs() | word & i{bits}::MIN) as u{bits})"),
        );
        format!("{float}({element})")
    }

    /// Whether `query` is or has a NaN, if it can.
    pub(super) fn is_unordered(&self) -> Option<String> {
        let floats = self
            .fields()
            .filter(|field| matches!(field.column, Column::Float(_)));
        Some(joined(
            floats.map(|field| field.of("query") + ".is_nan()"),
            " || ",
        ))
        .filter(|test| !test.is_empty())
    }

    /// The bits of a query that fits a word.
    pub(super) fn word(&self) -> String {
        let field = self.first_field();
        (self.packed_words().pop())
            .unwrap_or_else(|| cast(&self.number_of(field, false), &number_type(field), "u64"))
    }

    /// The query in the table's packing, if it has one.
    pub(super) fn packed_words(&self) -> Vec<String> {
        let fields: Vec<_> = self.fields().collect();
        let bits = |piece: &Piece| {
            let field = fields[piece.field];
            let mut bits = cast(&field.of("query"), &number_type(field), "u128");
            if let below_zero @ 1.. = field.column.zero() - field.column.domain().0 {
                bits = format!("{}.wrapping_add({below_zero:#x})", enclosed(&bits));
            }
            if piece.from_bit > 0 {
                bits = format!("({bits} >> {})", piece.from_bit);
            }
            match piece.shift {
                0 => format!("{bits} as u64"),
                shift => format!("({bits} as u64) << {shift}"),
            }
        };
        let word = |pieces: &Vec<Piece>| joined(pieces.iter().map(bits), " | ");
        self.table.packing().iter().flatten().map(word).collect()
    }
}

/// The type in which searches compare a field.
pub fn number_type(field: Field<'_>) -> String {
    match field.column {
        Column::Str | Column::Bytes => "(u64, &[u8])".to_owned(),
        Column::Named(_) => "i128".to_owned(),
        Column::Float(float) => format!("i{}", float.bits()),
        other => other.to_string(),
    }
}

/// An element of a scalar's array in that type.
pub fn stored_as_number(field: Field<'_>, element: String) -> String {
    if matches!(field.column, Column::Named(_)) {
        element + " as i128"
    } else {
        element
    }
}

/// A known scalar in that type.
pub fn literal(column: &Column, ordinal: u128) -> String {
    match column {
        Column::Char => format!("'{}'", character(ordinal).escape_default()),
        Column::Bool => (ordinal != 0).to_string(),
        _ if column.is_signed() => signed(ordinal).to_string(),
        _ => ordinal.to_string(),
    }
}

/// The first of these orders that is not zero.
pub fn first_unequal(orders: Vec<String>) -> String {
    let chained = orders
        .into_iter()
        .rev()
        .reduce(|later, order| format!("match {order} {{ 0 => {later}, order => order }}"));
    chained.unwrap_or_default()
}

/// The order of a `number` against the inclusive ends of a key.
pub fn order_within(number: &str, first: &str, last: &str) -> String {
    let number = enclosed(number);
    format!("if {number} > {last} {{ 1 }} else if {number} < {first} {{ -1 }} else {{ 0 }}")
}
