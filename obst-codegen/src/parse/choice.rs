//! An arm's pattern, as its alternatives with their bindings and weights.

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::KeySource;
use super::entry::parse_weight;
use crate::errors::Errors;
use crate::limits;
use crate::tokens::{all_tokens, find_punct, inside, is_punct, is_word, stream, visible};

/// One alternative.
#[derive(Clone)]
pub struct Choice {
    /// `name`, `mut name` or `ref name`, or else nothing.
    pub binding: Vec<TokenTree>,
    /// Its tokens are any pattern or computed key, and are empty for `_` or a binding alone.
    pub key: KeySource,
    /// Whether it is `name @ 5`, with the number taken for a key. It may yet prove to be a weight.
    pub may_be_weighed_binding: bool,
    /// Whether it is no longer what was written. Unlike `match`, `name @ 1 | 2` binds in both.
    pub is_rewritten: bool,
}

pub fn parse_choices(pattern: &[TokenTree], errors: &mut Errors) -> Vec<Choice> {
    let mut choices = Vec::with_capacity(1);
    let bare = Choice {
        binding: Vec::new(),
        key: KeySource::default(),
        may_be_weighed_binding: false,
        is_rewritten: false,
    };
    add_choices(pattern, &bare, 0, &mut choices, errors);

    // Alone, a lower-case name binds. Among alternatives it can only be a constant's.
    if let [only] = &mut choices[..] {
        match &only.key.tokens[..] {
            [wildcard] if is_word(wildcard, "_") => only.key.tokens = [].into(),
            name if only.binding.is_empty() && is_binding(name) => {
                only.binding = std::mem::take(&mut only.key.tokens).to_vec()
            }
            _ => {}
        }
    }
    if let [first, later @ ..] = &mut choices[..] {
        let lacks_it = |choice: &Choice| {
            !first
                .binding
                .last()
                .is_some_and(|name| mentions(&choice.key.tokens, name))
        };
        for choice in later.iter_mut().filter(|choice| {
            choice.binding.is_empty() && !first.binding.is_empty() && lacks_it(choice)
        }) {
            (choice.binding, choice.is_rewritten) = (first.binding.clone(), true);
        }
    }
    choices
}

/// Opens `(a | b)` and forwarded fragments. In a pattern those are choices, never a bitwise or.
/// `outer` has the binding and the weight that stand around `written`.
fn add_choices(
    written: &[TokenTree],
    outer: &Choice,
    depth: usize,
    choices: &mut Vec<Choice>,
    errors: &mut Errors,
) {
    let all = visible(written);
    let has_leading_bar = all.len() > 1 && is_punct(&all[0], '|');
    let alternatives = all[usize::from(has_leading_bar)..].split(|token| is_punct(token, '|'));
    let start = choices.len();
    for mut tokens in alternatives {
        let mut choice = outer.clone();
        match tokens
            .iter()
            .rposition(|token| is_punct(token, '@'))
            .map(|at| (&tokens[..at], &tokens[at + 1..]))
        {
            Some((name, after)) if is_binding(name) => {
                choice.may_be_weighed_binding = is_number(after) && outer.binding.is_empty()
            }
            // `UPPER @ Some(_)` is a binding too.
            Some(([TokenTree::Ident(_)], [TokenTree::Ident(_) | TokenTree::Group(_), ..]))
                if !is_number(&tokens[2..]) => {}
            Some((before @ [_, ..], after)) => {
                choice.key.weight = errors.keep(parse_weight(if after.is_empty() {
                    &tokens[before.len()..]
                } else {
                    after
                }));
                tokens = before;
            }
            _ => {}
        }
        if let Some(at) = find_punct(tokens, '@').filter(|&at| {
            choice.binding.is_empty() && is_binding(&tokens[..at]) && at + 1 < tokens.len()
        }) {
            (choice.binding, tokens) = (tokens[..at].to_vec(), &tokens[at + 1..]);
        }
        let grouped = inside(tokens, Delimiter::Parenthesis)
            .filter(|inner| {
                !inner.is_empty()
                    && find_punct(inner, ',').is_none()
                    && !inner.iter().all(|token| is_punct(token, '.'))
            })
            .or_else(|| {
                Some(visible(tokens).into_owned()).filter(|inner| inner.len() > tokens.len())
            });
        match grouped.filter(|_| depth < limits::KEY_NESTING && !choice.may_be_weighed_binding) {
            Some(inner) => add_choices(&inner, &choice, depth + 1, choices, errors),
            None if tokens.is_empty() && choice.key.weight.is_none() => {
                errors.on(written, "expected a pattern on each side of `|`")
            }
            None => {
                choice.key.tokens = visible(tokens).into();
                choices.push(choice);
            }
        }
    }
    if outer.key.weight.is_some() && choices.len() > start + 1 {
        errors.on(
            written,
            "a weight belongs to one key: write `(a @ 1 | b @ 2)`",
        );
    }
}

/// Whether the tokens are a name that binds, perhaps after `ref` or `mut`.
pub fn is_binding(tokens: &[TokenTree]) -> bool {
    let Some((name, modes)) = tokens.split_last() else {
        return false;
    };
    let is_mode = |token: &TokenTree| is_word(token, "ref") || is_word(token, "mut");
    modes.iter().all(is_mode)
        && matches!(&*visible(std::slice::from_ref(name)), [TokenTree::Ident(name)] if !modes.is_empty() || is_lower_case(name))
}

/// As rustc's naming lints have it: constants and variants start in upper case.
fn is_lower_case(name: &Ident) -> bool {
    let name = name.to_string();
    !["_", "true", "false"].contains(&name.as_str())
        && !name.trim_start_matches('_').starts_with(char::is_uppercase)
}

fn is_number(tokens: &[TokenTree]) -> bool {
    matches!(&*visible(tokens), [TokenTree::Literal(literal)]
        if literal.to_string().starts_with(|first: char| first.is_ascii_digit()))
}

fn mentions(tokens: &[TokenTree], name: &TokenTree) -> bool {
    let name = name.to_string();
    all_tokens(stream(tokens)).any(|token| is_word(&token, &name))
}
