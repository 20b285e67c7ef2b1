//! Which keys have the same value, as far as the tokens show it.

use std::collections::BTreeMap;
use std::rc::Rc;

use proc_macro2::{Delimiter, TokenTree};

use super::Table;
use crate::tokens::{inside, is_punct, is_word, list, visible};

/// What a node may keep in place of a key's rank. Each kind has a number for every key, by rank.
pub enum Sharing {
    /// A set has no values.
    Members,
    /// The values themselves, which are integer literals below 255.
    Numbers(Vec<u32>),
    /// The number of each value among the distinct ones. Only `Copy` values may be shared so.
    Classes {
        classes: Vec<u32>,
        /// For each class, the rank of a key that has it.
        examples: Vec<u32>,
        /// Whether the tokens show that the values are `Copy`. Otherwise only the compiler can tell.
        are_copy: bool,
        /// Whether the compiler must confirm that `Some` is a constructor.
        calls_some: bool,
    },
}

impl Table {
    /// `None` if it would save nothing. The table has a key.
    pub fn sharing(&self) -> Option<Sharing> {
        if self.is_set() {
            return Some(Sharing::Members);
        }
        let numbers = self.entries.iter().map(|entry| small_number(&entry.value));
        if let Some(numbers) = numbers.collect() {
            return Some(Sharing::Numbers(numbers));
        }
        let (mut classes, mut examples, mut known) = (Vec::new(), Vec::new(), BTreeMap::new());
        let mut calls_some = false;
        for (entry, rank) in self.entries.iter().zip(0..) {
            let (mut text, next) = (String::new(), examples.len() as u32);
            let inner = in_some(&entry.value);
            let class = match spell_if_pure(inner.as_deref().unwrap_or(&entry.value), &mut text) {
                Some(()) => *known.entry((inner.is_some(), text)).or_insert(next),
                None => next,
            };
            calls_some |= inner.is_some();
            classes.push(class);
            examples.extend((class == next).then_some(rank));
        }
        let is_literal = |value: &Rc<[TokenTree]>| match &*visible(value) {
            [sign, TokenTree::Literal(_)] => is_punct(sign, '-'),
            [only] => {
                matches!(only, TokenTree::Literal(_))
                    || is_word(only, "true")
                    || is_word(only, "false")
            }
            _ => false,
        };
        (examples.len() < classes.len()).then(|| Sharing::Classes {
            are_copy: self.entries.iter().any(|entry| is_literal(&entry.value)),
            classes,
            examples,
            calls_some,
        })
    }
}

fn small_number(value: &[TokenTree]) -> Option<u32> {
    let [TokenTree::Literal(literal)] = &*visible(value) else {
        return None;
    };
    let syn::Lit::Int(number) = syn::Lit::new(literal.clone()) else {
        return None;
    };
    let is_integer = !number.suffix().starts_with('f');
    (number.base10_parse().ok()).filter(|&number| number < 255 && is_integer)
}

/// Adds the tokens to `text`, or gives `None` unless they mean the very same wherever they stand.
///
/// A block or a macro may define a static, `&` may make a temporary, a closure has a type of its own, a
/// function may read its caller's line, and `$crate` is not always one crate. That leaves literals, paths,
/// operators and structs. Nothing tells a constructor's call from a function's.
fn spell_if_pure(tokens: &[TokenTree], text: &mut String) -> Option<()> {
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &tokens[before]);
        match token {
            TokenTree::Group(group) => {
                let may_be_call = before.is_some_and(|before| {
                    !matches!(before, TokenTree::Punct(_)) || is_punct(before, '>')
                });
                let (is_allowed, opening) = match group.delimiter() {
                    Delimiter::Brace => (may_be_call && has_fields(&list(group.stream())), '{'),
                    Delimiter::Parenthesis => (!may_be_call, '('),
                    Delimiter::Bracket => (true, '['),
                    Delimiter::None => (!may_be_call, '«'),
                };
                is_allowed.then(|| text.push(opening))?;
                spell_if_pure(&list(group.stream()), text)?;
                text.push(')');
            }
            TokenTree::Punct(punct) if "&!#'|".contains(punct.as_char()) => return None,
            TokenTree::Punct(punct) => text.push(punct.as_char()),
            word => {
                let word = word.to_string();
                (!word.starts_with('$')).then(|| text.push_str(&word))?;
                text.push(' ');
            }
        }
    }
    Some(())
}

/// What stands in `Some(...)`, if that is all of the value.
fn in_some(value: &[TokenTree]) -> Option<Vec<TokenTree>> {
    match &*visible(value) {
        [name, arguments @ ..] if is_word(name, "Some") => {
            inside(arguments, Delimiter::Parenthesis)
        }
        _ => None,
    }
}

/// Whether the contents of braces start as those of a struct expression do.
fn has_fields(contents: &[TokenTree]) -> bool {
    match contents {
        [TokenTree::Ident(_) | TokenTree::Literal(_), colon, next, ..] => {
            is_punct(colon, ':') && !is_punct(next, ':')
        }
        _ => contents.is_empty(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(value: &str) -> Option<String> {
        let mut text = String::new();
        spell_if_pure(&list(value.parse().unwrap()), &mut text).map(|()| text)
    }

    #[test]
    fn only_values_without_an_identity_are_spelled() {
        for pure in [
            "-1",
            "\"a\"",
            "A::B",
            "Wrap { 0: (1, 'c') }",
            "P { x: 1 << 2, y: [N; 3] }",
            "Unit {}",
            "f as fn()",
        ] {
            assert_eq!(spelled(pure).is_some(), !pure.contains("fn"), "{pure}");
        }
        for other in [
            "&1",
            "line!()",
            "here()",
            "T::here::<u8>()",
            "A.or(B)",
            "|| 1",
            "{ 1 }",
            "(F)()",
            "HERE()",
            "Here()",
            "Place::Here(1)",
            "Some({ static S: u8 = 0; S })",
            "if Yes { static S: u8 = 0; 1 } else { 2 }",
        ] {
            assert_eq!(spelled(other), None, "{other}");
        }
        assert_ne!(spelled("(1, (2, 3))"), spelled("((1, 2), 3)"));
    }
}
