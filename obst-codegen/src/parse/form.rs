//! Whether an alternative of an arm is a key, a pattern or both, as far as its syntax tells.

use proc_macro2::{Delimiter, TokenTree};
use syn::parse::Parser;
use syn::{Lit, Pat};

use super::written::{WrittenRange, tuple_fields};
use crate::key_type::Constant;
use crate::parse::is_binding;
use crate::tokens::{find_punct, inside, is_punct, is_word, split_commas, stream, visible};
use crate::{grouping, limits};

/// A whole has the greatest form of its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// It means the same as a value and as a pattern: a literal, a path, or a range or tuple of those.
    Key,
    /// A macro call on one number or byte string, such as `bit!(3)`, which most likely computes a key.
    Formula,
    /// Any other macro call, which may expand to either.
    Macro,
    /// `f(1)`, named as functions are. A variant could be too.
    Call,
    /// `Some(x)`, which is a pattern unless the query is a scalar or a string.
    Constructor,
    /// `&A`, which is a pattern unless the query is a string.
    Reference,
    /// A computed key, such as `{ A | B }`.
    Value,
    /// Any other pattern, or what the compiler will refuse as one.
    Pattern,
}

impl Form {
    pub fn of(tokens: &[TokenTree]) -> Self {
        Self::nested(tokens, 0)
    }

    fn nested(written: &[TokenTree], depth: usize) -> Self {
        if let [TokenTree::Literal(_)] = written {
            return Self::Key;
        }
        let tokens = &grouping::pattern(&visible(written))[..];
        let greatest =
            |parts: &[&[TokenTree]]| parts.iter().map(|part| Self::nested(part, depth + 1)).max();
        let has = |symbol: char| find_punct(tokens, symbol).is_some();
        match tokens {
            [TokenTree::Literal(_)] => return Self::Key,
            [minus, TokenTree::Literal(_)] if is_punct(minus, '-') => return Self::Key,
            _ if depth > limits::KEY_NESTING || has('|') || has('@') || is_binding(tokens) => {
                return Self::Pattern;
            }
            [wildcard] if is_word(wildcard, "_") => return Self::Pattern,
            _ => {}
        }
        if let Some(fields) = tuple_fields(tokens) {
            return greatest(&Vec::from_iter(fields.iter().map(Vec::as_slice)))
                .unwrap_or(Self::Pattern);
        }
        if let Some(range) = WrittenRange::of(tokens) {
            // The `...` of old editions.
            if range.last.first().is_some_and(|dot| is_punct(dot, '.')) {
                return Self::Pattern;
            }
            let is_path = |end: &[TokenTree]| {
                is_binding(end)
                    || inside(end, Delimiter::Parenthesis).is_none()
                        && Self::nested(end, depth + 1) == Self::Key
            };
            let ends = [&range.first, &range.last]
                .into_iter()
                .filter(|end| !end.is_empty());
            let form = ends
                .map(|end| if is_path(end) { Self::Key } else { Self::Value })
                .max();
            return form.filter(|_| depth == 0).unwrap_or(Self::Pattern);
        }
        let unborrowed = &tokens[usize::from(tokens.len() == 2 && is_punct(&tokens[0], '&'))..];
        let parts = inside(unborrowed, Delimiter::Bracket)
            .or_else(|| inside(tokens, Delimiter::Parenthesis));
        if let Some(parts) = parts.filter(|parts| find_punct(parts, ';').is_none()) {
            let is_slice = inside(tokens, Delimiter::Parenthesis).is_none();
            return match greatest(&split_commas(&parts)) {
                // Nothing tells that the query is a slice of bytes.
                Some(Self::Formula) if is_slice => Self::Macro,
                Some(form) => form,
                None if is_slice => Self::Key,
                None => Self::Pattern,
            };
        }
        match (Pat::parse_single.parse2(stream(tokens)), tokens) {
            (Ok(Pat::Ident(_) | Pat::Path(_) | Pat::Lit(_)), _) => Self::Key,
            (Ok(Pat::Macro(_)), _) if matches!(Constant::of(tokens), Ok(Constant::Str(_))) => {
                Self::Key
            }
            (Ok(Pat::Macro(call)), _) => match call.mac.parse_body() {
                Ok(Lit::Int(_) | Lit::Byte(_) | Lit::ByteStr(_)) => Self::Formula,
                _ => Self::Macro,
            },
            (Ok(Pat::TupleStruct(call)), [.., arguments]) => {
                let arguments = inside(std::slice::from_ref(arguments), Delimiter::Parenthesis)
                    .unwrap_or_default();
                let own = if names_a_function(&call.path) {
                    Self::Call
                } else {
                    Self::Constructor
                };
                match greatest(&split_commas(&arguments)) {
                    Some(Self::Value) => Self::Value,
                    Some(Self::Pattern) => Self::Constructor,
                    _ => own,
                }
            }
            (Ok(Pat::Reference(_)), [_, target @ ..])
                if Self::nested(target, depth + 1) == Self::Key =>
            {
                Self::Reference
            }
            (Ok(Pat::Const(_)), _) => Self::Value,
            (Ok(_), [first, ..]) if is_word(first, "const") => Self::Value,
            (Err(_), _) if syn::parse2::<syn::Expr>(stream(tokens)).is_ok() => Self::Value,
            _ => Self::Pattern,
        }
    }
}

/// A name in lower case, or one like C's macros that no type's name comes before: `_IOR`, `MAKEWORD`.
fn names_a_function(path: &syn::Path) -> bool {
    let mut names = path
        .segments
        .iter()
        .rev()
        .map(|segment| segment.ident.to_string());
    let is_upper = |name: &str| name.starts_with(char::is_uppercase);
    let last = names.next().unwrap_or_default();
    let is_shouted = last.len() >= 3
        && last
            .chars()
            .all(|letter| letter.is_uppercase() || letter == '_');
    !is_upper(&last) || is_shouted && !names.next().is_some_and(|owner| is_upper(&owner))
}
