//! Puts one row's values in place of an entry's `#name`s.

use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenTree};

use super::pieces::{Piece, Slot, at_span};
use super::value::{Magnitude, Value};
use crate::tokens::is_punct;

/// A column's index, and what is wrong with its cell.
pub type Misfit = (usize, String);

pub fn filled(pieces: &[Piece], row: &[Value<'_>]) -> Result<Vec<TokenTree>, Misfit> {
    let mut tokens = Vec::with_capacity(pieces.len());
    for piece in pieces {
        match piece {
            Piece::Token(token) => tokens.push(token.clone()),
            Piece::Group(delimiter, span, inner) => {
                tokens.push(grouped(*delimiter, filled(inner, row)?, *span))
            }
            Piece::Cell(slot) => match cell(slot, &row[slot.column])? {
                // A method binds tighter than a sign or a range, and two signs in a row are linted.
                several if several.len() > 1 && (slot.is_operand || follows_a_minus(&tokens)) => {
                    tokens.push(grouped(Delimiter::Parenthesis, several, unlinted(slot)));
                }
                cell => tokens.extend(cell),
            },
        }
    }
    Ok(tokens)
}

fn follows_a_minus(before: &[TokenTree]) -> bool {
    before.last().is_some_and(|last| is_punct(last, '-'))
}

fn cell(slot: &Slot, value: &Value<'_>) -> Result<Vec<TokenTree>, Misfit> {
    let span = unlinted(slot);
    let literal = |literal: Literal| at_span(literal, span);
    let punct = |mark: char, spacing: Spacing| at_span(Punct::new(mark, spacing), span);
    let code_point = |code: u32| match (slot.is_char, char::from_u32(code)) {
        (true, Some(character)) => Ok(literal(Literal::character(character))),
        (true, None) => Err((
            slot.column,
            format!(
                "`{code:04X}` is a surrogate, which is no `char`: remove the row, or use `u32`"
            ),
        )),
        (false, _) if slot.is_operand => Ok(literal(Literal::u32_suffixed(code))),
        (false, _) => Ok(literal(Literal::u32_unsuffixed(code))),
    };
    Ok(match *value {
        Value::Text(text) if slot.is_bytes => vec![literal(Literal::byte_string(text.as_bytes()))],
        Value::Text(text) => vec![literal(Literal::string(text))],
        Value::Char(character) => vec![literal(Literal::character(character))],
        Value::Ident(ref name) => vec![at_span(name.clone(), slot.span)],
        Value::Number {
            is_negative,
            magnitude,
        } => {
            let magnitude = literal(number(magnitude, slot.is_operand));
            match is_negative {
                true => vec![punct('-', Spacing::Alone), magnitude],
                false => vec![magnitude],
            }
        }
        Value::CodePoints(only, None) => vec![code_point(only)?],
        Value::CodePoints(first, Some(last)) => vec![
            code_point(first)?,
            punct('.', Spacing::Joint),
            punct('.', Spacing::Joint),
            punct('=', Spacing::Alone),
            code_point(last)?,
        ],
    })
}

fn number(magnitude: Magnitude, has_suffix: bool) -> Literal {
    match (magnitude, has_suffix) {
        (Magnitude::Int(size, _), false) => Literal::u128_unsuffixed(size),
        (Magnitude::Int(size, int), true) => {
            (format!("{size}{}", int.name).parse()).expect("digits and a suffix are a literal")
        }
        (Magnitude::F32(size), false) => Literal::f32_unsuffixed(size),
        (Magnitude::F32(size), true) => Literal::f32_suffixed(size),
        (Magnitude::F64(size), false) => Literal::f64_unsuffixed(size),
        (Magnitude::F64(size), true) => Literal::f64_suffixed(size),
    }
}

/// Lints on the style of a literal pass over the macro's own span, and nobody can restyle a cell.
fn unlinted(slot: &Slot) -> Span {
    Span::call_site().located_at(slot.span)
}

fn grouped(delimiter: Delimiter, tokens: Vec<TokenTree>, span: Span) -> TokenTree {
    at_span(Group::new(delimiter, tokens.into_iter().collect()), span)
}
