//! Keys that compile, but hardly mean what their author thinks.

use proc_macro2::{Delimiter, TokenTree};

use super::key::tuple_fields;
use crate::errors::Errors;
use crate::key_type::{Column, Constant, KeyType};
use crate::tokens::{inside, is_punct, spelled, split_commas, stream, visible};

/// Warns of `2 | 4` in a tuple, in parentheses or in a forwarded fragment. It is a bitwise or there,
/// which is what constants want, but between literals it reads as a choice.
pub fn warn_of_bitwise_or(written: &[TokenTree], errors: &mut Errors) {
    let tuple = tuple_fields(written);
    let fields = tuple.clone().unwrap_or_else(|| vec![written.to_vec()]);
    for (index, field) in fields.iter().enumerate() {
        let Some(operands) = literal_operands(field) else {
            continue;
        };
        let with_operand = |operand: &String| {
            let mut spellings: Vec<_> = fields.iter().map(|field| spelled(field)).collect();
            spellings[index].clone_from(operand);
            format!("({})", spellings.join(", "))
        };
        let or = operands.join(" | ");
        let choice = match tuple {
            Some(_) => {
                let keys: Vec<_> = operands.iter().map(with_operand).collect();
                format!("`{}`", keys.join(" | "))
            }
            None => format!("`{or}` outside any parentheses or macro fragment"),
        };
        errors.warn(
            field[0].span(),
            format!(
                "`{or}` is a bitwise or here, and one key: write `{{ {or} }}` to say so, or \
                 {choice} for a key each"
            ),
        );
    }
}

/// Warns of a macro call as the key of an arm, or as a part of it. `match` would expand it as a pattern, and obst as an
/// expression, in which `1 | 2` is 3.
pub fn warn_of_pattern_macro(key: &[TokenTree], key_type: &KeyType, errors: &mut Errors) {
    // No `|` of two strings or characters compiles, but the bytes of a slice have one.
    let may_be_or = |column: &Column| column.takes_numbers() || matches!(column, Column::Bool);
    let mut pending = vec![(key.to_vec(), key_type.columns.iter().any(may_be_or))];
    while let Some((written, may_be_or)) = pending.pop() {
        let tokens = visible(&written);
        let unborrowed = &tokens[tokens
            .iter()
            .take_while(|token| is_punct(token, '&'))
            .count()..];
        let bytes = inside(unborrowed, Delimiter::Bracket);
        let may_be_or = may_be_or || bytes.is_some();
        if let Some(parts) = bytes.or_else(|| inside(unborrowed, Delimiter::Parenthesis)) {
            let parts = split_commas(&parts).into_iter().rev();
            pending.extend(parts.map(|part| (part.to_vec(), may_be_or)));
        } else if may_be_or
            && matches!(unborrowed, [.., bang, TokenTree::Group(_)] if is_punct(bang, '!'))
            && syn::parse2::<syn::Macro>(stream(unborrowed)).is_ok()
            && matches!(Constant::of(unborrowed), Ok(Constant::Opaque))
        {
            errors.warn(
                written[0].span(),
                "this macro is expanded as a value, so a `|` in it is a bitwise or: put it in braces \
                 to say so, or write out its keys",
            );
        }
    }
}

/// The operands of `a | b | ...`, if all are literals.
fn literal_operands(written: &[TokenTree]) -> Option<Vec<String>> {
    let mut tokens = visible(written).into_owned();
    while let Some(inner) = inside(&tokens, Delimiter::Parenthesis) {
        tokens = visible(&inner).into_owned();
    }
    let operands: Vec<_> = tokens.split(|token| is_punct(token, '|')).collect();
    let is_literal = |operand: &&[TokenTree]| {
        matches!(
            Constant::of(operand),
            Ok(Constant::Int { .. } | Constant::Char(_) | Constant::Bool(_) | Constant::Str(_))
        )
    };
    (operands.len() > 1 && operands.iter().all(is_literal))
        .then(|| operands.into_iter().map(spelled).collect())
}
