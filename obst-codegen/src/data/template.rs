//! The entries in the braces of a `for`. They are parsed once, and filled in for each row.

use proc_macro2::{Literal, TokenTree};

use super::fill::{Misfit, filled};
use super::pieces::{Cutter, Piece, at_span, column_of, first_column, has_mark, marked};
use super::syntax::DataColumn;
use super::value::Value;
use crate::errors::Errors;
use crate::parse::{
    Declaration, EntrySource, Place, Role, WrittenEntry, take_condition, take_entry,
};
use crate::tokens::{is_punct, is_word, stream};

pub struct Template {
    condition: Option<usize>,
    role: Role,
    head: Vec<Piece>,
    /// The first column in each of the head's alternatives, to which an error about that key points.
    key_columns: Vec<usize>,
    value: Vec<Piece>,
}

pub fn templates(
    body: &[TokenTree],
    columns: &[DataColumn],
    declaration: &mut Declaration,
    errors: &mut Errors,
) -> Vec<Template> {
    let mut templates = Vec::new();
    let errors_before = errors.count();
    let body = marked(body, columns, errors);
    let mut rest = &body[..];
    while let Some(start) = rest.first().filter(|_| errors.count() == errors_before) {
        let conditions = &mut declaration.source.conditions;
        let condition = take_condition(&mut rest, conditions, errors);
        if condition.is_some_and(|index| has_mark(conditions[index].clone())) {
            errors.at(
                start.span(),
                "a `cfg` holds for all rows or for none, so it takes no column",
            );
        } else if rest.first().is_some_and(|first| is_word(first, "for")) {
            errors.at(
                rest[0].span(),
                "a `for` cannot stand in another: write it after that one",
            );
        } else if let Some(entry) = take_entry(&mut rest, start.span(), declaration, errors) {
            templates.push(Template::new(
                &entry,
                condition,
                columns,
                declaration,
                errors,
            ));
        }
    }
    declaration.unparsed.retain(|key| !has_mark(stream(key)));
    templates.retain(|_| errors.count() == errors_before);
    templates
}

impl Template {
    fn new(
        entry: &WrittenEntry<'_>,
        condition: Option<usize>,
        columns: &[DataColumn],
        declaration: &Declaration,
        errors: &mut Errors,
    ) -> Self {
        let key_type = &declaration.source.key_type;
        let cutter = Cutter { columns, key_type };
        let mut head = Vec::new();
        let mut key_columns = Vec::new();
        for alternative in entry.head.split_inclusive(|token| is_punct(token, '|')) {
            let at = alternative.iter().position(|token| is_punct(token, '@'));
            let (key, weight) = alternative.split_at(at.unwrap_or(alternative.len()));
            let pieces = [cutter.key(key, errors), cutter.weight(weight, errors)];
            if !alternative
                .iter()
                .all(|token| is_punct(token, '|') || is_word(token, "miss"))
            {
                key_columns.push(
                    pieces
                        .iter()
                        .find_map(|part| first_column(part))
                        .unwrap_or(0),
                );
            }
            head.extend(pieces.into_iter().flatten());
        }
        // Any fault in the keys' syntax is reported here, and not for each row.
        let as_number = |token: &TokenTree| match column_of(token) {
            Some(_) => at_span(Literal::u8_unsuffixed(0), token.span()),
            None => token.clone(),
        };
        entry
            .role
            .keys(&Vec::from_iter(entry.head.iter().map(as_number)), errors);
        Self {
            condition,
            role: entry.role,
            head,
            key_columns,
            value: cutter.value(&entry.value, declaration.value_as_key().ok().as_ref()),
        }
    }

    /// The entry of one row. `place_of` finds the row's cell in a column.
    pub fn entry(
        &self,
        row: &[Value<'_>],
        place_of: &dyn Fn(usize) -> Place,
    ) -> Result<EntrySource, Misfit> {
        let head = filled(&self.head, row)?;
        let mut errors = Errors::default();
        let mut keys = self.role.keys(&head, &mut errors);
        if errors.count() > 0 {
            // Only a weight can be at fault by now.
            let weights = self.head.windows(2).filter_map(|pair| match pair {
                [Piece::Token(at), Piece::Cell(slot)] if is_punct(at, '@') => Some(slot.column),
                _ => None,
            });
            let is_negative = |&column: &usize| {
                matches!(
                    row[column],
                    Value::Number {
                        is_negative: true,
                        ..
                    }
                )
            };
            let column = weights
                .clone()
                .find(is_negative)
                .or(weights.min())
                .unwrap_or(0);
            return Err((column, errors.into_vec()[0].to_string()));
        }
        for (key, &column) in keys.iter_mut().zip(&self.key_columns) {
            key.place = Some(place_of(column));
        }
        Ok(EntrySource {
            condition: self.condition,
            role: self.role,
            keys,
            value: filled(&self.value, row)?.into(),
        })
    }
}
