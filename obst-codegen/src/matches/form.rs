//! Whether a table could hold an alternative. Its syntax alone tells.

use proc_macro2::{Delimiter, TokenTree};
use syn::Pat;
use syn::parse::Parser;

use crate::errors::Errors;
use crate::key_type::Constant;
use crate::parse::{WrittenRange, tuple_fields};
use crate::tokens::{
    find_punct, inside, is_punct, is_word, spelled, split_commas, stream, visible,
};
use crate::{grouping, limits};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// A pattern that means the same as a value: a literal, a path, or a range, tuple or array of those.
    #[default]
    Key,
    /// A value in braces, or a range or tuple of those and keys.
    Computed,
    /// Any other pattern, or what the compiler will refuse as one.
    Pattern,
}

impl Form {
    pub fn of(tokens: &[TokenTree], errors: &mut Errors) -> Self {
        Self::nested(tokens, 0, errors)
    }

    fn nested(written: &[TokenTree], depth: usize, errors: &mut Errors) -> Self {
        let tokens = &grouping::pattern(&visible(written))[..];
        let has = |symbol: char| find_punct(tokens, symbol).is_some();
        match tokens {
            [TokenTree::Literal(_)] => return Self::Key,
            [minus, TokenTree::Literal(_)] if is_punct(minus, '-') => return Self::Key,
            _ if is_value(tokens) => return Self::Computed,
            _ if depth > limits::KEY_NESTING || has('|') || has('@') || is_binding(tokens) => {
                return Self::Pattern;
            }
            _ => {}
        }
        let mut forms_of = |parts: &[&[TokenTree]]| {
            Vec::from_iter(
                parts
                    .iter()
                    .map(|part| Self::nested(part, depth + 1, errors)),
            )
        };
        if let Some(fields) = tuple_fields(tokens) {
            let forms = forms_of(&Vec::from_iter(fields.iter().map(Vec::as_slice)));
            return Self::of_all(&forms, tokens, errors);
        }
        if let Some(range) = WrittenRange::of(tokens) {
            return Self::of_range(&range, depth, errors);
        }
        let unborrowed = &tokens[usize::from(tokens.len() == 2 && is_punct(&tokens[0], '&'))..];
        if let Some(elements) = inside(unborrowed, Delimiter::Bracket) {
            let are_keys = forms_of(&split_commas(&elements))
                .iter()
                .all(|form| *form == Self::Key);
            return if are_keys { Self::Key } else { Self::Pattern };
        }
        match Pat::parse_single.parse2(stream(tokens)) {
            Ok(Pat::Ident(_) | Pat::Path(_) | Pat::Lit(_)) => Self::Key,
            // `concat!` and `stringify!`. The compiler confirms that they are Rust's own.
            Ok(Pat::Macro(_)) if matches!(Constant::of(tokens), Ok(Constant::Str(_))) => Self::Key,
            Err(_) if syn::parse2::<syn::Expr>(stream(tokens)).is_ok() => {
                errors.on(tokens, needs_braces(tokens));
                Self::Computed
            }
            _ => Self::Pattern,
        }
    }

    fn of_range(range: &WrittenRange, depth: usize, errors: &mut Errors) -> Self {
        let mut form = Self::Key;
        for end in [&range.first, &range.last]
            .into_iter()
            .filter(|end| !end.is_empty())
        {
            // An end cannot bind, so a name in lower case is a constant's.
            if !is_binding(end) {
                form = form.max(Self::nested(end, depth + 1, errors));
            }
            if matches!(&visible(end)[..], [_, .., TokenTree::Group(_)]) && form == Self::Pattern {
                errors.on(end, needs_braces(end));
            }
        }
        // A table's tuples and arrays hold no ranges.
        if depth > 0 && form == Self::Key {
            Self::Pattern
        } else {
            form
        }
    }

    /// The form of a tuple's fields, or of an arm's alternatives.
    pub fn of_all(forms: &[Self], whole: &[TokenTree], errors: &mut Errors) -> Self {
        if forms.contains(&Self::Computed) && forms.contains(&Self::Pattern) {
            let message = "a value in braces shares its arm only with literals, constants and \
                their ranges: name it with a `const`, or give it an arm of its own";
            errors.on(whole, message);
            return Self::Computed;
        }
        forms.iter().copied().max().unwrap_or(Self::Pattern)
    }
}

pub fn needs_braces(tokens: &[TokenTree]) -> String {
    let written = spelled(tokens);
    format!("`{written}` is no pattern: put a value in braces, as in `{{ {written} }}`")
}

/// Whether the tokens are `{ expr }` or `const { expr }`.
pub fn is_value(tokens: &[TokenTree]) -> bool {
    let tokens = visible(tokens);
    let is_const = tokens.first().is_some_and(|first| is_word(first, "const"));
    inside(&tokens[usize::from(is_const)..], Delimiter::Brace).is_some()
}

/// Whether the tokens are a name in lower case, or any name after `ref` or `mut`. It may still be a
/// constant's, so it is always printed as a pattern.
pub fn is_binding(tokens: &[TokenTree]) -> bool {
    let Some((TokenTree::Ident(name), modes)) = tokens.split_last() else {
        return false;
    };
    let name = name.to_string();
    let is_lower_case = !["_", "true", "false"].contains(&name.as_str())
        && !name.trim_start_matches('_').starts_with(char::is_uppercase);
    let is_mode = |token: &TokenTree| is_word(token, "ref") || is_word(token, "mut");
    modes.iter().all(is_mode) && (is_lower_case || !modes.is_empty())
}
