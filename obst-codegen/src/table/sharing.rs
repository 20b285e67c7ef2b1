//! Which keys have the same value, as far as the tokens show it.

use obst_plan::sorting::Numbering;
use obst_plan::table::Sharing;
use proc_macro2::{Delimiter, TokenTree};

use super::Table;
use crate::tokens::{inside, is_punct, is_word, list, visible};
use crate::value::is_literal;

impl Table {
    /// What a node may keep in place of a key's rank. `None` if that would save nothing.
    ///
    /// A standalone file cannot ask whether values are `Copy`. It shares them if each passes `may_repeat`.
    pub fn sharing(&self, may_repeat: Option<impl Fn(&[TokenTree]) -> bool>) -> Option<Sharing> {
        if self.entries.first()?.value.is_empty() {
            return Some(Sharing::Members);
        } else if !self.may_share_values() {
            return None;
        }
        let numbers = self.entries.iter().map(|entry| small_number(&entry.value));
        if let Some(numbers) = numbers.collect() {
            return Some(Sharing::Numbers(numbers));
        }
        let (mut classes, mut examples, mut known) = (Vec::new(), Vec::new(), Numbering::new());
        for (entry, rank) in self.entries.iter().zip(0..) {
            let (mut text, next) = (String::new(), examples.len() as u32);
            let inner = in_some(&entry.value);
            let class = match spell_if_pure(inner.as_deref().unwrap_or(&entry.value), &mut text) {
                Some(()) if may_repeat.as_ref().is_none_or(|test| test(&entry.value)) => {
                    text.push(char::from(u8::from(inner.is_some())));
                    *known.entry(text.into_bytes()).or_insert(next as usize) as u32
                }
                _ if may_repeat.is_some() => return None,
                _ => next,
            };
            classes.push(class);
            examples.extend((class == next).then_some(rank));
        }
        let are_copy = self.entries.iter().any(|entry| is_literal(&entry.value));
        (examples.len() < classes.len()).then_some(Sharing::Classes {
            awaits_copy: may_repeat.is_none() && !are_copy,
            classes,
            examples,
        })
    }

    /// Whether its keys suit a node that has values in place of ranks.
    pub fn may_share_values(&self) -> bool {
        !self.key_type.has_text() && self.kind.is_known()
    }

    /// Whether the compiler must confirm that `Some` is a constructor, if values are shared.
    pub fn calls_some(&self) -> bool {
        self.entries
            .iter()
            .any(|entry| in_some(&entry.value).is_some())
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

pub fn is_pure(value: &[TokenTree]) -> bool {
    spell_if_pure(value, &mut String::new()).is_some()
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
