//! Settles the tokens of an arm whose meaning depends on the other arms, or on the option `key`.

use proc_macro2::{Literal, TokenTree};

use super::entry::parse_weight;
use super::{Choice, Form, MatchSource, infer_key_type, is_literal};
use crate::errors::Errors;
use crate::key_type::{Column, Constant, KeyType};
use crate::tokens::find_punct;

pub fn settle(written: &mut MatchSource, errors: &mut Errors) {
    let named_type = written.options.key_type.clone();
    if let Some(Column::Bytes) = named_type.as_ref().and_then(KeyType::plain) {
        choices_mut(written).for_each(strings_as_bytes);
    }
    weigh_bindings(written, named_type.as_ref(), errors);
}

fn choices_mut(written: &mut MatchSource) -> impl Iterator<Item = &mut Choice> {
    written.arms.iter_mut().flat_map(|arm| &mut arm.choices)
}

fn strings_as_bytes(choice: &mut Choice) {
    if let (Ok(Constant::Str(text)), Some(first)) =
        (Constant::of(&choice.key.tokens), choice.key.tokens.first())
    {
        let mut bytes = Literal::byte_string(text.as_bytes());
        bytes.set_span(first.span());
        (choice.key.tokens, choice.is_rewritten) = ([bytes.into()].into(), true);
    }
}

/// Takes the number of `name @ 5` for a weight, where the query can be no number.
fn weigh_bindings(written: &mut MatchSource, named_type: Option<&KeyType>, errors: &mut Errors) {
    if !choices_mut(written).any(|choice| choice.may_be_weighed_binding) {
        return;
    }
    let choices = written.arms.iter().flat_map(|arm| &arm.choices);
    let has_literals = choices
        .filter(|choice| !choice.may_be_weighed_binding)
        .any(|choice| is_literal(&choice.key.tokens));
    let is_no_number = |key: &[TokenTree]| match key {
        [TokenTree::Ident(_), .., TokenTree::Group(_)] | [TokenTree::Group(_)]
            if find_punct(key, '@').is_none()
                && matches!(
                    Form::of(key),
                    Form::Constructor | Form::Reference | Form::Pattern
                ) =>
        {
            !has_literals
        }
        _ => !infer_key_type([key].into_iter(), false)
            .0
            .plain()
            .is_some_and(Column::takes_numbers),
    };
    let are_weights = match named_type {
        Some(key_type) => !key_type.plain().is_some_and(Column::takes_numbers),
        None => written.options.ignores_case() || written.keys().any(is_no_number),
    };
    for choice in choices_mut(written).filter(|choice| are_weights && choice.may_be_weighed_binding)
    {
        choice.key.weight = errors.keep(parse_weight(&std::mem::take(&mut choice.key.tokens)));
    }
}
