//! Keys that compile, but hardly mean what their author thinks.

use proc_macro2::{Delimiter, TokenTree};

use crate::errors::Errors;
use crate::key_type::{Column, Constant, KeyType};
use crate::parse::{Form, MatchSource, WrittenRange, infer_key_type, tuple_fields};
use crate::tokens::{find_punct, inside, is_punct, spelled, split_commas, stream, visible};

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

/// Warns of a macro call as a computed key, or as a part of one. `match` would expand it as a
/// pattern, and a table as an expression, in which `1 | 2` is 3.
pub fn warn_of_pattern_macro(key: &[TokenTree], key_type: &KeyType, errors: &mut Errors) {
    for part in numbers_in(key, key_type)
        .iter()
        .filter(|part| is_opaque_macro(part))
    {
        errors.warn(
            part[0].span(),
            "this macro is expanded as a value, so a `|` in it is a bitwise or: put it in braces \
             to say so, or write out its keys",
        );
    }
}

/// The reverse, in a `match` that the first release would have made a table of. It took every key
/// for a value, and so may have chosen another arm.
pub fn warn_of_patterns_that_were_values(
    written: &MatchSource,
    named_type: Option<&KeyType>,
    errors: &mut Errors,
) {
    let key_type = named_type
        .cloned()
        .unwrap_or_else(|| infer_key_type(written.keys(), false).0);
    let has_or = |part: &[TokenTree]| find_punct(part, '|').is_some();
    let is_borrowed_slice = |key: &[TokenTree]| {
        let is_element = |part: &Vec<TokenTree>| {
            part.split(|token| is_punct(token, '|')).all(|operand| {
                Form::of(operand) <= Form::Macro && WrittenRange::of(operand).is_none()
            })
        };
        key_type.has_text()
            && is_punct(&key[0], '&')
            && numbers_in(key, &key_type).iter().all(is_element)
    };
    let was_value = |key: &[TokenTree]| Form::of(key) <= Form::Call || is_borrowed_slice(key);
    // No `|` of variants is a constant.
    let is_variant = |key: &[TokenTree]| {
        let is_camel_case = |name: String| {
            name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
        };
        matches!(key.last(), Some(TokenTree::Ident(name)) if is_camel_case(name.to_string()))
    };
    if !written.is_closed() || !written.keys().all(was_value) || written.keys().any(is_variant) {
        return;
    }
    for key in written.keys() {
        for part in numbers_in(key, &key_type) {
            let (own, whole) = [&part, key]
                .map(|tokens| spelled(tokens).replace("! ", "!").replace("& [", "&["))
                .into();
            let (subject, pattern) = match () {
                () if is_opaque_macro(&part) => (
                    format!("the macro `{own}` is expanded as a pattern, so a `|` in it"),
                    "write out its alternatives",
                ),
                () if has_or(&part) => (format!("the `|` of `{own}`"), "leave out the `&`"),
                () => continue,
            };
            errors.warn(
                part[0].span(),
                format!(
                    "{subject} is a choice, where obst once took it for a bitwise or: write \
                     `{{ {whole} }}` for one computed key, or {pattern} for a pattern"
                ),
            );
        }
    }
}

/// The parts of a key that may be integers or `bool`s: no `|` of strings or characters compiles.
fn numbers_in(key: &[TokenTree], key_type: &KeyType) -> Vec<Vec<TokenTree>> {
    let is_number = |column: &Column| column.takes_numbers() || matches!(column, Column::Bool);
    let mut pending = vec![(key.to_vec(), key_type.columns.iter().any(is_number))];
    let mut numbers = Vec::new();
    while let Some((written, is_number)) = pending.pop() {
        let tokens = visible(&written);
        let unborrowed = &tokens[tokens
            .iter()
            .take_while(|token| is_punct(token, '&'))
            .count()..];
        let bytes = inside(unborrowed, Delimiter::Bracket);
        let is_number = is_number || bytes.is_some();
        if let Some(parts) = bytes.or_else(|| inside(unborrowed, Delimiter::Parenthesis)) {
            let parts = split_commas(&parts).into_iter().rev();
            pending.extend(parts.map(|part| (part.to_vec(), is_number)));
        } else if is_number && !unborrowed.is_empty() {
            numbers.push(unborrowed.to_vec());
        }
    }
    numbers
}

fn is_opaque_macro(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., bang, TokenTree::Group(_)] if is_punct(bang, '!'))
        && syn::parse2::<syn::Macro>(stream(tokens)).is_ok()
        && matches!(Constant::of(tokens), Ok(Constant::Opaque))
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
